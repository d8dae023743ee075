/* The mechanism before elimination: six placements for each part but the first. */
#ifndef SYSTEM_ASSEMBLY_H
#define SYSTEM_ASSEMBLY_H

#include "system/joints/law.h"
#include "system/tree.h"

typedef struct {
    Arena *arena;
    System *system;
    const Mechanism *mechanism;
    JointLaw *laws;
    PlacedPart *parts;
    Span placements;
    /* Of the parts that deform: see system/elastic/strains.h. */
    Span modes;
    size_t *first_modes; /* for each part */
    double stiffness;
    Motion *strains; /* for each feature; NULL to take all as rigid */
} Assembly;

/* Gives each part its motion. Fails if the joints do not hold the parts in one piece. */
void place_parts(Assembly *assembly);

/* The displacement of one feature relative to another. */
Motion relative_motion(const Assembly *assembly, size_t of, size_t from);

/* The displacement of a feature relative to the nominal geometry of some part, with its thermal growth. */
Motion motion_on_part(const Assembly *assembly, size_t feature, size_t part);
/* A disc of no radius that holds the point's displacement square to `axis`. */
Cone offset_across(Arena *arena, Motion motion, Vector point, Vector axis);

/* A row of the law between two features, in the assembly's variables. */
Affine apply_law(const Assembly *assembly, const size_t features[2], Motion relative, Affine row);

/* Its own variables, if any, follow the assembly's placements. */
Output compile_requirement(const Assembly *assembly, const Requirement *requirement);

#endif
