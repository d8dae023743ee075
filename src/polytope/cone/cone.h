/* The extreme rays of a pointed cone { x : a.x >= 0 for each row a }, by the double description method
 * (Motzkin and others 1953; Fukuda and Prodon 1996). A Cone keeps its memory from one solve to the next. */
#ifndef POLYTOPE_CONE_CONE_H
#define POLYTOPE_CONE_CONE_H

#include "polytope/budget.h"
#include "polytope/kernel/sets.h"
#include "polytope/kernel/sign.h"

typedef struct ConeWork ConeWork;

typedef struct {
    SignJudge judge;
    const Row *rows; /* borrowed; they must span the space */
    size_t row_count;
    Rows *rays;
    Sets rows_at_ray; /* where a.x = 0, for the rays that are settled */
    uint64_t effort;  /* so far, roughly in products of a row and a ray */
    ConeWork *work;

    /* From cone_find_facets. */
    Sets rays_at_row;
    IndexList leaders; /* for a row that is a facet, the first row that gives the same facet */
} Cone;

/* Unsound means that floating-point signs contradicted each other. */
typedef enum { CONE_UNFINISHED, CONE_COMPLETE, CONE_UNSOUND } ConeProgress;

Cone *cone_new(Arena *arena, const PolyBudget *budget, size_t dimension, SignJudge judge);

/* A start, then steps until it is complete. False if it is unsound. */
bool cone_solve(Cone *cone, const Row *rows, size_t count);
bool cone_start(Cone *cone, const Row *rows, size_t count);
ConeProgress cone_step(Cone *cone);

/* Returns the row that the first unsettled ray violates most; or settles that ray and returns NO_INDEX. */
size_t cone_settle_ray(Cone *cone);

/* Solves for a settled, rounded ray afresh from its rows, which sheds the errors of the way to it.
 * `basis` is scratch of the cone's width. */
void cone_polish_ray(const Cone *cone, size_t index, Rows *basis);

void cone_find_facets(Cone *cone);

#endif
