/* Where joints without play hold a stop's tilt, its heights are forms of the deviations, and it is a rest.
 * Where the part may tilt in its play, the place at which it touches is not convex. It is enclosed: no gap is
 * negative, and the lift is no more than if each point stood as high as the play can take it. */
#include "system/order/stops.h"

#include "base/tolerances.h"
#include "solve/elimination.h"
#include "system/order/rims.h"

typedef struct {
    const Assembly *assembly;
    Elimination rigid;
    Span amounts;   /* the trial ones, MOST_SEAT_AMOUNTS for each stop */
    Affine *values; /* of those; each stands for itself until its stop is at rest */
} Resting;

typedef struct {
    Cone cone;
    Vector point;
} Wall;

typedef LIST(Wall) Walls;

static Cone in_assembly(const Resting *resting, size_t joint, Cone cone)
{
    const Assembly *assembly = resting->assembly;
    Arena *arena = assembly->arena;
    const Joint *own = &assembly->mechanism->joints.items[joint];
    const Motion relative = relative_motion(assembly, own->features[1], own->features[0]);
    for (size_t row = 0; row <= cone.rank; row++) {
        cone.rows[row] = apply_law(assembly, own, relative, cone.rows[row]);
    }
    cone = cone_substitute(arena, cone, assembly->placements, resting->rigid.values);
    return cone_prune(arena, cone_substitute(arena, cone, resting->amounts, resting->values), RANK_THRESHOLD);
}

static bool uses(Arena *arena, Cones cones, Span span)
{
    return cones_variables(arena, cones.items, cones.count, span).count > 0;
}

static void bring_forward_farthest(Walls walls, size_t position, Vector from)
{
    for (size_t i = position + 1; i < walls.count; i++) {
        if (vector_distance(walls.items[i].point, from) >
            vector_distance(walls.items[position].point, from)) {
            const Wall farther = walls.items[i];
            walls.items[i] = walls.items[position];
            walls.items[position] = farther;
        }
    }
}

/* The contacts of these joints whose play depends on the deviations alone. The two that are farthest apart
 * limit a tilt best, and come first. */
static Walls walls_of(const Resting *resting, Indices joints)
{
    const Assembly *assembly = resting->assembly;
    Walls walls = {0};
    for (size_t i = 0; i < joints.count; i++) {
        const JointLaw *law = &assembly->laws[joints.items[i]];
        for (size_t k = 0; k < law->contacts.count; k++) {
            const Cone cone = in_assembly(resting, joints.items[i], law->contacts.items[k]);
            if (cone.rank > 0 && affine_within(cone.rows[0], (Span){TRIAL_PLACEMENTS, SIZE_MAX}).count == 0) {
                PUSH(assembly->arena, walls, (Wall){cone, law->origins.items[k].point});
            }
        }
    }
    for (size_t position = 0; position < 2 && position < walls.count; position++) {
        bring_forward_farthest(walls, position, walls.items[0].point);
    }
    return walls;
}

/* Writes the placements by the walls' offsets, and then takes each offset as large as its play. Placements
 * that the walls do not limit are left in. */
static Cones at_most_play(const Resting *resting, Cones heights, Walls walls)
{
    Arena *arena = resting->assembly->arena;
    const Span placements = resting->assembly->placements;
    Cones limits = {0};
    Affine *plays = NEW(arena, Affine, walls.count);
    for (size_t i = 0; i < walls.count; i++) {
        PUSH(arena, limits, walls.items[i].cone);
        plays[i] = walls.items[i].cone.rows[0];
    }
    const Cones raised = cones_substitute(arena, heights, placements, by_offsets(arena, limits, placements));
    for (size_t i = 0; i < raised.count; i++) {
        raised.items[i] = at_longest(arena, raised.items[i], plays, walls.count);
    }
    return raised;
}

static size_t source_behind(Arena *arena, const System *system, Cones heights)
{
    const Indices used = cones_variables(arena, heights.items, heights.count, system_deviations(system));
    for (size_t i = 0; i < used.count; i++) {
        if (system->deviations.items[used.items[i]].source != NO_SOURCE) {
            return system->deviations.items[used.items[i]].source;
        }
    }
    return 0;
}

void derive_rest(Arena *arena, System *system, Cones heights, Seat seat, size_t feature, Affine *amounts)
{
    if (uses(arena, heights, system_deviations(system))) {
        const size_t source = source_behind(arena, system, heights);
        const RestMaker maker = {arena, system, system_basic_count(system), 0};
        Support support = {heights, seat, .origin = {feature, source, source, 0}};
        Affine ceiling;
        if (heights.count == 1 && heights.items[0].rank > 0 &&
            ring_ceiling(&maker, heights.items[0], &support.caps, &ceiling)) {
            support.ceiling = &ceiling;
        }
        add_rest(&maker, &support, amounts);
        number_derived(&maker);
        return;
    }
    double *levels = NEW(arena, double, heights.count);
    double values[MOST_SEAT_AMOUNTS];
    for (size_t i = 0; i < heights.count; i++) {
        levels[i] = cone_excess(&heights.items[i], levels);
    }
    seat_solve(&seat, levels, values);
    for (size_t k = 0; k < seat.amount_count; k++) {
        amounts[k] = affine_constant(values[k]);
    }
}

static void enclose(Arena *arena, JointLaw *law)
{
    const Cone cap = cone_of_excess(arena, law->equations.items[0]);
    law->drops = law->equations.count == 1;
    law->equations.count = 0;
    for (size_t i = 0; i <= law->gaps.count; i++) {
        ContactOrigin origin = law->gap_origins.items[i < law->gaps.count ? i : 0];
        origin.confines = true;
        origin.normal = vector_scale(i < law->gaps.count ? 1 : -1, origin.normal);
        PUSH(arena, law->contacts, i < law->gaps.count ? law->gaps.items[i] : cap);
        PUSH(arena, law->origins, origin);
    }
}

/* False if it must wait for another stop. */
static bool rest_stop(const Resting *resting, const Stop *stop, size_t position, bool *has_play)
{
    const Assembly *assembly = resting->assembly;
    Arena *arena = assembly->arena;
    Cones exact = {0};
    for (size_t i = 0; i < stop->heights.count; i++) {
        PUSH(arena, exact, in_assembly(resting, stop->joint, stop->heights.items[i]));
    }
    *has_play = uses(arena, exact, assembly->placements);
    Cones heights = *has_play ? at_most_play(resting, exact, walls_of(resting, stop->guides)) : exact;
    if (uses(arena, heights, assembly->placements)) {
        heights = at_most_play(resting, exact, walls_of(resting, assembly->joints));
    }
    if (uses(arena, heights, assembly->placements)) {
        const Joint *joint = &assembly->mechanism->joints.items[stop->joint];
        fail_at(
            arena, joint->place,
            "the faces of the joint '%s' are free to tilt on each other, so neither has a high point; guide "
            "both parts, or remove its 'after'",
            joint->name);
    }
    if (uses(arena, heights, resting->amounts)) {
        return false;
    }
    Affine *amounts = resting->values + MOST_SEAT_AMOUNTS * position;
    derive_rest(arena, assembly->system, heights, stop->seat,
                assembly->mechanism->joints.items[stop->joint].features[0], amounts);
    return true;
}

static Elimination eliminate_equations(const Assembly *assembly)
{
    Forms equations = {0};
    for (size_t i = 0; i < assembly->joints.count; i++) {
        const Joint *joint = &assembly->mechanism->joints.items[assembly->joints.items[i]];
        const JointLaw *law = &assembly->laws[assembly->joints.items[i]];
        const Motion relative = relative_motion(assembly, joint->features[1], joint->features[0]);
        for (size_t k = 0; k < law->equations.count; k++) {
            PUSH(assembly->arena, equations, apply_law(assembly, joint, relative, law->equations.items[k]));
        }
    }
    return eliminate(assembly->arena, equations.items, equations.count, assembly->placements);
}

static void hand_out_amounts(const Resting *resting, Stops stops)
{
    for (size_t i = 0; i < MOST_SEAT_AMOUNTS * stops.count; i++) {
        JointLaw *law = &resting->assembly->laws[stops.items[i / MOST_SEAT_AMOUNTS].joint];
        law->derived[LAW_AMOUNTS - LAW_LOOSENESS + i % MOST_SEAT_AMOUNTS] = resting->values[i];
    }
}

void rest_stops(const Assembly *assembly, Stops stops)
{
    Arena *arena = assembly->arena;
    const size_t count = MOST_SEAT_AMOUNTS * stops.count;
    if (count == 0) {
        return;
    }
    Resting resting = {assembly, .amounts = {TRIAL_AMOUNTS, TRIAL_AMOUNTS + count},
                       NEW(arena, Affine, count)};
    for (size_t i = 0; i < count; i++) {
        resting.values[i] = affine_variable(arena, 1, TRIAL_AMOUNTS + i);
    }
    hand_out_amounts(&resting, stops);
    resting.rigid = eliminate_equations(assembly);
    bool *rested = NEW(arena, bool, stops.count);
    bool *has_play = NEW(arena, bool, stops.count);
    for (bool going = true; going;) {
        going = false;
        for (size_t i = 0; i < stops.count; i++) {
            if (!rested[i] && rest_stop(&resting, &stops.items[i], i, &has_play[i])) {
                going = rested[i] = true;
            }
        }
    }
    hand_out_amounts(&resting, stops);
    for (size_t i = 0; i < stops.count; i++) {
        const Joint *joint = &assembly->mechanism->joints.items[stops.items[i].joint];
        if (!rested[i]) {
            fail_at(arena, joint->place,
                    "where the joint '%s' touches depends on another that comes 'after', and that on it in "
                    "turn; let one of them act first",
                    joint->name);
        }
        if (has_play[i]) {
            add_note(
                arena, &assembly->system->notes,
                "A face that comes after a joint with play may tilt in that play, and touches at its high "
                "point. The worst place in the play takes it to stand off by as much at any tilt, which "
                "can overstate a range a little.");
            enclose(arena, &assembly->laws[stops.items[i].joint]);
        }
    }
}
