/* The form of several cylinders in a common zone: twice the farthest that any point of theirs lies from their
 * least-squares cylinder (Gouyou 2018, section IV.3.2).
 *
 * That cylinder is fitted to the circles at the features' ends, which weigh alike. It is linear in their
 * offsets and radii, so a circle with the residues u and r lies up to |u| + |r| from it. */
#ifndef SYSTEM_ELASTIC_CYLINDRICITY_H
#define SYSTEM_ELASTIC_CYLINDRICITY_H

#include "system/assembly.h"

/* Two pieces for each circle, for r and for -r. The features must be coaxial. */
Cones cylindricity_pieces(const Assembly *assembly, const Requirement *requirement);

/* The same pieces, over any variables, with those of a feature that deforms replaced by one for each of its
 * nodes: a strained circle is no longer round. */
Cones cylindricity_at_nodes(const Assembly *assembly, const Requirement *requirement, Cones pieces);

#endif
