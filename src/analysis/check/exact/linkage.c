#include "analysis/check/exact/linkage.h"

#include "analysis/check/exact/statics.h"
#include "base/tolerances.h"
#include "solve/dense.h"

/* The work on a group grows as the cube of its parts. */
enum { MOST_PARTS_IN_GROUP = 24 };

static size_t part_of(const Linkage *linkage, size_t feature)
{
    return linkage->mechanism->features.items[feature].part;
}

/* Breadth first, which keeps the loops short. */
static void grow_tree(Arena *arena, Linkage *linkage)
{
    const Mechanism *mechanism = linkage->mechanism;
    bool *reached = NEW(arena, bool, mechanism->parts.count);
    reached[0] = true;
    PUSH(arena, linkage->order, 0);
    for (size_t next = 0; next < linkage->order.count; next++) {
        const size_t parent = linkage->order.items[next];
        for (size_t i = 0; i < 2 * mechanism->joints.count; i++) {
            const size_t *features = mechanism->joints.items[i / 2].features;
            const size_t child = part_of(linkage, features[1 - i % 2]);
            if (part_of(linkage, features[i % 2]) == parent && !reached[child]) {
                reached[child] = true;
                linkage->links[child] = (Link){parent, linkage->links[parent].depth + 1,
                                               coupling_centre(linkage->couplings[i / 2])};
                PUSH(arena, linkage->order, child);
            }
        }
    }
}

/* Moves the deeper of two parts up the tree, until they meet. Returns which it was. */
static size_t climb(const Linkage *linkage, size_t ends[2], size_t *part)
{
    const size_t side = linkage->links[ends[1]].depth >= linkage->links[ends[0]].depth;
    *part = ends[side];
    ends[side] = linkage->links[*part].parent;
    return side;
}

static size_t leader_of(const size_t *leaders, size_t part)
{
    while (leaders[part] != part) {
        part = leaders[part];
    }
    return part;
}

static void find_groups(Arena *arena, Linkage *linkage)
{
    const Mechanism *mechanism = linkage->mechanism;
    size_t *leaders = NEW(arena, size_t, mechanism->parts.count);
    size_t *on_loop = NEW(arena, size_t, mechanism->joints.count);
    for (size_t i = 0; i < mechanism->parts.count; i++) {
        leaders[i] = i;
    }
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        const size_t *features = mechanism->joints.items[i].features;
        size_t ends[2] = {part_of(linkage, features[0]), part_of(linkage, features[1])};
        climb(linkage, ends, &on_loop[i]);
        for (size_t part = 0; ends[0] != ends[1];) {
            climb(linkage, ends, &part);
            leaders[leader_of(leaders, part)] = leader_of(leaders, on_loop[i]);
        }
    }
    Group *by_leader = NEW(arena, Group, mechanism->parts.count);
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        Group *group = &by_leader[leader_of(leaders, on_loop[i])];
        PUSH(arena, group->joints, i);
    }
    for (size_t i = 0; i < mechanism->parts.count; i++) {
        Group *group = &by_leader[leader_of(leaders, i)];
        PUSH(arena, group->parts, i);
    }
    for (size_t i = 0; i < mechanism->parts.count; i++) {
        if (by_leader[i].joints.count > 0) {
            linkage->too_large = linkage->too_large || by_leader[i].parts.count > MOST_PARTS_IN_GROUP;
            PUSH(arena, linkage->groups, by_leader[i]);
        }
    }
}

/* Orthonormal rows over a group's variables, with room for one more. */
typedef struct {
    Indices variables;
    size_t count;
    double *rows, *parts;
} RowSpace;

static bool widens(RowSpace *space, Affine form)
{
    const size_t size = space->variables.count;
    if (space->count == size) {
        return false;
    }
    double *row = space->rows + space->count * size;
    for (size_t i = 0; i < size; i++) {
        row[i] = affine_factor(form, space->variables.items[i]);
    }
    dense_orthogonalise(row, size, space->rows, space->count, space->parts);
    const double length = dense_length(row, size);
    if (length <= EXACT_RANK_THRESHOLD * affine_length(form)) {
        return false;
    }
    dense_divide(row, length, size);
    space->count++;
    return true;
}

/* The rows of a group are taken in these rounds. A press fit holds its slide and turn only if the others
 * leave them. These include its own walls, and what floats beside it, such as a key. */
typedef enum { ROUND_HOLDS, ROUND_KEYS, ROUND_LOCKS, ROUND_RESTRAINTS } Round;

static size_t parts_shared(const Linkage *linkage, size_t first, size_t second)
{
    const Joint *joints = linkage->mechanism->joints.items;
    size_t shared = 0;
    for (size_t i = 0; i < 4; i++) {
        shared += part_of(linkage, joints[first].features[i / 2]) ==
                  part_of(linkage, joints[second].features[i % 2]);
    }
    return shared;
}

/* Those of this contact that have as many parts in common with the joint. */
static Indices joints_beside(Arena *arena, const Linkage *linkage, size_t joint, ContactType contact,
                             size_t shared)
{
    Indices beside = {0};
    for (size_t i = 0; i < linkage->mechanism->joints.count; i++) {
        if (linkage->mechanism->joints.items[i].contact == contact &&
            parts_shared(linkage, joint, i) == shared) {
            PUSH(arena, beside, i);
        }
    }
    return beside;
}

static void take_rows(Arena *arena, Linkage *linkage, const Stance *drawn, RowSpace *space, size_t joint,
                      Round round)
{
    const Coupling *coupling = linkage->couplings[joint];
    const Joint *own = &linkage->mechanism->joints.items[joint];
    const bool holding = round != ROUND_KEYS && round != ROUND_RESTRAINTS;
    const Gaugings rows = (holding ? coupling_holds : coupling_restraints)(coupling);
    const bool is_key =
        round == ROUND_KEYS &&
        feature_class(&linkage->mechanism->features.items[own->features[0]])->size_key != NULL &&
        joints_beside(arena, linkage, joint, CONTACT_PRESS, 2).count > 0;
    for (size_t k = 0; k < rows.count; k++) {
        const bool lock = k + coupling_locks(coupling) >= rows.count;
        const bool due = round == ROUND_RESTRAINTS || (is_key && !lock) || (round == ROUND_LOCKS && lock) ||
                         (round == ROUND_HOLDS && !lock);
        if (due && !widens(space, stance_form(arena, drawn, own->features, rows.items[k])) && holding) {
            linkage->repeated[joint] |= 1U << k;
        }
    }
}

static Indices variables_of(Arena *arena, const Group *group)
{
    Indices variables = {0};
    for (size_t i = 0; i < PART_VARIABLES * group->parts.count; i++) {
        PUSH(arena, variables, PART_VARIABLES * group->parts.items[i / PART_VARIABLES] + i % PART_VARIABLES);
    }
    return variables;
}

/* Ranks are taken on the drawing, where they are sharp: actual parts blur them. */
static void sort_freedoms(Arena *arena, Linkage *linkage, Group *group, const Stance *drawn)
{
    Arena *scratch = arena_new(arena);
    const size_t size = PART_VARIABLES * group->parts.count;
    RowSpace space = {variables_of(scratch, group), 0, NEW(scratch, double, size *size),
                      NEW(scratch, double, size)};
    group->idle.count = 0;
    for (size_t i = 0; i < group->joints.count; i++) {
        linkage->repeated[group->joints.items[i]] = 0;
    }
    for (Round round = ROUND_HOLDS; round <= ROUND_RESTRAINTS; round++) {
        for (size_t i = 0; i < group->joints.count; i++) {
            take_rows(scratch, linkage, drawn, &space, group->joints.items[i], round);
        }
    }
    for (size_t i = 0; i < size; i++) {
        if (widens(&space, affine_variable(scratch, 1, space.variables.items[i]))) {
            Sum motion = {.arena = arena};
            for (size_t k = 0; k < size; k++) {
                sum_add_term(&motion, space.rows[(space.count - 1) * size + k], space.variables.items[k]);
            }
            PUSH(arena, group->idle, affine_prune(arena, sum_finish(&motion), COEFFICIENT_NOISE));
        }
    }
    arena_free(scratch);
}

/* For a whole load of one. A feature stands for each part, since those of a step are numbered otherwise. */
static Affine work_of_loads(Arena *arena, const Stance *drawn)
{
    const Mechanism *mechanism = drawn->linkage->mechanism;
    Sum work = {.arena = arena};
    double whole = 0;
    for (const PartLoad *load = mechanism->loads.items;
         load < mechanism->loads.items + mechanism->loads.count; load++) {
        const size_t features[] = {mechanism->parts.items[load->against].features.first,
                                   mechanism->parts.items[load->part].features.first};
        sum_add(&work, 1,
                stance_form(arena, drawn, features,
                            gauging_at(0, vector_from(mechanism->origin, load->at), load->force)));
        whole += vector_length(load->force);
    }
    return affine_scale(arena, 1 / whole, sum_finish(&work));
}

/* Those that no other joint repeats. */
static void add_holds(Arena *arena, const Stance *drawn, size_t joint, Forms *rows)
{
    const Linkage *linkage = drawn->linkage;
    const Gaugings holds = coupling_holds(linkage->couplings[joint]);
    for (size_t k = 0; k < holds.count; k++) {
        if ((linkage->repeated[joint] >> k & 1) == 0) {
            PUSH(arena, *rows,
                 stance_form(arena, drawn, linkage->mechanism->joints.items[joint].features, holds.items[k]));
        }
    }
}

static void add_play(Arena *arena, const Stance *drawn, size_t joint, Forms *rows)
{
    const Linkage *linkage = drawn->linkage;
    const Gaps play = coupling_play(linkage->couplings[joint]);
    for (const Gap *gap = play.items; gap < play.items + play.count; gap++) {
        for (size_t k = 0; k <= gap->rank; k++) {
            PUSH(arena, *rows,
                 stance_form(arena, drawn, linkage->mechanism->joints.items[joint].features, gap->rows[k]));
        }
    }
}

/* Each gap that statics alone gives a force is closed by it. */
static void share_loads(Arena *arena, Linkage *linkage, Group *group, const Stance *drawn)
{
    Forms rows = {0};
    size_t *firsts = NEW(arena, size_t, group->joints.count);
    for (size_t i = 0; i < group->joints.count; i++) {
        add_holds(arena, drawn, group->joints.items[i], &rows);
        firsts[i] = rows.count;
        add_play(arena, drawn, group->joints.items[i], &rows);
    }
    const double *forces =
        bearing_forces(arena, rows, work_of_loads(arena, drawn), variables_of(arena, group));
    for (size_t i = 0; i < group->joints.count; i++) {
        const Coupling **coupling = &linkage->couplings[group->joints.items[i]];
        if (coupling_play(*coupling).count > 0) {
            *coupling = coupling_loaded(arena, linkage->mechanism, *coupling, forces + firsts[i]);
        }
    }
    sort_freedoms(arena, linkage, group, drawn);
}

static void add_guides(Arena *arena, const Linkage *linkage, size_t joint, Gaugings *guides)
{
    const Gaugings rows = coupling_restraints(linkage->couplings[joint]);
    for (size_t k = 0; k + coupling_locks(linkage->couplings[joint]) < rows.count; k++) {
        PUSH(arena, *guides, rows.items[k]);
    }
    const Joint *own = &linkage->mechanism->joints.items[joint];
    for (size_t i = 0; i < own->after.count; i++) {
        if (parts_shared(linkage, joint, own->after.items[i]) == 2) {
            add_guides(arena, linkage, own->after.items[i], guides);
        }
    }
}

/* A face comes after the press fits between its two parts, or after their one transition fit. */
static Indices joints_before(Arena *arena, const Linkage *linkage, size_t joint)
{
    const Joint *own = &linkage->mechanism->joints.items[joint];
    if (own->after.count > 0 || !coupling_is_a_face(linkage->couplings[joint])) {
        return (Indices)LIST_COPY(arena, own->after);
    }
    const Indices pressed = joints_beside(arena, linkage, joint, CONTACT_PRESS, 2);
    const Indices eased = joints_beside(arena, linkage, joint, CONTACT_TRANSITION, 2);
    return pressed.count == 0 && eased.count == 1 ? eased : pressed;
}

static bool put_in_order(Arena *arena, Linkage *linkage)
{
    for (size_t joint = 0; joint < linkage->mechanism->joints.count; joint++) {
        const Indices before = joints_before(arena, linkage, joint);
        Gaugings guides = {0};
        for (size_t i = 0; i < before.count; i++) {
            add_guides(arena, linkage, before.items[i], &guides);
        }
        if (guides.count > 0) {
            linkage->couplings[joint] =
                coupling_after(arena, linkage->mechanism, linkage->couplings[joint], guides);
        }
        if (linkage->couplings[joint] == NULL) {
            return false;
        }
    }
    return true;
}

/* The last face on one of its parts that bears a push along a lock which the press fit has given up, unless a
 * joint that bears it already comes after others. Else SIZE_MAX. */
static size_t shoulder_behind(Arena *arena, const Stance *drawn, const Group *group, size_t fit, Gauging lock)
{
    const Linkage *linkage = drawn->linkage;
    Forms rows = {0};
    Span *holds = NEW(arena, Span, group->joints.count);
    for (size_t i = 0; i < group->joints.count; i++) {
        holds[i].first = rows.count;
        add_holds(arena, drawn, group->joints.items[i], &rows);
        holds[i].end = rows.count;
    }
    const Affine push = stance_form(arena, drawn, linkage->mechanism->joints.items[fit].features, lock);
    const double *forces = bearing_forces(arena, rows, push, variables_of(arena, group));
    size_t shoulder = SIZE_MAX;
    for (size_t i = 0; i < group->joints.count; i++) {
        const size_t joint = group->joints.items[i];
        if (dense_length(forces + holds[i].first, holds[i].end - holds[i].first) <= EXACT_RANK_THRESHOLD) {
            continue;
        }
        if (parts_shared(linkage, joint, fit) == 2 && joint != fit) {
            return SIZE_MAX;
        }
        shoulder = coupling_is_a_face(linkage->couplings[joint]) && parts_shared(linkage, joint, fit) == 1
                       ? joint
                       : shoulder;
    }
    return shoulder;
}

/* A press fit may give up a lock to a third part, such as a spacer. A face there then comes after it. */
static bool rest_distant_shoulders(Arena *arena, Linkage *linkage, Group *group, const Stance *drawn)
{
    for (const size_t *fit = group->joints.items; fit < group->joints.items + group->joints.count; fit++) {
        const Gaugings holds = coupling_holds(linkage->couplings[*fit]);
        for (size_t k = holds.count - coupling_locks(linkage->couplings[*fit]); k < holds.count; k++) {
            const size_t face = (linkage->repeated[*fit] >> k & 1) != 0
                                    ? shoulder_behind(arena, drawn, group, *fit, holds.items[k])
                                    : SIZE_MAX;
            if (face == SIZE_MAX) {
                continue;
            }
            Gaugings guides = {0};
            add_guides(arena, linkage, *fit, &guides);
            linkage->couplings[face] =
                coupling_after(arena, linkage->mechanism, linkage->couplings[face], guides);
            if (linkage->couplings[face] == NULL) {
                return false;
            }
            sort_freedoms(arena, linkage, group, drawn);
        }
    }
    return true;
}

const Linkage *linkage_new(Arena *arena, const Mechanism *mechanism)
{
    Linkage *linkage =
        KEEP(arena, Linkage, .mechanism = mechanism, .size = mechanism->size > 0 ? mechanism->size : 1,
             .links = NEW(arena, Link, mechanism->parts.count),
             .couplings = NEW(arena, const Coupling *, mechanism->joints.count),
             .repeated = NEW(arena, unsigned, mechanism->joints.count));
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        linkage->couplings[i] = coupling_new(arena, mechanism, &mechanism->joints.items[i]);
        if (linkage->couplings[i] == NULL) {
            return linkage;
        }
    }
    if (!put_in_order(arena, linkage)) {
        return linkage;
    }
    grow_tree(arena, linkage);
    find_groups(arena, linkage);
    const Stance drawn = stance_new(arena, linkage, NULL);
    for (Group *group = linkage->groups.items;
         group < linkage->groups.items + linkage->groups.count && !linkage->too_large; group++) {
        sort_freedoms(arena, linkage, group, &drawn);
        if (!rest_distant_shoulders(arena, linkage, group, &drawn)) {
            return linkage;
        }
        if (mechanism->loads.count > 0) {
            share_loads(arena, linkage, group, &drawn);
        }
    }
    linkage->known = true;
    return linkage;
}

Stance stance_new(Arena *arena, const Linkage *linkage, const ActualParts *parts)
{
    const Stance stance = {linkage, parts, NEW(arena, Pose, linkage->mechanism->parts.count)};
    for (size_t i = 0; i < linkage->mechanism->parts.count; i++) {
        stance.poses[i] = POSE_AT_REST;
    }
    return stance;
}

static Vector pivot_of(const Stance *stance, size_t part)
{
    return pose_point(&stance->poses[part], stance->linkage->links[part].pivot);
}

void stance_move(Arena *arena, Stance *stance, const double *step)
{
    const Linkage *linkage = stance->linkage;
    Pose *moves = NEW(arena, Pose, linkage->mechanism->parts.count);
    moves[0] = POSE_AT_REST;
    for (size_t i = 1; i < linkage->order.count; i++) {
        const size_t part = linkage->order.items[i];
        const double *own = step + PART_VARIABLES * part;
        const Vector turn = vector_scale(1 / linkage->size, (Vector){own[0], own[1], own[2]});
        const Pose move = pose_about(pivot_of(stance, part), turn, (Vector){own[3], own[4], own[5]});
        moves[part] = pose_compose(&moves[linkage->links[part].parent], &move);
        stance->poses[part] = pose_compose(&moves[part], &stance->poses[part]);
    }
}

ActualFeature stance_feature(const Stance *stance, size_t feature)
{
    return in_service(stance->parts, feature, &stance->poses[part_of(stance->linkage, feature)]);
}

Affine stance_form(Arena *arena, const Stance *stance, const size_t features[2], Gauging gauging)
{
    const Linkage *linkage = stance->linkage;
    Sum sum = {.arena = arena, .constant = gauging.value};
    size_t ends[2] = {part_of(linkage, features[0]), part_of(linkage, features[1])};
    for (size_t part = 0; ends[0] != ends[1];) {
        const double sign = climb(linkage, ends, &part) == 1 ? 1 : -1;
        const Vector moment =
            vector_add(gauging.moment, -1, vector_cross(pivot_of(stance, part), gauging.force));
        double rates[PART_VARIABLES];
        vector_store(vector_scale(1 / linkage->size, moment), rates);
        vector_store(gauging.force, rates + 3);
        for (size_t k = 0; k < PART_VARIABLES; k++) {
            if (fabs(rates[k]) > COEFFICIENT_NOISE) {
                sum_add_term(&sum, sign * rates[k], PART_VARIABLES * part + k);
            }
        }
    }
    return sum_finish(&sum);
}

Cone stance_cone(Arena *arena, const Stance *stance, const size_t features[2], const Gap *gap)
{
    Cone cone = {.rank = gap->rank};
    for (size_t k = 0; k <= gap->rank; k++) {
        cone.rows[k] = stance_form(arena, stance, features, gap->rows[k]);
    }
    return cone;
}
