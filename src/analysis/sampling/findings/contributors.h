/* What each tolerance does to the failure rates and to the variances. */
#ifndef ANALYSIS_SAMPLING_FINDINGS_CONTRIBUTORS_H
#define ANALYSIS_SAMPLING_FINDINGS_CONTRIBUTORS_H

#include "analysis/sampling/sampler.h"
#include "polytol/simulate.h"

/* How the note starts that says why a model has none. */
#define NO_WORST_CASE_SHARES "There are no shares of the worst case."

/* One list for assembly, and then one for each output; or NULL if interrupted. It costs less than twice what
 * a simulation with this `sampling` does on the `simulated` plan, and a check. Without that plan, it takes
 * all the samples, with true circles. */
const ptol_contributors *const *find_contributors(Arena *arena, const System *system, const Plan *simulated,
                                                  Sampling sampling, Names *notes);

#endif
