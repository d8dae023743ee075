#include "solve/decompose.h"

#include <float.h>

#include "solve/dense.h"
#include "solve/lp/interrupt.h"

/* Convergence is quadratic, and takes about ten. */
enum { MOST_SWEEPS = 60 };
/* A sum in order waits for each addition, so this many run side by side. */
enum { ABREAST = 4 };

static void swap_vectors(double *a, double *b, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

/* As dense_dot, for the first `count` of ABREAST pairs, which lie a step apart. */
static void dots_abreast(const double *a, size_t a_step, const double *b, size_t b_step, size_t size,
                         size_t count, double dots[ABREAST])
{
    double sums[ABREAST] = {0};
    for (size_t i = 0; i < size && count >= ABREAST; i++) {
#pragma GCC unroll 4
        for (size_t k = 0; k < ABREAST; k++) {
            sums[k] += a[k * a_step + i] * b[k * b_step + i];
        }
    }
    for (size_t k = 0; k < ABREAST && k < count; k++) {
        dots[k] = count >= ABREAST ? sums[k] : dense_dot(a + k * a_step, b + k * b_step, size);
    }
}

/* Of the columns from `first` on, without their `skipped` first rows. */
static size_t longest_column(const double *matrix, size_t rows, size_t columns, size_t first, size_t skipped)
{
    size_t longest = first;
    double most = 0;
    double squares[ABREAST];
    for (size_t j = first; j < columns; j++) {
        const double *column = matrix + j * rows + skipped;
        if ((j - first) % ABREAST == 0) {
            dots_abreast(column, rows, column, rows, rows - skipped, columns - j, squares);
        }
        const double length = sqrt(squares[(j - first) % ABREAST]);
        longest = length > most ? j : longest;
        most = fmax(most, length);
    }
    return longest;
}

/* x -= 2 (v . x) v, for a unit v and each of `count` vectors x, which lie a step apart. */
static void reflect(const double *mirror, double *vectors, size_t step, size_t size, size_t count)
{
    double alongs[ABREAST];
    for (size_t j = 0; j < count; j++) {
        if (j % ABREAST == 0) {
            dots_abreast(mirror, 0, vectors + j * step, step, size, count - j, alongs);
        }
        if (alongs[j % ABREAST] != 0) {
            dense_add(vectors + j * step, -2 * alongs[j % ABREAST], mirror, size);
        }
    }
}

/* With A P = Q R, the solution is P R^-1 Q' b. Column k keeps R above its diagonal, and from there down the
 * mirror of step k; Q is the product of those reflections. */
PseudoInverse pseudo_inverse(Arena *arena, double *matrix, size_t rows, size_t columns, double threshold)
{
    size_t *order = NEW(arena, size_t, columns);
    double *diagonal = NEW(arena, double, columns);
    for (size_t j = 0; j < columns; j++) {
        order[j] = j;
    }
    size_t rank = 0;
    for (; rank < columns && rank < rows; rank++) {
        heed_when_long(arena, rank);
        const size_t pivot = longest_column(matrix, rows, columns, rank, rank);
        const size_t unknown = order[pivot];
        order[pivot] = order[rank];
        order[rank] = unknown;
        swap_vectors(matrix + rank * rows, matrix + pivot * rows, rows);
        double *mirror = matrix + rank * rows + rank;
        diagonal[rank] = -copysign(dense_length(mirror, rows - rank), mirror[0]);
        if (!(fabs(diagonal[rank]) > threshold * fabs(diagonal[0]))) {
            break;
        }
        mirror[0] -= diagonal[rank];
        dense_divide(mirror, dense_length(mirror, rows - rank), rows - rank);
        if (rank + 1 < columns) {
            reflect(mirror, mirror + rows, rows, rows - rank, columns - rank - 1);
        }
    }
    double *inverse = NEW(arena, double, rank *rows);
    for (size_t k = rank; k-- > 0;) {
        heed_when_long(arena, k);
        inverse[k * rows + k] = 1;
        reflect(matrix + k * rows + k, inverse + k * rows + k, rows, rows - k, rank - k);
    }
    for (size_t i = rank; i-- > 0;) {
        heed_when_long(arena, i);
        double *row = inverse + i * rows;
        for (size_t j = i + 1; j < rank; j++) {
            dense_add(row, -matrix[j * rows + i], inverse + j * rows, rows);
        }
        dense_divide(row, diagonal[i], rows);
    }
    return (PseudoInverse){rank, order, inverse};
}

static void rotate(double *a, double *b, size_t size, double tangent)
{
    const double cosine = 1 / sqrt(1 + tangent * tangent);
    for (size_t i = 0; i < size; i++) {
        const double first = a[i];
        a[i] = cosine * (first - tangent * b[i]);
        b[i] = cosine * (tangent * first + b[i]);
    }
}

/* Turns each pair of columns a and b square to one another: cot 2t = (b . b - a . a) / (2 a . b). */
static bool sweep(double *matrix, size_t rows, size_t columns, double *axes)
{
    bool turned = false;
    for (size_t i = 0; i < columns; i++) {
        for (size_t j = i + 1; j < columns; j++) {
            double *a = matrix + i * rows;
            double *b = matrix + j * rows;
            const double across = dense_dot(a, b, rows);
            if (fabs(across) > DBL_EPSILON * dense_length(a, rows) * dense_length(b, rows)) {
                const double cotangent = (dense_dot(b, b, rows) - dense_dot(a, a, rows)) / (2 * across);
                const double tangent =
                    copysign(1, cotangent) / (fabs(cotangent) + sqrt(1 + cotangent * cotangent));
                rotate(a, b, rows, tangent);
                rotate(axes + i * columns, axes + j * columns, columns, tangent);
                turned = true;
            }
        }
    }
    return turned;
}

void singular_values(double *matrix, size_t rows, size_t columns, double *values, double *axes)
{
    for (size_t i = 0; i < columns * columns; i++) {
        axes[i] = i % (columns + 1) == 0;
    }
    for (size_t done = 0; done < MOST_SWEEPS && sweep(matrix, rows, columns, axes); done++) {
    }
    for (size_t j = 0; j < columns; j++) {
        const size_t longest = longest_column(matrix, rows, columns, j, 0);
        swap_vectors(matrix + j * rows, matrix + longest * rows, rows);
        swap_vectors(axes + j * columns, axes + longest * columns, columns);
        values[j] = dense_length(matrix + j * rows, rows);
    }
}
