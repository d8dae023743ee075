/* Axes in which a cone is round: its rows, at unit length, spread evenly in all directions. */
#include <gsl/gsl_statistics_double.h>

#include "polytope/kernel/frame.h"

/* Weighting and whitening in turn tends to Forster's radial isotropic position. A few rounds come near
 * enough. */
enum { ROUNDS = 3 };

/* Around an inner origin, half-spaces divided by their offsets are the vertices of the polar body, whose
 * shape mirrors the set's however thin it is. Elsewhere the weights only keep far rows from swamping the
 * rest. */
static void weigh_by_distance(Arena *arena, const ConeSystem *system, double *weights)
{
    double *distances = NEW(arena, double, system->primary);
    size_t count = 0;
    bool origin_inside = true;
    for (size_t i = 0; i < system->primary; i++) {
        const Row row = rows_at(system->inequalities, i);
        const double length = sqrt(row_dot(row_tail(row), row_tail(row)));
        origin_inside &= row.values[0] > 0;
        if (length > 0 && row.values[0] != 0) {
            distances[count++] = fabs(row.values[0]) / length;
        }
    }
    const double median = count > 0 ? gsl_stats_median(distances, 1, count) : 1;
    const double nearest = origin_inside ? NEAREST_ROW * median : median;
    for (size_t i = 0; i < system->primary; i++) {
        const Row row = rows_at(system->inequalities, i);
        const double size = fmax(fabs(row.values[0]), nearest * sqrt(row_dot(row_tail(row), row_tail(row))));
        weights[i] = size > 0 ? 1 / size : 0;
    }
}

static double unit_weight(Row row, const Rows *axes)
{
    double square = 0;
    for (size_t k = 0; k < axes->count; k++) {
        const double product = row_dot(row, rows_at(axes, k));
        square += product * product;
    }
    return square > 0 ? 1 / sqrt(square) : 0;
}

static void subtract_multiple(Row target, double factor, Row source)
{
    for (size_t j = 0; j < target.width; j++) {
        target.values[j] -= factor * source.values[j];
    }
}

/* Gram-Schmidt on the weighted rows' products with each axis, with the same steps applied to the axes. An
 * axis on which every row cancels is the apex of a cone; it is left at its size. */
static void whiten(const Rows *rows, const double *weights, const Rows *axes, Rows *columns)
{
    columns->count = 0;
    for (size_t k = 0; k < axes->count; k++) {
        const Row axis = rows_at(axes, k);
        const Row column = rows_extend(columns);
        double terms = 0;
        for (size_t i = 0; i < column.width; i++) {
            column.values[i] = weights[i] * row_dot(rows_at(rows, i), axis);
            const double size = weights[i] * row_dot_size(rows_at(rows, i), axis);
            terms += size * size;
        }
        for (size_t earlier = 0; earlier < k; earlier++) {
            const double overlap = row_dot(column, rows_at(columns, earlier));
            subtract_multiple(column, overlap, rows_at(columns, earlier));
            subtract_multiple(axis, overlap, rows_at(axes, earlier));
        }
        const double length = sqrt(row_dot(column, column));
        const double divisor = length > CANCELLATION * sqrt(terms) ? length : sqrt(terms);
        for (size_t j = 0; divisor > 0 && j < axis.width; j++) {
            axis.values[j] /= divisor;
        }
        for (size_t i = 0; divisor > 0 && i < column.width; i++) {
            column.values[i] /= divisor;
        }
    }
}

void frame_make_round(Arena *arena, const ConeSystem *system, const bool *is_void, Rows *axes)
{
    const Rows *rows = system->inequalities;
    const bool half_spaces = system->meaning == ROWS_ARE_HALF_SPACES;
    const size_t count = half_spaces ? system->primary : rows->count;
    double *weights = NEW(arena, double, count);
    Rows *columns = rows_new(arena, count, false);
    for (int round = 0; round < ROUNDS; round++) {
        if (round == 0 && half_spaces) {
            weigh_by_distance(arena, system, weights);
        }
        for (size_t i = 0; i < count; i++) {
            if (is_void[i]) {
                weights[i] = 0;
            } else if (round > 0 || !half_spaces) {
                weights[i] = unit_weight(rows_at(rows, i), axes);
            }
        }
        whiten(rows, weights, axes, columns);
    }
}
