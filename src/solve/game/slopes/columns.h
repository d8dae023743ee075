/* The columns that generate.c mixes: for each block of the adversary, the slopes that were proposed for it.
 */
#ifndef SOLVE_GAME_SLOPES_COLUMNS_H
#define SOLVE_GAME_SLOPES_COLUMNS_H

#include "solve/game/domain.h"
#include "solve/game/game.h"

/* Of the LPs behind a proposal, and the least difference that counts: both as shares of the largest constant.
 */
static const double LOAD_PRECISION = 1e-6, LOAD_RESOLUTION = 100 * 1e-6;

typedef struct {
    Affine *reply; /* of the block's variables; for the constants, only those */
    double *loads; /* on each wanted cone */
    size_t *worst; /* for each cone, the point that gave the load */
    bool climbed;
} ReplyProposal;

/* A way for a block to move, over its variables, and the form that tells how much of it a point holds. */
typedef struct {
    double *direction;
    Affine amount;
} Move;

typedef LIST(Move) Moves;

typedef struct {
    size_t block;
    Indices variables;     /* those that the wanted cones use; none for the constants */
    LIST(double *) points; /* less the centre, over those variables */
    /* Slopes are priced move by move, in each of two bases. For an axis, the second moves one end at a time,
     * which is how its zone lets it move. It may be empty. */
    Moves along_variables, along_offsets;
    LIST(ReplyProposal) proposals;
} Group;

typedef struct {
    Arena *arena;
    const Game *game;
    Domain *domain;
    size_t reply_size;
    LIST(Group) groups; /* the first is of the constants */
    double *centre;
    double *point; /* to work in; the adversary's variables are left at zero */
} Columns;

/* A group for each block that can move the wanted cones, with no proposal yet. */
Columns columns_new(Arena *arena, const Game *game, Domain *domain);

/* Adds a proposal, with its loads at the group's points, unless the group has one much like it. */
void propose(Columns *columns, Group *group, Affine *reply);
/* Proposes to each group its part of a whole reply. */
void propose_parts_of(Columns *columns, const Affine *whole);
/* Raises the loads to local peaks over the whole block. */
void climb_loads(const Columns *columns, const Group *group, ReplyProposal *proposal);

Cone cone_without_constants(Cone cone);

#endif
