/* The nearest points of two convex sets, each the hull of points plus the cone of rays. */
#ifndef SOLVE_NEAREST_H
#define SOLVE_NEAREST_H

#include "base/context.h"

typedef struct {
    const double *points, *rays; /* one after another; there is at least one point, and no ray is zero */
    size_t point_count, ray_count;
} PointHull;

typedef struct {
    double *points[2];
    double distance;
    double gap;   /* the true distance is less by at most this */
    double scale; /* the size of the coordinates that went into the points */
    bool stopped; /* by the deadline or an interrupt; nothing above then holds */
} NearestPoints;

typedef struct {
    double rounding;            /* a gain under this times the scale is none */
    double level_slope;         /* and neither is a slope along a ray under this */
    double deadline;            /* by clock_seconds */
    const ptol_context *caller; /* watched for an interrupt */
} NearestLimits;

NearestPoints nearest_points(Arena *arena, size_t dimension, const PointHull hulls[2], NearestLimits limits);

#endif
