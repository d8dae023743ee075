/* Resultants for tests, and an independent account of their support. */
#ifndef SUPPORT_RESULTANTS_H
#define SUPPORT_RESULTANTS_H

#include "support/models.h"

/* Fails the test on an error. The result lives as long as the arena. */
const ptol_resultant_result *resultant_with(Arena *arena, const ptol_model *model, const char *requirement,
                                            size_t facets);

double resultant_support(Arena *arena, const ptol_resultant_result *result, const double direction[6]);
size_t count_steps(const ptol_resultant_result *result, ptol_step_kind kind);

/* Compares the resultant of the first requirement with GLPK on the compiled system, along random mixtures of
 * the model's shifts and rotations. These must all be between the same two features. */
const ptol_resultant_result *resultant_matching_glpk(Arena *arena, const ptol_model *model, size_t facets);

/* Three balls, whose datums couple every feature. */
#define COUPLING_FILE "tests/analysis/resultant/coupling.yaml"

#endif
