#include "polytope/cone/enumerate.h"

#include "polytope/cone/cutting.h"
#include "polytope/cone/ray_walk.h"

/* Cutting has this start over walking. After it, walking gets the larger share in few dimensions, where its
 * cones are small, and cutting in many. */
enum { HEAD_START = 1 << 20, FEW_DIMENSIONS = 8, LARGER_SHARE = 16 };

static bool is_walks_turn(const PointedCone *cuts, const RayWalk *walk)
{
    if (cuts->effort < HEAD_START || sets_count(&cuts->rows_at_ray) == 0 || cuts->rays->width < 3) {
        return false;
    }
    const uint64_t effort = walk != NULL ? ray_walk_effort(walk) : 0;
    return cuts->rays->width <= FEW_DIMENSIONS ? effort < cuts->effort * LARGER_SHARE
                                               : effort < cuts->effort / LARGER_SHARE;
}

/* A walk polishes each ray as it comes. Cutting needs it only if more than rounding was taken for zero. */
static void polish_rays(const PointedCone *cone)
{
    Rows *basis = rows_new(cone->arena, cone->rays->width, ROUNDED_ROWS);
    for (size_t i = 0; i < cone->rays->count; i++) {
        poly_budget_check(cone->arena, cone->budget, 0);
        cone_polish_ray(cone, i, basis);
    }
}

/* Cutting suffers when the cones on the way are far larger than the last, and walking when rays lie on very
 * many rows. Neither shows beforehand, so they take turns until one is done. */
const PointedCone *cone_enumerate(Arena *arena, const PolyBudget *budget, const Rows *rows, double tolerance)
{
    PointedCone *cuts = cone_new(arena, budget, rows->width, sign_judge(arena, rows->exact, tolerance));
    Cutter *cutter = cutter_new(cuts);
    PointedCone *latest = cuts;
    RayWalk *walk = NULL;
    ConeProgress progress = cutter_start(cutter, rows_views(arena, rows), rows->count);
    while (progress == CONE_UNFINISHED) {
        if (is_walks_turn(cuts, walk)) {
            walk = walk != NULL ? walk : ray_walk_new(cuts);
            latest = ray_walk_cone(walk);
            progress = ray_walk_step(walk);
        } else {
            latest = cuts;
            progress = cutter_step(cutter);
        }
    }
    if (progress == CONE_UNSOUND) {
        return NULL;
    }
    if (latest == cuts && cuts->judge.largest_zero > ROUNDING_REMNANT) {
        polish_rays(cuts);
    }
    cone_find_facets(latest);
    return latest;
}
