/* Halving a normal deviation makes some parts likelier and others rarer. So each failure can count by the
 * ratio of the two densities, and none need be judged again. */
#ifndef ANALYSIS_SAMPLING_FINDINGS_REWEIGH_H
#define ANALYSIS_SAMPLING_FINDINGS_REWEIGH_H

#include "analysis/sampling/findings/halving.h"

typedef struct {
    Indices sources;
    const SourceInputs *inputs; /* by source */
} Reweighing;

/* Whether a source's inputs are normal, and few enough that weights tell more than judging it again would,
 * as one of so many `sources`. */
bool is_worth_reweighing(const Plan *plan, SourceInputs inputs, size_t sources);

/* Writes the ratio for each of the sources, in their order. */
void reweigh_sample(const Reweighing *reweighing, const float *inputs, size_t lane, double *ratios);

/* The sums of the ratios over some failures, for each of the sources. They do not depend on the order. */
typedef struct {
    size_t count;
    uint64_t failures;
    uint64_t *sums, *squares;
} Weights;

Weights weights_new(Arena *arena, const Reweighing *reweighing);
void weights_take(Weights *weights, const double *ratios);
void weights_add(Weights *total, const Weights *part);

/* With the source at this position halved. Those that were weighed stand for all the failures as drawn. */
ptol_rate reweighed_rate(const Weights *weights, size_t position, const ptol_rate *as_drawn);

#endif
