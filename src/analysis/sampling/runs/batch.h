/* The verdicts on a batch of samples: by the screens where they can tell, and by the judge where they cannot.
 * A Batch belongs to one thread, and allocates nothing once made. */
#ifndef ANALYSIS_SAMPLING_RUNS_BATCH_H
#define ANALYSIS_SAMPLING_RUNS_BATCH_H

#include "analysis/sampling/screens/screens.h"

/* What belongs to one thread is kept this far from the next thread's. */
enum { CACHE_LINE = 64 };

typedef struct {
    const Screens *screens;
    const Kernel *kernel;
    Judge *judge;
    Fitter *fitter; /* NULL unless the screens have a sparse layout */
    float *inputs;  /* write the normals here */
    float *room;    /* for the simplex in the lanes */

    Mask undefined; /* an expression has no value */
    Mask loose;     /* the rigid parts fit */
    Mask assembled; /* those, and the ones pressed home */
    Mask solved;    /* took an LP, in the lanes or by the judge */
    Mask screened;  /* the screens may speak for them */
    Mask *fitting;  /* for each block, the samples proven to fit */
    Mask *strained; /* for each output, the samples pressed home that break it */
    char apart[CACHE_LINE];
} Batch;

Batch *batch_new(Arena *arena, const Plan *plan, const Screens *screens, const Kernel *kernel);

/* The same batch, but its judge solves every LP. What the lanes leave to the judge varies with the kernel,
 * and so would the bases that the judge ends with. */
static inline Batch batch_without_lanes(const Batch *batch)
{
    Batch plain = *batch;
    plain.room = NULL;
    return plain;
}

/* Sets the masks for the `present` samples. The `far` ones have a normal beyond NORMAL_REACH. */
void batch_assemble(Batch *batch, Mask present, Mask far);
/* After that: those of the `asked` samples that assemble and break the output. */
Mask batch_break(Batch *batch, size_t output, Mask asked);
/* Or for all the outputs: the samples of each event of a tally. */
void batch_find_events(Batch *batch, Mask asked, Mask *events);

/* Fails if rounding has spoilt a verdict, or inspection has scrapped nearly every part. */
void batch_require_sound(const Arena *arena, const Batch *batch);

/* The lanes of batch `number` that hold one of the first `samples`. */
static inline Mask lanes_present(uint64_t number, uint64_t samples)
{
    const uint64_t left = samples - number * BATCH;
    return left >= BATCH ? ~(Mask)0 : ((Mask)1 << left) - 1;
}

#endif
