#include "analysis/sampling/plan.h"

#include "analysis/sampling/condense.h"
#include "base/tolerances.h"
#include "solve/least_squares.h"
#include "solve/lp/clearance.h"
#include "solve/lp/interrupt.h"
#include "stats/lanes/lanes.h"

/* A value that only feeds a statistic needs few digits. */
static const double STATISTIC_GAP = 1e-3;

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

static FormList rows_of(Arena *arena, const Plan *plan)
{
    FormList rows = {0};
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

/* Each derived deviation's root mean square over a few samples. Only the screens' margins depend on it. */
static double *derived_scales(Arena *arena, const Plan *plan)
{
    const System *system = plan->system;
    const size_t count = system->deviations.count;
    float *batch = NEW(arena, float, floats_drawn(count));
    double *normals = NEW(arena, double, count);
    double *deviations = NEW(arena, double, count);
    double *scales = NEW(arena, double, count);
    kernel_at(0)->draw((Stream){0, PILOT_STREAM}, 0, count, batch);
    for (size_t lane = 0; lane < BATCH; lane++) {
        heed_when_long(arena, count);
        for (size_t i = 0; i < count; i++) {
            normals[i] = batch[i * BATCH + lane];
        }
        const bool defined = workshop_make(plan->workshop, normals, deviations);
        for (size_t i = system_basic_count(system); defined && i < count; i++) {
            scales[i] = hypot(scales[i], deviations[i] / sqrt(BATCH));
        }
    }
    return scales;
}

static Affine add_shaped(Arena *arena, Plan *plan, size_t deviation, double mean, double scale)
{
    PUSH(arena, plan->shaped, (ShapedInput){plan->input_count, deviation, mean, scale});
    return affine_add(arena, affine_constant(mean), 1, affine_variable(arena, scale, plan->input_count++));
}

/* The input that is a deviation's own normal, as a form. `inputs` holds those made so far. */
static Affine own_normal(Arena *arena, Plan *plan, size_t deviation, Affine *inputs)
{
    if (inputs[deviation].count == 0) {
        inputs[deviation] = affine_variable(arena, 1, plan->input_count);
        plan->combinations[plan->input_count++] = affine_variable(arena, 1, deviation);
    }
    return inputs[deviation];
}

static Affine normal_deviation(Arena *arena, Plan *plan, size_t index, Affine *inputs)
{
    const Deviation *deviation = &plan->system->deviations.items[index];
    const Affine normal = deviation->normal.count > 0 ? deviation->normal : affine_variable(arena, 1, index);
    Sum sum = {.arena = arena, .constant = deviation->mean};
    for (size_t k = 0; k < normal.count && deviation->sigma > 0; k++) {
        sum_add(&sum, deviation->sigma * normal.terms[k].factor,
                own_normal(arena, plan, normal.terms[k].variable, inputs));
    }
    return sum_finish(&sum);
}

static bool is_plain(const System *system)
{
    bool plain = system->radials.count + system->inspected.count == 0;
    for (size_t i = 0; i < system->deviations.count; i++) {
        const Deviation *deviation = &system->deviations.items[i];
        plain = plain && deviation->distribution == NULL && deviation->normal.count == 0;
    }
    return plain;
}

static bool is_all_normal(const Plan *plan)
{
    const System *system = plan->system;
    bool normal = plan->derivation.derived.count + system->radials.count + system->inspected.count == 0;
    for (size_t i = 0; i < system->deviations.count; i++) {
        normal = normal && system->deviations.items[i].distribution == NULL;
    }
    return normal;
}

/* Each deviation by the inputs: those that the workshop makes, then the normal ones that a row feels, and
 * last the derived ones that a row feels. */
static const Affine *deviations_by_inputs(Arena *arena, Plan *plan, FormList rows)
{
    const System *system = plan->system;
    const size_t basic = system_basic_count(system);
    Affine *values = NEW(arena, Affine, system->deviations.count);
    Affine *inputs = NEW(arena, Affine, system->deviations.count);
    const Indices products = plan->inputs_are_normals ? (Indices){0} : workshop_products(plan->workshop);
    for (size_t k = 0; k < products.count; k++) {
        const Deviation *deviation = &system->deviations.items[products.items[k]];
        plan->combinations[k] = affine_variable(arena, 1, products.items[k]);
        values[products.items[k]] =
            add_shaped(arena, plan, products.items[k], deviation->mean, deviation->sigma);
    }
    plan->product_count = products.count;
    bool *felt = NEW(arena, bool, system->deviations.count);
    for (size_t i = 0; i < rows.count; i++) {
        const Affine part = affine_within(*rows.items[i], system_deviations(system));
        for (size_t k = 0; k < part.count; k++) {
            const size_t deviation = part.terms[k].variable;
            if (deviation < basic && values[deviation].count == 0) {
                values[deviation] = normal_deviation(arena, plan, deviation, inputs);
            }
            felt[deviation] = true;
        }
    }
    plan->normal_count = plan->input_count;
    const double *scales = plan->derivation.derived.count > 0 ? derived_scales(arena, plan) : NULL;
    for (size_t i = basic; scales != NULL && i < system->deviations.count; i++) {
        if (felt[i]) {
            values[i] = add_shaped(arena, plan, i, 0, scales[i] > 0 ? scales[i] : 1);
        }
    }
    return values;
}

static FormList rows_with_guess(Arena *arena, const Plan *plan)
{
    FormList rows = rows_of(arena, plan);
    for (size_t i = 0; i < plan->system->placements.end - plan->system->placements.first; i++) {
        PUSH(arena, rows, &plan->guess[i]);
    }
    return rows;
}

/* Whether a correlated normal deviation is a sum of inputs, or is shaped into one of its own. */
typedef enum { CORRELATIONS_SUMMED, CORRELATIONS_SHAPED } CorrelationRule;

/* Writes the rows over the inputs. */
static void standardise(Arena *arena, Plan *plan, FormList rows, CorrelationRule rule)
{
    const System *system = plan->system;
    plan->input_count = 0;
    plan->combinations = NEW(arena, Affine, system->deviations.count);
    plan->workshop = workshop_new(arena, system);
    plan->derivation = derivation_of_verdicts(arena, system);
    plan->plain = is_plain(system);
    plan->inputs_are_normals = is_all_normal(plan) && (plan->plain || rule == CORRELATIONS_SUMMED);
    const Affine *values = deviations_by_inputs(arena, plan, rows);
    for (size_t i = 0; i < rows.count; i++) {
        *rows.items[i] = affine_substitute(arena, *rows.items[i], system_deviations(system), values);
    }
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
        plan->outputs[i].pieces = cones_copy(arena, plan->outputs[i].pieces);
    }
    return plan;
}

static Plan *plan_of_inputs(Arena *arena, const System *system, Polygon polygon, CorrelationRule rule)
{
    Plan *plan = plan_of_deviations(arena, system, polygon);
    double *nominal = NEW(arena, double, plan->point_size);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        guess_block(arena, plan, &plan->blocks.list.items[i], nominal);
    }
    standardise(arena, plan, rows_with_guess(arena, plan), rule);
    return plan;
}

Plan *plan_uncondensed(Arena *arena, const System *system, Polygon polygon)
{
    return plan_of_inputs(arena, system, polygon, CORRELATIONS_SHAPED);
}

Plan *plan_new(Arena *arena, const System *system, Polygon polygon)
{
    Plan *plan = plan_of_inputs(arena, system, polygon, CORRELATIONS_SUMMED);
    /* Condensing any other plan would change its samples, and so void the checkpoints that users hold. */
    if (plan->inputs_are_normals ||
        (system->model->mechanism != NULL && plan->derivation.derived.count > 0)) {
        plan_condense(arena, plan, rows_with_guess(arena, plan));
    }
    return plan;
}

void plan_deviations(const Plan *plan, const double *normals, double *fresh, double *deviations)
{
    const System *system = plan->system;
    for (size_t k = 0; k < plan->normal_count; k++) {
        const Affine combination = plan->combinations[k];
        const double change = normals[k] - affine_value(combination, fresh);
        for (size_t i = 0; i < combination.count; i++) {
            fresh[combination.terms[i].variable] += change * combination.terms[i].factor;
        }
    }
    for (size_t i = 0; i < system->deviations.count; i++) {
        deviations[i] = system->deviations.items[i].mean + system->deviations.items[i].sigma * fresh[i];
    }
    workshop_make(plan->workshop, fresh, deviations);
}

Affine input_part(const Plan *plan, Affine form)
{
    Affine part = affine_within(form, (Span){0, plan->input_count});
    part.constant = form.constant;
    return part;
}

bool keep_inputs(const Plan *plan, Affine form, Affine *kept)
{
    *kept = input_part(plan, form);
    return affine_largest_factor(affine_within(form, (Span){plan->input_count, SIZE_MAX})) <
           100 * COEFFICIENT_NOISE;
}
