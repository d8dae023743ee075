/* Every numerical tolerance of the polytope engine. Exact arithmetic uses only SIGN_FILTER_*.
 *
 * "Noise" is the relative error of a polyhedron's data: rounding, a file's missing digits, earlier merges. */
#ifndef POLYTOPE_TOLERANCES_H
#define POLYTOPE_TOLERANCES_H

#include <float.h>
#include <math.h>

/* A product of doubles has the sign of the exact one if it exceeds this share of its terms, for each term,
 * and this floor, which covers underflow. */
#define SIGN_FILTER_SHARE (8 * DBL_EPSILON)
#define SIGN_FILTER_FLOOR 1e-150

/* The largest number that floating point accepts. Products of a few such still fit a double. */
#define LARGEST_ROUNDED 1e100

/* A sum that is this small beside its terms is what rounding left of a zero. */
#define CANCELLATION (64 * DBL_EPSILON)

/* Noise grows by about this factor on its way into a product. */
#define NOISE_GROWTH 20.0

/* The range of `noise_tolerance`. The coarsest suits data of eight digits. */
#define FINEST_TOLERANCE 1e-11
#define COARSEST_TOLERANCE 1e-6

/* A sign is in doubt if its value lies within this factor of the tolerance. Retries step by it too. */
#define DOUBT_FACTOR 16.0

/* What was merged may not exceed this share of the set's thickness in any direction. */
#define LARGEST_MERGE 1e-4

/* When rows are weighted by their distance from the origin, none is nearer than this share of the median. */
#define NEAREST_ROW 1e-9

/* A file whose longest number has this many digits is taken to be rounded there. Shorter ones were typed. */
enum { FEWEST_ROUNDED_DIGITS = 7, MOST_ROUNDED_DIGITS = 14 };

/* The share of its terms that noise can leave of a sum that should be zero. */
static inline double noise_bound(double noise)
{
    return fmin(fmax(NOISE_GROWTH * noise, CANCELLATION), COARSEST_TOLERANCE);
}

/* The same for a value that took many steps to compute. */
static inline double noise_tolerance(double noise)
{
    return fmax(noise_bound(noise), FINEST_TOLERANCE);
}

enum { TOLERANCE_ATTEMPTS = 5 };

/* The tolerances to try in turn, until one gives a result that passes its checks. */
static inline double attempt_tolerance(double noise, int attempt)
{
    const double first = noise_tolerance(noise);
    const double last = first > DOUBT_FACTOR * FINEST_TOLERANCE ? FINEST_TOLERANCE : COARSEST_TOLERANCE;
    const double ladder[TOLERANCE_ATTEMPTS] = {first, first * DOUBT_FACTOR, first / DOUBT_FACTOR,
                                               sqrt(FINEST_TOLERANCE * COARSEST_TOLERANCE), last};
    return ladder[attempt];
}

#endif
