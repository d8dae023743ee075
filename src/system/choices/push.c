/* A joint limits how far one of its parts slides on the other. Such limits add up along a chain of joints,
 * and the parts stop at the least sum of any chain. */
#include "system/choices/push.h"

#include "base/tolerances.h"
#include "solve/blocks.h"
#include "solve/least_squares.h"
#include "system/joints/law.h"
#include "system/order/steps.h"

enum { MOST_CHAINS = 200, MOST_VISITS = 100000 };
/* A contact that the push leaves alone guides the parts, and weighs this much more in where they start. */
static const double GUIDE_WEIGHT = 1e4;

/* One joint, as it limits the slide of the body `ends[1]` on `ends[0]` along the push. */
typedef struct {
    size_t ends[2];
    Cones points;  /* each one's excess is minus the slide at which it touches */
    bool follows;  /* it is a stop, pulled away from: the parts stay where it touches on their way back */
    Affine *limit; /* NULL until it is needed */
} Limit;

struct Push {
    const Foresight *foresight;
    Vector direction;
    Span placements;
    Affine *start;  /* of each placement */
    size_t *bodies; /* for each part: one of those that cannot slide on it */
    LIST(Limit) limits;
};

/* How fast each row of a contact changes, as its joint's second feature slides. */
static void rates_of(const ContactOrigin *origin, size_t rank, Vector direction, double rates[1 + MOST_RANK])
{
    rates[0] = vector_dot(origin->normal, direction);
    for (size_t k = 0; k < MOST_RANK; k++) {
        rates[1 + k] = k < rank ? -origin->lateral * vector_dot(origin->across[k], direction) : 0;
    }
}

static bool is_guide(const System *system, size_t contact, Vector direction)
{
    double rates[1 + MOST_RANK];
    rates_of(&system->contact_origins.items[contact], system->contacts.items[contact].rank, direction, rates);
    return hypot(hypot(rates[0], rates[1]), hypot(rates[2], rates[3])) <= ALIGNMENT_ANGLE;
}

/* Each joint is given a slide of its own, so that the room along the push tilts nothing. */
static Affine *middle_of_play(Arena *arena, const System *system, Vector direction)
{
    const Span span = {system->placements.first, system->placements.end + system->joint_count};
    const Cones eased = cones_copy(arena, system->contacts);
    for (size_t i = 0; i < eased.count; i++) {
        const ContactOrigin *origin = &system->contact_origins.items[i];
        double rates[1 + MOST_RANK];
        rates_of(origin, eased.items[i].rank, direction, rates);
        for (size_t row = 0; row <= eased.items[i].rank && !is_guide(system, i, direction); row++) {
            eased.items[i].rows[row] =
                affine_add(arena, eased.items[i].rows[row], rates[row],
                           affine_variable(arena, 1, system->placements.end + origin->joint));
        }
    }
    const Blocks blocks = split_into_blocks(arena, eased.items, eased.count, span);
    Affine *values = NEW(arena, Affine, span.end - span.first);
    for (const Block *block = blocks.list.items; block < blocks.list.items + blocks.list.count; block++) {
        double *weights = NEW(arena, double, block->cones.count);
        for (size_t i = 0; i < block->cones.count; i++) {
            weights[i] = is_guide(system, block->members.items[i], direction) ? GUIDE_WEIGHT : 1;
        }
        const Affine *middle = least_squares_response(arena, block->cones.items, block->cones.count, weights,
                                                      block->unknowns, system_deviations(system));
        for (size_t i = 0; i < block->unknowns.count; i++) {
            values[block->unknowns.items[i] - span.first] = middle[i];
        }
    }
    return values;
}

static size_t part_of(const Mechanism *mechanism, size_t joint, size_t side)
{
    return mechanism->features.items[mechanism->joints.items[joint].features[side]].part;
}

static bool holds_slide(const JointLaw *law, Vector direction)
{
    bool holds = false;
    for (const Affine *row = law->equations.items; row < law->equations.items + law->equations.count; row++) {
        const Vector rates = {affine_factor(*row, 3), affine_factor(*row, 4), affine_factor(*row, 5)};
        holds = holds ||
                fabs(vector_dot(rates, direction)) > ALIGNMENT_ANGLE * vector_length(rates) + RANK_THRESHOLD;
    }
    return holds;
}

static size_t *find_bodies(Arena *arena, const System *system, Indices joints, Vector direction)
{
    const Mechanism *mechanism = system->model->mechanism;
    size_t *bodies = NEW(arena, size_t, mechanism->parts.count);
    for (size_t part = 0; part < mechanism->parts.count; part++) {
        bodies[part] = system->fastenings != NULL ? system->fastenings[part].body : part;
    }
    for (size_t i = 0; i < joints.count; i++) {
        const size_t kept = bodies[part_of(mechanism, joints.items[i], 0)];
        const size_t gone = bodies[part_of(mechanism, joints.items[i], 1)];
        const bool held = holds_slide(&system->laws[joints.items[i]], direction);
        for (size_t part = 0; held && part < mechanism->parts.count; part++) {
            bodies[part] = bodies[part] == gone ? kept : bodies[part];
        }
    }
    return bodies;
}

/* A wall is taken where the slide heads for it. */
static void add_point(const Push *push, size_t contact, Vector direction, Cones *points)
{
    Arena *arena = push->foresight->arena;
    const System *system = push->foresight->system;
    Cone point = cone_substitute(arena, system->contacts.items[contact], push->placements, push->start);
    double rates[1 + MOST_RANK];
    rates_of(&system->contact_origins.items[contact], point.rank, direction, rates);
    const double across = hypot(rates[1], hypot(rates[2], rates[3]));
    const double closing = across - rates[0];
    if (closing <= ALIGNMENT_ANGLE) {
        return;
    }
    if (across > ALIGNMENT_ANGLE) {
        const double heading[] = {rates[1] / across, rates[2] / across, rates[3] / across};
        point = cone_of_excess(arena, cone_along(arena, &point, heading));
    }
    for (size_t row = 0; row <= point.rank; row++) {
        point.rows[row] = affine_scale(arena, 1 / closing, point.rows[row]);
    }
    PUSH(arena, *points, point);
}

/* A stop's last contact only caps its lift. */
static void add_limits(Push *push, Span contacts)
{
    const System *system = push->foresight->system;
    const size_t joint = system->contact_origins.items[contacts.first].joint;
    const bool is_stop = system->laws[joint].drops;
    Cones points[2] = {{0}};
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = contacts.first; i + is_stop < contacts.end; i++) {
            add_point(push, i, vector_scale(side == 1 ? 1 : -1, push->direction), &points[side]);
        }
    }
    for (size_t side = 0; side < 2; side++) {
        const bool follows = is_stop && points[side].count == 0;
        const Limit limit = {{push->bodies[part_of(system->model->mechanism, joint, 1 - side)],
                              push->bodies[part_of(system->model->mechanism, joint, side)]},
                             points[follows ? 1 - side : side],
                             follows,
                             NULL};
        if (limit.points.count > 0 && limit.ends[0] != limit.ends[1]) {
            PUSH(push->foresight->arena, push->limits, limit);
        }
    }
}

Push *push_new(const Foresight *foresight, Vector direction)
{
    Arena *arena = foresight->arena;
    const System *system = foresight->system;
    const Mechanism *mechanism = system->model->mechanism;
    Push *push =
        KEEP(arena, Push, foresight, direction, system->placements, middle_of_play(arena, system, direction),
             .bodies = find_bodies(arena, system, joints_of_step(arena, mechanism, mechanism->steps.count),
                                   direction));
    const ContactOrigin *origins = system->contact_origins.items;
    Span own = {
        0, system->stations.count > 0 ? system->stations.items[system->stations.count - 1].contacts.end : 0};
    while (own.end < system->contacts.count) {
        own.first = own.end;
        while (own.end < system->contacts.count && origins[own.end].joint == origins[own.first].joint) {
            own.end++;
        }
        add_limits(push, own);
    }
    return push;
}

Affine push_start(const Push *push, Affine form)
{
    return affine_substitute(push->foresight->arena, form, push->placements, push->start);
}

typedef struct {
    Push *push;
    size_t goal, visits;
    bool *passed;  /* for each body */
    Indices chain; /* of limits, so far */
    Forms sums;    /* of the chains that have reached the goal */
} ChainSearch;

static Affine sum_of_chain(Push *push, Indices chain)
{
    Arena *arena = push->foresight->arena;
    Sum sum = {.arena = arena};
    for (size_t i = 0; i < chain.count; i++) {
        Limit *limit = &push->limits.items[chain.items[i]];
        if (limit->limit == NULL) {
            const Affine excess = foreseen_excess(push->foresight, limit->points);
            limit->limit = COPY(arena, Affine, &excess, 1);
        }
        sum_add(&sum, limit->follows ? 1 : -1, *limit->limit);
    }
    return affine_prune(arena, sum_finish(&sum), CHOICE_NOISE);
}

static void follow_chains(ChainSearch *search, size_t body)
{
    Arena *arena = search->push->foresight->arena;
    if (++search->visits > MOST_VISITS || search->sums.count > MOST_CHAINS) {
        const Adjustment *adjustment = search->push->foresight->choice->adjustment;
        fail_at(arena, adjustment->place,
                "too many chains of joints could stop the parts that are pushed for '%s'; the limit is %d",
                adjustment->name, MOST_CHAINS);
    }
    if (body == search->goal) {
        const Affine sum = sum_of_chain(search->push, search->chain);
        PUSH(arena, search->sums, sum);
        return;
    }
    search->passed[body] = true;
    for (size_t i = 0; i < search->push->limits.count; i++) {
        const size_t *ends = search->push->limits.items[i].ends;
        if (ends[0] == body && !search->passed[ends[1]]) {
            PUSH(arena, search->chain, i);
            follow_chains(search, ends[1]);
            search->chain.count--;
        }
    }
    search->passed[body] = false;
}

/* Most chains are so slack that they never stop the parts. */
static Affine least_of(const Foresight *foresight, Forms sums)
{
    Arena *arena = foresight->arena;
    const Affine *tightest = sums.items;
    for (const Affine *sum = sums.items; sum < sums.items + sums.count; sum++) {
        tightest = sum->constant < tightest->constant ? sum : tightest;
    }
    Cones points = {0};
    for (const Affine *sum = sums.items; sum < sums.items + sums.count; sum++) {
        const Affine lead = affine_prune(arena, affine_add(arena, *tightest, -1, *sum), CHOICE_NOISE);
        if (sum == tightest ||
            most_within_zones(arena, foresight->system, lead) > foresight->system->allowance) {
            PUSH(arena, points, (Cone){0, {*sum}});
        }
    }
    return affine_scale(arena, -1, foreseen_excess(foresight, points));
}

Affine push_slide(Push *push, size_t of, size_t from, int sense)
{
    const Foresight *foresight = push->foresight;
    const Mechanism *mechanism = foresight->system->model->mechanism;
    ChainSearch search = {push, push->bodies[sense > 0 ? of : from],
                          .passed = NEW(foresight->arena, bool, mechanism->parts.count)};
    follow_chains(&search, push->bodies[sense > 0 ? from : of]);
    if (search.sums.count == 0) {
        fail_at(
            foresight->arena, foresight->choice->adjustment->place,
            "nothing stops '%s' as it is pushed on '%s' for '%s'; push it the other way, or add the joint "
            "that stops it",
            mechanism->parts.items[of].name, mechanism->parts.items[from].name,
            foresight->choice->adjustment->name);
    }
    return least_of(foresight, search.sums);
}
