/* How a rigid counterpart sits on sampled shapes. */
#ifndef SYSTEM_FORM_SEATING_H
#define SYSTEM_FORM_SEATING_H

#include "system/form/mesh.h"

/* The motion, within `twists`, that best follows the heights of some elements. */
Motion fit_to_heights(Arena *arena, Elements elements, Cones heights, const Twists *twists);

typedef struct {
    Elements points;
    Cones heights;
    Spots outline; /* none if the points are of several faces */
    Vector load;
} Seating;

/* A counterpart that the load presses on the highest of the points, and how it can rock there. The twists
 * must be a fit's for them, with any translation first. */
JointForm seat_on_mesh(FeatureCompiler *compiler, Seating seating, const Twists *twists);

#endif
