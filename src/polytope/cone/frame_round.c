/* Axes in which a cone is round: its rows, at unit length, spread evenly in all directions. */
#include <gsl/gsl_statistics_double.h>

#include "polytope/cone/frame.h"

/* Weighting and whitening in turn tends to Forster's radial isotropic position. A few rounds will do. */
enum { ROUNDS = 3 };

/* The length of a row's products with the first `count` axes. */
static double length_along(Row row, const Rows *axes, size_t count)
{
    double square = 0;
    for (size_t k = 0; k < count; k++) {
        const double product = row_dot(row, rows_at(axes, k));
        square += product * product;
    }
    return sqrt(square);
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
            row_subtract(column, overlap, rows_at(columns, earlier));
            row_subtract(axis, overlap, rows_at(axes, earlier));
        }
        const double length = row_length(column);
        const double divisor = length > APEX_SPREAD * sqrt(terms) ? length : sqrt(terms);
        for (size_t j = 0; divisor > 0 && j < axis.width; j++) {
            axis.values[j] /= divisor;
        }
        for (size_t i = 0; divisor > 0 && i < column.width; i++) {
            column.values[i] /= divisor;
        }
    }
}

typedef struct {
    const Rows *rows;
    const bool *is_void;
    Rows *axes, *columns;
    double *weights;
} Rounding;

/* Whitens the rows at unit length, where the last axis counts `offset_share` times and the rest `size`. */
static void reweigh(const Rounding *rounding, double offset_share, double size)
{
    const Rows *axes = rounding->axes;
    for (size_t i = 0; i < rounding->columns->width; i++) {
        const Row row = rows_at(rounding->rows, i);
        const double length = hypot(offset_share * row_dot(row, rows_at(axes, axes->count - 1)),
                                    size * length_along(row, axes, axes->count - 1));
        rounding->weights[i] = length > 0 && !rounding->is_void[i] ? 1 / length : 0;
    }
    whiten(rounding->rows, rounding->weights, axes, rounding->columns);
}

typedef struct {
    double least, greatest, median; /* the least is signed; the others are sizes, and not zero */
} Distances;

/* From the point that the last axis is to each row's plane. */
static Distances distances_to_rows(Arena *arena, const Rounding *rounding)
{
    const Rows *axes = rounding->axes;
    double *sizes = NEW(arena, double, rounding->columns->width);
    size_t count = 0;
    Distances distances = {.least = INFINITY};
    for (size_t i = 0; i < rounding->columns->width; i++) {
        const Row row = rows_at(rounding->rows, i);
        const double length = length_along(row, axes, axes->count - 1);
        if (length > 0 && !rounding->is_void[i]) {
            const double distance = row_dot(row, rows_at(axes, axes->count - 1)) / length;
            distances.least = fmin(distances.least, distance);
            distances.greatest = fmax(distances.greatest, fabs(distance));
            sizes[count] = fabs(distance);
            count += distance != 0;
        }
    }
    distances.greatest = count > 0 ? distances.greatest : 1;
    distances.median = count > 0 ? gsl_stats_median(sizes, 1, count) : 1;
    return distances;
}

/* Around an inner origin, half-spaces divided by their offsets are the vertices of the polar body, whose
 * shape mirrors the set's however thin it is. Otherwise all rows nearer than one guessed size weigh alike. */
static void start_from_guess(Arena *arena, const Rounding *rounding, SizeGuess guess)
{
    const Distances distances = distances_to_rows(arena, rounding);
    if (guess == SIZE_OF_MEDIAN_ROW) {
        reweigh(rounding, 1, distances.median);
    } else if (guess == SIZE_OF_EACH_ROW && distances.least > FINEST_TOLERANCE * distances.greatest) {
        reweigh(rounding, 1, 0);
    } else {
        reweigh(rounding, 0, 1); /* moves the last axis to the least-squares centre */
        reweigh(rounding, 1, distances_to_rows(arena, rounding).greatest);
    }
}

void frame_make_round(Arena *arena, const ConeSystem *system, SizeGuess guess, const bool *is_void,
                      Rows *axes)
{
    const size_t count =
        system->meaning == ROWS_ARE_HALF_SPACES ? system->primary : system->inequalities->count;
    const Rounding rounding = {system->inequalities, is_void, axes, rows_new(arena, count, ROUNDED_ROWS),
                               NEW(arena, double, count)};
    if (guess != SIZE_UNKNOWN) {
        start_from_guess(arena, &rounding, guess);
    }
    for (int round = 0; round < ROUNDS && axes->count > 0; round++) {
        reweigh(&rounding, 1, 1);
    }
}
