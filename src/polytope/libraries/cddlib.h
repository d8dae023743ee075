/* Exact conversion by cddlib, which can neither be stopped nor run on two threads. */
#ifndef POLYTOPE_LIBRARIES_CDDLIB_H
#define POLYTOPE_LIBRARIES_CDDLIB_H

#include "polytope/budget.h"
#include "polytope/kernel/rows.h"

/* Whether even the worst cone of these sizes keeps cddlib within the limits. */
bool cddlib_fits(const PolyBudget *budget, const Rows *rows);

/* Adds the extreme rays of { x : a.x >= 0 for each row a }. The rows are exact and span the space.
 * False if cddlib reports an error. */
bool cddlib_add_rays(Arena *arena, const Rows *rows, Rows *rays);

#endif
