/* The forces with which some conditions bear a load. */
#ifndef ANALYSIS_CHECK_EXACT_STATICS_H
#define ANALYSIS_CHECK_EXACT_STATICS_H

#include "solve/affine.h"

/* The factors by which the rates of `rows` add up to those of `work`, over some variables. A row that the
 * others can stand in for has no one force, and gets NaN. */
const double *bearing_forces(Arena *arena, Forms rows, Affine work, Indices variables);

#endif
