/* Seeded mechanisms for property tests: a stack of plates on pins, dowels and slots, with datums and
 * modifiers, sometimes closed into a loop by a shaft through the first and last plate. */
#ifndef SUPPORT_RANDOM_MECHANISM_H
#define SUPPORT_RANDOM_MECHANISM_H

#include "base/vector.h"
#include "support/testing.h"

/* How the same mechanism is written down. Zeroed, it is written as generated. */
typedef struct {
    Vector axis; /* a unit vector, unless the angle is 0 */
    double angle;
    Vector shift;
    bool reversed; /* parts, features, joints, and the two sides of each joint */
    int decimals;  /* of coordinates and directions; 0 for all that a double has */
} Pose;

Pose random_pose(Dice *dice);

/* The model's text. Its requirements are `side` (a shift), `tilt` (a rotation) and `wander` (radial). */
const char *random_mechanism(Arena *arena, uint64_t seed, Pose pose);

#endif
