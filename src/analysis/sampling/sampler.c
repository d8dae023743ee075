#include "analysis/sampling/sampler.h"

#include "analysis/sampling/runs/run.h"

Tally run_samples(Arena *arena, const Plan *plan, const Screens *screens, Sampling sampling)
{
    Arena *scratch = arena_new(arena);
    const Run run = run_new(scratch, plan, screens, sampling, design_of(arena, plan, sampling));
    Tally *tally = run_tally(arena, &run);
    count_samples(arena, &run, sampling.samples, sampling.deadline, tally);
    value_samples(arena, &run, sampling.valued < tally->samples ? sampling.valued : tally->samples,
                  sampling.deadline, tally);
    arena_free(scratch);
    return *tally;
}
