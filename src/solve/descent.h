/* A local minimum of a smooth function of a few unknowns. GSL's minimisers follow the host's CBLAS, and end
 * the process where an allocation fails. */
#ifndef SOLVE_DESCENT_H
#define SOLVE_DESCENT_H

#include "base/arena.h"

/* Stands first in a struct that holds the function's own data. */
typedef struct SmoothFunction SmoothFunction;
struct SmoothFunction {
    size_t size;
    /* Returns the value at a point, and writes its gradient. */
    double (*at)(const SmoothFunction *function, const double *point, double *gradient);
};

typedef struct {
    double first_step;      /* its length */
    double negligible_gain; /* the search ends when two steps in a row each gain less */
    size_t most_steps;
} Descent;

/* Moves `point` downhill by BFGS, and returns the value there. A step costs the square of the size. */
double descend_from(Arena *arena, const SmoothFunction *function, Descent settings, double *point);

#endif
