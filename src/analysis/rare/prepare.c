/* Trial rounds, which fit the proposal and find the modes that the search missed. */
#include <stdlib.h>

#include "analysis/rare/weigh.h"

enum { TRIAL_BATCHES = 32, EXPLORING_BATCHES = 64, FEWEST_BATCHES = 4, MOST_TRIAL_NUMBERS = 1 << 21U };
enum { MOST_EXPLORATIONS = 6, MOST_FITS = 5, MOST_COVERED = 256, MOST_EXPLORED_MODES = 3000 };
/* A sample that weighs this many times a typical hit may show a dominant mode that was missed; and one under
 * that share needs no mode. */
static const double VERY_HEAVY = 30, LIGHT = 0.1;
/* Exploring ends when the hits beyond no tangent plane have less than this share of the rate. */
static const double UNCOVERED = 0.005;
/* A trial this precise is not worth fitting, and fits end when one leaves that share of the error. */
static const double GOOD_ENOUGH = 0.025, LITTLE_GAIN = 0.8;

static int heavier_first(const void *first, const void *second)
{
    const double a = ((const Hit *)first)->weight;
    const double b = ((const Hit *)second)->weight;
    return (a < b) - (a > b);
}

/* Sets the trial rate, which is the mean of w 1(fails), and returns the failing samples, the heaviest first.
 * As the variance goes with the mean of w^2 1(fails), those are where the proposal most needs mending. */
static Hits run_trial(Arena *arena, Importance *importance, uint64_t most_batches)
{
    const size_t size = importance->proposal.size;
    const uint64_t affordable = MOST_TRIAL_NUMBERS / BATCH / (size + 1);
    const uint64_t planned = affordable > most_batches ? most_batches : affordable + FEWEST_BATCHES;
    /* The search for modes goes on from the bases that the trial leaves. */
    Batch batch = batch_without_lanes(importance->run->batches[0]);
    Scales scales = scales_new(arena, &batch);
    Totals totals = {0};
    Hits hits = {0};
    judge_restart(scales.batch->judge);
    uint64_t batches = 0;
    for (; batches < planned && (batches == 0 || !time_is_up(arena, importance->run->sampling.deadline));
         batches++) {
        weigh_batch(importance, &scales, (Stream){0, TRIAL_STREAM}, importance->trial_batches++);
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

/* Returns the share of the rate that is beyond no tangent plane. */
static double cover(Importance *importance, Hits hits, double deadline)
{
    Modes *modes = importance->modes;
    const double total = importance->trial.failure * (double)importance->trial.samples;

    double slivers = 0;
    size_t room = modes->space.linear ? MOST_COVERED : MOST_COVERED / 4;
    for (size_t i = 0; i < hits.count; i++) {
        const Hit *hit = &hits.items[i];
        const double heaviness = hit->weight / total * (double)hits.count;
        if (modes_hold(modes, hit->point, 0)) {
            continue;
        }
        slivers += hit->weight / total;
        if (room > 0 && heaviness > LIGHT) {
            if (time_is_up(modes->arena, deadline)) {
                break;
            }
            room--;
            if (heaviness > VERY_HEAVY) {
                modes_cover_fully(modes, hit->point);
            } else {
                modes_cover(modes, hit->point, MODE_FLANK);
            }
        }
    }
    return slivers;
}

/* Between the tangent planes lie slivers that hold little of the rate, but most of the variance. This adds
 * planes for as long as that shrinks them. */
static void explore(Importance *importance, double deadline)
{
    const Modes *modes = importance->modes;
    for (size_t round = 0; round < MOST_EXPLORATIONS; round++) {
        Arena *scratch = arena_new(importance->arena);
        const size_t before = modes->list.count;
        importance->proposal = proposal_new(scratch, modes, 1, (Hits){0});
        const double slivers = cover(importance, run_trial(scratch, importance, EXPLORING_BATCHES), deadline);
        importance->slivers = round > 0 ? (importance->slivers + slivers) / 2 : slivers;
        arena_free(scratch);
        if (slivers < UNCOVERED || modes->list.count == before || modes->list.count > MOST_EXPLORED_MODES ||
            time_is_up(importance->arena, deadline)) {
            return;
        }
    }
}

static void fit(Importance *importance, double deadline)
{
    importance->proposal = proposal_new(importance->arena, importance->modes, importance->slivers, (Hits){0});
    double last_error = INFINITY;
    for (size_t round = 0; round < MOST_FITS; round++) {
        Arena *scratch = arena_new(importance->arena);
        const Hits hits = run_trial(scratch, importance, TRIAL_BATCHES);
        const double error = importance->trial.error;
        if (error > GOOD_ENOUGH) {
            importance->proposal =
                proposal_new(importance->arena, importance->modes, importance->slivers, hits);
        }
        arena_free(scratch);
        if (error <= GOOD_ENOUGH || (error > LITTLE_GAIN * last_error && !importance->trial.doubtful) ||
            time_is_up(importance->arena, deadline)) {
            return;
        }
        last_error = error;
    }
}

Importance importance_prepare(Arena *arena, const Run *run, Modes *modes, double deadline)
{
    Importance importance = {.arena = arena, .run = run, .modes = modes};
    explore(&importance, deadline);
    fit(&importance, deadline);
    return importance;
}

void importance_mend(Importance *importance, const double *point, double deadline)
{
    modes_cover_fully(importance->modes, point);
    explore(importance, deadline);
    fit(importance, deadline);
}
