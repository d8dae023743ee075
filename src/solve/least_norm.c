#include "solve/least_norm.h"

#include <math.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/dense.h"

LeastNorm least_norm_new(Arena *arena, size_t size, size_t most_cuts)
{
    const size_t room = (most_cuts < size ? most_cuts : size) + 1;
    return (LeastNorm){.size = size,
                       .room = room,
                       .point = NEW(arena, double, size),
                       .normals = NEW(arena, double, room *size),
                       .levels = NEW(arena, double, room),
                       .weights = NEW(arena, double, room),
                       .axes = NEW(arena, double, room *size),
                       .triangle = NEW(arena, double, room *room),
                       .work = NEW(arena, double, room)};
}

/* Factors normal k against those before it. Returns the length of what they do not span. */
static double factor_normal(LeastNorm *solver, size_t k)
{
    const size_t size = solver->size;
    double *axis = memcpy(solver->axes + k * size, solver->normals + k * size, size * sizeof(double));
    double *column = solver->triangle + k * solver->room;
    dense_orthogonalise(axis, size, solver->axes, k, column);
    column[k] = dense_length(axis, size);
    if (column[k] > 0) {
        dense_divide(axis, column[k], size);
    }
    return column[k];
}

/* Writes the newest normal's spanned part as a sum of the others, into `work`. Returns the one whose weight
 * would reach zero first as the newest gains weight, or the count if none would. */
static size_t first_to_leave(LeastNorm *solver, double *step)
{
    const size_t count = solver->count;
    const size_t room = solver->room;
    size_t leaving = count;
    *step = INFINITY;
    for (size_t j = count; j-- > 0;) {
        double share = solver->triangle[count * room + j];
        for (size_t later = j + 1; later < count; later++) {
            share -= solver->triangle[later * room + j] * solver->work[later];
        }
        solver->work[j] = share / solver->triangle[j * room + j];
        if (solver->work[j] > COEFFICIENT_NOISE && solver->weights[j] / solver->work[j] < *step) {
            *step = solver->weights[j] / solver->work[j];
            leaving = j;
        }
    }
    return leaving;
}

static void drop(LeastNorm *solver, size_t leaving)
{
    const size_t after = solver->count - leaving;
    double *normal = solver->normals + leaving * solver->size;
    memmove(normal, normal + solver->size, after * solver->size * sizeof(double));
    memmove(solver->levels + leaving, solver->levels + leaving + 1, after * sizeof(double));
    memmove(solver->weights + leaving, solver->weights + leaving + 1, after * sizeof(double));
    solver->count--;
    for (size_t k = leaving; k < solver->count; k++) {
        factor_normal(solver, k);
    }
}

bool least_norm_cut(LeastNorm *solver, Affine form)
{
    const size_t size = solver->size;
    double *normal = memset(solver->normals + solver->count * size, 0, size * sizeof(double));
    for (size_t i = 0; i < form.count; i++) {
        normal[form.terms[i].variable] = form.terms[i].factor;
    }
    const double length = dense_length(normal, size);
    if (length == 0) {
        return form.constant >= 0;
    }
    dense_divide(normal, length, size);
    solver->levels[solver->count] = -form.constant / length;
    solver->weights[solver->count] = 0;
    for (;;) {
        const size_t count = solver->count;
        const double shortfall =
            solver->levels[count] - dense_dot(solver->normals + count * size, solver->point, size);
        if (shortfall <= 0 && solver->weights[count] == 0) {
            return true;
        }
        const double rest = factor_normal(solver, count);
        const double full =
            count < size && rest > RANK_THRESHOLD ? fmax(shortfall, 0) / (rest * rest) : INFINITY;
        double partial = 0;
        const size_t leaving = first_to_leave(solver, &partial);
        const double step = fmin(full, partial);
        if (isinf(step)) {
            return false;
        }
        for (size_t i = 0; i < size && isfinite(full); i++) {
            solver->point[i] += step * rest * solver->axes[count * size + i];
        }
        for (size_t j = 0; j < count; j++) {
            solver->weights[j] = fmax(0, solver->weights[j] - step * solver->work[j]);
        }
        solver->weights[count] += step;
        if (full <= partial) {
            solver->count++;
            return true;
        }
        drop(solver, leaving);
    }
}
