/* The work that is done on a batch of samples at once, in vector lanes and single precision: drawing normal
 * numbers, and testing cones on them. A batch's inputs lie one after another, each as BATCH floats. */
#ifndef STATS_LANES_LANES_H
#define STATS_LANES_LANES_H

#include <stddef.h>
#include <stdint.h>

enum { BATCH = 64 };

/* One bit for each sample of a batch. */
typedef uint64_t Mask;

/* Box-Muller on 31 bits reaches no farther; the normal distribution has 3e-11 beyond it. */
#define NORMAL_REACH 6.67

/* Sample s has its numbers 4 k to 4 k + 3 from Philox4x32-10, with the seed for key and (s, k, stream) for
 * counter. So they depend on nothing else, and every kernel gives the same bits. */
typedef struct {
    uint64_t seed;
    uint32_t stream;
} Stream;

typedef struct {
    uint32_t input;
    float factor;
} LaneTerm;

typedef struct {
    float constant;
    uint32_t count;
    const LaneTerm *terms;
} LaneRow;

/* |rows[1..rank]| <= rows[0] */
typedef struct {
    size_t rank;
    LaneRow rows[4];
} LaneCone;

typedef struct {
    const char *name;
    /* Draws `count` inputs, rounded up to a multiple of 4, for the batch that starts at sample BATCH * batch.
     */
    void (*draw)(Stream stream, uint64_t batch, size_t count, float *inputs);
    void (*evaluate)(const LaneRow *row, const float *inputs, float *values);
    /* Those of the `asked` samples for which every cone holds, or any does. */
    Mask (*all_hold)(const LaneCone *cones, size_t count, const float *inputs, Mask asked);
    Mask (*any_holds)(const LaneCone *cones, size_t count, const float *inputs, Mask asked);
} Kernel;

/* The kernels that this processor can run, the fastest first. Returns NULL after the last. */
const Kernel *kernel_at(size_t position);

#endif
