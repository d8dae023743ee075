/* Standard normals one at a time, for walks whose length is not known beforehand. */
#ifndef STATS_DRAWS_H
#define STATS_DRAWS_H

#include "stats/lanes/lanes.h"

enum { DRAWS_AT_A_TIME = 4 * BATCH };

/* Start from `draws_of`. Different walks of one stream are independent. */
typedef struct {
    Stream stream;
    uint64_t batch;
    size_t left;
    float numbers[DRAWS_AT_A_TIME];
} Draws;

static inline Draws draws_of(Stream stream, uint64_t walk)
{
    return (Draws){.stream = stream, .batch = walk << 32U};
}

static inline double draw_normal(Draws *draws)
{
    if (draws->left == 0) {
        kernel_at(0)->draw(draws->stream, draws->batch++, DRAWS_AT_A_TIME / BATCH, draws->numbers);
        draws->left = DRAWS_AT_A_TIME;
    }
    return draws->numbers[--draws->left];
}

static inline void draw_point(Draws *draws, double sigma, double *point, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        point[i] = sigma * draw_normal(draws);
    }
}

#endif
