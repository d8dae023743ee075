/* The probability that independent standard normals fall in a union of convex polyhedra. */
#ifndef STATS_MULTINORMAL_H
#define STATS_MULTINORMAL_H

#include "solve/affine.h"
#include "stats/distribution.h"

/* Where every face is not negative. The first, whose factors make a unit vector, should cut off most: the
 * integral along its normal is exact. A region without faces is the whole space. */
typedef struct {
    const Affine *faces;
    size_t count;
} Region;

typedef LIST(Region) Regions;

bool region_holds(Region region, const double *point);

/* The faces may be many, and dependent or nearly so. For half-spaces the relative error does not grow as the
 * probability falls; it is a few in a thousand. The same regions always give the same figure, but for a rough
 * one after an interrupt. */
double multinormal_union(Arena *arena, const Region *regions, size_t count, size_t dimension);

#endif
