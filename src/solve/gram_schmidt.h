/* Writes forms over as few orthonormal combinations of their variables as will do. Forms that use
 * separate stretches of the variables cost nothing to each other. */
#ifndef SOLVE_GRAM_SCHMIDT_H
#define SOLVE_GRAM_SCHMIDT_H

#include "solve/affine.h"

typedef struct {
    Span span; /* holds its variables */
    Affine form;
} Combination;

typedef struct {
    size_t size; /* the variables below this are combined */
    LIST(Combination) list;
    double *rest;
    double effort; /* the multiplications so far, if the spans were full */
} Directions;

Directions directions_new(Arena *arena, size_t size);

/* Writes the row over the directions so far, and adds one if they leave more than `noise` of it. Its
 * variables from `size` on stay as they are. */
Affine factor_row(Arena *arena, Directions *directions, Affine row, double noise);

#endif
