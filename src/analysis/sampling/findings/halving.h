/* What the ways of halving a tolerance share. They work on an uncondensed plan, where each deviation d that
 * is felt has an input x of its own, with d = mean + sigma x. So d / 2 has the input (x - mean / sigma) / 2.
 */
#ifndef ANALYSIS_SAMPLING_FINDINGS_HALVING_H
#define ANALYSIS_SAMPLING_FINDINGS_HALVING_H

#include "analysis/sampling/plan.h"
#include "polytol/simulate.h"

/* A subject is assembly, and then each output. */
typedef struct {
    ptol_rate *as_drawn; /* by subject */
    ptol_rate **halved;  /* by source and subject */
} HalvedRates;

/* All zero. */
HalvedRates halved_rates_new(Arena *arena, const System *system);

typedef struct {
    size_t input;
    double bias; /* mean / sigma */
} SourceInput;

typedef LIST(SourceInput) SourceInputs;

/* By source. */
const SourceInputs *inputs_by_source(Arena *arena, const Plan *plan);

/* Whether the input is its own normal, and not shaped from it. */
static inline bool input_is_normal(const Plan *plan, size_t input)
{
    return plan->plain || input >= plan->product_count;
}

ptol_rate counted_rate(uint64_t failures, uint64_t samples);

#endif
