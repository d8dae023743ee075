#include "solve/cone.h"

#include <math.h>

#include "base/tolerances.h"

Cone cone_of_excess(Arena *arena, Affine form)
{
    return (Cone){0, {affine_scale(arena, -1, form)}};
}

double cone_excess(const Cone *cone, const double *point)
{
    double squares = 0;
    for (size_t row = 1; row <= cone->rank; row++) {
        const double component = affine_value(cone->rows[row], point);
        squares += component * component;
    }
    return sqrt(squares) - affine_value(cone->rows[0], point);
}

void cone_heading(const Cone *cone, const double *point, double *heading)
{
    double offset[MOST_RANK] = {0};
    for (size_t k = 0; k < cone->rank; k++) {
        offset[k] = affine_value(cone->rows[1 + k], point);
    }
    const double length = hypot(hypot(offset[0], offset[1]), offset[2]);
    for (size_t k = 0; k < cone->rank && length > 0; k++) {
        heading[k] = offset[k] / length;
    }
}

Affine cone_along(Arena *arena, const Cone *cone, const double *direction)
{
    Sum sum = {.arena = arena};
    sum_add(&sum, -1, cone->rows[0]);
    for (size_t k = 0; k < cone->rank; k++) {
        sum_add(&sum, direction[k], cone->rows[1 + k]);
    }
    return affine_prune(arena, sum_finish(&sum), CANCELLATION);
}

Cone cone_substitute(Arena *arena, Cone cone, Span span, const Affine *replacements)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        cone.rows[row] = affine_substitute(arena, cone.rows[row], span, replacements);
    }
    return cone;
}

Cone cone_prune(Arena *arena, Cone cone, double noise)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        cone.rows[row] = affine_prune(arena, cone.rows[row], noise);
    }
    return cone;
}

Cones cones_copy(Arena *arena, Cones cones)
{
    return (Cones)LIST_COPY(arena, cones);
}

Cones cones_join(Arena *arena, Cones first, Cones second)
{
    Cones all = cones_copy(arena, first);
    for (size_t i = 0; i < second.count; i++) {
        PUSH(arena, all, second.items[i]);
    }
    return all;
}

Cones cones_substitute(Arena *arena, Cones cones, Span span, const Affine *replacements)
{
    Cones result = {0};
    for (size_t i = 0; i < cones.count; i++) {
        PUSH(arena, result, cone_substitute(arena, cones.items[i], span, replacements));
    }
    return result;
}

Indices cones_variables(Arena *arena, const Cone *cones, size_t count, Span span)
{
    Indices variables = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t row = 0; row <= cones[i].rank; row++) {
            const Affine part = affine_within(cones[i].rows[row], span);
            for (size_t k = 0; k < part.count; k++) {
                PUSH(arena, variables, part.terms[k].variable);
            }
        }
    }
    return indices_sorted(variables);
}

Cones cones_renumber(Arena *arena, Cones cones, Indices variables)
{
    Cones result = cones_copy(arena, cones);
    for (Cone *cone = result.items; cone < result.items + result.count; cone++) {
        for (size_t row = 0; row <= cone->rank; row++) {
            cone->rows[row] = affine_renumber(arena, cone->rows[row], variables);
        }
    }
    return result;
}

bool cones_equal(Cones first, Cones second)
{
    bool same = first.count == second.count;
    for (size_t i = 0; same && i < first.count; i++) {
        same = first.items[i].rank == second.items[i].rank;
        for (size_t row = 0; same && row <= first.items[i].rank; row++) {
            same = affine_equal(first.items[i].rows[row], second.items[i].rows[row]);
        }
    }
    return same;
}

double cones_scale(const Cone *cones, size_t count)
{
    double scale = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t row = 0; row <= cones[i].rank; row++) {
            scale = fmax(scale, fabs(cones[i].rows[row].constant));
        }
    }
    return scale;
}

Affine multipliers_combine(Arena *arena, Multipliers multipliers, const Cone *cones)
{
    Sum sum = {.arena = arena};
    for (size_t i = 0; i < multipliers.count; i++) {
        const Multiplier *multiplier = &multipliers.items[i];
        const Cone *cone = &cones[multiplier->cone];
        sum_add(&sum, multiplier->weight, cone->rows[0]);
        for (size_t k = 0; k < cone->rank; k++) {
            sum_add(&sum, -multiplier->pull[k], cone->rows[1 + k]);
        }
    }
    return sum_finish(&sum);
}

Multipliers multipliers_copy(Arena *arena, Multipliers multipliers)
{
    return (Multipliers)LIST_COPY(arena, multipliers);
}
