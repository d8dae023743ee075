#include "solve/least_squares.h"

#include <math.h>

#include "base/tolerances.h"
#include "solve/decompose.h"

/* The weighted rows: A and -B by columns. The first is dense, and the terms of the second are over the rows.
 */
typedef struct {
    size_t row_count;
    double *matrix;
    Indices data;
    Sum *columns;
} Rows;

static Rows gather_rows(Arena *arena, const Cone *cones, size_t count, const double *weights,
                        Indices unknowns, Span data)
{
    Rows rows = {.data = cones_variables(arena, cones, count, data)};
    for (size_t i = 0; i < count; i++) {
        rows.row_count += 1 + cones[i].rank;
    }
    rows.matrix = NEW(arena, double, rows.row_count *unknowns.count);
    rows.columns = NEW(arena, Sum, rows.data.count);
    for (size_t k = 0; k < rows.data.count; k++) {
        rows.columns[k].arena = arena;
    }
    for (size_t i = 0, row = 0; i < count; i++) {
        const double weight = weights != NULL ? weights[i] : 1;
        for (const Affine *form = cones[i].rows; form <= &cones[i].rows[cones[i].rank]; form++, row++) {
            for (size_t k = 0; k < form->count; k++) {
                const Term term = form->terms[k];
                const size_t column = indices_find(unknowns, term.variable);
                if (column < unknowns.count) {
                    rows.matrix[column * rows.row_count + row] = weight * term.factor;
                } else if (span_holds(data, term.variable)) {
                    sum_add_term(&rows.columns[indices_find(rows.data, term.variable)], -weight * term.factor,
                                 row);
                }
            }
        }
    }
    return rows;
}

/* K = -(W A)^+ W B */
Affine *least_squares_response(Arena *arena, const Cone *cones, size_t count, const double *weights,
                               Indices unknowns, Span data)
{
    const size_t size = unknowns.count;
    Affine *response = NEW(arena, Affine, size);
    if (size == 0) {
        return response;
    }
    Arena *scratch = arena_new(arena);
    const Rows rows = gather_rows(scratch, cones, count, weights, unknowns, data);
    const PseudoInverse inverse = pseudo_inverse(scratch, rows.matrix, rows.row_count, size, RANK_THRESHOLD);
    for (size_t i = 0; i < inverse.rank; i++) {
        const double *row = inverse.rows + i * rows.row_count;
        Sum sum = {.arena = arena};
        for (size_t k = 0; k < rows.data.count; k++) {
            const Sum *column = &rows.columns[k];
            const double factor = affine_value((Affine){0, column->terms.items, column->terms.count}, row);
            if (fabs(factor) >= COEFFICIENT_NOISE) {
                sum_add_term(&sum, factor, rows.data.items[k]);
            }
        }
        response[inverse.order[i]] = sum_finish(&sum);
    }
    arena_free(scratch);
    return response;
}

Affine *least_squares_inverse(Arena *arena, const Cone *cones, size_t count, Indices unknowns, size_t first)
{
    Cone *differences = NEW(arena, Cone, count);
    for (size_t i = 0; i < count; i++) {
        differences[i].rank = cones[i].rank;
        for (size_t k = 0; k < cones[i].rank; k++) {
            differences[i].rows[1 + k] = affine_add(arena, cones[i].rows[1 + k], -1,
                                                    affine_variable(arena, 1, first + MOST_RANK * i + k));
        }
    }
    return least_squares_response(arena, differences, count, NULL, unknowns,
                                  (Span){first, first + MOST_RANK * count});
}
