#include "system/features/features.h"

#include "model/limits.h"
#include "system/scatter/scatter.h"

Affine new_deviation(FeatureCompiler *compiler, double sigma)
{
    PUSH(compiler->arena, compiler->system->deviations, (Deviation){.sigma = sigma, .source = NO_SOURCE});
    return affine_variable(compiler->arena, 1, compiler->system->deviations.count - 1);
}

const Tolerance *tightest_tolerance(const Feature *feature, ZoneRole role)
{
    const Tolerance *tightest = NULL;
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        const Tolerance *tolerance = &feature->tolerances.items[i];
        if (tolerance->role == role && (tightest == NULL || tolerance->zone < tightest->zone)) {
            tightest = tolerance;
        }
    }
    return tightest;
}

void mention(FeatureCompiler *compiler, Names *callouts, const char *callout)
{
    for (size_t i = callouts->count; i-- > 0;) {
        if (callouts->items[i] == callout) {
            return;
        }
    }
    PUSH(compiler->arena, *callouts, callout);
}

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
    const Feature *feature = &compiler->mechanism->features.items[index];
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
    const Feature *feature = &compiler->mechanism->features.items[index];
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
    const Feature *feature = &compiler->mechanism->features.items[index];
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

/* A zone that orients floats along, and also turns as its datums leave free, provided that another zone then
 * holds the feature. */
ProbeFit floating_twists(FeatureCompiler *compiler, const Feature *feature, const Tolerance *tolerance,
                         const Probes *probes)
{
    ProbeFit fit = {0};
    fit_extend(&fit, probes, all_translations());
    if (tolerance->datums.count > 0 && tightest_tolerance(feature, ZONE_LOCATES) != NULL) {
        fit_extend(&fit, probes, datum_frame(compiler, tolerance)->free);
    }
    return fit;
}

static void add_tolerance(FeatureCompiler *compiler, size_t index, const Tolerance *tolerance)
{
    Arena *arena = compiler->arena;
    const Feature *feature = &compiler->mechanism->features.items[index];
    const Probes probes =
        probes_of(arena, compiler->mechanism, (FeatureRange){index, 1}, tolerance->projected);
    const DatumFrame *frame = datum_frame(compiler, tolerance);
    Motion stray = motion_add(arena, compiler->system->features[index].motion, -1, frame->motion);
    ProbeFit held = {0};
    if (tolerance->role == ZONE_ORIENTS) {
        held = floating_twists(compiler, feature, tolerance, &probes);
        for (size_t k = 0; k < held.moving.count; k++) {
            stray = motion_plus(arena, stray, new_deviation(compiler, 0), held.moving.items[k]);
            compiler->system->deviations.items[compiler->system->deviations.count - 1].floats = true;
        }
    }
    add_feature_zones(compiler, (ZoneWidth){index, tolerance->key, tolerance->zone / 2, tolerance->modifier},
                      &probes, stray);

    const size_t floating = held.moving.count;
    fit_extend(&held, &probes, frame->free);
    if (held.moving.count > floating) {
        mention(compiler, &compiler->implied, feature->callout);
    }
}

/* The leading tolerance gives the feature's own deviations their distribution, and any may scrap it. */
static void add_tolerances(FeatureCompiler *compiler, size_t index, const Tolerance *leading, Span scattered)
{
    const Feature *feature = &compiler->mechanism->features.items[index];
    System *system = compiler->system;
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        const Tolerance *tolerance = &feature->tolerances.items[i];
        const Process *process = &tolerance->process;
        const size_t first = system->zones.count;
        add_tolerance(compiler, index, tolerance);
        const Span zones = {first, system->zones.count};
        if (leading != NULL && tolerance == leading && !feature->scatter.given) {
            const ZoneScatter zone = {scattered, zones, tolerance->zone,
                                      tolerance->modifier != REGARDLESS_OF_SIZE};
            shape_zone(compiler->arena, system, zone, process);
        } else if (process->stated && (feature->scatter.given || process_shapes_zone(process))) {
            fail_at(compiler->arena, tolerance->place,
                    "how '%s' scatters is set by its '%s'; say it there alone", feature->callout,
                    feature->scatter.given ? "scatter" : leading->key);
        }
        inspect_zones(compiler->arena, system, zones, process);
    }
}

/* Translations come first, then the tilts that the tightest orientation zone leaves free, then those it
 * holds. */
static ProbeFit basis_of(FeatureCompiler *compiler, const Feature *feature, const Probes *probes)
{
    const Tolerance *orientation = tightest_tolerance(feature, ZONE_ORIENTS);
    ProbeFit fit = {0};
    if (orientation != NULL) {
        fit = floating_twists(compiler, feature, orientation, probes);
    }
    fit_extend(&fit, probes, all_translations());
    fit_extend(&fit, probes, rotations_about(probes->centre));
    return fit;
}

static void compile_surface(FeatureCompiler *compiler, size_t index)
{
    Arena *arena = compiler->arena;
    const Feature *feature = &compiler->mechanism->features.items[index];
    FeatureState *state = &compiler->system->features[index];
    const Tolerance *location = tightest_tolerance(feature, ZONE_LOCATES);
    const Tolerance *leading = location != NULL ? location : tightest_tolerance(feature, ZONE_ORIENTS);
    const Probes probes = probes_of(arena, compiler->mechanism, (FeatureRange){index, 1},
                                    leading != NULL ? leading->projected : 0);
    const ProbeFit fit = basis_of(compiler, feature, &probes);
    Span scattered = {0, 0};
    if (compiler->reading == AS_MEASURED) {
        state->variables =
            (Span){compiler->system->deviations.count, compiler->system->deviations.count + fit.moving.count};
        for (size_t k = 0; k < fit.moving.count; k++) {
            state->motion =
                motion_plus(arena, state->motion, new_deviation(compiler, 0), fit.moving.items[k]);
            state->readers[k] = fit.readers[k];
        }
    } else {
        const Motion carried = leading != NULL ? datum_frame(compiler, leading)->motion : (Motion){0};
        scattered.first = compiler->system->deviations.count;
        const Motion own = scatter_feature(compiler, index, &probes, &fit);
        scattered.end = compiler->system->deviations.count;
        state->motion = fit_project(arena, &fit, motion_add(arena, carried, 1, own));
    }
    add_tolerances(compiler, index, leading, scattered);
    if (leading == NULL && compiler->reading == AS_MEASURED && !feature->scatter.given) {
        add_feature_zones(compiler, (ZoneWidth){index, "untoleranced position", 0, REGARDLESS_OF_SIZE},
                          &probes, state->motion);
    }
    if (location == NULL &&
        (feature->scatter.translation > 0 || (leading == NULL && feature->scatter.rotation > 0))) {
        deny_worst_case(compiler, feature, "give it a 'position'");
    } else if (location == NULL && leading != NULL) {
        mention(compiler, &compiler->unlocated, feature->callout);
    }
}

const FeatureState *feature_state(FeatureCompiler *compiler, size_t index, Place place)
{
    const Feature *feature = &compiler->mechanism->features.items[index];
    if (compiler->progress[index] == FEATURE_STARTED) {
        fail_at(compiler->arena, place, "'%s' is located from itself through its datums; break the loop",
                feature->callout);
    }
    if (compiler->progress[index] == FEATURE_WAITING) {
        if (++compiler->depth > MOST_NESTING) {
            fail_at(
                compiler->arena, place,
                "this waits on a chain of more than %d later datums, the limit; list datums before their use",
                MOST_NESTING);
        }
        compiler->progress[index] = FEATURE_STARTED;
        compile_size(compiler, index);
        (feature->type == FEATURE_FRAME ? compile_frame : compile_surface)(compiler, index);
        compiler->progress[index] = FEATURE_DONE;
        compiler->depth--;
    }
    return &compiler->system->features[index];
}

void compile_features(Arena *arena, System *system, Reading reading)
{
    const Mechanism *mechanism = system->model->mechanism;
    FeatureCompiler compiler = {.arena = arena,
                                .system = system,
                                .mechanism = mechanism,
                                .reading = reading,
                                .progress = NEW(arena, FeatureProgress, mechanism->features.count),
                                .frames = NEW(arena, DatumFrame, mechanism->tolerance_count)};
    system->features = NEW(arena, FeatureState, mechanism->features.count);
    for (size_t i = 0; i < mechanism->features.count; i++) {
        feature_state(&compiler, i, mechanism->features.items[i].place);
    }
    note_callouts(
        arena, system, "Where no datum holds them, the zones of", compiler.implied,
        " stand in their part's implied datum frame, its nominal geometry. On a drawing, a position "
        "without datums would hold only the spacing within a pattern.");
    note_callouts(arena, system, "No tolerance locates", compiler.unlocated,
                  ": an orientation zone alone lets a feature tilt about its centre, but not shift.");
    note_callouts(
        arena, system, "As a later datum,", compiler.fitted,
        " is fitted by least squares. A fixture that touches its high point would differ by up to half "
        "its tilt.");
}
