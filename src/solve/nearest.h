/* The nearest points of two convex sets, each the hull of points plus the cone of rays. */
#ifndef SOLVE_NEAREST_H
#define SOLVE_NEAREST_H

#include "base/arena.h"

typedef struct {
    const double *points, *rays; /* one after another; there is at least one point, and no ray is zero */
    size_t point_count, ray_count;
} PointHull;

typedef struct {
    double *points[2];
    double distance;
    double gap;   /* the true distance is less by at most this */
    double scale; /* the size of the coordinates that went into the points */
} NearestPoints;

/* A gain under `rounding` times the scale is none, and neither is a slope along a ray under `level_slope`. */
NearestPoints nearest_points(Arena *arena, size_t dimension, const PointHull hulls[2], double rounding,
                             double level_slope);

#endif
