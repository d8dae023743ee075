/* Points of a plane, and their convex hull. */
#ifndef SOLVE_HULL_H
#define SOLVE_HULL_H

#include "base/arena.h"

typedef struct {
    double x, y;
} Point;

typedef LIST(Point) Points;

/* Twice the area of the triangle, positive if it turns left. */
static inline double points_turn(Point a, Point b, Point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Anticlockwise, from the least x. Reorders the points. */
Points convex_hull(Arena *arena, Points points);

#endif
