/* The point nearest to the origin in a convex set, by Goldfarb and Idnani's dual method. The set is known
 * only through half-spaces that hold it, which the caller finds as the point breaks them. The point's length
 * never falls, and is always a lower bound. */
#ifndef SOLVE_LEAST_NORM_H
#define SOLVE_LEAST_NORM_H

#include "solve/lp/clearance.h"

typedef struct {
    size_t size, room;
    double *point;
    /* The half-spaces that hold the point, as normal . point >= level with unit normals, row after row.
     * The point is the sum of weight * normal. */
    size_t count;
    double *normals, *levels, *weights;
    double *axes, *triangle, *work; /* a QR factorisation of the normals */
} LeastNorm;

LeastNorm least_norm_new(Arena *arena, size_t size);
/* Takes less memory, for a set of no more than `most_cuts` different half-spaces. */
LeastNorm least_norm_for_cuts(Arena *arena, size_t size, size_t most_cuts);
/* Back to the origin. */
void least_norm_restart(LeastNorm *solver);
/* Moves the point into the half-space form >= 0, over variables from `first`. Returns false if the set is
 * empty. */
bool least_norm_cut(LeastNorm *solver, Affine form, size_t first);

typedef enum { NEAREST_FOUND, NEAREST_NONE, NEAREST_BEYOND } Nearest;

/* The set is that of the values of `first` and the next variables for which the `cones` of `clearance` have a
 * solution; each dual solution of that LP is a half-space. Works in `point`, which holds any other data, and
 * leaves the answer there. Stops once the point breaks no cone by more than `slack`, or its length passes
 * `farthest`. */
Nearest nearest_solvable(Arena *arena, LeastNorm *solver, const Clearance *clearance, const Cone *cones,
                         size_t first, double *point, double slack, double farthest);

#endif
