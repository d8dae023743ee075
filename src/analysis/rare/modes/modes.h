/* The ways in which one event comes about, each with its most likely point.
 *
 * Every dual solution of a clearance LP is a half-space of the inputs in which the parts jam, so non-assembly
 * is a union of half-spaces. A linear limit is broken on a convex set, whose faces are the dual solutions of
 * its own LP and of the clearance LPs. A round limit is a union of linear ones. */
#ifndef ANALYSIS_RARE_MODES_MODES_H
#define ANALYSIS_RARE_MODES_MODES_H

#include "analysis/rare/event.h"
#include "analysis/rare/modes/space.h"
#include "stats/draws.h"
#include "stats/multinormal.h"

/* Tangent planes this far apart miss about 1% of a round boundary's probability. */
#define NEIGHBOURLY 0.4
/* What is this near a mode is within reach of its samples. */
#define WITHIN_REACH 2.0

typedef enum {
    MODE_DOMINANT, /* the most likely of those near it */
    MODE_FLANK,    /* on the side of a dominant one, where the boundary curves */
    MODE_ROUGH     /* a point of the boundary, whose normal is not known */
} ModeKind;

typedef struct {
    ModeKind kind;
    double index; /* of reliability: the design point is index * direction. Negative if the origin fails. */
    Affine direction; /* a unit vector of u, towards failure; empty if all fails */
    Cuts cuts;        /* those that hold the design point */
    End end;          /* of a broken output, */
    Affine aim;       /* and the linear form that goes beyond its limit */
} Mode;

typedef struct Breaker Breaker;

typedef struct {
    Arena *arena;
    Space space;
    size_t event;
    LIST(Mode) list;
    double mass;          /* the sum of the modes' normal tails */
    double news;          /* the part of it that the present round has found in new places */
    double nearest;       /* the least index */
    bool crowded;         /* there were more than can be kept */
    bool impossible;      /* it is proven that the event never happens */
    Breaker *breakers[2]; /* for each End of an output that has a limit there */
    Draws draws, rays;    /* the same for every seed */
} Modes;

/* Searches from random directions until no more are found. The list stays empty for an event
 * that is plainly rarer than `too_small`. Returns false if time or room ran out first. */
bool modes_seek(Modes *modes, Arena *arena, Judge *judge, size_t event, double too_small, double deadline);

/* Copies the mode into the list, unless it is negligible or has a near neighbour there. */
void modes_add(Modes *modes, Mode mode);
/* Whether the search would add nothing by going on from this mode. */
bool modes_know(const Modes *modes, const Mode *mode);

/* Adds the flank to which a failing point belongs, and if that is `sought`, the dominant mode that it leads
 * to. */
void modes_cover(Modes *modes, const double *point, ModeKind sought);
/* Adds where the line from the origin to a failing point meets the boundary. */
void modes_cover_roughly(Modes *modes, const double *point);
/* Adds the dominant mode of a failing point, and a rough one if that leaves the point uncovered. */
void modes_cover_fully(Modes *modes, const double *point);
/* Whether the point is beyond the tangent plane of some mode, or within `margin` of it. */
bool modes_hold(const Modes *modes, const double *point, double margin);

/* The mode as a polyhedron: exact where the space and the contacts are linear. */
Region mode_region(Arena *arena, Modes *modes, const Mode *mode, size_t trials, double deadline);

#endif
