#include <stdlib.h>

#include "analysis/allocation/obstacles.h"
#include "analysis/allocation/search.h"
#include "analysis/results.h"

enum { MOST_VARIED = 200, MOST_VERIFICATIONS = 5, WORST_CASE_DIGITS = 6, SAMPLED_DIGITS = 4 };

/* Without bounds, a value stays within these factors of its start. */
static const double TIGHTEST = 1e-6;
static const double WIDEST = 1e4;
/* Where a parameter that is 0 in the model starts, in millimetres. */
static const double USUAL_TOLERANCE = 0.01;
/* Samples are chosen to see this many failures at the target, which gives the rate to 1%. */
static const double FAILURES_WANTED = 1e4;
static const double FAILURES_NEEDED = 30;
/* A target that would need more is rare, and its samples are weighted, to the same precision. */
static const double MOST_CHOSEN_SAMPLES = 2e6;
/* With the search this far under the target, nine fresh analyses in ten confirm it. */
static const double FIRST_CAUTION = 2;

static void add_variable(Arena *arena, Study *study, const ptol_varied *variable)
{
    const Parameter *parameter = study_parameter(arena, study->model, variable->name);
    for (size_t i = 0; i < study->count; i++) {
        if (text_equal(study->names[i], variable->name)) {
            fail(arena, PTOL_BAD_INPUT, "'%s' is varied twice; name it once", variable->name);
        }
    }
    if (!(variable->low >= 0 && variable->high >= variable->low && variable->high > 0 &&
          isfinite(variable->low))) {
        fail(arena, PTOL_BAD_INPUT, "'%s' has the bounds %g and %g; give the lower first, and none below 0",
             variable->name, variable->low, variable->high);
    }
    if (parameter->value < 0) {
        fail_at(arena, parameter->place,
                "'%s' is negative, so it is not a width; make it positive, and write -%s where it is used",
                variable->name, variable->name);
    }
    const double start = parameter->value > 0 ? parameter->value : USUAL_TOLERANCE * study->model->millimetre;
    const size_t i = study->count++;
    study->names[i] = parameter->name;
    study->starts[i] = start;
    study->lows[i] = variable->low > 0 ? variable->low : TIGHTEST * fmin(start, variable->high);
    study->highs[i] = isfinite(variable->high) ? variable->high : WIDEST * fmax(start, variable->low);
}

static ptol_simulate_options choose_sampling(const Arena *arena, const ptol_allocate_options *options)
{
    ptol_simulate_options sampling = ptol_simulate_defaults();
    copy_options(arena, &sampling, options->sampling);
    if (sampling.method == PTOL_METHOD_FORM || sampling.polygon == PTOL_POLYGON_BRACKET ||
        sampling.checkpoint != NULL) {
        fail(arena, PTOL_BAD_INPUT, "an allocation takes neither FORM, nor a bracket, nor a checkpoint");
    }
    const double needed = ceil(FAILURES_WANTED / options->max_failure);
    const bool rare = sampling.samples == 0 && needed > MOST_CHOSEN_SAMPLES &&
                      sampling.method == PTOL_METHOD_AUTOMATIC && sampling.sampling == PTOL_SAMPLING_RANDOM;
    if (rare || sampling.precision > 0 || sampling.method == PTOL_METHOD_RARE) {
        sampling.precision = sampling.precision > 0 ? sampling.precision : 1 / sqrt(FAILURES_WANTED);
        return sampling;
    }
    sampling.samples =
        sampling.samples > 0 ? sampling.samples : (uint64_t)fmin(needed, 100 * MOST_CHOSEN_SAMPLES);
    if ((double)sampling.samples * options->max_failure < FAILURES_NEEDED) {
        fail(arena, PTOL_BAD_INPUT,
             "%.3g samples cannot show a failure rate of %g; ask for at least %.3g, or leave out --samples",
             (double)sampling.samples, options->max_failure, FAILURES_NEEDED / options->max_failure);
    }
    return sampling;
}

static Study study_new(Arena *arena, const ptol_model *model, const ptol_varied *const *variables,
                       size_t count, const ptol_allocate_options *options)
{
    if (count == 0 || count > MOST_VARIED) {
        fail(arena, PTOL_BAD_INPUT, "from 1 to %d parameters can be varied, not %zu", MOST_VARIED, count);
    }
    if (!(options->max_failure >= 0 && options->max_failure < 1)) {
        fail(arena, PTOL_BAD_INPUT, "the failure rate to meet is a share under 1, such as 0.001, not %g",
             options->max_failure);
    }
    if ((unsigned)options->rule > PTOL_RULE_PSEUDO_INVERSE) {
        fail(arena, PTOL_BAD_INPUT, "unknown rule of allocation");
    }
    Study study = {.model = model,
                   .names = NEW(arena, const char *, count),
                   .starts = NEW(arena, double, count),
                   .lows = NEW(arena, double, count),
                   .highs = NEW(arena, double, count),
                   .max_failure = options->max_failure,
                   .caution = FIRST_CAUTION};
    for (size_t i = 0; i < count; i++) {
        add_variable(arena, &study, variables[i]);
    }
    if (study.max_failure > 0) {
        study.sampling = choose_sampling(arena, options);
    }
    return study;
}

static const double *first_weights(Arena *arena, Study *study, ptol_rule rule)
{
    if (rule == PTOL_RULE_PSEUDO_INVERSE) {
        return allocation_pseudo_inverse(arena, study);
    }
    double *weights = NEW(arena, double, study->count);
    for (size_t i = 0; i < study->count; i++) {
        weights[i] = study->starts[rule == PTOL_RULE_EQUAL ? 0 : i];
    }
    return weights;
}

/* The values as a user would type them, after each is multiplied by `factor`. */
static const double *typed_values(Arena *arena, const Study *study, const double *values, double factor)
{
    const int digits = study->max_failure > 0 ? SAMPLED_DIGITS : WORST_CASE_DIGITS;
    double *typed = NEW(arena, double, study->count);
    for (size_t i = 0; i < study->count; i++) {
        const double value = values[i] == study->highs[i] ? values[i] : factor * values[i];
        typed[i] = strtod(text_format(arena, "%.*g", digits, value), NULL);
        typed[i] = fmin(fmax(typed[i], study->lows[i]), study->highs[i]);
    }
    return typed;
}

/* Rounding may cross the edge, and then the next lower digit is tried. Fresh samples may disagree, and then
 * the search goes on with them, more cautiously. */
static Trial verify(Arena *arena, Arena *scratch, Study *study, Trial found)
{
    Trial fresh = found;
    for (int attempt = 0; attempt < MOST_VERIFICATIONS && found.verdict == PTOL_PASS; attempt++) {
        const bool sampled = study->max_failure > 0;
        const double factor = sampled ? 1 : 1 - attempt * attempt * pow(10, -WORST_CASE_DIGITS);
        const bool as_found = attempt == MOST_VERIFICATIONS - 1;
        study->sampling.seed++;
        fresh = trial_run(arena, study,
                          as_found ? found.values : typed_values(scratch, study, found.values, factor),
                          TRIAL_REPORT);
        if (fresh.verdict == PTOL_PASS) {
            break;
        }
        if (sampled) {
            study->caution += 0.5;
            found = allocation_tighten(scratch, study, found.values);
        }
    }
    return fresh;
}

/* A worst case shows what limits it just beyond the edge. */
static void find_limits(Arena *arena, Study *study, const Trial *answer, Obstacles *obstacles)
{
    double *wider = NEW(arena, double, study->count);
    for (size_t i = 0; i < study->count; i++) {
        wider[i] = fmin(answer->values[i] * (1 + 2 * study_step(study)), study->highs[i]);
    }
    const Trial beyond = study->max_failure > 0 ? *answer : trial_run(arena, study, wider, TRIAL_REPORT);
    obstacles_of_trial(arena, obstacles, &beyond);
}

static void note_bounds(Arena *arena, const Study *study, const ptol_varied *const *variables,
                        const double *values, Obstacles *obstacles)
{
    for (size_t i = 0; i < study->count; i++) {
        if (values[i] == variables[i]->high || values[i] == variables[i]->low) {
            obstacles_add(arena, obstacles, study->names[i],
                          text_format(arena, "it is at its %s bound, %g",
                                      values[i] == variables[i]->high ? "upper" : "lower", values[i]));
        }
    }
}

static void refuse_runaways(const Arena *arena, const Study *study, const ptol_varied *const *variables,
                            const Trial *found)
{
    for (size_t i = 0; i < study->count && found->verdict == PTOL_PASS; i++) {
        if (isinf(variables[i]->high) && found->values[i] > study->highs[i] / 2) {
            fail(arena, PTOL_BAD_INPUT,
                 "nothing limits '%s': the model still passes with it at %g; vary a tolerance that acts on a "
                 "fit or on a requirement with limits, or give an upper bound, as in --vary %s=0:%g",
                 study->names[i], found->values[i], study->names[i], 10 * study->starts[i]);
        }
    }
}

static const ptol_summary *summary_of(Arena *arena, const Study *study, const Trial *answer)
{
    ptol_summary *summary = COPY(
        arena, ptol_summary, answer->check != NULL ? answer->check->summary : answer->simulation->summary, 1);
    Names notes = {0};
    if (study->cut_short) {
        PUSH(arena, notes,
             "The search stopped before the cost had settled. The values pass, but cheaper ones may exist.");
    }
    summary->note_count = notes.count;
    summary->notes = notes.items;
    return summary;
}

static void keep_values(Arena *arena, const Study *study, const Cost *costs, const double *values,
                        ptol_allocation *result)
{
    const ptol_allocated **parameters = NEW(arena, const ptol_allocated *, study->count);
    for (size_t i = 0; i < study->count; i++) {
        const bool found = result->verdict == PTOL_PASS;
        parameters[i] = KEEP(arena, ptol_allocated, text_copy(arena, study->names[i]),
                             study_parameter(arena, study->model, study->names[i])->value,
                             found ? values[i] : NAN, found ? cost_at(arena, &costs[i], values[i]) : NAN);
        result->cost += parameters[i]->cost;
    }
    result->parameter_count = study->count;
    result->parameters = parameters;
}

static ptol_allocation *allocate(Arena *arena, Arena *scratch, Study *study,
                                 const ptol_varied *const *variables, ptol_rule rule)
{
    Cost *costs = NEW(scratch, Cost, study->count);
    for (size_t i = 0; i < study->count; i++) {
        costs[i] = cost_parse(scratch, study, i, variables[i]->cost);
    }
    Trial found = allocation_widen(scratch, study, first_weights(scratch, study, rule));
    if (found.verdict == PTOL_PASS && rule == PTOL_RULE_CHEAPEST &&
        (study->count > 1 || variables[0]->cost != NULL)) {
        found = allocation_cheapen(scratch, study, costs, found);
    }
    refuse_runaways(arena, study, variables, &found);
    Trial answer = verify(arena, scratch, study, found);
    if (found.verdict != PTOL_PASS) {
        answer = trial_run(arena, study, found.values, TRIAL_REPORT);
    }
    if (answer.refusal != NULL) {
        fail(arena, answer.refusal_status, "%s", answer.refusal);
    }
    Obstacles obstacles = {0};
    ptol_allocation *result = NEW_HANDLE(arena, ptol_allocation);
    *result = (ptol_allocation){.summary = summary_of(arena, study, &answer),
                                .verdict = answer.verdict,
                                .rule = rule,
                                .max_failure = study->max_failure};
    if (answer.verdict == PTOL_PASS) {
        result->check = answer.check;
        result->simulation = answer.simulation;
        find_limits(arena, study, &answer, &obstacles);
    } else {
        obstacles_of_trial(arena, &obstacles, &answer);
    }
    note_bounds(arena, study, variables, answer.values, &obstacles);
    keep_values(arena, study, costs, answer.values, result);
    result->obstacle_count = obstacles.count;
    result->obstacles = obstacles.items;
    result->analyses = study->analyses;
    return result;
}

typedef LIST(const ptol_varied *) VariedList;

/* Puts in place of "*" each row of a stack-up that has a tolerance, and is not named on its own. */
static VariedList with_every_row(Arena *arena, const ptol_model *model, const ptol_varied *const *variables,
                                 size_t count)
{
    VariedList list = {0};
    for (size_t i = 0; i < count; i++) {
        if (!text_equal(variables[i]->name, "*")) {
            PUSH(arena, list, variables[i]);
            continue;
        }
        if (model->stack == NULL) {
            fail(arena, PTOL_BAD_INPUT,
                 "'*' is for the rows of a stack-up; name the parameters that are tolerances");
        }
        for (const Parameter *row = model->parameters; row < model->parameters + model->parameter_count;
             row++) {
            bool named = false;
            for (size_t k = 0; k < count; k++) {
                named = named || text_equal(variables[k]->name, row->name);
            }
            if (!named && row->value > 0) {
                PUSH(arena, list,
                     KEEP(arena, ptol_varied, row->name, variables[i]->low, variables[i]->high,
                          variables[i]->cost));
            }
        }
    }
    return list;
}

ptol_status ptol_allocate(ptol_context *context, const ptol_model *model, const ptol_varied *const *variables,
                          size_t count, const ptol_allocate_options *options, ptol_allocation **result)
{
    ENTER(context, arena);
    ptol_allocate_options chosen = ptol_allocate_defaults();
    copy_options(arena, &chosen, options);
    const VariedList varied = with_every_row(arena, model, variables, count);
    Study study = study_new(arena, model, varied.items, varied.count, &chosen);
    *result = allocate(arena_new(arena), arena, &study, varied.items, chosen.rule);
    handle_release(*result);
    return LEAVE();
}

void ptol_allocation_free(ptol_allocation *result)
{
    handle_free(result);
}
