#include "solve/game/domain.h"

#include <math.h>

#include "base/context.h"
#include "base/tolerances.h"
#include "solve/lp/clearance.h"

/* What a call costs beside its pivots, in the units of lp_effort. */
static const double CALL_EFFORT = 2000;

Domain *domain_new(Arena *arena, Cones cones, size_t variable_count, size_t point_size, Polygon polygon)
{
    Domain *domain = NEW(arena, Domain, 1);
    *domain =
        (Domain){.cones = cones,
                 .blocks = split_into_blocks(arena, cones.items, cones.count, (Span){0, variable_count}),
                 .scale = cones_scale(cones.items, cones.count),
                 .point_size = point_size,
                 .inside = NEW(arena, double, point_size)};
    domain->solvers = NEW(arena, Lp *, domain->blocks.list.count);
    for (size_t i = 0; i < domain->blocks.list.count && !domain->empty; i++) {
        const Block *block = &domain->blocks.list.items[i];
        if (block->cones.count == 0) {
            continue;
        }
        Lp *lp = domain->solvers[i] =
            lp_new(arena, block->cones.items, block->cones.count, block->unknowns, polygon);
        domain->empty = solve_or_fail(arena, lp, lp_full_goal()) == LP_INFEASIBLE;
        lp_solution(lp, domain->inside);
    }
    return domain;
}

double *domain_point(Arena *arena, const Domain *domain)
{
    return COPY(arena, double, domain->inside, domain->point_size);
}

/* A block that is a single point can seem empty at full precision. */
static void solve_block(const Arena *arena, Lp *lp, double precision)
{
    LpGoal goal = lp_full_goal();
    for (goal.precision = precision; solve_or_fail(arena, lp, goal) == LP_INFEASIBLE; goal.precision *= 10) {
        if (goal.precision > 1e3 * fmax(precision, LP_PRECISION)) {
            fail(arena, PTOL_LIMIT,
                 "rounding errors hide whether any parts assemble; the fit is at its very limit");
        }
        lp_restart(lp);
    }
}

Support domain_support(Arena *arena, Domain *domain, Affine objective, double precision, double *point)
{
    Arena *scratch = arena_new(arena);
    const Indices touched = blocks_touched(scratch, &domain->blocks, &(Cone){0, {objective}}, 1);
    Support support = {.value = objective.constant};
    for (size_t i = 0; i < touched.count; i++) {
        Lp *lp = domain->solvers[touched.items[i]];
        const double effort_before = lp != NULL ? lp_effort(lp) : 0;
        if (lp == NULL || !lp_set_objective(lp, objective)) {
            support.value = INFINITY;
            break;
        }
        solve_block(scratch, lp, precision);
        support.value += lp_value(lp);
        lp_solution(lp, point);
        const Multipliers multipliers = lp_multipliers(scratch, lp);
        for (size_t k = 0; k < multipliers.count; k++) {
            Multiplier multiplier = multipliers.items[k];
            multiplier.cone = domain->blocks.list.items[touched.items[i]].members.items[multiplier.cone];
            PUSH(arena, support.multipliers, multiplier);
        }
        domain->effort += CALL_EFFORT + lp_effort(lp) - effort_before;
    }
    domain->effort += CALL_EFFORT;
    arena_free(scratch);
    return support;
}
