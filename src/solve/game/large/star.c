#include "solve/game/large/star.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/game/large/leaves.h"

/* Up to this many unknowns, one dense LP is as quick. */
enum { MOST_DENSE = 60 };

struct Star {
    const Block *block;
    Polygon polygon;
    double scale;
    Leaves leaves;
    bool *binding; /* for each leaf, at the last optimum: where the next search starts */
};

Star *star_new(Arena *arena, const Block *block, Polygon polygon)
{
    /* Without a constant, nothing says how far out a cap is far. */
    const double scale = cones_scale(block->cones.items, block->cones.count);
    if (block->unknowns.count <= MOST_DENSE || scale == 0) {
        return NULL;
    }
    Arena *own = arena_new(arena);
    const Leaves leaves = find_leaves(own, block, polygon);
    if (leaves.list.count == 0) {
        arena_free(own);
        return NULL;
    }
    Star *star = NEW(own, Star, 1);
    *star = (Star){block, polygon, scale, leaves, NEW(own, bool, leaves.list.count)};
    return star;
}

typedef struct {
    Star *star;
    Affine objective;
    double precision, *point;
    bool *working; /* for each leaf */
    bool capped;   /* the working leaves leave a ray, and the point is far out on it */
} Search;

/* The cones of the core and of the working leaves, by their place in the block. */
static Indices working_members(Arena *arena, const Search *search)
{
    const Leaves *leaves = &search->star->leaves;
    Indices members = LIST_COPY(arena, leaves->core);
    for (size_t i = 0; i < leaves->list.count; i++) {
        for (size_t k = 0; search->working[i] && k < leaves->list.items[i].members.count; k++) {
            PUSH(arena, members, leaves->list.items[i].members.items[k]);
        }
    }
    return members;
}

/* Marks the leaves that have a variable in the form. */
static void mark_leaves(const Star *star, Affine form, bool *marks)
{
    for (size_t i = 0; i < form.count; i++) {
        const size_t leaf = star->leaves.leaf_of[indices_find(star->block->unknowns, form.terms[i].variable)];
        if (leaf != SIZE_MAX) {
            marks[leaf] = true;
        }
    }
}

static void note_binding(const Star *star, Multipliers multipliers)
{
    memset(star->binding, 0, star->leaves.list.count * sizeof(bool));
    for (size_t i = 0; i < multipliers.count; i++) {
        const Cone *cone = &star->block->cones.items[multipliers.items[i].cone];
        for (size_t row = 0; row <= cone->rank; row++) {
            mark_leaves(star, cone->rows[row], star->binding);
        }
    }
}

/* If these cones leave a ray, so may the block: a cap far out on it gives a point to try the others on. */
static Support solve_working(Arena *arena, Search *search)
{
    const Star *star = search->star;
    const Indices members = working_members(arena, search);
    Cone *cones = NEW(arena, Cone, members.count + 1);
    for (size_t i = 0; i < members.count; i++) {
        cones[i] = star->block->cones.items[members.items[i]];
    }
    const double cap = star->scale * affine_largest_factor(search->objective) / LP_RAY_GAIN;
    cones[members.count].rows[0] = affine_add(arena, affine_constant(cap), -1, search->objective);
    const Indices unknowns = cones_variables(arena, cones, members.count + 1, (Span){0, SIZE_MAX});
    for (size_t i = 0; i < star->leaves.hub.count; i++) {
        search->point[star->leaves.hub.items[i]] = 0;
    }
    Lp *lp = lp_new(arena, cones, members.count, unknowns, star->polygon);
    Support support = lp_support(arena, lp, search->objective, search->precision, search->point);
    search->capped = support.value == INFINITY;
    if (search->capped) {
        lp = lp_new(arena, cones, members.count + 1, unknowns, star->polygon);
        support.effort += lp_support(arena, lp, search->objective, LP_PRECISION, search->point).effort;
    }
    for (size_t i = 0; i < support.multipliers.count; i++) {
        support.multipliers.items[i].cone = members.items[support.multipliers.items[i].cone];
    }
    note_binding(star, support.multipliers);
    return support;
}

/* The leaf that suits the hub worst, or nearly; SIZE_MAX if all follow it. */
static size_t worst_leaf(const Arena *arena, const Search *search, double *effort)
{
    const Star *star = search->star;
    const double precision = search->capped ? LP_PRECISION : search->precision;
    double accepted = 4 * precision * star->scale / (search->capped ? LP_RAY_GAIN : 1);
    size_t worst = SIZE_MAX;
    for (size_t i = 0; i < star->leaves.list.count; i++) {
        const double misfit = search->working[i] ? 0
                                                 : leaf_misfit(arena, &star->leaves.list.items[i], accepted,
                                                               precision, search->point, effort);
        if (misfit > 0) {
            worst = i;
            accepted = 1.1 * misfit;
        }
    }
    return worst;
}

/* The leaves that bind, and those that the objective uses. */
static void keep_needed(const Search *search)
{
    const Star *star = search->star;
    memcpy(search->working, star->binding, star->leaves.list.count * sizeof(bool));
    mark_leaves(star, search->objective, search->working);
}

/* Leaves are dropped only when the value has fallen, so no working set comes twice. */
Support star_support(Arena *arena, Star *star, Affine objective, double precision, double *point)
{
    Arena *scratch = arena_new(arena);
    Search search = {.star = star, .objective = objective, .precision = precision};
    search.point = point;
    search.working = NEW(scratch, bool, star->leaves.list.count);
    keep_needed(&search);
    const double progress = 100 * precision * star->scale * affine_largest_factor(objective);
    double effort = 0;
    for (double lowest = INFINITY;;) {
        Arena *round = arena_new(scratch);
        Support support = solve_working(round, &search);
        effort += support.effort;
        const size_t worst = support.value > -INFINITY ? worst_leaf(round, &search, &effort) : SIZE_MAX;
        if (worst == SIZE_MAX) {
            support.multipliers = multipliers_copy(arena, support.multipliers);
            support.effort = effort;
            arena_free(scratch);
            return support;
        }
        if (support.value < lowest - progress && objective.count > 0) {
            lowest = support.value;
            keep_needed(&search);
        }
        search.working[worst] = true;
        arena_free(round);
    }
}
