/* Which rays of a cone are adjacent, by the combinatorial test on the walls that they lie on. A cut needs
 * only the walls at the rays that it removes, so each of those gets a bit and each ray a mask. */
#ifndef POLYTOPE_CONE_ADJACENCY_H
#define POLYTOPE_CONE_ADJACENCY_H

#include "polytope/cone/cone.h"

typedef LIST(uint64_t) Masks;

/* Start from `(Adjacency){.cone = cone}`. */
typedef struct {
    const PointedCone *cone;
    IndexList bit_of_wall, wall_of_bit; /* the first counts from 1, and has 0 for a wall without a bit */
    size_t words;                       /* in a mask */
    IndexList nearby;                   /* the rays that may be adjacent to a removed one, with those */
    Masks masks;                        /* of each nearby ray */
    IndexList partners;                 /* the rays that may be adjacent to one of them */
    Masks shared;                       /* the walls that each partner shares with that one */
} Adjacency;

/* For the cone's new rows. */
void adjacency_reset(Adjacency *adjacency);

/* Finds the nearby rays for one cut. */
void adjacency_find_nearby(Adjacency *adjacency, const IndexList *walls_at_ray, IndexSet removed);
/* Finds the partners of the nearby ray at this position. */
void adjacency_find_partners(Adjacency *adjacency, size_t position);

/* These take a position among the partners. */
bool adjacency_holds(const Adjacency *adjacency, size_t partner);
void adjacency_add_shared_walls(const Adjacency *adjacency, size_t partner, IndexList *walls);

#endif
