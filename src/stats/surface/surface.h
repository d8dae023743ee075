/* A response surface: a cheap function that is fitted to runs of a costly one, and knows how far to trust
 * itself. Its coordinates each have mean 0 and sigma 1. */
#ifndef STATS_SURFACE_SURFACE_H
#define STATS_SURFACE_SURFACE_H

#include "base/arena.h"
#include "solve/dense.h"
#include "stats/lanes/lanes.h"

typedef struct {
    size_t count, dimensions;
    const double *points; /* one after another */
    const double *values;
    const double *weights; /* that make the points stand for the variables' distribution */
} Observations;

/* One coordinate, or one value, of a batch of points. */
typedef double Lanes[BATCH];

/* Embed it as the first member. A surface belongs to one thread. */
typedef struct Surface Surface;
struct Surface {
    /* `points` has one entry for each coordinate. `sigmas`, which cost more, may be NULL. */
    void (*predict)(const Surface *surface, Lanes *points, double *restrict means, double *restrict sigmas);
    const double *left_out; /* for each observation, what is predicted without it */
};

/* Eight sums at once keep the processor busy, which the compiler may not arrange by itself. */
static inline double dot_product(const double *first, const double *second, size_t count)
{
    double sums[8] = {0};
    double rest = 0;
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
#pragma GCC unroll 8
        for (size_t k = 0; k < 8; k++) {
            sums[k] += first[i + k] * second[i + k];
        }
    }
    for (; i < count; i++) {
        rest += first[i] * second[i];
    }
    return ((sums[0] + sums[2]) + (sums[4] + sums[6])) + ((sums[1] + sums[3]) + (sums[5] + sums[7])) + rest;
}

#endif
