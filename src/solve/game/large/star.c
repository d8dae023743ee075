#include "solve/game/large/star.h"

#include <math.h>
#include <stdint.h>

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
    if (block->unknowns.count <= MOST_DENSE) {
        return NULL;
    }
    Arena *own = arena_new(arena);
    const Leaves leaves = find_leaves(own, block, polygon);
    if (leaves.list.count == 0) {
        arena_free(own);
        return NULL;
    }
    Star *star = NEW(own, Star, 1);
    *star = (Star){block, polygon, cones_scale(block->cones.items, block->cones.count), leaves,
                   NEW(own, bool, leaves.list.count)};
    return star;
}

typedef struct {
    Star *star;
    Affine objective;
    double precision, *point;
    bool *working; /* for each leaf */
    bool capped;   /* the working leaves leave a ray, and the point is far out on it */
} Search;

/* Solves on the core and the working leaves, and notes which of those bind. */
static Support solve_working(Arena *arena, Search *search)
{
    Star *star = search->star;
    Cones cones = {0};
    Indices members = {0};
    Indices owners = {0};
    for (size_t i = 0; i <= star->leaves.list.count; i++) {
        const bool core = i == star->leaves.list.count;
        const Indices own = core ? star->leaves.core : star->leaves.list.items[i].members;
        for (size_t k = 0; k < own.count && (core || search->working[i]); k++) {
            PUSH(arena, cones, star->block->cones.items[own.items[k]]);
            PUSH(arena, members, own.items[k]);
            PUSH(arena, owners, i);
        }
    }
    const double cap = star->scale * affine_largest_factor(search->objective) / LP_RAY_GAIN;
    PUSH(arena, cones, (Cone){0, {affine_add(arena, affine_constant(cap), -1, search->objective)}});
    const Indices unknowns = cones_variables(arena, cones.items, cones.count, (Span){0, SIZE_MAX});
    for (size_t i = 0; i < star->leaves.hub.count; i++) {
        search->point[star->leaves.hub.items[i]] = 0;
    }
    Lp *lp = lp_new(arena, cones.items, members.count, unknowns, star->polygon);
    Support support = lp_support(arena, lp, search->objective, search->precision, search->point);
    search->capped = support.value == INFINITY;
    if (search->capped) {
        lp = lp_new(arena, cones.items, cones.count, unknowns, star->polygon);
        support.effort += lp_support(arena, lp, search->objective, LP_PRECISION, search->point).effort;
    }
    for (size_t i = 0; i < star->leaves.list.count; i++) {
        star->binding[i] = false;
    }
    for (size_t i = 0; i < support.multipliers.count; i++) {
        Multiplier *multiplier = &support.multipliers.items[i];
        if (owners.items[multiplier->cone] < star->leaves.list.count) {
            star->binding[owners.items[multiplier->cone]] = true;
        }
        multiplier->cone = members.items[multiplier->cone];
    }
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
    for (size_t i = 0; i < star->leaves.list.count; i++) {
        search->working[i] = star->binding[i];
    }
    for (size_t i = 0; i < search->objective.count; i++) {
        const size_t position = indices_find(star->block->unknowns, search->objective.terms[i].variable);
        if (star->leaves.leaf_of[position] != SIZE_MAX) {
            search->working[star->leaves.leaf_of[position]] = true;
        }
    }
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
            const size_t count = support.multipliers.count;
            support.multipliers =
                (Multipliers){COPY(arena, Multiplier, support.multipliers.items, count), count, count};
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
