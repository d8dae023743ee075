/* Turns placements into deviations: where parts lie in their play. At worst case that is anywhere that their
 * contacts allow, and in a sample it is drawn evenly from there. */
#ifndef SYSTEM_ORDER_PLAY_H
#define SYSTEM_ORDER_PLAY_H

#include "system/system.h"

/* Gives the system's placements as forms of its deviations. Those of the blocks that `felt` uses get derived
 * deviations and zones of their own, unless `reading` is AS_UNLIMITED; the others are zero. The new
 * deviations have the numbers that the placements had. */
const Affine *settle_placements(Arena *arena, System *system, Cones felt, Reading reading);

/* For a compiled system that has gained deviations: numbers its placements after them. */
void renumber_placements(Arena *arena, System *system);

/* How many spare normals draw_play needs. None if no requirement has play. */
size_t normals_to_draw_play(Arena *arena, const System *system);
/* Puts the outputs at one place in the play. The contacts still say whether the parts assemble. */
void draw_play(Arena *arena, System *system);

#endif
