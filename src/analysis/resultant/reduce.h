/* Reduces a network to one polyhedron. */
#ifndef ANALYSIS_RESULTANT_REDUCE_H
#define ANALYSIS_RESULTANT_REDUCE_H

#include "analysis/resultant/lift.h"

/* Its polyhedra have their rotations multiplied by the network's lever. */
typedef struct {
    LIST(ptol_step) steps; /* the last is the resultant */
    const char *expression;
    double stand_off; /* of an Enclosure; or 0 */
} Derivation;

/* Exact, unless there are `idle` motions, which the requirement does not feel: they ask for an enclosure. */
Derivation network_reduce(Arena *arena, const PolyBudget *budget, const Network *network, size_t facets,
                          Lines idle);

#endif
