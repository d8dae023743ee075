/* The hub and the leaves of a star, and whether a leaf can follow the hub. */
#ifndef SOLVE_GAME_LARGE_LEAVES_H
#define SOLVE_GAME_LARGE_LEAVES_H

#include "solve/blocks.h"
#include "solve/lp/lp.h"

typedef struct LeafShape LeafShape;

typedef struct {
    Indices members; /* its cones, by their place in the block */
    Indices unknowns;
    Affine *inputs; /* for each row of its cones, the constant and the terms of the hub */
    LeafShape *shape;
} Leaf;

typedef struct {
    Indices hub;
    Indices core; /* the cones that have only the hub's variables */
    LIST(Leaf) list;
    size_t *leaf_of; /* for each unknown of the block; SIZE_MAX in the hub */
} Leaves;

/* The list is empty if the block is not a star. */
Leaves find_leaves(Arena *arena, const Block *block, Polygon polygon);

/* With the hub as in `point`, writes there values of the leaf's unknowns that break no cone by more than
 * `accepted`, and returns 0. If there are none, returns the least by which one must be broken. */
double leaf_misfit(const Arena *arena, const Leaf *leaf, double accepted, double precision, double *point,
                   double *effort);

#endif
