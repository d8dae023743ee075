/* Our side of a game: one reply, affine in the adversary's variables, for all its points at once. */
#ifndef SOLVE_GAME_STRATEGY_H
#define SOLVE_GAME_STRATEGY_H

#include "solve/game/peak/peak.h"

typedef struct {
    Affine *reply; /* for each variable of the game's reply */
    Peak *peaks;   /* for each wanted cone, under that reply */
    double found, bound;
} Strategy;

/* Keeps the slopes of `reply`, and finds the constants that serve best. With no slopes, that is the gauge
 * test: one placement for all parts. */
Strategy best_strategy(Arena *arena, const Game *game, Domain *domain, const Affine *reply, PeakGoal goal);

#endif
