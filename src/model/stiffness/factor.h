/* A body's matrix, factored by CHOLMOD. */
#ifndef MODEL_STIFFNESS_FACTOR_H
#define MODEL_STIFFNESS_FACTOR_H

#include "model/stiffness/body.h"

typedef struct Factor Factor;

/* A free body is held by just enough rows to stop its rigid motions. Refuses a matrix that is then indefinite
 * or singular. */
Factor *factor_new(Arena *arena, const Body *body);

/* Turns the force on each row into its displacement. On a free body the forces must balance. */
void factor_solve(const Arena *arena, Factor *factor, double *rows);

#endif
