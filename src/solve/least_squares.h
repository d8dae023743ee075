/* The values of some unknowns that best absorb the other variables of a set of cones. */
#ifndef SOLVE_LEAST_SQUARES_H
#define SOLVE_LEAST_SQUARES_H

#include "solve/cone.h"

/* With the rows of the cones written as A u + B x + c, for unknowns u and data x, returns for each unknown
 * its row of the K that makes |W (A K + B)| least. `weights` has one entry for each cone, or is NULL. */
Affine *least_squares_response(Arena *arena, const Cone *cones, size_t count, const double *weights,
                               Indices unknowns, Span data);

/* For each unknown, the form that gives it back from the cones' offsets, by least squares. Component k of
 * cone i's offset, taken in the unknowns alone, is the variable first + MOST_RANK * i + k. */
Affine *least_squares_inverse(Arena *arena, const Cone *cones, size_t count, Indices unknowns, size_t first);

#endif
