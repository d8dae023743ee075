/* Lists of vectors that matter only up to a positive factor: half-spaces, homogeneous points, directions.
 *
 * Every row has doubles. An exact row also has coprime integers, to which its doubles are proportional within
 * rounding; the doubles decide most signs, and the integers the rest. */
#ifndef POLYTOPE_KERNEL_ROWS_H
#define POLYTOPE_KERNEL_ROWS_H

#include "polytope/kernel/rational.h"
#include "polytope/tolerances.h"

/* Names for the argument `exact`. */
enum { ROUNDED_ROWS = false, EXACT_ROWS = true };

/* A view, which lasts until its list grows. */
typedef struct {
    double *values;
    mpz_ptr integers; /* NULL in floating point */
    size_t width;
} Row;

typedef struct {
    Arena *arena;
    size_t width, count, capacity;
    bool exact;
    double *values;
    mpz_ptr integers;
    mpz_ptr scratch; /* two integers for whoever writes a row */
} Rows;

Rows *rows_new(Arena *arena, size_t width, bool exact);
/* A copy in the given arithmetic. */
Rows *rows_copy(Arena *arena, const Rows *rows, bool exact);

static inline Row rows_at(const Rows *rows, size_t index)
{
    const size_t start = index * rows->width;
    return (Row){rows->values + start, rows->exact ? rows->integers + start : NULL, rows->width};
}

/* A floating-point row of zeros, in no list. */
Row row_new(Arena *arena, size_t width);

/* A view of each row. */
const Row *rows_views(Arena *arena, const Rows *rows);

/* The row without its first entry: a half-space's inward normal, or a ray's direction. */
static inline Row row_tail(Row row)
{
    return (Row){row.values + 1, row.integers != NULL ? row.integers + 1 : NULL, row.width - 1};
}

/* Each adds a row and returns it. The first leaves its entries undefined. `row` may be in either arithmetic,
 * but not in `rows` itself. */
Row rows_extend(Rows *rows);
Row rows_add(Rows *rows, Row row);
Row rows_add_zero(Rows *rows);
Row rows_add_unit(Rows *rows, size_t axis);
Row rows_add_doubles(Rows *rows, const double *values);
Row rows_add_rationals(Rows *rows, mpq_srcptr rationals);

void rows_add_range(Rows *rows, const Rows *others, size_t first, size_t end);
void rows_add_all(Rows *rows, const Rows *others);
/* Adds each row and then its opposite, which makes an equation two half-spaces. */
void rows_add_both_ways(Rows *rows, const Rows *others);
/* Replaces the rows by the unit vectors. */
void rows_set_identity(Rows *rows);
void rows_swap(const Rows *rows, size_t first, size_t second);
/* Puts the last row in the place of this one. */
void rows_remove(Rows *rows, size_t index);

/* After its integers were written, makes a row's integers coprime and its doubles agree with them. */
void row_settle(const Rows *rows, Row row);

/* Between rows of one arithmetic. */
static inline void row_copy_entry(Row to, size_t to_axis, Row from, size_t from_axis)
{
    to.values[to_axis] = from.values[from_axis];
    if (to.integers != NULL) {
        mpz_set(to.integers + to_axis, from.integers + from_axis);
    }
}

void row_negate(Row row);
/* Scales the doubles to unit length, unless all are zero. */
void row_normalise(Row row);
/* Subtracts a multiple of one floating-point row from another. */
void row_subtract(Row target, double factor, Row source);
/* The sign of the first entry, which tells a point from a direction. */
int row_leading_sign(Row row);
/* The memory that a row takes. */
size_t row_bytes(Row row);

/* The engine's inner loop. Rows are short, so it is unrolled by hand. */
static inline double row_dot(Row first, Row second)
{
    const double *a = first.values;
    const double *x = second.values;
    double sum = 0;
    size_t left = first.width;
    for (; left >= 4; left -= 4, a += 4, x += 4) {
        sum += (a[0] * x[0] + a[2] * x[2]) + (a[1] * x[1] + a[3] * x[3]);
    }
    if (left >= 2) {
        sum += a[0] * x[0] + a[1] * x[1];
    }
    return left % 2 == 1 ? sum + a[left - 1] * x[left - 1] : sum;
}

static inline double row_length(Row row)
{
    return sqrt(row_dot(row, row));
}

/* The sum of the sizes of the terms of `row_dot`, beside which its error is small. */
double row_dot_size(Row first, Row second);
void row_dot_exact(mpz_ptr product, Row first, Row second);

/* Sets `result`, a row of `rows` that may be `x`, to the combination |a.y| x - sign(a.y) (a.x) y, on which
 * `a` vanishes. */
void row_eliminate(const Rows *rows, Row result, Row a, Row x, Row y);

/* Adds the row whose entries are the products of `row` with each row of `matrix`. Exact rows of `matrix`
 * count by their integers. Floating-point entries that cancel to under `tolerance` of their terms are zero.
 */
Row rows_add_product(Rows *rows, const Rows *matrix, Row row, double tolerance);
/* Adds the half-space with this inward normal whose boundary passes through `point`. */
Row rows_add_through(Rows *rows, Row normal, Row point);
/* Adds the point p + factor q, for vertices and a factor of 1 or -1. */
Row rows_add_point_sum(Rows *rows, Row p, int factor, Row q);

#endif
