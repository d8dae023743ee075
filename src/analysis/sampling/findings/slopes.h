/* The variance that goes with each tolerance in a large mechanism, by slopes. A dual solution gives them for
 * every tolerance at once. Their mean square is the total effect of a sum, and otherwise no less than it. */
#ifndef ANALYSIS_SAMPLING_FINDINGS_SLOPES_H
#define ANALYSIS_SAMPLING_FINDINGS_SLOPES_H

#include "analysis/sampling/sampler.h"

/* As total_effects, but for a common factor in each subject, and for every source. The judge's plan is
 * uncondensed. NULL unless a sparse layout serves every output: that of its screens, or else a new one. */
double **effects_by_slopes(Arena *arena, Judge *judge, const Screens *screens, Sampling sampling);

#endif
