#include "solve/gram_schmidt.h"

#include <math.h>

Affine factor_row(Arena *arena, Directions *directions, Affine row, size_t size, double noise)
{
    double *rest = NEW(arena, double, size);
    const Affine felt = affine_within(row, (Span){0, size});
    for (size_t i = 0; i < felt.count; i++) {
        rest[felt.terms[i].variable] = felt.terms[i].factor;
    }
    Sum sum = {.arena = arena, .constant = row.constant};
    for (size_t step = 0; step < 2 * directions->count; step++) {
        const double *direction = directions->items[step % directions->count];
        double along = 0;
        for (size_t i = 0; i < size; i++) {
            along += direction[i] * rest[i];
        }
        for (size_t i = 0; i < size; i++) {
            rest[i] -= along * direction[i];
        }
        sum_add_term(&sum, along, step % directions->count);
    }
    double length = 0;
    for (size_t i = 0; i < size; i++) {
        length = hypot(length, rest[i]);
    }
    if (length > noise) {
        for (size_t i = 0; i < size; i++) {
            rest[i] /= length;
        }
        sum_add_term(&sum, length, directions->count);
        PUSH(arena, *directions, rest);
    }
    const Affine factored = affine_prune(arena, sum_finish(&sum), noise);
    return affine_add(arena, factored, 1, affine_within(row, (Span){size, SIZE_MAX}));
}
