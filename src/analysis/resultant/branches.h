/* Links between two nodes are in parallel if they fall apart once both nodes are cut out, and in series if
 * one node parts the two. Shared deviations hold links together as nodes do, but are never cut: so every sum
 * and intersection has independent operands, and is exact. */
#ifndef ANALYSIS_RESULTANT_BRANCHES_H
#define ANALYSIS_RESULTANT_BRANCHES_H

#include "analysis/resultant/network.h"
#include "polytope/budget.h"

typedef LIST(Indices) Bundles;

/* Leaves out what hangs from one of the two nodes alone, which does not limit their relative displacement. */
Bundles parallel_branches(Arena *arena, const Network *network, Indices links, size_t from, size_t to);

/* A node that parts the ends of a branch, and the links on either side of it. */
typedef struct {
    size_t node;
    Indices before, after;
} Waist;

bool find_waist(Arena *arena, const PolyBudget *budget, const Network *network, Indices branch, size_t from,
                size_t to, Waist *waist);

#endif
