/* A system made ready for sampling: the same contacts and outputs, over as few inputs as will do. The inputs
 * take the place of the first deviations, and the other variables keep their numbers.
 *
 * Behind a sample are independent standard normals. Where every deviation is normal and acts linearly, they
 * are the inputs. Otherwise some inputs are shaped from them: see judge_take_normals. */
#ifndef ANALYSIS_SAMPLING_PLAN_H
#define ANALYSIS_SAMPLING_PLAN_H

#include "solve/blocks.h"
#include "solve/lp/lp.h"
#include "system/scatter/derive.h"
#include "system/scatter/workshop.h"

/* An input that is (deviation - mean) / scale. Any other is the normal of the same number. */
typedef struct {
    size_t input, deviation;
    double mean, scale;
} ShapedInput;

typedef struct {
    const System *system;
    Polygon polygon;
    double value_gap; /* to which an output's value is bracketed, relative to its size; it is usually far
                         nearer */
    size_t input_count;
    size_t normal_count;  /* no more than the inputs */
    size_t product_count; /* the first normals, from which the workshop makes something */
    bool plain;           /* every basic deviation is mean + sigma * its own normal */
    bool inputs_are_normals;
    /* The first are the workshop's products, and have the numbers of their normals. */
    LIST(ShapedInput) shaped;
    Derivation derivation; /* of the last inputs */
    Workshop *workshop;    /* for plan_deviations alone */
    size_t point_size;     /* every variable, and a spare one after them */
    Blocks blocks;         /* of the contacts */
    Output *outputs;
    Affine *guess; /* a good placement, from the inputs: one form for each placement */

    /* The normals are these orthonormal combinations of the deviations' own. */
    Affine *combinations;
} Plan;

Plan *plan_new(Arena *arena, const System *system, Polygon polygon);
/* Each input is one deviation's own, even where they are correlated, and has the number of its normal. */
Plan *plan_uncondensed(Arena *arena, const System *system, Polygon polygon);
/* For a Judge alone: the inputs are the deviations themselves. */
Plan *plan_of_deviations(Arena *arena, const System *system, Polygon polygon);

/* Deviations that go with these normals. `fresh` are independent standard normals, one for each deviation,
 * which supply what the others leave open; they are overwritten. For the thread that made the plan. */
void plan_deviations(const Plan *plan, const double *normals, double *fresh, double *deviations);

/* The constant, and the terms that are inputs. */
Affine input_part(const Plan *plan, Affine form);
/* The same for a form in which the placements have cancelled. Returns false if they have not. */
bool keep_inputs(const Plan *plan, Affine form, Affine *kept);

static inline size_t plan_spare_variable(const Plan *plan)
{
    return plan->point_size - 1;
}

#endif
