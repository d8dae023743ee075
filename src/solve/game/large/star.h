/* A block in which many small leaves share only a few variables, the hub: pins in a ring, and the placement
 * of their flange. No more leaves bind at an optimum than the hub has variables, so an LP is solved on a few,
 * and the leaf that suits its hub worst is added, until none is left. The cost is linear in the leaves. */
#ifndef SOLVE_GAME_LARGE_STAR_H
#define SOLVE_GAME_LARGE_STAR_H

#include "solve/blocks.h"
#include "solve/game/support.h"

typedef struct Star Star;

/* NULL if the block is small, or has another shape. Borrows the block. */
Star *star_new(Arena *arena, const Block *block, Polygon polygon);

/* As lp_support on the block's cones. */
Support star_support(Arena *arena, Star *star, Affine objective, double precision, double *point);

#endif
