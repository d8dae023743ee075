/* Small displacements of rigid bodies, and what can be measured of them. All are taken at the origin. */
#ifndef SYSTEM_SCREW_H
#define SYSTEM_SCREW_H

#include "base/vector.h"
#include "solve/cone.h"

/* A twist (a rotation and a translation), or a wrench: the linear measure of a twist that screw_dot takes. */
typedef struct {
    Vector angular, linear;
} Screw;

static inline double screw_dot(Screw a, Screw b)
{
    return vector_dot(a.angular, b.angular) + vector_dot(a.linear, b.linear);
}

/* a + factor * b */
static inline Screw screw_add(Screw a, double factor, Screw b)
{
    return (Screw){vector_add(a.angular, factor, b.angular), vector_add(a.linear, factor, b.linear)};
}

static inline Screw screw_scale(double factor, Screw a)
{
    return (Screw){vector_scale(factor, a.angular), vector_scale(factor, a.linear)};
}

static inline Screw twist_along(Vector direction)
{
    return (Screw){.linear = direction};
}

static inline Screw twist_about(Vector point, Vector rotation)
{
    return (Screw){rotation, vector_cross(point, rotation)};
}

static inline Vector twist_at(Screw twist, Vector point)
{
    return vector_add(twist.linear, 1, vector_cross(twist.angular, point));
}

/* Measures the displacement of a point along a direction. */
static inline Screw wrench_along(Vector point, Vector direction)
{
    return (Screw){vector_cross(point, direction), direction};
}

static inline Screw wrench_about(Vector direction)
{
    return (Screw){.angular = direction};
}

/* A twist that is affine in the variables: rx, ry, rz, tx, ty, tz. It starts zeroed. */
typedef struct {
    Affine components[6];
} Motion;

/* motion + amount * twist */
Motion motion_plus(Arena *arena, Motion motion, Affine amount, Screw twist);
/* a + factor * b */
Motion motion_add(Arena *arena, Motion a, double factor, Motion b);
Affine motion_measure(Arena *arena, Motion motion, Screw wrench);
/* A disc of no radius that holds the point's displacement square to `axis`. */
Cone offset_across(Arena *arena, Motion motion, Vector point, Vector axis);
Screw motion_value(const Motion *motion, const double *point);
/* The twist that one unit of a variable adds. */
Screw motion_slope(const Motion *motion, size_t variable);

#endif
