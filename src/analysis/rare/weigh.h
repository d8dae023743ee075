/* One batch of weighted samples. */
#ifndef ANALYSIS_RARE_WEIGH_H
#define ANALYSIS_RARE_WEIGH_H

#include "analysis/rare/importance.h"

typedef struct {
    Batch *batch;
    float *normals; /* by lanes: the draws, with one more to choose a law, and then the points */
    double *points; /* one after another */
    Mask failing;
    double weights[BATCH]; /* of the failing ones */
    Others others[BATCH];
    char apart[CACHE_LINE];
} Scales;

Scales scales_new(Arena *arena, Batch *batch);
void weigh_batch(const Importance *importance, Scales *scales, Stream stream, uint64_t number);

#endif
