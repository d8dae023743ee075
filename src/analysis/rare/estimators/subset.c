#include "analysis/rare/estimators/subset.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

#include "analysis/rare/modes/space.h"
#include "base/parallel.h"
#include "stats/draws.h"

enum { PARTICLES = 1000, KEPT_AT_A_LEVEL = 150, FIRST_RUNS = 32, MOST_RUNS_A_ROUND = 1024, MOST_LEVELS = 80 };
/* The chains move best when about this share of their steps is taken. */
static const double GOOD_ACCEPTANCE = 0.35;
/* The pilot's rates are rough, so a bound from them is widened by this. */
static const double PILOT_DOUBT = 10;
/* In a score, parts that do not assemble come after all that do. */
static const double UNASSEMBLED = 1e6;
static const double FAILED = -INFINITY;

typedef struct {
    double score, stride; /* stride: of the chains that stay at or under the score */
} Level;

typedef struct {
    Judge *judge;
    size_t event, size;
    Draws draws;
    double *points, *scores, *next_points, *next_scores, *ranked;
    size_t *survivors;
} Swarm;

typedef struct {
    double rate, share;
} Found;

typedef struct {
    Job job;
    ptol_context *context;
    LIST(Level) levels;
    Swarm *swarms;
    Stream stream;
    uint64_t first_run;
    double deadline;
    Found *outcomes;
} Subsets;

static double least_clearance(Judge *judge)
{
    double least = UNASSEMBLED;
    for (size_t i = 0; i < judge->plan->blocks.list.count; i++) {
        least = fmin(least, rough_clearance(judge, i));
    }
    return least;
}

/* Lower is nearer to failure. */
static double score_of(const Swarm *swarm, const double *point)
{
    Judge *judge = swarm->judge;
    if (!judge_take_normals(judge, point)) {
        return swarm->event == JAMMING ? FAILED : INFINITY;
    }
    const double clearance = swarm->event == JAMMING ? least_clearance(judge) : 0;
    const Fit fit = judge_assemble(judge);
    if (swarm->event == JAMMING) {
        return fit == FIT_NONE ? FAILED : fit == FIT_FORCED ? -judge->force : clearance;
    }
    if (fit == FIT_NONE) {
        return UNASSEMBLED - least_clearance(judge);
    }
    double margin = INFINITY;
    for (End end = END_MIN; end <= END_MAX; end++) {
        const Side *side = &judge->sides[swarm->event][end];
        if (!judge_meets(judge, swarm->event, end)) {
            return FAILED;
        }
        if (side->threshold < INFINITY) {
            margin = fmin(margin, side->threshold - judge_value(judge, swarm->event, end) / side->scale);
        }
    }
    return margin;
}

static void scatter(Swarm *swarm, Stream stream, uint64_t run)
{
    swarm->draws = draws_of(stream, run);
    judge_restart(swarm->judge);
    for (size_t k = 0; k < PARTICLES; k++) {
        draw_point(&swarm->draws, 1, swarm->points + k * swarm->size, swarm->size);
        swarm->scores[k] = score_of(swarm, swarm->points + k * swarm->size);
    }
}

static size_t find_survivors(Swarm *swarm, double score)
{
    size_t count = 0;
    for (size_t k = 0; k < PARTICLES; k++) {
        swarm->survivors[count] = k;
        count += swarm->scores[k] <= score;
    }
    return count;
}

/* Fills the swarm again by a chain from each survivor. A step u' = sqrt(1 - s^2) u + s z leaves the normal
 * law as it is, and is refused if it leaves the level. The longer chains start at a random survivor, so that
 * each has the same expected offspring. Returns the share of the steps that were taken. */
static double multiply(Swarm *swarm, Level level, size_t survivors)
{
    const size_t size = swarm->size;
    const size_t turn = (size_t)(normal_tail(draw_normal(&swarm->draws)) * (double)survivors);
    const double kept = sqrt(1 - level.stride * level.stride);
    double taken = 0;
    for (size_t k = 0; k < PARTICLES; k++) {
        const size_t parent = k < survivors ? swarm->survivors[(k + turn) % survivors] : k - survivors;
        const double *from = (k < survivors ? swarm->points : swarm->next_points) + parent * size;
        double *point = swarm->next_points + k * size;
        for (size_t i = 0; i < size; i++) {
            point[i] = kept * from[i] + level.stride * draw_normal(&swarm->draws);
        }
        swarm->next_scores[k] = score_of(swarm, point);
        if (swarm->next_scores[k] <= level.score) {
            taken++;
        } else {
            memcpy(point, from, size * sizeof(double));
            swarm->next_scores[k] = (k < survivors ? swarm->scores : swarm->next_scores)[parent];
        }
    }
    memcpy(swarm->points, swarm->next_points, PARTICLES * size * sizeof(double));
    memcpy(swarm->scores, swarm->next_scores, PARTICLES * sizeof(double));
    return taken / PARTICLES;
}

static double outputs_broken(const Swarm *swarm, const double *point)
{
    Judge *judge = swarm->judge;
    double broken = 1;
    if (swarm->event != JAMMING && judge_take_normals(judge, point) && judge_assemble(judge) != FIT_NONE) {
        for (size_t i = 0; i < judge->plan->system->outputs.count; i++) {
            broken += i != swarm->event && !output_is_met(judge, i);
        }
    }
    return broken;
}

static bool run_once(Job *job, size_t worker, uint64_t item)
{
    const Subsets *subsets = (const Subsets *)job;
    Swarm *swarm = &subsets->swarms[worker];
    double reached = 1;
    scatter(swarm, subsets->stream, subsets->first_run + item);
    for (size_t i = 0; i < subsets->levels.count && reached > 0; i++) {
        const size_t survivors = find_survivors(swarm, subsets->levels.items[i].score);
        reached *= (double)survivors / PARTICLES;
        if (survivors > 0) {
            multiply(swarm, subsets->levels.items[i], survivors);
        }
    }
    Found outcome = {0};
    for (size_t k = find_survivors(swarm, FAILED); k-- > 0;) {
        outcome.rate += reached / PARTICLES;
        outcome.share +=
            reached / PARTICLES / outputs_broken(swarm, swarm->points + swarm->survivors[k] * swarm->size);
    }
    subsets->outcomes[item] = outcome;
    return !time_is_up(subsets->context, subsets->deadline);
}

/* The score that keeps the usual number, or the next under the highest if many are tied there. NaN if all
 * are. */
static double next_level(Swarm *swarm)
{
    memcpy(swarm->ranked, swarm->scores, PARTICLES * sizeof(double));
    gsl_sort(swarm->ranked, 1, PARTICLES);
    size_t kept = KEPT_AT_A_LEVEL;
    while (kept > 0 && swarm->ranked[kept - 1] == swarm->ranked[PARTICLES - 1]) {
        kept--;
    }
    return kept > 0 ? swarm->ranked[kept - 1] : NAN;
}

/* Returns 0 if the levels lead to failures, and otherwise a bound on their rate. */
static double choose_levels(Arena *arena, Subsets *subsets, double too_small)
{
    Swarm *swarm = subsets->swarms;
    double reached = 1;
    double stride = 0.8;
    scatter(swarm, (Stream){0, PILOT_STREAM}, 0);
    for (;;) {
        const Level level = {next_level(swarm), stride};
        if (isnan(level.score) && subsets->levels.count == 0 && swarm->scores[0] != FAILED) {
            return LEAST_RATE; /* the score does not depend on the sample */
        }
        const bool last = isnan(level.score) || subsets->levels.count == MOST_LEVELS || reached < too_small ||
                          time_is_up(arena->context, subsets->deadline);
        const size_t failed = find_survivors(swarm, FAILED);
        if (level.score == FAILED || last) {
            return failed > 0
                       ? 0
                       : fmax(LEAST_RATE, PILOT_DOUBT * reached * binomial_interval(0, PARTICLES).high);
        }
        const size_t survivors = find_survivors(swarm, level.score);
        reached *= (double)survivors / PARTICLES;
        PUSH(arena, subsets->levels, level);
        stride = fmin(1, 0.9 * stride * exp(2 * (multiply(swarm, level, survivors) - GOOD_ACCEPTANCE)));
    }
}

static Swarm swarm_new(Arena *arena, Judge *judge, size_t event)
{
    const size_t size = judge->plan->normal_count;
    return (Swarm){.judge = judge,
                   .event = event,
                   .size = size,
                   .points = NEW(arena, double, PARTICLES *size),
                   .next_points = NEW(arena, double, PARTICLES *size),
                   .scores = NEW(arena, double, PARTICLES),
                   .next_scores = NEW(arena, double, PARTICLES),
                   .ranked = NEW(arena, double, PARTICLES),
                   .survivors = NEW(arena, size_t, PARTICLES + 1)};
}

static Estimate repeat_runs(Subsets *subsets, size_t threads, Goal goal)
{
    const uint64_t samples_each = PARTICLES * (subsets->levels.count + 1);
    const uint64_t most_runs =
        goal.most_samples / samples_each > FIRST_RUNS ? goal.most_samples / samples_each : FIRST_RUNS;
    Totals rate = {0};
    Totals share = {0};
    for (uint64_t wanted = FIRST_RUNS;;) {
        const uint64_t more = (wanted < most_runs ? wanted : most_runs) - subsets->first_run;
        const uint64_t done =
            parallel_for(&subsets->job, more < MOST_RUNS_A_ROUND ? more : MOST_RUNS_A_ROUND, threads);
        for (size_t i = 0; i < done; i++) {
            totals_count(&rate, subsets->outcomes[i].rate);
            totals_count(&share, subsets->outcomes[i].share);
        }
        const uint64_t runs = subsets->first_run += done;
        Estimate estimate = {totals_rate(rate, runs, PTOL_ESTIMATOR_SUBSET),
                             totals_rate(share, runs, PTOL_ESTIMATOR_SUBSET)};
        estimate.rate.samples = estimate.share.samples = runs * samples_each;
        if (goal_is_met(goal, &estimate.rate) || runs == most_runs ||
            time_is_up(subsets->context, goal.deadline)) {
            return estimate;
        }
        wanted = totals_next_count(rate, runs, goal);
    }
}

Estimate subset_estimate(Arena *arena, const Run *run, size_t event, Goal goal)
{
    const size_t threads = run->sampling.threads;
    Arena *scratch = arena_new(arena);
    Subsets subsets = {.job = {run_once},
                       .context = arena->context,
                       .swarms = NEW(scratch, Swarm, threads),
                       .stream = event_stream(run->sampling.seed, event, PTOL_ESTIMATOR_SUBSET),
                       .deadline = goal.deadline,
                       .outcomes = NEW(scratch, Found, MOST_RUNS_A_ROUND)};
    for (size_t i = 0; i < threads; i++) {
        subsets.swarms[i] = swarm_new(scratch, run->batches[i]->judge, event);
    }
    const double bound = choose_levels(scratch, &subsets, goal.too_small);
    Estimate estimate = bound > 0 ? estimate_under(bound) : repeat_runs(&subsets, threads, goal);
    if (bound > 0 && time_is_up(arena->context, goal.deadline)) {
        estimate.rate.doubtful = estimate.share.doubtful = true;
    }
    arena_free(scratch);
    return estimate;
}
