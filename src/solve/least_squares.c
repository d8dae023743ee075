#include "solve/least_squares.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "base/tolerances.h"

/* The weighted rows: A dense, and -B by columns, whose terms are over the rows. */
typedef struct {
    size_t row_count;
    double *matrix;
    Indices data;
    Sum *columns;
} Rows;

static Rows gather_rows(Arena *arena, const Cone *cones, size_t count, const double *weights,
                        Indices unknowns, Span data)
{
    /* GSL wants no fewer rows than columns; the spare ones stay zero. */
    Rows rows = {.row_count = unknowns.count, .data = cones_variables(arena, cones, count, data)};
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
                    rows.matrix[row * unknowns.count + column] = weight * term.factor;
                } else if (span_holds(data, term.variable)) {
                    sum_add_term(&rows.columns[indices_find(rows.data, term.variable)], -weight * term.factor,
                                 row);
                }
            }
        }
    }
    return rows;
}

/* With A P = Q R, the solution for a right-hand side b is P R^-1 Q' b. Returns the `rank` rows of R^-1 Q',
 * and overwrites the matrix. */
static gsl_matrix_view pseudo_inverse(Arena *arena, const Rows *rows, gsl_permutation *order, size_t *rank)
{
    const size_t size = order->size;
    gsl_matrix_view matrix = gsl_matrix_view_array(rows->matrix, rows->row_count, size);
    gsl_vector_view tau = gsl_vector_view_array(NEW(arena, double, size), size);
    gsl_vector_view work = gsl_vector_view_array(NEW(arena, double, size), size);
    int sign = 0;
    gsl_linalg_QRPT_decomp(&matrix.matrix, &tau.vector, order, &sign, &work.vector);
    *rank = gsl_linalg_QRPT_rank(&matrix.matrix, RANK_THRESHOLD * fabs(rows->matrix[0]));
    if (*rank == 0) {
        return matrix;
    }
    gsl_matrix_view inverse =
        gsl_matrix_view_array(NEW(arena, double, *rank * rows->row_count), *rank, rows->row_count);
    for (size_t k = 0; k < *rank; k++) {
        gsl_vector_view row = gsl_matrix_row(&inverse.matrix, k);
        row.vector.data[k] = 1;
        gsl_linalg_QR_Qvec(&matrix.matrix, &tau.vector, &row.vector);
    }
    gsl_matrix_view triangle = gsl_matrix_submatrix(&matrix.matrix, 0, 0, *rank, *rank);
    gsl_blas_dtrsm(CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, 1, &triangle.matrix, &inverse.matrix);
    return inverse;
}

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
    gsl_permutation order = {size, NEW(scratch, size_t, size)};
    size_t rank = 0;
    const gsl_matrix_view inverse = pseudo_inverse(scratch, &rows, &order, &rank);
    for (size_t i = 0; i < rank; i++) {
        const double *row = inverse.matrix.data + i * rows.row_count;
        Sum sum = {.arena = arena};
        for (size_t k = 0; k < rows.data.count; k++) {
            const Sum *column = &rows.columns[k];
            const double factor = affine_value((Affine){0, column->terms.items, column->terms.count}, row);
            if (fabs(factor) >= COEFFICIENT_NOISE) {
                sum_add_term(&sum, factor, rows.data.items[k]);
            }
        }
        response[order.data[i]] = sum_finish(&sum);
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
