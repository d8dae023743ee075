#include "analysis/sampling/findings/survey.h"

#include <stdlib.h>

#include "base/parallel.h"

/* Of a subject's failures. So many give a ratio of two rates to about 1%. */
enum { MOST_LISTED = 4096, WEIGHED_IN_A_RUN = 4096, FEWEST_WEIGHED_IN_A_CHUNK = 16 };

typedef struct {
    Survey survey;
    Mask *to_weigh;      /* by subject, in the present batch */
    uint64_t *allowance; /* likewise: how many more the present chunk may weigh */
    double *ratios;
    char apart[CACHE_LINE];
} Worker;

typedef struct {
    Job job;
    ptol_context *context;
    const Run *run;
    const Reweighing *reweighing;
    uint64_t listed_from;
    size_t subjects;
    Worker *workers;
} Surveying;

/* Returns those to weigh. */
static Mask note_failures(const Surveying *surveying, Worker *worker, size_t subject, uint64_t first,
                          Mask failed)
{
    SubjectSurvey *own = &worker->survey.subjects[subject];
    own->failures += count_lanes(failed);
    for (Mask left = failed;
         left != 0 && first >= surveying->listed_from && own->listed.count < MOST_LISTED;) {
        own->listed.items[own->listed.count++] = first + take_lane(&left);
    }
    Mask to_weigh = 0;
    for (; failed != 0 && worker->allowance[subject] > 0; worker->allowance[subject]--) {
        to_weigh |= (Mask)1 << take_lane(&failed);
    }
    return to_weigh;
}

static void survey_batch(const Surveying *surveying, Worker *worker, Batch *batch, uint64_t number)
{
    const Mask present = lanes_present(number, surveying->run->sampling.samples);
    run_draw(surveying->run, number, batch->inputs);
    batch_assemble(batch, present, 0);
    Mask any = 0;
    for (size_t subject = 0; subject < surveying->subjects; subject++) {
        any |= worker->to_weigh[subject] = note_failures(surveying, worker, subject, number * BATCH,
                                                         subject_failures(batch, subject, present));
    }
    worker->survey.samples += count_lanes(present);
    worker->survey.solved += count_lanes(batch->solved);
    while (any != 0) {
        const size_t lane = take_lane(&any);
        reweigh_sample(surveying->reweighing, batch->inputs, lane, worker->ratios);
        for (size_t subject = 0; subject < surveying->subjects; subject++) {
            if (has_lane(worker->to_weigh[subject], lane)) {
                weights_take(&worker->survey.subjects[subject].weights, worker->ratios);
            }
        }
    }
}

static bool survey_chunk(Job *job, size_t index, uint64_t chunk)
{
    const Surveying *surveying = (const Surveying *)job;
    const Run *run = surveying->run;
    Worker *worker = &surveying->workers[index];
    Batch *batch = run->batches[index];
    const uint64_t even = WEIGHED_IN_A_RUN / chunks_for(run->sampling.samples);
    const uint64_t allowance = even > FEWEST_WEIGHED_IN_A_CHUNK ? even : FEWEST_WEIGHED_IN_A_CHUNK;
    for (size_t subject = 0; subject < surveying->subjects; subject++) {
        worker->allowance[subject] = surveying->reweighing->sources.count > 0 ? allowance : 0;
    }
    judge_restart(batch->judge);
    shaper_serve_verdicts(batch->judge->shaper, true);
    uint64_t number = chunk * CHUNK_BATCHES;
    do {
        survey_batch(surveying, worker, batch, number++);
    } while (number < chunk_end(run, chunk) && !is_interrupted(surveying->context));
    shaper_serve_verdicts(batch->judge->shaper, false);
    return run_goes_on(run, surveying->context, index, number * BATCH);
}

static Survey survey_new(Arena *arena, const Surveying *surveying, size_t room_to_list)
{
    const Survey survey = {.subjects = NEW(arena, SubjectSurvey, surveying->subjects)};
    for (size_t subject = 0; subject < surveying->subjects; subject++) {
        survey.subjects[subject].listed.items = NEW(arena, uint64_t, room_to_list);
        survey.subjects[subject].weights = weights_new(arena, surveying->reweighing);
    }
    return survey;
}

static int compare_samples(const void *first, const void *second)
{
    const uint64_t a = *(const uint64_t *)first;
    const uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* Each worker takes its chunks in order, so the first failures of all are among the first of each. */
static Survey add_workers(Arena *arena, const Surveying *surveying)
{
    Survey total = survey_new(arena, surveying, 0);
    for (size_t i = 0; i < surveying->run->sampling.threads; i++) {
        total.samples += surveying->workers[i].survey.samples;
        total.solved += surveying->workers[i].survey.solved;
    }
    for (size_t subject = 0; subject < surveying->subjects; subject++) {
        SubjectSurvey *sum = &total.subjects[subject];
        for (size_t i = 0; i < surveying->run->sampling.threads; i++) {
            const SubjectSurvey *own = &surveying->workers[i].survey.subjects[subject];
            sum->failures += own->failures;
            weights_add(&sum->weights, &own->weights);
            for (size_t k = 0; k < own->listed.count; k++) {
                PUSH(arena, sum->listed, own->listed.items[k]);
            }
        }
        qsort(sum->listed.items, sum->listed.count, sizeof(uint64_t), compare_samples);
        sum->listed.count = sum->listed.count < MOST_LISTED ? sum->listed.count : MOST_LISTED;
    }
    return total;
}

Survey survey_samples(Arena *arena, const Run *run, const Reweighing *reweighing, uint64_t listed_from)
{
    Arena *scratch = arena_new(arena);
    const Sampling *sampling = &run->sampling;
    Surveying surveying = {.job = {survey_chunk},
                           .context = arena->context,
                           .run = run,
                           .reweighing = reweighing,
                           .listed_from = listed_from,
                           .subjects = 1 + run->plan->system->outputs.count,
                           .workers = NEW(scratch, Worker, sampling->threads)};
    for (size_t i = 0; i < sampling->threads; i++) {
        surveying.workers[i] = (Worker){
            .survey = survey_new(scratch, &surveying, listed_from < sampling->samples ? MOST_LISTED : 0),
            .to_weigh = NEW(scratch, Mask, surveying.subjects),
            .allowance = NEW(scratch, uint64_t, surveying.subjects),
            .ratios = NEW(scratch, double, reweighing->sources.count + CACHE_LINE)};
    }
    parallel_for(&surveying.job, chunks_for(sampling->samples), sampling->threads);
    run_require_sound(arena, run);
    const Survey total = add_workers(arena, &surveying);
    arena_free(scratch);
    return total;
}
