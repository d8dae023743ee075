/* Takes a batch of points to the values of the requirements: by the model's formulas, and through its solver
 * if it has one. */
#ifndef ANALYSIS_SURROGATE_RUNS_EVALUATOR_H
#define ANALYSIS_SURROGATE_RUNS_EVALUATOR_H

#include "analysis/surrogate/runs/evaluation.h"
#include "polytol/surrogate.h"

typedef struct Evaluator Evaluator;

Evaluator *evaluator_new(Arena *arena, const ptol_model *model, const ptol_surrogate_options *options);

/* Fills in each from its variables. One that has its outputs already needs no solver. After an interruption
 * some may still be waiting. Every member of a team must call it. */
void evaluate_batch(Evaluator *evaluator, Evaluation *batch, size_t count);

/* Those that are saved for this very solver, but by another version of polytol. They are in no order. */
Evaluations runs_of_other_versions(Arena *arena, const Evaluator *evaluator);

/* Follows the last batch. It fails if another member of the team wants more. */
void evaluator_finish(const Evaluator *evaluator);

/* Where a solver's runs are saved. */
const char *runs_folder_of(Arena *arena, const ptol_model *model, const ptol_surrogate_options *options);

#endif
