/* A polyhedron swept along lines, found from its incidences rather than by a new hull. */
#ifndef POLYTOPE_SUM_SWEEP_H
#define POLYTOPE_SUM_SWEEP_H

#include "polytope/polyhedron.h"

/* `lines` must span the polyhedron's own, and it must have no rays. The result has no origins. Returns NULL
 * if, in floating point, its own lines do not show among them. */
const Polyhedron *polyhedron_sweep(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                                   const Rows *lines, double tolerance);

#endif
