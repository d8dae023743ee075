/* The probability that independent standard normals fall in a union of convex polyhedra. */
#ifndef STATS_MULTINORMAL_H
#define STATS_MULTINORMAL_H

#include "solve/affine.h"

/* Where every face is not negative. The first, whose factors make a unit vector, should cut off most: the
 * integral along its normal is exact. A region without faces is the whole space. */
typedef struct {
    const Affine *faces;
    size_t count;
} Region;

bool region_holds(Region region, const double *point);

/* The faces may be many, and dependent or nearly so. For half-spaces the relative error does not grow as the
 * probability falls; it is a few in a thousand. The same regions always give the same figure. */
double multinormal_union(Arena *arena, const Region *regions, size_t count, size_t dimension);

/* The standard normal's probability above x. */
double normal_tail(double x);
/* The point of [low, high] that has the same share of the normal's mass there above it as `x` has of all. */
double normal_within(double x, double low, double high);

#endif
