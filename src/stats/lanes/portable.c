#include <math.h>

#define LANES 4
#include "stats/lanes/body/cones.h"
#include "stats/lanes/body/interior.h"
#include "stats/lanes/body/normals.h"
#include "stats/lanes/body/seats.h"
#include "stats/lanes/body/sections.h"
#include "stats/lanes/kernels.h"

static inline Pairs multiply_low_halves(Pairs pairs, uint32_t factor)
{
    return (pairs & UINT32_MAX) * factor;
}

static inline Floats square_roots(Floats x)
{
    return (Floats){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
}

static inline Doubles wide_roots(Doubles x)
{
    return (Doubles){sqrt(x[0]), sqrt(x[1])};
}

static inline Floats multiply_add(Floats x, Floats factor, Floats sum)
{
    return x * factor + sum;
}

static inline Floats lesser(Floats a, Floats b)
{
    return choose(a < b, a, b);
}

static inline Mask lanes_at_most(Floats a, Floats b)
{
    const Integers bits = (a <= b) & (Integers){1, 2, 4, 8};
    return (Mask)(bits[0] | bits[1] | bits[2] | bits[3]);
}

const Kernel KERNEL_PORTABLE = {"portable", draw,   evaluate,     all_hold, any_holds, solve,
                                widen,      assign, assign_panel, outside,  ascend,    solve_seats};
