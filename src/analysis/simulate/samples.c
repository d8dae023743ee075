#include "analysis/simulate/samples.h"

#include "analysis/sampling/findings/statistics.h"
#include "analysis/sampling/runs/run.h"
#include "base/tolerances.h"

/* 4 GB. */
static const double MOST_NUMBERS = 5e8;

typedef struct {
    Names names;
    Forms forms; /* over the deviations */
} Columns;

static void add_column(Arena *arena, Columns *columns, const char *name, Affine form)
{
    PUSH(arena, columns->names, name);
    PUSH(arena, columns->forms, form);
}

static void add_feature(Arena *arena, Columns *columns, const Feature *feature, const FeatureState *state)
{
    for (int i = 0; i < 6; i++) {
        const Vector axis = vector_unit(i % 3);
        const Screw wrench = i < 3 ? wrench_along(feature->at, axis) : wrench_about(axis);
        const Affine form =
            affine_prune(arena, motion_measure(arena, state->motion, wrench), COEFFICIENT_NOISE);
        if (form.count > 0) {
            add_column(arena, columns,
                       text_format(arena, "%s.%c%c", feature->name, "dr"[i / 3], "xyz"[i % 3]), form);
        }
    }
    const char *size_name = feature_class(feature)->size_key;
    if (size_name != NULL && state->size.count > 0) {
        Affine size = state->size;
        size.constant += dimension_middle(feature->size);
        add_column(arena, columns, text_format(arena, "%s.%s", feature->name, size_name), size);
    }
}

static Columns input_columns(Arena *arena, const System *system)
{
    Columns columns = {0};
    const Mechanism *mechanism = system->model->mechanism;
    const size_t features = mechanism != NULL ? count_original_features(mechanism) : 0;
    for (size_t i = 0; i < features; i++) {
        add_feature(arena, &columns, &mechanism->features.items[i], &system->features[i]);
    }
    for (size_t i = 0; mechanism != NULL && i < mechanism->variables.count; i++) {
        if (system->variables[i].count > 0) {
            add_column(arena, &columns, mechanism->variables.items[i].name, system->variables[i]);
        }
    }
    for (size_t i = 0; mechanism == NULL && i < system_basic_count(system); i++) {
        Affine value = affine_variable(arena, 1, i);
        value.constant = system->deviations.items[i].middle;
        add_column(arena, &columns, system->deviations.items[i].name, value);
    }
    return columns;
}

static uint64_t count_to_keep(const Simulation *simulation)
{
    const ptol_simulate_options *options = &simulation->options;
    return options->samples_kept < options->samples ? options->samples_kept : options->samples;
}

void require_room_for_samples(const Simulation *simulation)
{
    const System *system = simulation->judge->plan->system;
    const size_t inputs = simulation->options.samples_kept > 0 && !simulation->options.without_inputs
                              ? input_columns(simulation->scratch, system).names.count
                              : 0;
    const double each = (double)(inputs + 5 * system->outputs.count + 4);
    if ((double)count_to_keep(simulation) * each > MOST_NUMBERS) {
        fail(simulation->arena, PTOL_LIMIT, "at most %.0f samples of this model can be kept%s",
             floor(MOST_NUMBERS / each), inputs > 0 ? " with their inputs" : "");
    }
}

static void take_lane_of(const float *batch, size_t lane, size_t count, double *numbers)
{
    for (size_t i = 0; i < count; i++) {
        numbers[i] = batch[i * BATCH + lane];
    }
}

/* The same draws that give a failed sample its parts. */
static void keep_inputs_of(Arena *arena, const Run *run, ptol_samples *samples)
{
    Arena *scratch = arena_new(arena);
    const Plan *plan = run->plan;
    const Columns columns = input_columns(scratch, plan->system);
    const size_t width = columns.names.count;
    const size_t count = plan->system->deviations.count;
    const char **names = NEW(arena, const char *, width);
    for (size_t k = 0; k < width; k++) {
        names[k] = text_copy(arena, columns.names.items[k]);
    }
    double *inputs = NEW(arena, double, samples->count *width);
    float *normal_batch = NEW(scratch, float, floats_drawn(plan->normal_count));
    float *fresh_batch = NEW(scratch, float, floats_drawn(count));
    double *normals = NEW(scratch, double, plan->normal_count);
    double *fresh = NEW(scratch, double, count);
    double *deviations = NEW(scratch, double, count);
    for (size_t sample = 0; sample < samples->count; sample++) {
        if (sample % BATCH == 0) {
            if (sample > 0 && is_interrupted(arena->context)) {
                samples->count = sample;
                break;
            }
            run_draw(run, sample / BATCH, normal_batch);
            run->sampling.kernel->draw((Stream){run->sampling.seed, FRESH_STREAM}, sample / BATCH, count,
                                       fresh_batch);
        }
        take_lane_of(normal_batch, sample % BATCH, plan->normal_count, normals);
        take_lane_of(fresh_batch, sample % BATCH, count, fresh);
        plan_deviations(plan, normals, fresh, deviations);
        for (size_t k = 0; k < width; k++) {
            inputs[sample * width + k] = affine_value(columns.forms.items[k], deviations);
        }
    }
    samples->input_count = width;
    samples->input_names = names;
    samples->inputs = inputs;
    arena_free(scratch);
}

static void keep_values(Arena *arena, const System *system, const Tally *tally, ptol_samples *samples)
{
    const size_t width = system->outputs.count;
    double *values = NEW(arena, double, samples->count *width);
    double *ends[] = {NEW(arena, double, samples->count *width), NEW(arena, double, samples->count *width)};
    for (size_t k = 0; k < width; k++) {
        const Values own = values_that_matter(&system->outputs.items[k], tally->values[k], samples->count);
        for (size_t i = 0; i < samples->count; i++) {
            values[i * width + k] = (own.first[i] + own.second[i]) / 2;
            for (size_t end = 0; end < 2; end++) {
                ends[end][i * width + k] = tally->values[k][end] != NULL ? tally->values[k][end][i] : NAN;
            }
        }
    }
    samples->values = values;
    samples->lowest = ends[END_MIN];
    samples->highest = ends[END_MAX];
}

const ptol_samples *keep_samples(const Simulation *simulation)
{
    if (simulation->options.samples_kept == 0) {
        return NULL;
    }
    Arena *arena = simulation->arena;
    Arena *scratch = arena_new(arena);
    const Plan *plan = simulation->judge->plan;
    Sampling sampling = simulation->sampling;
    sampling.keeps_clearances = true;
    sampling.deadline = 0;
    const Run run = run_new(scratch, plan, screens_new(scratch, simulation->judge, 0), sampling,
                            design_of(scratch, plan, sampling));
    Tally tally = {0};
    value_samples(scratch, &run, count_to_keep(simulation), 0, &tally);
    ptol_samples *samples =
        KEEP(arena, ptol_samples, .count = tally.valued,
             .assembles = COPY(arena, bool, tally.assembled, tally.valued),
             .clearances = COPY(arena, double, tally.clearances, tally.valued),
             .forces = tally.forces != NULL ? COPY(arena, double, tally.forces, tally.valued) : NULL);
    keep_values(arena, plan->system, &tally, samples);
    if (!simulation->options.without_inputs) {
        keep_inputs_of(arena, &run, samples);
    }
    simulation->result->interrupted |= samples->count < count_to_keep(simulation);
    arena_free(scratch);
    return samples;
}
