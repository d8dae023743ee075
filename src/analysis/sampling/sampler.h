/* Plain Monte Carlo: counts what every sample does, and keeps the values of the first. */
#ifndef ANALYSIS_SAMPLING_SAMPLER_H
#define ANALYSIS_SAMPLING_SAMPLER_H

#include "analysis/sampling/runs/tally.h"
#include "analysis/sampling/screens/screens.h"

typedef struct Checkpoint Checkpoint;

typedef struct {
    uint64_t samples, seed;
    size_t threads;
    uint64_t valued;      /* how many first samples to keep the outputs' values of */
    size_t failures_kept; /* how many first failed samples to keep the numbers of */
    const Kernel *kernel;
    ptol_sampling design;
    bool keeps_clearances;  /* of the valued samples */
    bool shared;            /* among the members of the team, who must then all call */
    Checkpoint *checkpoint; /* to resume from and save to, or NULL */
    double deadline;        /* on clock_seconds, or 0 for none */
} Sampling;

/* Stops early at an interrupt or the deadline; the tally is then that of a shorter run. */
Tally run_samples(Arena *arena, const Plan *plan, const Screens *screens, Sampling sampling);

/* How many samples to learn the screens from. */
static inline uint64_t pilot_samples(uint64_t samples)
{
    return samples / 100 < 100000 ? samples / 100 : 100000;
}

#endif
