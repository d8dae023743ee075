/* What an estimator is asked for, and what it returns. */
#ifndef ANALYSIS_RARE_ESTIMATE_H
#define ANALYSIS_RARE_ESTIMATE_H

#include "polytol/simulate.h"

typedef struct {
    double precision; /* the relative standard error at which to stop */
    double too_small; /* and a rate under this needs none */
    uint64_t most_samples;
    double deadline;
} Goal;

/* The sums of independent, unbiased estimates of one rate. */
typedef struct {
    double sum, squares, largest;
} Totals;

void totals_add(Totals *total, Totals part);

static inline void totals_count(Totals *totals, double estimate)
{
    totals_add(totals, (Totals){estimate, estimate * estimate, estimate});
}

/* Their mean, with Student's interval on its logarithm, which allows for their skew. It is doubtful if one of
 * them makes up much of the variance. */
ptol_rate totals_rate(Totals totals, uint64_t count, ptol_estimator estimator);

/* How many estimates to have after the next round: as many as are needed, but not many times `count`. */
uint64_t totals_next_count(Totals totals, uint64_t count, Goal goal);

bool goal_is_met(Goal goal, const ptol_rate *rate);

/* Of an output, `share` counts each sample once among all the outputs that it breaks. So the shares add up to
 * the rate of the whole function. `pose_share` does the same among the poses of its own requirement. */
typedef struct {
    ptol_rate rate, share, pose_share;
} Estimate;

/* The outputs that one sample breaks besides the one in question: all, and those of the same requirement. */
typedef struct {
    unsigned all, posed;
} Others;

static inline void others_add(Others *others, bool same_requirement)
{
    others->all++;
    others->posed += same_requirement;
}

/* Some samples' part in each figure of an Estimate. */
typedef struct {
    double rate, share, pose_share;
} Weights;

static inline void weights_add(Weights *weights, double weight, Others others)
{
    weights->rate += weight;
    weights->share += weight / (1 + others.all);
    weights->pose_share += weight / (1 + others.posed);
}

Estimate estimate_doubted(Estimate estimate);

/* No failure was found, and the rate is under `bound`. */
Estimate estimate_under(double bound);

/* The rate of either of two events that exclude each other, from independent estimates. */
ptol_rate rates_add(ptol_rate first, ptol_rate second);

#endif
