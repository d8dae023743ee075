#include "solve/elimination.h"

#include <math.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/dense.h"
#include "solve/lp/interrupt.h"

/* A form held in full, so that adding a short one to it costs only the short one's terms. */
typedef struct {
    double constant, *factors;
    Indices touched;
} Accumulator;

typedef struct {
    Arena *arena;
    Span unknowns;
    size_t *step_of; /* for each unknown, the step that solved it, from 1 */
    size_t rank;
    Equation *steps; /* each with its pivot's factor at 1 */
    size_t *pivots;
    Accumulator form, sources;
} Eliminator;

/* Rounds and cancels as affine_add does. */
static void accumulate(Arena *arena, Accumulator *total, double factor, Affine form)
{
    total->constant += factor * form.constant;
    for (const Term *term = form.terms; term < form.terms + form.count; term++) {
        const double before = total->factors[term->variable];
        const double added = factor * term->factor;
        if (before == 0) {
            PUSH(arena, total->touched, term->variable);
        }
        const bool cancels = fabs(before + added) <= CANCELLATION * (fabs(before) + fabs(added));
        total->factors[term->variable] = cancels ? 0 : before + added;
    }
}

/* Leaves it empty. */
static Affine take_total(Arena *arena, Accumulator *total)
{
    Sum sum = {.arena = arena, .constant = total->constant};
    for (size_t i = 0; i < total->touched.count; i++) {
        sum_add_term(&sum, total->factors[total->touched.items[i]], total->touched.items[i]);
        total->factors[total->touched.items[i]] = 0;
    }
    total->constant = 0;
    total->touched.count = 0;
    return sum_finish(&sum);
}

/* Widens a span of steps, which count from 1, to those that solved the form's unknowns. */
static Span with_steps_of(const Eliminator *eliminator, Span steps, Affine form)
{
    const Affine part = affine_within(form, eliminator->unknowns);
    for (size_t i = 0; i < part.count; i++) {
        const size_t step = eliminator->step_of[part.terms[i].variable - eliminator->unknowns.first];
        steps.first = step != 0 && step < steps.first ? step : steps.first;
        steps.end = step >= steps.end ? step + 1 : steps.end;
    }
    return steps;
}

/* Takes solved unknowns out in the order of their steps: a step holds only unknowns solved after it. */
static Equation reduce(Eliminator *eliminator, Equation equation)
{
    Arena *arena = eliminator->arena;
    Span steps = with_steps_of(eliminator, (Span){SIZE_MAX, 0}, equation.form);
    if (steps.first >= steps.end) {
        return equation;
    }
    accumulate(arena, &eliminator->form, 1, equation.form);
    accumulate(arena, &eliminator->sources, 1, equation.sources);
    for (size_t next = steps.first; next < steps.end; next++) {
        const Equation *step = &eliminator->steps[next - 1];
        const double factor = eliminator->form.factors[eliminator->pivots[next - 1]];
        if (factor != 0) {
            accumulate(arena, &eliminator->form, -factor, step->form);
            accumulate(arena, &eliminator->sources, -factor, step->sources);
            steps = with_steps_of(eliminator, steps, step->form);
        }
    }
    return (Equation){take_total(arena, &eliminator->form), take_total(arena, &eliminator->sources)};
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
        heed_when_long(arena, step);
        const size_t pivot = eliminator->pivots[step] - unknowns.first;
        const Affine value = affine_add(arena, result->values[pivot], -1, eliminator->steps[step].form);
        result->values[pivot] =
            affine_prune(arena, affine_substitute(arena, value, unknowns, result->values), COEFFICIENT_NOISE);
        result->solved[pivot] = true;
    }
}

/* Equations wait for a later pass while their pivot is small, which comes close to full pivoting. */
static Elimination eliminate_among(Arena *arena, const Affine *equations, size_t count, Span unknowns,
                                   size_t variables)
{
    static const double THRESHOLDS[] = {0.3, 1e-2, 1e-4, RANK_THRESHOLD};
    const size_t size = unknowns.end - unknowns.first;
    Eliminator eliminator = {.arena = arena,
                             .unknowns = unknowns,
                             .step_of = NEW(arena, size_t, size),
                             .steps = NEW(arena, Equation, size),
                             .pivots = NEW(arena, size_t, size),
                             .form.factors = NEW(arena, double, variables),
                             .sources.factors = NEW(arena, double, count)};
    Elimination result = {.solved = NEW(arena, bool, size), .values = NEW(arena, Affine, size)};
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, result.leftovers, (Equation){equations[i], affine_variable(arena, 1, i)});
    }
    for (size_t pass = 0; pass < COUNT(THRESHOLDS); pass++) {
        size_t waiting = 0;
        for (size_t i = 0; i < result.leftovers.count; i++) {
            heed_when_long(arena, i);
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

/* The unknowns, and all that the forms use. */
static Indices variables_of(Arena *arena, const Affine *forms, size_t count, Span unknowns)
{
    Indices variables = {0};
    for (size_t variable = unknowns.first; variable < unknowns.end; variable++) {
        PUSH(arena, variables, variable);
    }
    for (size_t i = 0; i < count; i++) {
        for (const Term *term = forms[i].terms; term < forms[i].terms + forms[i].count; term++) {
            if (!span_holds(unknowns, term->variable)) {
                PUSH(arena, variables, term->variable);
            }
        }
    }
    return indices_sorted(variables);
}

static Affine numbered_back(Arena *arena, Affine form, Indices variables)
{
    Term *terms = COPY(arena, Term, form.terms, form.count);
    for (size_t i = 0; i < form.count; i++) {
        terms[i].variable = variables.items[terms[i].variable];
    }
    return (Affine){form.constant, terms, form.count};
}

/* Variables may have any numbers, so they are packed for the accumulators. */
Elimination eliminate(Arena *arena, const Affine *equations, size_t count, Span unknowns)
{
    const Indices variables = variables_of(arena, equations, count, unknowns);
    const size_t size = unknowns.end - unknowns.first;
    const size_t first = indices_find(variables, unknowns.first);
    Affine *packed = NEW(arena, Affine, count);
    for (size_t i = 0; i < count; i++) {
        packed[i] = affine_renumber(arena, equations[i], variables);
    }
    const Elimination result =
        eliminate_among(arena, packed, count, (Span){first, first + size}, variables.count);
    for (size_t i = 0; i < size; i++) {
        result.values[i] = numbered_back(arena, result.values[i], variables);
    }
    for (size_t i = 0; i < result.leftovers.count; i++) {
        result.leftovers.items[i].form = numbered_back(arena, result.leftovers.items[i].form, variables);
    }
    return result;
}

/* Gram-Schmidt, taking the longest remainder each time. */
Forms spanning_forms(Arena *arena, Forms forms, size_t variables)
{
    Arena *scratch = arena_new(arena);
    const size_t width = variables + 1;
    double *rows = NEW(scratch, double, (forms.count + 1) * width);
    double *chosen = rows + forms.count * width;
    bool *kept = NEW(scratch, bool, forms.count);
    for (size_t i = 0; i < forms.count; i++) {
        affine_move(forms.items[i], 1, rows + i * width);
        rows[i * width + variables] = forms.items[i].constant;
    }
    double noise = 0;
    for (size_t rank = 0; rank < width; rank++) {
        size_t longest = 0;
        double squares = 0;
        for (size_t i = 0; i < forms.count; i++) {
            const double own = dense_dot(rows + i * width, rows + i * width, width);
            longest = own > squares ? i : longest;
            squares = own > squares ? own : squares;
        }
        noise = rank == 0 ? CANCELLATION * sqrt(squares) : noise;
        if (sqrt(squares) <= noise) {
            break;
        }
        kept[longest] = true;
        memcpy(chosen, rows + longest * width, width * sizeof(double));
        for (double *row = rows; row < chosen; row += width) {
            dense_add(row, -dense_dot(row, chosen, width) / squares, chosen, width);
        }
    }
    Forms spanning = {0};
    for (size_t i = 0; i < forms.count; i++) {
        if (kept[i]) {
            PUSH(arena, spanning, forms.items[i]);
        }
    }
    arena_free(scratch);
    return spanning;
}
