/* Blocks with the same cones on different variables: the links of a chain. An objective often pulls them all
 * the same way, and one LP then serves for all. */
#ifndef SOLVE_GAME_LARGE_FAMILY_H
#define SOLVE_GAME_LARGE_FAMILY_H

#include "solve/blocks.h"
#include "solve/game/support.h"

typedef struct Family Family;

/* For each block, its family, or NULL if it is too small to gain by one. */
Family **find_families(Arena *arena, const Blocks *blocks);

/* What is asked of one block. The objective has only its unknowns. */
typedef struct {
    const Block *block;
    Affine objective;
    double precision;
} Request;

void family_remember(Family *family, Request request, Support support, const double *point);
/* As lp_support, if the family lately solved a multiple of this objective. Else the value is NaN. */
Support family_recall(Arena *arena, const Family *family, Request request, double *point);

#endif
