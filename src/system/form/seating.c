#include "system/form/seating.h"

#include "base/tolerances.h"
#include "system/form/rocking.h"

/* A point whose normal is within this sine of square to the push cannot be cleared by a lift. */
static const double LEAST_LEAN = 1e-3;

Motion fit_to_heights(Arena *arena, Elements elements, Cones heights, const Twists *twists)
{
    Motion motion = {0};
    for (size_t k = 0; k < twists->count; k++) {
        Sum sum = {.arena = arena};
        double squares = 0;
        for (size_t i = 0; i < elements.count; i++) {
            for (size_t row = 0; row <= elements.items[i].rank; row++) {
                const double factor = screw_dot(element_wrench(&elements.items[i], row), twists->items[k]);
                sum_add(&sum, factor, heights.items[i].rows[row]);
                squares += factor * factor;
            }
        }
        const Affine amount = affine_scale(arena, 1 / squares, sum_finish(&sum));
        motion = motion_plus(arena, motion, affine_prune(arena, amount, GEOMETRY_NOISE), twists->items[k]);
    }
    return motion;
}

/* Curved surfaces, such as a cone in its seat, are fitted, and then lifted along their mean normal. */
static Motion fit_and_lift(FeatureCompiler *compiler, Elements points, Cones heights, const Twists *twists,
                           Vector push)
{
    Arena *arena = compiler->arena;
    const Motion fitted = fit_to_heights(arena, points, heights, twists);
    Support support = {.in_samples_only = true};
    size_t terms = 0;
    for (size_t i = 0; i < points.count; i++) {
        const double lean = vector_dot(points.items[i].normal, push);
        if (lean < LEAST_LEAN) {
            return fitted;
        }
        Cone gap = element_movement(arena, &points.items[i], fitted, affine_constant(0), 0);
        for (size_t row = 0; row <= gap.rank; row++) {
            const Affine left = affine_add(arena, gap.rows[row], -1, heights.items[i].rows[row]);
            gap.rows[row] = affine_prune(arena, affine_scale(arena, 1 / lean, left), GEOMETRY_NOISE);
            terms += gap.rows[row].count;
        }
        PUSH(arena, support.points, gap);
    }
    Affine lift = {0};
    if (terms > 0) {
        add_rest(&compiler->rests, &support, &lift);
    }
    return motion_plus(arena, fitted, lift, twist_along(push));
}

JointForm seat_on_mesh(FeatureCompiler *compiler, Seating seating, const Twists *twists)
{
    Arena *arena = compiler->arena;
    const Elements points = seating.points;
    JointForm form = {.mesh = points.items};
    Vector push = {0};
    for (size_t i = 0; i < points.count; i++) {
        push = vector_add(push, 1 / (double)points.count, points.items[i].normal);
    }
    if (vector_length(push) < 1 - GEOMETRY_NOISE || points.count <= twists->count) {
        form.shift = fit_and_lift(compiler, points, seating.heights, twists,
                                  vector_length(push) > 0 ? vector_normalise(push) : push);
        return form;
    }
    const Twists seated = seat_twists(twists, push, seating.load);
    Support support = {.seat = seat_of(arena, points, &seated), .in_samples_only = true};
    for (size_t i = 0; i < seating.heights.count; i++) {
        PUSH(arena, support.points, cone_of_excess(arena, seating.heights.items[i].rows[0]));
    }
    form.shift = rest_motion(&compiler->rests, &support, &seated);
    form.rest = compiler->system->derived.items[compiler->system->derived.count - 1].rest;
    form.rockings = find_rockings(&compiler->rests, &form, seating.outline, seating.load);
    return form;
}
