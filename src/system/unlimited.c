/* The mechanism is compiled again, with deviations only in those freedoms. A result does not depend on one if
 * the parts can be placed so that every contact, and the result's own measure, stays as it was. */
#include "system/unlimited.h"

#include "solve/elimination.h"
#include "system/compound.h"
#include "system/features/features.h"
#include "system/mechanism.h"

/* A result that gains less than this from a unit of a deviation does not depend on it. */
static const double DEPENDENCE_NOISE = 5e-3;

static Forms rows_of(Arena *arena, Cones cones)
{
    Forms rows = {0};
    for (const Cone *cone = cones.items; cone < cones.items + cones.count; cone++) {
        for (size_t row = 0; row <= cone->rank; row++) {
            PUSH(arena, rows, cone->rows[row]);
        }
    }
    return rows;
}

static void mark_felt(Affine form, size_t count, bool *felt)
{
    for (size_t i = 0; i < form.count && form.terms[i].variable < count; i++) {
        felt[form.terms[i].variable] |= fabs(form.terms[i].factor) > DEPENDENCE_NOISE;
    }
}

/* Solves the cones' rows for the unknowns, and marks the deviations that these cannot make up for. */
static Elimination make_up(Arena *arena, const System *loose, Cones cones, Span unknowns, bool *felt)
{
    const Forms rows = rows_of(arena, cones);
    const Elimination elimination = eliminate(arena, rows.items, rows.count, unknowns);
    for (size_t i = 0; i < elimination.leftovers.count; i++) {
        mark_felt(elimination.leftovers.items[i].form, loose->deviations.count, felt);
    }
    return elimination;
}

static const bool *find_felt(Arena *arena, const System *loose)
{
    bool *felt = NEW(arena, bool, loose->deviations.count);
    const Span span = loose->placements;
    for (size_t i = 0; i < loose->closures.count; i++) {
        mark_felt(loose->closures.items[i].misfit, loose->deviations.count, felt);
    }
    const Elimination placed = make_up(arena, loose, loose->contacts, span, felt);
    for (const Output *output = loose->outputs.items; output < loose->outputs.items + loose->outputs.count;
         output++) {
        /* A travel depends on the contacts alone. */
        Cones pieces = {0};
        for (size_t i = 0; i < output->pieces.count; i++) {
            if (!piece_is_of_a_travel(output, i)) {
                PUSH(arena, pieces, output->pieces.items[i]);
            }
        }
        make_up(arena, loose, cones_substitute(arena, pieces, span, placed.values),
                (Span){span.end, span.end + output->own_variable_count}, felt);
    }
    return felt;
}

/* Whether the callouts to the same datums matter when they move as one. */
static bool drift_is_felt(const System *loose, const bool *felt, const char *datums)
{
    for (size_t i = 0; i < loose->deviations.count && datums != NULL; i++) {
        if (loose->deviations.items[i].name == datums && loose->deviations.items[i].source == NO_SOURCE) {
            return felt[i];
        }
    }
    return false;
}

static bool has_freedoms(const System *system)
{
    return system->model->mechanism->tolerance_count > 0 &&
           system->contacts.count + system->outputs.count > 0;
}

static void warn_of_freedoms(Arena *arena, System *system, const System *loose, const bool *felt)
{
    Names oriented = {0};
    Names formed = {0};
    Names implied = {0};
    Names across = {0};
    for (size_t i = 0; i < loose->deviations.count; i++) {
        const Deviation *deviation = &loose->deviations.items[i];
        if (!felt[i] || deviation->source == NO_SOURCE) {
            continue;
        }
        const Source source = loose->sources.items[deviation->source];
        if (drift_is_felt(loose, felt, deviation->name)) {
            add_note(arena, &system->warnings,
                     "A result depends on where %s is in a direction that its datums (%s) leave free. It is "
                     "taken to "
                     "be in tolerance there too, which the drawing does not ask; add a datum.",
                     source.feature, deviation->name);
        } else {
            add_note(arena,
                     text_equal(source.key, UNLIMITED_ORIENTED) ? &oriented
                     : text_equal(source.key, UNLIMITED_FORM)   ? &formed
                     : text_equal(source.key, UNLIMITED_ACROSS) ? &across
                                                                : &implied,
                     "%s", source.feature);
        }
    }
    note_callouts(
        arena, &system->warnings, "A result depends on a freedom of", oriented,
        " that no tolerance limits. An orientation zone does not locate, and holds only the tilts that its "
        "datums hold. The rest is taken as nominal; add a position, or a datum.");
    note_callouts(
        arena, &system->warnings, "A result depends on the place of", formed,
        ", which no tolerance limits: a profile without datums holds only the form. It is taken to locate "
        "as well; give it its datums.");
    note_callouts(arena, &system->warnings, "A result depends on where", across,
                  " lies in a direction that no dimension or zone holds. It is taken as exact there; add a "
                  "dimension, or a position.");
    note_callouts(
        arena, &system->notes, "Where no datum holds them, the zones of", implied,
        " stand in their part's implied datum frame, its nominal geometry, and a result depends on that. On "
        "a drawing, a position without datums holds only the spacing within a pattern.");
}

static void warn_if_untouched(Arena *arena, System *system, const Requirement *requirement,
                              const Output *output)
{
    const Indices variables =
        cones_variables(arena, output->pieces.items, output->pieces.count, (Span){0, system->placements.end});
    if (variables.count > 0 || system_yields(system) || (isinf(output->min) && isinf(output->max))) {
        return;
    }
    Names names = {0};
    for (size_t i = 0; i < requirement->features.count; i++) {
        const Feature *feature = &system->model->mechanism->features.items[requirement->features.items[i]];
        if (feature->tolerances.count > 0) {
            return;
        }
        PUSH(arena, names, feature->name);
    }
    note_callouts(
        arena, &system->warnings,
        text_format(arena, "No tolerance and no play reaches the requirement %s, so it takes", output->name),
        names, " to be perfect.");
}

void warn_of_unlimited(Arena *arena, System *system)
{
    const Mechanism *mechanism = system->model->mechanism;
    for (size_t i = 0; i < system->outputs.count; i++) {
        warn_if_untouched(arena, system, &mechanism->requirements.items[i], &system->outputs.items[i]);
    }
    if (has_freedoms(system)) {
        Arena *scratch = arena_new(arena);
        System loose = {.model = system->model, .allowance = system->allowance};
        compile_mechanism(scratch, &loose, AS_UNLIMITED);
        warn_of_freedoms(arena, system, &loose, find_felt(scratch, &loose));
        arena_free(scratch);
    }
}
