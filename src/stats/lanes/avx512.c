#include <immintrin.h>

#define LANES 16
#include "stats/lanes/body/cones.h"
#include "stats/lanes/body/interior.h"
#include "stats/lanes/body/normals.h"
#include "stats/lanes/body/seats.h"
#include "stats/lanes/body/sections.h"
#include "stats/lanes/kernels.h"

static inline Pairs multiply_low_halves(Pairs pairs, uint32_t factor)
{
    return (Pairs)_mm512_mul_epu32((__m512i)pairs, _mm512_set1_epi32((int)factor));
}

static inline Floats square_roots(Floats x)
{
    return _mm512_sqrt_ps(x);
}

static inline Doubles wide_roots(Doubles x)
{
    return _mm512_sqrt_pd(x);
}

static inline Floats multiply_add(Floats x, Floats factor, Floats sum)
{
    return _mm512_fmadd_ps(x, factor, sum);
}

static inline Floats lesser(Floats a, Floats b)
{
    return _mm512_min_ps(a, b);
}

static inline Mask lanes_at_most(Floats a, Floats b)
{
    return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
}

const Kernel KERNEL_AVX512 = {"AVX-512", draw,   evaluate,     all_hold, any_holds, solve,
                              widen,     assign, assign_panel, outside,  ascend,    solve_seats};
