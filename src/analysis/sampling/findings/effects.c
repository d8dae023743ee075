/* Jansen's estimate: half the mean square of the change when one tolerance's deviations are drawn again and
 * all others are kept. An output counts only where the parts assemble both times. An estimate from n
 * pairs is off by about 2 / sqrt(n) of itself, so a first stage finds the large effects, and they get most.
 */
#include "analysis/sampling/findings/effects.h"

#include "base/parallel.h"

/* Of one source. The most give a share to about 0.01. */
enum { MOST_PAIRS = 10000, FEWEST_PAIRS = 8 };
/* The pairs of an item take one batch of normals. Items go in rounds, to bound the memory for their sums. */
enum { PAIRS_IN_AN_ITEM = BATCH / 2, ITEMS_IN_A_ROUND = 16 };
static const double FIRST_STAGE = 0.4;
/* Each further digit would cost a disc two pivots. */
static const double CLEARANCE_PRECISION = 1e-6;

typedef struct {
    double squares, pairs;
} Effect;

typedef struct {
    const System *system;
    Judge *judge;
    Workshop *workshop;
    float *batch;
    double *normals;
    double *kept, *redrawn; /* the deviations of two assemblies */
    double *before, *after; /* by subject */
} Experiment;

typedef struct {
    Job job;
    const ptol_context *context;
    Sampling sampling;
    Indices sources;
    size_t subjects;
    Span *wanted; /* by the position of the source: its pairs in this stage */
    uint64_t first_item;
    Experiment *experiments;                   /* by worker */
    Effect *records[ITEMS_IN_A_ROUND], *total; /* each by the position of the source, and by subject */
} Study;

static void make_parts(const Experiment *experiment, size_t lane, double *deviations)
{
    const System *system = experiment->system;
    for (size_t i = 0; i < system_basic_count(system); i++) {
        experiment->normals[i] = experiment->batch[i * BATCH + lane];
        deviations[i] =
            system->deviations.items[i].mean + system->deviations.items[i].sigma * experiment->normals[i];
    }
    workshop_make(experiment->workshop, experiment->normals, deviations);
}

/* The end of the play that is limited, or else the middle of both. The least of a length says little. */
static double value_that_matters(Judge *judge, size_t index)
{
    const Output *output = &judge->plan->system->outputs.items[index];
    const bool limited[] = {[END_MIN] = isfinite(output->min), [END_MAX] = isfinite(output->max)};
    double sum = 0;
    int ends = 0;
    for (End end = END_MIN; end <= END_MAX; end++) {
        const bool telling = end_is_telling(output, end);
        if (limited[END_MIN] || limited[END_MAX] ? limited[end] : telling) {
            sum += judge_value(judge, index, end);
            ends++;
        }
    }
    return sum / ends;
}

/* NaN for what has no value. */
static void measure(const Experiment *experiment, size_t redrawn_source, double *values)
{
    const System *system = experiment->system;
    Judge *judge = experiment->judge;
    for (size_t i = 0; i < system_basic_count(system); i++) {
        const bool redrawn = system->deviations.items[i].source == redrawn_source;
        judge->point[i] = redrawn ? experiment->redrawn[i] : experiment->kept[i];
    }
    const bool defined = system_derive(system, judge->point);
    values[0] = defined ? judge_least_clearance(judge, CLEARANCE_PRECISION) : NAN;
    judge_release(judge);
    const bool assembles = values[0] >= -system->allowance || (defined && judge_press(judge) != FIT_NONE);
    for (size_t i = 0; i < system->outputs.count; i++) {
        values[1 + i] = assembles ? value_that_matters(judge, i) : NAN;
    }
}

static void add_pairs(const Study *study, const Experiment *experiment, size_t pair, Effect *record)
{
    bool measured = false;
    for (size_t k = 0; k < study->sources.count && !is_interrupted(study->context); k++) {
        if (!span_holds(study->wanted[k], pair)) {
            continue;
        }
        if (!measured) {
            make_parts(experiment, 2 * pair % BATCH, experiment->kept);
            make_parts(experiment, 2 * pair % BATCH + 1, experiment->redrawn);
            measure(experiment, experiment->system->sources.count, experiment->before);
            measured = true;
        }
        measure(experiment, study->sources.items[k], experiment->after);
        for (size_t subject = 0; subject < study->subjects; subject++) {
            const double change = experiment->after[subject] - experiment->before[subject];
            if (isfinite(change)) {
                record[k * study->subjects + subject].squares += change * change / 2;
                record[k * study->subjects + subject].pairs++;
            }
        }
    }
}

static bool run_item(Job *job, size_t worker, uint64_t item)
{
    const Study *study = (const Study *)job;
    const Experiment *experiment = &study->experiments[worker];
    const uint64_t number = study->first_item + item;
    study->sampling.kernel->draw((Stream){study->sampling.seed, EFFECTS_STREAM}, number,
                                 experiment->system->deviations.count, experiment->batch);
    judge_restart(experiment->judge);
    for (size_t pair = number * PAIRS_IN_AN_ITEM; pair < (number + 1) * PAIRS_IN_AN_ITEM; pair++) {
        add_pairs(study, experiment, pair, study->records[item]);
    }
    return !is_interrupted(study->context);
}

/* The records are added in order, so the sums do not depend on the threads. */
static void run_stage(Study *study)
{
    const size_t places = study->sources.count * study->subjects;
    uint64_t end = 0;
    for (size_t k = 0; k < study->sources.count; k++) {
        const uint64_t own = (study->wanted[k].end + PAIRS_IN_AN_ITEM - 1) / PAIRS_IN_AN_ITEM;
        end = own > end ? own : end;
    }
    for (study->first_item = study->wanted[0].first / PAIRS_IN_AN_ITEM;
         study->first_item < end && !is_interrupted(study->context); study->first_item += ITEMS_IN_A_ROUND) {
        const uint64_t left = end - study->first_item;
        const uint64_t done = parallel_for(&study->job, left < ITEMS_IN_A_ROUND ? left : ITEMS_IN_A_ROUND,
                                           study->sampling.threads);
        for (size_t i = 0; i < done * places; i++) {
            Effect *own = &study->records[i / places][i % places];
            study->total[i % places].squares += own->squares;
            study->total[i % places].pairs += own->pairs;
            *own = (Effect){0};
        }
    }
}

static double variance_of(const Study *study, size_t position, size_t subject)
{
    const Effect effect = study->total[position * study->subjects + subject];
    return effect.squares / effect.pairs;
}

/* Each source gets further pairs by the largest share that it has of any subject. */
static void share_out(Arena *arena, Study *study, double pairs)
{
    double *claims = NEW(arena, double, study->sources.count);
    for (size_t subject = 0; subject < study->subjects; subject++) {
        double whole = 0;
        for (size_t k = 0; k < study->sources.count; k++) {
            whole += fmax(variance_of(study, k, subject), 0);
        }
        for (size_t k = 0; k < study->sources.count && whole > 0; k++) {
            claims[k] = fmax(claims[k], variance_of(study, k, subject) / whole);
        }
    }
    double all = 0;
    for (size_t k = 0; k < study->sources.count; k++) {
        all += claims[k];
    }
    for (size_t k = 0; k < study->sources.count; k++) {
        const size_t done = study->wanted[k].end;
        const double more = all > 0 ? pairs * claims[k] / all : 0;
        study->wanted[k] = (Span){done, (size_t)fmin((double)done + more, MOST_PAIRS)};
    }
}

static Experiment experiment_new(Arena *arena, const Plan *plan)
{
    const System *system = plan->system;
    const size_t count = system->deviations.count;
    return (Experiment){.system = system,
                        .judge = judge_new(arena, plan),
                        .workshop = workshop_new(arena, system),
                        .batch = NEW(arena, float, floats_drawn(count)),
                        .normals = NEW(arena, double, count),
                        .kept = NEW(arena, double, count),
                        .redrawn = NEW(arena, double, count),
                        .before = NEW(arena, double, 1 + system->outputs.count),
                        .after = NEW(arena, double, 1 + system->outputs.count)};
}

static void run_study(Arena *arena, Study *study, const Plan *plan, double pairs)
{
    const size_t count = study->sources.count;
    study->wanted = NEW(arena, Span, count);
    study->experiments = NEW(arena, Experiment, study->sampling.threads);
    study->total = NEW(arena, Effect, count * study->subjects);
    for (size_t i = 0; i < study->sampling.threads; i++) {
        study->experiments[i] = experiment_new(arena, plan);
    }
    for (size_t i = 0; i < ITEMS_IN_A_ROUND; i++) {
        study->records[i] = NEW(arena, Effect, count * study->subjects);
    }
    const double first = fmin(fmax(FIRST_STAGE * pairs / (double)(count + 1), FEWEST_PAIRS), MOST_PAIRS);
    for (size_t k = 0; k < count; k++) {
        study->wanted[k].end = (size_t)first;
    }
    run_stage(study);
    share_out(arena, study, (1 - FIRST_STAGE) * pairs);
    run_stage(study);
}

double **total_effects(Arena *arena, const System *system, Polygon polygon, Sampling sampling,
                       Indices sources, uint64_t pairs)
{
    Arena *scratch = arena_new(arena);
    sampling.threads = sampling.threads < ITEMS_IN_A_ROUND ? sampling.threads : ITEMS_IN_A_ROUND;
    Study study = {.job = {run_item},
                   .context = arena->context,
                   .sampling = sampling,
                   .sources = sources,
                   .subjects = 1 + system->outputs.count};
    if (sources.count > 0) {
        run_study(scratch, &study, plan_of_deviations(scratch, system, polygon), (double)pairs);
    }
    double **variances = NEW(arena, double *, study.subjects);
    for (size_t subject = 0; subject < study.subjects; subject++) {
        variances[subject] = NEW(arena, double, system->sources.count);
        for (size_t k = 0; k < sources.count; k++) {
            variances[subject][sources.items[k]] = variance_of(&study, k, subject);
        }
    }
    arena_free(scratch);
    return variances;
}
