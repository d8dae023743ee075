/* Normal inputs act only through the combinations that the rows feel, and these are as normal. Fewer still
 * act if placements are measured from the guess, since it absorbs some; but that ties together all the rows
 * of a block. Whichever form makes a sample cheapest is kept. */
#include "analysis/sampling/condense.h"

#include "base/tolerances.h"
#include "solve/gram_schmidt.h"
#include "solve/lp/interrupt.h"

/* Drawing a normal number costs about as much as this many terms of a row. */
static const double DRAW_COST = 30;
/* In multiplications: factoring is given up beyond this. */
static const double MOST_EFFORT = 4e8;

typedef struct {
    Affine *rows;
    Directions directions;
    double cost; /* infinite if it was given up */
} Factored;

/* `shifted` stands for the placements, unless it is NULL. */
static Factored factor_rows(Arena *arena, const Plan *plan, FormList rows, const Affine *shifted,
                            double most_cost)
{
    Factored factored = {NEW(arena, Affine, rows.count), directions_new(arena, plan->normal_count), 0};
    const Span inputs = {0, plan->input_count};
    for (size_t k = 0; k < plan->product_count; k++) {
        PUSH(arena, factored.directions.list, (Combination){{k, k + 1}, affine_variable(arena, 1, k)});
    }
    double terms = 0;
    for (size_t i = 0; i < rows.count; i++) {
        heed_when_long(arena, i);
        const Affine own = *rows.items[i];
        const Affine row =
            shifted != NULL ? affine_substitute(arena, own, plan->system->placements, shifted) : own;
        const double noise = RANK_THRESHOLD * fmax(affine_largest_factor(affine_within(own, inputs)),
                                                   affine_largest_factor(affine_within(row, inputs)));
        factored.rows[i] =
            factor_row(arena, &factored.directions, row, fmax(noise, 1e-3 * plan->system->allowance));
        terms += (double)affine_within(factored.rows[i], inputs).count;
        factored.cost = terms + DRAW_COST * (double)factored.directions.list.count;
        if (factored.cost >= most_cost || factored.directions.effort > MOST_EFFORT) {
            return (Factored){.cost = INFINITY};
        }
    }
    return factored;
}

/* The derived inputs move down, to follow the normals that are left. */
static void adopt(Arena *arena, Plan *plan, FormList rows, const Factored *factored)
{
    const size_t count = factored->directions.list.count;
    const size_t saved = plan->normal_count - count;
    const Span derived = {plan->normal_count, plan->input_count};
    for (size_t i = 0; i < rows.count; i++) {
        const Affine row = factored->rows[i];
        Term *terms = COPY(arena, Term, row.terms, row.count);
        for (size_t k = 0; k < row.count; k++) {
            terms[k].variable -= span_holds(derived, terms[k].variable) ? saved : 0;
        }
        *rows.items[i] = (Affine){row.constant, terms, row.count};
    }
    for (size_t k = plan->product_count; k < plan->shaped.count; k++) {
        plan->shaped.items[k].input -= saved;
    }
    Affine *combinations = NEW(arena, Affine, count);
    for (size_t k = 0; k < count; k++) {
        const Affine direction = factored->directions.list.items[k].form;
        Sum sum = {.arena = arena};
        for (const Term *term = direction.terms; term < direction.terms + direction.count; term++) {
            sum_add(&sum, term->factor, plan->combinations[term->variable]);
        }
        combinations[k] = sum_finish(&sum);
    }
    plan->combinations = combinations;
    plan->input_count -= saved;
    plan->normal_count = count;
}

void plan_condense(Arena *arena, Plan *plan, FormList with_guess)
{
    const Span placements = plan->system->placements;
    const size_t count = placements.end - placements.first;
    const FormList without_guess = {with_guess.items, with_guess.count - count, 0};
    Arena *scratch = arena_new(arena);
    double cost = DRAW_COST * (double)plan->normal_count;
    for (size_t i = 0; i < with_guess.count; i++) {
        cost += (double)with_guess.items[i]->count;
    }
    Affine *shifted = NEW(scratch, Affine, count);
    for (size_t i = 0; i < count; i++) {
        shifted[i] =
            affine_add(scratch, affine_variable(scratch, 1, placements.first + i), 1, plan->guess[i]);
    }
    Factored sparse = factor_rows(scratch, plan, with_guess, NULL, cost);
    for (size_t i = 0; i < without_guess.count; i++) {
        sparse.cost += (double)affine_within(*without_guess.items[i], placements).count;
    }
    const Factored dense = factor_rows(scratch, plan, without_guess, shifted, fmin(cost, sparse.cost));
    if (isfinite(dense.cost)) {
        adopt(arena, plan, without_guess, &dense);
        plan->guess = NEW(arena, Affine, count);
    } else if (sparse.cost < cost) {
        adopt(arena, plan, with_guess, &sparse);
    }
    arena_free(scratch);
}
