/* What the kept values say of a requirement. */
#ifndef ANALYSIS_SAMPLING_STATISTICS_H
#define ANALYSIS_SAMPLING_STATISTICS_H

#include "polytol/simulate.h"
#include "system/system.h"

/* Fills in the statistics and the capabilities, from the lowest and highest value of each of `count` samples.
 * Either list may be NULL, and NaN marks a sample that does not assemble. Returns how many do. */
uint64_t describe_values(Arena *arena, double *const values[2], size_t count,
                         ptol_requirement_simulation *requirement);

#endif
