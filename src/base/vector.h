/* Points and directions in space. */
#ifndef BASE_VECTOR_H
#define BASE_VECTOR_H

#include <math.h>

typedef struct {
    double x, y, z;
} Vector;

static inline Vector vector_unit(int axis)
{
    return (Vector){axis == 0, axis == 1, axis == 2};
}

/* a + factor * b */
static inline Vector vector_add(Vector a, double factor, Vector b)
{
    return (Vector){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

static inline Vector vector_from(Vector start, Vector end)
{
    return vector_add(end, -1, start);
}

static inline Vector vector_scale(double factor, Vector a)
{
    return (Vector){factor * a.x, factor * a.y, factor * a.z};
}

static inline double vector_dot(Vector a, Vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vector vector_cross(Vector a, Vector b)
{
    return (Vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vector_length(Vector a)
{
    return sqrt(vector_dot(a, a));
}

static inline double vector_distance(Vector a, Vector b)
{
    return vector_length(vector_from(a, b));
}

static inline Vector vector_normalise(Vector a)
{
    const double length = vector_length(a);
    return (Vector){a.x / length, a.y / length, a.z / length};
}

/* What is left of `a` square to the unit `direction`. */
static inline Vector vector_across(Vector a, Vector direction)
{
    return vector_add(a, -vector_dot(a, direction), direction);
}

/* Turns `a` right-handedly about the unit `axis`. */
static inline Vector vector_turn(Vector a, Vector axis, double angle)
{
    const Vector across = vector_across(a, axis);
    return vector_add(vector_add(a, cos(angle) - 1, across), sin(angle), vector_cross(axis, across));
}

/* Two unit vectors square to `direction`. The first leans to the global axis least aligned with it, x before
 * y before z, which is where the first facet of a polygon points. */
static inline void vector_complete(Vector direction, Vector across[2])
{
    const double tie = 1e-12;
    int least = 0;
    for (int axis = 1; axis < 3; axis++) {
        const double lead = fabs(vector_dot(direction, vector_unit(least)));
        least = fabs(vector_dot(direction, vector_unit(axis))) < lead - tie ? axis : least;
    }
    across[0] = vector_normalise(vector_across(vector_unit(least), direction));
    across[1] = vector_cross(direction, across[0]);
}

static inline void vector_store(Vector a, double components[3])
{
    components[0] = a.x;
    components[1] = a.y;
    components[2] = a.z;
}

#endif
