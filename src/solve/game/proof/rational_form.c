#include "solve/game/proof/rational_form.h"

#include <math.h>

double rational_round(const mpq_t value, double toward)
{
    const double truncated = mpq_get_d(value);
    return mpq_sgn(value) * toward > 0 ? nextafter(truncated, toward) : truncated;
}

RationalForm *rational_form_new(Arena *arena, size_t variable_count)
{
    mpq_ptr numbers = big_rationals_new(arena, variable_count + 3);
    RationalForm *form = NEW(arena, RationalForm, 1);
    *form = (RationalForm){.factors = numbers + 3,
                           .constant = &numbers[0],
                           .product = &numbers[1],
                           .operand = &numbers[2],
                           .used = NEW(arena, size_t, variable_count),
                           .in_use = NEW(arena, bool, variable_count),
                           .size = variable_count};
    return form;
}

void rational_form_clear(RationalForm *form)
{
    for (size_t i = 0; i < form->used_count; i++) {
        mpq_set_ui(&form->factors[form->used[i]], 0, 1);
        form->in_use[form->used[i]] = false;
    }
    mpq_set_ui(form->constant, 0, 1);
    form->used_count = 0;
}

static mpq_ptr factor_of(RationalForm *form, size_t variable)
{
    if (!form->in_use[variable]) {
        form->in_use[variable] = true;
        form->used[form->used_count++] = variable;
    }
    return &form->factors[variable];
}

static void add_product(RationalForm *form, mpq_t target, const mpq_t factor, double number)
{
    form->faulty = form->faulty || !isfinite(number);
    if (isfinite(number) && number != 0) {
        mpq_set_d(form->product, number);
        mpq_mul(form->product, form->product, factor);
        mpq_add(target, target, form->product);
    }
}

void rational_form_add_scaled(RationalForm *form, double factor, Affine source)
{
    form->faulty = form->faulty || !isfinite(factor);
    if (!isfinite(factor) || factor == 0) {
        return;
    }
    mpq_set_d(form->operand, factor);
    add_product(form, form->constant, form->operand, source.constant);
    for (size_t i = 0; i < source.count; i++) {
        if (source.terms[i].variable >= form->size) {
            form->faulty = true;
            return;
        }
        add_product(form, factor_of(form, source.terms[i].variable), form->operand, source.terms[i].factor);
    }
}

void rational_form_add_form(RationalForm *form, const mpq_t factor, const RationalForm *source)
{
    form->faulty = form->faulty || source->faulty;
    mpq_mul(form->product, factor, source->constant);
    mpq_add(form->constant, form->constant, form->product);
    for (size_t i = 0; i < source->used_count; i++) {
        mpq_ptr target = factor_of(form, source->used[i]);
        mpq_mul(form->product, factor, &source->factors[source->used[i]]);
        mpq_add(target, target, form->product);
    }
}

void rational_form_fix(RationalForm *form, Span span, const double *point)
{
    for (size_t i = 0; i < form->used_count; i++) {
        const size_t variable = form->used[i];
        if (span_holds(span, variable)) {
            add_product(form, form->constant, &form->factors[variable], point[variable]);
            mpq_set_ui(&form->factors[variable], 0, 1);
        }
    }
}

void rational_form_most(RationalForm *form, double reach, mpq_t most)
{
    mpq_set(most, form->constant);
    for (size_t i = 0; i < form->used_count; i++) {
        mpq_abs(form->operand, &form->factors[form->used[i]]);
        add_product(form, most, form->operand, reach);
    }
}
