/* How every method spends its time: on a series of numbered pieces, each of which gives a record of sums.
 * A record depends on the piece's number alone, and the records are added in order. So threads and the
 * members of a team may share the pieces in any way, and a checkpoint needs only the sums so far.
 *
 * A series goes in stages, between which its method looks at the sums and decides whether to go on. */
#ifndef ANALYSIS_SAMPLING_RUNS_SERIES_H
#define ANALYSIS_SAMPLING_RUNS_SERIES_H

#include "analysis/sampling/runs/checkpoint.h"

/* Embed a Series as the first member of the struct that holds its data. */
typedef struct Series Series;
struct Series {
    /* Fills in a record that starts at zero, and must neither allocate nor fail. If it meets `series_is_cut`,
     * it returns false, with the record of as much as it did. */
    bool (*run_piece)(Series *series, size_t worker, uint64_t piece, double *record);
    void (*add)(const Series *series, double *sums, const double *record);
    bool counts_only;      /* no sum is rounded, so each member may add up its own pieces */
    uint64_t samples_each; /* of a piece, for the report of progress */
    Standing standing;

    /* The series sets these. */
    Arena *arena;
    const Sampling *sampling;
    uint64_t most_threads; /* of any member */
    uint64_t looked_at;    /* the pieces done when series_advance last returned; 0 before, even if resumed */
};

/* Takes the standing from the checkpoint, if that holds one of the same name. */
void series_open(Arena *arena, Series *series, const Sampling *sampling);

/* Runs the pieces up to `end`, or to the end of a later stage that was resumed. Returns false if the deadline
 * or an interrupt came first. Should no piece be whole by then, the sums are those of a part of the first,
 * and the series cannot go on. */
bool series_advance(Series *series, uint64_t end, double deadline);

static inline bool series_is_cut(const Series *series)
{
    return sampling_is_cut(series->sampling, series->arena->context);
}

/* An `add` for records that hold nothing but sums. */
void series_add_each(const Series *series, double *sums, const double *record);

#endif
