/* A one-dimensional stack-up, as a spreadsheet saves it. docs/stack-ups.md lists the columns. */
#ifndef MODEL_STACK_STACK_H
#define MODEL_STACK_STACK_H

#include "model/equations/equations.h"

typedef struct {
    Variable dimension;
    double sensitivity; /* with its direction */
} StackRow;

typedef struct {
    const char *title;
    LIST(StackRow) rows; /* their names all differ */
    Limits limits;
} Stack;

/* Sets the reader's unit. `min` and `max` may be NULL. */
const Stack *read_stack(Reader *reader, const char *file, const char *text, const char *min, const char *max);

/* A copy in which the rows named have these half-widths, about the same middles. */
const Stack *stack_with_tolerances(Arena *arena, const Stack *stack, const char *const *names,
                                   const double *halves, size_t count);
/* Each row's half-width, under its name. */
const Parameter *stack_parameters(Arena *arena, const Stack *stack);

#endif
