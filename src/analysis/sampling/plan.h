/* A system made ready for sampling: the same contacts and outputs, over as few standard normal inputs as will
 * do. The inputs take the place of the first deviations, and the other variables keep their numbers. */
#ifndef ANALYSIS_SAMPLING_PLAN_H
#define ANALYSIS_SAMPLING_PLAN_H

#include "solve/blocks.h"
#include "solve/lp/lp.h"
#include "system/system.h"

typedef struct {
    const System *system;
    Polygon polygon;
    double value_gap; /* to which an output's value is bracketed, relative to its size; it is usually far
                         nearer */
    size_t input_count;
    size_t point_size; /* every variable, and a spare one after them */
    Blocks blocks;     /* of the contacts */
    Output *outputs;
    Affine *guess; /* a good placement, from the inputs: one form for each placement */

    /* The inputs are these orthonormal combinations of the deviations, each divided by its sigma. */
    Affine *combinations;
} Plan;

Plan *plan_new(Arena *arena, const System *system, Polygon polygon);
/* For a Judge alone: the inputs are the deviations themselves. */
Plan *plan_of_deviations(Arena *arena, const System *system, Polygon polygon);

/* Deviations that give these inputs. `fresh` are independent standard normals, one for each deviation, which
 * supply what the inputs leave open. */
void plan_deviations(const Plan *plan, const double *inputs, const double *fresh, double *deviations);

static inline size_t plan_spare_variable(const Plan *plan)
{
    return plan->point_size - 1;
}

#endif
