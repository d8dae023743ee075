#include "system/form/rocking.h"

#include "base/tolerances.h"

/* An outline with more corners rolls on them, by no more than the mesh's own error. */
enum { MOST_CORNERS = 8 };
/* Of the shapes' scatter. A seat that stands firm keeps this much play, or no screen could prove that it
 * fits.
 */
static const double FIRM_PLAY = 2e-3;
/* Of the longest lever: a point with a shorter one is on the line. */
static const double LEAST_LEVER = 1e-6;

static size_t first_height(const Rest *rest)
{
    return rest->amounts.first - rest->seat.count;
}

/* The largest sigma of a point's height. */
static double scatter_of(const RestMaker *maker, const Rest *rest)
{
    const System *system = maker->system;
    double most = 0;
    for (size_t i = 0; i < rest->seat.count; i++) {
        const Affine height = system->derived.items[first_height(rest) + i - maker->first_derived].left;
        const Affine basic = affine_within(height, system_deviations(system));
        double sigma = 0;
        for (const Term *term = basic.terms; term < basic.terms + basic.count; term++) {
            sigma = hypot(sigma, term->factor * system->deviations.items[term->variable].sigma);
        }
        most = fmax(most, sigma);
    }
    return most;
}

/* How much of the twist closes the first gap: the least of gap / lever, over the points that it brings down.
 * It is zero unless the points on its axis carry the seat alone. */
static Affine room_for(const RestMaker *maker, const JointForm *form, Screw twist)
{
    Arena *arena = maker->arena;
    const Rest *rest = form->rest;
    Support support = {.in_samples_only = true};
    for (size_t i = 0; i < rest->seat.count; i++) {
        const double lever = -screw_dot(element_wrench(&form->mesh[i], 0), twist);
        Sum gap = {.arena = arena};
        sum_add_term(&gap, -1, first_height(rest) + i);
        for (size_t k = 0; k < rest->seat.amount_count; k++) {
            sum_add_term(&gap, rest->seat.levers[i][k], rest->amounts.first + k);
        }
        if (lever > LEAST_LEVER) {
            PUSH(arena, support.points, (Cone){0, {affine_scale(arena, 1 / lever, sum_finish(&gap))}});
        }
    }
    Affine highest = {0};
    add_rest(maker, &support, &highest);
    return affine_scale(arena, -1, highest);
}

static Rocking rocking_about(const RestMaker *maker, const JointForm *form, Vector load, Vector axis,
                             double reach)
{
    Arena *arena = maker->arena;
    const Screw twist = twist_about(load, vector_scale(1 / reach, axis));
    const Affine forth = room_for(maker, form, twist);
    const Affine back = room_for(maker, form, screw_scale(-1, twist));
    Rocking rocking = {twist, affine_scale(arena, 0.5, affine_add(arena, forth, -1, back)),
                       affine_scale(arena, 0.5, affine_add(arena, forth, 1, back)), load};
    rocking.half.constant += FIRM_PLAY * scatter_of(maker, form->rest);
    return rocking;
}

/* The longest lever about the line through two corners. Zero unless the load is between them, with corners on
 * both sides. */
static double reach_across(Spots bounds, Vector load, Vector first, Vector second)
{
    const Vector a = vector_from(load, first);
    const Vector b = vector_from(load, second);
    if (vector_dot(a, b) >= 0 || vector_length(vector_cross(a, b)) > LEAST_LEVER * -vector_dot(a, b)) {
        return 0;
    }
    const Screw twist = twist_about(load, vector_normalise(a));
    double sides[2] = {0, 0};
    for (size_t i = 0; i < bounds.count; i++) {
        const double lever = screw_dot(element_wrench(&bounds.items[i].element, 0), twist);
        sides[lever > 0] = fmax(sides[lever > 0], fabs(lever));
    }
    const double reach = fmax(sides[0], sides[1]);
    return fmin(sides[0], sides[1]) > LEAST_LEVER * reach ? reach : 0;
}

Rockings find_rockings(const RestMaker *maker, const JointForm *form, Spots bounds, Vector load)
{
    Rockings rockings = {0};
    if (form->rest == NULL || form->rest->seat.amount_count < MOST_SEAT_AMOUNTS ||
        bounds.count > MOST_CORNERS || maker->system->scans != NULL) {
        return rockings;
    }
    for (size_t i = 0; i < bounds.count; i++) {
        const Vector corner = bounds.items[i].element.centre;
        for (size_t k = i + 1; k < bounds.count; k++) {
            const double reach = reach_across(bounds, load, corner, bounds.items[k].element.centre);
            if (reach > 0) {
                const Vector axis = vector_normalise(vector_from(load, corner));
                PUSH(maker->arena, rockings, rocking_about(maker, form, load, axis, reach));
            }
        }
    }
    return rockings;
}

/* A seat that is a stop, or that a load may lift, has no tilt of its own to give. */
static Rockings rockings_of(const Assembly *assembly, size_t joint)
{
    const JointLaw *law = &assembly->laws[joint];
    const bool seated = law->contacts.count == 0 &&
                        assembly->mechanism->joints.items[joint].after.count == 0 &&
                        law->equations.count - law->lock_count >= MOST_SEAT_AMOUNTS;
    return seated ? assembly->system->joint_forms[joint].rockings : (Rockings){0};
}

void open_rockings(Assembly *assembly)
{
    assembly->rockings.first = assembly->placements.end;
    for (size_t i = 0; i < assembly->joints.count; i++) {
        assembly->placements.end += rockings_of(assembly, assembly->joints.items[i]).count;
    }
    assembly->rockings.end = assembly->placements.end;
}

Motion let_rock(const Assembly *assembly, size_t joint, Motion relative, size_t *next)
{
    Arena *arena = assembly->arena;
    System *system = assembly->system;
    const Joint *own = &assembly->mechanism->joints.items[joint];
    const Rockings rockings = rockings_of(assembly, joint);
    for (const Rocking *rocking = rockings.items; rocking < rockings.items + rockings.count; rocking++) {
        const Affine amount = affine_variable(arena, 1, (*next)++);
        relative = motion_plus(arena, relative, amount, screw_scale(-1, rocking->twist));
        PUSH(arena, system->contacts,
             (Cone){1, {rocking->half, affine_add(arena, amount, -1, rocking->middle)}});
        PUSH(arena, system->contact_origins,
             (ContactOrigin){.name = own->name,
                             .callout = own->callout,
                             .point = rocking->load,
                             .across = {system->joint_forms[joint].mesh[0].normal},
                             .confines = true});
    }
    return relative;
}
