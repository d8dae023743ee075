#include "analysis/diagnose/parts.h"
#include "analysis/resultant/meaning.h"
#include "analysis/resultant/reduce.h"
#include "analysis/results.h"
#include "base/parallel.h"

enum { FEWEST_FACETS = 3, USUAL_FACETS = 8, MOST_FACETS = 1000 };
/* The shares of the time limit after which the exact resultant is given up, and then the better enclosure. */
static const double EXACT_TIME = 0.8, SLIDING_TIME = 0.92;

static size_t find_output(Arena *arena, const System *system, const char *name)
{
    const Place file = {.file = system->model->document->place.file};
    Names names = {0};
    for (size_t i = 0; i < system->outputs.count; i++) {
        if (name != NULL ? text_equal(system->outputs.items[i].name, name) : system->outputs.count == 1) {
            return i;
        }
        PUSH(arena, names, system->outputs.items[i].name);
    }
    if (names.count == 0) {
        fail_at(arena, file, "the model has no requirement; add one to name the two features and the point");
    }
    if (name == NULL) {
        fail_at(arena, file, "the model has several requirements; choose %s with --requirement",
                text_join(arena, names.items, names.count, "or"));
    }
    fail_at(arena, file, "there is no requirement '%s'; %s", name,
            text_suggest(arena, name, names.items, names.count));
}

/* The corners of an outer polygon stand r / cos(pi / n) - r off its circle (Gouyou 2018, II-15). Round a
 * sphere they do so in two directions at once. */
static double deflection_of(const Network *network, size_t facets)
{
    return network->largest_circle * (pow(cos(M_PI / (double)facets), network->has_spheres ? -2 : -1) - 1);
}

static size_t choose_facets(const Arena *arena, const Network *network, const ptol_resultant_options *options)
{
    if (options->facets != 0 && options->deflection != 0) {
        fail(arena, PTOL_BAD_INPUT, "give the number of facets or the deflection, not both");
    }
    if (options->facets != 0 && (options->facets < FEWEST_FACETS || options->facets > MOST_FACETS)) {
        fail(arena, PTOL_BAD_INPUT, "a polygon needs from %d to %d facets, not %zu", FEWEST_FACETS,
             MOST_FACETS, options->facets);
    }
    if (!(options->deflection >= 0)) {
        fail(arena, PTOL_BAD_INPUT, "the deflection must be positive, not %g", options->deflection);
    }
    if (options->deflection == 0) {
        return options->facets != 0 ? options->facets : USUAL_FACETS;
    }
    const double millimetre = network->system->model->millimetre;
    for (size_t facets = FEWEST_FACETS; facets <= MOST_FACETS; facets++) {
        if (deflection_of(network, facets) <= options->deflection * millimetre) {
            return facets;
        }
    }
    fail(arena, PTOL_LIMIT, "a deflection of %g mm needs more than %d facets, the limit, which give %.2g mm",
         options->deflection, MOST_FACETS, deflection_of(network, MOST_FACETS) / millimetre);
}

static void scale_rotations(const Rows *rows, double factor)
{
    for (size_t i = 0; i < rows->count; i++) {
        for (size_t j = 1; j <= 3; j++) {
            rows_at(rows, i).values[j] *= factor;
        }
    }
}

/* Scaling keeps the incidences, so it needs no conversion. */
static const Polyhedron *in_radians(Arena *arena, const Polyhedron *levered, double lever)
{
    Polyhedron *polyhedron = polyhedron_copy(arena, levered, ROUNDED_ROWS);
    scale_rotations(polyhedron->facets, lever);
    scale_rotations(polyhedron->equations, lever);
    scale_rotations(polyhedron->generators, 1 / lever);
    scale_rotations(polyhedron->lines, 1 / lever);
    return polyhedron_finish(polyhedron);
}

static void keep_steps(Arena *arena, const Derivation *derivation, double lever,
                       ptol_resultant_result *result)
{
    const ptol_step **steps = NEW(arena, const ptol_step *, derivation->steps.count);
    for (size_t i = 0; i < derivation->steps.count; i++) {
        const ptol_step *step = &derivation->steps.items[i];
        result->polyhedron = in_radians(arena, step->polyhedron, lever);
        steps[i] = KEEP(arena, ptol_step, text_copy(arena, step->name), step->kind,
                        text_copy(arena, step->description), result->polyhedron, step->seconds);
    }
    result->step_count = derivation->steps.count;
    result->steps = steps;
    result->expression = text_copy(arena, derivation->expression);
}

static ptol_status try_to_reduce(Arena *arena, const PolyBudget *budget, const Network *network,
                                 size_t facets, Lines idle, Derivation *derivation)
{
    ENTER(arena->context, unused);
    (void)unused;
    *derivation = network_reduce(arena, budget, network, facets, idle);
    return LEAVE();
}

/* Returns false if it would take more than that share of the time limit. */
static bool reduce_in_time(Arena *arena, PolyBudget budget, double share, const Network *network,
                           size_t facets, Lines idle, Derivation *derivation)
{
    budget.deadline -= (1 - share) * budget.max_seconds;
    budget.hopeless = NEW(arena, bool, 1);
    Arena *attempt = arena_new(arena);
    const ptol_status status = try_to_reduce(attempt, &budget, network, facets, idle, derivation);
    if (status == PTOL_OK) {
        return true;
    }
    if (status != PTOL_LIMIT || !(*budget.hopeless || clock_seconds() > budget.deadline)) {
        fail(arena, status, "%s", text_copy(arena, ptol_context_error(arena->context)));
    }
    arena_free(attempt);
    return false;
}

/* A set in six dimensions can outgrow any time. It is then enclosed, starting from its image in fewer. */
static Derivation derive(Arena *arena, const PolyBudget *budget, const Network *network, size_t facets,
                         Names *warnings)
{
    const Lines unfelt = unfelt_motions(arena, network);
    if (unfelt.count == 0) {
        return network_reduce(arena, budget, network, facets, (Lines){0});
    }
    Derivation derivation = {0};
    if (reduce_in_time(arena, *budget, EXACT_TIME, network, facets, (Lines){0}, &derivation)) {
        return derivation;
    }
    const Lines sliding = idle_motions(arena, network);
    if (sliding.count == 0 ||
        !reduce_in_time(arena, *budget, SLIDING_TIME, network, facets, sliding, &derivation)) {
        derivation = network_reduce(arena, budget, network, facets, unfelt);
    }
    add_note(
        arena, warnings,
        "The exact resultant would outlast the limit of %g s, so this one encloses it. The requirement has "
        "the same range on both.%s",
        budget->max_seconds,
        isfinite(derivation.stand_off)
            ? ""
            : " Motions that do not change the requirement may be free in this one.");
    return derivation;
}

static ptol_resultant_result *resultant_of(Arena *arena, const Network *network,
                                           const ptol_resultant_options *options)
{
    const Output *output = &network->system->outputs.items[network->output];
    const size_t facets = choose_facets(arena, network, options);
    const PolyBudget budget = poly_budget(arena, options->limits);
    Arena *scratch = arena_new(arena);
    System *noted = annotatable(scratch, network->system);
    for (size_t i = 0; i < noted->choices.count; i++) {
        add_note(
            scratch, &noted->warnings,
            "The sizes of '%s' make a union of polytopes. This one holds them all: it takes any size that "
            "is as near to the one wanted as the list is sure to come.",
            noted->choices.items[i]->adjustment->name);
    }
    const Derivation derivation = derive(scratch, &budget, network, facets, &noted->warnings);
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a reduction that has not failed has a step */
    const Polyhedron *levered = derivation.steps.items[derivation.steps.count - 1].polyhedron;

    ptol_resultant_result *result = NEW_HANDLE(arena, ptol_resultant_result);
    *result = (ptol_resultant_result){.summary = summarise(arena, noted),
                                      .requirement = text_copy(arena, output->name),
                                      .of = text_copy(arena, network->of_name),
                                      .from = text_copy(arena, network->from_name),
                                      .facets = network->largest_circle > 0 ? facets : 0,
                                      .deflection = deflection_of(network, facets),
                                      .translation_stand_off = derivation.stand_off,
                                      .rotation_stand_off = derivation.stand_off / network->lever};
    vector_store(vector_add(network->system->origin, 1, network->at), result->point);
    keep_steps(arena, &derivation, network->lever, result);
    resultant_name_freedoms(arena, network, levered, result);
    resultant_compare(arena, network, levered, result);
    arena_free(scratch);
    return result;
}

ptol_status ptol_resultant(ptol_context *context, const ptol_model *model, const char *requirement,
                           const ptol_resultant_options *options, ptol_resultant_result **result)
{
    ENTER(context, arena);
    ptol_resultant_options chosen = ptol_resultant_defaults();
    copy_options(arena, &chosen, options);
    if (model->kind != PTOL_MODEL_MECHANISM && model->kind != PTOL_MODEL_CHAIN) {
        fail(arena, PTOL_BAD_INPUT,
             "a resultant is a set of torsors, so it needs a model with 'parts' or a 'chain'; 'check' gives "
             "the ranges of this one");
    }
    require_one_pose(arena, model);
    ptol_diagnose_options measured = ptol_diagnose_defaults();
    copy_options(arena, &measured, chosen.measured);
    const double *parts = NULL;
    const System *system = chosen.measured != NULL
                               ? system_of_parts(arena, model, &measured, &parts)
                               : system_at_worst(arena, system_compile(arena, model, AS_DRAWN));
    const size_t wanted = find_output(arena, system, requirement);
    if (system->no_worst_case.cause != NULL && parts == NULL) {
        fail_at(arena, system->no_worst_case.place, "%s", system->no_worst_case.cause);
    }
    *result = resultant_of(arena_new(arena), network_of_parts(arena, system, wanted, parts), &chosen);
    handle_release(*result);
    return LEAVE();
}

void ptol_resultant_free(ptol_resultant_result *result)
{
    handle_free(result);
}
