/* Writes forms over as few orthonormal combinations of their variables as will do. */
#ifndef SOLVE_GRAM_SCHMIDT_H
#define SOLVE_GRAM_SCHMIDT_H

#include "solve/affine.h"

typedef LIST(double *) Directions;

/* Writes the row's first `size` variables over the directions so far, and adds one if they leave more than
 * `noise` of it. Its other variables stay. */
Affine factor_row(Arena *arena, Directions *directions, Affine row, size_t size, double noise);

#endif
