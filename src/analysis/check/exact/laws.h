/* What each kind of contact asks of the gaps between its two features. */
#ifndef ANALYSIS_CHECK_EXACT_LAWS_H
#define ANALYSIS_CHECK_EXACT_LAWS_H

#include "analysis/check/exact/sites.h"

/* The body that moves is the joint's second feature. */
typedef struct {
    Gaugings held; /* each must be zero; they are independent, and the same ones for any parts */
    Gaps clear;    /* none may be negative, and they count in the clearance */
    Gaps confined; /* the same, but they do not count */
    Gaps tight;    /* as those, of a fit that no sizes within their limits leave loose. It never gives */
    Gaps resting;  /* of a face that is pushed until it touches, and so always has room */
} Conditions;

typedef struct Coupling Coupling;

/* NULL if this reading does not know the joint. */
const Coupling *coupling_new(Arena *arena, const Mechanism *mechanism, const Joint *joint);

/* The same joint, where it has only the motions that change none of `guides`. It stays as it is if it would
 * have none, or all. NULL if this reading cannot follow it. */
const Coupling *coupling_after(Arena *arena, const Mechanism *mechanism, const Coupling *coupling,
                               Gaugings guides);

/* As drawn: the gaps that a load could close. */
Gaps coupling_play(const Coupling *coupling);
/* The same joint, where a load bears on those gaps. `forces` has one for each of their rows in turn, as a
 * share of the whole load. A gap stays open if one of its own is NaN, or all are slight. */
const Coupling *coupling_loaded(Arena *arena, const Mechanism *mechanism, const Coupling *coupling,
                                const double *forces);

/* Whether it closes faces from one side, and has not been put after other joints. */
bool coupling_is_a_face(const Coupling *coupling);
/* How many of its holds and of its restraints, the last of each, only lock a press fit. */
size_t coupling_locks(const Coupling *coupling);

/* The middle of the contact, on the drawing. */
Vector coupling_centre(const Coupling *coupling);
/* As drawn: a motion that changes none of these is one that the joint leaves free. */
Gaugings coupling_restraints(const Coupling *coupling);
/* As drawn: the rates of the conditions that are held. Those of a face that is pushed are at its middle. */
Gaugings coupling_holds(const Coupling *coupling);

Conditions coupling_conditions(Arena *arena, const Coupling *coupling, const ActualFeature pair[2]);

#endif
