/* A polyhedron of few facets round a lifted set that has too many, with a bound on how far it stands off. */
#ifndef ANALYSIS_RESULTANT_ENCLOSE_H
#define ANALYSIS_RESULTANT_ENCLOSE_H

#include "analysis/resultant/lift.h"

typedef struct {
    const Polyhedron *polyhedron;
    double
        stand_off; /* each of its torsors is this near one of the set, in every coordinate; may be infinite */
} Enclosure;

/* Cuts down `start`, which must hold the set. If the budget runs out, the enclosure is looser. */
Enclosure lift_enclose(Arena *arena, const PolyBudget *budget, const Lift *lift, const Polyhedron *start);

#endif
