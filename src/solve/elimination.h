/* Sparse Gaussian elimination of unknowns from linear equations whose other variables are data. */
#ifndef SOLVE_ELIMINATION_H
#define SOLVE_ELIMINATION_H

#include "solve/affine.h"

typedef struct {
    Affine form;    /* equal to zero */
    Affine sources; /* the given equations that were combined into it, as terms over their positions */
} Equation;

typedef struct {
    size_t rank;
    /* For each unknown, from the span's first. A value is in the data and the unknowns left free; a free one
     * stands for itself. */
    bool *solved;
    Affine *values;
    LIST(Equation) leftovers; /* what the dependent equations ask of the data */
} Elimination;

Elimination eliminate(Arena *arena, const Affine *equations, size_t count, Span unknowns);

/* Some of the forms, in their order, of which the others are combinations, constants and all. They are as far
 * from dependent as a greedy choice finds. The forms have only the first `variables`, which are few. */
Forms spanning_forms(Arena *arena, Forms forms, size_t variables);

#endif
