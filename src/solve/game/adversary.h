/* The other side of a game: the search for a point that no reply answers well. */
#ifndef SOLVE_GAME_ADVERSARY_H
#define SOLVE_GAME_ADVERSARY_H

#include "solve/game/domain.h"
#include "solve/game/game.h"
#include "solve/lp/clearance.h"

typedef struct {
    Arena *arena;
    const Game *game;
    Clearance reply;
    double found; /* the best so far, at `point`, where `wanted` bind */
    double *point;
    Multipliers wanted;
    uint64_t draws;
} Adversary;

Adversary adversary_new(Arena *arena, const Game *game);

/* Takes `point` as it is. */
void adversary_try(Adversary *adversary, const Domain *domain, const double *point);
/* Alternates between our best reply and the point that its dual solution asks for. The value never falls, and
 * ends at a local peak. */
void adversary_climb(Adversary *adversary, Domain *domain, const double *start);
/* Climbs from scattered extreme points, the same on every run, until the value reaches `enough`. */
void adversary_explore(Adversary *adversary, Domain *domain, size_t starts, double enough);

/* What the adversary maximises against some multipliers of the wanted cones. */
Affine adversary_objective(Arena *arena, const Game *game, Multipliers wanted);

#endif
