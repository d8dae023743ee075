/* The polynomials that are orthonormal under a distribution: Hermite's for a normal one, Legendre's for a
 * uniform one, and their like for any other. */
#ifndef STATS_SURFACE_POLYNOMIALS_H
#define STATS_SURFACE_POLYNOMIALS_H

#include "base/arena.h"
#include "stats/distribution.h"

enum { MOST_DEGREE = 24 };

/* norms[k + 1] p[k + 1] = (x - centres[k]) p[k] - norms[k] p[k - 1], where x has mean 0 and sigma 1. */
typedef struct {
    size_t degree; /* the highest; a distribution of n values has none above n - 1 */
    double centres[MOST_DEGREE + 1], norms[MOST_DEGREE + 1];
} Polynomials;

/* Up to `degree`, under the part of the distribution within `reach` sigmas of the normal behind it. */
Polynomials polynomials_of(Arena *arena, const Distribution *distribution, size_t degree, double reach);

/* Writes p[k] at point i to values[k * count + i], for k up to `degree`. */
void polynomials_evaluate(const Polynomials *polynomials, size_t degree, const double *points, size_t count,
                          double *values);

#endif
