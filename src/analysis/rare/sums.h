/* The record of a series of weighted samples, or of runs of subset simulation. */
#ifndef ANALYSIS_RARE_SUMS_H
#define ANALYSIS_RARE_SUMS_H

#include "analysis/rare/estimate.h"
#include "analysis/sampling/runs/series.h"

/* Checkpoints store its members in this order. */
typedef struct {
    double count, hits; /* of the independent estimates, and of those that were given to sums_count */
    double heaviest;    /* the number of the largest */
    Totals rate, share, pose_share;
} Sums;

void sums_count(Sums *sums, uint64_t number, Weights weights);

/* Completes and opens a series whose records are Sums. */
void sums_open(Arena *arena, Series *series, const char *name, const Sampling *sampling);

/* Finishes a stage that was resumed. Or else runs one towards `wanted` pieces, of at most `longest`. */
const Sums *sums_advance(Series *series, uint64_t wanted, uint64_t longest, double deadline);

Estimate sums_estimate(const Sums *sums, ptol_estimator estimator, uint64_t samples_each);

#endif
