/* The requirements of a model with gaps or constraints: each is the end of its play that faces its limit. */
#ifndef ANALYSIS_SURROGATE_RUNS_PLAY_H
#define ANALYSIS_SURROGATE_RUNS_PLAY_H

#include "model/model.h"

typedef struct Play Play;

Play *play_new(Arena *arena, const ptol_model *model);

/* Gives NaN where an expression has no value. Fails where one number cannot stand for a requirement: if the
 * parts do not assemble, or there is play between two limits. */
void play_values(const Play *play, const double *variables, double *values);

#endif
