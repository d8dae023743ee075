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
    double doubt;  /* the largest of its members' */
    int exactness; /* 2 if a member lies along a global axis, and 1 if one is otherwise free of rounding */
    size_t square_count, position;
} Family;

typedef struct {
    LIST(Family) list;
    double unseen; /* an angle that moves no point by more than its own rounding */
} Families;

typedef struct {
    Vector *unit;
    double doubt;
} Typed;

typedef LIST(Typed) Directions;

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
        for (size_t k = 0; k < feature->targets.count; k++) {
            feature->targets.items[k].at = vector_from(mechanism->origin, feature->targets.items[k].at);
        }
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        Requirement *requirement = &mechanism->requirements.items[i];
        requirement->at = vector_from(mechanism->origin, requirement->at);
    }
}

static Typed typed(Direction *direction)
{
    return (Typed){&direction->unit, direction->doubt};
}

static Directions collect_directions(Arena *arena, Mechanism *mechanism)
{
    Directions directions = {0};
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Feature *feature = &mechanism->features.items[i];
        PUSH(arena, directions, typed(&feature->direction));
        for (size_t k = 0; k < feature->points.count && feature->type == FEATURE_SURFACE; k++) {
            PUSH(arena, directions, (Typed){&feature->points.items[k].normal, feature->normal_doubt});
        }
        for (size_t k = 0; k < feature->tolerances.count; k++) {
            PUSH(arena, directions, typed(&feature->tolerances.items[k].along));
        }
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        PUSH(arena, directions, typed(&mechanism->requirements.items[i].direction));
    }
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        PUSH(arena, directions, typed(&mechanism->joints.items[i].load));
        PUSH(arena, directions, typed(&mechanism->joints.items[i].diamond.along));
    }
    for (size_t i = 0; i < mechanism->adjustments.count; i++) {
        PUSH(arena, directions, typed(&mechanism->adjustments.items[i].pushed));
    }
    return directions;
}

static Vector pointing_like(Vector direction, Vector guide)
{
    return vector_scale(copysign(1, vector_dot(direction, guide)), direction);
}

/* Whether rounding accounts for this sine, or cosine, between a family and a direction. */
static bool is_rounding(const Families *families, const Family *family, Direction direction, double angle)
{
    return angle <= ALIGNMENT_ANGLE &&
           angle <= families->unseen + doubt_between((Direction){family->unit, family->doubt}, direction);
}

static bool nearly_parallel(const Families *families, const Family *family, Direction direction)
{
    return is_rounding(families, family, direction,
                       vector_length(vector_cross(family->unit, direction.unit)));
}

static bool nearly_square(const Families *families, const Family *first, const Family *second)
{
    return is_rounding(families, first, (Direction){second->unit, second->doubt},
                       fabs(vector_dot(first->unit, second->unit)));
}

/* A family takes the mean of its members, unless one was typed exactly. */
static size_t join_family(Arena *arena, Families *families, Direction direction)
{
    size_t index = 0;
    while (index < families->list.count &&
           !nearly_parallel(families, &families->list.items[index], direction)) {
        index++;
    }
    if (index == families->list.count) {
        PUSH(arena, families->list, (Family){.unit = direction.unit, .position = index});
    }
    Family *family = &families->list.items[index];
    const Vector unit = pointing_like(direction.unit, family->unit);
    const int exactness =
        fmax(fabs(unit.x), fmax(fabs(unit.y), fabs(unit.z))) == 1 ? 2 : direction.doubt <= GEOMETRY_NOISE;
    family->sum = vector_add(family->sum, 1, unit);
    family->doubt = fmax(family->doubt, direction.doubt);
    if (exactness > family->exactness) {
        family->exactness = exactness;
        family->unit = unit;
    } else if (family->exactness == 0) {
        family->unit = vector_normalise(family->sum);
    }
    return index;
}

static int compare_precedence(const void *first, const void *second)
{
    const Family *a = *(Family *const *)first;
    const Family *b = *(Family *const *)second;
    if (a->exactness != b->exactness) {
        return a->exactness > b->exactness ? -1 : 1;
    }
    if (a->square_count != b->square_count) {
        return a->square_count > b->square_count ? -1 : 1;
    }
    return a->position < b->position ? -1 : 1;
}

/* The families that most others are square to stay put, and each later one yields to at most two of them. */
static void square_up(Arena *arena, const Families *families)
{
    const size_t count = families->list.count;
    Family **order = NEW(arena, Family *, count);
    for (size_t i = 0; i < count; i++) {
        order[i] = &families->list.items[i];
        for (size_t k = 0; k < count; k++) {
            order[i]->square_count += nearly_square(families, order[i], &families->list.items[k]);
        }
    }
    qsort(order, count, sizeof *order, compare_precedence);
    for (size_t i = 1; i < count; i++) {
        Vector held = {0};
        for (size_t k = 0; k < i; k++) {
            const Vector new_part = vector_across(order[k]->unit, held);
            if (!nearly_square(families, order[i], order[k]) || vector_length(new_part) < LEAST_NEW_PART) {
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
    const Directions directions = collect_directions(arena, mechanism);
    size_t *family_of = NEW(arena, size_t, directions.count);
    Families families = {.unseen = mechanism->rounding / mechanism->size};
    for (size_t i = 0; i < directions.count; i++) {
        const Typed direction = directions.items[i];
        if (vector_length(*direction.unit) > 0) {
            family_of[i] = join_family(arena, &families, (Direction){*direction.unit, direction.doubt});
        }
    }
    square_up(arena, &families);
    double largest = 0;
    for (size_t i = 0; i < directions.count && families.list.count > 0; i++) {
        Vector *unit = directions.items[i].unit;
        if (vector_length(*unit) > 0) {
            const Vector aligned = pointing_like(families.list.items[family_of[i]].unit, *unit);
            largest = fmax(largest, vector_distance(aligned, *unit));
            *unit = aligned;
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

/* Returns the largest distance that a point moved. */
static double flatten_outline(Feature *feature)
{
    const Vector normal = feature->direction.unit;
    double largest = 0;
    for (size_t i = 0; i < feature->points.count; i++) {
        const Vector arm = vector_from(feature->at, feature->points.items[i].at);
        largest = fmax(largest, fabs(vector_dot(arm, normal)));
        feature->points.items[i] =
            (SurfacePoint){vector_add(feature->at, 1, vector_across(arm, normal)), normal};
    }
    return largest;
}

/* Past the rounding of a point itself, a real offset and a rounded direction look alike. Returns `distance`.
 */
static double tell_of_move(Reader *reader, const Mechanism *mechanism, const char *name, const char *how,
                           double distance)
{
    if (distance > mechanism->rounding + NOTED_DISTANCE) {
        add_note(reader->arena, &reader->warnings,
                 "'%s' is %.2g %s, which was taken for rounding and made zero. If it is, type directions and "
                 "points "
                 "to more digits; if the offset is real, these results leave it out.",
                 name, distance, how);
    }
    return distance;
}

/* Returns the largest distance that a point moved. */
static double align_points(Reader *reader, Arena *arena, Mechanism *mechanism)
{
    const char *off_axis = "off another feature's axis";
    LIST(const Feature *) axes = {0};
    double largest = 0;
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Feature *feature = &mechanism->features.items[i];
        if (feature_class(feature)->shape == SHAPE_AXIS) {
            const double moved =
                snap_to_axis(mechanism, axes.items, axes.count, &feature->at, feature->direction);
            largest = fmax(largest, tell_of_move(reader, mechanism, feature->name, off_axis, moved));
            if (moved < 0) {
                PUSH(arena, axes, feature);
            }
        }
    }
    const Direction any = {.doubt = 0};
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Feature *feature = &mechanism->features.items[i];
        if (feature_class(feature)->shape == SHAPE_FLAT) {
            largest = fmax(largest, tell_of_move(reader, mechanism, feature->callout,
                                                 "off its own plane at a point", flatten_outline(feature)));
        } else if (feature_class(feature)->shape == SHAPE_CENTRE) {
            const double moved = snap_to_axis(mechanism, axes.items, axes.count, &feature->at, any);
            largest = fmax(largest, tell_of_move(reader, mechanism, feature->name, off_axis, moved));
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
    double moved = align_points(reader, scratch, mechanism);
    arena_free(scratch);
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        const Joint *joint = &mechanism->joints.items[i];
        moved = fmax(moved, tell_of_move(reader, mechanism, joint->name, "from having its features meet",
                                         seat_joint(reader->arena, mechanism, joint)));
    }
    if (turned > NOTED_ANGLE || moved > NOTED_DISTANCE) {
        add_note(reader->arena, &reader->notes,
                 "What is parallel, square, coaxial or touching to within the typed digits was taken to be "
                 "exactly so: "
                 "directions turned by up to %.2g rad, and points moved by up to %.2g.",
                 turned, moved);
    }
}
