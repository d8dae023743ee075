/* The extreme rays of a cone by walking from each to its neighbours: gift wrapping (Chand and Kapur 1970).
 * The edges at a ray are the rays of the small cone of the rows that it lies on, so degeneracy needs no
 * perturbation, and the work is in proportion to rays times rows. */
#ifndef POLYTOPE_CONE_RAY_WALK_H
#define POLYTOPE_CONE_RAY_WALK_H

#include "polytope/cone/cone.h"

typedef struct RayWalk RayWalk;

/* Starts from the first ray of `seed`, which must be settled, and shares its rows, arena and budget. */
RayWalk *ray_walk_new(const PointedCone *seed);
/* Follows the edges of one more ray. */
ConeProgress ray_walk_step(RayWalk *walk);

/* The rays found so far, all settled. */
PointedCone *ray_walk_cone(const RayWalk *walk);
uint64_t ray_walk_effort(const RayWalk *walk);

#endif
