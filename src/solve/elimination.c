#include "solve/elimination.h"

#include <math.h>

#include "base/tolerances.h"

typedef struct {
    Arena *arena;
    Span unknowns;
    size_t *step_of; /* for each unknown, the step that solved it, from 1 */
    size_t rank;
    Equation *steps; /* each with its pivot's factor at 1 */
    size_t *pivots;
} Eliminator;

/* Takes solved unknowns out in the order of their steps: a step holds only unknowns solved after it. */
static Equation reduce(const Eliminator *eliminator, Equation equation)
{
    for (;;) {
        const Affine part = affine_within(equation.form, eliminator->unknowns);
        size_t earliest = SIZE_MAX;
        double factor = 0;
        for (size_t i = 0; i < part.count; i++) {
            const size_t step = eliminator->step_of[part.terms[i].variable - eliminator->unknowns.first];
            if (step != 0 && step < earliest) {
                earliest = step;
                factor = part.terms[i].factor;
            }
        }
        if (earliest == SIZE_MAX) {
            return equation;
        }
        const Equation *step = &eliminator->steps[earliest - 1];
        equation.form = affine_add(eliminator->arena, equation.form, -factor, step->form);
        equation.sources = affine_add(eliminator->arena, equation.sources, -factor, step->sources);
    }
}

static bool take_pivot(Eliminator *eliminator, Equation equation, double threshold)
{
    Arena *arena = eliminator->arena;
    const Affine part = affine_within(equation.form, eliminator->unknowns);
    Term pivot = {0};
    for (size_t i = 0; i < part.count; i++) {
        pivot = fabs(part.terms[i].factor) >= fabs(pivot.factor) ? part.terms[i] : pivot;
    }
    if (fabs(pivot.factor) < threshold) {
        return false;
    }
    const Affine scaled = affine_scale(arena, 1 / pivot.factor, equation.form);
    eliminator->steps[eliminator->rank] = (Equation){affine_prune(arena, scaled, COEFFICIENT_NOISE),
                                                     affine_scale(arena, 1 / pivot.factor, equation.sources)};
    eliminator->pivots[eliminator->rank] = pivot.variable;
    eliminator->step_of[pivot.variable - eliminator->unknowns.first] = ++eliminator->rank;
    return true;
}

static void substitute_back(const Eliminator *eliminator, Elimination *result)
{
    Arena *arena = eliminator->arena;
    const Span unknowns = eliminator->unknowns;
    for (size_t variable = unknowns.first; variable < unknowns.end; variable++) {
        result->values[variable - unknowns.first] = affine_variable(arena, 1, variable);
    }
    for (size_t step = eliminator->rank; step-- > 0;) {
        const size_t pivot = eliminator->pivots[step] - unknowns.first;
        const Affine value = affine_add(arena, result->values[pivot], -1, eliminator->steps[step].form);
        result->values[pivot] =
            affine_prune(arena, affine_substitute(arena, value, unknowns, result->values), COEFFICIENT_NOISE);
        result->solved[pivot] = true;
    }
}

/* Equations wait for a later pass while their pivot is small, which comes close to full pivoting. */
Elimination eliminate(Arena *arena, const Affine *equations, size_t count, Span unknowns)
{
    static const double THRESHOLDS[] = {0.3, 1e-2, 1e-4, RANK_THRESHOLD};
    const size_t size = unknowns.end - unknowns.first;
    Eliminator eliminator = {.arena = arena,
                             .unknowns = unknowns,
                             .step_of = NEW(arena, size_t, size),
                             .steps = NEW(arena, Equation, size),
                             .pivots = NEW(arena, size_t, size)};
    Elimination result = {.solved = NEW(arena, bool, size), .values = NEW(arena, Affine, size)};
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, result.leftovers, (Equation){equations[i], affine_variable(arena, 1, i)});
    }
    for (size_t pass = 0; pass < COUNT(THRESHOLDS); pass++) {
        size_t waiting = 0;
        for (size_t i = 0; i < result.leftovers.count; i++) {
            const Equation equation = reduce(&eliminator, result.leftovers.items[i]);
            if (!take_pivot(&eliminator, equation, THRESHOLDS[pass])) {
                result.leftovers.items[waiting++] = equation;
            }
        }
        result.leftovers.count = waiting;
    }
    for (size_t i = 0; i < result.leftovers.count; i++) {
        result.leftovers.items[i].form = affine_prune(arena, result.leftovers.items[i].form, RANK_THRESHOLD);
    }
    result.rank = eliminator.rank;
    substitute_back(&eliminator, &result);
    return result;
}
