/* The independent solver: cones as rows of GLPK, with polygons for discs. */
#ifndef SUPPORT_GLPK_CONES_H
#define SUPPORT_GLPK_CONES_H

#include <glpk.h>

#include "solve/lp/lp.h"

typedef struct {
    glp_prob *problem;
    Span unknowns;
    LIST(Affine) data; /* of each row, without the unknowns */
} Reference;

/* For cones of rank 2 at most. It lives as long as the arena. */
Reference *reference_new(Arena *arena, const Cone *cones, size_t count, Span unknowns, Polygon polygon);

/* With the other variables from `point`, by the dual simplex from the last basis. Infinite if unbounded, and
 * minus infinity if infeasible. */
double reference_maximum(Reference *reference, Affine objective, const double *point);

/* With every slack reduced by one more unknown, the next after the others. */
Reference *reference_clearance_new(Arena *arena, const Cone *cones, size_t count, Span unknowns,
                                   Polygon polygon);

#endif
