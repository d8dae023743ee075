/* The exact steps that the checks of a bound and of a witness share. Each returns false for a number that is
 * not finite. */
#ifndef SOLVE_GAME_PROOF_CHECKER_H
#define SOLVE_GAME_PROOF_CHECKER_H

#include "solve/game/game.h"
#include "solve/game/proof/rational_form.h"

typedef struct {
    double reach;
    RationalForm *form;
    mpq_ptr left, right, entry, sum; /* for these functions to work in */
} Checker;

Checker checker_new(Arena *arena, const Game *game);

bool exact_dot(const Checker *checker, mpq_t result, const double *a, const double *b, size_t size);
/* Whether a matrix M, in rows of MOST_RANK, has a norm of at most `limit`, by Gershgorin's bound on M M'. For
 * one row it is exact. */
bool norm_at_most(const Checker *checker, const double *matrix, size_t rows, size_t columns, double limit);
/* Adds to the checker's form those of the multipliers. False unless none is negative where the cones hold. */
bool add_multipliers(const Checker *checker, Cones cones, Multipliers multipliers);

#endif
