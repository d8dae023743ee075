#include "analysis/sampling/statistics.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

#include "analysis/extremes.h"
#include "analysis/results.h"

/* The median, a 95% range, and the range that three sigmas either way would span on a normal distribution. */
static const double PROBABILITIES[] = {0.00135, 0.025, 0.5, 0.975, 0.99865};

/* Of the middle of the two lists, which may be the same one. */
static const ptol_statistics *statistics_of(Arena *arena, const double *first, const double *second,
                                            size_t count, uint64_t *assembled)
{
    if (first == NULL) {
        return NULL;
    }
    Arena *scratch = arena_new(arena);
    double *sorted = NEW(scratch, double, count);
    size_t kept = 0;
    bool finite = true;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(first[i])) {
            sorted[kept] = (first[i] + second[i]) / 2;
            finite = finite && isfinite(sorted[kept]);
            kept++;
        }
    }
    *assembled = kept;
    double *quantiles = NEW(arena, double, COUNT(PROBABILITIES));
    ptol_statistics *statistics =
        KEEP(arena, ptol_statistics, NAN, NAN, COUNT(PROBABILITIES), PROBABILITIES, quantiles);
    if (kept > 1 && finite) {
        gsl_sort(sorted, 1, kept);
        statistics->mean = gsl_stats_mean(sorted, 1, kept);
        statistics->sigma =
            sorted[0] < sorted[kept - 1] ? gsl_stats_sd_m(sorted, 1, kept, statistics->mean) : 0;
    } else if (kept > 0) {
        statistics->mean = sorted[0];
    }
    for (size_t i = 0; i < COUNT(PROBABILITIES); i++) {
        quantiles[i] = kept > 1 && finite
                           ? gsl_stats_quantile_from_sorted_data(sorted, 1, kept, PROBABILITIES[i])
                           : statistics->mean;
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

uint64_t describe_values(Arena *arena, double *const values[2], size_t count,
                         ptol_requirement_simulation *requirement)
{
    uint64_t assembled = 0;
    requirement->lowest = statistics_of(arena, values[END_MIN], values[END_MIN], count, &assembled);
    requirement->highest = statistics_of(arena, values[END_MAX], values[END_MAX], count, &assembled);
    const bool below = isfinite(requirement->lower_limit);
    const bool above = isfinite(requirement->upper_limit);
    if (requirement->lowest == NULL || (above && !below)) {
        requirement->value = requirement->highest;
    } else if (requirement->highest == NULL || (below && !above)) {
        requirement->value = requirement->lowest;
    } else {
        requirement->value = statistics_of(arena, values[END_MIN], values[END_MAX], count, &assembled);
    }
    find_capability(requirement);
    return assembled;
}
