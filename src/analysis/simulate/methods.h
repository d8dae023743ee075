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

/* Fills in the findings, and what the result says of the run. Returns the tally of the plain samples. */
const Tally *find_rates(Simulation *simulation);

#endif
