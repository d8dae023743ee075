#include "analysis/sampling/curved.h"

#include <string.h>

#include "analysis/sampling/ceiling.h"
#include "analysis/sampling/coordinates.h"
#include "base/tolerances.h"
#include "solve/lp/clearance.h"

enum { MOST_BOXED = 6, MOST_HALVINGS = 26, MOST_CLIMBS = 30, MOST_PLACEMENTS_FOR_A_CEILING = 48 };
/* To which a verdict is bracketed, and the step for a slope, relative to the excess's scale. */
static const double FINE_GAP = 1e-9, SLOPE_STEP = 1e-3;

/* A part that can lift off is fenced in, and an excess that gets near the fence has no bound. Both distances
 * are in sizes of the play, or in millimetres if that is more. */
static const double FENCE = 1e4, NEAR_THE_FENCE = 1e3;

/* A point of the boundary, with the unit normal of a supporting line there. */
typedef struct {
    double normal[2], at[2];
} Touch;

/* In allowances. */
static const double EASED_PLAY = 4;

struct Curved {
    const Plan *plan;
    Cones pieces;
    Lp *own; /* minimises the excess over the output's own variables; NULL if it has none */
    Coordinates coordinates;
    size_t dimensions; /* their number */
    Reach *sides;      /* both ways along each */
    Reach free;
    Term *aim;
    double *ends, *at, *slope; /* coordinates: of each side's point, and two to work in */
    double scale;
    Cones ceilings; /* of the inputs: no excess is over theirs. Without them, a circle takes many touches */

    double *point, limit, found, ceiling; /* of the present search */
};

static bool aim_sides(Arena *arena, Curved *curved, Cones fence)
{
    const size_t count = curved->dimensions;
    bool bounded = true;
    curved->sides = NEW(arena, Reach, 2 * count);
    for (size_t side = 0; side < 2 * count; side++) {
        double *direction = NEW(arena, double, count);
        direction[side < count ? side : side - count] = side < count ? 1 : -1;
        const Affine objective = coordinates_combine(&curved->coordinates, direction,
                                                     NEW(arena, Term, curved->coordinates.variables.count));
        curved->sides[side] = reach_new(arena, curved->plan, objective, curved->pieces, fence);
        bounded = bounded && curved->sides[side].bounded;
    }
    curved->free = reach_new(arena, curved->plan, affine_constant(0), curved->pieces, fence);
    return bounded;
}

Curved *curved_new(Arena *arena, const Plan *plan, const Output *output)
{
    const System *system = plan->system;
    const Cones pieces = output->pieces;
    Curved *curved = NEW(arena, Curved, 1);
    *curved = (Curved){
        .plan = plan,
        .pieces = pieces,
        .coordinates = coordinates_new(arena, plan, output),
        .scale = fmax(cones_scale(system->contacts.items, system->contacts.count), system->allowance)};
    if (output->own_variable_count > 0) {
        const Indices own =
            cones_variables(arena, pieces.items, pieces.count, (Span){system->placements.end, SIZE_MAX});
        curved->own =
            clearance_new(arena, pieces.items, pieces.count, own, plan_spare_variable(plan), TRUE_CIRCLES).lp;
    }
    const size_t count = curved->dimensions = curved->coordinates.axes.count;
    if (count != 2 || system->placements.end - system->placements.first > MOST_PLACEMENTS_FOR_A_CEILING ||
        !curved_screen(arena, plan, output, 0, &curved->ceilings)) {
        curved->ceilings.count = 0;
    }
    curved->aim = NEW(arena, Term, curved->coordinates.variables.count);
    curved->ends = NEW(arena, double, 2 * count * count);
    curved->at = NEW(arena, double, count);
    curved->slope = NEW(arena, double, count);
    if (!aim_sides(arena, curved, (Cones){0})) {
        Cones fence = {0};
        for (size_t k = 0; k < count; k++) {
            PUSH(arena, fence,
                 (Cone){1,
                        {affine_constant(FENCE * fmax(curved->scale, system->model->millimetre)),
                         curved->sides[k].objective}});
        }
        aim_sides(arena, curved, fence);
    }
    return curved;
}

void curved_restart(Curved *curved)
{
    for (size_t side = 0; side < 2 * curved->dimensions; side++) {
        reach_restart(&curved->sides[side]);
    }
    if (curved->own != NULL) {
        lp_restart(curved->own);
    }
}

static double precision_of(const Curved *curved)
{
    return isnan(curved->limit) ? fmax(pow(curved->plan->value_gap, 2), LP_PRECISION) : LP_PRECISION;
}

double pieces_excess(Cones pieces, const double *point)
{
    double excess = -INFINITY;
    for (size_t i = 0; i < pieces.count; i++) {
        excess = fmax(excess, cone_excess(&pieces.items[i], point));
    }
    return excess;
}

static double excess_of(Curved *curved, const double *point, double precision)
{
    if (curved->own == NULL) {
        return pieces_excess(curved->pieces, point);
    }
    lp_load(curved->own, point, 0);
    curved->free.stalled |= lp_solve(curved->own, (LpGoal){-INFINITY, INFINITY, precision}) != LP_OPTIMAL;
    return -lp_value(curved->own);
}

double curved_in_place(Curved *curved, const double *point)
{
    return excess_of(curved, point, LP_PRECISION);
}

static double excess_at(Curved *curved, const double *coordinates)
{
    coordinates_combine(&curved->coordinates, coordinates, curved->aim);
    for (size_t i = 0; i < curved->coordinates.variables.count; i++) {
        curved->point[curved->aim[i].variable] = curved->aim[i].factor;
    }
    return excess_of(curved, curved->point, precision_of(curved));
}

/* Finds the boundary's point in the direction of `reach`, and returns the excess there. */
static double touch(Curved *curved, Reach *reach, double *coordinates)
{
    reach_solve(reach, curved->point, -INFINITY, precision_of(curved));
    coordinates_read(&curved->coordinates, curved->point, coordinates);
    const double excess = excess_at(curved, coordinates);
    curved->found = fmax(curved->found, excess);
    return excess;
}

static double touch_toward(Curved *curved, const double *direction, double *coordinates)
{
    reach_aim(&curved->free, coordinates_combine(&curved->coordinates, direction, curved->aim));
    return touch(curved, &curved->free, coordinates);
}

static bool is_settled(const Curved *curved, double bound)
{
    const double gap = (isnan(curved->limit) ? curved->plan->value_gap : FINE_GAP) *
                       fmin(curved->scale, fabs(curved->found));
    bound = fmin(bound, curved->ceiling);
    return curved->found > curved->limit || bound <= curved->limit || bound <= curved->found + gap;
}

/* Between two touches, the boundary lies inside the triangle that their lines close. The next touch is square
 * to their chord, which on a straight side settles it at once. */
static void close_in(Curved *curved, const Touch *first, const Touch *second, int depth)
{
    const double *a = first->normal;
    const double *b = second->normal;
    const double chord[] = {second->at[0] - first->at[0], second->at[1] - first->at[1]};
    const double sine = a[0] * b[1] - a[1] * b[0];
    const double length = hypot(chord[0], chord[1]);
    /* A tight fit has no play but what its LP is eased by, and that has no shape worth finding. */
    const double least =
        fmax(precision_of(curved) * curved->scale, EASED_PLAY * curved->plan->system->allowance);
    if (depth == MOST_HALVINGS || sine < FINE_GAP || length <= least) {
        return;
    }
    const double run = (b[0] * chord[0] + b[1] * chord[1]) / sine;
    if (is_settled(curved,
                   excess_at(curved, (double[]){first->at[0] - run * a[1], first->at[1] + run * a[0]}))) {
        return;
    }
    Touch middle = {{chord[1] / length, -chord[0] / length}, {0}};
    const double *m = middle.normal;
    if (a[0] * m[1] - a[1] * m[0] > FINE_GAP && m[0] * b[1] - m[1] * b[0] > FINE_GAP) {
        touch_toward(curved, middle.normal, middle.at);
        close_in(curved, first, &middle, depth + 1);
        close_in(curved, &middle, second, depth + 1);
    }
}

static void search_plane(Curved *curved)
{
    Touch touches[5];
    for (size_t i = 0; i < 5; i++) {
        const double sign = i % 4 < 2 ? 1 : -1;
        touches[i] = (Touch){{sign * (i % 2 == 0), sign * (i % 2 == 1)},
                             {curved->ends[2 * (i % 4)], curved->ends[2 * (i % 4) + 1]}};
    }
    for (size_t i = 0; i < 4; i++) {
        close_in(curved, &touches[i], &touches[i + 1], 0);
    }
}

static double box_bound(Curved *curved)
{
    const size_t count = curved->dimensions;
    double bound = count <= MOST_BOXED ? -INFINITY : INFINITY;
    for (size_t corner = 0; count <= MOST_BOXED && corner < (size_t)1 << count; corner++) {
        for (size_t k = 0; k < count; k++) {
            curved->at[k] = curved->ends[((corner >> k & 1U) * count + k) * count + k];
        }
        bound = fmax(bound, excess_at(curved, curved->at));
    }
    return bound;
}

/* Goes to the boundary's point in the direction of the excess's slope, for as long as that gains. */
static void climb(Curved *curved, const double *start)
{
    const size_t count = curved->dimensions;
    const double step = SLOPE_STEP * curved->scale;
    memcpy(curved->at, start, count * sizeof(double));
    double excess = excess_at(curved, curved->at);
    for (int climbs = 0; climbs < MOST_CLIMBS && !(curved->found > curved->limit); climbs++) {
        for (size_t k = 0; k < count; k++) {
            curved->at[k] += step;
            curved->slope[k] = (excess_at(curved, curved->at) - excess) / step;
            curved->at[k] -= step;
        }
        const double before = excess;
        excess = touch_toward(curved, curved->slope, curved->at);
        if (excess - before <= fmax(curved->plan->value_gap * step, (curved->found - excess) / 10)) {
            return;
        }
    }
}

double curved_most(Curved *curved, double *point, double limit)
{
    const size_t count = curved->dimensions;
    curved->point = point;
    curved->limit = limit;
    curved->ceiling = curved->ceilings.count > 0 ? pieces_excess(curved->ceilings, point) : INFINITY;
    curved->found = count == 0 ? excess_at(curved, curved->at) : -INFINITY;
    for (size_t side = 0; side < 2 * count; side++) {
        touch(curved, &curved->sides[side], curved->ends + side * count);
    }
    if (count == 2) {
        search_plane(curved);
    } else if (count > 2 && !is_settled(curved, box_bound(curved))) {
        for (size_t side = 0; side < 2 * count; side++) {
            climb(curved, curved->ends + side * count);
        }
    }
    const double far = NEAR_THE_FENCE * fmax(curved->scale, curved->plan->system->model->millimetre);
    return curved->found > far ? INFINITY : curved->found;
}

bool curved_is_searched_locally(const Curved *curved)
{
    return curved->dimensions > 2;
}

bool curved_has_stalled(const Curved *curved)
{
    bool stalled = curved->free.stalled;
    for (size_t side = 0; side < 2 * curved->dimensions; side++) {
        stalled = stalled || curved->sides[side].stalled;
    }
    return stalled;
}
