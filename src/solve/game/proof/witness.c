/* Checks a proof that a game's value is no less than it is at some point. */
#include "solve/game/proof/certificate.h"
#include "solve/game/proof/checker.h"

typedef struct {
    const Game *game;
    const double *point;
    Checker checker;
    mpq_ptr term, total;
} Witness;

/* Compares squares, so that no root is taken. */
static bool cone_holds(const Witness *witness, const Cone *cone)
{
    RationalForm *form = witness->checker.form;
    mpq_set_ui(witness->total, 0, 1);
    for (size_t row = 0; row <= cone->rank; row++) {
        const bool slack = row == 0;
        rational_form_clear(form);
        rational_form_add_scaled(form, 1, cone->rows[row]);
        rational_form_add_scaled(form, 1, affine_constant(slack ? witness->game->allowance : 0));
        rational_form_fix(form, (Span){0, witness->game->reply.first}, witness->point);
        if (form->faulty || (slack && mpq_sgn(form->constant) < 0)) {
            return false;
        }
        mpq_mul(witness->term, form->constant, form->constant);
        (slack ? mpq_add : mpq_sub)(witness->total, witness->total, witness->term);
    }
    return mpq_sgn(witness->total) >= 0;
}

/* Whatever the reply, the worst excess is at least the sum of pull . offset - weight * slack, over the sum of
 * the weights. The checker's form is minus the first sum, and the total minus the second. */
static double witness_value(const Witness *witness, Multipliers wanted)
{
    const Game *game = witness->game;
    RationalForm *form = witness->checker.form;
    for (size_t i = 0; i < game->given.count; i++) {
        if (!cone_holds(witness, &game->given.items[i])) {
            return -INFINITY;
        }
    }
    rational_form_clear(form);
    if (!add_multipliers(&witness->checker, game->wanted, wanted)) {
        return -INFINITY;
    }
    mpq_set_ui(witness->total, 0, 1);
    for (size_t i = 0; i < wanted.count; i++) {
        mpq_set_d(witness->term, wanted.items[i].weight);
        mpq_sub(witness->total, witness->total, witness->term);
    }
    rational_form_fix(form, (Span){0, game->reply.first}, witness->point);
    if (form->faulty || mpq_sgn(witness->total) == 0) {
        return -INFINITY;
    }
    rational_form_most(form, witness->checker.reach, witness->term);
    mpq_div(witness->term, witness->term, witness->total);
    return rational_round(witness->term, -INFINITY);
}

double certify_witness(Arena *arena, const Game *game, const double *point, Multipliers wanted)
{
    Arena *scratch = arena_new(arena);
    mpq_ptr numbers = big_rationals_new(scratch, 2);
    const Witness witness = {game, point, checker_new(scratch, game), &numbers[0], &numbers[1]};
    const double value = witness_value(&witness, wanted);
    arena_free(scratch);
    return value;
}
