#include "solve/game/proof/checker.h"

/* In multiples of the game's largest constant. */
static const double REACH = 1000;

Checker checker_new(Arena *arena, const Game *game)
{
    mpq_ptr numbers = big_rationals_new(arena, 4);
    return (Checker){REACH * game_scale(game),
                     rational_form_new(arena, game->reply.end),
                     &numbers[0],
                     &numbers[1],
                     &numbers[2],
                     &numbers[3]};
}

bool exact_dot(const Checker *checker, mpq_t result, const double *a, const double *b, size_t size)
{
    mpq_set_ui(result, 0, 1);
    for (size_t i = 0; i < size; i++) {
        if (!isfinite(a[i]) || !isfinite(b[i])) {
            return false;
        }
        mpq_set_d(checker->left, a[i]);
        mpq_set_d(checker->right, b[i]);
        mpq_mul(checker->left, checker->left, checker->right);
        mpq_add(result, result, checker->left);
    }
    return true;
}

/* |M|^2 is the largest eigenvalue of M M', which is at most the largest sum of the magnitudes in one of
 * its rows. That needs no root, so it stays in the rationals. */
bool norm_at_most(const Checker *checker, const double *matrix, size_t rows, size_t columns, double limit)
{
    for (size_t i = 0; i < rows; i++) {
        mpq_set_ui(checker->sum, 0, 1);
        for (size_t k = 0; k < rows; k++) {
            if (!exact_dot(checker, checker->entry, matrix + i * MOST_RANK, matrix + k * MOST_RANK,
                           columns)) {
                return false;
            }
            mpq_abs(checker->entry, checker->entry);
            mpq_add(checker->sum, checker->sum, checker->entry);
        }
        if (limit < 0 || !exact_dot(checker, checker->entry, &limit, &limit, 1) ||
            mpq_cmp(checker->sum, checker->entry) > 0) {
            return false;
        }
    }
    return true;
}

/* Adds the sum of weight slack - pull . offset. With |pull| <= weight, which is checked exactly,
 * Cauchy-Schwarz makes each term at least weight (slack - |offset|), and so not negative wherever its cone
 * holds. */
bool add_multipliers(const Checker *checker, Cones cones, Multipliers multipliers)
{
    for (size_t i = 0; i < multipliers.count; i++) {
        const Multiplier *multiplier = &multipliers.items[i];
        if (multiplier->cone >= cones.count) {
            return false;
        }
        const Cone *cone = &cones.items[multiplier->cone];
        if (!norm_at_most(checker, multiplier->pull, 1, cone->rank, multiplier->weight)) {
            return false;
        }
        rational_form_add_scaled(checker->form, multiplier->weight, cone->rows[0]);
        for (size_t k = 0; k < cone->rank; k++) {
            rational_form_add_scaled(checker->form, -multiplier->pull[k], cone->rows[1 + k]);
        }
    }
    return true;
}
