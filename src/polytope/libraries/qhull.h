/* Floating-point hulls by qhull. Its word is never final: each caller verifies what it gets. */
#ifndef POLYTOPE_LIBRARIES_QHULL_H
#define POLYTOPE_LIBRARIES_QHULL_H

#include "polytope/budget.h"
#include "polytope/kernel/rows.h"
#include "polytope/kernel/sets.h"

/* Above this, qhull spends its time on triangulating facets and merging them again. */
enum { MOST_QHULL_DIMENSIONS = 4 };

typedef struct {
    Sets points_on_facet; /* only those that are vertices */
    size_t vertices;
    double volume, volume_error;
} PointsHull;

/* The points have no leading entry, and span their space. Facets that are coplanar within `tolerance`, a
 * share of the largest coordinate, are merged. False if the dimension does not suit qhull, or it gave up. */
bool qhull_find(Arena *arena, const PolyBudget *budget, const Rows *points, double tolerance,
                PointsHull *hull);

#endif
