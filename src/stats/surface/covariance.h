/* The covariance of a Gaussian process with an unknown constant mean, and its likelihood. */
#ifndef STATS_SURFACE_COVARIANCE_H
#define STATS_SURFACE_COVARIANCE_H

#include <math.h>

#include "stats/surface/surface.h"

typedef enum {
    SQUARED_EXPONENTIAL, /* for a smooth function */
    MATERN_5_2,          /* for one with corners, as a least or a greatest value has */
    SMOOTHNESS_COUNT
} Smoothness;

typedef struct {
    Smoothness smoothness;
    const double *scales; /* of each coordinate: 1 / the length over which the values stay alike */
    double nugget;        /* the share of the variance that is noise */
} Covariance;

/* Between two points, from the square of their scaled distance. */
static inline double correlation(Smoothness smoothness, double square)
{
    if (smoothness == SQUARED_EXPONENTIAL) {
        return exp(-square / 2);
    }
    const double distance = sqrt(5 * square);
    return (1 + distance + 5 * square / 3) * exp(-distance);
}

/* The process, given the observations y. With their correlations R = L L', and matrices stored by rows: */
typedef struct {
    size_t count;
    double *factor;    /* L */
    double *ones;      /* L^-1 1 */
    double *weights;   /* R^-1 (y - mean) */
    double *precision; /* the lower half of R^-1 - R^-1 1 1' R^-1 / 1' R^-1 1 */
    double mean, variance;
    double deviance; /* -2 log of the restricted likelihood, less a constant */
} Posterior;

/* Raises the nugget if rounding calls for it. */
Posterior posterior_of(Arena *arena, Covariance *covariance, const Observations *observations);

/* The likeliest covariance, of either smoothness. `earlier`, whose scales may be NULL, is one more start. */
Covariance covariance_estimate(Arena *arena, const Observations *observations, Covariance earlier);

#endif
