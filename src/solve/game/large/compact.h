/* A game on a few of many variables: the assembly of one joint in a long chain. */
#ifndef SOLVE_GAME_LARGE_COMPACT_H
#define SOLVE_GAME_LARGE_COMPACT_H

#include "solve/game/game.h"

/* As game_solve, at a cost that depends on the variables in use only. The proof is checked, and not kept. */
Outcome game_solve_compactly(Arena *arena, const Game *game, double threshold);

#endif
