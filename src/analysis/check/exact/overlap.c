#include "analysis/check/exact/overlap.h"

#include "base/tolerances.h"

static size_t edge_count(Outline outline)
{
    return outline.count == 2 ? 1 : outline.count;
}

static Vector seen(View view, Vector start, Vector end)
{
    return vector_across(vector_from(start, end), view.normal);
}

static Vector edge_of(View view, Outline outline, size_t edge)
{
    return seen(view, outline.items[edge], outline.items[(edge + 1) % outline.count]);
}

static double area_between(View view, Vector first, Vector second)
{
    return vector_dot(view.normal, vector_cross(first, second));
}

double distance_to_edge(View view, Outline outline, Vector point)
{
    double least = INFINITY;
    for (size_t i = 0; i < edge_count(outline); i++) {
        const Vector edge = edge_of(view, outline, i);
        const Vector offset = seen(view, outline.items[i], point);
        const double square = vector_dot(edge, edge);
        const double share = square > 0 ? fmin(1, fmax(0, vector_dot(offset, edge) / square)) : 0;
        least = fmin(least, vector_length(vector_add(offset, -share, edge)));
    }
    return least;
}

/* By the angle through which the outline winds round the point. */
bool outline_holds(View view, Outline outline, Vector point)
{
    double winding = 0;
    for (size_t i = 0; i < outline.count && outline.count > 2; i++) {
        const Vector start = seen(view, point, outline.items[i]);
        const Vector end = vector_add(start, 1, edge_of(view, outline, i));
        winding += atan2(area_between(view, start, end), vector_dot(start, end));
    }
    return fabs(winding) > M_PI || distance_to_edge(view, outline, point) <= view.margin;
}

/* The lines a + s e and b + t f meet at s = ((b - a) x f) / (e x f) and t = ((b - a) x e) / (e x f). */
Outline outline_crossings(Arena *arena, View view, Outline outline, Outline other)
{
    Outline crossings = {0};
    for (size_t i = 0; i < edge_count(outline); i++) {
        const Vector edge = edge_of(view, outline, i);
        const double length = vector_length(edge);
        for (size_t k = 0; k < edge_count(other); k++) {
            const Vector other_edge = edge_of(view, other, k);
            const double other_length = vector_length(other_edge);
            const double area = area_between(view, edge, other_edge);
            if (fabs(area) <= GEOMETRY_NOISE * length * other_length) {
                continue;
            }
            const Vector apart = seen(view, outline.items[i], other.items[k]);
            const double along = length * area_between(view, apart, other_edge) / area;
            const double other_along = other_length * area_between(view, apart, edge) / area;
            if (along > view.margin && along < length - view.margin && other_along >= -view.margin &&
                other_along <= other_length + view.margin) {
                PUSH(arena, crossings, vector_add(outline.items[i], along / length, edge));
            }
        }
    }
    return crossings;
}
