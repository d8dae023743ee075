#include "polytope/cone/enumerate.h"

#include "polytope/cone/ray_walk.h"

/* Cutting has this start over walking. After it, walking gets the larger share in few dimensions, where its
 * cones are small, and cutting in many. */
enum { HEAD_START = 1 << 20, FEW_DIMENSIONS = 8, LARGER_SHARE = 16 };

static bool is_walks_turn(const Cone *cuts, const RayWalk *walk)
{
    if (cuts->effort < HEAD_START || sets_count(&cuts->rows_at_ray) == 0 || cuts->rays->width < 3) {
        return false;
    }
    const uint64_t effort = walk != NULL ? ray_walk_effort(walk) : 0;
    return cuts->rays->width <= FEW_DIMENSIONS ? effort < cuts->effort * LARGER_SHARE
                                               : effort < cuts->effort / LARGER_SHARE;
}

/* Cutting suffers when the cones on the way are far larger than the last, and walking when rays lie on very
 * many rows. Neither shows beforehand, so they take turns until one is done. Returns NULL if that one is
 * unsound. */
const Cone *cone_enumerate(Arena *arena, const PolyBudget *budget, const Rows *rows, double tolerance)
{
    const Row *views = rows_views(arena, rows);
    Cone *cuts = cone_new(arena, budget, rows->width, sign_judge(arena, rows->exact, tolerance));
    Cone *latest = cuts;
    RayWalk *walk = NULL;
    ConeProgress progress = cone_start(cuts, views, rows->count) ? CONE_UNFINISHED : CONE_UNSOUND;
    while (progress == CONE_UNFINISHED) {
        if (is_walks_turn(cuts, walk)) {
            walk = walk != NULL ? walk : ray_walk_new(arena, budget, cuts);
            latest = ray_walk_cone(walk);
            progress = ray_walk_step(walk);
        } else {
            latest = cuts;
            progress = cone_step(cuts);
        }
    }
    if (progress == CONE_UNSOUND) {
        return NULL;
    }
    Rows *basis = rows_new(arena, rows->width, rows->exact);
    for (size_t i = 0; latest == cuts && cuts->judge.largest_zero > ROUNDING_REMNANT && i < cuts->rays->count;
         i++) {
        poly_budget_check(arena, budget, 0);
        cone_polish_ray(cuts, i, basis);
    }
    cone_find_facets(latest);
    return latest;
}
