#include "analysis/sampling/findings/halving.h"

#include "stats/interval.h"

HalvedRates halved_rates_new(Arena *arena, const System *system)
{
    const size_t subjects = 1 + system->outputs.count;
    const HalvedRates rates = {NEW(arena, ptol_rate, subjects),
                               NEW(arena, ptol_rate *, system->sources.count)};
    for (size_t source = 0; source < system->sources.count; source++) {
        rates.halved[source] = NEW(arena, ptol_rate, subjects);
    }
    return rates;
}

const SourceInputs *inputs_by_source(Arena *arena, const Plan *plan)
{
    SourceInputs *inputs = NEW(arena, SourceInputs, plan->system->sources.count);
    for (size_t k = 0; k < plan->normal_count; k++) {
        const Deviation *deviation = &plan->system->deviations.items[plan->combinations[k].terms[0].variable];
        if (deviation->source != NO_SOURCE) {
            PUSH(arena, inputs[deviation->source], (SourceInput){k, deviation->mean / deviation->sigma});
        }
    }
    return inputs;
}

ptol_rate counted_rate(uint64_t failures, uint64_t samples)
{
    const Interval interval = binomial_interval_quickly(failures, samples);
    const double share = (double)failures / (double)samples;
    return (ptol_rate){.count = failures,
                       .failure = share,
                       .low = interval.low,
                       .high = interval.high,
                       .samples = samples,
                       .error = sqrt((1 - share) / (double)failures)};
}
