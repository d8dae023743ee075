/* A halved input has the density 2 phi(2 x + bias), where it had phi(x). */
#include "analysis/sampling/findings/reweigh.h"

#include "stats/interval.h"
#include "stats/lanes/lanes.h"

/* Each normal multiplies the variance of a weight by 1.5. Judging again tells a small change better, until
 * the sources that share its samples are many. */
enum { FEW_SOURCES = 8, FEW_NORMALS = 4, MANY_SOURCES = 64, MOST_NORMALS = 6 };
/* In sigmas. With a mean farther off, the halved deviation is too unlike its own. */
static const double FARTHEST_MEAN = 0.5;
/* Weights add up in whole numbers of this. */
static const double GRAIN = 0x1p-16;

bool is_worth_reweighing(const Plan *plan, SourceInputs inputs, size_t sources)
{
    bool can = sources > FEW_SOURCES && inputs.count <= (sources > MANY_SOURCES ? MOST_NORMALS : FEW_NORMALS);
    for (size_t k = 0; k < inputs.count; k++) {
        can = can && input_is_normal(plan, inputs.items[k].input) &&
              fabs(inputs.items[k].bias) <= FARTHEST_MEAN;
    }
    return can;
}

void reweigh_sample(const Reweighing *reweighing, const float *inputs, size_t lane, double *ratios)
{
    for (size_t i = 0; i < reweighing->sources.count; i++) {
        const SourceInputs own = reweighing->inputs[reweighing->sources.items[i]];
        double logarithm = 0;
        for (size_t k = 0; k < own.count; k++) {
            const double normal = inputs[own.items[k].input * BATCH + lane];
            const double unhalved = 2 * normal + own.items[k].bias;
            logarithm += M_LN2 + (normal * normal - unhalved * unhalved) / 2;
        }
        ratios[i] = expf((float)logarithm);
    }
}

Weights weights_new(Arena *arena, const Reweighing *reweighing)
{
    const size_t count = reweighing->sources.count;
    return (Weights){count, 0, NEW(arena, uint64_t, count), NEW(arena, uint64_t, count)};
}

void weights_take(Weights *weights, const double *ratios)
{
    weights->failures++;
    for (size_t i = 0; i < weights->count; i++) {
        weights->sums[i] += (uint64_t)(int64_t)(ratios[i] / GRAIN);
        weights->squares[i] += (uint64_t)(int64_t)(ratios[i] * ratios[i] / GRAIN);
    }
}

void weights_add(Weights *total, const Weights *part)
{
    total->failures += part->failures;
    for (size_t i = 0; i < total->count; i++) {
        total->sums[i] += part->sums[i];
        total->squares[i] += part->squares[i];
    }
}

/* Weights w are worth (sum w)^2 / sum w^2 hits, and the interval is that of so many. Where the failures weigh
 * next to nothing, it is at least as wide as that of no failure. */
ptol_rate reweighed_rate(const Weights *weights, size_t position, const ptol_rate *as_drawn)
{
    const double weighed = weights->failures > 0 ? (double)weights->failures / (double)as_drawn->count : 1;
    const double samples = ceil(weighed * (double)as_drawn->samples);
    const double total = GRAIN * (double)weights->sums[position];
    const double squares = GRAIN * (double)weights->squares[position];
    const double hits = squares > 0 ? fmin(total * total / squares, samples) : 0;
    const Interval interval = binomial_interval_quickly((uint64_t)round(hits), (uint64_t)samples);
    const double scale = round(hits) > 0 ? total / round(hits) : 1;
    const double failure = fmin(total / samples, 1);
    return (ptol_rate){.count = (uint64_t)round(failure * (double)as_drawn->samples),
                       .failure = failure,
                       .low = fmin(scale * interval.low, failure),
                       .high = fmin(fmax(scale * interval.high, failure + UNSEEN_EVENTS / samples), 1),
                       .samples = as_drawn->samples,
                       .estimator = PTOL_ESTIMATOR_IMPORTANCE,
                       .error = sqrt(fmax(1 / hits - 1 / samples, 0))};
}
