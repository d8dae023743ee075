/* Finds a number in what a solver wrote. It takes the word where the model says the number is, and never
 * searches on for one that parses: NaN or a row of stars is a failed run. */
#ifndef MODEL_SOLVER_OUTPUT_H
#define MODEL_SOLVER_OUTPUT_H

#include "model/syntax/reader.h"

typedef enum { TAKE_FIRST, TAKE_LAST, TAKE_MIN, TAKE_MAX, TAKE_MAX_ABS, TAKE_SUM, TAKE_MEAN } Take;

typedef struct {
    const Node *key; /* that names it */
    const char *file;
    const char *after; /* its last occurrence marks the place; empty for the start of the file */
    size_t column;     /* from 1, in the table below the mark; 0 for the next word */
    Take take;
} SolverOutput;

/* `text` is that of the output's file. */
double output_find(Arena *arena, const SolverOutput *output, const char *text);

#endif
