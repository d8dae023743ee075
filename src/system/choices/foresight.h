/* What can be measured before a size is chosen. Nobody knows the chosen part's own errors yet, nor the later
 * choices: those are taken as drawn, and a face that rests on them is let down again without them. */
#ifndef SYSTEM_CHOICES_FORESIGHT_H
#define SYSTEM_CHOICES_FORESIGHT_H

#include "system/system.h"

/* A form that gains less than this from a unit of some variable does not depend on it. */
#define CHOICE_NOISE 1e-7

typedef struct {
    Arena *arena;
    System *system;
    const SizeChoice *choice;
    size_t count;     /* of the deviations as they were. Those added since are known */
    bool *unknown;    /* for each of them */
    Affine **instead; /* for each that is derived from unknown ones, once it has been asked for */
} Foresight;

Foresight foresight_new(Arena *arena, System *system, size_t position);

/* A form of the deviations, in those that are known and in the choice's own. This and the next may add
 * derived deviations, which take the numbers of the first placements. */
Affine as_foreseen(const Foresight *foresight, Affine form);
/* The largest excess of some half-spaces and rings, in the same way. */
Affine foreseen_excess(const Foresight *foresight, Cones points);

/* A proven bound on a form, over the parts within their zones. */
double most_within_zones(Arena *arena, System *system, Affine form);

#endif
