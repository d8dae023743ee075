#include "analysis/sampling/sparse/layout.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/sampling/sparse/local.h"
#include "base/tolerances.h"

/* A row of small blocks is left to the judge, whose warm start is hard to beat there. */
enum { SIZEABLE_BLOCK = MOST_LANE_UNKNOWNS / 2 };
/* A hub has more contacts than the first, and so many times those of a usual part. */
enum { HUB_CONTACTS = 16, HUB_RATIO = 4 };
/* In allowances: a contact with less play than this is meant to have none. */
static const double NO_PLAY = 1e4;

bool layout_is_wanted(Arena *arena, const Plan *plan)
{
    bool wanted = false;
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        wanted = wanted || plan->blocks.list.items[i].unknowns.count >= MOST_LANE_UNKNOWNS;
    }
    for (size_t i = 0; i < plan->system->outputs.count && !wanted; i++) {
        const Cones pieces = plan->outputs[i].pieces;
        const Indices touched = blocks_touched(arena, &plan->blocks, pieces.items, pieces.count);
        size_t total = 0;
        bool sizeable = false;
        for (size_t k = 0; k < touched.count; k++) {
            total += plan->blocks.list.items[touched.items[k]].unknowns.count;
            sizeable = sizeable || plan->blocks.list.items[touched.items[k]].unknowns.count >= SIZEABLE_BLOCK;
        }
        wanted = sizeable && total >= MOST_LANE_UNKNOWNS;
    }
    return wanted && plan->polygon.facets <= MOST_LAYOUT_FACETS;
}

static Cone localised(Arena *arena, const Plan *plan, const Affine *local, Cone cone)
{
    return cone_prune(arena, cone_substitute(arena, cone, plan->system->placements, local),
                      COEFFICIENT_NOISE * fmin(1, plan->system->model->millimetre));
}

static void add_contact(Arena *arena, SparseLayout *layout, Cone cone, size_t member)
{
    const Polygon polygon = layout->plan->polygon;
    const size_t sides = cone.rank == 2 ? polygon.facets : 0;
    cone.rows[0].constant += layout->plan->system->allowance / 2;
    for (size_t side = 0; side < sides || side == 0; side++) {
        const double angle = sides > 0 ? 2 * M_PI * (double)side / (double)sides : 0;
        const double normal[] = {cos(angle) / polygon.apothem, sin(angle) / polygon.apothem};
        PUSH(arena, layout->contacts.cones,
             sides > 0 ? cone_of_excess(arena, cone_along(arena, &cone, normal)) : cone);
        PUSH(arena, layout->members, member);
    }
}

static int compare_numbers(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

/* The lower quartile, since loose contacts are many and seldom matter. */
static double usual_room(Arena *arena, const System *system, Cones cones)
{
    LIST(double) rooms = {0};
    for (size_t i = 0; i < cones.count; i++) {
        if (fabs(cones.items[i].rows[0].constant) > NO_PLAY * system->allowance) {
            PUSH(arena, rooms, fabs(cones.items[i].rows[0].constant));
        }
    }
    if (rooms.count == 0) {
        return NO_PLAY * NO_PLAY * system->allowance;
    }
    qsort(rooms.items, rooms.count, sizeof(double), compare_numbers);
    return rooms.items[rooms.count / 4];
}

/* Moving a housing would bring all its joints into a window. */
static size_t contacts_of_a_hub(Arena *arena, const SparseLayout *layout)
{
    const Span placements = layout->plan->system->placements;
    const size_t count = placements.end - placements.first;
    double *users = NEW(arena, double, count + 1);
    for (size_t i = 0; i < count; i++) {
        users[i] = (double)layout->users[i].count;
    }
    qsort(users, count, sizeof(double), compare_numbers);
    const double sides = fmax(1, (double)layout->plan->polygon.facets);
    return (size_t)fmax(HUB_CONTACTS * sides, HUB_RATIO * users[count / 2]);
}

static void index_contacts(Arena *arena, SparseLayout *layout)
{
    const Span placements = layout->plan->system->placements;
    const Cones cones = layout->contacts.cones;
    size_t *first_rows = NEW(arena, size_t, cones.count);
    layout->users = NEW(arena, Indices, placements.end - placements.first);
    for (size_t i = 0; i < cones.count; i++) {
        first_rows[i] = layout->row_count;
        layout->row_count += 1 + cones.items[i].rank;
        const Indices moving = cones_variables(arena, &cones.items[i], 1, placements);
        for (size_t k = 0; k < moving.count; k++) {
            PUSH(arena, layout->users[moving.items[k] - placements.first], i);
        }
    }
    layout->contacts.first_rows = first_rows;
    layout->hub_contacts = contacts_of_a_hub(arena, layout);
}

static const SparseProgram *program_of(Arena *arena, SparseLayout *layout, Indices contacts, Indices unknowns,
                                       size_t clearance)
{
    const SparseProgram *program = sparse_program_new(arena, layout->contacts, contacts, unknowns, clearance);
    if (program != NULL && ascent_room(program) > layout->room) {
        layout->room = ascent_room(program);
    }
    return program;
}

static bool add_blocks(Arena *arena, SparseLayout *layout, const Judge *judge, const Affine *local)
{
    const Plan *plan = layout->plan;
    Indices *contacts = NEW(arena, Indices, plan->blocks.list.count);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        const Block *block = &plan->blocks.list.items[i];
        size_t next = layout->members.count;
        for (size_t k = 0; k < block->cones.count; k++) {
            add_contact(arena, layout, localised(arena, plan, local, block->cones.items[k]),
                        block->members.items[k]);
        }
        while (next < layout->members.count) {
            PUSH(arena, contacts[i], next++);
        }
    }
    index_contacts(arena, layout);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        const Block *block = &plan->blocks.list.items[i];
        layout->blocks[i] = (LayoutBlock){
            .program = program_of(arena, layout, contacts[i], block->unknowns, plan_spare_variable(plan)),
            .scale = usual_room(arena, plan->system, block->cones),
            .unlimited = judge->blocks[i].unlimited};
        if (layout->blocks[i].program == NULL) {
            return false;
        }
    }
    return true;
}

static void add_program(Arena *arena, Objective *objective, WindowKind kind, const SparseProgram *program)
{
    Window window = {.kind = kind, .program = program};
    for (size_t row = 0; row <= objective->piece.rank; row++) {
        window.forms[row] = sparse_objective(arena, program, objective->piece.rows[row]);
    }
    PUSH(arena, objective->windows, window);
}

const SparseProgram *layout_part(Arena *arena, const SparseLayout *layout, Indices contacts, Indices unknowns,
                                 size_t clearance)
{
    const SparseProgram *program = sparse_program_new(arena, layout->contacts, contacts, unknowns, clearance);
    return program != NULL && ascent_room(program) <= layout->room ? program : NULL;
}

void add_window(Arena *arena, const SparseLayout *layout, Objective *objective, WindowKind kind,
                Indices contacts, Indices unknowns)
{
    const SparseProgram *program = layout_part(arena, layout, contacts, unknowns, NO_CLEARANCE);
    if (program != NULL) {
        add_program(arena, objective, kind, program);
    }
}

/* Of some blocks together. */
typedef struct {
    Indices blocks;
    const SparseProgram *program;
} Whole;

typedef LIST(Whole) Wholes;

static const SparseProgram *whole_program(Arena *arena, SparseLayout *layout, Wholes *known, Indices blocks)
{
    for (const Whole *whole = known->items; whole != NULL && whole < known->items + known->count; whole++) {
        if (whole->blocks.count == blocks.count &&
            memcmp(whole->blocks.items, blocks.items, blocks.count * sizeof(size_t)) == 0) {
            return whole->program;
        }
    }
    Indices contacts = {0};
    Indices unknowns = {0};
    for (size_t i = 0; i < blocks.count; i++) {
        const SparseProgram *own = layout->blocks[blocks.items[i]].program;
        for (size_t k = 0; k < own->cone_count; k++) {
            PUSH(arena, contacts, own->cones[k].source);
        }
        for (size_t k = 0; k + 1 < own->unknowns.count; k++) {
            PUSH(arena, unknowns, own->unknowns.items[k]);
        }
    }
    const SparseProgram *program =
        program_of(arena, layout, contacts, indices_sorted(unknowns), NO_CLEARANCE);
    PUSH(arena, *known, (Whole){blocks, program});
    return program;
}

/* The side is the largest excess among these. None if it has a ball, or unknowns of its own. */
static Cones pieces_of(Arena *arena, const Side *side)
{
    Cones pieces = {0};
    if (side->scale != side->output.scale && output_is_linear(&side->output)) {
        PUSH(arena, pieces, cone_of_excess(arena, side->reaches.items[0].objective));
        return pieces;
    }
    bool served = side->scale == side->output.scale && side->output.own_variable_count == 0;
    for (size_t i = 0; i < side->output.pieces.count; i++) {
        served = served && side->output.pieces.items[i].rank < MOST_RANK;
    }
    return served ? side->output.pieces : pieces;
}

static Objectives objectives_of(Arena *arena, SparseLayout *layout, Wholes *wholes, const Affine *local,
                                Cones pieces)
{
    const Plan *plan = layout->plan;
    Objectives objectives = {0};
    for (size_t i = 0; i < pieces.count; i++) {
        Objective objective = {.piece = localised(arena, plan, local, pieces.items[i])};
        for (size_t row = 0; row <= objective.piece.rank; row++) {
            objective.force = fmax(
                objective.force,
                affine_largest_factor(affine_within(objective.piece.rows[row], plan->system->placements)));
        }
        const Indices blocks = indices_sorted(blocks_touched(arena, &plan->blocks, &objective.piece, 1));
        if (blocks.count > 0) {
            const SparseProgram *program = whole_program(arena, layout, wholes, blocks);
            if (program == NULL) {
                return (Objectives){0};
            }
            add_program(arena, &objective, WINDOW_WHOLE, program);
        }
        PUSH(arena, objectives, objective);
    }
    return objectives;
}

SparseLayout *sparse_layout_new(Arena *arena, const Judge *judge)
{
    const Plan *plan = judge->plan;
    const System *system = plan->system;
    SparseLayout *layout =
        KEEP(arena, SparseLayout, .plan = plan, .scale = usual_room(arena, system, system->contacts),
             .blocks = NEW(arena, LayoutBlock, plan->blocks.list.count));
    const Affine *local = local_placements(arena, plan);
    if (!add_blocks(arena, layout, judge, local)) {
        return NULL;
    }
    layout->objectives = arena_allocate(arena, system->outputs.count, sizeof *layout->objectives, NULL);
    Wholes wholes = {0};
    for (size_t i = 0; i < 2 * system->outputs.count; i++) {
        layout->objectives[i / 2][i % 2] =
            objectives_of(arena, layout, &wholes, local, pieces_of(arena, &judge->sides[i / 2][i % 2]));
    }
    return layout;
}
