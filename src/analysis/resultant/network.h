/* A mechanism, or a chain of torsors, as a graph. Its nodes are the parts and those features that deviate;
 * its links are the displacements that a tolerance or a joint allows between two nodes. */
#ifndef ANALYSIS_RESULTANT_NETWORK_H
#define ANALYSIS_RESULTANT_NETWORK_H

#include "polytol/resultant.h"
#include "solve/blocks.h"
#include "system/system.h"

enum { TORSOR_SIZE = 6 };

/* The variables are the system's deviations, and then six for each joint. */
typedef struct {
    ptol_step_kind kind;
    const char *name;
    size_t ends[2];
    Motion motion; /* of the second end relative to the first */
    LIST(Affine) equations;
    Cones contacts;
    Indices zone_blocks; /* that limit its deviations. Links that share one are coupled. */
} Link;

typedef struct {
    const System *system;
    size_t output;                  /* the requirement's place among the system's */
    const Requirement *requirement; /* NULL for a chain */
    const char *of_name, *from_name;
    Vector at;
    Names nodes;
    LIST(Link) links;
    size_t from, of; /* the nodes between which the resultant is taken */
    Blocks zones;
    size_t variable_count;
    Vector growth;         /* by warmth, of `of` relative to `from` at the requirement's point */
    double lever;          /* rotations are multiplied by this, so that all six coordinates are lengths */
    double largest_circle; /* the radius, or 0 if there is none */
    bool has_spheres;
} Network;

/* Fails otherwise, as a network does. */
void require_one_pose(const Arena *arena, const ptol_model *model);

Network *network_new(Arena *arena, const System *system, size_t output);
/* Unless `parts` is NULL, the deviations have those values, and no zones. */
Network *network_of_parts(Arena *arena, const System *system, size_t output, const double *parts);

/* The first step of network_new for each kind of model: all but the zones and circles. */
void network_link_mechanism(Arena *arena, Network *network);
void network_link_chain(Arena *arena, Network *network);

Indices network_all_links(Arena *arena, const Network *network);

/* Any displacement, as six variables from `first` on: rotations about `point` by the lever, then shifts. */
Motion network_torsor(Arena *arena, const Network *network, Vector point, size_t first);

#endif
