/* The part of each contact's rows that the inputs fix. A condensed plan has fewer inputs, but its rows can
 * grow as long as the block, and would then cost its square. Long rows are much alike, and share their work.
 */
#ifndef ANALYSIS_SAMPLING_SPARSE_DATA_H
#define ANALYSIS_SAMPLING_SPARSE_DATA_H

#include "analysis/sampling/sparse/layout.h"

/* Fills in the layout's `partial_sums` and `panels`, and starts its `placing`. */
void layout_add_data(Arena *arena, SparseLayout *layout);

#endif
