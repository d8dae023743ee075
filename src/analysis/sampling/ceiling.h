/* A bound on a curved output that needs no linear program. It is reached where the play is round. */
#ifndef ANALYSIS_SAMPLING_CEILING_H
#define ANALYSIS_SAMPLING_CEILING_H

#include "analysis/sampling/plan.h"

/* Bounds each piece of a curved output by the contacts' radii: cones of the inputs alone that all hold only
 * if the excess is at most `threshold`. Returns false if those contacts alone do not hold the output. */
bool curved_screen(Arena *arena, const Plan *plan, const Output *output, double threshold, Cones *screen);

#endif
