/* How much of a variance would go with each tolerance, where the result is not a plain sum. */
#ifndef ANALYSIS_SAMPLING_FINDINGS_EFFECTS_H
#define ANALYSIS_SAMPLING_FINDINGS_EFFECTS_H

#include "analysis/sampling/sampler.h"

/* For the clearance, and then for each output: the variance that each source takes part in, by source. That
 * is Sobol's total index times the variance. It is zero for a source that is not among `sources`, which have
 * about so many `pairs` of assemblies between them. */
double **total_effects(Arena *arena, const System *system, Polygon polygon, Sampling sampling,
                       Indices sources, uint64_t pairs);

#endif
