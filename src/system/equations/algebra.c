#include "system/equations/algebra.h"

#include "model/limits.h"

/* A Value whose linear part can still grow, so that a long sum costs no more than its terms. */
typedef struct {
    Value value;
    Sum more;
} Operand;

static bool has_gaps(const Algebra *algebra, Affine form)
{
    return form.count > 0 && form.terms[form.count - 1].variable >= algebra->gaps.first;
}

bool norm_has_gaps(const Algebra *algebra, const Value *value)
{
    bool found = false;
    for (size_t k = 0; k < value->rank; k++) {
        found = found || has_gaps(algebra, value->offset[k]);
    }
    return found;
}

static _Noreturn void refuse_gaps(const Algebra *algebra)
{
    fail_at(algebra->arena, algebra->formula->place,
            "'%s' is not linear in the gaps, with constant coefficients; use a parameter for a lever, and "
            "write a round contact as hypot(a, b) <= r, with one hypot or abs of up to three terms",
            algebra->formula->name);
}

static Affine derived_value(const Algebra *algebra, size_t position)
{
    const System *system = algebra->system;
    Affine form = affine_variable(algebra->arena, 1, system_basic_count(system) + position);
    form.constant = system->derived.items[position].centre;
    return form;
}

/* The position of this operation among the derived deviations, or their count. */
static size_t find_derived(const System *system, Operation operation, Affine left, Affine right)
{
    size_t i = 0;
    for (const Derived *known = system->derived.items; i < system->derived.count; i++) {
        if (known[i].operation == operation && affine_equal(known[i].left, left) &&
            affine_equal(known[i].right, right)) {
            break;
        }
    }
    return i;
}

bool norm_is_derived(const Algebra *algebra, const Value *value)
{
    const bool plain = value->rank == 1;
    return value->rank > 0 && !norm_has_gaps(algebra, value) &&
           find_derived(algebra->system, plain ? OPERATION_ABS : OPERATION_HYPOT, value->offset[0],
                        value->offset[plain ? 0 : 1]) < algebra->system->derived.count;
}

/* An operation that was met before gives the same deviation, which keeps the two tied in an enclosure. */
static Affine derive(const Algebra *algebra, Operation operation, Affine left, Affine right)
{
    System *system = algebra->system;
    const Formula *formula = algebra->formula;
    if (has_gaps(algebra, left) || has_gaps(algebra, right)) {
        refuse_gaps(algebra);
    }
    const double nominal = operation_apply(operation, left.constant, right.constant);
    if (!isfinite(nominal)) {
        fail_at(algebra->arena, formula->place,
                "'%s' has no finite value with each variable at its middle; look for a division by zero or a "
                "function out of its range",
                formula->name);
    }
    if (left.count + right.count == 0) {
        return affine_constant(nominal);
    }
    if (operation == OPERATION_MULTIPLY && affine_equal(left, right)) {
        return derive(algebra, OPERATION_POWER, left, affine_constant(2));
    }
    const size_t known = find_derived(system, operation, left, right);
    if (known < system->derived.count) {
        return derived_value(algebra, known);
    }
    if (system->derived.count == MOST_EXPRESSION_STEPS) {
        fail_at(algebra->arena, formula->place, "the model has more than %d non-linear operations, the limit",
                MOST_EXPRESSION_STEPS);
    }
    PUSH(algebra->arena, system->derived,
         (Derived){operation, left, right, nominal, formula->name, .place = formula->place});
    PUSH(algebra->arena, system->deviations, (Deviation){.source = NO_SOURCE});
    return derived_value(algebra, system->derived.count - 1);
}

Affine value_flatten(Algebra *algebra, const Value *value)
{
    if (value->rank == 0) {
        return value->linear;
    }
    Affine norm = value->offset[0];
    if (value->rank == 1) {
        norm = derive(algebra, OPERATION_ABS, norm, norm);
    }
    for (size_t k = 1; k < value->rank; k++) {
        norm = derive(algebra, OPERATION_HYPOT, norm, value->offset[k]);
    }
    return affine_add(algebra->arena, value->linear, value->weight, norm);
}

static Value settle(Algebra *algebra, Operand *operand)
{
    if (operand->more.terms.count > 0) {
        sum_add(&operand->more, 1, operand->value.linear);
        operand->value.linear = sum_finish(&operand->more);
    } else {
        operand->value.linear.constant += operand->more.constant;
    }
    operand->more = (Sum){.arena = algebra->arena};
    return operand->value;
}

static bool is_constant(const Value *value)
{
    return value->rank == 0 && value->linear.count == 0;
}

static Value scaled(const Algebra *algebra, double factor, Value value)
{
    if (!isfinite(factor * value.linear.constant) ||
        !isfinite(factor * affine_largest_factor(value.linear))) {
        fail_at(algebra->arena, algebra->formula->place,
                "'%s' has no finite value; look for a division by zero", algebra->formula->name);
    }
    value.linear = affine_scale(algebra->arena, factor, value.linear);
    value.weight *= factor;
    value.rank = factor == 0 ? 0 : value.rank;
    return value;
}

/* Only one norm can stay a norm: the one with gaps in it, if any. */
static void add_to(Algebra *algebra, Operand *total, Value term)
{
    if (term.rank > 0 && total->value.rank > 0 && !norm_has_gaps(algebra, &term)) {
        term = (Value){.linear = value_flatten(algebra, &term)};
    }
    sum_add(&total->more, 1, term.linear);
    if (term.rank > 0) {
        term.linear = value_flatten(algebra, &total->value);
        total->value = term;
    }
}

/* hypot(a, b, c) is parsed as hypot(hypot(a, b), c). */
static Value norm_of(Algebra *algebra, Operation operation, Value left, Value right)
{
    const bool extends = operation == OPERATION_HYPOT && left.rank > 0 && left.rank < MOST_RANK &&
                         left.weight == 1 && left.linear.count == 0 && left.linear.constant == 0;
    Value norm = extends ? left : (Value){.weight = 1, .rank = 1, .offset = {value_flatten(algebra, &left)}};
    if (operation == OPERATION_HYPOT) {
        norm.offset[norm.rank++] = value_flatten(algebra, &right);
    }
    return norm;
}

static Value combine(Algebra *algebra, Operation operation, Value left, Value right)
{
    if (!is_constant(&left) || !is_constant(&right)) {
        if (operation == OPERATION_NEGATE) {
            return scaled(algebra, -1, left);
        }
        if (operation == OPERATION_MULTIPLY && is_constant(&left)) {
            return scaled(algebra, left.linear.constant, right);
        }
        if ((operation == OPERATION_MULTIPLY || operation == OPERATION_DIVIDE) && is_constant(&right)) {
            return scaled(algebra, operation_apply(operation, 1, right.linear.constant), left);
        }
        if (operation == OPERATION_ABS || operation == OPERATION_HYPOT) {
            return norm_of(algebra, operation, left, right);
        }
    }
    const Affine first = value_flatten(algebra, &left);
    return (Value){.linear = derive(algebra, operation, first, value_flatten(algebra, &right))};
}

/* Every value is kept as linear + weight |offset|, which is what a cone can hold. Sums and constant factors
 * keep that shape. Any other operation f(a, b) becomes f(a0, b0) + d, where a0 and b0 are the operands with
 * each variable at its middle, and d is a derived deviation. Nothing is linearised: d is whatever f makes
 * it. */
Value formula_value(Algebra *algebra, const Formula *formula)
{
    algebra->formula = formula;
    Operand *operands = NEW(algebra->arena, Operand, formula->steps.count);
    for (size_t i = 0; i < formula->steps.count; i++) {
        const Step step = formula->steps.items[i];
        operands[i].more.arena = algebra->arena;
        if (step.operation == OPERATION_NUMBER) {
            operands[i].value.linear.constant = step.number;
        } else if (step.operation == OPERATION_NAME) {
            operands[i].value = algebra->names[step.left];
        } else if (step.operation == OPERATION_ADD || step.operation == OPERATION_SUBTRACT) {
            const Value term = settle(algebra, &operands[step.right]);
            operands[i] = operands[step.left];
            add_to(algebra, &operands[i], scaled(algebra, step.operation == OPERATION_ADD ? 1 : -1, term));
        } else {
            const Value left = settle(algebra, &operands[step.left]);
            operands[i].value =
                combine(algebra, step.operation, left, settle(algebra, &operands[step.right]));
        }
    }
    return settle(algebra, &operands[formula->steps.count - 1]);
}
