#include "system/choices/foresight.h"

#include "system/order/stops.h"
#include "system/rests.h"

static void mark_terms(Affine form, size_t count, bool *marks)
{
    for (size_t i = 0; i < form.count && form.terms[i].variable < count; i++) {
        marks[form.terms[i].variable] = true;
    }
}

static bool uses_marked(Affine form, const bool *marks)
{
    bool uses = false;
    for (size_t i = 0; i < form.count; i++) {
        uses = uses || marks[form.terms[i].variable];
    }
    return uses;
}

Foresight foresight_new(Arena *arena, System *system, size_t position)
{
    const Mechanism *mechanism = system->model->mechanism;
    const size_t count = system->deviations.count;
    const Foresight foresight = {arena,
                                 system,
                                 system->choices.items[position],
                                 count,
                                 NEW(arena, bool, count),
                                 NEW(arena, Affine *, count)};
    Affine *zero = NEW(arena, Affine, 1);
    for (size_t k = position; k < system->choices.count; k++) {
        const size_t part = mechanism->features.items[system->choices.items[k]->adjustment->feature].part;
        const FeatureRange features = mechanism->parts.items[part].features;
        for (size_t i = features.first; i < features.first + features.count; i++) {
            mark_terms(system->features[i].size, count, foresight.unknown);
            for (size_t c = 0; c < 6; c++) {
                mark_terms(system->features[i].motion.components[c], count, foresight.unknown);
            }
        }
    }
    for (size_t k = 0; k < position; k++) {
        foresight.unknown[system->choices.items[k]->deviation] = false;
    }
    for (size_t i = 0; i < count; i++) {
        foresight.instead[i] = foresight.unknown[i] ? zero : NULL;
    }
    const size_t own = foresight.choice->deviation;
    foresight.instead[own] = KEEP(arena, Affine, 0, KEEP(arena, Term, own, 1), 1);
    for (size_t i = own + 1; i < count; i++) {
        const Derived *derived = &system->derived.items[i - system_basic_count(system)];
        foresight.unknown[i] |=
            uses_marked(derived->left, foresight.unknown) || uses_marked(derived->right, foresight.unknown);
    }
    return foresight;
}

static _Noreturn void refuse_circle(const Foresight *foresight)
{
    const Adjustment *adjustment = foresight->choice->adjustment;
    fail_at(
        foresight->arena, adjustment->place,
        "what '%s' suits cannot be measured before its size is known: that size decides which faces touch, "
        "or where parts are fastened. Suit a value that follows the size evenly",
        adjustment->name);
}

/* What the points share is taken out first, since the size itself may be among that. */
static void let_down(const Foresight *foresight, Cones points, Seat seat, Affine *amounts)
{
    Arena *arena = foresight->arena;
    points = cones_copy(arena, points);
    Sum sum = {.arena = arena};
    for (Cone *point = points.items; point < points.items + points.count; point++) {
        for (size_t row = 0; row <= point->rank; row++) {
            point->rows[row] = as_foreseen(foresight, point->rows[row]);
        }
        sum_add(&sum, 1 / (double)points.count, point->rows[0]);
    }
    const Affine shared = sum_finish(&sum);
    for (Cone *point = points.items; point < points.items + points.count; point++) {
        point->rows[0] = affine_add(arena, point->rows[0], -1, shared);
        *point = cone_prune(arena, *point, CHOICE_NOISE);
    }
    const size_t own = foresight->choice->deviation;
    if (cones_variables(arena, points.items, points.count, (Span){own, own + 1}).count > 0) {
        refuse_circle(foresight);
    }
    derive_rest(arena, foresight->system, points, seat, foresight->choice->adjustment->feature, amounts);
    amounts[0] = affine_add(arena, amounts[0], -1, shared);
}

static Seat level_seat(Arena *arena, size_t count)
{
    typedef double Lever[MOST_SEAT_AMOUNTS];
    Lever *levers = NEW(arena, Lever, count);
    for (size_t i = 0; i < count; i++) {
        levers[i][0] = 1;
    }
    return (Seat){count, 1, (const Lever *)levers};
}

Affine foreseen_excess(const Foresight *foresight, Cones points)
{
    Affine amounts[MOST_SEAT_AMOUNTS];
    let_down(foresight, points, level_seat(foresight->arena, points.count), amounts);
    return amounts[0];
}

/* A rest's gaps, without its amounts, are its points. */
static void rest_again(const Foresight *foresight, size_t deviation)
{
    Arena *arena = foresight->arena;
    const System *system = foresight->system;
    size_t position = 0;
    while (position < system->rests.count && !span_holds(system->rests.items[position]->amounts, deviation)) {
        position++;
    }
    if (position == system->rests.count) {
        refuse_circle(foresight);
    }
    const Rest *rest = system->rests.items[position];
    const Cones gaps = {system->zones.items + rest->gaps.first, rest->gaps.end - rest->gaps.first, 0};
    Affine *amounts = NEW(arena, Affine, MOST_SEAT_AMOUNTS);
    let_down(foresight, cones_substitute(arena, gaps, rest->amounts, amounts),
             rest->seat.count > 0 ? rest->seat : level_seat(arena, gaps.count), amounts);
    for (size_t i = rest->amounts.first; i < rest->amounts.end; i++) {
        foresight->instead[i] = &amounts[i - rest->amounts.first];
    }
}

Affine as_foreseen(const Foresight *foresight, Affine form)
{
    form = affine_prune(foresight->arena, form, CHOICE_NOISE);
    Sum sum = {.arena = foresight->arena, .constant = form.constant};
    for (const Term *term = form.terms; term < form.terms + form.count; term++) {
        if (term->variable >= foresight->count || !foresight->unknown[term->variable]) {
            sum_add_term(&sum, term->factor, term->variable);
            continue;
        }
        if (foresight->instead[term->variable] == NULL) {
            rest_again(foresight, term->variable);
        }
        sum_add(&sum, term->factor, *foresight->instead[term->variable]);
    }
    return sum_finish(&sum);
}

double most_within_zones(Arena *arena, System *system, Affine form)
{
    Cone excess = cone_of_excess(arena, form);
    return form.count == 0
               ? form.constant
               : largest_excess(&(RestMaker){arena, system, 0, 0}, (Cones){&excess, 1, 1}, (Indices){0});
}
