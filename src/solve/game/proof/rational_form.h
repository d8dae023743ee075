/* Affine forms with rational factors, for certificates. Every double is taken as the rational it is. */
#ifndef SOLVE_GAME_PROOF_RATIONAL_FORM_H
#define SOLVE_GAME_PROOF_RATIONAL_FORM_H

#include "base/big_numbers.h"
#include "solve/affine.h"

/* The nearest double on the side of `toward`, which is plus or minus infinity. */
double rational_round(const mpq_t value, double toward);

/* Dense, with a list of the variables in use so that the work is sparse. */
typedef struct {
    mpq_ptr factors;
    mpq_ptr constant, product, operand;
    size_t *used, used_count;
    bool *in_use;
    size_t size;
    bool faulty; /* it was given a number that is not finite, or a variable that does not exist */
} RationalForm;

RationalForm *rational_form_new(Arena *arena, size_t variable_count);
void rational_form_clear(RationalForm *form);
void rational_form_add_scaled(RationalForm *form, double factor, Affine source);
void rational_form_add_form(RationalForm *form, const mpq_t factor, const RationalForm *source);
/* Puts the values that `point` gives the variables of `span` into the constant. */
void rational_form_fix(RationalForm *form, Span span, const double *point);
/* The most that the form can be while no variable is farther than `reach` from zero. */
void rational_form_most(RationalForm *form, double reach, mpq_t most);

#endif
