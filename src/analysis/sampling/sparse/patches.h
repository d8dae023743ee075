/* A guess that fails, fails in few places, and most jams are among a few parts. So each block is covered with
 * patches, which mend the one and prove the other at a cost that does not grow with the block. A poor patch
 * costs time, and never a verdict. */
#ifndef ANALYSIS_SAMPLING_SPARSE_PATCHES_H
#define ANALYSIS_SAMPLING_SPARSE_PATCHES_H

#include "analysis/sampling/sparse/layout.h"

/* Fills in the `patches` of the layout's blocks. */
void layout_add_patches(Arena *arena, SparseLayout *layout);

#endif
