#include "analysis/sampling/plan.h"

#include "base/tolerances.h"
#include "solve/least_squares.h"
#include "solve/lp/clearance.h"

/* Drawing a normal number costs about as much as this many terms of a row. */
static const double DRAW_COST = 30;
/* A dense factor is not tried beyond this many entries. */
static const double MOST_DENSE_ENTRIES = 2e5;

/* A value that only feeds a statistic needs few digits. */
static const double STATISTIC_GAP = 1e-3;

typedef LIST(Affine *) Rows;

/* The placement that clears the nominal parts most, following the deviations by least squares. A tight
 * contact weighs more than a loose one. */
static void guess_block(Arena *arena, const Plan *plan, const Block *block, double *nominal)
{
    const Cone *cones = block->cones.items;
    const Clearance clearance = clearance_new(arena, cones, block->cones.count, block->unknowns,
                                              plan_spare_variable(plan), TRUE_CIRCLES);
    double *weights = NEW(arena, double, block->cones.count);
    double least_room = INFINITY;
    for (size_t i = 0; i < block->cones.count; i++) {
        least_room = fmin(least_room, -cone_excess(&cones[i], nominal));
    }
    solve_or_fail(arena, clearance.lp, lp_full_goal());
    if (lp_value(clearance.lp) > least_room + plan->system->allowance) {
        lp_solution(clearance.lp, nominal);
    }
    const double tightest = fmax(fabs(lp_value(clearance.lp)), 1e-3 * cones_scale(cones, block->cones.count));
    for (size_t i = 0; i < block->cones.count; i++) {
        weights[i] = tightest > 0 ? tightest / fmax(-cone_excess(&cones[i], nominal), tightest) : 1;
    }
    const Affine *response = least_squares_response(arena, cones, block->cones.count, weights,
                                                    block->unknowns, system_deviations(plan->system));
    for (size_t i = 0; i < block->unknowns.count; i++) {
        Affine *guess = &plan->guess[block->unknowns.items[i] - plan->system->placements.first];
        *guess = response[i];
        guess->constant = nominal[block->unknowns.items[i]];
    }
}

static Rows rows_of(Arena *arena, const Plan *plan)
{
    Rows rows = {0};
    const size_t blocks = plan->blocks.list.count;
    for (size_t i = 0; i < blocks + plan->system->outputs.count; i++) {
        const Cones cones = i < blocks ? plan->blocks.list.items[i].cones : plan->outputs[i - blocks].pieces;
        for (size_t k = 0; k < cones.count; k++) {
            for (size_t row = 0; row <= cones.items[k].rank; row++) {
                PUSH(arena, rows, &cones.items[k].rows[row]);
            }
        }
    }
    return rows;
}

/* Makes an input of each deviation that scatters and that some row feels. Returns the cost of a sample. */
static double standardise(Arena *arena, Plan *plan, Rows rows)
{
    const System *system = plan->system;
    const Span deviations = system_deviations(system);
    const size_t placements = system->placements.end - system->placements.first;
    Affine *values = NEW(arena, Affine, deviations.end);
    plan->combinations = NEW(arena, Affine, deviations.end);
    double terms = 0;
    for (size_t i = 0; i < rows.count + placements; i++) {
        Affine *row = i < rows.count ? rows.items[i] : &plan->guess[i - rows.count];
        const Affine felt = affine_within(*row, deviations);
        for (size_t k = 0; k < felt.count; k++) {
            const size_t deviation = felt.terms[k].variable;
            if (values[deviation].count == 0 && system->deviations.items[deviation].sigma > 0) {
                values[deviation] =
                    affine_variable(arena, system->deviations.items[deviation].sigma, plan->input_count);
                plan->combinations[plan->input_count++] = affine_variable(arena, 1, deviation);
            }
        }
        *row = affine_substitute(arena, *row, deviations, values);
        terms += (double)row->count;
    }
    return terms + DRAW_COST * (double)plan->input_count;
}

typedef LIST(double *) Directions;

/* One step of Gram-Schmidt: writes the row over the directions so far, and adds one if they do not span it.
 */
static Affine factor_row(Arena *arena, Directions *directions, Affine row, size_t size, double noise)
{
    double *rest = NEW(arena, double, size);
    const Affine felt = affine_within(row, (Span){0, size});
    for (size_t i = 0; i < felt.count; i++) {
        rest[felt.terms[i].variable] = felt.terms[i].factor;
    }
    Sum sum = {.arena = arena, .constant = row.constant};
    for (size_t step = 0; step < 2 * directions->count; step++) {
        const double *direction = directions->items[step % directions->count];
        double along = 0;
        for (size_t i = 0; i < size; i++) {
            along += direction[i] * rest[i];
        }
        for (size_t i = 0; i < size; i++) {
            rest[i] -= along * direction[i];
        }
        sum_add_term(&sum, along, step % directions->count);
    }
    double length = 0;
    for (size_t i = 0; i < size; i++) {
        length = hypot(length, rest[i]);
    }
    if (length > noise) {
        for (size_t i = 0; i < size; i++) {
            rest[i] /= length;
        }
        sum_add_term(&sum, length, directions->count);
        PUSH(arena, *directions, rest);
    }
    const Affine factored = affine_prune(arena, sum_finish(&sum), noise);
    return affine_add(arena, factored, 1, affine_within(row, (Span){size, SIZE_MAX}));
}

/* Normal inputs act only through the combinations that the guess does not absorb, and these are as normal. So
 * measure placements from the guess, and factor what is left of the rows, if that makes a sample cheaper. */
static void condense(Arena *arena, Plan *plan, Rows rows, double sparse_cost)
{
    const Span placements = plan->system->placements;
    const size_t size = plan->input_count;
    Affine *shifted = NEW(arena, Affine, placements.end - placements.first);
    for (size_t i = 0; i < placements.end - placements.first; i++) {
        shifted[i] = affine_add(arena, affine_variable(arena, 1, placements.first + i), 1, plan->guess[i]);
    }
    Affine *factored = NEW(arena, Affine, rows.count);
    Directions directions = {0};
    double terms = 0;
    for (size_t i = 0; i < rows.count; i++) {
        const Affine row = affine_substitute(arena, *rows.items[i], placements, shifted);
        const double noise =
            RANK_THRESHOLD * fmax(affine_largest_factor(affine_within(*rows.items[i], (Span){0, size})),
                                  affine_largest_factor(affine_within(row, (Span){0, size})));
        factored[i] = factor_row(arena, &directions, row, size, fmax(noise, 1e-3 * plan->system->allowance));
        terms += (double)affine_within(factored[i], (Span){0, size}).count;
    }
    if (terms + DRAW_COST * (double)directions.count >= sparse_cost) {
        return;
    }
    for (size_t i = 0; i < rows.count; i++) {
        *rows.items[i] = factored[i];
    }
    Affine *combinations = NEW(arena, Affine, directions.count);
    for (size_t k = 0; k < directions.count; k++) {
        Sum sum = {.arena = arena};
        for (size_t i = 0; i < size; i++) {
            sum_add(&sum, directions.items[k][i], plan->combinations[i]);
        }
        combinations[k] = sum_finish(&sum);
    }
    plan->combinations = combinations;
    plan->input_count = directions.count;
    plan->guess = NEW(arena, Affine, placements.end - placements.first);
}

Plan *plan_of_deviations(Arena *arena, const System *system, Polygon polygon)
{
    Plan *plan = NEW(arena, Plan, 1);
    *plan = (Plan){.system = system,
                   .polygon = polygon,
                   .value_gap = STATISTIC_GAP,
                   .input_count = system->deviations.count,
                   .point_size = system->placements.end + MOST_OWN_VARIABLES + 1,
                   .blocks = split_into_blocks(arena, system->contacts.items, system->contacts.count,
                                               system->placements),
                   .outputs = COPY(arena, Output, system->outputs.items, system->outputs.count),
                   .guess = NEW(arena, Affine, system->placements.end - system->placements.first)};
    for (size_t i = 0; i < system->outputs.count; i++) {
        Cones *pieces = &plan->outputs[i].pieces;
        *pieces = (Cones){COPY(arena, Cone, pieces->items, pieces->count), pieces->count, pieces->count};
    }
    return plan;
}

Plan *plan_new(Arena *arena, const System *system, Polygon polygon)
{
    Plan *plan = plan_of_deviations(arena, system, polygon);
    plan->input_count = 0;
    double *nominal = NEW(arena, double, plan->point_size);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        guess_block(arena, plan, &plan->blocks.list.items[i], nominal);
    }
    const Rows rows = rows_of(arena, plan);
    const double sparse_cost = standardise(arena, plan, rows);
    if ((double)rows.count * (double)plan->input_count <= MOST_DENSE_ENTRIES) {
        condense(arena, plan, rows, sparse_cost);
    }
    return plan;
}

void plan_deviations(const Plan *plan, const double *inputs, const double *fresh, double *deviations)
{
    const size_t count = plan->system->deviations.count;
    for (size_t i = 0; i < count; i++) {
        deviations[i] = fresh[i];
    }
    for (size_t k = 0; k < plan->input_count; k++) {
        const Affine combination = plan->combinations[k];
        const double change = inputs[k] - affine_value(combination, fresh);
        for (size_t i = 0; i < combination.count; i++) {
            deviations[combination.terms[i].variable] += change * combination.terms[i].factor;
        }
    }
    for (size_t i = 0; i < count; i++) {
        deviations[i] *= plan->system->deviations.items[i].sigma;
    }
}
