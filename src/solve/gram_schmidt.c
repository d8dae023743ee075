#include "solve/gram_schmidt.h"

#include <math.h>
#include <string.h>

#include "base/tolerances.h"

Directions directions_new(Arena *arena, size_t size)
{
    return (Directions){.size = size, .rest = NEW(arena, double, size)};
}

/* Takes the direction's part out of the rest, which is zero outside `used`, and returns how much that was. */
static double take_out(Directions *directions, const Combination *direction, Span *used, double dust)
{
    const Span span = direction->span;
    const size_t first = span.first > used->first ? span.first : used->first;
    const size_t end = span.end < used->end ? span.end : used->end;
    const double along = first < end ? affine_value(direction->form, directions->rest) : 0;
    directions->effort += 1 + (first < end ? (double)(end - first) : 0);
    if (fabs(along) <= dust) {
        return 0;
    }
    for (const Term *term = direction->form.terms; term < direction->form.terms + direction->form.count;
         term++) {
        directions->rest[term->variable] -= along * term->factor;
    }
    *used = (Span){span.first + used->first - first, span.end + used->end - end};
    return along;
}

/* Writes the row as the sum of (row . q_k) q_k over the directions q_k, and makes a new direction of any
 * rest. Two passes keep the directions orthogonal in spite of rounding. */
Affine factor_row(Arena *arena, Directions *directions, Affine row, double noise)
{
    const Affine felt = affine_within(row, (Span){0, directions->size});
    if (felt.count == 0) {
        return row;
    }
    double *rest = directions->rest;
    Span used = {felt.terms[0].variable, felt.terms[felt.count - 1].variable + 1};
    affine_move(felt, 1, rest);
    Sum sum = {.arena = arena, .constant = row.constant};
    const size_t count = directions->list.count;
    const double dust = 1e-3 * CANCELLATION * affine_length(felt);
    for (size_t step = 0; step < 2 * count; step++) {
        const double along = take_out(directions, &directions->list.items[step % count], &used, dust);
        if (along != 0) {
            sum_add_term(&sum, along, step % count);
        }
    }
    double squares = 0;
    for (size_t i = used.first; i < used.end; i++) {
        squares += rest[i] * rest[i];
    }
    const double length = sqrt(squares);
    if (length > noise) {
        Sum unit = {.arena = arena};
        for (size_t i = used.first; i < used.end; i++) {
            sum_add_term(&unit, rest[i] / length, i);
        }
        sum_add_term(&sum, length, count);
        PUSH(arena, directions->list, (Combination){used, sum_finish(&unit)});
    }
    memset(rest + used.first, 0, (used.end - used.first) * sizeof(double));
    const Affine factored = affine_prune(arena, sum_finish(&sum), noise);
    return affine_add(arena, factored, 1, affine_within(row, (Span){directions->size, SIZE_MAX}));
}
