#include "solve/game/large/family.h"

#include <float.h>
#include <math.h>

enum { FEWEST_UNKNOWNS = 12, RECENT_FAMILIES = 16, RECENT_ANSWERS = 64 };
/* What recalling costs for each unknown, in the units of lp_effort. */
static const double RECALL_EFFORT = 100;

/* Variables are numbered by their place in a block. */
typedef struct {
    Arena *arena;
    Affine objective;
    double precision, *point;
    Support support;
} Memory;

struct Family {
    Arena *arena;
    Cones cones;
    Memory *recent[RECENT_ANSWERS]; /* the oldest gives way */
    size_t count;
};

Family **find_families(Arena *arena, const Blocks *blocks)
{
    Family **families = NEW(arena, Family *, blocks->list.count);
    LIST(Family *) known = {0};
    for (size_t i = 0; i < blocks->list.count; i++) {
        const Block *block = &blocks->list.items[i];
        if (block->unknowns.count < FEWEST_UNKNOWNS) {
            continue;
        }
        Arena *own = arena_new(arena);
        const Cones cones = cones_renumber(own, block->cones, block->unknowns);
        for (size_t back = 1; back <= known.count && back <= RECENT_FAMILIES && families[i] == NULL; back++) {
            Family *family = known.items[known.count - back];
            families[i] = cones_equal(family->cones, cones) ? family : NULL;
        }
        if (families[i] != NULL) {
            arena_free(own);
        } else {
            families[i] = KEEP(own, Family, .arena = own, .cones = cones);
            PUSH(arena, known, families[i]);
        }
    }
    return families;
}

/* A pull must stay no longer than its weight, whatever the rounding. */
static Multipliers scaled(Arena *arena, Multipliers multipliers, double factor)
{
    Multipliers result = multipliers_copy(arena, multipliers);
    for (size_t i = 0; i < result.count && factor != 1; i++) {
        result.items[i].weight *= factor * (1 + 4 * DBL_EPSILON);
        for (size_t k = 0; k < MOST_RANK; k++) {
            result.items[i].pull[k] *= factor;
        }
    }
    return result;
}

void family_remember(Family *family, Request request, Support support, const double *point)
{
    if (!isfinite(support.value)) {
        return;
    }
    const Indices unknowns = request.block->unknowns;
    Memory **slot = &family->recent[family->count++ % RECENT_ANSWERS];
    if (*slot != NULL) {
        arena_free((*slot)->arena);
    }
    Arena *own = arena_new(family->arena);
    *slot = NEW(own, Memory, 1);
    **slot = (Memory){own, affine_renumber(own, request.objective, unknowns), request.precision,
                      NEW(own, double, unknowns.count),
                      (Support){support.value, multipliers_copy(own, support.multipliers), 0}};
    for (size_t i = 0; i < unknowns.count; i++) {
        (*slot)->point[i] = point[unknowns.items[i]];
    }
}

/* The objective asked for, as a multiple of the remembered one; 0 if it is none. */
static double multiple_of(const Memory *memory, Request request)
{
    const Affine asked = request.objective;
    if (memory->precision > request.precision || memory->objective.count != asked.count) {
        return 0;
    }
    const double size = affine_largest_factor(asked);
    const double factor = size > 0 ? size / affine_largest_factor(memory->objective) : 1;
    for (size_t i = 0; i < asked.count; i++) {
        const Term known = memory->objective.terms[i];
        if (request.block->unknowns.items[known.variable] != asked.terms[i].variable ||
            fabs(factor * known.factor - asked.terms[i].factor) > 8 * DBL_EPSILON * size) {
            return 0;
        }
    }
    return factor;
}

Support family_recall(Arena *arena, const Family *family, Request request, double *point)
{
    const Indices unknowns = request.block->unknowns;
    for (size_t back = 1; back <= family->count && back <= RECENT_ANSWERS; back++) {
        const Memory *memory = family->recent[(family->count - back) % RECENT_ANSWERS];
        const double factor = multiple_of(memory, request);
        if (factor > 0) {
            for (size_t i = 0; i < unknowns.count; i++) {
                point[unknowns.items[i]] = memory->point[i];
            }
            return (Support){factor * memory->support.value,
                             scaled(arena, memory->support.multipliers, factor),
                             RECALL_EFFORT * (double)unknowns.count};
        }
    }
    return (Support){.value = NAN};
}
