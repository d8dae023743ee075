/* Some contacts of a sparse layout, which grow ring by ring. Windows and patches are cut from them. */
#ifndef ANALYSIS_SAMPLING_SPARSE_NEIGHBOURS_H
#define ANALYSIS_SAMPLING_SPARSE_NEIGHBOURS_H

#include "analysis/sampling/sparse/layout.h"

typedef struct {
    Arena *arena;
    const SparseLayout *layout;
    const Cone *piece; /* unless NULL, its placements count as those of a contact do */
    Indices contacts;
    Indices moving; /* placements that disturb no other contact */
} Neighbourhood;

/* Lets the contacts' placements move, but for a hub's, and takes in every contact that they would disturb. */
void neighbourhood_grow(Neighbourhood *near);

/* All the placements that it feels. */
Indices neighbourhood_placements(const Neighbourhood *near);

#endif
