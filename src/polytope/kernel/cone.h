/* The extreme rays of a pointed cone { x : a.x >= 0 for each row a }, by the double description method
 * (Motzkin and others 1953; Fukuda and Prodon 1996). A Cone keeps its memory from one solve to the next. */
#ifndef POLYTOPE_KERNEL_CONE_H
#define POLYTOPE_KERNEL_CONE_H

#include "polytope/budget.h"
#include "polytope/kernel/sets.h"
#include "polytope/kernel/sign.h"

typedef struct ConeWork ConeWork;

typedef struct {
    SignJudge judge;
    Rows *rays;
    Sets rows_at_ray, rays_at_row; /* where a.x = 0 */
    IndexList leaders;             /* for a row that is a facet, the first row that gives the same facet */
    ConeWork *work;
} Cone;

Cone *cone_new(Arena *arena, const PolyBudget *budget, size_t dimension, SignJudge judge);

/* The rows must span the space. Returns false if floating-point signs contradicted each other. */
bool cone_solve(Cone *cone, const Row *rows, size_t count);
bool cone_solve_all(Cone *cone, const Rows *rows);

#endif
