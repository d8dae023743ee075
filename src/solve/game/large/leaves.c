#include "solve/game/large/leaves.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "solve/lp/clearance.h"

/* A variable is of the hub if it is in this many cones: more than the zones and contacts of one feature. */
enum { HUB_CONES = 10, FEWEST_LEAVES = 8, RECENT_SHAPES = 8 };
/* What a solve costs for each row, beside its pivots. */
static const double ROW_EFFORT = 40;

/* Leaves that differ only in their inputs share one clearance LP, so each starts from its neighbour's answer.
 * Its variables are the leaf's unknowns, the clearance, and an input for each row. */
struct LeafShape {
    Cones cones;
    size_t size, row_count;
    Lp *lp;
    double *point;
};

typedef LIST(LeafShape *) Shapes;

/* `own` has the leaf's cones without the hub's terms. */
static LeafShape *shape_of(Arena *arena, Shapes *shapes, const Block *own, Polygon polygon)
{
    LeafShape shape = {.cones = cones_renumber(arena, own->cones, own->unknowns),
                       .size = own->unknowns.count};
    for (Cone *cone = shape.cones.items; cone < shape.cones.items + shape.cones.count; cone++) {
        for (size_t row = 0; row <= cone->rank; row++) {
            cone->rows[row].constant = 0;
            cone->rows[row] = affine_add(arena, cone->rows[row], 1,
                                         affine_variable(arena, 1, shape.size + 1 + shape.row_count++));
        }
    }
    for (size_t back = 1; back <= shapes->count && back <= RECENT_SHAPES; back++) {
        if (cones_equal(shapes->items[shapes->count - back]->cones, shape.cones)) {
            return shapes->items[shapes->count - back];
        }
    }
    const Indices unknowns =
        cones_variables(arena, shape.cones.items, shape.cones.count, (Span){0, shape.size});
    shape.lp = clearance_new(arena, shape.cones.items, shape.cones.count, unknowns, shape.size, polygon).lp;
    shape.point = NEW(arena, double, shape.size + 1 + shape.row_count);
    PUSH(arena, *shapes, COPY(arena, LeafShape, &shape, 1));
    return shapes->items[shapes->count - 1];
}

static Affine *inputs_of(Arena *arena, const Block *block, const Leaf *leaf, Indices hub)
{
    Affine *inputs = NEW(arena, Affine, leaf->shape->row_count);
    for (size_t i = 0, next = 0; i < leaf->members.count; i++) {
        const Cone *cone = &block->cones.items[leaf->members.items[i]];
        for (const Affine *row = cone->rows; row <= &cone->rows[cone->rank]; row++) {
            Sum input = {.arena = arena, .constant = row->constant};
            for (const Term *term = row->terms; term < row->terms + row->count; term++) {
                sum_add_term(&input, indices_find(hub, term->variable) < hub.count ? term->factor : 0,
                             term->variable);
            }
            inputs[next++] = sum_finish(&input);
        }
    }
    return inputs;
}

static void part_variables(Arena *arena, const Block *block, Indices *hub, Indices *rim)
{
    Arena *scratch = arena_new(arena);
    size_t *uses = NEW(scratch, size_t, block->unknowns.count + 1);
    for (size_t i = 0; i < block->cones.count; i++) {
        const Indices used = cones_variables(scratch, &block->cones.items[i], 1, (Span){0, SIZE_MAX});
        for (size_t k = 0; k < used.count; k++) {
            uses[indices_find(block->unknowns, used.items[k])]++;
        }
    }
    for (size_t i = 0; i < block->unknowns.count; i++) {
        Indices *side = uses[i] >= HUB_CONES ? hub : rim;
        PUSH(arena, *side, block->unknowns.items[i]);
    }
    arena_free(scratch);
}

Leaves find_leaves(Arena *arena, const Block *block, Polygon polygon)
{
    Leaves leaves = {.leaf_of = NEW(arena, size_t, block->unknowns.count)};
    Indices rim = {NEW(arena, size_t, block->unknowns.count), 0, block->unknowns.count};
    part_variables(arena, block, &leaves.hub, &rim);
    const Cones own = cones_renumber(arena, block->cones, rim);
    const Blocks parts = split_into_blocks(arena, own.items, own.count, (Span){0, rim.count});
    if (parts.list.count < FEWEST_LEAVES || parts.list.count < 2 * leaves.hub.count) {
        return leaves;
    }
    memset(leaves.leaf_of, 0xff, block->unknowns.count * sizeof(size_t));
    Shapes shapes = {0};
    for (const Block *part = parts.list.items; part < parts.list.items + parts.list.count; part++) {
        if (part->unknowns.count == 0) {
            leaves.core = part->members;
            continue;
        }
        Leaf leaf = {.members = part->members, .shape = shape_of(arena, &shapes, part, polygon)};
        leaf.inputs = inputs_of(arena, block, &leaf, leaves.hub);
        for (size_t i = 0; i < part->unknowns.count; i++) {
            const size_t variable = rim.items[part->unknowns.items[i]];
            PUSH(arena, leaf.unknowns, variable);
            leaves.leaf_of[indices_find(block->unknowns, variable)] = leaves.list.count;
        }
        PUSH(arena, leaves.list, leaf);
    }
    return leaves;
}

double leaf_misfit(const Arena *arena, const Leaf *leaf, double accepted, double precision, double *point,
                   double *effort)
{
    const LeafShape *shape = leaf->shape;
    for (size_t row = 0; row < shape->row_count; row++) {
        shape->point[shape->size + 1 + row] = affine_value(leaf->inputs[row], point);
    }
    const double effort_before = lp_effort(shape->lp);
    lp_load(shape->lp, shape->point, 0);
    solve_or_fail(arena, shape->lp, (LpGoal){-INFINITY, -accepted, precision});
    lp_solution(shape->lp, shape->point);
    for (size_t i = 0; i < shape->size; i++) {
        point[leaf->unknowns.items[i]] = shape->point[i];
    }
    *effort += ROW_EFFORT * (double)shape->row_count + lp_effort(shape->lp) - effort_before;
    const double misfit = -lp_value(shape->lp);
    return misfit > accepted ? misfit : 0;
}
