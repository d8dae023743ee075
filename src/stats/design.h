/* Samples that are spread more evenly than chance would. They are dealt in turn to REPLICATES independent
 * designs, whose disagreement measures the error. Each sample is standard normal on its own, and depends only
 * on the seed, its number, and for a hypercube the number of samples. */
#ifndef STATS_DESIGN_H
#define STATS_DESIGN_H

#include "base/arena.h"
#include "stats/interval.h"
#include "stats/lanes/lanes.h"

enum { REPLICATES = 16, MOST_SOBOL_DIMENSIONS = 40 };
#define MOST_SOBOL_SAMPLES ((uint64_t)REPLICATES << 28U)

typedef enum {
    DESIGN_LATIN_HYPERCUBE,
    DESIGN_SOBOL /* Owen-scrambled; dimensions beyond the table make a hypercube */
} DesignKind;

typedef struct Design Design;

const Design *design_new(Arena *arena, DesignKind kind, size_t dimensions, uint64_t samples, uint64_t seed);

/* Sobol's direction number for this bit of an index, as a binary fraction. */
uint32_t design_direction(const Design *design, size_t dimension, unsigned bit);

/* As a Kernel's `draw`. */
void design_draw(const Design *design, uint64_t batch, float *normals);

typedef struct {
    uint64_t events[REPLICATES];
} ReplicateCounts;

void replicates_add(ReplicateCounts *counts, Mask events);

/* A 95% interval for the probability of the events. */
Interval replicates_interval(const ReplicateCounts *counts, uint64_t samples);

#endif
