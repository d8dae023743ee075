/* Halves the tolerances of a stack-up, where nothing has play and every output is a weighted sum. Halving a
 * source takes half its own part off the sum, so one pass serves them all. */
#ifndef ANALYSIS_SAMPLING_FINDINGS_SUMS_H
#define ANALYSIS_SAMPLING_FINDINGS_SUMS_H

#include "analysis/sampling/findings/halving.h"
#include "analysis/sampling/sampler.h"

bool is_a_stack_up(const System *system);
bool has_normal_deviations(const System *system);

/* In closed form, for normal deviations. Each count is what the rate would give in so many samples. */
HalvedRates rates_of_normal_sums(Arena *arena, const System *system, uint64_t samples);
/* By counting, on an uncondensed plan. */
HalvedRates rates_of_sums(Arena *arena, const Plan *plan, Sampling sampling);

#endif
