/* What the passes over a run's samples share. Each takes a chunk at a time on each thread, and every chunk
 * starts from the same bases, so its verdicts do not depend on which thread takes it. */
#ifndef ANALYSIS_SAMPLING_RUNS_RUN_H
#define ANALYSIS_SAMPLING_RUNS_RUN_H

#include "analysis/sampling/runs/batch.h"
#include "analysis/sampling/sampler.h"

enum { CHUNK_BATCHES = 64, CHUNK = CHUNK_BATCHES * BATCH };

static inline uint64_t chunks_for(uint64_t samples)
{
    return (samples + CHUNK - 1) / CHUNK;
}

typedef struct {
    const Plan *plan;
    Sampling sampling;
    const Design *design; /* NULL for independent samples */
    Batch **batches;      /* one for each thread */
} Run;

Run run_new(Arena *arena, const Plan *plan, const Screens *screens, Sampling sampling, const Design *design);
/* NULL for independent samples. */
const Design *design_of(Arena *arena, const Plan *plan, Sampling sampling);

/* An empty one. */
Tally *run_tally(Arena *arena, const Run *run);
/* Fails if any thread's batch is not sound. */
void run_require_sound(const Arena *arena, const Run *run);

static inline void run_draw(const Run *run, uint64_t batch, float *normals)
{
    if (run->design != NULL) {
        design_draw(run->design, batch, normals);
    } else {
        run->sampling.kernel->draw((Stream){run->sampling.seed, SAMPLE_STREAM}, batch,
                                   run->plan->normal_count, normals);
    }
}

/* The number of the batch after a chunk's last. */
static inline uint64_t chunk_end(const Run *run, uint64_t chunk)
{
    const uint64_t batches = (run->sampling.samples + BATCH - 1) / BATCH;
    return (chunk + 1) * CHUNK_BATCHES < batches ? (chunk + 1) * CHUNK_BATCHES : batches;
}

/* Reports progress from worker 0, and returns whether to start another chunk. */
bool run_goes_on(const Run *run, ptol_context *context, size_t worker, uint64_t samples_done);

/* Whether even a piece of work that has begun must end: at an interrupt, or a moment after the deadline. */
bool sampling_is_cut(const Sampling *sampling, const ptol_context *context);

/* Goes on from the samples of a tally that run_tally made, or from the checkpoint's, until there are `end`,
 * in whole chunks. Returns false if the deadline or an interrupt came first; the tally is then that of a
 * shorter run. */
bool count_samples(Arena *arena, const Run *run, uint64_t end, double deadline, Tally *tally);

/* Fills in the tally's values, clearances and forces for the first `count` samples; or for fewer, perhaps
 * none, if the deadline or an interrupt comes first. */
void value_samples(Arena *arena, const Run *run, uint64_t count, double deadline, Tally *tally);

#endif
