/* What a resultant says of its mechanism. Both take it with its rotations multiplied by the lever. */
#ifndef ANALYSIS_RESULTANT_MEANING_H
#define ANALYSIS_RESULTANT_MEANING_H

#include "analysis/resultant/lift.h"

/* The requirement with its pieces as forms of the torsor, then of its own variables, and then of the sizes of
 * its first two features. */
Output requirement_by_torsor(Arena *arena, const Network *network);

/* Fills in the containment, with the requirement's limits and range. */
void resultant_compare(Arena *arena, const Network *network, const Polyhedron *resultant,
                       ptol_resultant_result *result);

/* A basis of the motions that leave the requirement's value alone. */
Lines unfelt_motions(Arena *arena, const Network *network);
/* The motions that slide one of the requirement's two features within itself, and leave its value alone. */
Lines idle_motions(Arena *arena, const Network *network);

/* Fills in the free motions: slides first, then turns, along the global axes where they can be. */
void resultant_name_freedoms(Arena *arena, const Network *network, const Polyhedron *resultant,
                             ptol_resultant_result *result);

#endif
