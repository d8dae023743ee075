#include "solve/lp/clearance.h"

#include "base/context.h"

Clearance clearance_new(Arena *arena, const Cone *cones, size_t count, Indices unknowns, size_t variable,
                        Polygon polygon)
{
    const Affine clearance = affine_variable(arena, 1, variable);
    Cone *reduced = NEW(arena, Cone, count + 1);
    for (size_t i = 0; i < count; i++) {
        reduced[i] = cones[i];
        reduced[i].rows[0] = affine_add(arena, cones[i].rows[0], -1, clearance);
    }
    unknowns.items = COPY(arena, size_t, unknowns.items, unknowns.count);
    unknowns.capacity = unknowns.count;
    PUSH(arena, unknowns, variable);

    Lp *lp = lp_new(arena, reduced, count, unknowns, polygon);
    if (lp_set_objective(lp, clearance)) {
        return (Clearance){lp, false};
    }
    reduced[count].rows[0] = affine_add(arena, affine_constant(1 + cones_scale(cones, count)), -1, clearance);
    lp = lp_new(arena, reduced, count + 1, unknowns, polygon);
    lp_set_objective(lp, clearance);
    return (Clearance){lp, true};
}

void fail_on_rounding(const Arena *arena)
{
    fail(arena, PTOL_LIMIT,
         "rounding errors kept a linear program from ending; look for contacts that are nearly, but not "
         "quite, redundant, or for sizes that differ by many orders of magnitude");
}

LpStatus solve_or_fail(const Arena *arena, Lp *lp, LpGoal goal)
{
    const LpStatus status = lp_solve(lp, goal);
    if (status == LP_STALLED) {
        fail_on_rounding(arena);
    }
    return status;
}
