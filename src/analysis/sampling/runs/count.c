#include <string.h>

#include "analysis/sampling/runs/series.h"
#include "base/tolerances.h"

/* Finding where a sample jams takes a full solve, so only the first few jams of the first chunks are
 * examined. */
enum { EXAMINED_CHUNKS = 1024, EXAMINED_LARGE_CHUNKS = 32, EXAMINED_IN_A_CHUNK = 32 };
/* An interior point this near the optimum leaves less than that share on a contact that bears nothing. */
static const double JAM_GAP = 1e-6, JAM_SHARE = 1e-3;

typedef struct {
    Batch *batch;
    Mask *events; /* of the present batch */
    Mask *blamed; /* for each joint, the jams of the present batch that it was counted in */
    Tally *tally; /* of the present chunk */
} Worker;

typedef struct {
    Series series;
    const Run *run;
    Worker *workers;
} Count;

static void blame(Worker *worker, size_t contact, size_t lane)
{
    const size_t joint = worker->batch->judge->plan->system->contact_origins.items[contact].joint;
    worker->tally->jams_by_joint[joint] += !has_lane(worker->blamed[joint], lane);
    worker->blamed[joint] |= (Mask)1 << lane;
}

/* Returns the samples that the judge must examine. */
static Mask examine_on_layout(Worker *worker, size_t block, Mask asked)
{
    Fitter *fitter = worker->batch->fitter;
    const SparseProgram *program = fitter->layout->blocks[block].program;
    LaneBounds bounds;
    const Mask found = fitter_worst_jam(fitter, block, asked, JAM_GAP, &bounds);
    for (Mask left = found; left != 0;) {
        const size_t lane = take_lane(&left);
        for (size_t k = 0; k < program->cone_count && bounds.upper.lanes[lane] < 0; k++) {
            if (fitter->multipliers[program->cones[k].first_row].lanes[lane] > JAM_SHARE) {
                blame(worker, fitter->layout->members.items[program->cones[k].source], lane);
            }
        }
    }
    return asked & ~found;
}

static void examine_jams(Worker *worker, Mask jammed)
{
    const Batch *batch = worker->batch;
    Judge *judge = batch->judge;
    const Plan *plan = judge->plan;
    worker->tally->jams_examined += count_lanes(jammed);
    memset(worker->blamed, 0, plan->system->joint_count * sizeof(Mask));
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        const Indices members = plan->blocks.list.items[i].members;
        Mask left = jammed & ~batch->fitting[i];
        for (left = batch->fitter != NULL && left != 0 ? examine_on_layout(worker, i, left) : left;
             left != 0;) {
            const size_t lane = take_lane(&left);
            judge_take(judge, batch->inputs, lane);
            const bool jams = judge_clearance(judge, i) < -plan->system->allowance;
            for (size_t k = 0; jams && k < members.count; k++) {
                if (lp_weight(judge->blocks[i].lp, k) > NEGLIGIBLE_SHARE) {
                    blame(worker, members.items[k], lane);
                }
            }
        }
    }
}

static void count_event(Tally *tally, size_t event, Mask samples)
{
    if (samples != 0) {
        tally->events[event] += count_lanes(samples);
        if (tally->design != NULL) {
            replicates_add(&tally->replicates[event], samples);
        }
    }
}

static void count_batch(const Count *count, Worker *worker, uint64_t number, uint64_t most_examined)
{
    const Mask present = lanes_present(number, count->run->sampling.samples);
    Batch *batch = worker->batch;
    Tally *tally = worker->tally;
    run_draw(count->run, number, batch->inputs);
    batch_assemble(batch, present, 0);
    batch_find_events(batch, present, worker->events);
    for (size_t event = 0; event < event_count(count->run->plan->system); event++) {
        count_event(tally, event, worker->events[event]);
    }
    tally->samples += count_lanes(present);
    tally->undefined += count_lanes(batch->undefined);
    tally->solved += count_lanes(batch->solved);

    for (Mask left = worker->events[EVENT_EITHER];
         left != 0 && tally->failures.count < count->run->sampling.failures_kept;) {
        tally->failures.items[tally->failures.count++] = number * BATCH + take_lane(&left);
    }
    Mask examined = 0;
    for (Mask left = worker->events[EVENT_JAMMED] & ~batch->undefined;
         left != 0 && tally->jams_examined + count_lanes(examined) < most_examined;) {
        examined |= (Mask)1 << take_lane(&left);
    }
    if (examined != 0) {
        examine_jams(worker, examined);
    }
}

static bool count_chunk(Series *series, size_t index, uint64_t chunk, double *record)
{
    const Count *count = (const Count *)series;
    Worker *worker = &count->workers[index];
    const bool is_large = worker->batch->fitter != NULL || count->run->plan->system->has_form;
    const uint64_t examined_chunks = is_large ? EXAMINED_LARGE_CHUNKS : EXAMINED_CHUNKS;
    const uint64_t end = chunk_end(count->run, chunk);
    uint64_t number = chunk * CHUNK_BATCHES;
    tally_clear(worker->tally);
    judge_restart(worker->batch->judge);
    shaper_serve_verdicts(worker->batch->judge->shaper, true);
    do {
        count_batch(count, worker, number++, chunk < examined_chunks ? EXAMINED_IN_A_CHUNK : 0);
    } while (number < end && !series_is_cut(series));
    shaper_serve_verdicts(worker->batch->judge->shaper, false);
    tally_to_record(worker->tally, record);
    return number == end;
}

static void add_tallies(const Series *series, double *sums, const double *record)
{
    tally_add_records(((const Count *)series)->workers->tally, sums, record);
}

bool count_samples(Arena *arena, const Run *run, uint64_t end, double deadline, Tally *tally)
{
    Arena *scratch = arena_new(arena);
    const size_t size = tally_record_size(tally);
    Count count = {.series = {.run_piece = count_chunk,
                              .add = add_tallies,
                              .counts_only = true,
                              .samples_each = CHUNK,
                              .standing = {.name = PLAIN_SERIES,
                                           .done = chunks_for(tally->samples),
                                           .size = size,
                                           .sums = NEW(scratch, double, size)}},
                   .run = run,
                   .workers = NEW(scratch, Worker, run->sampling.threads)};
    for (size_t i = 0; i < run->sampling.threads; i++) {
        count.workers[i] =
            (Worker){run->batches[i], NEW(scratch, Mask, event_count(run->plan->system) + CACHE_LINE),
                     NEW(scratch, Mask, run->plan->system->joint_count), run_tally(scratch, run)};
    }
    tally_to_record(tally, count.series.standing.sums);
    series_open(scratch, &count.series, &run->sampling);
    const bool whole = series_advance(&count.series, chunks_for(end), deadline);
    tally_from_record(tally, count.series.standing.sums);
    run_require_sound(arena, run);
    arena_free(scratch);
    return whole;
}
