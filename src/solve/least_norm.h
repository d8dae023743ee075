/* The point nearest to the origin in a convex set, by Goldfarb and Idnani's dual method. The set is known
 * only through half-spaces that hold it, which the caller finds as the point breaks them. The point's length
 * never falls, and is always a lower bound. */
#ifndef SOLVE_LEAST_NORM_H
#define SOLVE_LEAST_NORM_H

#include "solve/affine.h"

typedef struct {
    size_t size, room;
    double *point;
    /* The half-spaces that hold the point, as normal . point >= level with unit normals, row after row.
     * The point is the sum of weight * normal. */
    size_t count;
    double *normals, *levels, *weights;
    double *axes, *triangle, *work; /* a QR factorisation of the normals */
} LeastNorm;

/* Starts at the origin, for a set of no more than `most_cuts` different half-spaces. */
LeastNorm least_norm_new(Arena *arena, size_t size, size_t most_cuts);
/* Moves the point into the half-space form >= 0. Returns false if the set is empty. */
bool least_norm_cut(LeastNorm *solver, Affine form);

#endif
