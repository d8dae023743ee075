/* A pointed cone { x : a.x >= 0 for each row a }, with its extreme rays as far as they are found. Cutting,
 * walking, cddlib and qhull all fill one in. */
#ifndef POLYTOPE_CONE_CONE_H
#define POLYTOPE_CONE_CONE_H

#include "polytope/budget.h"
#include "polytope/kernel/sets.h"
#include "polytope/kernel/sign.h"

typedef struct {
    Arena *arena;
    const PolyBudget *budget;
    SignJudge judge;
    const Row *rows; /* borrowed; they must span the space */
    size_t row_count;
    Rows *rays;
    Sets rows_at_ray;    /* where a.x = 0, for the rays that are settled */
    uint64_t effort;     /* so far, roughly in products of a row and a ray */
    uint64_t next_check; /* the effort at which the limits are checked again */

    /* From cone_find_facets. */
    Sets rays_at_row;
    IndexList leaders; /* for a row that is a facet, the first row that gives the same facet */
} PointedCone;

/* Unsound means that floating-point signs contradicted each other. */
typedef enum { CONE_UNFINISHED, CONE_COMPLETE, CONE_UNSOUND } ConeProgress;

PointedCone *cone_new(Arena *arena, const PolyBudget *budget, size_t dimension, SignJudge judge);

void cone_check_limits(PointedCone *cone);

/* Counts some effort, and now and then checks the limits. */
static inline void cone_spend(PointedCone *cone, size_t effort)
{
    cone->effort += effort;
    if (cone->effort > cone->next_check || cone->rays->count > cone->budget->max_size) {
        cone_check_limits(cone);
    }
}

/* Returns the row that the first unsettled ray violates most; or settles that ray and returns NO_INDEX. */
size_t cone_settle_ray(PointedCone *cone);

/* Solves for a settled, rounded ray afresh from its rows, which sheds the errors of the way to it.
 * `basis` is scratch of the cone's width. */
void cone_polish_ray(const PointedCone *cone, size_t index, Rows *basis);

void cone_find_facets(PointedCone *cone);

#endif
