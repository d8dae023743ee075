/* Vectors held in full. The sums run in order, so their bits are the same on every machine. */
#ifndef SOLVE_DENSE_H
#define SOLVE_DENSE_H

#include <math.h>
#include <stddef.h>

static inline double dense_dot(const double *a, const double *b, size_t size)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static inline double dense_length(const double *vector, size_t size)
{
    return sqrt(dense_dot(vector, vector, size));
}

/* total += factor * term */
static inline void dense_add(double *restrict total, double factor, const double *restrict term, size_t size)
{
    /* In fours, which the compiler makes vectors of. */
    const size_t fours = size - size % 4;
    for (size_t i = 0; i < fours; i += 4) {
        for (size_t k = 0; k < 4; k++) {
            total[i + k] += factor * term[i + k];
        }
    }
    for (size_t i = fours; i < size; i++) {
        total[i] += factor * term[i];
    }
}

static inline void dense_divide(double *vector, double divisor, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        vector[i] /= divisor;
    }
}

/* Gram-Schmidt, twice over for accuracy: takes out of `vector` its parts along `count` orthonormal axes,
 * which lie one after another, and writes their sizes into `parts`. */
static inline void dense_orthogonalise(double *vector, size_t size, const double *axes, size_t count,
                                       double *parts)
{
    for (int pass = 0; pass < 2; pass++) {
        for (size_t k = 0; k < count; k++) {
            const double *axis = axes + k * size;
            const double along = dense_dot(vector, axis, size);
            parts[k] = (pass == 0 ? 0 : parts[k]) + along;
            for (size_t i = 0; i < size; i++) {
                vector[i] -= along * axis[i];
            }
        }
    }
}

#endif
