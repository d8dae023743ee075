#include "solve/game/peak/peak.h"

#include <float.h>
#include <math.h>

#include "base/tolerances.h"
#include "solve/dense.h"

/* Near a peak that stands alone, a few sectors for each halving close the gap. Along a ridge they never do,
 * and the bound is left a little loose, unless the verdict hangs on it. */
enum {
    ROUGH_SECTORS = 16,
    ROUTINE_SECTORS = 250,
    MOST_SECTORS = 70000,
    DEEPEST = 48,
    ROUGH_CLIMBS = 20,
    MOST_CLIMBS = 200
};
static const double ROUTINE_EFFORT = 2e8, LEAST_SHARE = 0.05, MOST_EFFORT = 2e10;

typedef struct {
    Sector *sector;
    double ray[MOST_RANK][MOST_RANK];
    size_t depth;
    double bound;
} Open;

typedef struct {
    Arena *arena, *scratch;
    Domain *domain;
    Cone cone;
    double scale, *point;
    double found, heading[MOST_RANK]; /* the best so far, and the direction of its offset */
    LIST(Open) queue;
} Search;

static double cosine(const double *a, const double *b)
{
    return dense_dot(a, b, MOST_RANK) / sqrt(dense_dot(a, a, MOST_RANK) * dense_dot(b, b, MOST_RANK));
}

/* Closes a sector by the plane that touches the unit ball in its middle. Returns how far outside the ball the
 * corners then are. */
static double close_sector(size_t rank, const Open *open)
{
    Sector *sector = open->sector;
    double middle[MOST_RANK] = {0};
    for (size_t k = 0; k < rank; k++) {
        for (size_t i = 0; i < rank; i++) {
            middle[i] += open->ray[k][i] / dense_length(open->ray[k], MOST_RANK);
        }
    }
    double overshoot = 0;
    for (size_t i = 0; i < rank; i++) {
        sector->normal[i] = middle[i] / dense_length(middle, MOST_RANK) * (1 - 4 * DBL_EPSILON);
    }
    for (size_t k = 0; k < rank; k++) {
        sector->stretch[k] = (1 + 4 * DBL_EPSILON) / dense_dot(sector->normal, open->ray[k], MOST_RANK);
        overshoot = fmax(overshoot, 1 / cosine(middle, open->ray[k]) - 1);
    }
    return overshoot;
}

/* A wide sector's bound is loose anyway, so its LPs may be too. What they find is then marked down. */
static void enqueue(Search *search, Open open)
{
    const size_t rank = search->cone.rank;
    const double overshoot = close_sector(rank, &open);
    const bool precise = open.depth == 0 || overshoot < 1e3 * LP_PRECISION || open.depth > 8 * (rank - 1);
    const double doubt = precise ? 0 : overshoot * search->scale / 100;
    open.bound = -INFINITY;
    for (size_t k = 0; k < rank || k == 0; k++) {
        double corner[MOST_RANK] = {0};
        for (size_t i = 0; i < rank; i++) {
            corner[i] = open.sector->stretch[k] * open.ray[k][i];
        }
        const Affine objective = cone_along(search->scratch, &search->cone, corner);
        const Support support = domain_support(search->arena, search->domain, objective,
                                               precise ? LP_PRECISION : overshoot / 1e3, search->point);
        open.sector->corners[k] = support.multipliers;
        open.bound = fmax(open.bound, support.value);
        const double excess = cone_excess(&search->cone, search->point);
        if (excess - doubt > search->found) {
            search->found = excess - doubt;
            cone_heading(&search->cone, search->point, search->heading);
        }
    }
    PUSH(search->scratch, search->queue, open);
}

/* Across its widest edge. */
static void halve(Search *search, const Open *open)
{
    size_t *edge = open->sector->edge;
    edge[1] = 1;
    for (size_t k = 0; k < 2 && search->cone.rank == 3; k++) {
        if (cosine(open->ray[k], open->ray[2]) < cosine(open->ray[edge[0]], open->ray[edge[1]])) {
            edge[0] = k;
            edge[1] = 2;
        }
    }
    for (size_t half = 0; half < 2; half++) {
        Open narrower = *open;
        narrower.depth++;
        narrower.sector = open->sector->halves[half] = NEW(search->arena, Sector, 1);
        for (size_t i = 0; i < MOST_RANK; i++) {
            narrower.ray[edge[half]][i] = (open->ray[edge[0]][i] + open->ray[edge[1]][i]) / 2;
        }
        enqueue(search, narrower);
    }
}

/* Alternates between the best point for a direction and the direction of its offset, up to a local peak. */
static double climb(Search *search, const Cone *cone, int most_steps, double *point)
{
    double value = -INFINITY;
    for (int step = 0; step < most_steps; step++) {
        const double before = value;
        domain_support(search->scratch, search->domain, cone_along(search->scratch, cone, search->heading),
                       LP_PRECISION, point);
        value = cone_excess(cone, point);
        cone_heading(cone, point, search->heading);
        if (cone->rank < 2 || value <= before + LP_PRECISION * search->scale) {
            break;
        }
    }
    return value;
}

/* Halves the sectors that are worth it, the widest first. Returns the largest bound of those that are left.
 */
static double refine(Search *search, PeakGoal goal)
{
    const double effort_before = search->domain->effort;
    double bound = -INFINITY;
    for (size_t next = 0; next < search->queue.count; next++) {
        const Open open = search->queue.items[next];
        const double effort = search->domain->effort - effort_before;
        const double best = fmax(search->found, goal.known);
        const bool routine = search->queue.count < (goal.rough ? ROUGH_SECTORS : ROUTINE_SECTORS) &&
                             effort < fmax(goal.share, LEAST_SHARE) * ROUTINE_EFFORT;
        const bool decisive = best <= goal.threshold && open.bound > goal.threshold &&
                              search->queue.count < MOST_SECTORS && effort < MOST_EFFORT;
        const bool loose = open.bound > best + 10 * LP_PRECISION * search->scale;
        if (search->cone.rank > 1 && loose && (routine || decisive) && open.depth < DEEPEST) {
            halve(search, &open);
        } else {
            bound = fmax(bound, open.bound);
        }
    }
    return bound;
}

static Affine move_to(Arena *arena, const Domain *domain, const double *point)
{
    Sum move = {.arena = arena};
    for (size_t i = 0; i < domain->point_size; i++) {
        if (point[i] != domain->inside[i]) {
            sum_add_term(&move, point[i] - domain->inside[i], i);
        }
    }
    return sum_finish(&move);
}

double *peak_point(Arena *arena, const Domain *domain, const Peak *peak)
{
    double *point = domain_point(arena, domain);
    affine_move(peak->move, 1, point);
    return point;
}

/* With h(d) the most of d . offset - slack over the domain, the peak is the most of h over |d| <= 1. Each
 * h(d) is one LP, and h is convex, so over a polytope of directions it is largest at a corner. The orthants
 * are halved into sectors, each closed by a plane that touches the ball. Their corners bound the peak from
 * above, by a share that falls as the square of a sector's width, and the points that their LPs find bound it
 * from below. */
Peak find_peak(Arena *arena, Domain *domain, const Cone *cone, PeakGoal goal)
{
    Peak peak = {0};
    Search search = {.arena = arena,
                     .scratch = arena_new(arena),
                     .domain = domain,
                     .cone = take_out_round_blocks(arena, domain, cone, &peak.proof.round),
                     .scale = fmax(domain->scale, cones_scale(cone, 1)),
                     .found = -INFINITY,
                     .heading = {1}};
    search.point = domain_point(search.scratch, domain);
    double highest = -INFINITY;
    for (size_t orthant = 0; orthant < (size_t)1 << cone->rank; orthant++) {
        Open open = {.sector = NEW(arena, Sector, 1)};
        for (size_t k = 0; k < cone->rank; k++) {
            open.ray[k][k] = (orthant >> k & 1U) != 0 ? -1 : 1;
        }
        peak.proof.orthants[orthant] = open.sector;
        enqueue(&search, open);
        highest = fmax(highest, search.queue.items[orthant].bound);
    }
    if (highest == INFINITY) {
        peak.found = peak.bound = INFINITY;
    } else if (cone->rank == 0) {
        peak.found = search.found;
        peak.bound = highest;
        peak.move = move_to(arena, domain, search.point);
    } else {
        const int steps = highest <= goal.known ? 1 : goal.rough ? ROUGH_CLIMBS : MOST_CLIMBS;
        if (cone->rank > 1 && steps > 1) {
            search.found = fmax(search.found, climb(&search, &search.cone, steps, search.point));
        }
        peak.bound = refine(&search, goal);
        double *point = domain_point(search.scratch, domain);
        peak.found = climb(&search, cone, steps, point);
        peak.move = move_to(arena, domain, point);
    }
    arena_free(search.scratch);
    return peak;
}
