/* The saved runs of a solver: a JSON file for each, named by a digest of all that the solver is given and of
 * how its outputs are read. So a changed model finds none of the old runs, unless the solver could not tell
 * the change. A file appears whole or not at all, and any number of processes may share a folder. */
#ifndef ANALYSIS_SURROGATE_RUNS_STORE_H
#define ANALYSIS_SURROGATE_RUNS_STORE_H

#include "analysis/surrogate/runs/evaluation.h"
#include "analysis/surrogate/runs/snapshot.h"
#include "base/digest.h"

typedef struct {
    const Equations *equations;
    const char *path;
    Snapshot *files; /* for each of the solver's; empty for a template */
    Digest digest;   /* of what the runs have in common */
    Digest stamp;    /* of the programs' sizes and dates */
} Store;

/* Reads the solver's files, and writes nothing. */
Store store_open(Arena *arena, const Equations *equations, const char *path);

const char *store_key(Arena *arena, const Store *store, const Evaluation *run);

/* Leaves the run waiting if it is not there, is damaged, or ran out of less time than it now has. */
void store_load(Arena *arena, const Store *store, Evaluation *run);

/* The variables alone of each run that another version saved in the folder, whatever its solver was. */
Evaluations store_list_other_versions(Arena *arena, const Store *store);

typedef struct {
    const char *folder; /* the path of the run's own, where the file is drafted */
    double seconds;
    bool timed_out;
} Circumstances;

void store_save(Arena *arena, const Store *store, const Evaluation *run, Circumstances circumstances);

#endif
