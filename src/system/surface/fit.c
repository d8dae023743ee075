#include "system/surface/fit.h"

#include "base/tolerances.h"

Footprint footprint_of(Arena *arena, const Mechanism *mechanism, Elements elements)
{
    const Elements points = elements_spread(arena, elements, RIM_POINTS);
    Footprint footprint = {.slide = 100 * RANK_THRESHOLD};
    for (const Element *point = points.items; point < points.items + points.count; point++) {
        for (size_t row = point->rank > 0; row <= point->rank; row++) {
            PUSH(arena, footprint.rows, element_wrench(point, row));
        }
        footprint.swell = screw_add(footprint.swell, point->by_size, element_wrench(point, 0));
        footprint.centre = vector_add(footprint.centre, 1 / (double)points.count, point->centre);
    }
    for (size_t i = 0; i < points.count; i++) {
        footprint.extent = fmax(footprint.extent, vector_distance(footprint.centre, points.items[i].centre));
    }
    footprint.extent =
        footprint.extent > GEOMETRY_NOISE * mechanism->size ? footprint.extent : mechanism->size;
    return footprint;
}

Footprint footprint_kept(Arena *arena, Footprint footprint, bool free_form)
{
    footprint.rows.items = COPY(arena, Screw, footprint.rows.items, footprint.rows.count);
    footprint.rows.capacity = footprint.rows.count;
    footprint.slide = free_form ? SURFACE_SLIDE : footprint.slide;
    return footprint;
}

Footprint features_footprint(Arena *arena, const Mechanism *mechanism, FeatureRange features,
                             ElementKind kind, double projected)
{
    Arena *scratch = arena_new(arena);
    const Footprint footprint = footprint_kept(
        arena, footprint_of(scratch, mechanism, elements_of(scratch, mechanism, features, kind, projected)),
        mechanism->features.items[features.first].type == FEATURE_SURFACE);
    arena_free(scratch);
    return footprint;
}

Footprint datum_footprint(Arena *arena, const Mechanism *mechanism, const DatumFeature *members, size_t count,
                          ElementKind kind)
{
    Arena *scratch = arena_new(arena);
    Elements all = {0};
    bool free_form = false;
    for (size_t i = 0; i < count; i++) {
        const Elements own = datum_elements(scratch, mechanism, members[i], kind);
        for (size_t k = 0; k < own.count; k++) {
            PUSH(scratch, all, own.items[k]);
        }
        free_form = free_form || members[i].targets != NULL ||
                    mechanism->features.items[members[i].index].type == FEATURE_SURFACE;
    }
    const Footprint footprint = footprint_kept(arena, footprint_of(scratch, mechanism, all), free_form);
    arena_free(scratch);
    return footprint;
}

Screw footprint_reader(const Footprint *footprint, Screw twist)
{
    Screw reader = {0};
    for (size_t i = 0; i < footprint->rows.count; i++) {
        reader = screw_add(reader, screw_dot(footprint->rows.items[i], twist), footprint->rows.items[i]);
    }
    return reader;
}

Screw footprint_idle_reader(const Footprint *footprint, Screw twist)
{
    return screw_add(wrench_along(footprint->centre, twist_at(twist, footprint->centre)),
                     footprint->extent * footprint->extent, wrench_about(twist.angular));
}

/* The length of the vector of the rows' displacements. */
static double displacement(const Footprint *footprint, Screw twist)
{
    double squares = 0;
    for (size_t i = 0; i < footprint->rows.count; i++) {
        squares += pow(screw_dot(footprint->rows.items[i], twist), 2);
    }
    return sqrt(squares);
}

/* The inner product of twists as seen from the feature. */
static double overlap(const Footprint *footprint, Screw a, Screw b)
{
    return footprint->extent * footprint->extent * vector_dot(a.angular, b.angular) +
           vector_dot(twist_at(a, footprint->centre), twist_at(b, footprint->centre));
}

static Screw unit_twist(const Footprint *footprint, Screw twist)
{
    return screw_scale(1 / sqrt(overlap(footprint, twist, twist)), twist);
}

static bool is_noticed(const Footprint *footprint, double length)
{
    return length > footprint->slide * sqrt((double)footprint->rows.count);
}

Twists all_translations(void)
{
    return (Twists){3,
                    {twist_along(vector_unit(0)), twist_along(vector_unit(1)), twist_along(vector_unit(2))}};
}

Twists rotations_about(Vector point)
{
    Twists twists = {.count = 3};
    for (int axis = 0; axis < 3; axis++) {
        twists.items[axis] = twist_about(point, vector_unit(axis));
    }
    return twists;
}

Twists all_twists(Vector point)
{
    Twists twists = all_translations();
    for (int axis = 0; axis < 3; axis++) {
        twists.items[twists.count++] = twist_about(point, vector_unit(axis));
    }
    return twists;
}

static Screw without_moving(const TwistFit *fit, Screw twist)
{
    for (size_t k = 0; k < fit->moving.count; k++) {
        twist = screw_add(twist, -screw_dot(fit->readers[k], twist), fit->moving.items[k]);
    }
    return twist;
}

static Screw without_idle(const TwistFit *fit, const Footprint *footprint, Screw twist)
{
    for (size_t k = 0; k < fit->idle.count; k++) {
        twist = screw_add(twist, -overlap(footprint, fit->idle.items[k], twist), fit->idle.items[k]);
    }
    return twist;
}

/* Gram-Schmidt in the inner product <a, b> = the sum of (row . a) (row . b), taking first the candidate that
 * moves the elements most. What is left of the candidates has no length in it, and is made orthonormal by
 * `overlap` instead. Taking idle twists out of a moving one changes no row. */
void fit_extend(TwistFit *fit, const Footprint *footprint, Twists candidates)
{
    for (size_t i = 0; i < candidates.count; i++) {
        candidates.items[i] = unit_twist(footprint, candidates.items[i]);
    }
    while (fit->moving.count + fit->idle.count < 6) {
        Screw best = {0};
        double longest = 0;
        for (size_t i = 0; i < candidates.count; i++) {
            candidates.items[i] = without_moving(fit, candidates.items[i]);
            const double length = displacement(footprint, candidates.items[i]);
            if (length > longest * (1 + GEOMETRY_NOISE)) {
                longest = length;
                best = candidates.items[i];
            }
        }
        if (!is_noticed(footprint, longest)) {
            break;
        }
        fit->moving.items[fit->moving.count] = screw_scale(1 / longest, best);
        fit->readers[fit->moving.count++] = footprint_reader(footprint, screw_scale(1 / longest, best));
    }
    for (size_t i = 0; i < candidates.count && fit->moving.count + fit->idle.count < 6; i++) {
        const Screw idle = without_idle(fit, footprint, without_idle(fit, footprint, candidates.items[i]));
        if (overlap(footprint, idle, idle) > GEOMETRY_NOISE) {
            fit->idle.items[fit->idle.count++] = unit_twist(footprint, idle);
        }
    }
    for (size_t k = 0; k < fit->moving.count; k++) {
        fit->moving.items[k] = without_idle(fit, footprint, fit->moving.items[k]);
    }
}

TwistFit fit_of(const Footprint *footprint, Twists candidates)
{
    TwistFit fit = {0};
    fit_extend(&fit, footprint, candidates);
    return fit;
}

Twists fit_span(const TwistFit *fit)
{
    Twists span = fit->moving;
    for (size_t k = 0; k < fit->idle.count; k++) {
        span.items[span.count++] = fit->idle.items[k];
    }
    return span;
}

/* The sum of <motion, m_k> m_k over the moving twists m_k, which is their least-squares fit to the motion. */
Motion fit_project(Arena *arena, const TwistFit *fit, Motion motion)
{
    Motion projected = {0};
    for (size_t k = 0; k < fit->moving.count; k++) {
        projected = motion_plus(arena, projected, motion_measure(arena, motion, fit->readers[k]),
                                fit->moving.items[k]);
    }
    return projected;
}

/* row' . twist = row . (twist less its projection on the moving twists) */
Footprint footprint_beyond(Arena *arena, const Footprint *footprint, const TwistFit *fit)
{
    Footprint beyond = *footprint;
    beyond.rows.items = COPY(arena, Screw, footprint->rows.items, footprint->rows.count);
    beyond.rows.capacity = beyond.rows.count;
    for (Screw *row = beyond.rows.items; row < beyond.rows.items + beyond.rows.count; row++) {
        for (size_t k = 0; k < fit->moving.count; k++) {
            *row = screw_add(*row, -screw_dot(*row, fit->moving.items[k]), fit->readers[k]);
        }
    }
    return beyond;
}

/* The nearest place is `point`, shifted as best takes it onto the feature's elements. */
Vector thermal_growth(Arena *arena, const Mechanism *mechanism, size_t feature, Vector point)
{
    const double strain = mechanism->parts.items[mechanism->features.items[feature].part].strain;
    if (strain == 0) {
        return (Vector){0};
    }
    Arena *scratch = arena_new(arena);
    const FeatureRange one = {feature, 1};
    const Elements elements =
        elements_spread(scratch, elements_of(scratch, mechanism, one, OF_DERIVED, 0), RIM_POINTS);
    const Footprint footprint = features_footprint(scratch, mechanism, one, OF_DERIVED, 0);
    const Twists shifts = fit_of(&footprint, all_translations()).moving;
    Vector nearest = point;
    for (const Element *element = elements.items; element < elements.items + elements.count; element++) {
        for (size_t i = 0; i < (element->rank + 1) * shifts.count; i++) {
            const Vector normal = element_wrench(element, i / shifts.count).linear;
            const Vector shift = shifts.items[i % shifts.count].linear;
            const double height = vector_dot(normal, vector_from(point, element->centre));
            nearest = vector_add(nearest, height * vector_dot(normal, shift), shift);
        }
    }
    arena_free(scratch);
    return vector_scale(strain, nearest);
}

double warm_size(const Mechanism *mechanism, const Feature *feature)
{
    return dimension_middle(feature->size) * (1 + mechanism->parts.items[feature->part].strain);
}
