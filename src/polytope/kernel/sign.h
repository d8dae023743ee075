/* The one predicate of the engine: on which side of a hyperplane a vector lies. */
#ifndef POLYTOPE_KERNEL_SIGN_H
#define POLYTOPE_KERNEL_SIGN_H

#include "polytope/kernel/rows.h"

/* Floating-point rows must have unit length, and the judge remembers how close its calls were. */
typedef struct {
    mpz_ptr product; /* scratch; NULL in floating point */
    double tolerance;
    double largest_zero; /* of the values that it took for zero */
    bool doubtful;       /* a value lay near the tolerance */
} SignJudge;

static inline SignJudge sign_judge(Arena *arena, bool exact, double tolerance)
{
    return (SignJudge){.product = exact ? big_integers_new(arena, 1) : NULL, .tolerance = tolerance};
}

/* The sign of a.x, given its `value` from row_dot. */
static inline int sign_of_value(SignJudge *judge, Row a, Row x, double value)
{
    const double size = fabs(value);
    if (judge->product != NULL) {
        if (!(size > SIGN_FILTER_SHARE * (double)a.width * row_dot_size(a, x) + SIGN_FILTER_FLOOR)) {
            row_dot_exact(judge->product, a, x);
            return mpz_sgn(judge->product);
        }
    } else if (size < judge->tolerance * DOUBT_FACTOR) {
        judge->doubtful |= size * DOUBT_FACTOR > judge->tolerance;
        if (size <= judge->tolerance) {
            judge->largest_zero = size > judge->largest_zero ? size : judge->largest_zero;
            return 0;
        }
    }
    return value > 0 ? 1 : -1;
}

static inline int sign_of(SignJudge *judge, Row a, Row x)
{
    return sign_of_value(judge, a, x, row_dot(a, x));
}

#endif
