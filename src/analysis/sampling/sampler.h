/* Runs the samples: a chunk at a time on each thread, and a batch at a time through the screens. */
#ifndef ANALYSIS_SAMPLING_SAMPLER_H
#define ANALYSIS_SAMPLING_SAMPLER_H

#include "analysis/sampling/screens.h"
#include "polytol/simulate.h"
#include "stats/design.h"

typedef struct {
    uint64_t samples, seed;
    size_t threads;
    uint64_t valued;      /* how many first samples to keep the outputs' values of */
    size_t failures_kept; /* how many first failed samples to keep the numbers of */
    const Kernel *kernel;
    ptol_sampling design;
    bool keeps_clearances; /* of the valued samples */
} Sampling;

/* What a sample can fail by, or need force for. Output i is EVENT_OUTPUT + i. */
enum { EVENT_JAMMED, EVENT_BROKEN, EVENT_EITHER, EVENT_FORCED, EVENT_INTERFERING, EVENT_OUTPUT };

typedef struct {
    uint64_t samples, solved;
    uint64_t jammed, broken; /* broken: assembled, but outside some limit */
    uint64_t undefined;      /* of the jammed, those for which an expression has no value */
    uint64_t forced;         /* pressed home; they and the jammed are the samples that interfere */
    uint64_t *broken_by_output;
    uint64_t jams_examined, *jams_by_joint;
    LIST(uint64_t) failures;
    /* For each output and End, the value of each first sample, or NaN where it jams. NULL for an end that has
     * no limit and says little. */
    double *(*values)[2];
    double *clearances; /* likewise, even where it jams; NULL unless asked for */
    double *forces; /* likewise, or NaN where it fits freely or no force will do; NULL if nothing yields */
    const Design *design;        /* NULL for independent samples */
    ReplicateCounts *replicates; /* for each event, if there is a design */
} Tally;

/* Stops early if the context is interrupted; the tally is then that of a shorter run. */
Tally run_samples(Arena *arena, const Plan *plan, const Screens *screens, Sampling sampling);

ptol_rate tally_rate(const Tally *tally, size_t event);

/* How many samples to learn the screens from. */
static inline uint64_t pilot_samples(uint64_t samples)
{
    return samples / 100 < 100000 ? samples / 100 : 100000;
}

#endif
