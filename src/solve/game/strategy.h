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

/* Follows the variables that a reply can make up for in full, and no others. This frees the gauge test from
 * the choice of which part stands still. */
Affine *absorbing_reply(Arena *arena, const Game *game);
/* Follows every variable in the least-squares sense. */
Affine *least_squares_reply(Arena *arena, const Game *game);
/* Slopes chosen by linear programming, starting from those of some known strategies. NULL if the game is too
 * large for that. */
Affine *optimised_reply(Arena *arena, const Game *game, Domain *domain, const Strategy *known,
                        size_t known_count);

#endif
