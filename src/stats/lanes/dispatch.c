#include "stats/lanes/kernels.h"

const Kernel *kernel_at(size_t position)
{
    const Kernel *usable[4] = {0};
    size_t count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f")) {
        usable[count++] = &KERNEL_AVX512;
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        usable[count++] = &KERNEL_AVX2;
    }
#endif
    usable[count++] = &KERNEL_PORTABLE;
    return position < count ? usable[position] : NULL;
}
