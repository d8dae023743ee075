#include "analysis/sampling/findings/slopes.h"

#include <string.h>

#include "analysis/sampling/sparse/guess.h"

enum { BATCHES = 3 };
/* In sigmas. */
static const double STEP = 0.01;
static const double CLEARANCE_GAP = 1e-4;

typedef struct {
    Arena *scratch;
    Judge *judge;
    Fitter *fitter;
    size_t subjects;
    double **effects;
} Study;

static bool end_matters(const Output *output, End end)
{
    if (isfinite(output->min) || isfinite(output->max)) {
        return isfinite(end == END_MIN ? output->min : output->max);
    }
    return end_is_telling(output, end);
}

/* Of the inputs, at one sample: the tangent of whichever wedge goes farthest. */
static Affine tangent_of_end(const Study *study, Objectives objectives, size_t lane)
{
    Affine farthest = affine_constant(-INFINITY);
    for (size_t i = 0; i < objectives.count; i++) {
        for (size_t k = 0; k < wedge_count(&objectives.items[i]); k++) {
            Affine bound;
            if (wedge_bound(study->scratch, study->fitter, wedge_at(&objectives.items[i], k), INFINITY, lane,
                            &bound) &&
                affine_value(bound, study->judge->point) > affine_value(farthest, study->judge->point)) {
                farthest = bound;
            }
        }
    }
    return farthest;
}

static Affine tangent_of_output(const Study *study, size_t output, size_t lane)
{
    Sum sum = {.arena = study->scratch};
    for (End end = END_MIN; end <= END_MAX && has_lane(study->fitter->placed, lane); end++) {
        if (end_matters(&study->judge->plan->outputs[output], end)) {
            sum_add(&sum, study->judge->sides[output][end].scale,
                    tangent_of_end(study, study->fitter->layout->objectives[output][end], lane));
        }
    }
    return sum_finish(&sum);
}

/* For each sample, that of its tightest block. */
static void tangents_of_clearance(const Study *study, Mask asked, Affine *tangents)
{
    const SparseLayout *layout = study->fitter->layout;
    LaneColumn least;
    for (size_t lane = 0; lane < BATCH; lane++) {
        least.lanes[lane] = INFINITY;
    }
    for (size_t i = 0; i < layout->plan->blocks.list.count; i++) {
        LaneBounds bounds;
        Mask left = fitter_clearance(study->fitter, i, layout->blocks[i].unlimited ? 0 : asked, CLEARANCE_GAP,
                                     &bounds);
        while (left != 0) {
            const size_t lane = take_lane(&left);
            if (bounds.upper.lanes[lane] < least.lanes[lane]) {
                Sum sum = {.arena = study->scratch};
                fitter_add_dual(&sum, study->fitter, layout->blocks[i].program, lane);
                tangents[lane] = sum_finish(&sum);
                least.lanes[lane] = bounds.upper.lanes[lane];
            }
        }
    }
}

/* An input has a variance of 1, unless its zone has a distribution that leaves the sigma unknown. Its square
 * then stands for that. */
static double input_variance(const Judge *judge, size_t input, size_t deviation)
{
    const System *system = judge->plan->system;
    for (size_t i = 0; i < system->radials.count; i++) {
        if (!system->radials.items[i].round && span_holds(system->radials.items[i].deviations, deviation)) {
            return pow(judge->point[input], 2);
        }
    }
    return 1;
}

/* `slopes` has those of each subject in the inputs. By the chain rule, an input also has those of what is
 * derived from it, which a small step finds. */
static void add_squares(const Study *study, const double *slopes)
{
    const Judge *judge = study->judge;
    const Plan *plan = judge->plan;
    const Indices operands = plan->derivation.operands;
    double *moved = NEW(study->scratch, double, plan->input_count);
    Term *changes = NEW(study->scratch, Term, plan->input_count);
    for (size_t k = 0; k < plan->normal_count; k++) {
        const size_t deviation = plan->combinations[k].terms[0].variable;
        const size_t source = plan->system->deviations.items[deviation].source;
        Affine change = {0, changes, 1};
        changes[0] = (Term){k, 1};
        const bool derives =
            indices_find(operands, deviation) < operands.count && shaper_nudge(judge->shaper, k, STEP, moved);
        for (size_t i = plan->normal_count; derives && i < plan->input_count; i++) {
            changes[change.count++] = (Term){i, (moved[i] - judge->point[i]) / STEP};
        }
        const double variance = input_variance(judge, k, deviation);
        for (size_t subject = 0; subject < study->subjects && source != NO_SOURCE; subject++) {
            const double slope = affine_value(change, slopes + subject * plan->input_count);
            study->effects[subject][source] += slope * slope * variance;
        }
    }
}

static void add_sample(const Study *study, const float *drawn, size_t lane, Affine clearance)
{
    const Plan *plan = study->judge->plan;
    double *normals = NEW(study->scratch, double, plan->normal_count);
    double *slopes = NEW(study->scratch, double, study->subjects * plan->input_count);
    for (size_t k = 0; k < plan->normal_count; k++) {
        normals[k] = drawn[k * BATCH + lane];
    }
    judge_take_normals(study->judge, normals);
    for (size_t subject = 0; subject < study->subjects; subject++) {
        affine_move(subject == 0 ? clearance : tangent_of_output(study, subject - 1, lane), 1,
                    slopes + subject * plan->input_count);
    }
    add_squares(study, slopes);
}

static bool is_served(const Plan *plan, const SparseLayout *layout)
{
    const System *system = plan->system;
    bool served =
        layout != NULL && system->correlated.count + system->inspected.count == 0 && !system_yields(system);
    for (size_t i = 0; served && i < 2 * system->outputs.count; i++) {
        served =
            layout->objectives[i / 2][i % 2].count > 0 || !end_matters(&plan->outputs[i / 2], (End)(i % 2));
    }
    return served;
}

static const SparseLayout *layout_for_slopes(Arena *arena, const Judge *judge, const Screens *screens)
{
    if (screens->layout != NULL) {
        return screens->layout;
    }
    SparseLayout *layout =
        judge->plan->polygon.facets <= MOST_LAYOUT_FACETS ? sparse_layout_new(arena, judge) : NULL;
    if (layout != NULL) {
        layout_add_guess(arena, layout);
    }
    return layout;
}

double **effects_by_slopes(Arena *arena, Judge *judge, const Screens *screens, Sampling sampling)
{
    const Plan *plan = judge->plan;
    Arena *scratch = arena_new(arena);
    const SparseLayout *layout = layout_for_slopes(scratch, judge, screens);
    if (!is_served(plan, layout)) {
        arena_free(scratch);
        return NULL;
    }
    const size_t subjects = 1 + plan->system->outputs.count;
    Study study = {arena_new(scratch), judge, fitter_new(scratch, layout, sampling.kernel), subjects,
                   NEW(arena, double *, subjects)};
    for (size_t subject = 0; subject < subjects; subject++) {
        study.effects[subject] = NEW(arena, double, plan->system->sources.count);
    }
    const size_t floats = floats_drawn(plan->input_count);
    float *drawn = NEW(scratch, float, floats);
    float *inputs = NEW(scratch, float, screens->input_count *BATCH);
    Mask *fitting = NEW(scratch, Mask, plan->blocks.list.count);
    for (uint64_t batch = 0; batch < BATCHES && !is_interrupted(arena->context); batch++) {
        sampling.kernel->draw((Stream){sampling.seed, EFFECTS_STREAM}, batch, plan->normal_count, drawn);
        memcpy(inputs, drawn, floats * sizeof(float));
        Mask defined = ~screens_prepare(screens, sampling.kernel, judge, inputs).undefined;
        fitter_assemble(study.fitter, inputs, judge->shaper, defined, fitting);
        Affine clearances[BATCH] = {0};
        tangents_of_clearance(&study, defined, clearances);
        while (defined != 0) {
            const size_t lane = take_lane(&defined);
            add_sample(&study, drawn, lane, clearances[lane]);
        }
        arena_clear(study.scratch);
    }
    arena_free(scratch);
    return study.effects;
}
