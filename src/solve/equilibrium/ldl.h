/* L D L' of a small symmetric matrix, stored by rows, of which only the lower triangle is read. Unlike GSL's,
 * it goes on through a matrix that is singular. */
#ifndef SOLVE_EQUILIBRIUM_LDL_H
#define SOLVE_EQUILIBRIUM_LDL_H

#include <stdbool.h>
#include <stddef.h>

/* In place, over the rows and columns from `first`, with 1 / D on the diagonal. A pivot under `floor` is
 * raised to it. Returns whether none was. */
bool ldl_factor(double *matrix, size_t size, size_t first, double floor, double *work);

/* For a matrix that is factored from its first row. */
void ldl_solve(const double *matrix, size_t size, double *vector);

#endif
