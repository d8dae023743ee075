/* The few cones that keep a long block from falling into pieces. */
#ifndef SOLVE_GAME_LARGE_TIES_H
#define SOLVE_GAME_LARGE_TIES_H

#include "solve/cone.h"

/* For each cone over the variables below `size`, whether it is a tie. NULL if no few cones are. */
const bool *find_ties(Arena *arena, Cones cones, size_t size);

#endif
