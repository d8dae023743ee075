#include "analysis/sampling/findings/statistics.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "analysis/check/extremes.h"
#include "analysis/results.h"
#include "stats/normality.h"

/* The median, a 95% range, and the range that three sigmas either way would span on a normal distribution. */
static const double PROBABILITIES[] = {0.00135, 0.025, 0.5, 0.975, 0.99865};

/* With many more, the test would find fault with departures far too small to matter. */
enum { MOST_TESTED = 5000, HENRY_POINTS = 25 };
static const double SIGNIFICANCE = 0.01;
/* Values that spread less than this, relative to their size, differ by rounding alone. */
static const double CONSTANT_VALUES = 1e-12;

typedef struct {
    double *items;
    size_t count;
    bool finite;
} Assembled;

/* The values of the first `most` samples that assemble. */
static Assembled assembled_values(Arena *arena, Values values, size_t most)
{
    Assembled own = {NEW(arena, double, values.count), 0, true};
    for (size_t i = 0; i < values.count && own.count < most; i++) {
        if (!isnan(values.first[i])) { /* NOLINT(clang-analyzer-core.NullDereference): one end is given */
            own.items[own.count] = (values.first[i] + values.second[i]) / 2;
            own.finite = own.finite && isfinite(own.items[own.count]);
            own.count++;
        }
    }
    return own;
}

/* Between the two values of the ranks nearest to p (n - 1). Selecting one leaves only greater values after
 * it, so the next, for a greater p, is sought among those. */
static void find_quantiles(Assembled all, double *quantiles)
{
    for (size_t i = 0, first = 0; i < COUNT(PROBABILITIES); i++) {
        const double place = PROBABILITIES[i] * (double)(all.count - 1);
        const size_t rank = (size_t)place;
        const double below = gsl_stats_select(all.items + first, 1, all.count - first, rank - first);
        const double above = gsl_stats_min(all.items + rank + 1, 1, all.count - rank - 1);
        quantiles[i] = below + (place - (double)rank) * (above - below);
        first = rank;
    }
}

const ptol_statistics *statistics_of(Arena *arena, Values values)
{
    if (values.first == NULL) {
        return NULL;
    }
    Arena *scratch = arena_new(arena);
    const Assembled all = assembled_values(scratch, values, SIZE_MAX);
    double *quantiles = NEW(arena, double, COUNT(PROBABILITIES));
    ptol_statistics *statistics = KEEP(arena, ptol_statistics, all.count > 0 ? all.items[0] : NAN, NAN,
                                       COUNT(PROBABILITIES), PROBABILITIES, quantiles);
    for (size_t i = 0; i < COUNT(PROBABILITIES); i++) {
        quantiles[i] = statistics->mean;
    }
    if (all.count > 1 && all.finite) {
        statistics->mean = gsl_stats_mean(all.items, 1, all.count);
        statistics->sigma = gsl_stats_sd_m(all.items, 1, all.count, statistics->mean);
        find_quantiles(all, quantiles);
    }
    arena_free(scratch);
    return statistics;
}

/* Each limit is judged by the end of the play that faces it. Cp is then the Cpk that centring would give. */
static void find_capability(ptol_requirement_simulation *requirement)
{
    const bool below = requirement->lowest != NULL && isfinite(requirement->lower_limit);
    const bool above = requirement->highest != NULL && isfinite(requirement->upper_limit);
    const double room_below = below ? requirement->lowest->mean - requirement->lower_limit : NAN;
    const double room_above = above ? requirement->upper_limit - requirement->highest->mean : NAN;
    const double spread_below = below ? 3 * requirement->lowest->sigma : NAN;
    const double spread_above = above ? 3 * requirement->highest->sigma : NAN;
    requirement->cp = (room_below + room_above) / (spread_below + spread_above);
    requirement->cpk = isinf(room_below) || isinf(room_above)
                           ? -INFINITY
                           : fmin(room_below / spread_below, room_above / spread_above);
}

/* The points given for the Henry line are evenly spread along it, so that the tails show. */
static const ptol_normality *normality_of(Arena *arena, Values values)
{
    Arena *scratch = arena_new(arena);
    const Assembled sorted = assembled_values(scratch, values, MOST_TESTED);
    gsl_sort(sorted.items, 1, sorted.count);
    ptol_normality *normality = NULL;
    if (sorted.finite && sorted.count >= FEWEST_FOR_NORMALITY &&
        sorted.items[sorted.count - 1] - sorted.items[0] > CONSTANT_VALUES * fabs(sorted.items[0])) {
        double *scores = NEW(scratch, double, sorted.count);
        const Normality test = test_normality(sorted.items, sorted.count, scores);
        double *own_scores = NEW(arena, double, HENRY_POINTS);
        double *own_values = NEW(arena, double, HENRY_POINTS);
        size_t points = 0;
        for (size_t rank = 0; rank < sorted.count && points < HENRY_POINTS; rank++) {
            const double next = scores[0] * (1 - 2 * (double)points / (HENRY_POINTS - 1));
            if (scores[rank] >= next || rank + 1 == sorted.count) {
                own_scores[points] = scores[rank];
                own_values[points++] = sorted.items[rank];
            }
        }
        normality = KEEP(arena, ptol_normality, test.p_value >= SIGNIFICANCE, sorted.count, test.skewness,
                         test.excess_kurtosis, test.anderson_darling, test.p_value, test.intercept,
                         test.slope, test.r_squared, points, own_scores, own_values);
    }
    arena_free(scratch);
    return normality;
}

Values values_that_matter(const Output *output, double *const ends[2], size_t count)
{
    const bool below = isfinite(output->min);
    const bool above = isfinite(output->max);
    if (ends[END_MIN] == NULL || (above && !below)) {
        return (Values){ends[END_MAX], ends[END_MAX], count};
    }
    return (Values){ends[END_MIN], ends[END_MAX] == NULL || (below && !above) ? ends[END_MIN] : ends[END_MAX],
                    count};
}

uint64_t describe_values(Arena *arena, const Output *output, double *const ends[2], size_t count,
                         ptol_requirement_simulation *requirement)
{
    const Values values = values_that_matter(output, ends, count);
    const bool no_play = ends[END_MIN] != NULL && ends[END_MAX] != NULL &&
                         memcmp(ends[END_MIN], ends[END_MAX], count * sizeof(double)) == 0;
    requirement->lowest = statistics_of(arena, (Values){ends[END_MIN], ends[END_MIN], count});
    requirement->highest =
        no_play ? requirement->lowest : statistics_of(arena, (Values){ends[END_MAX], ends[END_MAX], count});
    if (no_play || values.first == values.second) {
        requirement->value = values.first == ends[END_MIN] ? requirement->lowest : requirement->highest;
    } else {
        requirement->value = statistics_of(arena, values);
    }
    requirement->normality = normality_of(arena, values);
    find_capability(requirement);
    uint64_t assembled = 0;
    for (size_t i = 0; i < count; i++) {
        assembled += isnan(values.first[i]) ? 0U : 1U;
    }
    return assembled;
}
