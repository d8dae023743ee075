#include "analysis/sampling/runs/run.h"

#include "base/parallel.h"

/* Work that has begun may go on for this long after the deadline. */
static const double GRACE_SECONDS = 0.2;

Run run_new(Arena *arena, const Plan *plan, const Screens *screens, Sampling sampling, const Design *design)
{
    const Run run = {plan, sampling, design, NEW(arena, Batch *, sampling.threads)};
    for (size_t i = 0; i < sampling.threads; i++) {
        run.batches[i] = batch_new(arena, plan, screens, sampling.kernel);
    }
    return run;
}

const Design *design_of(Arena *arena, const Plan *plan, Sampling sampling)
{
    if (sampling.design == PTOL_SAMPLING_RANDOM) {
        return NULL;
    }
    return design_new(arena, sampling.design == PTOL_SAMPLING_SOBOL ? DESIGN_SOBOL : DESIGN_LATIN_HYPERCUBE,
                      plan->normal_count, sampling.samples, sampling.seed);
}

Tally *run_tally(Arena *arena, const Run *run)
{
    return tally_new(arena, run->plan->system, run->design, run->sampling.failures_kept);
}

void run_require_sound(const Arena *arena, const Run *run)
{
    for (size_t i = 0; i < run->sampling.threads; i++) {
        batch_require_sound(arena, run->batches[i]);
    }
}

bool sampling_is_cut(const Sampling *sampling, const ptol_context *context)
{
    return is_interrupted(context) ||
           (sampling->deadline != 0 && clock_seconds() > sampling->deadline + GRACE_SECONDS);
}

bool run_goes_on(const Run *run, ptol_context *context, size_t worker, uint64_t samples_done)
{
    const uint64_t samples = run->sampling.samples;
    if (worker == 0 && context->progress != NULL) {
        context->progress->report(context->progress, samples_done < samples ? samples_done : samples,
                                  samples);
    }
    return !is_interrupted(context) &&
           (run->sampling.deadline == 0 || clock_seconds() < run->sampling.deadline);
}
