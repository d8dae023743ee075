#include <immintrin.h>

#define LANES 8
#include "stats/lanes/body/cones.h"
#include "stats/lanes/body/interior.h"
#include "stats/lanes/body/normals.h"
#include "stats/lanes/body/seats.h"
#include "stats/lanes/body/sections.h"
#include "stats/lanes/kernels.h"

static inline Pairs multiply_low_halves(Pairs pairs, uint32_t factor)
{
    return (Pairs)_mm256_mul_epu32((__m256i)pairs, _mm256_set1_epi32((int)factor));
}

static inline Floats square_roots(Floats x)
{
    return _mm256_sqrt_ps(x);
}

static inline Doubles wide_roots(Doubles x)
{
    return _mm256_sqrt_pd(x);
}

static inline Floats multiply_add(Floats x, Floats factor, Floats sum)
{
    return _mm256_fmadd_ps(x, factor, sum);
}

static inline Floats lesser(Floats a, Floats b)
{
    return _mm256_min_ps(a, b);
}

static inline Mask lanes_at_most(Floats a, Floats b)
{
    return (Mask)_mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LE_OQ));
}

const Kernel KERNEL_AVX2 = {"AVX2", draw,   evaluate,     all_hold, any_holds, solve,
                            widen,  assign, assign_panel, outside,  ascend,    solve_seats};
