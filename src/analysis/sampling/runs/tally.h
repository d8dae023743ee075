/* What a run of samples has counted. Tallies of different samples add up. */
#ifndef ANALYSIS_SAMPLING_RUNS_TALLY_H
#define ANALYSIS_SAMPLING_RUNS_TALLY_H

#include "polytol/simulate.h"
#include "stats/design.h"
#include "system/system.h"

/* What a sample can fail by, or need force for. Output i is EVENT_OUTPUT + i, and the posed
 * requirements follow the outputs. */
enum { EVENT_JAMMED, EVENT_BROKEN, EVENT_EITHER, EVENT_FORCED, EVENT_INTERFERING, EVENT_OUTPUT };

/* Some of a tally's counts, under the name that a checkpoint gives them. */
typedef struct {
    const char *name;
    uint64_t *counts;
    size_t count;
} Counters;

typedef struct {
    uint64_t samples, solved;
    uint64_t undefined; /* of the jammed, those for which an expression has no value */
    uint64_t *events;
    ReplicateCounts *replicates; /* for each event, if there is a design */
    uint64_t jams_examined, *jams_by_joint;
    LIST(uint64_t) failures; /* the numbers of the first; its capacity is how many are kept */
    LIST(Counters) counters; /* all those counts. Some point into the tally that tally_new made. */

    const Design *design; /* NULL for independent samples */
    uint64_t valued;      /* the first samples, which these lists are of */
    /* For each output and End, the value of each first sample, or NaN where it jams. NULL for an end that has
     * no limit and says little. */
    double *(*values)[2];
    double *clearances; /* likewise, even where it jams; NULL unless asked for */
    bool *assembled;    /* with those */
    double *forces; /* likewise, or NaN where it fits freely or no force will do; NULL if nothing yields */
} Tally;

/* That one of the system's posed requirements is broken at any pose. */
static inline size_t event_at_any_pose(const System *system, size_t posed)
{
    return EVENT_OUTPUT + system->outputs.count + posed;
}

static inline size_t event_count(const System *system)
{
    return event_at_any_pose(system, system->posed.count);
}

Tally *tally_new(Arena *arena, const System *system, const Design *design, size_t failures_kept);

/* As the record of a series, a tally is its counters one after another, then how many failures it has, and
 * room for their numbers. A double holds any count exactly. */
size_t tally_record_size(const Tally *tally);
void tally_to_record(const Tally *tally, double *record);
void tally_from_record(Tally *tally, const double *record);
/* For records of tallies like this one. The failures of `record` come after those of `sums`. */
void tally_add_records(const Tally *tally, double *sums, const double *record);

void tally_clear(Tally *tally);

ptol_rate tally_rate(const Tally *tally, size_t event);

#endif
