/* The extreme rays of a pointed cone, by whichever of cutting and walking finishes first. */
#ifndef POLYTOPE_CONE_ENUMERATE_H
#define POLYTOPE_CONE_ENUMERATE_H

#include "polytope/cone/cone.h"

/* The complete cone with its facets, or NULL if floating-point signs contradicted each other. */
const PointedCone *cone_enumerate(Arena *arena, const PolyBudget *budget, const Rows *rows, double tolerance);

#endif
