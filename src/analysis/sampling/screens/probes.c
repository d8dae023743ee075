#include "analysis/sampling/screens/probes.h"

#include "analysis/sampling/screens/problem.h"

static LaneProbes one_probe(Arena *arena, const LaneProblem *problem)
{
    const LaneProbe probe = {problem, problem};
    return problem != NULL ? (LaneProbes){COPY(arena, LaneProbe, &probe, 1), 1, 1} : (LaneProbes){0};
}

LaneProbes probes_of_fit(Arena *arena, const Plan *plan, const Magnitude *inputs, Cones contacts)
{
    return one_probe(arena, lane_problem(arena, plan, inputs, contacts));
}

/* The reach's contacts, and one more constraint: that `objective` is at least `limit`. */
static const LaneProblem *problem_beyond(Arena *arena, const Reach *reach, const Magnitude *inputs,
                                         Affine objective, double limit)
{
    const Affine moved = affine_within(objective, (Span){reach->plan->input_count, SIZE_MAX});
    if (!reach->bounded || moved.count == 0) {
        return NULL;
    }
    Arena *scratch = arena_new(arena);
    Cones cones = {0};
    for (size_t i = 0; i < reach->blocks.count; i++) {
        for (size_t k = 0; k < reach->blocks.items[i].cones.count; k++) {
            PUSH(scratch, cones, reach->blocks.items[i].cones.items[k]);
        }
    }
    const Affine beyond = affine_add(scratch, affine_constant(-limit), 1, objective);
    PUSH(scratch, cones, (Cone){0, {affine_scale(scratch, 1 / affine_length(moved), beyond)}});
    const LaneProblem *problem = lane_problem(arena, reach->plan, inputs, cones);
    arena_free(scratch);
    return problem;
}

LaneProbes probes_of_reach(Arena *arena, const Reach *reach, const Magnitude *inputs, double limit)
{
    return one_probe(arena, problem_beyond(arena, reach, inputs, reach->objective, limit));
}

static Affine along_side(Arena *arena, const Cone *disc, size_t side, double stretch)
{
    const double angle = M_PI * (double)(2 * side + 1) / DISC_SIDES;
    return cone_along(arena, disc, (double[]){stretch * cos(angle), stretch * sin(angle)});
}

/* Some side's normal d is within half a side of the offset. So with n sides,
 * d . offset <= |offset| <= d . offset / cos(pi / n). */
Affine disc_side(Arena *arena, const Cone *disc, size_t side)
{
    return along_side(arena, disc, side, 1 / cos(M_PI / DISC_SIDES));
}

LaneProbes probes_of_sides(Arena *arena, const Plan *plan, const Magnitude *inputs, Cone disc, Span sides,
                           double limit)
{
    Arena *scratch = arena_new(arena);
    const Reach reach = reach_new(scratch, plan, affine_constant(0), (Cones){&disc, 1, 1}, (Cones){0});
    LaneProbes probes = {0};
    bool posed = true;
    for (size_t side = sides.first; side < sides.end && posed; side++) {
        const LaneProbe probe = {
            problem_beyond(arena, &reach, inputs, disc_side(scratch, &disc, side), limit),
            problem_beyond(arena, &reach, inputs, along_side(scratch, &disc, side, 1), limit)};
        PUSH(arena, probes, probe);
        posed = probe.necessary != NULL && probe.sufficient != NULL;
    }
    arena_free(scratch);
    return posed ? probes : (LaneProbes){0};
}
