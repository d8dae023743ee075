#include "system/scatter/gauge.h"

#include "solve/lp/clearance.h"

Gauge gauge_new(Arena *arena, const System *system, Cones cones)
{
    const Indices used = cones_variables(arena, cones.items, cones.count, system_deviations(system));
    Indices floats = {0};
    for (size_t i = 0; i < used.count; i++) {
        if (system->deviations.items[used.items[i]].floats) {
            PUSH(arena, floats, used.items[i]);
        }
    }
    return (Gauge){cones, floats.count == 0 ? NULL
                                            : clearance_new(arena, cones.items, cones.count, floats,
                                                            system->deviations.count, TRUE_CIRCLES)
                                                  .lp};
}

/* min over the floating variables  max over the cones  |offset| - slack */
double gauge_excess(const Gauge *gauge, const double *deviations, bool *stalled)
{
    if (gauge->lp != NULL) {
        lp_restart(gauge->lp);
        lp_load(gauge->lp, deviations, 0);
        *stalled |= lp_solve(gauge->lp, lp_full_goal()) != LP_OPTIMAL;
        return -lp_value(gauge->lp);
    }
    double excess = -INFINITY;
    for (size_t i = 0; i < gauge->cones.count; i++) {
        const double own = cone_excess(&gauge->cones.items[i], deviations);
        excess = own > excess ? own : excess;
    }
    return excess;
}
