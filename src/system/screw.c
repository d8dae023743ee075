#include "system/screw.h"

#include "base/tolerances.h"

static void screw_store(Screw screw, double components[6])
{
    vector_store(screw.angular, components);
    vector_store(screw.linear, components + 3);
}

static Screw screw_of(const double components[6])
{
    return (Screw){{components[0], components[1], components[2]},
                   {components[3], components[4], components[5]}};
}

Motion motion_plus(Arena *arena, Motion motion, Affine amount, Screw twist)
{
    double factors[6];
    screw_store(twist, factors);
    for (size_t i = 0; i < 6; i++) {
        motion.components[i] = affine_add(arena, motion.components[i], factors[i], amount);
    }
    return motion;
}

Motion motion_add(Arena *arena, Motion a, double factor, Motion b)
{
    for (size_t i = 0; i < 6; i++) {
        a.components[i] = affine_add(arena, a.components[i], factor, b.components[i]);
    }
    return a;
}

Affine motion_measure(Arena *arena, Motion motion, Screw wrench)
{
    double factors[6];
    screw_store(wrench, factors);
    Arena *scratch = arena_new(arena);
    Sum sum = {.arena = scratch};
    for (size_t i = 0; i < 6; i++) {
        sum_add(&sum, factors[i], motion.components[i]);
    }
    const Affine measure = affine_prune(arena, sum_finish(&sum), COEFFICIENT_NOISE);
    arena_free(scratch);
    return measure;
}

Cone offset_across(Arena *arena, Motion motion, Vector point, Vector axis)
{
    Vector across[2];
    vector_complete(axis, across);
    return (Cone){2,
                  {affine_constant(0), motion_measure(arena, motion, wrench_along(point, across[0])),
                   motion_measure(arena, motion, wrench_along(point, across[1]))}};
}

Screw motion_value(const Motion *motion, const double *point)
{
    double components[6];
    for (size_t i = 0; i < 6; i++) {
        components[i] = affine_value(motion->components[i], point);
    }
    return screw_of(components);
}

Screw motion_slope(const Motion *motion, size_t variable)
{
    double components[6];
    for (size_t i = 0; i < 6; i++) {
        components[i] = affine_factor(motion->components[i], variable);
    }
    return screw_of(components);
}
