/* Cones from cddlib and qhull, with their incidences and facets. NULL means that the library does not take
 * the case, or that its answer failed a check. */
#ifndef POLYTOPE_LIBRARIES_CONES_H
#define POLYTOPE_LIBRARIES_CONES_H

#include "polytope/cone/cone.h"
#include "polytope/cone/frame.h"

/* For exact rows that span the space. */
const PointedCone *cone_from_cddlib(Arena *arena, const PolyBudget *budget, const Rows *rows);

/* For a rounded system of points. The frame gives qhull their affine hull, without the lines, and round. */
const PointedCone *cone_from_qhull(Arena *arena, const PolyBudget *budget, const ConeSystem *system,
                                   const ConeFrame *frame, double tolerance);

#endif
