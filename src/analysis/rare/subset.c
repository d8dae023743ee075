/* With levels F1 > F2 > ... > Fm of a score, the last of which is failure,
 *     P = P(F1) P(F2 | F1) ... P(Fm | Fm-1).
 * Each factor is the share of a swarm of particles that lies in the next level. Markov chains from those then
 * fill the swarm again (Au and Beck). With levels fixed beforehand, the product is unbiased. */
#include "analysis/rare/subset.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <inttypes.h>
#include <string.h>

#include "analysis/rare/modes/space.h"
#include "analysis/rare/strata.h"
#include "analysis/rare/sums.h"
#include "base/digest.h"
#include "base/parallel.h"
#include "base/team.h"
#include "stats/draws.h"

enum {
    PARTICLES = 1000,
    KEPT_AT_A_LEVEL = 150,
    MOST_LEVELS = 80,
    PARTICLES_BETWEEN_LOOKS = 8,
    MOST_TUNINGS = 3
};
/* Stopping as soon as the error looks small favours runs that agree by chance, which costs the interval some
 * coverage in proportion to 1 / runs. So the first look is late, unless a limit on the samples fixes the
 * runs. */
enum { FIRST_RUNS = 64, FEWEST_RUNS = 32, MOST_RUNS_A_STAGE = 1024 };
/* The chains move best when about this share of their steps is taken. */
static const double GOOD_ACCEPTANCE = 0.35;
/* The pilot's rates are rough, so a bound from them is widened by this. */
static const double PILOT_DOUBT = 10;
/* Particles spread this many times wider than the normal see any failure likelier than LEAST_RATE. */
static const double SPREADS[] = {4, 3.5, 3, 2.5, 2, 1.5};
/* The pilot's first stride, and how it shrinks at each level and answers to the share of steps taken. */
static const double FIRST_STRIDE = 0.8, STRIDE_DECAY = 0.9, STRIDE_GAIN = 2;
static const double MOST_LEEWAY = 100;
/* A stratum with less than this share of the rate so far needs no digits of its own. */
static const double SLIGHT_STRATUM = 0.01;
/* In a score, parts that do not assemble come after all that do, and those of another stratum last. */
static const double UNASSEMBLED = 1e6, ELSEWHERE = 2e6;
static const double FAILED = -INFINITY;

/* A dense solve in so many placements takes seconds and cannot be cut short, so none starts near the end. */
enum { HUGE_BLOCK = 500 };
static const double SECONDS_FOR_A_HUGE_SCORE = 3;

typedef struct {
    double score, stride; /* stride: of the chains that stay at or under the score */
} Level;

typedef struct {
    Judge *judge;
    size_t event, size;
    Stratum stratum;
    const double *leeway; /* see Strata */
    Draws draws;
    double *points, *scores, *next_points, *next_scores, *ranked;
    size_t *survivors;
    const Series *series;
    bool cut; /* it was stopped midway, and its scores mean nothing */
} Swarm;

typedef struct {
    Series series;
    LIST(Level) levels;
    Swarm *swarms;
    Stream stream;
} Subsets;

/* Of the tightest block. The exact clearance would make a score half as dear again. */
static double clearance_at_most(Judge *judge)
{
    double least = INFINITY;
    for (size_t i = 0; i < judge->plan->blocks.list.count; i++) {
        least = fmin(least, rough_clearance(judge, i));
    }
    return least;
}

/* The clearance, or where parts interfere, minus the force that presses them home. A rough clearance can
 * prove that they interfere, but not that they fit. */
static double score_of_jamming(Judge *judge)
{
    const double clearance = clearance_at_most(judge);
    const Fit fit = clearance < -judge->plan->system->allowance ? judge_press(judge) : judge_assemble(judge);
    return fit == FIT_FREE ? clearance : fit == FIT_FORCED ? -judge->force : FAILED;
}

/* The margin to the nearer limit. */
static double score_of_output(Judge *judge, size_t output)
{
    if (judge_assemble(judge) == FIT_NONE) {
        return UNASSEMBLED - clearance_at_most(judge);
    }
    double margin = INFINITY;
    for (End end = END_MIN; end <= END_MAX; end++) {
        const Side *side = &judge->sides[output][end];
        if (!judge_meets(judge, output, end)) {
            return FAILED;
        }
        if (side->threshold < INFINITY) {
            margin = fmin(margin, side->threshold - judge_value(judge, output, end) / side->scale);
        }
    }
    return margin;
}

/* Lower is nearer to failure. */
static double score_of(const Swarm *swarm, const double *point)
{
    if (!judge_take_normals(swarm->judge, point)) {
        return swarm->event == JAMMING ? FAILED : INFINITY;
    }
    double distance = 0;
    if (stratum_excludes(swarm->stratum, swarm->judge, &distance)) {
        return ELSEWHERE + distance;
    }
    return swarm->event == JAMMING ? score_of_jamming(swarm->judge)
                                   : score_of_output(swarm->judge, swarm->event);
}

/* Reading the clock costs a tenth of a cheap score. */
static bool goes_on(Swarm *swarm, size_t particle)
{
    /* One score of a large block may take a good part of a second. */
    const bool looks = swarm->judge->fitter != NULL || particle % PARTICLES_BETWEEN_LOOKS == 0;
    swarm->cut = swarm->cut || (looks && series_is_cut(swarm->series));
    return !swarm->cut;
}

static void scatter(Swarm *swarm, Stream stream, uint64_t run, double spread)
{
    swarm->draws = draws_of(stream, run);
    judge_restart(swarm->judge);
    for (size_t k = 0; k < PARTICLES && goes_on(swarm, k); k++) {
        draw_point(&swarm->draws, spread, swarm->points + k * swarm->size, swarm->size);
        shaper_replace_scrap(swarm->judge->shaper, swarm->points + k * swarm->size, NULL);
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

/* Parts that fail by the chosen part's own errors lie in a thin wedge, where the size wanted is halfway
 * between two. A stride that keeps within it would never get along it. So with adjustments, every other step
 * or so moves only the normals that have some random leeway, by a random stride. Returns whether it took the
 * level's own. */
static bool propose_step(Swarm *swarm, double stride, const double *from, double *point)
{
    const double toss = swarm->leeway != NULL ? 2 * normal_tail(draw_normal(&swarm->draws)) - 1 : 0;
    const double *leeway = toss > 0 ? swarm->leeway : NULL;
    const double least = leeway != NULL ? pow(MOST_LEEWAY, toss) : 0;
    stride = leeway != NULL ? normal_tail(draw_normal(&swarm->draws)) : stride;
    const double kept = sqrt(1 - stride * stride);
    for (size_t i = 0; i < swarm->size; i++) {
        const bool held = leeway != NULL && leeway[i] <= least;
        point[i] = held ? from[i] : kept * from[i] + stride * draw_normal(&swarm->draws);
    }
    return leeway == NULL;
}

/* Fills the swarm again by a chain from each survivor. A step u' = sqrt(1 - s^2) u + s z leaves the normal
 * law as it is, and is refused if it leaves the level. The longer chains start at a random survivor, so that
 * each has the same expected offspring. Returns the share of the steps that were taken.
 *
 * With scrap, the law is the normal's within each lot's zones, so a lot that would leave them stays where it
 * was. Drawing it again would be as true, but would break the level into dust, in which a chain cannot move:
 * the failures of replacements would then be all but never seen. */
static double multiply(Swarm *swarm, Level level, size_t survivors)
{
    const size_t size = swarm->size;
    const size_t turn = (size_t)(normal_tail(draw_normal(&swarm->draws)) * (double)survivors);
    double tried = 0;
    double taken = 0;
    for (size_t k = 0; k < PARTICLES && goes_on(swarm, k); k++) {
        const size_t parent = k < survivors ? swarm->survivors[(k + turn) % survivors] : k - survivors;
        const double *from = (k < survivors ? swarm->points : swarm->next_points) + parent * size;
        double *point = swarm->next_points + k * size;
        const bool counts = propose_step(swarm, level.stride, from, point);
        tried += counts;
        const bool held = shaper_replace_scrap(swarm->judge->shaper, point, from);
        const double before = (k < survivors ? swarm->scores : swarm->next_scores)[parent];
        const bool stayed = held && memcmp(point, from, size * sizeof(double)) == 0;
        swarm->next_scores[k] = stayed ? before : score_of(swarm, point);
        if (swarm->next_scores[k] <= level.score) {
            /* If the lots that matter were held, the step has gone nowhere. */
            taken += counts &&
                     (!held || fabs(swarm->next_scores[k] - before) > swarm->judge->plan->system->allowance);
        } else {
            memcpy(point, from, size * sizeof(double));
            swarm->next_scores[k] = before;
        }
    }
    memcpy(swarm->points, swarm->next_points, PARTICLES * size * sizeof(double));
    memcpy(swarm->scores, swarm->next_scores, PARTICLES * sizeof(double));
    return taken / fmax(tried, 1);
}

static Others others_broken(const Swarm *swarm, const double *point)
{
    Judge *judge = swarm->judge;
    const System *system = judge->plan->system;
    Others others = {0};
    if (swarm->event != JAMMING && judge_take_normals(judge, point) && judge_assemble(judge) != FIT_NONE) {
        for (size_t i = 0; i < system->outputs.count; i++) {
            if (i != swarm->event && !output_is_met(judge, i)) {
                others_add(&others, same_requirement(system, swarm->event, i));
            }
        }
    }
    return others;
}

static bool run_once(Series *series, size_t worker, uint64_t run, double *record)
{
    const Subsets *subsets = (const Subsets *)series;
    Swarm *swarm = &subsets->swarms[worker];
    double reached = 1;
    scatter(swarm, subsets->stream, run, 1);
    for (size_t i = 0; i < subsets->levels.count && reached > 0; i++) {
        const size_t survivors = find_survivors(swarm, subsets->levels.items[i].score);
        reached *= (double)survivors / PARTICLES;
        if (survivors > 0) {
            multiply(swarm, subsets->levels.items[i], survivors);
        }
    }
    Weights weights = {0};
    for (size_t k = find_survivors(swarm, FAILED); k-- > 0 && goes_on(swarm, k);) {
        weights_add(&weights, reached / PARTICLES,
                    others_broken(swarm, swarm->points + swarm->survivors[k] * swarm->size));
    }
    if (!swarm->cut) {
        Sums *sums = (Sums *)record;
        sums->count = 1;
        sums_count(sums, run, weights);
    }
    return !swarm->cut;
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

/* Where all particles score alike, no level leads on, but a failure may lie beyond the plateau. If none fails
 * when they are spread s times wider, a half-space that does is s times as far off as they can see. But
 * inspection undoes the spreading. */
static double bound_beyond_plateau(Arena *arena, Swarm *swarm)
{
    const double sight = gsl_cdf_ugaussian_Qinv(UNSEEN_EVENTS / PARTICLES);
    for (size_t i = 0; i < COUNT(SPREADS) && swarm->judge->plan->system->inspected.count == 0; i++) {
        scatter(swarm, (Stream){0, LEVEL_STREAM}, 0, SPREADS[i]);
        if (team_any(arena, swarm->cut)) {
            break;
        }
        if (find_survivors(swarm, FAILED) == 0) {
            return normal_tail(SPREADS[i] * sight);
        }
    }
    return normal_tail(sight);
}

/* A wedge narrows faster than the stride would shrink from one level to the next. */
static double multiply_and_tune(Swarm *swarm, Level *level, size_t survivors)
{
    double taken = multiply(swarm, *level, survivors);
    for (int i = 0; i < MOST_TUNINGS && swarm->leeway != NULL && taken < GOOD_ACCEPTANCE / 2; i++) {
        level->stride *= fmax(taken, 0.05) / GOOD_ACCEPTANCE;
        taken = multiply(swarm, *level, find_survivors(swarm, level->score));
    }
    return taken;
}

/* Returns 0 if the levels lead to failures, and otherwise a rough bound on their rate. */
static double choose_levels(Arena *arena, Subsets *subsets, Goal goal)
{
    Swarm *swarm = subsets->swarms;
    double reached = 1;
    const Span placements = swarm->judge->plan->system->placements;
    if (swarm->judge->fitter != NULL && placements.end - placements.first > HUGE_BLOCK &&
        time_is_up(arena, goal.deadline - SECONDS_FOR_A_HUGE_SCORE)) {
        return reached;
    }
    scatter(swarm, (Stream){0, LEVEL_STREAM}, 0, 1);
    for (double stride = FIRST_STRIDE;;) {
        if (team_any(arena, swarm->cut)) {
            return reached;
        }
        Level level = {next_level(swarm), stride};
        if (level.score == FAILED || isnan(level.score) || subsets->levels.count == MOST_LEVELS ||
            reached < goal.too_small || time_is_up(arena, goal.deadline)) {
            if (find_survivors(swarm, FAILED) > 0) {
                return 0;
            }
            return isnan(level.score) && subsets->levels.count == 0
                       ? bound_beyond_plateau(arena, swarm)
                       : reached * binomial_interval(0, PARTICLES).high;
        }
        const size_t survivors = find_survivors(swarm, level.score);
        reached *= (double)survivors / PARTICLES;
        const double taken = multiply_and_tune(swarm, &level, survivors);
        PUSH(arena, subsets->levels, level);
        stride = fmin(1, STRIDE_DECAY * level.stride * exp(STRIDE_GAIN * (taken - GOOD_ACCEPTANCE)));
    }
}

static Swarm swarm_new(Arena *arena, const Series *series, Judge *judge, size_t event, Strata strata,
                       size_t stratum)
{
    const size_t size = judge->plan->normal_count;
    return (Swarm){.judge = judge,
                   .event = event,
                   .size = size,
                   .stratum = strata.list.items[stratum],
                   .leeway = strata.leeway,
                   .points = NEW(arena, double, PARTICLES *size),
                   .next_points = NEW(arena, double, PARTICLES *size),
                   .scores = NEW(arena, double, PARTICLES),
                   .next_scores = NEW(arena, double, PARTICLES),
                   .ranked = NEW(arena, double, PARTICLES),
                   .survivors = NEW(arena, size_t, PARTICLES + 1),
                   .series = series};
}

static const char *name_of(Arena *arena, const Subsets *subsets)
{
    Digest digest = digest_text(EMPTY_DIGEST, text_format(arena, "%" PRIu64, subsets->stream.seed));
    for (size_t i = 0; i < subsets->levels.count; i++) {
        const Level level = subsets->levels.items[i];
        digest = digest_numbers(digest, (const double[]){level.score, level.stride}, 2);
    }
    return text_format(arena, "subset %zu %016" PRIx64, event_position(subsets->swarms->event), digest.low);
}

static Estimate repeat_runs(Arena *arena, Subsets *subsets, Goal goal)
{
    Series *series = &subsets->series;
    series->samples_each = PARTICLES * (subsets->levels.count + 1);
    const uint64_t affordable = goal.most_samples / series->samples_each;
    const uint64_t most_runs = affordable > FEWEST_RUNS ? affordable : FEWEST_RUNS;
    sums_open(arena, series, name_of(arena, subsets), series->sampling);
    for (uint64_t wanted = FIRST_RUNS;;) {
        const Sums *sums =
            sums_advance(series, wanted < most_runs ? wanted : most_runs, MOST_RUNS_A_STAGE, goal.deadline);
        const Estimate estimate = sums_estimate(sums, PTOL_ESTIMATOR_SUBSET, series->samples_each);
        if (goal_is_met(goal, &estimate.rate) || series->standing.done >= most_runs ||
            time_is_up(arena, goal.deadline)) {
            return estimate;
        }
        wanted = totals_next_count(sums->rate, series->standing.done, goal);
    }
}

/* Each stratum has a seed of its own, so that their errors are independent. */
static Estimate estimate_stratum(Arena *arena, const Run *run, size_t event, Strata strata, uint64_t stratum,
                                 Goal goal)
{
    const size_t threads = run->sampling.threads;
    Arena *scratch = arena_new(arena);
    Subsets subsets = {.series = {.run_piece = run_once, .arena = scratch, .sampling = &run->sampling},
                       .swarms = NEW(scratch, Swarm, threads),
                       .stream =
                           event_stream(run->sampling.seed + (stratum << 32U), event, PTOL_ESTIMATOR_SUBSET)};
    for (size_t i = 0; i < threads; i++) {
        subsets.swarms[i] =
            swarm_new(scratch, &subsets.series, run->batches[i]->judge, event, strata, stratum);
    }
    const double bound = choose_levels(scratch, &subsets, goal);
    Estimate estimate = bound > 0 ? estimate_under(fmin(1, fmax(LEAST_RATE, PILOT_DOUBT * bound)))
                                  : repeat_runs(scratch, &subsets, goal);
    if (bound > 0 && time_is_up(arena, goal.deadline)) {
        estimate = estimate_doubted(estimate);
    }
    arena_free(scratch);
    return estimate;
}

Estimate subset_estimate(Arena *arena, const Run *run, size_t event, Goal goal)
{
    Arena *scratch = arena_new(arena);
    const Strata strata = strata_of(scratch, run->batches[0]->judge);
    Estimate sum = {0};
    for (size_t i = 0; i < strata.list.count; i++) {
        Goal own = goal;
        own.too_small = fmax(goal.too_small, fmax(goal.precision, SLIGHT_STRATUM) * sum.rate.failure);
        own.deadline -=
            fmax(0, goal.deadline - clock_seconds()) * (1 - 1 / sqrt((double)(strata.list.count - i)));
        const Estimate found = estimate_stratum(scratch, run, event, strata, i, own);
        sum = i == 0 ? found
                     : (Estimate){rates_add(sum.rate, found.rate), rates_add(sum.share, found.share),
                                  rates_add(sum.pose_share, found.pose_share)};
    }
    arena_free(scratch);
    return sum;
}
