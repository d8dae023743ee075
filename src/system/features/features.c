#include "system/features/features.h"

#include <string.h>

#include "model/limits.h"
#include "system/equations/compile.h"
#include "system/features/compiler.h"
#include "system/form/hooks.h"
#include "system/poses.h"
#include "system/scatter/scatter.h"

static void deny_worst_case(FeatureCompiler *compiler, const Feature *feature, const char *mend)
{
    if (compiler->system->no_worst_case.cause == NULL) {
        compiler->system->no_worst_case.place = feature->place;
        compiler->system->no_worst_case.cause =
            text_format(compiler->arena,
                        "'%s' has a scatter but no tolerance to bound it, so it has no worst case; %s, or "
                        "use 'simulate'",
                        feature->callout, mend);
    }
}

static Affine new_dimension(FeatureCompiler *compiler, const Feature *feature, const char *key,
                            Dimension dimension, const Process *process, double lever)
{
    return add_dimension(compiler->arena, compiler->system,
                         text_format(compiler->arena, "%s.%s", feature->name, key),
                         source_of(compiler, feature, key), dimension, process, lever);
}

static void compile_size(FeatureCompiler *compiler, size_t index)
{
    const Feature *feature = feature_at(compiler, index);
    const char *key = feature_class(feature)->size_key;
    const double half = (feature->size.high - feature->size.low) / 2;
    if (key != NULL &&
        (half > 0 || feature->size_process.given != NULL || compiler->reading == AS_MEASURED)) {
        const Affine size = new_dimension(compiler, feature, key, feature->size, &feature->size_process, 1);
        compiler->system->features[index].size = size;
        if (!is_unlimited(feature->size, &feature->size_process)) {
            add_interval_zone(compiler, (ZoneWidth){index, key, half, REGARDLESS_OF_SIZE}, size);
        }
    }
}

/* Each component of a frame's torsor is a dimension of its own. Returns its value, times `lever`. */
static Affine compile_component(FeatureCompiler *compiler, size_t index, size_t component, double lever)
{
    const Feature *feature = feature_at(compiler, index);
    const char *key = COMPONENT_NAMES[component];
    const Dimension limits = feature->torsor[component];
    const double middle = lever * dimension_middle(limits);
    const double half = lever * (limits.high - limits.low) / 2;
    const double sigma = lever * (component < TX ? feature->scatter.rotation : feature->scatter.translation);
    const bool measured = compiler->reading == AS_MEASURED;
    Process process = feature->torsor_processes[component];
    const bool scatters = sigma > 0 || process.given != NULL;
    if (!measured && half == 0 && !scatters) {
        return affine_constant(middle);
    }
    const Distribution normal = {.location = middle / lever, .scale = sigma / lever};
    if (feature->scatter.given && !process.stated) {
        process.given = &normal;
    }
    if (sigma > 0 && limits.form == DIMENSION_PLAIN) {
        deny_worst_case(compiler, feature, "give it a 'torsor'");
    }
    /* A measured deviation is counted from the nominal place, and a drawn one from the middle. */
    Affine value = new_dimension(compiler, feature, key, limits, &process, lever);
    if (!scatters || limits.form != DIMENSION_PLAIN) {
        add_interval_zone(compiler, (ZoneWidth){index, key, half, REGARDLESS_OF_SIZE},
                          affine_add(compiler->arena, value, -1, affine_constant(measured ? middle : 0)));
    }
    value.constant = measured ? 0 : middle;
    return value;
}

/* Rotations are kept as lengths. */
static void compile_frame(FeatureCompiler *compiler, size_t index)
{
    const Feature *feature = feature_at(compiler, index);
    FeatureState *state = &compiler->system->features[index];
    state->variables.first = compiler->system->deviations.count;
    for (size_t i = 0; i < 6; i++) {
        const bool turns = i < TX;
        const double lever = turns ? compiler->mechanism->size : 1;
        const Vector axis = feature->axes[i % 3];
        state->motion =
            motion_plus(compiler->arena, state->motion, compile_component(compiler, index, i, lever),
                        turns ? twist_about(feature->at, vector_scale(1 / lever, axis)) : twist_along(axis));
        state->readers[i] = turns ? wrench_about(vector_scale(lever, axis)) : wrench_along(feature->at, axis);
    }
    state->variables.end = compiler->system->deviations.count;
}

/* The leading zone gives the feature's own deviations their distribution, or each directed one those of its
 * direction. Any may scrap it. */
static void add_tolerances(FeatureCompiler *compiler, size_t index, const Zones *zones, Span scattered)
{
    const Feature *feature = feature_at(compiler, index);
    System *system = compiler->system;
    for (size_t i = 0; i < zones->list.count && zones->leader != NULL; i++) {
        const Zone *zone = &zones->list.items[i];
        const Tolerance *tolerance = zone->tolerance;
        const Process *process = &tolerance->process;
        if (tolerance->loop == STANDS_IN && compiler->reading == AS_MEASURED) {
            continue;
        }
        const size_t first = system->zones.count;
        add_feature_zone(compiler, index, zone);
        const Span bounds = {first, system->zones.count};
        const bool leads = zones->directed ? zone->takes.moving.count > 0 : zone == zones->leader;
        if (leads && !feature->scatter.given && !is_dimension(tolerance)) {
            const bool widens = tolerance->modifier != REGARDLESS_OF_SIZE || tolerance->holds_size;
            shape_zone(
                compiler->arena, system,
                (ZoneScatter){zones->directed ? zone->scattered : scattered, bounds, tolerance->zone, widens},
                process);
        } else if (process->stated && (feature->scatter.given || (!leads && process_shapes_zone(process))) &&
                   compiler->reading == AS_DRAWN) {
            fail_at(compiler->arena, tolerance->place,
                    "how '%s' scatters is set by its '%s'; say it there alone", feature->callout,
                    feature->scatter.given ? "scatter" : zones->leader->tolerance->key);
        }
        if (!(leads && is_dimension(tolerance) && zones->list.count == 1)) {
            inspect_zones(compiler->arena, system, bounds, process);
        }
    }
}

/* A feature deviates only in the twists that move its surface. */
static void compile_surface(FeatureCompiler *compiler, size_t index)
{
    Arena *arena = compiler->arena;
    System *system = compiler->system;
    const Feature *feature = feature_at(compiler, index);
    FeatureState *state = &system->features[index];
    const Zones zones = zones_of(compiler, index);
    const Footprint surface =
        features_footprint(arena, compiler->mechanism, (FeatureRange){index, 1}, OF_SURFACE, 0);
    TwistFit fit = fit_of(&surface, all_translations());
    fit_extend(&fit, &surface, rotations_about(surface.centre));
    const Motion carried = zones.leader != NULL ? carrying_motion(compiler, index, &zones) : (Motion){0};
    if (compiler->reading == AS_UNLIMITED) {
        const Motion own = zones.leader != NULL ? unlimited_motion(compiler, index, &zones) : (Motion){0};
        state->motion = fit_project(arena, &fit, motion_add(arena, carried, 1, own));
        return;
    }
    Span made = {system->deviations.count, 0};
    if (compiler->reading == AS_MEASURED) {
        state->motion = with_deviations(compiler, (Motion){0}, &fit.moving, (Deviation){.source = NO_SOURCE});
        state->variables = (Span){made.first, system->deviations.count};
        memcpy(state->readers, fit.readers, sizeof fit.readers);
        made.end = made.first;
    } else {
        const Motion own = scatter_feature(compiler, index, &zones);
        state->motion = fit_project(arena, &fit, motion_add(arena, carried, 1, own));
        made.end = system->deviations.count;
    }
    begin_form(compiler, index);
    add_tolerances(compiler, index, &zones, made);
    finish_form(compiler, index);
    if (zones.leader == NULL && compiler->reading == AS_MEASURED && !feature->scatter.given) {
        const ZoneWidth none = {index, "untoleranced position", 0, REGARDLESS_OF_SIZE};
        const Elements elements =
            elements_of(arena, compiler->mechanism, (FeatureRange){index, 1}, OF_DERIVED, 0);
        add_zones(compiler, none, element_bounds(compiler, none, elements, state->motion));
    }
    if (zones.leader == NULL
            ? feature->scatter.translation + feature->scatter.rotation > 0
            : feature->scatter.translation > 0 && zones.leader->tolerance->role == ZONE_ORIENTS) {
        deny_worst_case(compiler, feature, "give it a 'position'");
    }
}

typedef LIST(const Tolerance *) Wanted;

/* The tolerances whose datums come before the feature: its own, and those that hold a set which carries it.
 */
static Wanted datums_wanted(FeatureCompiler *compiler, size_t index)
{
    const Feature *feature = feature_at(compiler, index);
    Wanted wanted = {0};
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        ZoneSet *set = compiler->sets[index][i];
        if (feature->tolerances.items[i].loop == CLOSES_LOOP) {
            continue;
        }
        PUSH(compiler->arena, wanted, &feature->tolerances.items[i]);
        if (set != NULL && set->mixed && set->floating == NULL && settled_set(compiler, set)->carries) {
            for (size_t k = 0; k < set->rivals.count; k++) {
                PUSH(compiler->arena, wanted, set->rivals.items[k].set->tolerance);
            }
        }
    }
    return wanted;
}

typedef enum { FEATURE_WAITING, FEATURE_STARTED, FEATURE_DONE } FeatureProgress;

/* Compiles the feature after its datums, if that is still to do. `place` is where it is wanted. */
static void compile_feature(FeatureCompiler *compiler, FeatureProgress *progress, size_t index, Place place,
                            size_t depth)
{
    const Feature *feature = feature_at(compiler, index);
    if (progress[index] == FEATURE_STARTED) {
        fail_at(compiler->arena, place, "'%s' is located from itself through its datums; break the loop",
                feature->callout);
    }
    if (progress[index] == FEATURE_DONE) {
        return;
    }
    if (depth >= MOST_NESTING) {
        fail_at(compiler->arena, place,
                "this waits on a chain of more than %d later datums, the limit; list datums before their use",
                MOST_NESTING);
    }
    progress[index] = FEATURE_STARTED;
    if (compiler->reading != AS_UNLIMITED) {
        compile_size(compiler, index);
    }
    const Wanted wanted = datums_wanted(compiler, index);
    for (size_t i = 0; i < wanted.count; i++) {
        const Tolerance *tolerance = wanted.items[i];
        for (size_t k = 0; k < tolerance->datums.count && compiler->gauges[tolerance->index].frame == NULL;
             k++) {
            const Datum *datum = &tolerance->datums.items[k];
            for (size_t member = 0; member < datum->members.count; member++) {
                compile_feature(compiler, progress, datum->members.items[member].index, tolerance->place,
                                depth + 1);
            }
        }
    }
    if (feature->type != FEATURE_FRAME) {
        compile_surface(compiler, index);
    } else if (compiler->reading != AS_UNLIMITED) {
        compile_frame(compiler, index);
    }
    progress[index] = FEATURE_DONE;
}

static void compile_parts(Arena *arena, System *system, Reading reading, size_t first_derived)
{
    const Mechanism *mechanism = system->model->mechanism;
    FeatureCompiler compiler = {.arena = arena,
                                .system = system,
                                .mechanism = mechanism,
                                .reading = reading,
                                .rests = {arena, system, first_derived, 0},
                                .gauges = NEW(arena, SharedGauge, mechanism->tolerance_count),
                                .sets = NEW(arena, ZoneSet **, mechanism->features.count)};
    FeatureProgress *progress = NEW(arena, FeatureProgress, mechanism->features.count);
    system->features = NEW(arena, FeatureState, mechanism->features.count);
    for (size_t part = 0; part < mechanism->parts.count && !mechanism->parts.items[part].is_repeat; part++) {
        const FeatureRange features = mechanism->parts.items[part].features;
        compiler.known.count = 0;
        compiler.rests.first_zone = system->zones.count;
        gather_zone_sets(&compiler, features);
        for (size_t i = features.first; i < features.first + features.count; i++) {
            compile_feature(&compiler, progress, i, mechanism->features.items[i].place, 0);
        }
        for (size_t i = features.first; i < features.first + features.count && reading != AS_UNLIMITED; i++) {
            close_loops(&compiler, i);
        }
    }
    repeat_features(arena, system);
    compile_joint_forms(&compiler);
    add_mechanism_variables(arena, system, reading);
    note_callouts(arena, &system->notes, "Least squares, not high points, give the datum of", compiler.fitted,
                  ". A gauge that closes on all of it may stand a little off that.");
}

/* Derived deviations are numbered after the basic ones, so a drawing that has any is compiled again once
 * those are counted. */
void compile_features(Arena *arena, System *system, Reading reading)
{
    System blank = *system;
    blank.deviations.items = COPY(arena, Deviation, system->deviations.items, system->deviations.count);
    blank.deviations.capacity = system->deviations.count;
    blank.notes = (Names)LIST_COPY(arena, system->notes);
    blank.warnings = (Names)LIST_COPY(arena, system->warnings);
    compile_parts(arena, system, reading, SIZE_MAX / 2);
    if (system->derived.count > 0) {
        const RestMaker maker = {arena, system, system->deviations.count, 0};
        *system = blank;
        compile_parts(arena, system, reading, maker.first_derived);
        number_derived(&maker);
    }
}
