/* Each kernel is body.h, compiled in a file of its own for one set of instructions. */
#ifndef STATS_LANES_KERNELS_H
#define STATS_LANES_KERNELS_H

#include "stats/lanes/lanes.h"

extern const Kernel KERNEL_PORTABLE, KERNEL_AVX2, KERNEL_AVX512;

#ifdef LANES
typedef float Floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t Integers __attribute__((vector_size(4 * LANES)));
typedef uint32_t Words __attribute__((vector_size(4 * LANES)));
typedef uint64_t Pairs __attribute__((vector_size(4 * LANES)));
#endif

#endif
