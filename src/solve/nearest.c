/* Wolfe's method (1976) for the point of least norm, on the difference of the two sets and extended to rays.
 * A "corral" of independent generators holds the current point with positive weights. A major step adds the
 * generator that promises most; minor steps move towards the least point of the corral's affine hull,
 * dropping each generator whose weight reaches zero. The norm falls at every major step, so no corral
 * returns. */
#include "solve/nearest.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "solve/dense.h"

/* A difference of two points, or a ray of one set with NULL for the other. */
typedef struct {
    const double *parts[2];
    double weight, target;
} Member;

typedef struct {
    size_t dimension, count;
    Member *members; /* the first is never a ray */
    double *point;
    double *basis, *triangle; /* Q and R of the members' steps from the first */
    double rounding;
} Corral;

static bool is_ray(const Member *member)
{
    return member->parts[0] == NULL || member->parts[1] == NULL;
}

static double coordinate(const Member *member, size_t j)
{
    return (member->parts[0] != NULL ? member->parts[0][j] : 0) -
           (member->parts[1] != NULL ? member->parts[1][j] : 0);
}

/* Sets the point to the least of the affine hull, and the targets to its weights. False if degenerate. */
static bool aim(Corral *corral)
{
    const size_t n = corral->dimension;
    const size_t steps = corral->count - 1;
    Member *members = corral->members;
    for (size_t k = 0; k < steps; k++) {
        double *step = corral->basis + k * n;
        for (size_t j = 0; j < n; j++) {
            step[j] = coordinate(&members[k + 1], j) - (is_ray(&members[k + 1]) ? 0 : coordinate(members, j));
        }
        const double before = dense_length(step, n);
        dense_orthogonalise(step, n, corral->basis, k, corral->triangle + k * n);
        const double length = corral->triangle[k * n + k] = dense_length(step, n);
        if (length <= corral->rounding * before) {
            return false;
        }
        dense_divide(step, length, n);
    }
    for (size_t j = 0; j < n; j++) {
        corral->point[j] = coordinate(members, j);
    }
    double *parts = corral->triangle + steps * n;
    dense_orthogonalise(corral->point, n, corral->basis, steps, parts);
    members->target = 1;
    for (size_t k = steps; k-- > 0;) {
        double rest = -parts[k];
        for (size_t later = k + 1; later < steps; later++) {
            rest -= corral->triangle[later * n + k] * members[later + 1].target;
        }
        members[k + 1].target = rest / corral->triangle[k * n + k];
        members->target -= is_ray(&members[k + 1]) ? 0 : members[k + 1].target;
    }
    return true;
}

/* Moves the weights towards their targets as far as they stay positive. True if they arrived. */
static bool advance(Corral *corral)
{
    Member *members = corral->members;
    size_t leaving = corral->count;
    double share = 1;
    for (size_t k = 0; k < corral->count; k++) {
        if (members[k].target < 0 && members[k].weight <= share * (members[k].weight - members[k].target)) {
            share = members[k].weight / (members[k].weight - members[k].target);
            leaving = k;
        }
    }
    for (size_t k = 0; k < corral->count; k++) {
        members[k].weight = fmax(0, members[k].weight + share * (members[k].target - members[k].weight));
    }
    if (leaving == corral->count) {
        return true;
    }
    members[leaving] = members[--corral->count];
    for (size_t k = 1; k < corral->count && is_ray(members); k++) {
        const Member ray = members[0];
        members[0] = members[k];
        members[k] = ray;
    }
    return false;
}

/* Finds the generator to add, and returns by how much at most it can shorten the distance. */
static double best_newcomer(const Corral *corral, const PointHull hulls[2], double level_slope,
                            Member *newcomer)
{
    const size_t n = corral->dimension;
    const double norm = dense_length(corral->point, n);
    Member pair = {0};
    double steepest = -level_slope * norm;
    *newcomer = (Member){0};
    for (size_t side = 0; side < 2; side++) {
        const double way = side == 0 ? 1 : -1;
        double lowest = INFINITY;
        for (size_t i = 0; i < hulls[side].point_count; i++) {
            const double *point = hulls[side].points + i * n;
            const double height = way * dense_dot(corral->point, point, n);
            pair.parts[side] = i == 0 || height < lowest ? point : pair.parts[side];
            lowest = fmin(lowest, height);
        }
        for (size_t i = 0; i < hulls[side].ray_count; i++) {
            const double *ray = hulls[side].rays + i * n;
            const double slope = way * dense_dot(corral->point, ray, n) / dense_length(ray, n);
            if (slope < steepest) {
                steepest = slope;
                *newcomer = (Member){0};
                newcomer->parts[side] = ray;
            }
        }
    }
    if (newcomer->parts[0] != newcomer->parts[1]) {
        return norm;
    }
    *newcomer = pair;
    double height = 0;
    for (size_t j = 0; j < n; j++) {
        height += corral->point[j] * coordinate(&pair, j);
    }
    return norm > 0 ? fmin(norm, fmax(0, norm - height / norm)) : 0;
}

static void read_points(const Corral *corral, NearestPoints *nearest)
{
    const size_t n = corral->dimension;
    nearest->distance = dense_length(corral->point, n);
    nearest->scale = 0;
    for (size_t side = 0; side < 2; side++) {
        memset(nearest->points[side], 0, n * sizeof(double));
        for (const Member *member = corral->members; member < corral->members + corral->count; member++) {
            for (size_t j = 0; member->parts[side] != NULL && j < n; j++) {
                nearest->points[side][j] += member->weight * member->parts[side][j];
                nearest->scale = fmax(nearest->scale,
                                      fabs((is_ray(member) ? member->weight : 1) * member->parts[side][j]));
            }
        }
    }
}

NearestPoints nearest_points(Arena *arena, size_t dimension, const PointHull hulls[2], NearestLimits limits)
{
    Corral corral = {.dimension = dimension,
                     .count = 1,
                     .members = NEW(arena, Member, dimension + 2),
                     .point = NEW(arena, double, dimension),
                     .basis = NEW(arena, double, (dimension + 1) * dimension),
                     .triangle = NEW(arena, double, (dimension + 2) * dimension),
                     .rounding = limits.rounding};
    NearestPoints nearest = {.points = {NEW(arena, double, dimension), NEW(arena, double, dimension)},
                             .distance = INFINITY};
    corral.members[0] = (Member){.parts = {hulls[0].points, hulls[1].points}, .weight = 1};
    /* Beside a long distance, a real step can be too small to show in it; so a few such steps are allowed. */
    for (size_t stalls = 0; stalls <= dimension;) {
        do {
            nearest.stopped = is_interrupted(limits.caller) || clock_seconds() > limits.deadline;
            if (nearest.stopped || !aim(&corral)) {
                return nearest;
            }
        } while (!advance(&corral));
        stalls += !(dense_length(corral.point, dimension) < nearest.distance);
        read_points(&corral, &nearest);
        nearest.gap = best_newcomer(&corral, hulls, limits.level_slope, &corral.members[corral.count]);
        if (nearest.gap <= limits.rounding * nearest.scale || corral.count++ > dimension) {
            break;
        }
    }
    return nearest;
}
