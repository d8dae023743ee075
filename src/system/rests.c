#include "system/rests.h"

#include "solve/game/game.h"

double largest_excess(const RestMaker *maker, Cones cones, Indices zeroed)
{
    Arena *scratch = arena_new(maker->arena);
    const Cones zones = maker->system->zones;
    const size_t count = zones.count - maker->first_zone;
    const Cones given = {count > 0 ? zones.items + maker->first_zone : NULL, count, count};
    const Cones all = cones_join(scratch, given, cones);
    const Indices used = cones_variables(scratch, all.items, all.count, (Span){0, SIZE_MAX});
    Indices kept = {0};
    size_t replies = 0;
    for (size_t i = 0; i < used.count; i++) {
        if (indices_find(zeroed, used.items[i]) == zeroed.count) {
            PUSH(scratch, kept, used.items[i]);
            replies += used.items[i] >= FIRST_REPLY;
        }
    }
    const Game game = {cones_renumber(scratch, given, kept),
                       cones_renumber(scratch, cones, kept),
                       {kept.count - replies, kept.count},
                       maker->system->allowance,
                       NULL};
    const Outcome outcome = game_solve(scratch, &game, replies > 0 ? game.allowance : INFINITY);
    arena_free(scratch);
    return outcome.empty ? INFINITY : outcome.proven_bound;
}

static size_t next_derived(const RestMaker *maker)
{
    return maker->first_derived + maker->system->derived.count;
}

static Affine derive(const RestMaker *maker, Operation operation, Affine left, Affine right)
{
    Affine value = affine_variable(maker->arena, 1, next_derived(maker));
    value.constant = operation_apply(operation, left.constant, right.constant);
    PUSH(maker->arena, maker->system->derived,
         (Derived){.operation = operation, .left = left, .right = right, .centre = value.constant});
    return value;
}

Affine derive_length(const RestMaker *maker, const Cone *disc)
{
    return derive(maker, OPERATION_HYPOT, disc->rows[1], disc->rows[2]);
}

static Affine height_of(const RestMaker *maker, const Cone *point)
{
    const Affine rise = point->rank > 0 ? derive_length(maker, point) : affine_constant(0);
    return affine_add(maker->arena, rise, -1, point->rows[0]);
}

static Affine derive_highest(const RestMaker *maker, Cones points)
{
    Affine top = height_of(maker, &points.items[0]);
    for (size_t i = points.count > 1; i < points.count; i++) {
        top = derive(maker, OPERATION_MAX, top, i > 0 ? height_of(maker, &points.items[i]) : top);
    }
    return top;
}

static void derive_seat(const RestMaker *maker, Cones points, const Rest *rest, Affine *amounts)
{
    System *system = maker->system;
    Sum heights = {.arena = maker->arena};
    for (size_t i = 0; i < points.count; i++) {
        const Affine height = height_of(maker, &points.items[i]);
        sum_add_term(&heights, 1, next_derived(maker));
        PUSH(maker->arena, system->derived,
             (Derived){.operation = OPERATION_MAX, .left = height, .right = height});
    }
    const Affine operands = sum_finish(&heights);
    for (size_t k = 0; k < rest->seat.amount_count; k++) {
        amounts[k] = affine_variable(maker->arena, 1, next_derived(maker));
        PUSH(maker->arena, system->derived, (Derived){.left = operands, .rest = rest});
    }
}

static void add_zone(const RestMaker *maker, Cone cone, ZoneOrigin origin)
{
    origin.own = cone.rows[0].constant;
    PUSH(maker->arena, maker->system->zones, cone);
    PUSH(maker->arena, maker->system->zone_origins, origin);
}

/* The lift is no more than the highest point, since a level counterpart there clears them all. So for any
 * form o, lift + sign o is at most the largest h_i + sign o within the zones. */
static void add_cap(const RestMaker *maker, const Support *support, Affine lift, double sign)
{
    Arena *arena = maker->arena;
    const Cones points = cones_copy(arena, support->points);
    for (size_t i = 0; i < points.count; i++) {
        points.items[i].rows[0] = affine_add(arena, points.items[i].rows[0], -sign, support->offset);
    }
    const double cap = largest_excess(maker, points, (Indices){0});
    if (isfinite(cap)) {
        const Affine capped = affine_add(arena, lift, sign, support->offset);
        add_zone(maker, (Cone){0, {affine_add(arena, affine_constant(cap), -1, capped)}}, support->origin);
    }
}

/* Point i has the height h_i, and the amounts a raise the counterpart there by lever_i . a, in which the lift
 * a_0 has the lever 1. In a sample,
 *
 *     a has the least a_0 for which  lever_i . a >= h_i  at every point,
 *
 * which without tilts is the highest h_i. At worst case a is free within those gaps, and under caps that
 * every true lift meets. That encloses the rest, and leaves out only that some point must touch. */
void add_rest(const RestMaker *maker, const Support *support, Affine *amounts)
{
    Arena *arena = maker->arena;
    System *system = maker->system;
    const size_t count = support->seat.amount_count > 1 ? support->seat.amount_count : 1;
    Rest *rest = KEEP(arena, Rest, .seat = count > 1 ? support->seat : (Seat){0});
    if (count > 1) {
        derive_seat(maker, support->points, rest, amounts);
    } else {
        amounts[0] = derive_highest(maker, support->points);
    }
    rest->amounts = (Span){next_derived(maker) - count, next_derived(maker)};
    if (support->in_samples_only) {
        return;
    }

    rest->caps.first = system->zones.count;
    for (int sign = support->offset.count > 0 ? -1 : 0; sign <= (support->offset.count > 0); sign++) {
        add_cap(maker, support, amounts[0], sign);
    }
    for (size_t i = 0; i < support->caps.count; i++) {
        add_zone(maker, support->caps.items[i], support->origin);
    }
    if (support->ceiling != NULL) {
        add_zone(maker, (Cone){0, {affine_add(arena, *support->ceiling, -1, amounts[0])}}, support->origin);
    }
    rest->caps.end = rest->gaps.first = system->zones.count;
    for (size_t i = 0; i < support->points.count; i++) {
        Cone gap = support->points.items[i];
        for (size_t k = 0; k < count; k++) {
            gap.rows[0] = affine_add(arena, gap.rows[0], k > 0 ? rest->seat.levers[i][k] : 1, amounts[k]);
        }
        add_zone(maker, gap, support->origin);
    }
    rest->gaps.end = system->zones.count;
    PUSH(arena, system->rests, rest);
}

Motion rest_motion(const RestMaker *maker, const Support *support, const Twists *twists)
{
    Affine amounts[MOST_SEAT_AMOUNTS] = {{0}};
    add_rest(maker, support, amounts);
    Motion motion = {0};
    for (size_t k = 0; k < twists->count; k++) {
        motion = motion_plus(maker->arena, motion, amounts[k], twists->items[k]);
    }
    return motion;
}

/* Each tilt loses as much of the lift as it would move the load's point. The lift alone is then the height of
 * that point, which is what the load makes least. */
Twists seat_twists(const Twists *twists, Vector normal, Vector load)
{
    Twists seated = {1, {twist_along(normal)}};
    for (size_t k = 1; k < twists->count; k++) {
        const Screw tilt = twists->items[k];
        seated.items[seated.count++] =
            screw_add(tilt, -screw_dot(wrench_along(load, normal), tilt), seated.items[0]);
    }
    return seated;
}

Seat seat_of(Arena *arena, Elements points, const Twists *twists)
{
    typedef double Lever[MOST_SEAT_AMOUNTS];
    Lever *levers = NEW(arena, Lever, points.count);
    for (size_t i = 0; i < points.count * twists->count; i++) {
        levers[i / twists->count][i % twists->count] =
            screw_dot(element_wrench(&points.items[i / twists->count], 0), twists->items[i % twists->count]);
    }
    return (Seat){points.count, twists->count, (const Lever *)levers};
}

void number_derived(const RestMaker *maker)
{
    while (maker->system->deviations.count < next_derived(maker)) {
        PUSH(maker->arena, maker->system->deviations, (Deviation){.source = NO_SOURCE});
    }
}
