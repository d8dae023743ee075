#include "analysis/sampling/findings/sums.h"

#include <float.h>

#include "analysis/sampling/runs/run.h"
#include "analysis/sampling/screens/rounding.h"
#include "base/parallel.h"
#include "solve/dense.h"
#include "stats/interval.h"

bool is_a_stack_up(const System *system)
{
    bool sums = system->contacts.count == 0 && system_basic_count(system) == system->deviations.count;
    for (size_t i = 0; sums && i < system->outputs.count; i++) {
        const Output *output = &system->outputs.items[i];
        sums = output_is_linear(output) &&
               affine_within(output->pieces.items[0].rows[0], (Span){system->deviations.count, SIZE_MAX})
                       .count == 0;
    }
    return sums;
}

bool has_normal_deviations(const System *system)
{
    bool normal = system->radials.count + system->inspected.count == 0;
    for (size_t i = 0; i < system->deviations.count; i++) {
        normal = normal && system->deviations.items[i].distribution == NULL;
    }
    return normal;
}

static Affine value_of(Arena *arena, const Output *output)
{
    return affine_scale(arena, -output->scale, output->pieces.items[0].rows[0]);
}

/* The values that meet its limits. */
static Interval limits_of(const Output *output)
{
    return (Interval){output->min - output->allowance, output->max + output->allowance};
}

static bool is_beyond(Interval limits, double value)
{
    return value < limits.low || value > limits.high;
}

static ptol_rate normal_rate(Interval limits, double mean, double variance, uint64_t samples)
{
    const double sigma = sqrt(fmax(variance, 0));
    const double failure =
        sigma > 0 ? normal_tail((limits.high - mean) / sigma) + normal_tail((mean - limits.low) / sigma)
                  : is_beyond(limits, mean);
    return (ptol_rate){.count = (uint64_t)round(failure * (double)samples),
                       .failure = failure,
                       .low = failure,
                       .high = failure,
                       .samples = samples,
                       .estimator = PTOL_ESTIMATOR_FORM};
}

/* Over independent normals z, the value is m + g . z, and a source's part of it is m' + g' . z. With half of
 * that taken off, the mean is m - m' / 2, and the variance is g . g - g . g' + g' . g' / 4. */
static void halve_normal_sum(Arena *arena, const System *system, size_t output, uint64_t samples,
                             HalvedRates rates)
{
    const Affine value = value_of(arena, &system->outputs.items[output]);
    const Interval limits = limits_of(&system->outputs.items[output]);
    Sum *parts = NEW(arena, Sum, system->sources.count + 1); /* the last is of no source */
    double *slopes = NEW(arena, double, system->deviations.count);
    double mean = value.constant;
    for (const Term *term = value.terms; term < value.terms + value.count; term++) {
        const Deviation *deviation = &system->deviations.items[term->variable];
        const Affine normal =
            deviation->normal.count > 0 ? deviation->normal : affine_variable(arena, 1, term->variable);
        Sum *part = &parts[deviation->source != NO_SOURCE ? deviation->source : system->sources.count];
        part->arena = arena;
        part->constant += term->factor * deviation->mean;
        sum_add(part, term->factor * deviation->sigma, normal);
        mean += term->factor * deviation->mean;
        affine_move(normal, term->factor * deviation->sigma, slopes);
    }
    const double variance = dense_dot(slopes, slopes, system->deviations.count);
    rates.as_drawn[1 + output] = normal_rate(limits, mean, variance, samples);
    for (size_t source = 0; source < system->sources.count; source++) {
        const Affine part = sum_finish(&parts[source]);
        const double covariance = affine_value((Affine){0, part.terms, part.count}, slopes);
        rates.halved[source][1 + output] =
            normal_rate(limits, mean - part.constant / 2,
                        variance - covariance + pow(affine_length(part), 2) / 4, samples);
    }
}

HalvedRates rates_of_normal_sums(Arena *arena, const System *system, uint64_t samples)
{
    const HalvedRates rates = halved_rates_new(arena, system);
    Arena *scratch = arena_new(arena);
    rates.as_drawn[0] = normal_rate((Interval){0, 0}, 0, 0, samples);
    for (size_t source = 0; source < system->sources.count; source++) {
        rates.halved[source][0] = rates.as_drawn[0];
    }
    for (size_t output = 0; output < system->outputs.count; output++) {
        halve_normal_sum(scratch, system, output, samples, rates);
        arena_clear(scratch);
    }
    arena_free(scratch);
    return rates;
}

/* What halving one source does to a value: a form of the inputs. */
typedef struct {
    size_t source;
    Affine change;
} Halving;

typedef struct {
    Affine value;
    LaneRow row; /* the same in single precision */
    Interval limits;
    double reach; /* neither a halving nor rounding moves the value of a screened sample farther */
    LIST(Halving) halvings;
} Total;

typedef struct {
    uint64_t samples;
    uint64_t *failures; /* by output */
    int64_t *gains;     /* of failures, by output and source */
    char apart[CACHE_LINE];
} Worker;

typedef struct {
    Job job;
    ptol_context *context;
    Run run;
    Total *totals;
    Worker *workers;
} Counting;

static Total total_of(Arena *arena, const Plan *plan, size_t output, const SourceInputs *inputs,
                      const Magnitude *magnitudes)
{
    const Affine value = value_of(arena, &plan->outputs[output]);
    Total total = {
        .value = value, .row = lane_row(arena, value), .limits = limits_of(&plan->outputs[output])};
    for (size_t source = 0; source < plan->system->sources.count; source++) {
        Sum sum = {.arena = arena};
        for (size_t k = 0; k < inputs[source].count; k++) {
            const SourceInput own = inputs[source].items[k];
            const double factor = -affine_factor(value, own.input) / 2;
            sum.constant += factor * own.bias;
            sum_add_term(&sum, factor, own.input);
        }
        if (sum.terms.count > 0) {
            const Affine change = sum_finish(&sum);
            PUSH(arena, total.halvings, (Halving){source, change});
            total.reach = fmax(total.reach, row_magnitude(change, magnitudes).size);
        }
    }
    total.reach += row_magnitude(value, magnitudes).error;
    return total;
}

/* Only a sample that is near a limit is looked at source by source. */
static void count_total(const Total *total, Batch *batch, Mask present, Mask far, uint64_t *failures,
                        int64_t *gains)
{
    float values[BATCH];
    batch->kernel->evaluate(&total->row, batch->inputs, values);
    while (present != 0) {
        const size_t lane = take_lane(&present);
        const double margin = fmin(values[lane] - total->limits.low, total->limits.high - values[lane]);
        if (fabs(margin) > total->reach && !has_lane(far, lane)) {
            *failures += margin < 0;
            continue;
        }
        judge_take(batch->judge, batch->inputs, lane);
        const double *point = batch->judge->point;
        const double value = affine_value(total->value, point);
        const bool fails = is_beyond(total->limits, value);
        *failures += fails;
        for (size_t i = 0; i < total->halvings.count; i++) {
            const Halving *halving = &total->halvings.items[i];
            gains[halving->source] +=
                is_beyond(total->limits, value + affine_value(halving->change, point)) - fails;
        }
    }
}

static bool count_chunk(Job *job, size_t index, uint64_t chunk)
{
    const Counting *counting = (const Counting *)job;
    const Run *run = &counting->run;
    const System *system = run->plan->system;
    Worker *worker = &counting->workers[index];
    Batch *batch = run->batches[index];
    for (uint64_t number = chunk * CHUNK_BATCHES; number < chunk_end(run, chunk); number++) {
        const Mask present = lanes_present(number, run->sampling.samples);
        run_draw(run, number, batch->inputs);
        const Mask far = screens_prepare(batch->screens, batch->kernel, batch->judge, batch->inputs).far;
        for (size_t i = 0; i < system->outputs.count; i++) {
            count_total(&counting->totals[i], batch, present, far, &worker->failures[i],
                        worker->gains + i * system->sources.count);
        }
        worker->samples += count_lanes(present);
    }
    return run_goes_on(run, counting->context, index, (chunk + 1) * CHUNK);
}

static HalvedRates counted_rates(Arena *arena, const Counting *counting)
{
    const System *system = counting->run.plan->system;
    const size_t sources = system->sources.count;
    Worker *all = counting->workers;
    for (const Worker *own = all + 1; own < all + counting->run.sampling.threads; own++) {
        all->samples += own->samples;
        for (size_t i = 0; i < system->outputs.count; i++) {
            all->failures[i] += own->failures[i];
        }
        for (size_t i = 0; i < system->outputs.count * sources; i++) {
            all->gains[i] += own->gains[i];
        }
    }
    const HalvedRates rates = halved_rates_new(arena, system);
    for (size_t subject = 0; subject <= system->outputs.count; subject++) {
        const uint64_t failures = subject > 0 ? all->failures[subject - 1] : 0;
        rates.as_drawn[subject] = counted_rate(failures, all->samples);
        for (size_t source = 0; source < sources; source++) {
            const int64_t gain = subject > 0 ? all->gains[(subject - 1) * sources + source] : 0;
            rates.halved[source][subject] =
                gain == 0 ? rates.as_drawn[subject]
                          : counted_rate((uint64_t)((int64_t)failures + gain), all->samples);
        }
    }
    return rates;
}

HalvedRates rates_of_sums(Arena *arena, const Plan *plan, Sampling sampling)
{
    Arena *scratch = arena_new(arena);
    const System *system = plan->system;
    const Screens *screens = screens_none(scratch, judge_new(scratch, plan));
    Counting counting = {{count_chunk},
                         arena->context,
                         run_new(scratch, plan, screens, sampling, design_of(scratch, plan, sampling)),
                         NEW(scratch, Total, system->outputs.count),
                         NEW(scratch, Worker, sampling.threads)};
    const SourceInputs *inputs = inputs_by_source(scratch, plan);
    Magnitude *magnitudes = NEW(scratch, Magnitude, plan->input_count);
    for (size_t i = 0; i < plan->input_count; i++) {
        magnitudes[i] = (Magnitude){NORMAL_REACH, FLT_EPSILON * NORMAL_REACH};
    }
    for (size_t i = 0; i < system->outputs.count; i++) {
        counting.totals[i] = total_of(scratch, plan, i, inputs, magnitudes);
    }
    for (size_t i = 0; i < sampling.threads; i++) {
        counting.workers[i].failures = NEW(scratch, uint64_t, system->outputs.count + CACHE_LINE);
        counting.workers[i].gains = NEW(scratch, int64_t, system->outputs.count * system->sources.count);
    }
    parallel_for(&counting.job, chunks_for(sampling.samples), sampling.threads);
    run_require_sound(arena, &counting.run);
    const HalvedRates rates = counted_rates(arena, &counting);
    arena_free(scratch);
    return rates;
}
