#include "polytope/cone/frame.h"

#include <string.h>

#include "polytope/kernel/sign.h"

/* Shrinks the span of `basis` to where `row` vanishes. One vector p with row . p != 0 leaves, and each later
 * v becomes v - (row . v / row . p) p, up to its scale. Returns the position of p. */
static size_t restrict_span(Rows *basis, Row row, SignJudge *judge)
{
    size_t pivot = 0;
    while (pivot < basis->count && sign_of(judge, row, rows_at(basis, pivot)) == 0) {
        pivot++;
    }
    if (pivot == basis->count) {
        return NO_INDEX;
    }
    for (size_t k = pivot + 1; k < basis->count; k++) {
        row_eliminate(basis, rows_at(basis, k), row, rows_at(basis, k), rows_at(basis, pivot));
    }
    rows_remove(basis, pivot);
    return pivot;
}

/* Picking the axes from a basis of the equations' solutions, as it stands, keeps the integers small. */
static Rows *exact_axes(Arena *arena, const PolyBudget *budget, const ConeSystem *system, ConeFrame *frame)
{
    const size_t width = system->inequalities->width;
    SignJudge judge = sign_judge(arena, EXACT_ROWS, 0);
    Rows *solutions = rows_new(arena, width, EXACT_ROWS);
    rows_set_identity(solutions);
    for (size_t i = 0; i < system->equations->count; i++) {
        if (restrict_span(solutions, rows_at(system->equations, i), &judge) != NO_INDEX) {
            indices_push(arena, &frame->independent, i);
            poly_budget_check(arena, budget, 0);
        }
    }
    Rows *axes = rows_new(arena, width, EXACT_ROWS);
    frame->lines = rows_copy(arena, solutions, EXACT_ROWS);
    for (size_t i = 0; i < system->inequalities->count; i++) {
        const size_t pivot = restrict_span(frame->lines, rows_at(system->inequalities, i), &judge);
        if (pivot != NO_INDEX) {
            rows_add(axes, rows_at(solutions, pivot));
            rows_remove(solutions, pivot);
            poly_budget_check(arena, budget, 0);
        }
    }
    return axes;
}

static Rows *transposed(Arena *arena, const Rows *matrix)
{
    Rows *result = rows_new(arena, matrix->count, matrix->exact);
    for (size_t j = 0; j < matrix->width; j++) {
        const Row row = rows_extend(result);
        for (size_t k = 0; k < matrix->count; k++) {
            row_copy_entry(row, k, rows_at(matrix, k), j);
        }
    }
    return result;
}

/* Gives a row of the frame unit length, and returns the error that rounding its terms may have left. */
static double finish_float_row(Row framed, Row original, const Rows *axes)
{
    const double length = row_length(framed);
    double terms = 0;
    for (size_t k = 0; k < axes->count; k++) {
        terms = fmax(terms, row_dot_size(original, rows_at(axes, k)));
    }
    row_normalise(framed);
    return length > 0 ? DBL_EPSILON * terms / length : 0;
}

/* The solutions of the equations are the sum of the cone's lines, on which every inequality vanishes, and a
 * span of axes M. With x = M' y, the row a becomes M a, and the cone over y is pointed, as the cuts need. */
ConeFrame cone_frame(Arena *arena, const PolyBudget *budget, const ConeSystem *system, SizeGuess guess)
{
    const Rows *inequalities = system->inequalities;
    ConeFrame frame = {.rounding = DBL_EPSILON};
    bool *is_void = NEW(arena, bool, inequalities->count);
    Rows *axes = inequalities->exact ? exact_axes(arena, budget, system, &frame)
                                     : frame_find_axes(arena, system, &frame, is_void);
    if (!inequalities->exact) {
        frame_make_round(arena, system, frame.is_affine ? guess : SIZE_UNKNOWN, is_void, axes);
    }
    frame.to_space = transposed(arena, axes);
    frame.rows = rows_new(arena, axes->count, axes->exact);
    for (size_t i = 0; i < inequalities->count; i++) {
        const Row framed = rows_add_product(frame.rows, axes, rows_at(inequalities, i), 0);
        if (is_void[i]) {
            memset(framed.values, 0, framed.width * sizeof(double));
        } else if (!axes->exact) {
            frame.rounding = fmax(frame.rounding, finish_float_row(framed, rows_at(inequalities, i), axes));
        }
    }
    return frame;
}

void cone_frame_leave(const ConeFrame *frame, Rows *rows, Row vector, double error)
{
    const Row added = rows_add_product(rows, frame->to_space, vector, 0);
    /* In a very skew frame, every entry of a true vector is small beside its factors. */
    error = fmin(error, LARGEST_MERGE * DBL_EPSILON / frame->rounding);
    for (size_t j = 0; !rows->exact && j < added.width; j++) {
        Row factors = rows_at(frame->to_space, j);
        const double remnant = ROUNDING_REMNANT * row_dot_size(factors, vector);
        factors.width -= frame->is_affine;
        if (fabs(added.values[j]) <= error * row_length(factors) + remnant) {
            added.values[j] = 0;
        }
    }
}
