/* Bounds a plane offset in every direction at once, by multipliers that turn with the direction. */
#ifndef SOLVE_GAME_PEAK_TURNING_H
#define SOLVE_GAME_PEAK_TURNING_H

#include "solve/game/domain.h"
#include "solve/game/proof/certificate.h"

/* Of the multipliers on the block's discs whose matrices only turn and scale, and make up the offset of
 * `part`, those that cost least. Their weights are left at zero. The list is empty if there are none. */
RoundMultipliers turning_multipliers(Arena *arena, Domain *domain, const Block *block, const Cone *part);

#endif
