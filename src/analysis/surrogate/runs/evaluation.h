/* One evaluation of a model. */
#ifndef ANALYSIS_SURROGATE_RUNS_EVALUATION_H
#define ANALYSIS_SURROGATE_RUNS_EVALUATION_H

#include "model/model.h"

typedef enum { RUN_WAITING, RUN_MADE, RUN_REUSED } RunState;

typedef struct {
    const double *variables;
    const char *const *fields; /* the text of each of the solver's */

    RunState state;
    const char *failure;   /* why it has no values, or NULL */
    const char *folder;    /* within that of the saved runs, if its files are kept */
    const double *outputs; /* the solver's; NULL if it failed */
    const double *values;  /* of the requirements */
} Evaluation;

typedef LIST(Evaluation) Evaluations;

#endif
