/* How each method gets its rates. All start with plain samples, which also give the statistics. */
#ifndef ANALYSIS_SIMULATE_METHODS_H
#define ANALYSIS_SIMULATE_METHODS_H

#include "analysis/rare/rare.h"

typedef struct {
    Arena *arena, *scratch; /* for the result, and for the rest */
    Judge *judge;
    ptol_simulate_options options; /* settled */
    Concern concern;
    Sampling sampling;
    Findings findings;
    ptol_simulation *result;
} Simulation;

/* Whatever does not watch the clock is interrupted a moment after the deadline, unless that is 0, for as long
 * as the arena lives. Not in a team, whose members must stop together. */
void back_up_deadline(Arena *arena, double deadline);

/* Fills in the findings, and what the result says of the run. Returns the tally of the plain samples. */
Tally *find_rates(Simulation *simulation);

#endif
