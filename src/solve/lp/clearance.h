/* The clearance of a set of cones: the most by which all their slacks can be reduced and still leave a
 * solution. Negative, it is the least interference. */
#ifndef SOLVE_LP_CLEARANCE_H
#define SOLVE_LP_CLEARANCE_H

#include "solve/lp/lp.h"

typedef struct {
    Lp *lp; /* its value is the clearance; its cones are the given ones, in order, and perhaps a cap */
    bool unlimited; /* the unknowns can clear every cone by any amount; the value then stops at the cap */
} Clearance;

/* `variable` is a spare one, above all others, to stand for the clearance. */
Clearance clearance_new(Arena *arena, const Cone *cones, size_t count, Indices unknowns, size_t variable,
                        Polygon polygon);

_Noreturn void fail_on_rounding(const Arena *arena);
/* Solves, and fails if the simplex stalls. */
LpStatus solve_or_fail(const Arena *arena, Lp *lp, LpGoal goal);

#endif
