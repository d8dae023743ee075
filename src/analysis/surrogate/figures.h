/* What a finished study says, as parts of the public result. */
#ifndef ANALYSIS_SURROGATE_FIGURES_H
#define ANALYSIS_SURROGATE_FIGURES_H

#include "analysis/surrogate/study.h"

/* One for each response. */
const ptol_requirement_surrogate *const *requirement_figures(Arena *arena, const Study *study);

/* Of breaking any requirement. */
const ptol_surrogate_rate *joint_rate(Arena *arena, const Study *study);

#endif
