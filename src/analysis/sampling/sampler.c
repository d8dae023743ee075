#include "analysis/sampling/sampler.h"

#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "base/tolerances.h"

/* Each chunk starts from the same bases, so its verdicts do not depend on which thread takes it. Finding
 * where a sample jams takes a full solve, so only the first few jams of the first chunks are examined. */
enum { CHUNK_BATCHES = 64, CHUNK = CHUNK_BATCHES * BATCH, EXAMINED_CHUNKS = 1024, EXAMINED_IN_A_CHUNK = 32 };
enum { CACHE_LINE = 64 };

typedef struct {
    Judge *judge;
    float *inputs;
    Mask screened;      /* the samples that the screens may speak for */
    Mask *fitting;      /* for each block, the samples proven to fit */
    Mask *strained;     /* for each output, the samples pressed home that break it */
    uint64_t *last_jam; /* for each joint, the last jam that it was counted in */
    Tally tally;
    char apart[CACHE_LINE];
} Worker;

typedef struct {
    Job job;
    ptol_context *context;
    const Plan *plan;
    const Screens *screens;
    Sampling sampling;
    Worker *workers;
} Sampler;

/* Removes the first sample from a mask that is not empty, and returns its lane. */
static size_t take_lane(Mask *mask)
{
    const size_t lane = (size_t)__builtin_ctzll(*mask);
    *mask &= *mask - 1;
    return lane;
}

static uint64_t count_of(Mask mask)
{
    return mask != 0 ? (uint64_t)__builtin_popcountll(mask) : 0;
}

/* Returns the samples that fit freely, and adds those that took an LP to `solved`. */
static Mask assemble(const Sampler *sampler, Worker *worker, Mask present, Mask *solved)
{
    const Kernel *kernel = sampler->sampling.kernel;
    const Screens *screens = sampler->screens;
    const size_t blocks = sampler->plan->blocks.list.count;
    Mask assembled = present;
    for (size_t i = 0; i < blocks; i++) {
        worker->fitting[i] = kernel->all_hold(screens->fits[i].items, screens->fits[i].count, worker->inputs,
                                              present & worker->screened);
        assembled &= worker->fitting[i];
    }
    Mask doubtful = present & ~assembled;
    if (doubtful != 0) {
        doubtful &= ~kernel->any_holds(screens->jams.items, screens->jams.count, worker->inputs,
                                       doubtful & worker->screened);
    }
    for (Mask left = doubtful; left != 0;) {
        const size_t lane = take_lane(&left);
        judge_take(worker->judge, worker->inputs, lane);
        size_t block = 0;
        while (block < blocks &&
               ((worker->fitting[block] >> lane & 1U) != 0 || judge_fits(worker->judge, block))) {
            block++;
        }
        assembled |= (Mask)(block == blocks) << lane;
    }
    *solved |= doubtful;
    return assembled;
}

/* Returns the samples that can be pressed home. No screen speaks for them, so their outputs are judged here.
 */
static Mask press(const Sampler *sampler, Worker *worker, Mask interfering, Mask *solved)
{
    const size_t outputs = sampler->plan->system->outputs.count;
    Judge *judge = worker->judge;
    Mask forced = 0;
    memset(worker->strained, 0, outputs * sizeof(Mask));
    for (Mask left = interfering; left != 0;) {
        const size_t lane = take_lane(&left);
        judge_take(judge, worker->inputs, lane);
        if (judge_press(judge) == FIT_FORCED) {
            forced |= (Mask)1 << lane;
            for (size_t i = 0; i < outputs; i++) {
                worker->strained[i] |=
                    (Mask) !(judge_meets(judge, i, END_MIN) && judge_meets(judge, i, END_MAX)) << lane;
            }
        }
    }
    *solved |= interfering;
    return forced;
}

static Mask break_output(const Sampler *sampler, Worker *worker, size_t output, Mask assembled, Mask *solved)
{
    Mask broken = 0;
    for (End end = END_MIN; end <= END_MAX; end++) {
        const LaneTests tests = sampler->screens->meets[output][end];
        Mask proven = assembled & ~broken & (tests.count > 0 ? worker->screened : ~(Mask)0);
        for (size_t i = 0; i < tests.count && proven != 0; i++) {
            proven = sampler->sampling.kernel->any_holds(tests.items[i].items, tests.items[i].count,
                                                         worker->inputs, proven);
        }
        const Mask doubtful = assembled & ~broken & ~proven;
        for (Mask left = doubtful; left != 0;) {
            const size_t lane = take_lane(&left);
            judge_take(worker->judge, worker->inputs, lane);
            broken |= (Mask)!judge_meets(worker->judge, output, end) << lane;
        }
        *solved |= doubtful;
    }
    return broken;
}

static void examine_jam(const Sampler *sampler, Worker *worker, size_t lane)
{
    const Plan *plan = sampler->plan;
    const uint64_t jam = ++worker->tally.jams_examined;
    judge_take(worker->judge, worker->inputs, lane);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        if ((worker->fitting[i] >> lane & 1U) != 0 ||
            judge_clearance(worker->judge, i) >= -plan->system->allowance) {
            continue;
        }
        const Indices members = plan->blocks.list.items[i].members;
        for (size_t k = 0; k < members.count; k++) {
            const size_t joint = plan->system->contact_origins.items[members.items[k]].joint;
            if (worker->last_jam[joint] != jam &&
                lp_weight(worker->judge->blocks[i].lp, k) > NEGLIGIBLE_SHARE) {
                worker->last_jam[joint] = jam;
                worker->tally.jams_by_joint[joint]++;
            }
        }
    }
}

static double least_clearance(Judge *judge)
{
    double least = INFINITY;
    for (size_t i = 0; i < judge->plan->blocks.list.count; i++) {
        least = fmin(least, judge_clearance(judge, i));
    }
    return least;
}

static void keep_values(const Sampler *sampler, Worker *worker, uint64_t first, Mask assembled, Mask pressed,
                        Mask undefined)
{
    for (size_t lane = 0; lane < BATCH && first + lane < sampler->sampling.valued; lane++) {
        judge_take(worker->judge, worker->inputs, lane);
        if (worker->tally.clearances != NULL) {
            worker->tally.clearances[first + lane] =
                (undefined >> lane & 1U) != 0 ? NAN : least_clearance(worker->judge);
        }
        if ((pressed >> lane & 1U) != 0) {
            judge_press(worker->judge);
        }
        if (worker->tally.forces != NULL) {
            const double force = worker->judge->force;
            worker->tally.forces[first + lane] = (pressed >> lane & 1U) != 0 && isfinite(force) ? force : NAN;
        }
        for (size_t i = 0; i < 2 * sampler->plan->system->outputs.count; i++) {
            double *values = worker->tally.values[i / 2][i % 2];
            if (values != NULL) {
                values[first + lane] =
                    (assembled >> lane & 1U) != 0 ? judge_value(worker->judge, i / 2, (End)(i % 2)) : NAN;
            }
        }
    }
}

static void count_by_replicate(Tally *tally, size_t event, Mask samples)
{
    if (tally->design != NULL) {
        replicates_add(&tally->replicates[event], samples);
    }
}

static void run_batch(const Sampler *sampler, Worker *worker, uint64_t batch, uint64_t most_examined)
{
    const Sampling *sampling = &sampler->sampling;
    const uint64_t first = batch * BATCH;
    const Mask present =
        sampling->samples - first >= BATCH ? ~(Mask)0 : ((Mask)1 << (sampling->samples - first)) - 1;
    Tally *tally = &worker->tally;
    if (tally->design != NULL) {
        design_draw(tally->design, batch, worker->inputs);
    } else {
        sampling->kernel->draw((Stream){sampling->seed, 0}, batch, sampler->plan->normal_count,
                               worker->inputs);
    }
    const Outliers outliers =
        screens_prepare(sampler->screens, sampling->kernel, worker->judge, worker->inputs);
    worker->screened = ~outliers.far;

    Mask solved = 0;
    Mask broken = 0;
    const Mask loose = assemble(sampler, worker, present & ~outliers.undefined, &solved);
    const Mask pressed = system_yields(sampler->plan->system) ? present & ~outliers.undefined & ~loose : 0;
    const Mask forced = pressed != 0 ? press(sampler, worker, pressed, &solved) : 0;
    const Mask assembled = loose | forced;
    for (size_t output = 0; output < sampler->plan->system->outputs.count; output++) {
        const Mask own =
            break_output(sampler, worker, output, loose, &solved) | (worker->strained[output] & forced);
        tally->broken_by_output[output] += count_of(own);
        count_by_replicate(tally, EVENT_OUTPUT + output, own);
        broken |= own;
    }
    tally->jammed += count_of(present & ~assembled);
    tally->undefined += count_of(present & outliers.undefined);
    tally->broken += count_of(broken);
    tally->forced += count_of(forced);
    tally->solved += count_of(solved);
    count_by_replicate(tally, EVENT_JAMMED, present & ~assembled);
    count_by_replicate(tally, EVENT_BROKEN, broken);
    count_by_replicate(tally, EVENT_EITHER, (present & ~assembled) | broken);
    count_by_replicate(tally, EVENT_FORCED, forced);
    count_by_replicate(tally, EVENT_INTERFERING, present & ~loose);

    for (Mask left = (present & ~assembled) | broken; left != 0;) {
        const size_t lane = take_lane(&left);
        if (tally->failures.count < sampling->failures_kept) {
            tally->failures.items[tally->failures.count++] = first + lane;
        }
        if (((assembled | outliers.undefined) >> lane & 1U) == 0 && tally->jams_examined < most_examined) {
            examine_jam(sampler, worker, lane);
        }
    }
    if (first < sampling->valued) {
        keep_values(sampler, worker, first, assembled, pressed, outliers.undefined);
    }
}

static bool run_chunk(Job *job, size_t index, uint64_t chunk)
{
    const Sampler *sampler = (const Sampler *)job;
    Worker *worker = &sampler->workers[index];
    const uint64_t samples = sampler->sampling.samples;
    const uint64_t most_examined =
        worker->tally.jams_examined + (chunk < EXAMINED_CHUNKS ? EXAMINED_IN_A_CHUNK : 0);
    judge_restart(worker->judge);
    for (uint64_t batch = chunk * CHUNK_BATCHES;
         batch < (chunk + 1) * CHUNK_BATCHES && batch * BATCH < samples; batch++) {
        run_batch(sampler, worker, batch, most_examined);
    }
    ptol_progress *progress = sampler->context->progress;
    if (index == 0 && progress != NULL) {
        progress->report(progress, (chunk + 1) * CHUNK < samples ? (chunk + 1) * CHUNK : samples, samples);
    }
    return !is_interrupted(sampler->context);
}

static Tally tally_new(Arena *arena, const System *system)
{
    return (Tally){.broken_by_output = NEW(arena, uint64_t, system->outputs.count + CACHE_LINE),
                   .jams_by_joint = NEW(arena, uint64_t, system->joint_count),
                   .replicates = NEW(arena, ReplicateCounts, EVENT_OUTPUT + system->outputs.count)};
}

static Worker worker_new(Arena *arena, const Sampler *sampler, const Tally *total)
{
    const Plan *plan = sampler->plan;
    char *room = NEW(arena, char, sampler->screens->input_count *BATCH * sizeof(float) + CACHE_LINE);
    Worker worker = {.judge = judge_new(arena, plan),
                     .inputs = (float *)(room + CACHE_LINE - (uintptr_t)room % CACHE_LINE),
                     .fitting = NEW(arena, Mask, plan->blocks.list.count),
                     .strained = NEW(arena, Mask, plan->system->outputs.count),
                     .last_jam = NEW(arena, uint64_t, plan->system->joint_count),
                     .tally = tally_new(arena, plan->system)};
    worker.tally.failures.items = NEW(arena, uint64_t, sampler->sampling.failures_kept);
    worker.tally.values = total->values;
    worker.tally.clearances = total->clearances;
    worker.tally.forces = total->forces;
    worker.tally.design = total->design;
    return worker;
}

static void add_tally(Arena *arena, const System *system, Tally *total, const Tally *part)
{
    total->solved += part->solved;
    total->jammed += part->jammed;
    total->undefined += part->undefined;
    total->broken += part->broken;
    total->forced += part->forced;
    total->jams_examined += part->jams_examined;
    for (size_t i = 0; i < system->outputs.count; i++) {
        total->broken_by_output[i] += part->broken_by_output[i];
    }
    for (size_t i = 0; i < (EVENT_OUTPUT + system->outputs.count) * REPLICATES; i++) {
        total->replicates[i / REPLICATES].events[i % REPLICATES] +=
            part->replicates[i / REPLICATES].events[i % REPLICATES];
    }
    for (size_t i = 0; i < system->joint_count; i++) {
        total->jams_by_joint[i] += part->jams_by_joint[i];
    }
    for (size_t i = 0; i < part->failures.count; i++) {
        PUSH(arena, total->failures, part->failures.items[i]);
    }
}

static int compare_numbers(const void *first, const void *second)
{
    const uint64_t a = *(const uint64_t *)first;
    const uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

Tally run_samples(Arena *arena, const Plan *plan, const Screens *screens, Sampling sampling)
{
    const System *system = plan->system;
    Tally total = tally_new(arena, system);
    total.values = arena_allocate(arena, system->outputs.count, sizeof *total.values, NULL);
    for (size_t i = 0; i < 2 * system->outputs.count; i++) {
        const Output *output = &system->outputs.items[i / 2];
        const End end = (End)(i % 2);
        if (output_is_linear(output) || end_scale(output, end) == output->scale ||
            end_threshold(output, end) < INFINITY) {
            total.values[i / 2][end] = NEW(arena, double, sampling.valued);
        }
    }
    total.clearances = sampling.keeps_clearances ? NEW(arena, double, sampling.valued) : NULL;
    total.forces = system_yields(system) ? NEW(arena, double, sampling.valued) : NULL;
    if (sampling.design != PTOL_SAMPLING_RANDOM) {
        total.design =
            design_new(arena, sampling.design == PTOL_SAMPLING_SOBOL ? DESIGN_SOBOL : DESIGN_LATIN_HYPERCUBE,
                       plan->normal_count, sampling.samples, sampling.seed);
    }
    Arena *scratch = arena_new(arena);
    Sampler sampler = {{run_chunk}, arena->context, plan,
                       screens,     sampling,       NEW(scratch, Worker, sampling.threads)};
    for (size_t i = 0; i < sampling.threads; i++) {
        sampler.workers[i] = worker_new(scratch, &sampler, &total);
    }
    const uint64_t done =
        CHUNK * parallel_for(&sampler.job, (sampling.samples + CHUNK - 1) / CHUNK, sampling.threads);
    total.samples = done < sampling.samples ? done : sampling.samples;
    for (size_t i = 0; i < sampling.threads; i++) {
        if (judge_has_stalled(sampler.workers[i].judge)) {
            fail_on_rounding(arena);
        }
        shaper_require_yield(arena, sampler.workers[i].judge->shaper);
        add_tally(arena, system, &total, &sampler.workers[i].tally);
    }
    if (total.failures.count > 0) {
        qsort(total.failures.items, total.failures.count, sizeof(uint64_t), compare_numbers);
        total.failures.count =
            total.failures.count < sampling.failures_kept ? total.failures.count : sampling.failures_kept;
    }
    arena_free(scratch);
    return total;
}

ptol_rate tally_rate(const Tally *tally, size_t event)
{
    const uint64_t counts[] = {tally->jammed, tally->broken, tally->jammed + tally->broken, tally->forced,
                               tally->jammed + tally->forced};
    const uint64_t count =
        event < EVENT_OUTPUT ? counts[event] : tally->broken_by_output[event - EVENT_OUTPUT];
    const Interval interval = tally->design != NULL
                                  ? replicates_interval(&tally->replicates[event], tally->samples)
                                  : binomial_interval(count, tally->samples);
    return (ptol_rate){.count = count,
                       .failure = (double)count / (double)tally->samples,
                       .low = interval.low,
                       .high = interval.high};
}
