/* What a surrogate can take on. docs/surrogates.md states these. */
#ifndef ANALYSIS_SURROGATE_LIMITS_H
#define ANALYSIS_SURROGATE_LIMITS_H

#include "polytol/surrogate.h"

enum {
    MOST_INPUTS = 200,
    MOST_RESPONSES = 200,
    USUAL_EVALUATIONS = 400,
    USUAL_EVALUATIONS_AN_INPUT = 10, /* if that makes more */

    MOST_CHAOS_RUNS = 10000,
    MOST_KRIGING_RUNS = 1000 /* its cost is their cube */
};

static inline size_t most_evaluations(ptol_surrogate_method method)
{
    return method == PTOL_SURROGATE_PCE ? MOST_CHAOS_RUNS : MOST_KRIGING_RUNS;
}

#endif
