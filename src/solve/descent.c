#include "solve/descent.h"

#include <string.h>

#include "solve/dense.h"

enum { MOST_TRIALS = 20 };

/* Wolfe's conditions: a step gains this share of what the slope promises, and leaves at most that share of
 * the slope. */
static const double LEAST_GAIN = 1e-4, MOST_SLOPE_LEFT = 0.5;

typedef struct {
    double *point, *gradient;
    double value;
} Place;

/* Doubles a step that is too short, and bisects once one was too long. Returns whether `to` meets both
 * conditions. A value that is not a number counts as too high. */
static bool search_line(const SmoothFunction *function, const Place *from, const double *direction, Place *to)
{
    const size_t size = function->size;
    const double slope = dense_dot(from->gradient, direction, size);
    double too_short = 0;
    double too_long = INFINITY;
    double length = 1;
    for (size_t trial = 0; trial < MOST_TRIALS && slope < 0; trial++) {
        memcpy(to->point, from->point, size * sizeof *to->point);
        dense_add(to->point, length, direction, size);
        to->value = function->at(function, to->point, to->gradient);
        if (!(to->value <= from->value + LEAST_GAIN * length * slope)) {
            too_long = length;
        } else if (dense_dot(to->gradient, direction, size) < MOST_SLOPE_LEFT * slope) {
            too_short = length;
        } else {
            return true;
        }
        length = isinf(too_long) ? 2 * length : (too_short + too_long) / 2;
    }
    return false;
}

/* H stands for the inverse of the Hessian. After a step s that changed the gradient by y,
 *
 *     H += (1 + y.Hy / s.y) s s' / s.y - (Hy s' + s (Hy)') / s.y.
 *
 * Wolfe's conditions make s.y positive, and so H stays positive definite. The first H is s.y / y.y times the
 * identity. */
static void learn_curvature(Arena *arena, size_t size, const Place *from, const Place *to, bool first,
                            double *inverse)
{
    double *step = COPY(arena, double, to->point, size);
    double *change = COPY(arena, double, to->gradient, size);
    dense_add(step, -1, from->point, size);
    dense_add(change, -1, from->gradient, size);
    const double curvature = dense_dot(step, change, size);
    for (size_t i = 0; i < size && first; i++) {
        inverse[i * size + i] = curvature / dense_dot(change, change, size);
    }
    double *expected = NEW(arena, double, size);
    for (size_t i = 0; i < size; i++) {
        expected[i] = dense_dot(inverse + i * size, change, size);
    }
    const double stretch = 1 + dense_dot(change, expected, size) / curvature;
    for (size_t i = 0; i < size; i++) {
        dense_add(inverse + i * size, (stretch * step[i] - expected[i]) / curvature, step, size);
        dense_add(inverse + i * size, -step[i] / curvature, expected, size);
    }
}

double descend_from(Arena *arena, const SmoothFunction *function, Descent settings, double *point)
{
    Arena *scratch = arena_new(arena);
    const size_t size = function->size;
    Place here = {COPY(scratch, double, point, size), NEW(scratch, double, size), 0};
    Place next = {NEW(scratch, double, size), NEW(scratch, double, size), 0};
    here.value = function->at(function, here.point, here.gradient);
    double *direction = NEW(scratch, double, size);
    double *inverse = NEW(scratch, double, size *size);
    const double steepness = dense_length(here.gradient, size);
    for (size_t i = 0; i < size && steepness > 0; i++) {
        inverse[i * size + i] = settings.first_step / steepness;
    }
    for (size_t step = 0, idle = 0; step < settings.most_steps && idle < 2; step++) {
        for (size_t i = 0; i < size; i++) {
            direction[i] = -dense_dot(inverse + i * size, here.gradient, size);
        }
        if (!search_line(function, &here, direction, &next)) {
            break;
        }
        learn_curvature(scratch, size, &here, &next, step == 0, inverse);
        idle = here.value - next.value < settings.negligible_gain ? idle + 1 : 0;
        const Place left = here;
        here = next;
        next = left;
    }
    memcpy(point, here.point, size * sizeof *point);
    arena_free(scratch);
    return here.value;
}
