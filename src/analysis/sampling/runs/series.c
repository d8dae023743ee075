#include "analysis/sampling/runs/series.h"

#include <string.h>

#include "base/digest.h"
#include "base/parallel.h"
#include "base/team.h"

/* Rounds double until one takes this long: so much is lost by a kill, and a team waits so often. */
static const double ROUND_SECONDS = 1;
/* For each thread, a round has room for so many numbers, but for no fewer and no more pieces than these. */
enum { ROOM = 1 << 18U, FEWEST_PIECES = 16, MOST_PIECES = 4096 };

/* One member's pieces of a round. */
typedef struct {
    Job job;
    Series *series;
    uint64_t first;
    double deadline;
    double *records;
    bool *whole;
} Slice;

static uint64_t lesser(uint64_t first, uint64_t second)
{
    return first < second ? first : second;
}

static uint64_t member_count(const Series *series)
{
    return series->sampling->shared ? team_size(series->arena) : 1;
}

/* The `count` items of each member that shares the series. */
static void *gather(Arena *arena, const Series *series, const void *mine, size_t count, size_t size)
{
    return (member_count(series) > 1 ? team_gather : arena_copy)(arena, mine, count, size);
}

static void take_leaders_sums(Arena *arena, Series *series, const double *own)
{
    const size_t size = series->standing.size;
    memcpy(series->standing.sums, gather(arena, series, own, size, sizeof *own), size * sizeof *own);
}

void series_open(Arena *arena, Series *series, const Sampling *sampling)
{
    typedef struct {
        Digest name;
        uint64_t done, stage_end, threads;
    } Greeting;
    Standing *standing = &series->standing;
    series->arena = arena;
    series->sampling = sampling;
    if (sampling->checkpoint != NULL) {
        checkpoint_recall(sampling->checkpoint, standing);
    }
    Arena *scratch = arena_new(arena);
    const Greeting own = {digest_text(EMPTY_DIGEST, standing->name), standing->done, standing->stage_end,
                          sampling->threads};
    const Greeting *all = gather(scratch, series, &own, 1, sizeof own);
    for (size_t rank = 0; rank < member_count(series); rank++) {
        if (!digest_equal(all[rank].name, all[0].name)) {
            fail(arena, PTOL_BAD_INPUT,
                 "processes 0 and %zu are at different work; give all the same model, options and program",
                 rank);
        }
        series->most_threads =
            all[rank].threads > series->most_threads ? all[rank].threads : series->most_threads;
    }
    /* Only the leader needs to see the checkpoint. */
    standing->done = all[0].done;
    standing->stage_end = all[0].stage_end;
    take_leaders_sums(scratch, series, standing->sums);
    arena_free(scratch);
}

static bool run_item(Job *job, size_t worker, uint64_t item)
{
    const Slice *slice = (const Slice *)job;
    Series *series = slice->series;
    const ptol_context *context = series->arena->context;
    const uint64_t piece = slice->first + item;
    slice->whole[item] =
        series->run_piece(series, worker, piece, slice->records + item * series->standing.size);
    if (worker == 0 && context->progress != NULL) {
        const uint64_t most = series->sampling->samples;
        context->progress->report(context->progress, lesser((piece + 1) * series->samples_each, most),
                                  lesser(series->standing.stage_end * series->samples_each, most));
    }
    return !is_interrupted(context) && (slice->deadline == 0 || clock_seconds() < slice->deadline);
}

/* Returns how many first pieces are whole. */
static uint64_t run_slice(Slice *slice, uint64_t pieces)
{
    const Series *series = slice->series;
    parallel_for(&slice->job, pieces, series->sampling->threads);
    uint64_t whole = 0;
    for (; whole < pieces && slice->whole[whole]; whole++) {
        if (series->counts_only && whole > 0) {
            series->add(series, slice->records, slice->records + whole * series->standing.size);
        }
    }
    return whole;
}

typedef struct {
    uint64_t pieces; /* that are whole */
    bool stopped, long_enough;
} Round;

/* Each member runs `each` pieces. Those after a slice that was cut short would leave a hole, and are dropped.
 */
static Round run_round(Arena *arena, Series *series, uint64_t each, double deadline)
{
    Standing *standing = &series->standing;
    const double start = clock_seconds();
    const uint64_t members = member_count(series);
    const uint64_t first =
        lesser(standing->done + (members > 1 ? team_rank(arena) * each : 0), standing->stage_end);
    Slice slice = {{run_item},
                   series,
                   first,
                   deadline,
                   NEW(arena, double, each * standing->size),
                   NEW(arena, bool, each)};
    Round own = {.pieces = run_slice(&slice, lesser(each, standing->stage_end - first))};
    own.stopped = is_interrupted(arena->context) || (deadline != 0 && clock_seconds() >= deadline);
    own.long_enough = clock_seconds() - start > ROUND_SECONDS;

    const uint64_t sent = series->counts_only ? 1 : each;
    const Round *all = gather(arena, series, &own, 1, sizeof own);
    const double *records = gather(arena, series, slice.records, sent * standing->size, sizeof(double));
    Round round = {0};
    for (size_t rank = 0; rank < members; rank++) {
        const uint64_t pieces = round.pieces == rank * each ? all[rank].pieces : 0;
        for (size_t i = 0; i < lesser(pieces, sent); i++) {
            series->add(series, standing->sums, records + (rank * sent + i) * standing->size);
        }
        round = (Round){round.pieces + pieces, round.stopped || all[rank].stopped,
                        round.long_enough || all[rank].long_enough};
    }
    standing->done += round.pieces;
    if (standing->done == 0) {
        series->add(series, standing->sums, records);
    }
    return round;
}

bool series_advance(Series *series, uint64_t end, double deadline)
{
    Standing *standing = &series->standing;
    Checkpoint *checkpoint = series->sampling->checkpoint;
    const uint64_t members = member_count(series);
    const uint64_t room = series->most_threads * lesser(FEWEST_PIECES + ROOM / standing->size, MOST_PIECES);
    uint64_t each = members > 1 || checkpoint != NULL ? series->most_threads : room;
    standing->stage_end = standing->stage_end > end ? standing->stage_end : end;
    for (Round round = {0}; !round.stopped && standing->done < standing->stage_end;) {
        Arena *scratch = arena_new(series->arena);
        const uint64_t even = (standing->stage_end - standing->done + members - 1) / members;
        round = run_round(scratch, series, lesser(each, even), deadline);
        arena_free(scratch);
        if (checkpoint != NULL && standing->done > 0) {
            checkpoint_keep(checkpoint, standing);
        }
        each = round.long_enough ? each : lesser(2 * each, room);
    }
    series->looked_at = standing->done;
    return standing->done >= standing->stage_end;
}

void series_add_each(const Series *series, double *sums, const double *record)
{
    for (size_t i = 0; i < series->standing.size; i++) {
        sums[i] += record[i];
    }
}
