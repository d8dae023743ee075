/* The same parts at each pose of a mechanism. */
#ifndef SYSTEM_POSES_H
#define SYSTEM_POSES_H

#include "system/system.h"

/* Gives the features of each repeated part the deviations that they have at the first pose, turned with it.
 */
void repeat_features(Arena *arena, System *system);

/* Once the outputs are compiled: says which are one requirement at different poses. */
void gather_poses(Arena *arena, System *system);

#endif
