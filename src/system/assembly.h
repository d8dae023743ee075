/* The mechanism before elimination: six placements for each part but the first. */
#ifndef SYSTEM_ASSEMBLY_H
#define SYSTEM_ASSEMBLY_H

#include "system/joints/law.h"

typedef struct {
    Arena *arena;
    System *system;
    const Mechanism *mechanism;
    JointLaw *laws;
    Motion *parts;
    Span placements;
} Assembly;

/* Gives each part its motion. Fails if the joints do not hold the parts in one piece. */
void place_parts(Assembly *assembly);

/* The displacement of one feature relative to another. */
Motion relative_motion(const Assembly *assembly, size_t of, size_t from);

/* A row of the law between two features, in the assembly's variables. */
Affine apply_law(const Assembly *assembly, const size_t features[2], Motion relative, Affine row);

/* Its own variables, if any, follow the assembly's placements. */
Output compile_requirement(const Assembly *assembly, const Requirement *requirement);

#endif
