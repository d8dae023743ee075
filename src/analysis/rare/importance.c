/* The rate P = E[1(u fails)] under the normal law f is also E[w(u) 1(u fails)] under any proposal q that
 * covers the failures, with the weight w = f / q. So P is estimated by the mean of w 1(u fails) over samples
 * of q. */
#include <inttypes.h>

#include "analysis/rare/sums.h"
#include "analysis/rare/weigh.h"

enum { PIECE_BATCHES = 8, PIECE = PIECE_BATCHES * BATCH, FIRST_PIECES = 8, MOST_PIECES_A_STAGE = 4096 };
enum { MOST_FRESH_STARTS = 4 };
/* A sample that weighs this many times a typical hit, and dominates the variance, shows a missing mode. */
static const double TELLTALE = 200;

/* The samples of one proposal. */
typedef struct {
    Series series;
    const Importance *importance;
    Scales *scales;
    Stream stream;
    uint64_t first_piece; /* those before it went to earlier proposals */
} Weighing;

static bool weigh_piece(Series *series, size_t worker, uint64_t piece, double *record)
{
    const Weighing *weighing = (const Weighing *)series;
    Scales *scales = &weighing->scales[worker];
    Sums *sums = (Sums *)record;
    judge_restart(scales->batch->judge);
    for (uint64_t i = 0; i < PIECE_BATCHES && !series_is_cut(series); i++) {
        const uint64_t number = (weighing->first_piece + piece) * PIECE_BATCHES + i;
        weigh_batch(weighing->importance, scales, weighing->stream, number);
        sums->count += BATCH;
        for (Mask left = scales->failing; left != 0;) {
            const size_t lane = take_lane(&left);
            Weights weights = {0};
            weights_add(&weights, scales->weights[lane], scales->others[lane]);
            sums_count(sums, number * BATCH + lane, weights);
        }
    }
    return sums->count == PIECE;
}

/* Starts the samples of the present proposal, after all earlier ones. */
static void start_afresh(Arena *arena, Weighing *weighing)
{
    const Importance *importance = weighing->importance;
    weighing->first_piece += weighing->series.standing.done;
    const char *name =
        text_format(arena, "importance %zu %" PRIu64 " %016" PRIx64, event_position(importance->modes->event),
                    weighing->first_piece, proposal_digest(&importance->proposal).low);
    weighing->series = (Series){.run_piece = weigh_piece, .samples_each = PIECE};
    sums_open(arena, &weighing->series, name, &importance->run->sampling);
}

/* Dropping a heavy sample adds no bias: once its mode is added, fresh ones count its region at its true
 * worth. */
static void mend_at(Importance *importance, const Weighing *weighing, uint64_t sample, double deadline)
{
    Scales *scales = weighing->scales;
    judge_restart(scales->batch->judge);
    weigh_batch(importance, scales, weighing->stream, sample / BATCH);
    importance_mend(importance, scales->points + sample % BATCH * importance->proposal.size, deadline);
}

Estimate importance_estimate(Importance *importance, Goal goal)
{
    const Run *run = importance->run;
    Arena *scratch = arena_new(importance->arena);
    Weighing weighing = {
        .importance = importance,
        .scales = NEW(scratch, Scales, run->sampling.threads),
        .stream = event_stream(run->sampling.seed, importance->modes->event, PTOL_ESTIMATOR_IMPORTANCE)};
    for (size_t i = 0; i < run->sampling.threads; i++) {
        weighing.scales[i] = scales_new(scratch, run->batches[i]);
    }
    const uint64_t most_pieces = (goal.most_samples + PIECE - 1) / PIECE;
    const Standing *standing = &weighing.series.standing;
    Estimate estimate;
    start_afresh(scratch, &weighing);
    for (uint64_t wanted = FIRST_PIECES, fresh_starts = 0;;) {
        const Sums *sums = sums_advance(&weighing.series, wanted < most_pieces ? wanted : most_pieces,
                                        MOST_PIECES_A_STAGE, goal.deadline);
        estimate = sums_estimate(sums, PTOL_ESTIMATOR_IMPORTANCE, 1);
        estimate.rate.count = estimate.share.count = estimate.pose_share.count = (uint64_t)sums->hits;
        if (time_is_up(scratch, goal.deadline)) {
            break;
        }
        if (estimate.rate.doubtful && sums->rate.largest * sums->hits > TELLTALE * sums->rate.sum &&
            fresh_starts++ < MOST_FRESH_STARTS) {
            mend_at(importance, &weighing, (uint64_t)sums->heaviest, goal.deadline);
            wanted = standing->done;
            start_afresh(scratch, &weighing);
        } else if (goal_is_met(goal, &estimate.rate) || standing->done >= most_pieces) {
            break;
        } else {
            wanted = totals_next_count(sums->rate, standing->done * PIECE, goal) / PIECE + 1;
        }
    }
    arena_free(scratch);
    return estimate;
}
