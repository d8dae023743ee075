/* A feature is known by its probes: the points at which a zone holds it, each with the directions that count.
 * A plane has one along its normal at each corner, and an axis has two across it at each end. */
#ifndef SYSTEM_FEATURES_PROBES_H
#define SYSTEM_FEATURES_PROBES_H

#include "model/mechanism/mechanism.h"
#include "system/screw.h"

typedef struct {
    size_t rank;
    Screw rows[MOST_RANK];
} Probe;

typedef struct {
    LIST(Probe) list;
    Vector centre;
    double extent; /* the lever at which a rotation is compared with a translation */
    double slide;  /* a unit twist that moves the probes less than this does not move the feature */
} Probes;

/* The probes of some features together. With a `projected` height, an axis is held along its extension. */
Probes probes_of(Arena *arena, const Mechanism *mechanism, FeatureRange features, double projected);
/* The sum of (row . twist) row. For a twist of a fit, it reads how much of that twist a motion holds. */
Screw probes_reader(const Probes *probes, Screw twist);

typedef struct {
    size_t count;
    Screw items[6];
} Twists;

Twists all_translations(void);
Twists rotations_about(Vector point);

/* A least-squares basis. The moving twists displace the probes by orthonormal vectors, so independent errors
 * at the probes give independent amounts of them. The idle twists do not displace the probes, and the moving
 * ones hold none of them: a feature deviates only in the directions that move it. Start from zero. */
typedef struct {
    Twists moving, idle;
    Screw readers[6];
} ProbeFit;

/* Adds to the basis what `candidates` span beyond it. */
void fit_extend(ProbeFit *fit, const Probes *probes, Twists candidates);
/* The part of a motion that the moving twists account for. */
Motion fit_project(Arena *arena, const ProbeFit *fit, Motion motion);

#endif
