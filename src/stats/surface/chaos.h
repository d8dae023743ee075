/* Sparse polynomial chaos: a sum of products of orthonormal polynomials, so that for independent variables
 * the moments and the Sobol indices are sums of squared coefficients. */
#ifndef STATS_SURFACE_CHAOS_H
#define STATS_SURFACE_CHAOS_H

#include "stats/surface/pursuit.h"

enum { FOLDS = 5 };

typedef struct {
    size_t count;
    const Monomial *terms;
    const double *coefficients;
} Series;

/* Its sigma at a point is `error` together with the disagreement of the folds there. */
typedef struct {
    Surface surface;
    Series series;
    Series folds[FOLDS]; /* each fitted without a fifth of the observations */
    double error;        /* root mean square, as the folds estimate it */

    const Polynomials *families;
    size_t dimensions;
    size_t *degrees; /* the highest that any series has of each variable */
    Lanes **tables;  /* room for their values */
} Chaos;

enum { DICTIONARIES = 3 };

/* The dictionaries for variables of these distributions. */
const Dictionary *chaos_dictionaries(Arena *arena, const Distribution *distributions, size_t count);

/* With whichever of them predicts best. Needs 2 * FOLDS observations, and borrows the dictionaries. */
const Chaos *chaos_fit(Arena *arena, const Dictionary *dictionaries, const Observations *observations);

Moments chaos_moments(const Chaos *chaos);
/* Adds to each variable's entries the variance that it explains alone, and with its interactions. */
void chaos_variances(const Chaos *chaos, double *alone, double *total);
size_t chaos_degree(const Chaos *chaos);

#endif
