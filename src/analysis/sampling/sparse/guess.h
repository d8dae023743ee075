/* A placement for every sample at little cost: the one that clears the nominal parts most, following the
 * deviations by least squares. Its factors are sparse where the response itself is not. */
#ifndef ANALYSIS_SAMPLING_SPARSE_GUESS_H
#define ANALYSIS_SAMPLING_SPARSE_GUESS_H

#include "analysis/sampling/sparse/layout.h"

/* Fills in the layout's `partial_sums`, `panels` and `placing`. */
void layout_add_guess(Arena *arena, SparseLayout *layout);

#endif
