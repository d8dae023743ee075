/* The mechanism before elimination: six placements for each part but the first. */
#ifndef SYSTEM_ASSEMBLY_H
#define SYSTEM_ASSEMBLY_H

#include "system/joints/law.h"

/* Each part keeps only its own step, so a long chain costs the sum of its links. Part 0 is the root. */
typedef struct {
    size_t parent, depth;
    size_t piece; /* the first part of those that joints and fastenings tie it to */
    Motion step;  /* relative to the parent */
} PlacedPart;

typedef struct {
    Arena *arena;
    System *system;
    const Mechanism *mechanism;
    Indices joints; /* those that act, in rising order */
    JointLaw *laws; /* for each of the mechanism's */
    PlacedPart *parts;
    Span placements;
    Span rockings;             /* those by which seats rock */
    size_t earlier_placements; /* the last of those, which are of the steps before */
    /* Of the parts that deform: see system/elastic/strains.h. */
    Span modes;
    size_t *first_modes; /* for each part */
    double stiffness;
    Motion *strains; /* for each feature; NULL to take all as rigid */
} Assembly;

/* Gives each part its motion, in variables from `first` on. Without steps, fails if the joints do not hold
 * the parts in one piece. */
void place_parts(Assembly *assembly, size_t first);

static inline size_t joint_part(const Assembly *assembly, size_t joint, size_t side)
{
    return assembly->mechanism->features.items[assembly->mechanism->joints.items[joint].features[side]].part;
}

/* The motion of one part relative to another: the steps along the path between them. */
Motion motion_between(Arena *arena, const PlacedPart *parts, size_t of, size_t from);

/* The displacement of one feature relative to another. */
Motion relative_motion(const Assembly *assembly, size_t of, size_t from);

/* The displacement of a feature relative to the nominal geometry of some part, with its thermal growth. */
Motion motion_on_part(const Assembly *assembly, size_t feature, size_t part);

/* A row of a joint's law, in the assembly's variables. */
Affine apply_law(const Assembly *assembly, const Joint *joint, Motion relative, Affine row);

/* The whole law, with the features' form errors. */
JointLaw applied_law(const Assembly *assembly, const Joint *joint, Motion relative, const JointLaw *law);

/* Its own variables, if any, follow the assembly's placements. */
Output compile_requirement(const Assembly *assembly, const Requirement *requirement);

#endif
