#include "analysis/sampling/findings/rejudge.h"

#include <string.h>

#include "base/parallel.h"
#include "stats/interval.h"

/* All the sources together get this many verdicts on first samples: for each sample of the run; for each
 * whose inputs are all shaped, as that is slow and is not done again; and for each value. */
static const double FOR_A_SAMPLE = 0.3, FOR_SHAPING = 2, FOR_A_VALUE = 2;
/* And this many on failures, which are dearer: for each sample, each that took a solve, and each value. */
static const double HARD_FOR_A_SAMPLE = 0.005, HARD_FOR_A_SOLVE = 0.15, HARD_FOR_A_VALUE = 0.5;

/* Of some samples that were alike as drawn: how many were judged again, and how many then failed. */
typedef struct {
    uint64_t judged, failed;
} Stratum;

typedef struct {
    Stratum passed, failed;
} Strata;

/* A batch of one subject's listed failures. */
typedef struct {
    size_t subject;
    const uint64_t *samples;
    size_t count;
} Listing;

typedef struct {
    float *normals, *spare;
    Mask *as_drawn; /* by subject */
    Strata *strata; /* by the position of the source, and by subject */
} Worker;

typedef struct {
    Job job;
    const ptol_context *context;
    const Rejudging *rejudging;
    const Run *run;
    size_t subjects;
    uint64_t first_samples, first_batches;
    LIST(Listing) listings; /* the items after those batches */
    Worker *workers;
} Trials;

uint64_t samples_to_rejudge(const Rejudging *rejudging, const Run *run)
{
    const Plan *plan = run->plan;
    const double samples = (double)run->sampling.samples;
    const bool only_shapes = !plan->plain && plan->derivation.derived.count == 0 && plan->normal_count > 0;
    const double shaped = only_shapes ? (double)plan->product_count / (double)plan->normal_count : 0;
    const double verdicts =
        samples * (FOR_A_SAMPLE + FOR_SHAPING * shaped) + FOR_A_VALUE * (double)rejudging->values;
    const double each = BATCH * ceil(verdicts / (double)(rejudging->sources.count + 1) / BATCH);
    return (uint64_t)fmin(each, samples);
}

static void assemble_halved(Batch *batch, const float *normals, SourceInputs inputs, size_t source,
                            Mask present)
{
    const Plan *plan = batch->judge->plan;
    Mask far = 0;
    memcpy(batch->inputs, normals, plan->normal_count * BATCH * sizeof(float));
    for (const SourceInput *own = inputs.items; own < inputs.items + inputs.count; own++) {
        float *column = batch->inputs + own->input * BATCH;
        for (size_t lane = 0; lane < BATCH && input_is_normal(plan, own->input); lane++) {
            column[lane] = (float)((column[lane] - own->bias) / 2);
            far |= (Mask)(fabsf(column[lane]) > (float)NORMAL_REACH) << lane;
        }
    }
    shaper_halve(batch->judge->shaper, source);
    batch_assemble(batch, present, far);
}

static void add_to_stratum(Stratum *stratum, Mask members, Mask failed)
{
    stratum->judged += count_lanes(members);
    stratum->failed += count_lanes(members & failed);
}

/* For the worker's normals, whose parts the batch has made. */
static void try_each_source(const Trials *trials, const Worker *worker, Batch *batch, Span subjects,
                            Mask present)
{
    const Rejudging *rejudging = trials->rejudging;
    for (size_t i = 0;
         i < rejudging->sources.count && !sampling_is_cut(&trials->run->sampling, trials->context); i++) {
        const size_t source = rejudging->sources.items[i];
        assemble_halved(batch, worker->normals, rejudging->inputs[source], source, present);
        for (size_t subject = subjects.first; subject < subjects.end; subject++) {
            Strata *strata = &worker->strata[i * trials->subjects + subject];
            const Mask failed = subject_failures(batch, subject, present);
            add_to_stratum(&strata->failed, worker->as_drawn[subject], failed);
            add_to_stratum(&strata->passed, present & ~worker->as_drawn[subject], failed);
        }
    }
    shaper_halve(batch->judge->shaper, NO_SOURCE);
}

static void try_first_samples(const Trials *trials, const Worker *worker, Batch *batch, uint64_t number)
{
    const Mask present = lanes_present(number, trials->first_samples);
    run_draw(trials->run, number, worker->normals);
    memcpy(batch->inputs, worker->normals, trials->run->plan->normal_count * BATCH * sizeof(float));
    batch_assemble(batch, present, 0);
    for (size_t subject = 0; subject < trials->subjects; subject++) {
        worker->as_drawn[subject] = subject_failures(batch, subject, present);
    }
    try_each_source(trials, worker, batch, (Span){0, trials->subjects}, present);
}

static void try_listing(const Trials *trials, const Worker *worker, Batch *batch, Listing listing)
{
    const size_t count = trials->run->plan->normal_count;
    for (size_t lane = 0; lane < BATCH; lane++) {
        const uint64_t sample = listing.samples[lane < listing.count ? lane : listing.count - 1];
        if (lane == 0 || (lane < listing.count && sample / BATCH != listing.samples[lane - 1] / BATCH)) {
            run_draw(trials->run, sample / BATCH, worker->spare);
        }
        for (size_t k = 0; k < count; k++) {
            worker->normals[k * BATCH + lane] = worker->spare[k * BATCH + sample % BATCH];
        }
    }
    memcpy(batch->inputs, worker->normals, count * BATCH * sizeof(float));
    screens_prepare(batch->screens, batch->kernel, batch->judge, batch->inputs);
    const Mask present = worker->as_drawn[listing.subject] = lanes_present(0, listing.count);
    try_each_source(trials, worker, batch, (Span){listing.subject, listing.subject + 1}, present);
}

static bool try_item(Job *job, size_t index, uint64_t item)
{
    const Trials *trials = (const Trials *)job;
    Batch *batch = trials->run->batches[index];
    judge_restart(batch->judge);
    shaper_serve_verdicts(batch->judge->shaper, true);
    if (item < trials->first_batches) {
        try_first_samples(trials, &trials->workers[index], batch, item);
    } else {
        try_listing(trials, &trials->workers[index], batch,
                    trials->listings.items[item - trials->first_batches]);
    }
    shaper_serve_verdicts(batch->judge->shaper, false);
    return !sampling_is_cut(&trials->run->sampling, trials->context);
}

/* The subjects that fail share alike. */
static void list_failures(Arena *arena, Trials *trials, const Survey *survey)
{
    double failing = 0;
    for (size_t subject = 0; subject < trials->subjects; subject++) {
        failing += survey->subjects[subject].listed.count > 0;
    }
    const double verdicts = HARD_FOR_A_SAMPLE * (double)survey->samples +
                            HARD_FOR_A_SOLVE * (double)survey->solved +
                            HARD_FOR_A_VALUE * (double)trials->rejudging->values;
    const double each = verdicts / (fmax(failing, 1) * (double)trials->rejudging->sources.count);
    for (size_t subject = 0; subject < trials->subjects; subject++) {
        const SubjectSurvey *own = &survey->subjects[subject];
        for (size_t first = 0; first < own->listed.count && (double)first < each; first += BATCH) {
            const size_t left = own->listed.count - first;
            PUSH(arena, trials->listings,
                 (Listing){subject, own->listed.items + first, left < BATCH ? left : BATCH});
        }
    }
}

/* The failures among a stratum's members, and how far they may be from that either way. */
typedef struct {
    double failures, below, above;
} Estimate;

/* Only the members that were not judged are in doubt. If none was, all are taken to stay as `before`. */
static Estimate estimate_of(Stratum stratum, uint64_t members, double before)
{
    const double share = stratum.judged > 0 ? (double)stratum.failed / (double)stratum.judged : before;
    const double doubt = sqrt((double)members * (double)(members - stratum.judged));
    const Interval interval = stratum.judged > 0 && doubt > 0
                                  ? binomial_interval_quickly(stratum.failed, stratum.judged)
                                  : (Interval){0, 1};
    return (Estimate){share * (double)members, doubt * (share - interval.low),
                      doubt * (interval.high - share)};
}

/* Three errors add in squares: that of a count on all the samples, and that of each stratum. */
static ptol_rate rate_of(Strata strata, const ptol_rate *as_drawn)
{
    const double samples = (double)as_drawn->samples;
    const Estimate failed = estimate_of(strata.failed, as_drawn->count, 1);
    const Estimate passed = estimate_of(strata.passed, as_drawn->samples - as_drawn->count, 0);
    ptol_rate rate = counted_rate((uint64_t)round(failed.failures + passed.failures), as_drawn->samples);
    if (strata.failed.judged + strata.passed.judged < as_drawn->samples) {
        const double failure = (failed.failures + passed.failures) / samples;
        rate.low =
            fmax(0, failure - hypot(rate.failure - rate.low, hypot(failed.below, passed.below) / samples));
        rate.high =
            fmin(1, failure + hypot(rate.high - rate.failure, hypot(failed.above, passed.above) / samples));
        rate.failure = failure;
        rate.error = (rate.high - rate.low) / (2 * NORMAL_95 * failure);
        rate.estimator = PTOL_ESTIMATOR_IMPORTANCE;
    }
    return rate;
}

static Strata strata_of_all(const Trials *trials, size_t place)
{
    Strata total = {0};
    for (size_t i = 0; i < trials->run->sampling.threads; i++) {
        const Strata own = trials->workers[i].strata[place];
        total.passed =
            (Stratum){total.passed.judged + own.passed.judged, total.passed.failed + own.passed.failed};
        total.failed =
            (Stratum){total.failed.judged + own.failed.judged, total.failed.failed + own.failed.failed};
    }
    return total;
}

void rejudge(Arena *arena, const Rejudging *rejudging, const Run *run, const Survey *survey,
             HalvedRates rates)
{
    Arena *scratch = arena_new(arena);
    const uint64_t affordable = samples_to_rejudge(rejudging, run);
    Trials trials = {.job = {try_item},
                     .context = arena->context,
                     .rejudging = rejudging,
                     .run = run,
                     .subjects = 1 + run->plan->system->outputs.count,
                     .first_samples = affordable < survey->samples ? affordable : survey->samples,
                     .workers = NEW(scratch, Worker, run->sampling.threads)};
    const size_t places = rejudging->sources.count * trials.subjects;
    trials.first_batches = (trials.first_samples + BATCH - 1) / BATCH;
    list_failures(scratch, &trials, survey);
    for (size_t i = 0; i < run->sampling.threads; i++) {
        trials.workers[i] =
            (Worker){NEW(scratch, float, floats_drawn(run->plan->normal_count)),
                     NEW(scratch, float, floats_drawn(run->plan->normal_count)),
                     NEW(scratch, Mask, trials.subjects), NEW(scratch, Strata, places + CACHE_LINE)};
    }
    parallel_for(&trials.job, trials.first_batches + trials.listings.count, run->sampling.threads);
    run_require_sound(arena, run);
    for (size_t place = 0; place < places; place++) {
        const size_t subject = place % trials.subjects;
        rates.halved[rejudging->sources.items[place / trials.subjects]][subject] =
            rate_of(strata_of_all(&trials, place), &rates.as_drawn[subject]);
    }
    arena_free(scratch);
}
