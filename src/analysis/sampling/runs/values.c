/* A value takes a full solve, which a verdict seldom does. So values have a pass of their own. */
#include <float.h>

#include "analysis/sampling/runs/run.h"
#include "base/parallel.h"

enum { BATCHES_AT_A_TIME = 2, PIECE = BATCHES_AT_A_TIME * BATCH };
/* An interrupted run still gets its statistics, from the values that this time allows. */
static const double SECONDS_DESPITE_INTERRUPT = 0.25;

typedef struct {
    Job job;
    const Run *run;
    uint64_t count;
    Tally *tally;
    const ptol_context *context;
    double start, deadline;
    uint64_t *valued; /* of each piece, how many first samples */
} Valuation;

static bool is_cut(const Valuation *valuation)
{
    return sampling_is_cut(&valuation->run->sampling, valuation->context) &&
           clock_seconds() > valuation->start + SECONDS_DESPITE_INTERRUPT;
}

/* Of a block's scale. */
static const double CLEARANCE_GAP = 1e-6;

/* Until the judge finds it. No value is this. */
static const double UNKNOWN = -DBL_MAX;

static void find_clearances(const Batch *batch, Mask present, double *clearances)
{
    Fitter *fitter = batch->fitter;
    Mask found = fitter != NULL ? present & ~batch->undefined : 0;
    for (Mask left = present; left != 0;) {
        clearances[take_lane(&left)] = INFINITY;
    }
    for (size_t i = 0; found != 0 && i < batch->judge->plan->blocks.list.count; i++) {
        LaneBounds bounds;
        const bool limited = !batch->judge->blocks[i].unlimited;
        found = limited ? fitter_clearance(fitter, i, found, CLEARANCE_GAP, &bounds) : found;
        for (Mask left = limited ? found : 0; left != 0;) {
            const size_t lane = take_lane(&left);
            clearances[lane] = fmin(clearances[lane], bounds.lower.lanes[lane]);
        }
    }
    for (Mask left = present & ~found; left != 0;) {
        const size_t lane = take_lane(&left);
        clearances[lane] = has_lane(batch->undefined, lane) ? NAN : UNKNOWN;
    }
}

static void find_values(const Batch *batch, size_t output, End end, Mask present, double *values)
{
    Fitter *fitter = batch->fitter;
    LaneColumn most;
    const Mask found =
        fitter != NULL ? objectives_most(fitter, fitter->layout->objectives[output][end], batch->loose, &most)
                       : 0;
    while (present != 0) {
        const size_t lane = take_lane(&present);
        values[lane] = has_lane(found, lane) ? batch->judge->sides[output][end].scale * most.lanes[lane]
                       : has_lane(batch->assembled, lane) ? UNKNOWN
                                                          : NAN;
    }
}

/* Finds what a sparse layout has not. */
static void value_sample(const Batch *batch, size_t lane, uint64_t sample, Tally *tally)
{
    Judge *judge = batch->judge;
    judge_take(judge, batch->inputs, lane);
    if (tally->clearances != NULL && tally->clearances[sample] == UNKNOWN) {
        tally->clearances[sample] = judge_least_clearance(judge, lp_full_goal().precision);
    }
    if (tally->assembled != NULL) {
        tally->assembled[sample] = has_lane(batch->assembled, lane);
    }
    if (tally->forces != NULL) {
        const bool pressed = !has_lane(batch->undefined | batch->loose, lane);
        if (pressed) {
            judge_press(judge);
        }
        tally->forces[sample] = pressed && isfinite(judge->force) ? judge->force : NAN;
    }
    for (size_t i = 0; i < 2 * judge->plan->system->outputs.count; i++) {
        double *values = tally->values[i / 2][i % 2];
        if (values != NULL && values[sample] == UNKNOWN) {
            values[sample] = judge_value(judge, i / 2, (End)(i % 2));
        }
    }
}

/* Returns how many first samples it valued. */
static size_t value_batch(const Valuation *valuation, const Batch *batch, Mask present, uint64_t first)
{
    Tally *tally = valuation->tally;
    if (tally->clearances != NULL) {
        find_clearances(batch, present, tally->clearances + first);
    }
    for (size_t i = 0; i < 2 * batch->judge->plan->system->outputs.count && !is_cut(valuation); i++) {
        if (tally->values[i / 2][i % 2] != NULL) {
            find_values(batch, i / 2, (End)(i % 2), present, tally->values[i / 2][i % 2] + first);
        }
    }
    size_t lane = 0;
    for (; lane < count_lanes(present) && !is_cut(valuation); lane++) {
        value_sample(batch, lane, first + lane, tally);
    }
    return lane;
}

static bool value_some(Job *job, size_t worker, uint64_t item)
{
    const Valuation *valuation = (const Valuation *)job;
    Batch *batch = valuation->run->batches[worker];
    judge_restart(batch->judge);
    for (uint64_t number = item * BATCHES_AT_A_TIME;
         number < (item + 1) * BATCHES_AT_A_TIME && number * BATCH < valuation->count && !is_cut(valuation);
         number++) {
        const Mask present = lanes_present(number, valuation->count);
        run_draw(valuation->run, number, batch->inputs);
        batch_assemble(batch, present, 0);
        valuation->valued[item] += value_batch(valuation, batch, present, number * BATCH);
    }
    return !is_cut(valuation) && (valuation->deadline == 0 || clock_seconds() < valuation->deadline);
}

void value_samples(Arena *arena, const Run *run, uint64_t count, double deadline, Tally *tally)
{
    const System *system = run->plan->system;
    tally->values = arena_allocate(arena, system->outputs.count, sizeof *tally->values, NULL);
    for (size_t i = 0; i < 2 * system->outputs.count; i++) {
        const Output *output = &system->outputs.items[i / 2];
        const End end = (End)(i % 2);
        if (end_is_telling(output, end) || end_threshold(output, end) < INFINITY) {
            tally->values[i / 2][end] = NEW(arena, double, count);
        }
    }
    tally->clearances = run->sampling.keeps_clearances ? NEW(arena, double, count) : NULL;
    tally->assembled = run->sampling.keeps_clearances ? NEW(arena, bool, count) : NULL;
    tally->forces = system_yields(system) ? NEW(arena, double, count) : NULL;
    const uint64_t pieces = (count + PIECE - 1) / PIECE;
    Valuation valuation = {{value_some},   run,
                           count,          tally,
                           arena->context, clock_seconds(),
                           deadline,       NEW(arena, uint64_t, pieces)};
    parallel_for(&valuation.job, pieces, run->sampling.threads);
    tally->valued = 0;
    for (uint64_t i = 0; i < pieces && tally->valued == i * PIECE; i++) {
        tally->valued += valuation.valued[i];
    }
    run_require_sound(arena, run);
}
