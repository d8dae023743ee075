/* Halves tolerances of any kind, by judging some of a survey's samples again with each halved in turn: the
 * first of all, and further failures, since those decide most. The two are then scaled to the whole. */
#ifndef ANALYSIS_SAMPLING_FINDINGS_REJUDGE_H
#define ANALYSIS_SAMPLING_FINDINGS_REJUDGE_H

#include "analysis/sampling/findings/survey.h"

typedef struct {
    Indices sources;
    const SourceInputs *inputs; /* by source */
    uint64_t values;            /* that a simulation can afford for its statistics, as a measure of time */
} Rejudging;

/* How many first samples it can afford: whole batches, or all. The survey lists the failures after them. */
uint64_t samples_to_rejudge(const Rejudging *rejudging, const Run *run);

/* Fills in the rates of its sources. */
void rejudge(Arena *arena, const Rejudging *rejudging, const Run *run, const Survey *survey,
             HalvedRates rates);

#endif
