#include "system/compound.h"

/* A sum has a piece for each choice of one from every output. */
enum { MOST_PIECES_OF_A_SUM = 256 };

Output output_term(const Output *whole, size_t term)
{
    const OutputTerm *own = &whole->compound->terms.items[term];
    const size_t count = own->pieces.end - own->pieces.first;
    return (Output){.kind = own->kind,
                    .name = own->name,
                    .place = whole->place,
                    .min = -INFINITY,
                    .max = INFINITY,
                    .allowance = whole->allowance,
                    .scale = own->scale,
                    .pieces = {whole->pieces.items + own->pieces.first, count, count},
                    .own_variable_count = own->own_variable_count};
}

static bool is_round(Cones pieces)
{
    bool round = false;
    for (size_t i = 0; i < pieces.count; i++) {
        round = round || pieces.items[i].rank > 0;
    }
    return round;
}

/* Each piece of the first with each of the second, times `factor`: max a_i + max b_j is the max of a_i + b_j.
 * Only one of them has offsets, since a sum of two lengths is not the length of one offset. */
static Cones pairwise_sums(Arena *arena, Cones first, double factor, Cones second)
{
    Cones sums = {0};
    for (const Cone *a = first.items; a < first.items + first.count; a++) {
        for (const Cone *b = second.items; b < second.items + second.count; b++) {
            Cone sum = *a;
            sum.rank += b->rank;
            for (size_t row = 0; row <= b->rank; row++) {
                sum.rows[row] = affine_add(arena, sum.rows[row], factor, b->rows[row]);
            }
            PUSH(arena, sums, sum);
        }
    }
    return sums;
}

/* The largest term sets the scale, so that the pieces stay lengths; and the first that is curved, its sign.
 */
static Output shape_of_sum(const Output *outputs, const double *factors, size_t count)
{
    Output shape = {.kind = OUTPUT_EXCESS};
    double sign = 0;
    for (size_t i = 0; i < count; i++) {
        shape.scale = fmax(shape.scale, fabs(factors[i] * outputs[i].scale));
        if (sign == 0 && factors[i] != 0 && !output_is_linear(&outputs[i])) {
            sign = factors[i] * outputs[i].scale;
            shape.kind = outputs[i].kind;
        }
    }
    shape.scale = copysign(shape.scale > 0 ? shape.scale : 1, sign);
    return shape;
}

bool outputs_add(Arena *arena, const Output *outputs, const double *factors, size_t count, double constant,
                 Output *sum)
{
    Output total = shape_of_sum(outputs, factors, count);
    PUSH(arena, total.pieces, (Cone){0, {affine_constant(-constant / total.scale)}});
    for (size_t i = 0; i < count; i++) {
        const Output *output = &outputs[i];
        const double share = factors[i] * output->scale / total.scale;
        if (share == 0) {
            continue;
        }
        const bool alike = output->kind == total.kind &&
                           (output->kind == OUTPUT_LOCAL || (output->kind == OUTPUT_EXCESS && share > 0));
        if ((!alike && !output_is_linear(output)) || (is_round(total.pieces) && is_round(output->pieces)) ||
            (total.pieces.count > 1 && output->pieces.count > 1 &&
             total.pieces.count * output->pieces.count > MOST_PIECES_OF_A_SUM)) {
            return false;
        }
        total.pieces = pairwise_sums(arena, total.pieces, share, output->pieces);
        total.own_variable_count += output->own_variable_count;
    }
    sum->kind = total.kind;
    sum->scale = total.scale;
    sum->pieces = total.pieces;
    sum->own_variable_count = total.own_variable_count;
    return true;
}

typedef struct {
    Arena *arena;
    const Output *operands;
    size_t variable_count;
    Output *output;
    Compound *compound;
    LIST(Affine) meanings; /* of each term, as a form of the operands */
} Composer;

/* `form` is over the operands. */
static bool add_operands(const Composer *composer, Affine form, Output *sum)
{
    Output *outputs = NEW(composer->arena, Output, form.count);
    double *factors = NEW(composer->arena, double, form.count);
    for (size_t i = 0; i < form.count; i++) {
        outputs[i] = composer->operands[form.terms[i].variable];
        factors[i] = form.terms[i].factor;
    }
    return outputs_add(composer->arena, outputs, factors, form.count, form.constant, sum);
}

static size_t emit(const Composer *composer, Step step)
{
    PUSH(composer->arena, composer->compound->formula.steps, step);
    return composer->compound->formula.steps.count - 1;
}

static size_t emit_number(const Composer *composer, double number)
{
    return emit(composer, (Step){.operation = OPERATION_NUMBER, .number = number});
}

static size_t emit_term(Composer *composer, Affine meaning, const Output *term)
{
    size_t position = 0;
    while (position < composer->meanings.count &&
           !affine_equal(composer->meanings.items[position], meaning)) {
        position++;
    }
    if (position == composer->meanings.count) {
        Output *output = composer->output;
        const Span pieces = {output->pieces.count, output->pieces.count + term->pieces.count};
        const bool variable = meaning.terms[0].variable < composer->variable_count;
        output->pieces = cones_join(composer->arena, output->pieces, term->pieces);
        output->own_variable_count =
            term->own_variable_count > 0 ? term->own_variable_count : output->own_variable_count;
        PUSH(composer->arena, composer->meanings, meaning);
        PUSH(composer->arena, composer->compound->terms,
             (OutputTerm){term->name, term->kind, term->scale, pieces, term->own_variable_count,
                          variable ? term->pieces.items[0].rows[0].terms[0].variable : NO_DEVIATION});
    }
    return emit(composer, (Step){.operation = OPERATION_NAME, .left = position, .name = term->name});
}

/* The requirements in a sum are one term where they can be, so that the play that they share cancels. */
static size_t emit_form(Composer *composer, Affine form)
{
    Arena *arena = composer->arena;
    size_t total = emit_number(composer, form.constant);
    const Affine measured = affine_within(form, (Span){composer->variable_count, SIZE_MAX});
    Output joint = {.name = measured.count > 0 ? composer->operands[measured.terms[0].variable].name : NULL};
    if (measured.count > 1 && add_operands(composer, measured, &joint)) {
        const size_t term = emit_term(composer, measured, &joint);
        total = emit(composer, (Step){.operation = OPERATION_ADD, .left = total, .right = term});
        form.count -= measured.count;
    }
    for (size_t i = 0; i < form.count; i++) {
        const size_t operand = form.terms[i].variable;
        const size_t term =
            emit_term(composer, affine_variable(arena, 1, operand), &composer->operands[operand]);
        const size_t factor = emit_number(composer, form.terms[i].factor);
        const size_t product =
            emit(composer, (Step){.operation = OPERATION_MULTIPLY, .left = factor, .right = term});
        total = emit(composer, (Step){.operation = OPERATION_ADD, .left = total, .right = product});
    }
    return total;
}

/* A step is a form of the operands for as long as it can be, and else has a position in the new formula. */
typedef struct {
    bool linear;
    Affine form;
    size_t position;
} Partial;

static bool is_number(const Partial *partial)
{
    return partial->linear && partial->form.count == 0;
}

static Partial apply(Composer *composer, Operation operation, const Partial *left, const Partial *right)
{
    Arena *arena = composer->arena;
    const bool linear = left->linear && right->linear;
    const double first = left->form.constant;
    const double second = right->form.constant;
    if (is_number(left) && is_number(right)) {
        return (Partial){.linear = true, .form = affine_constant(operation_apply(operation, first, second))};
    }
    if (linear && (operation == OPERATION_ADD || operation == OPERATION_SUBTRACT)) {
        const double sign = operation == OPERATION_ADD ? 1 : -1;
        return (Partial){.linear = true, .form = affine_add(arena, left->form, sign, right->form)};
    }
    if (linear && (operation == OPERATION_NEGATE || (operation == OPERATION_MULTIPLY && is_number(left)))) {
        const double factor = operation == OPERATION_NEGATE ? -1 : first;
        return (Partial){.linear = true, .form = affine_scale(arena, factor, right->form)};
    }
    if (linear && (operation == OPERATION_MULTIPLY || operation == OPERATION_DIVIDE) && is_number(right)) {
        return (Partial){.linear = true,
                         .form = affine_scale(arena, operation_apply(operation, 1, second), left->form)};
    }
    Step step = {.operation = operation,
                 .left = left->linear ? emit_form(composer, left->form) : left->position};
    step.right = right == left   ? step.left
                 : right->linear ? emit_form(composer, right->form)
                                 : right->position;
    return (Partial){.position = emit(composer, step)};
}

static Affine form_of_name(const Composer *composer, size_t name)
{
    const bool exact =
        name < composer->variable_count && composer->operands[name].pieces.items[0].rows[0].count == 0;
    return exact ? affine_constant(-composer->operands[name].pieces.items[0].rows[0].constant)
                 : affine_variable(composer->arena, 1, name);
}

void output_of_formula(Arena *arena, const Formula *formula, const Output *operands, size_t variable_count,
                       Output *output)
{
    Composer composer = {arena,
                         operands,
                         variable_count,
                         output,
                         KEEP(arena, Compound, .formula = {.name = formula->name, .place = formula->place}),
                         {0}};
    Partial *partials = NEW(arena, Partial, formula->steps.count);
    for (size_t i = 0; i < formula->steps.count; i++) {
        const Step step = formula->steps.items[i];
        if (step.operation > OPERATION_NAME) {
            partials[i] = apply(&composer, step.operation, &partials[step.left], &partials[step.right]);
        } else {
            partials[i].linear = true;
            partials[i].form = step.operation == OPERATION_NAME ? form_of_name(&composer, step.left)
                                                                : affine_constant(step.number);
        }
        if (!isfinite(partials[i].form.constant + affine_largest_factor(partials[i].form))) {
            fail_at(arena, formula->place, "'%s' has no finite value; look for a division by zero",
                    formula->name);
        }
    }
    const Partial *last = &partials[formula->steps.count - 1];
    if (last->linear && add_operands(&composer, last->form, output)) {
        return;
    }
    if (last->linear) {
        emit_form(&composer, last->form);
    }
    output->kind = OUTPUT_FORMULA;
    output->scale = 1;
    output->compound = composer.compound;
}

bool piece_is_of_a_travel(const Output *output, size_t piece)
{
    bool travel = output->kind == OUTPUT_TRAVEL;
    for (size_t i = 0; output->kind == OUTPUT_FORMULA && i < output->compound->terms.count; i++) {
        const OutputTerm *term = &output->compound->terms.items[i];
        travel = travel || (term->kind == OUTPUT_TRAVEL && span_holds(term->pieces, piece));
    }
    return travel;
}
