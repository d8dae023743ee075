#include "system/surface/overlap.h"

#include "base/tolerances.h"
#include "solve/hull.h"

typedef struct {
    Point centre;
    double radius;
    Points corners;
} Region;

typedef struct {
    Vector origin, axes[2];
} Sheet;

static double distance(Point a, Point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static Point between(Point a, Point b, double share)
{
    return (Point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static Point corner_after(Points corners, size_t i)
{
    return corners.items[i + 1 < corners.count ? i + 1 : 0];
}

/* Corners within `noise` of another are dropped. */
static Points hull_of(Arena *arena, Points points, double noise)
{
    const Points hull = convex_hull(arena, points);
    Points kept = {0};
    for (size_t i = 0; i < hull.count; i++) {
        if (i == 0 || (distance(hull.items[i], kept.items[kept.count - 1]) > noise &&
                       distance(hull.items[i], kept.items[0]) > noise)) {
            PUSH(arena, kept, hull.items[i]);
        }
    }
    return kept;
}

static bool crossing(Point a, Point b, Point c, Point d, Point *where)
{
    const double from_a = points_turn(c, d, a);
    const double from_b = points_turn(c, d, b);
    if (from_a * from_b >= 0 || points_turn(a, b, c) * points_turn(a, b, d) >= 0) {
        return false;
    }
    *where = between(a, b, from_a / (from_a - from_b));
    return true;
}

static bool crosses_itself(Points corners)
{
    Point where;
    for (size_t i = 0; i < corners.count; i++) {
        for (size_t k = 0; k < i; k++) {
            if (crossing(corners.items[i], corner_after(corners, i), corners.items[k],
                         corner_after(corners, k), &where)) {
                return true;
            }
        }
    }
    return false;
}

/* How far inside the region a point is; negative outside. */
static double depth(const Region *region, Point point)
{
    if (region->radius > 0) {
        return region->radius - distance(region->centre, point);
    }
    bool inside = false;
    double nearest = INFINITY;
    for (size_t i = 0; i < region->corners.count; i++) {
        const Point a = region->corners.items[i];
        const Point b = corner_after(region->corners, i);
        const double squared = pow(distance(a, b), 2);
        const double along =
            squared > 0 ? ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / squared : 0;
        nearest = fmin(nearest, distance(point, between(a, b, fmax(0, fmin(1, along)))));
        inside ^= (a.y > point.y) != (b.y > point.y) && (points_turn(a, b, point) > 0) == (b.y > a.y);
    }
    return inside && region->corners.count > 2 ? nearest : -nearest;
}

static Point flatten(const Sheet *sheet, Vector point)
{
    const Vector arm = vector_from(sheet->origin, point);
    return (Point){vector_dot(arm, sheet->axes[0]), vector_dot(arm, sheet->axes[1])};
}

static Vector lift(const Sheet *sheet, Point point)
{
    return vector_add(vector_add(sheet->origin, point.x, sheet->axes[0]), point.y, sheet->axes[1]);
}

/* Points that are not in order round the outline stand for their hull. */
static Region region_of(Arena *arena, const Sheet *sheet, Patch patch, double noise)
{
    Region region = {flatten(sheet, patch.centre), patch.radius, {0}};
    for (size_t i = 0; i < patch.corners.count; i++) {
        PUSH(arena, region.corners, flatten(sheet, patch.corners.items[i]));
    }
    if (crosses_itself(region.corners)) {
        region.corners = hull_of(arena, region.corners, noise);
    }
    return region;
}

static void add_circle_crossings(Arena *arena, Points *found, const Region *disc, Point a, Point b)
{
    const double length = distance(a, b);
    if (length == 0) {
        return;
    }
    const double foot =
        ((disc->centre.x - a.x) * (b.x - a.x) + (disc->centre.y - a.y) * (b.y - a.y)) / length;
    const double squared = pow(disc->radius, 2) - pow(points_turn(a, b, disc->centre) / length, 2);
    for (int side = -1; side <= 1 && squared >= 0; side += 2) {
        const double share = (foot + side * sqrt(squared)) / length;
        if (share >= 0 && share <= 1) {
            PUSH(arena, *found, between(a, b, share));
        }
    }
}

/* Adds the corners of `region` that lie in `other`, and where its sides cross the other's. Returns whether it
 * had to sample an arc. */
static bool add_boundary(Arena *arena, Points *found, const Region *region, const Region *other,
                         double margin)
{
    bool sampled = false;
    for (int degrees = 0; degrees < 360 && region->radius > 0; degrees += ARC_DEGREES) {
        const Point point = {region->centre.x + region->radius * cos(degrees * M_PI / 180),
                             region->centre.y + region->radius * sin(degrees * M_PI / 180)};
        if (depth(other, point) > 0) {
            PUSH(arena, *found, point);
            sampled = true;
        }
    }
    for (size_t i = 0; i < region->corners.count; i++) {
        const Point a = region->corners.items[i];
        const Point b = corner_after(region->corners, i);
        if (depth(other, a) >= -margin) {
            PUSH(arena, *found, a);
        }
        if (other->radius > 0) {
            add_circle_crossings(arena, found, other, a, b);
        }
        for (size_t k = 0; k < other->corners.count; k++) {
            Point where;
            if (crossing(a, b, other->corners.items[k], corner_after(other->corners, k), &where)) {
                PUSH(arena, *found, where);
            }
        }
    }
    return sampled;
}

static void add_circles_meeting(Arena *arena, Points *found, const Region *first, const Region *second)
{
    const double apart = distance(first->centre, second->centre);
    const double along = (apart * apart + pow(first->radius, 2) - pow(second->radius, 2)) / (2 * apart);
    const Point middle = between(first->centre, second->centre, along / apart);
    const Point across = {(first->centre.y - second->centre.y) / apart,
                          (second->centre.x - first->centre.x) / apart};
    const double reach = 2 * first->radius;
    add_circle_crossings(arena, found, first,
                         (Point){middle.x - reach * across.x, middle.y - reach * across.y},
                         (Point){middle.x + reach * across.x, middle.y + reach * across.y});
}

Patch patch_of(Arena *arena, const Feature *feature)
{
    Patch patch = {.centre = feature->at, .radius = feature->radius};
    for (size_t i = 0; i < feature->points.count; i++) {
        PUSH(arena, patch.corners, feature->points.items[i].at);
    }
    return patch;
}

/* The centroid, as that of the triangles from the first corner, each weighted by its signed area. */
Vector patch_centre(Patch patch, Vector normal)
{
    const Vector *corners = patch.corners.items;
    Vector mean = {0};
    Vector moment = {0};
    double area = 0;
    for (size_t i = 0; i < patch.corners.count; i++) {
        const Vector a = vector_from(corners[0], corners[i]);
        const Vector b = vector_from(corners[0], corners[(i + 1) % patch.corners.count]);
        const double slice = vector_dot(vector_cross(a, b), normal);
        mean = vector_add(mean, 1 / (double)patch.corners.count, corners[i]);
        moment = vector_add(moment, slice / 3, vector_add(a, 1, b));
        area += slice;
    }
    return patch.corners.count == 0 ? patch.centre
           : area == 0              ? mean
                                    : vector_add(corners[0], 1 / area, moment);
}

/* The gap between two planes is linear, so it is least at a corner of the convex hull of their overlap. Such
 * a corner is a corner of one outline that lies in the other, a crossing of the two, or a point of an arc. */
Patch patch_overlap(Arena *arena, const Feature *host, Patch other, double margin)
{
    Sheet sheet = {.origin = host->at};
    vector_complete(host->direction.unit, sheet.axes);
    const Region regions[2] = {region_of(arena, &sheet, patch_of(arena, host), margin),
                               region_of(arena, &sheet, other, margin)};
    const size_t smaller =
        regions[1].radius > 0 && (regions[0].radius == 0 || regions[1].radius < regions[0].radius);
    const Region *disc = &regions[smaller];
    if (disc->radius > 0 && depth(&regions[1 - smaller], disc->centre) >= disc->radius - margin) {
        return (Patch){.centre = lift(&sheet, disc->centre), .radius = disc->radius};
    }
    Points found = {0};
    Patch overlap = {.radius = 0};
    for (size_t i = 0; i < 2; i++) {
        overlap.approximate |= add_boundary(arena, &found, &regions[i], &regions[1 - i], margin);
    }
    if (regions[0].radius > 0 && regions[1].radius > 0) {
        add_circles_meeting(arena, &found, &regions[0], &regions[1]);
    }
    const Points hull = hull_of(arena, found, margin);
    for (size_t i = 0; i < hull.count; i++) {
        PUSH(arena, overlap.corners, lift(&sheet, hull.items[i]));
    }
    return overlap;
}
