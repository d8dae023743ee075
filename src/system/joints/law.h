/* What a joint asks of the two features that it joins, whatever the rest of the mechanism does. */
#ifndef SYSTEM_JOINTS_LAW_H
#define SYSTEM_JOINTS_LAW_H

#include "system/system.h"

/* A law's variables: the twist of the second feature relative to the first, as in a Motion, and then the size
 * of each from the middle of its limits. */
enum { LAW_FIRST_SIZE = 6, LAW_VARIABLES = 8 };

typedef struct {
    LIST(Affine) equations;
    Cones contacts;
    LIST(ContactOrigin) origins;
    size_t held;   /* how many of the six freedoms it removes or limits */
    Vector centre; /* of its sites */
    double extent;
} JointLaw;

/* `what` names the joint in messages. May add to `notes`. */
JointLaw joint_law(Arena *arena, const Mechanism *mechanism, const Joint *joint, const char *what,
                   Names *notes);

#endif
