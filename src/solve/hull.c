#include "solve/hull.h"

#include <stdlib.h>

static int compare_points(const void *first, const void *second)
{
    const Point *a = first;
    const Point *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

/* Andrew's monotone chain: there and back along the sorted points, keeping only left turns. */
Points convex_hull(Arena *arena, Points points)
{
    if (points.count < 2) {
        return points;
    }
    qsort(points.items, points.count, sizeof *points.items, compare_points);
    Point *hull = NEW(arena, Point, 2 * points.count);
    size_t count = 0;
    for (size_t back = 0; back < 2; back++) {
        const size_t first = count;
        for (size_t i = 0; i < points.count; i++) {
            const Point next = points.items[back ? points.count - 1 - i : i];
            while (count >= first + 2 && !(points_turn(hull[count - 2], hull[count - 1], next) > 0)) {
                count--;
            }
            hull[count++] = next;
        }
        count--;
    }
    return (Points){hull, count, 2 * points.count};
}
