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
#define ROUNDING_REMNANT (64 * DBL_EPSILON)

/* Noise grows by about this factor on its way into a product. */
#define NOISE_GROWTH 20.0

/* The next operation's tolerance exceeds the largest value that was merged by this factor. */
#define MERGE_MARGIN 4.0

/* Noise grows more on its way into a free direction, which is found from levers of very different lengths. */
#define FREEDOM_NOISE_GROWTH 1000.0

/* That covers axes whose units differ this much. Beyond it the growth rises, up to the second factor. */
#define USUAL_UNIT_SPREAD 1e4
#define MOST_MAGNIFICATION 50.0

/* The range of `noise_tolerance`. */
#define FINEST_TOLERANCE 1e-11
#define COARSEST_TOLERANCE 1e-5

/* A sign is in doubt if its value lies within this factor of the tolerance. */
#define DOUBT_FACTOR 16.0

/* What was merged may not exceed this share of the set's thickness in any direction. */
#define LARGEST_MERGE 1e-4

/* An axis that a line ties to others is scaled to at least this share of their extent. */
#define TIED_COLUMN_SHARE 0.05

/* Half-spaces that miss a common point by less than this share of their offsets form a cone. */
#define APEX_SPREAD 1e-12

/* A file whose longest number has this many digits is taken to be rounded there. Shorter ones were typed. */
enum { FEWEST_ROUNDED_DIGITS = 7, MOST_ROUNDED_DIGITS = 14 };

/* The share of its terms that noise can leave of a sum that should be zero. */
static inline double noise_bound(double noise)
{
    return fmin(fmax(NOISE_GROWTH * noise, ROUNDING_REMNANT), COARSEST_TOLERANCE);
}

/* The same for a value that took many steps to compute. */
static inline double noise_tolerance(double noise)
{
    return fmax(noise_bound(noise), FINEST_TOLERANCE);
}

/* The same for what is left of directions that depend on each other. */
static inline double freedom_tolerance(double noise)
{
    return fmin(fmax(FREEDOM_NOISE_GROWTH * noise, FINEST_TOLERANCE), LARGEST_MERGE);
}

/* The noise to record after a value of this size was taken for zero. That value has already grown. */
static inline double noise_after_merging(double noise, double largest_zero)
{
    return fmax(noise, largest_zero * MERGE_MARGIN / NOISE_GROWTH);
}

enum { NEAR_ATTEMPTS = 5, TOLERANCE_ATTEMPTS = 8 };

/* The tolerances to try in turn, until one gives a result that passes its checks: those near the first, and
 * then ever farther towards the other end of the range. */
static inline double attempt_tolerance(double noise, int attempt)
{
    static const double FACTORS[TOLERANCE_ATTEMPTS] = {1, 4, 1.0 / 4, 16, 1.0 / 16, 0x1p8, 0x1p12, 0x1p16};
    const double first = noise_tolerance(noise);
    const bool downwards = attempt >= NEAR_ATTEMPTS && first * first > FINEST_TOLERANCE * COARSEST_TOLERANCE;
    return fmin(downwards ? first / FACTORS[attempt] : first * FACTORS[attempt], LARGEST_MERGE);
}

#endif
