/* A stop is a face that has only the freedoms which its guides leave, and is pushed along them until it
 * touches. */
#ifndef SYSTEM_ORDER_STOPS_H
#define SYSTEM_ORDER_STOPS_H

#include "system/assembly.h"

/* Placements are numbered after the derived deviations, which the stops have yet to add. Until then, these
 * stand for them, and for the amounts of each stop. */
#define TRIAL_PLACEMENTS (SIZE_MAX / 16)
#define TRIAL_AMOUNTS (2 * TRIAL_PLACEMENTS)

typedef struct {
    size_t joint;
    Indices guides;
    Cones heights; /* in the law's variables: each one's excess is the lift at which its point touches */
    Seat seat;
} Stop;

typedef LIST(Stop) Stops;

/* Rewrites the law to act only in the twists that change none of the rows `held`. If it then rests on high
 * points, fills in the stop's heights and seat. Returns why it cannot, with the law untouched, or NULL. */
const char *restrict_law(Arena *arena, Forms held, JointLaw *law, Stop *stop);

/* Derives the amounts of a seat on heights that are forms of the deviations. Its zones are of the feature. */
void derive_rest(Arena *arena, System *system, Cones heights, Seat seat, size_t feature, Affine *amounts);

/* Derives the amounts of each stop, in an assembly with trial placements. */
void rest_stops(const Assembly *assembly, Stops stops);

#endif
