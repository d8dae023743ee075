/* How far each series of a run has come, in a JSON file from which the run goes on after a kill. What lies
 * between the series is quick or repeats exactly, and is done again. docs/cluster.md gives the format. */
#ifndef ANALYSIS_SAMPLING_RUNS_CHECKPOINT_H
#define ANALYSIS_SAMPLING_RUNS_CHECKPOINT_H

#include "analysis/sampling/runs/run.h"

/* The name of the series of plain samples. Its sums are a tally's record, and its pieces are chunks. */
#define PLAIN_SERIES "counts"

typedef struct {
    const char *name;         /* tells apart any two series of a study whose pieces differ */
    uint64_t done, stage_end; /* in pieces */
    size_t size;
    double *sums;
} Standing;

/* Reads the file, if there is one, and refuses that of another study. `method` is NULL for plain Monte Carlo,
 * and `precision` 0 if there is none. In a team, only the leader reads and writes. */
Checkpoint *checkpoint_open(Arena *arena, const char *path, const Run *run, const char *method,
                            double precision);

/* Fills in a standing by its name and size, if there is one. */
void checkpoint_recall(const Checkpoint *checkpoint, Standing *standing);
/* Copies the standing, and saves the file unless it has just done so. */
void checkpoint_keep(Checkpoint *checkpoint, const Standing *standing);
/* Saves whatever was kept since the last time. */
void checkpoint_save(Checkpoint *checkpoint);

#endif
