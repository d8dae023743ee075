/* The vectors that a kernel is written in. Its file defines LANES first, and then the primitives. */
#ifndef STATS_LANES_BODY_VECTORS_H
#define STATS_LANES_BODY_VECTORS_H

#include "stats/lanes/lanes.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))

enum { VECTORS = BATCH / LANES };
static const Mask EVERY_LANE = ((Mask)1 << LANES) - 1;

typedef float Floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t Integers __attribute__((vector_size(4 * LANES)));
typedef uint32_t Words __attribute__((vector_size(4 * LANES)));
typedef uint64_t Pairs __attribute__((vector_size(4 * LANES)));
/* What a comparison gives: -1 in each lane where it holds, and 0 elsewhere. */
typedef Integers Truths;
/* Half as many lanes, in double precision. */
typedef double Doubles __attribute__((vector_size(4 * LANES), aligned(8), may_alias));
typedef int64_t WideTruths __attribute__((vector_size(4 * LANES)));

static inline Pairs multiply_low_halves(Pairs pairs, uint32_t factor);
static inline Floats square_roots(Floats x);
static inline Doubles wide_roots(Doubles x);
static inline Floats multiply_add(Floats x, Floats factor, Floats sum);
static inline Floats lesser(Floats a, Floats b);
static inline Mask lanes_at_most(Floats a, Floats b);

static ALWAYS_INLINE Floats each(float value)
{
    return value - (Floats){0};
}

static ALWAYS_INLINE Floats sizes_of(Floats x)
{
    return (Floats)((Words)x & INT32_MAX);
}

/* Zero in the other lanes. */
static ALWAYS_INLINE Floats only(Truths where, Floats x)
{
    return (Floats)(where & (Integers)x);
}

static ALWAYS_INLINE Floats choose(Truths where, Floats then, Floats otherwise)
{
    return (Floats)((where & (Integers)then) | (~where & (Integers)otherwise));
}

static ALWAYS_INLINE Integers choose_number(Truths where, size_t then, Integers otherwise)
{
    return (where & (int32_t)then) | (~where & otherwise);
}

static ALWAYS_INLINE Mask lanes_where(Truths truths)
{
    return lanes_at_most(only(truths, each(-1)), each(-1));
}

#endif
