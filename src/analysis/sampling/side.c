#include "analysis/sampling/side.h"

#include <string.h>

#include "analysis/sampling/ceiling.h"
#include "base/tolerances.h"

typedef enum { RANGES_UNKNOWN, RANGES_BOUNDED, RANGES_EXACT } Knowledge;

/* A travel has one term, and is the width of its range. The ranges are kept until the inputs change, since
 * both ends ask for them. */
struct Terms {
    const Plan *plan;
    size_t count;
    Side (*sides)[2];
    Cones (*bounds)[2]; /* of a curved side: cones of the inputs alone, whose excess it never passes */
    Interval *ranges;
    FormulaSpread *spread; /* NULL for a travel */
    double *inputs;
    Knowledge known;
};

static Side side_new(Arena *arena, const Plan *plan, const Output *whole, End end, SharedLp *shared)
{
    Side side = {.output = output_toward(arena, whole, end),
                 .scale = end_scale(whole, end),
                 .threshold = end_threshold(whole, end)};
    const Output *output = &side.output;
    const Cones pieces = output->pieces;
    if (!output_is_direct(output)) {
        return side;
    }
    if (side.scale != output->scale && output_is_linear(output)) {
        PUSH(arena, side.reaches, reach_sharing(arena, plan, pieces.items[0].rows[0], pieces, shared));
    } else if (side.scale != output->scale) {
        const Affine ceiling = affine_variable(arena, 1, plan_spare_variable(plan));
        PUSH(arena, side.reaches,
             reach_new(arena, plan, affine_scale(arena, -1, ceiling), pieces,
                       pieces_under(arena, output, ceiling)));
    } else if (pieces.items[0].rank > 0 || output->own_variable_count > 0) {
        side.curved = curved_new(arena, plan, output);
    } else {
        for (size_t i = 0; i < pieces.count; i++) {
            PUSH(arena, side.reaches,
                 reach_sharing(arena, plan, affine_scale(arena, -1, pieces.items[i].rows[0]),
                               (Cones){&pieces.items[i], 1, 1}, shared));
        }
    }
    return side;
}

static Terms *terms_new(Arena *arena, const Plan *plan, const Output *output, SharedLp *shared)
{
    const bool travels = output->kind == OUTPUT_TRAVEL;
    const size_t count = travels ? 1 : output->compound->terms.count;
    Terms *terms = KEEP(arena, Terms, .plan = plan, .count = count,
                        .spread = travels ? NULL : spread_new(arena, output->compound),
                        .inputs = NEW(arena, double, plan->input_count));
    terms->sides = arena_allocate(arena, count, sizeof *terms->sides, NULL);
    terms->bounds = arena_allocate(arena, count, sizeof *terms->bounds, NULL);
    terms->ranges = travels ? NEW(arena, Interval, 1) : terms->spread->terms;
    for (size_t k = 0; k < count; k++) {
        const Output term = travels ? (Output){.scale = 1, .pieces = output->pieces} : output_term(output, k);
        sides_new(arena, plan, &term, shared, terms->sides[k]);
        for (End end = END_MIN; end <= END_MAX; end++) {
            const Side *side = &terms->sides[k][end];
            Cones bound = {0};
            if (side->curved != NULL && curved_screen(arena, plan, &side->output, 0, &bound)) {
                terms->bounds[k][end] = bound;
            }
        }
    }
    return terms;
}

void sides_new(Arena *arena, const Plan *plan, const Output *output, SharedLp *shared, Side sides[2])
{
    Terms *terms = output_is_direct(output) ? NULL : terms_new(arena, plan, output, shared);
    for (End end = END_MIN; end <= END_MAX; end++) {
        sides[end] = side_new(arena, plan, output, end, shared);
        sides[end].terms = terms;
    }
}

static size_t inner_count(const Side *side)
{
    return side->terms != NULL ? 2 * side->terms->count : 0;
}

static Side *inner_side(const Side *side, size_t position)
{
    return &side->terms->sides[position / 2][position % 2];
}

void side_restart(Side *side)
{
    for (size_t k = 0; k < side->reaches.count; k++) {
        reach_restart(&side->reaches.items[k]);
    }
    if (side->curved != NULL) {
        curved_restart(side->curved);
    }
    for (size_t i = 0; i < inner_count(side); i++) {
        side->terms->known = RANGES_UNKNOWN;
        side_restart(inner_side(side, i));
    }
}

bool side_has_stalled(const Side *side)
{
    bool stalled = side->curved != NULL && curved_has_stalled(side->curved);
    for (size_t k = 0; k < side->reaches.count; k++) {
        stalled = stalled || side->reaches.items[k].stalled;
    }
    for (size_t i = 0; i < inner_count(side); i++) {
        stalled = stalled || side_has_stalled(inner_side(side, i));
    }
    return stalled;
}

bool side_is_searched_locally(const Side *side)
{
    bool local = side->curved != NULL && curved_is_searched_locally(side->curved);
    for (size_t i = 0; i < inner_count(side); i++) {
        local = local || side_is_searched_locally(inner_side(side, i));
    }
    return local;
}

size_t side_cost(Arena *arena, const Plan *plan, const Side *side, size_t for_a_curve)
{
    const Cones pieces = side->output.pieces;
    size_t cost =
        side->curved != NULL
            ? for_a_curve * (1 + blocks_touched(arena, &plan->blocks, pieces.items, pieces.count).count)
            : 0;
    for (size_t k = 0; k < side->reaches.count; k++) {
        cost += side->reaches.items[k].blocks.count;
    }
    for (size_t i = side->scale > 0; i < inner_count(side); i += 2) {
        cost += side_cost(arena, plan, inner_side(side, i), for_a_curve);
    }
    return cost;
}

static void find_ranges(Terms *terms, double *point, Knowledge wanted)
{
    const size_t size = terms->plan->input_count * sizeof(double);
    if (memcmp(terms->inputs, point, size) != 0) {
        memcpy(terms->inputs, point, size);
        terms->known = RANGES_UNKNOWN;
    }
    for (size_t i = 0; i < 2 * terms->count && terms->known < wanted; i++) {
        Side *side = &terms->sides[i / 2][i % 2];
        const Cones bound = terms->bounds[i / 2][i % 2];
        double *end = i % 2 == END_MIN ? &terms->ranges[i / 2].low : &terms->ranges[i / 2].high;
        if (bound.count > 0 || terms->known == RANGES_UNKNOWN) {
            *end = side->scale * (bound.count > 0 && wanted == RANGES_BOUNDED ? pieces_excess(bound, point)
                                                                              : side_most(side, point));
        }
    }
    terms->known = wanted > terms->known ? wanted : terms->known;
}

static double most_of_terms(const Side *side)
{
    const Terms *terms = side->terms;
    const double sense = copysign(1, side->scale);
    for (Interval *range = terms->ranges; range < terms->ranges + terms->count; range++) {
        range->high = fmax(range->low, range->high);
    }
    return terms->spread != NULL ? spread_most(terms->spread, sense)
                                 : sense * (terms->ranges[0].high - terms->ranges[0].low);
}

bool side_meets(Side *side, double *point)
{
    if (side->terms != NULL) {
        find_ranges(side->terms, point, RANGES_BOUNDED);
        FormulaSpread *spread = side->terms->spread;
        return (spread != NULL && spread_bound(spread, copysign(1, side->scale)) <= side->threshold) ||
               side_most(side, point) <= side->threshold;
    }
    for (size_t i = 0; i < side->reaches.count; i++) {
        if (reach_exceeds(&side->reaches.items[i], point, side->threshold)) {
            return false;
        }
    }
    return side->curved == NULL || curved_most(side->curved, point, side->threshold) <= side->threshold;
}

double side_most(Side *side, double *point)
{
    if (side->terms != NULL) {
        find_ranges(side->terms, point, RANGES_EXACT);
        return most_of_terms(side);
    }
    double most = side->curved != NULL ? curved_most(side->curved, point, NAN) : -INFINITY;
    for (size_t i = 0; i < side->reaches.count; i++) {
        Reach *reach = &side->reaches.items[i];
        most =
            fmax(most, reach_solve(reach, point, most, fmax(pow(reach->plan->value_gap, 2), LP_PRECISION)));
    }
    return most;
}

double side_in_place(Side sides[2], End end, const double *point)
{
    Terms *terms = sides[end].terms;
    if (terms != NULL) {
        for (size_t k = 0; k < terms->count; k++) {
            Side *own = terms->sides[k];
            terms->ranges[k] = (Interval){own[END_MIN].scale * side_in_place(own, END_MIN, point),
                                          own[END_MAX].scale * side_in_place(own, END_MAX, point)};
        }
        terms->known = RANGES_UNKNOWN;
        return most_of_terms(&sides[end]);
    }
    const Output *output = &sides[end].output;
    const bool faces_excess = sides[end].scale == output->scale;
    Curved *curved = sides[faces_excess ? end : END_MAX - end].curved;
    const double excess =
        curved != NULL ? curved_in_place(curved, point) : pieces_excess(output->pieces, point);
    return faces_excess ? excess : -excess;
}
