/* Trial rounds, which fit the proposal and find the modes that the search missed. */
#include <stdlib.h>

#include "analysis/rare/estimators/weigh.h"
#include "base/parallel.h"

enum { TRIAL_STREAM = 5, TRIAL_BATCHES = 32, FEWEST_BATCHES = 4, MOST_ROUNDS = 10, MOST_COVERED = 64 };
enum { MOST_TRIAL_NUMBERS = 1 << 21U };
/* A sample that weighs this many times a typical hit is covered by its own mode, or else by a rough one. */
static const double HEAVY = 4, VERY_HEAVY = 30;
/* FORM is done when the hits beyond no tangent plane have less than this share. */
static const double UNCOVERED = 0.003;

static int heavier_first(const void *first, const void *second)
{
    const double a = ((const Hit *)first)->weight;
    const double b = ((const Hit *)second)->weight;
    return (a < b) - (a > b);
}

static Hits run_trial(Arena *arena, Importance *importance, uint64_t round)
{
    const size_t size = importance->proposal.size;
    const uint64_t affordable = MOST_TRIAL_NUMBERS / BATCH / (size + 1);
    const uint64_t batches = affordable > TRIAL_BATCHES ? TRIAL_BATCHES : affordable + FEWEST_BATCHES;
    Scales scales = scales_new(arena, importance->run->batches[0]);
    Totals totals = {0};
    Hits hits = {0};
    judge_restart(scales.batch->judge);
    for (uint64_t number = round * batches; number < (round + 1) * batches; number++) {
        weigh_batch(importance, &scales, (Stream){0, TRIAL_STREAM}, number);
        for (Mask left = scales.failing; left != 0;) {
            const size_t lane = take_lane(&left);
            totals_count(&totals, scales.weights[lane]);
            PUSH(arena, hits,
                 (Hit){COPY(arena, double, scales.points + lane * size, size), scales.weights[lane]});
        }
    }
    if (hits.count > 0) {
        qsort(hits.items, hits.count, sizeof(Hit), heavier_first);
    }
    importance->trial = totals_rate(totals, batches * BATCH, PTOL_ESTIMATOR_IMPORTANCE);
    importance->trial.count = hits.count;
    importance->trial.samples = batches * BATCH;
    return hits;
}

static void cover_heavy(Modes *modes, const double *point)
{
    modes_cover(modes, point);
    if (!modes_hold(modes, point)) {
        modes_cover_roughly(modes, point);
    }
}

/* Returns the share of the hits' weight that needed it. */
static double cover(Importance *importance, Hits hits, Coverage coverage, double deadline)
{
    Modes *modes = importance->modes;
    const double total = importance->trial.failure * (double)importance->trial.samples;
    const size_t before = modes->list.count;
    double uncovered = 0;
    for (size_t i = 0, covered = 0; i < hits.count && covered < MOST_COVERED && clock_seconds() < deadline;
         i++) {
        const Hit *hit = &hits.items[i];
        const double heaviness = hit->weight / total * (double)hits.count;
        if ((heaviness > HEAVY || coverage == COVER_ALL || before == 0) && !modes_hold(modes, hit->point)) {
            (heaviness > VERY_HEAVY || before == 0 ? cover_heavy : modes_cover)(modes, hit->point);
            uncovered += hit->weight / total;
            covered++;
        }
    }
    return modes->list.count > before ? uncovered : 0;
}

static void fit(Importance *importance, uint64_t first_round, Coverage coverage, double deadline)
{
    importance->proposal = proposal_new(importance->arena, importance->modes, (Hits){0});
    double last_error = INFINITY;
    for (uint64_t round = 0; round < MOST_ROUNDS; round++) {
        Arena *scratch = arena_new(importance->arena);
        const Hits hits = run_trial(scratch, importance, first_round + round);
        const double uncovered = cover(importance, hits, coverage, deadline);
        importance->proposal = proposal_new(importance->arena, importance->modes, hits);
        arena_free(scratch);
        const bool gaining = importance->trial.error < 0.8 * last_error || importance->trial.doubtful;
        last_error = importance->trial.error;
        if ((!gaining && uncovered < (coverage == COVER_ALL ? UNCOVERED : 10 * UNCOVERED)) ||
            importance->modes->list.count == 0 || clock_seconds() > deadline ||
            is_interrupted(importance->arena->context)) {
            return;
        }
    }
}

Importance importance_prepare(Arena *arena, const Run *run, Modes *modes, Coverage coverage, double deadline)
{
    Importance importance = {.arena = arena, .run = run, .modes = modes};
    fit(&importance, 0, coverage, deadline);
    return importance;
}

void importance_mend(Importance *importance, const double *point, double deadline)
{
    cover_heavy(importance->modes, point);
    fit(importance, MOST_ROUNDS * importance->modes->list.count, COVER_HEAVY, deadline);
}
