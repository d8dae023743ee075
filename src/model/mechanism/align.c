/* A shaft spins in its bores only if they are exactly coaxial. Typed to a few digits they are not, and the
 * spin would seem held. So what agrees to within those digits is made to agree exactly, here and only here.
 */
#include <stdlib.h>

#include "base/tolerances.h"
#include "model/mechanism/reading.h"

/* Changes smaller than these are not worth a note. */
static const double NOTED_ANGLE = 1e-7, NOTED_DISTANCE = 1e-6;

/* A direction within this sine of one that another is already square to holds it no further. */
static const double LEAST_NEW_PART = 0.1;

typedef LIST(Vector *) Vectors;

/* Directions that are parallel, one way or the other. */
typedef struct {
    Vector unit, sum;
    bool on_an_axis;
    size_t square_count, position;
} Family;

typedef LIST(Family) Families;

static Vectors collect_points(Arena *arena, Mechanism *mechanism)
{
    Vectors points = {0};
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Feature *feature = &mechanism->features.items[i];
        PUSH(arena, points, &feature->at);
        for (size_t k = 0; k < feature->points.count; k++) {
            PUSH(arena, points, &feature->points.items[k].at);
        }
    }
    return points;
}

static void move_to_centre(Arena *arena, Mechanism *mechanism, double millimetre)
{
    const Vectors points = collect_points(arena, mechanism);
    Vector sum = {0};
    for (size_t i = 0; i < points.count; i++) {
        sum = vector_add(sum, 1 / (double)points.count, *points.items[i]);
    }
    mechanism->origin = (Vector){round(sum.x), round(sum.y), round(sum.z)};
    mechanism->size = millimetre;
    for (size_t i = 0; i < points.count; i++) {
        *points.items[i] = vector_from(mechanism->origin, *points.items[i]);
        mechanism->size = fmax(mechanism->size, vector_length(*points.items[i]));
    }
    for (size_t i = 0; i < mechanism->features.count; i++) {
        const Feature *feature = &mechanism->features.items[i];
        mechanism->size = fmax(mechanism->size, fmax(feature->length, feature->radius));
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        Requirement *requirement = &mechanism->requirements.items[i];
        requirement->at = vector_from(mechanism->origin, requirement->at);
    }
}

static Vectors collect_directions(Arena *arena, Mechanism *mechanism)
{
    Vectors directions = {0};
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Feature *feature = &mechanism->features.items[i];
        PUSH(arena, directions, &feature->direction.unit);
        for (size_t k = 0; k < feature->points.count && feature->type == FEATURE_SURFACE; k++) {
            PUSH(arena, directions, &feature->points.items[k].normal);
        }
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        PUSH(arena, directions, &mechanism->requirements.items[i].direction.unit);
    }
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        PUSH(arena, directions, &mechanism->joints.items[i].load.unit);
    }
    return directions;
}

static Vector pointing_like(Vector direction, Vector guide)
{
    return vector_scale(copysign(1, vector_dot(direction, guide)), direction);
}

/* A family takes the mean of its members, unless one lies along a global axis and so was typed exactly. */
static size_t join_family(Arena *arena, Families *families, Vector direction)
{
    size_t index = 0;
    while (index < families->count &&
           vector_length(vector_cross(families->items[index].unit, direction)) > ALIGNMENT_ANGLE) {
        index++;
    }
    if (index == families->count) {
        PUSH(arena, *families, (Family){.unit = direction, .position = index});
    }
    Family *family = &families->items[index];
    family->sum = vector_add(family->sum, 1, pointing_like(direction, family->unit));
    if (fmax(fabs(direction.x), fmax(fabs(direction.y), fabs(direction.z))) == 1 && !family->on_an_axis) {
        family->on_an_axis = true;
        family->unit = pointing_like(direction, family->unit);
    } else if (!family->on_an_axis) {
        family->unit = vector_normalise(family->sum);
    }
    return index;
}

static bool nearly_square(Vector first, Vector second)
{
    return fabs(vector_dot(first, second)) <= ALIGNMENT_ANGLE;
}

static int compare_precedence(const void *first, const void *second)
{
    const Family *a = *(Family *const *)first;
    const Family *b = *(Family *const *)second;
    if (a->on_an_axis != b->on_an_axis) {
        return a->on_an_axis ? -1 : 1;
    }
    if (a->square_count != b->square_count) {
        return a->square_count > b->square_count ? -1 : 1;
    }
    return a->position < b->position ? -1 : 1;
}

/* The families that most others are square to stay put, and each later one yields to at most two of them. */
static void square_up(Arena *arena, Families families)
{
    Family **order = NEW(arena, Family *, families.count);
    for (size_t i = 0; i < families.count; i++) {
        order[i] = &families.items[i];
        for (size_t k = 0; k < families.count; k++) {
            order[i]->square_count += nearly_square(order[i]->unit, families.items[k].unit);
        }
    }
    qsort(order, families.count, sizeof *order, compare_precedence);
    for (size_t i = 1; i < families.count; i++) {
        Vector held = {0};
        for (size_t k = 0; k < i; k++) {
            const Vector new_part = vector_across(order[k]->unit, held);
            if (!nearly_square(order[i]->unit, order[k]->unit) || vector_length(new_part) < LEAST_NEW_PART) {
                continue;
            }
            order[i]->unit = vector_normalise(vector_across(order[i]->unit, vector_normalise(new_part)));
            if (vector_length(held) > 0) {
                break;
            }
            held = order[k]->unit;
        }
    }
}

/* Returns the largest angle that a direction turned through. */
static double align_directions(Arena *arena, Mechanism *mechanism)
{
    const Vectors directions = collect_directions(arena, mechanism);
    size_t *family_of = NEW(arena, size_t, directions.count);
    Families families = {0};
    for (size_t i = 0; i < directions.count; i++) {
        if (vector_length(*directions.items[i]) > 0) {
            family_of[i] = join_family(arena, &families, *directions.items[i]);
        }
    }
    square_up(arena, families);
    double largest = 0;
    for (size_t i = 0; i < directions.count && families.count > 0; i++) {
        if (vector_length(*directions.items[i]) > 0) {
            const Vector aligned = pointing_like(families.items[family_of[i]].unit, *directions.items[i]);
            largest = fmax(largest, vector_distance(aligned, *directions.items[i]));
            *directions.items[i] = aligned;
        }
    }
    return largest;
}

/* Puts a point on the first of `axes` that it is near, and returns how far it moved, or -1 if near none.
 * With a `direction`, only axes parallel to it count. */
static double snap_to_axis(const Mechanism *mechanism, const Feature *const *axes, size_t count,
                           Vector *point, Direction direction)
{
    for (size_t i = 0; i < count; i++) {
        const Vector arm = vector_from(axes[i]->at, *point);
        const Vector offset = vector_across(arm, axes[i]->direction.unit);
        const double allowed = rounding_at(mechanism, axes[i], *point) + direction.doubt * vector_length(arm);
        if (vector_length(vector_cross(direction.unit, axes[i]->direction.unit)) < GEOMETRY_NOISE &&
            vector_length(offset) <= allowed) {
            *point = vector_add(*point, -1, offset);
            return vector_length(offset);
        }
    }
    return -1;
}

static void flatten_outline(Feature *feature)
{
    const Vector normal = feature->direction.unit;
    for (size_t i = 0; i < feature->points.count; i++) {
        const Vector arm = vector_across(vector_from(feature->at, feature->points.items[i].at), normal);
        feature->points.items[i] = (SurfacePoint){vector_add(feature->at, 1, arm), normal};
    }
}

/* Returns the largest distance that a point moved. */
static double align_points(Arena *arena, Mechanism *mechanism)
{
    LIST(const Feature *) axes = {0};
    double largest = 0;
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Feature *feature = &mechanism->features.items[i];
        if (feature_class(feature)->shape == SHAPE_AXIS) {
            const double moved =
                snap_to_axis(mechanism, axes.items, axes.count, &feature->at, feature->direction);
            largest = fmax(largest, moved);
            if (moved < 0) {
                PUSH(arena, axes, feature);
            }
        }
    }
    const Direction any = {.doubt = 0};
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Feature *feature = &mechanism->features.items[i];
        if (feature_class(feature)->shape == SHAPE_FLAT) {
            flatten_outline(feature);
        } else if (feature_class(feature)->shape == SHAPE_CENTRE) {
            largest = fmax(largest, snap_to_axis(mechanism, axes.items, axes.count, &feature->at, any));
        }
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        Vector *at = &mechanism->requirements.items[i].at;
        largest = fmax(largest, snap_to_axis(mechanism, axes.items, axes.count, at, any));
    }
    return largest;
}

void align_mechanism(Reader *reader, Mechanism *mechanism)
{
    Arena *scratch = arena_new(reader->arena);
    move_to_centre(scratch, mechanism, reader->millimetre);
    const double turned = align_directions(scratch, mechanism);
    const double moved = align_points(scratch, mechanism);
    arena_free(scratch);
    if (turned > NOTED_ANGLE || moved > NOTED_DISTANCE) {
        add_note(reader->arena, &reader->notes,
                 "What is parallel, square or coaxial to within the typed digits was taken to be exactly so: "
                 "directions turned by up to %.2g rad, and points moved by up to %.2g.",
                 turned, moved);
    }
}
