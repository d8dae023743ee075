/* Proofs about a game's value, and their check in rational arithmetic. The check shares no code with the
 * search and trusts nothing in a certificate: a wrong one gives a useless bound, never a wrong one.
 *
 * A proof holds for points whose every variable is within its reach of zero: a thousand times the game's
 * largest constant, and so far beyond small displacements. That turns its rounding errors into a bound. */
#ifndef SOLVE_GAME_PROOF_CERTIFICATE_H
#define SOLVE_GAME_PROOF_CERTIFICATE_H

#include "solve/game/game.h"

/* |offset| is the most of d . offset over the unit directions d. A sector is the directions between `rank`
 * rays, which start as the axes of an orthant. It is halved, or closed by a plane that passes outside the
 * unit ball; then d . offset - slack is largest where a ray meets that plane, and multipliers bound it there.
 */
typedef struct Sector Sector;
struct Sector {
    Sector *halves[2];
    size_t edge[2]; /* half h has ray edge[h] moved to the middle of these two */

    double normal[MOST_RANK];  /* of the plane, no longer than 1 */
    double stretch[MOST_RANK]; /* takes each ray at least as far as the plane */
    Multipliers corners[MOST_RANK];
};

/* With a matrix of norm at most `weight`, |matrix * offset| <= weight * slack on a given cone, in every
 * direction at once. So round zones leave a wanted cone exactly, without a sector for each direction. */
typedef struct {
    size_t cone;
    double weight, matrix[MOST_RANK][MOST_RANK];
} RoundMultiplier;

typedef LIST(RoundMultiplier) RoundMultipliers;

typedef struct {
    RoundMultipliers round;
    Sector *orthants[1 << MOST_RANK]; /* bit k of the position is set if ray k points backwards */
} ConeProof;

/* Either the adversary's points are split by the sign of a form, or one reply, affine in them, serves all. */
struct Proof {
    Proof *sides[2]; /* with `split`, or minus `split`, as one more given half-space */
    Affine split;

    const Affine *reply;    /* for each of its variables */
    const ConeProof *cones; /* for each wanted cone */
};

/* A value that the game's cannot exceed. Infinite if the proof is faulty. */
double certify_bound(Arena *arena, const Game *game, const Proof *proof);

/* A value that no reply to `point` can get under, by multipliers of the wanted cones. Minus infinity if they
 * are faulty, or if the point is not the adversary's to pick. */
double certify_witness(Arena *arena, const Game *game, const double *point, Multipliers wanted);

#endif
