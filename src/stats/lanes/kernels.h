/* Each kernel is the code in body/, compiled in a file of its own for one set of instructions. */
#ifndef STATS_LANES_KERNELS_H
#define STATS_LANES_KERNELS_H

#include "stats/lanes/lanes.h"

extern const Kernel KERNEL_PORTABLE, KERNEL_AVX2, KERNEL_AVX512;

#endif
