#include "system/features/probes.h"

#include "base/tolerances.h"

/* Any three or more points evenly round a circle fit alike. */
enum { RIM_POINTS = 8 };

typedef struct {
    Arena *arena;
    Probes probes;
    LIST(Vector) points;
} Builder;

static void add_probe(Builder *builder, Vector point, size_t rank, const Vector *directions)
{
    Probe probe = {.rank = rank};
    for (size_t k = 0; k < rank; k++) {
        probe.rows[k] = wrench_along(point, directions[k]);
    }
    PUSH(builder->arena, builder->probes.list, probe);
    PUSH(builder->arena, builder->points, point);
}

static void add_axis(Builder *builder, const Feature *feature, double projected)
{
    Vector across[2];
    vector_complete(feature->direction.unit, across);
    const double start = projected > 0 ? feature->length : 0;
    const double end = projected != 0 ? start + projected : feature->length;
    add_probe(builder, vector_add(feature->at, start, feature->direction.unit), 2, across);
    if (end != start) {
        add_probe(builder, vector_add(feature->at, end, feature->direction.unit), 2, across);
    }
}

static void add_feature(Builder *builder, const Mechanism *mechanism, const Feature *feature,
                        double projected)
{
    const Shape shape = feature_class(feature)->shape;
    if (shape == SHAPE_AXIS) {
        add_axis(builder, feature, projected);
    } else if (shape == SHAPE_CENTRE || shape == SHAPE_FRAME) {
        add_probe(builder, feature->at, 3, feature->axes);
    }
    if (shape == SHAPE_FRAME) {
        Probe turning = {.rank = 3};
        for (size_t k = 0; k < 3; k++) {
            turning.rows[k] = wrench_about(vector_scale(mechanism->size, feature->axes[k]));
        }
        PUSH(builder->arena, builder->probes.list, turning);
    }
    for (size_t k = 0; k < RIM_POINTS && feature->radius > 0; k++) {
        Vector across[2];
        vector_complete(feature->direction.unit, across);
        const Vector spoke =
            vector_turn(across[0], feature->direction.unit, 2 * M_PI * (double)k / RIM_POINTS);
        add_probe(builder, vector_add(feature->at, feature->radius, spoke), 1, &feature->direction.unit);
    }
    for (size_t k = 0; k < feature->points.count; k++) {
        add_probe(builder, feature->points.items[k].at, 1, &feature->points.items[k].normal);
    }
    builder->probes.slide = shape == SHAPE_POINTS ? SURFACE_SLIDE : 100 * RANK_THRESHOLD;
}

Probes probes_of(Arena *arena, const Mechanism *mechanism, FeatureRange features, double projected)
{
    Builder builder = {.arena = arena};
    for (size_t i = 0; i < features.count; i++) {
        add_feature(&builder, mechanism, &mechanism->features.items[features.first + i], projected);
    }
    Probes *probes = &builder.probes;
    for (size_t i = 0; i < builder.points.count; i++) {
        probes->centre =
            vector_add(probes->centre, 1 / (double)builder.points.count, builder.points.items[i]);
    }
    for (size_t i = 0; i < builder.points.count; i++) {
        probes->extent = fmax(probes->extent, vector_distance(probes->centre, builder.points.items[i]));
    }
    probes->extent = probes->extent > GEOMETRY_NOISE * mechanism->size ? probes->extent : mechanism->size;
    return *probes;
}

Screw probes_reader(const Probes *probes, Screw twist)
{
    Screw reader = {0};
    for (size_t i = 0; i < probes->list.count; i++) {
        const Probe *probe = &probes->list.items[i];
        for (size_t k = 0; k < probe->rank; k++) {
            reader = screw_add(reader, screw_dot(probe->rows[k], twist), probe->rows[k]);
        }
    }
    return reader;
}

/* The length of the vector of the probes' displacements. */
static double displacement(const Probes *probes, Screw twist)
{
    double squares = 0;
    for (size_t i = 0; i < probes->list.count; i++) {
        for (size_t k = 0; k < probes->list.items[i].rank; k++) {
            squares += pow(screw_dot(probes->list.items[i].rows[k], twist), 2);
        }
    }
    return sqrt(squares);
}

/* The inner product of twists as seen from the feature. */
static double overlap(const Probes *probes, Screw a, Screw b)
{
    return probes->extent * probes->extent * vector_dot(a.angular, b.angular) +
           vector_dot(twist_at(a, probes->centre), twist_at(b, probes->centre));
}

static Screw unit_twist(const Probes *probes, Screw twist)
{
    return screw_scale(1 / sqrt(overlap(probes, twist, twist)), twist);
}

static bool is_noticed(const Probes *probes, double length)
{
    return length > probes->slide * sqrt((double)probes->list.count);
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

static Screw without_moving(const ProbeFit *fit, Screw twist)
{
    for (size_t k = 0; k < fit->moving.count; k++) {
        twist = screw_add(twist, -screw_dot(fit->readers[k], twist), fit->moving.items[k]);
    }
    return twist;
}

static Screw without_idle(const ProbeFit *fit, const Probes *probes, Screw twist)
{
    for (size_t k = 0; k < fit->idle.count; k++) {
        twist = screw_add(twist, -overlap(probes, fit->idle.items[k], twist), fit->idle.items[k]);
    }
    return twist;
}

/* Gram-Schmidt, taking first the candidate that moves the probes most. */
void fit_extend(ProbeFit *fit, const Probes *probes, Twists candidates)
{
    for (size_t i = 0; i < candidates.count; i++) {
        candidates.items[i] = unit_twist(probes, candidates.items[i]);
    }
    while (fit->moving.count + fit->idle.count < 6) {
        Screw best = {0};
        double longest = 0;
        for (size_t i = 0; i < candidates.count; i++) {
            candidates.items[i] = without_moving(fit, candidates.items[i]);
            const double length = displacement(probes, candidates.items[i]);
            if (length > longest * (1 + GEOMETRY_NOISE)) {
                longest = length;
                best = candidates.items[i];
            }
        }
        if (!is_noticed(probes, longest)) {
            break;
        }
        fit->moving.items[fit->moving.count] = screw_scale(1 / longest, best);
        fit->readers[fit->moving.count++] = probes_reader(probes, screw_scale(1 / longest, best));
    }
    for (size_t i = 0; i < candidates.count && fit->moving.count + fit->idle.count < 6; i++) {
        const Screw idle = without_idle(fit, probes, without_idle(fit, probes, candidates.items[i]));
        if (overlap(probes, idle, idle) > GEOMETRY_NOISE) {
            fit->idle.items[fit->idle.count++] = unit_twist(probes, idle);
        }
    }
    for (size_t k = 0; k < fit->moving.count; k++) {
        fit->moving.items[k] = without_idle(fit, probes, fit->moving.items[k]);
    }
}

Motion fit_project(Arena *arena, const ProbeFit *fit, Motion motion)
{
    Motion projected = {0};
    for (size_t k = 0; k < fit->moving.count; k++) {
        projected = motion_plus(arena, projected, motion_measure(arena, motion, fit->readers[k]),
                                fit->moving.items[k]);
    }
    return projected;
}
