#include "system/order/play.h"

#include "base/tolerances.h"
#include "solve/blocks.h"
#include "solve/elimination.h"
#include "solve/least_squares.h"
#include "solve/lp/lp.h"
#include "system/compound.h"
#include "system/joints/law.h"
#include "system/order/sure.h"

/* A fit that may be tight weighs this much more in the guess, which then centres it if it can. */
static const double CONFINED_WEIGHT = 1e4;

/* One block of contacts, as it is settled. Its cones are written on the new deviations. */
typedef struct {
    Arena *arena;
    System *system;
    const Block *block;
    Span unknowns;
    Cones cones;
} Settling;

static const Joint *joint_at(const Settling *settling, size_t cone)
{
    const System *system = settling->system;
    const size_t joint = system->contact_origins.items[settling->block->members.items[cone]].joint;
    return &system->model->mechanism->joints.items[joint];
}

static const JointLaw *law_at(const Settling *settling, size_t cone)
{
    return &settling->system
                ->laws[joint_at(settling, cone) - settling->system->model->mechanism->joints.items];
}

/* The contacts hold every placement, so along any ray that they leave, some slack grows. */
static void require_bounded(const Settling *settling)
{
    Arena *scratch = arena_new(settling->arena);
    const Block *block = settling->block;
    Sum slacks = {.arena = scratch};
    size_t open = 0;
    for (size_t i = 0; i < block->cones.count; i++) {
        const Affine slack = affine_within(block->cones.items[i].rows[0], settling->system->placements);
        sum_add(&slacks, 1, slack);
        open = slack.count > 0 && !law_at(settling, i)->drops ? i : open;
    }
    const Affine all = sum_finish(&slacks);
    if (all.count > 0 &&
        !lp_set_objective(
            lp_new(scratch, block->cones.items, block->cones.count, block->unknowns, TRUE_CIRCLES), all)) {
        fail_at(
            settling->arena, joint_at(settling, open)->place,
            "the play of the joint '%s' has no end, so there is no place in it at which to take its parts; "
            "close it with a 'load', or limit its other side",
            joint_at(settling, open)->name);
    }
    arena_free(scratch);
}

/* The move that lowers the stop whose contacts are `own`, and changes no other contact. It has no terms if
 * there is none. */
static Affine way_down(const Settling *settling, Span own)
{
    Arena *arena = settling->arena;
    Forms rows = {0};
    for (size_t i = 0; i < settling->cones.count; i++) {
        for (size_t row = span_holds(own, i) && i + 1 < own.end; row <= settling->cones.items[i].rank;
             row++) {
            Affine form = affine_within(settling->cones.items[i].rows[row], settling->unknowns);
            form.constant = i + 1 == own.end ? -1 : 0;
            PUSH(arena, rows, form);
        }
    }
    const Elimination solved = eliminate(arena, rows.items, rows.count, settling->unknowns);
    for (size_t i = 0; i < solved.leftovers.count; i++) {
        if (fabs(solved.leftovers.items[i].form.constant) > RANK_THRESHOLD) {
            return affine_constant(0);
        }
    }
    Sum way = {.arena = arena};
    for (size_t i = settling->unknowns.first; i < settling->unknowns.end; i++) {
        sum_add_term(&way, solved.values[i - settling->unknowns.first].constant, i);
    }
    return affine_prune(arena, sum_finish(&way), COEFFICIENT_NOISE);
}

/* A stop must not weigh on the tilt that it comes after. So for the walk it is a slab of even thickness, and
 * it is then let down to touch. */
static Cones without_stops(const Settling *settling, Drops *drops)
{
    Arena *arena = settling->arena;
    const Cone *all = settling->cones.items;
    Cones cones = {0};
    for (size_t i = 0; i < settling->cones.count;) {
        const JointLaw *law = law_at(settling, i);
        const Span own = {i, i + (law->drops ? law->contacts.count : 1)};
        const Affine way =
            law->drops && own.end <= settling->cones.count ? way_down(settling, own) : (Affine){0};
        if (way.count == 0) {
            PUSH(arena, cones, all[i++]);
            continue;
        }
        const Affine lift = affine_within(all[own.end - 1].rows[0], settling->unknowns);
        PUSH(arena, cones, (Cone){1, {affine_constant(settling->system->model->mechanism->rounding), lift}});
        PUSH(arena, *drops, (Drop){way, {COPY(arena, Cone, all + i, law->gaps.count), law->gaps.count, 0}});
        i = own.end;
    }
    return cones;
}

static void add_walk(const Settling *settling, Reading reading)
{
    Arena *arena = settling->arena;
    System *system = settling->system;
    const size_t count = settling->unknowns.end - settling->unknowns.first;
    const Span normals = {system->spare_normals.first,
                          system->spare_normals.first + walk_normal_count(count)};
    Drops drops = {0};
    const Cones cones = without_stops(settling, &drops);
    const Walk *walk = walk_new(arena, cones, drops, settling->unknowns, normals.first);
    if (walk == NULL) {
        fail_at(
            arena, joint_at(settling, 0)->place,
            "the play of '%s' is tied to %zu freedoms and %zu contacts; a step or random play can have %d "
            "freedoms and about %d contacts in one loop",
            joint_at(settling, 0)->name, count, cones.count, MOST_WALK_UNKNOWNS, MOST_WALK_ROWS / 3);
    }
    Sum operands = {.arena = arena};
    const Indices used = cones_variables(arena, settling->cones.items, settling->cones.count,
                                         (Span){0, settling->unknowns.first});
    for (size_t i = 0; i < used.count; i++) {
        sum_add_term(&operands, 1, used.items[i]);
    }
    for (size_t i = normals.first; i < normals.end && i < system->spare_normals.end; i++) {
        system->deviations.items[i].sigma = reading == AS_DRAWN;
        sum_add_term(&operands, 1, i);
    }
    system->spare_normals.first = normals.end;
    const Affine listed = sum_finish(&operands);
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, system->derived, (Derived){.left = listed, .walk = walk});
        PUSH(arena, system->deviations, (Deviation){.source = NO_SOURCE});
    }
}

static void add_zones(const Settling *settling)
{
    System *system = settling->system;
    for (size_t i = 0; i < settling->cones.count; i++) {
        const Joint *joint = joint_at(settling, i);
        size_t source = 0;
        while (source < system->sources.count && system->sources.items[source].feature != joint->callout) {
            source++;
        }
        if (source == system->sources.count) {
            PUSH(settling->arena, system->sources, (Source){joint->callout, "play"});
        }
        PUSH(settling->arena, system->zones, settling->cones.items[i]);
        PUSH(settling->arena, system->zone_origins,
             (ZoneOrigin){joint->features[0], source, source, settling->cones.items[i].rows[0].constant});
    }
}

/* Each placement is counted from where it best makes up for the deviations. */
static void settle_block(Settling *settling, Reading reading, Affine *values)
{
    Arena *arena = settling->arena;
    System *system = settling->system;
    const Block *block = settling->block;
    const Span span = system->placements;
    double *weights = NEW(arena, double, block->cones.count);
    for (size_t i = 0; i < block->cones.count; i++) {
        const ContactOrigin *origin = &system->contact_origins.items[block->members.items[i]];
        weights[i] = origin->confines && origin->lateral != 0 ? CONFINED_WEIGHT : 1;
    }
    const Affine *guess = least_squares_response(arena, block->cones.items, block->cones.count, weights,
                                                 block->unknowns, (Span){0, span.first});
    settling->unknowns = (Span){system->deviations.count, system->deviations.count + block->unknowns.count};
    for (size_t i = 0; i < block->unknowns.count; i++) {
        values[block->unknowns.items[i] - span.first] =
            affine_add(arena, affine_prune(arena, guess[i], COEFFICIENT_NOISE), reading != AS_UNLIMITED,
                       affine_variable(arena, 1, settling->unknowns.first + i));
    }
    if (reading == AS_UNLIMITED) {
        return;
    }
    require_bounded(settling);
    settling->cones = cones_substitute(arena, block->cones, span, values);
    for (size_t i = 0; i < settling->cones.count; i++) {
        settling->cones.items[i] = cone_prune(arena, settling->cones.items[i], COEFFICIENT_NOISE);
    }
    add_walk(settling, reading);
    if (reading == AS_DRAWN) {
        add_zones(settling);
    }
}

const Affine *settle_placements(Arena *arena, System *system, Cones felt, Reading reading)
{
    const Span span = system->placements;
    const Blocks blocks = split_into_blocks(arena, system->contacts.items, system->contacts.count, span);
    const Indices touched = blocks_touched(arena, &blocks, felt.items, felt.count);
    Affine *values = NEW(arena, Affine, span.end - span.first);
    for (size_t i = 0; i < touched.count; i++) {
        settle_block(&(Settling){arena, system, .block = &blocks.list.items[touched.items[i]]}, reading,
                     values);
    }
    return values;
}

/* A travel is of the whole play, wherever the parts lie in it. */
static Cones pieces_in_play(Arena *arena, const System *system)
{
    Cones pieces = {0};
    for (const Output *output = system->outputs.items; output < system->outputs.items + system->outputs.count;
         output++) {
        for (size_t k = 0; k < output->pieces.count; k++) {
            if (!piece_is_of_a_travel(output, k)) {
                PUSH(arena, pieces, output->pieces.items[k]);
            }
        }
    }
    return pieces;
}

size_t normals_to_draw_play(Arena *arena, const System *system)
{
    const Blocks blocks =
        split_into_blocks(arena, system->contacts.items, system->contacts.count, system->placements);
    const Cones pieces = pieces_in_play(arena, system);
    const Indices touched = blocks_touched(arena, &blocks, pieces.items, pieces.count);
    size_t count = 0;
    for (size_t i = 0; i < touched.count; i++) {
        count += walk_normal_count(blocks.list.items[touched.items[i]].unknowns.count);
    }
    if (count > 0 && (system->model->mechanism == NULL || system_yields(system))) {
        fail_at(arena, (Place){.file = system->model->document->place.file},
                "random play is for a mechanism of rigid parts: %s; use the worst play",
                system_yields(system) ? "those that are pressed home have no play to draw from"
                                      : "give a gap a distribution by making it a variable");
    }
    return count;
}

/* The test's deviations count among the first walk's operands, so that a sample has them at hand. */
static void add_sure_test(Arena *arena, System *system, const Affine *settled)
{
    const Span span = system->placements;
    Affine *guess = COPY(arena, Affine, settled, span.end - span.first);
    for (size_t i = 0; i < span.end - span.first; i++) {
        guess[i].count -= affine_within(guess[i], (Span){span.first, SIZE_MAX}).count;
    }
    system->first_drawn = span.first;
    system->sure = sure_to_meet(arena, system, guess);
    if (system->sure != NULL) {
        Affine *operands = &system->derived.items[span.first - system_basic_count(system)].left;
        const Indices used =
            cones_variables(arena, system->sure->items, system->sure->count, (Span){0, span.first});
        Sum sum = {.arena = arena};
        sum_add(&sum, 1, *operands);
        for (size_t i = 0; i < used.count; i++) {
            sum_add_term(&sum, 1, used.items[i]);
        }
        *operands = sum_finish(&sum);
    }
}

/* The outputs take `drawn` for the placements, unless that is NULL. */
static void move_placements(Arena *arena, System *system, const Affine *drawn)
{
    const Span before = system->placements;
    const size_t count = before.end - before.first;
    system->placements = (Span){system->deviations.count, system->deviations.count + count};

    const Span all = {before.first, before.end + MOST_OWN_VARIABLES};
    Affine *moved = NEW(arena, Affine, count + MOST_OWN_VARIABLES);
    Affine *placed = NEW(arena, Affine, count + MOST_OWN_VARIABLES);
    for (size_t i = 0; i < count + MOST_OWN_VARIABLES; i++) {
        moved[i] = affine_variable(arena, 1, system->placements.first + i);
        placed[i] = drawn != NULL && i < count ? drawn[i] : moved[i];
    }
    system->contacts = cones_substitute(arena, system->contacts, all, moved);
    for (Output *output = system->outputs.items; output < system->outputs.items + system->outputs.count;
         output++) {
        output->pieces = cones_copy(arena, output->pieces);
        for (size_t k = 0; k < output->pieces.count; k++) {
            output->pieces.items[k] = cone_substitute(arena, output->pieces.items[k], all,
                                                      piece_is_of_a_travel(output, k) ? moved : placed);
        }
    }
    for (size_t i = 0; i < 6 * system->tree.count; i++) {
        Affine *form = &system->tree.items[i / 6].step.components[i % 6];
        *form = affine_substitute(arena, *form, all, moved);
    }
}

void renumber_placements(Arena *arena, System *system)
{
    move_placements(arena, system, NULL);
}

void draw_play(Arena *arena, System *system)
{
    const Affine *settled = settle_placements(arena, system, pieces_in_play(arena, system), AS_DRAWN);
    add_sure_test(arena, system, settled);
    move_placements(arena, system, settled);
    system->random_play = true;
    add_note(
        arena, &system->notes,
        "Each assembly counts at one place, drawn evenly from all that its contacts allow. One that can move "
        "in service may go beyond.");
}
