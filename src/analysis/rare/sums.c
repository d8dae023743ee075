#include "analysis/rare/sums.h"

enum { SUMS_SIZE = sizeof(Sums) / sizeof(double) };

void sums_count(Sums *sums, uint64_t number, Weights weights)
{
    sums->hits++;
    sums->heaviest = weights.rate > sums->rate.largest ? (double)number : sums->heaviest;
    totals_count(&sums->rate, weights.rate);
    totals_count(&sums->share, weights.share);
    totals_count(&sums->pose_share, weights.pose_share);
}

static void add_sums(const Series *series, double *sums, const double *record)
{
    (void)series;
    Sums *total = (Sums *)sums;
    const Sums *part = (const Sums *)record;
    total->count += part->count;
    total->hits += part->hits;
    total->heaviest = part->rate.largest > total->rate.largest ? part->heaviest : total->heaviest;
    totals_add(&total->rate, part->rate);
    totals_add(&total->share, part->share);
    totals_add(&total->pose_share, part->pose_share);
}

void sums_open(Arena *arena, Series *series, const char *name, const Sampling *sampling)
{
    series->add = add_sums;
    series->standing = (Standing){.name = name, .size = SUMS_SIZE, .sums = (double *)NEW(arena, Sums, 1)};
    series_open(arena, series, sampling);
}

const Sums *sums_advance(Series *series, uint64_t wanted, uint64_t longest, double deadline)
{
    const uint64_t farthest = series->looked_at + longest;
    series_advance(series, wanted < farthest ? wanted : farthest, deadline);
    return (const Sums *)series->standing.sums;
}

Estimate sums_estimate(const Sums *sums, ptol_estimator estimator, uint64_t samples_each)
{
    const uint64_t count = (uint64_t)sums->count;
    Estimate estimate = {totals_rate(sums->rate, count, estimator),
                         totals_rate(sums->share, count, estimator),
                         totals_rate(sums->pose_share, count, estimator)};
    estimate.rate.samples = estimate.share.samples = estimate.pose_share.samples = count * samples_each;
    return estimate;
}
