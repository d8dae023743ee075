#include "analysis/review/review.h"

#include <string.h>

#include "analysis/results.h"
#include "analysis/review/calls.h"
#include "analysis/sampling/findings/contributors.h"
#include "analysis/simulate/simulate.h"
#include "base/parallel.h"

enum { MOST_DETAILED = 40, FEWEST_JAMS = 20 };
/* For a second or so of contributors: their samples, times the size of the model. */
static const double CONTRIBUTORS_EFFORT = 2e7;

static void adopt_warnings(Arena *arena, Review *review, const ptol_summary *summary)
{
    for (size_t i = 0; i < summary->warning_count; i++) {
        add_note(arena, &review->warnings, "%s", summary->warnings[i]);
    }
}

static void adopt_remarks(Arena *arena, Review *review, const ptol_summary *summary)
{
    adopt_warnings(arena, review, summary);
    for (size_t i = 0; i < summary->note_count; i++) {
        add_note(arena, &review->notes, "%s", summary->notes[i]);
    }
}

static void add_worst_case(Arena *arena, Review *review, const System *system)
{
    const char *unbounded = system->no_worst_case.cause;
    if (unbounded != NULL) { /* its advice is for 'check' */
        review->no_check = text_format(arena, "This report is statistical only: %.*s.",
                                       (int)strcspn(unbounded, ";"), unbounded);
        return;
    }

    ptol_check_result **check = HOLDER(arena, ptol_check_result);
    const char *cause = excuse(arena, ptol_check(arena->context, review->model, NULL, check));
    if (cause != NULL) {
        review->no_check = text_format(arena, "There is no worst case: %s.", cause);
        return;
    }
    review->check = *check;
    adopt_remarks(arena, review, review->check->summary);
    for (size_t i = 0; i < review->requirements.count; i++) {
        review->requirements.items[i].check = review->check->requirements[i];
    }
}

/* No more samples than the options have, if they say. */
static Sampling sampling_of(const ptol_simulate_options *options, uint64_t samples)
{
    return (Sampling){.samples =
                          options->samples == 0 || samples < options->samples ? samples : options->samples,
                      .seed = options->seed,
                      .threads = options->threads > 0 ? options->threads : available_cores(),
                      .kernel = kernel_at(0)};
}

static void add_simulation(Arena *arena, Review *review, const System *system,
                           const ptol_simulate_options *options)
{
    ptol_simulation **simulation = HOLDER(arena, ptol_simulation);
    insist(arena, ptol_simulate(arena->context, review->model, options, simulation));
    review->simulation = *simulation;
    review->function = review->simulation->function;
    adopt_remarks(arena, review, review->simulation->summary);
    const Histograms histograms =
        sample_histograms(arena, system, sampling_of(options, histogram_samples(system)));
    review->jam_count = review->simulation->jams_examined >= FEWEST_JAMS ? review->simulation->jam_count : 0;
    review->clearance = histograms.clearance;
    review->force = histograms.force;
    review->can_jam = system->contacts.count > 0 || review->simulation->assembly->failure > 0;
    for (size_t i = 0; i < review->requirements.count; i++) {
        RequirementReview *requirement = &review->requirements.items[i];
        requirement->simulation = review->simulation->requirements[i];
        requirement->rate = requirement->simulation->rate;
        requirement->statistics = requirement->simulation->value;
        requirement->histogram = histograms.outputs[i];
    }
}

/* A sample costs about as much as the model has deviations and contacts. */
static uint64_t contributor_samples(const System *system)
{
    enum { FEWEST = 20000, MOST = 200000 };
    const double size = (double)(system->deviations.count + system->contacts.count + 1);
    return (uint64_t)fmin(MOST, FEWEST * fmax(1, round(CONTRIBUTORS_EFFORT / size / FEWEST)));
}

static void add_contributors(Arena *arena, Review *review, const System *system, uint64_t asked,
                             const ptol_simulate_options *options)
{
    Sampling sampling = sampling_of(options, contributor_samples(system));
    sampling.samples = asked > 0 ? asked : sampling.samples;
    Names notes = {0};
    const ptol_contributors *const *lists = find_contributors(arena, system, NULL, sampling, &notes);
    stop_if_interrupted(arena);
    for (size_t i = 0; i < notes.count; i++) {
        if (!text_starts_with(notes.items[i], NO_WORST_CASE_SHARES)) {
            add_note(arena, &review->notes, "%s", notes.items[i]);
        }
    }
    review->contributor_samples = sampling.samples;
    review->assembly_contributors = lists[0];
    for (size_t i = 0; i < review->requirements.count; i++) {
        review->requirements.items[i].contributors = lists[1 + i];
    }
}

static bool is_a_displacement(const ptol_model *model, size_t requirement)
{
    return model->chain != NULL ||
           (model->mechanism != NULL &&
            model->mechanism->requirements.items[requirement].type != REQUIREMENT_CYLINDRICITY &&
            model->mechanism->requirements.items[requirement].type <= REQUIREMENT_DISTANCE);
}

static void add_resultants(Arena *arena, Review *review, const System *system, double seconds)
{
    const double deadline = clock_seconds() + seconds;
    system = review->check != NULL && seconds > 0 ? system_at_worst(arena, system) : system;
    for (size_t i = 0; i < review->detailed; i++) {
        RequirementReview *requirement = &review->requirements.items[i];
        const char *cause = "the model has no worst case";
        if (!is_a_displacement(review->model, i)) {
            continue;
        }
        if (review->check != NULL) {
            const double share = (deadline - clock_seconds()) / (double)(review->detailed - i);
            requirement->resultant =
                view_resultant(arena, system, i, requirement->check->verdict, share, &cause);
        }
        if (requirement->resultant == NULL) {
            requirement->no_resultant =
                text_format(arena, "The resultant of %s is left out: %s.", requirement->name, cause);
        }
    }
}

static void add_sweep(Arena *arena, Review *review, const ptol_swept *swept,
                      const ptol_simulate_options *sampling)
{
    if (swept->count < 2) {
        fail(arena, PTOL_BAD_INPUT, "the sweep of '%s' needs at least two values", swept->parameter);
    }
    ptol_sweep_result **simulated = HOLDER(arena, ptol_sweep_result);
    ptol_sweep_result **checked = HOLDER(arena, ptol_sweep_result);
    insist(arena, ptol_sweep(arena->context, review->model, swept->parameter, swept->values, swept->count,
                             sampling, simulated));
    const char *cause = excuse(arena, ptol_sweep(arena->context, review->model, swept->parameter,
                                                 swept->values, swept->count, NULL, checked));
    const char *no_check =
        cause != NULL && review->check != NULL
            ? text_format(arena, "The sweep of %s has no worst case: %s.", swept->parameter, cause)
            : NULL;
    stop_if_interrupted(arena);
    adopt_warnings(arena, review, (*simulated)->summary);
    if (cause == NULL) {
        adopt_warnings(arena, review, (*checked)->summary);
    }
    PUSH(arena, review->sweeps, (SweepReview){*simulated, *checked, no_check});
}

static ptol_diagnose_options diagnosing_of(const Arena *arena, const ptol_report_options *options)
{
    ptol_diagnose_options diagnosing = ptol_diagnose_defaults();
    copy_options(arena, &diagnosing, options->diagnosing);
    return diagnosing;
}

static void add_diagnosis(Arena *arena, Review *review, const ptol_report_options *options)
{
    ptol_diagnosis **diagnosis = HOLDER(arena, ptol_diagnosis);
    insist(arena, ptol_diagnose(arena->context, review->model, options->measured_path, options->diagnosing,
                                diagnosis));
    Names paths = {0};
    const ptol_diagnose_options diagnosing = diagnosing_of(arena, options);
    for (size_t i = options->measured_path != NULL ? 0 : 1; i <= diagnosing.file_count; i++) {
        PUSH(arena, paths, i > 0 ? diagnosing.files[i - 1].path : options->measured_path);
    }
    for (size_t i = 0; i < diagnosing.points_count; i++) {
        PUSH(arena, paths, diagnosing.points[i].path);
    }
    review->measured_path = text_join(arena, paths.items, paths.count, "and");
    review->diagnosis = *diagnosis;
    adopt_remarks(arena, review, review->diagnosis->summary);
}

static void add_surrogate(Arena *arena, Review *review, const ptol_surrogate_options *options)
{
    ptol_surrogate **surrogate = HOLDER(arena, ptol_surrogate);
    const ptol_status status = ptol_surrogate_fit(arena->context, review->model, options, surrogate);
    if (status == PTOL_BAD_INPUT && strstr(ptol_context_error(arena->context), "--allow-solver") != NULL) {
        fail_at(arena, review->model->equations->solver->place,
                "the solver has runs to make; make them with 'polytol surrogate --allow-solver --write-table "
                "FILE.csv', and report with --table FILE.csv");
    }
    insist(arena, status);
    review->surrogate = *surrogate;
    adopt_remarks(arena, review, review->surrogate->summary);
}

static size_t detailed_of(const Review *review)
{
    return review->requirements.count < MOST_DETAILED ? review->requirements.count : MOST_DETAILED;
}

static const char *path_of(const ptol_model *model)
{
    return model->stack != NULL ? model->stack->file : model->document->place.file;
}

static void add_analyses(Arena *arena, Review *review, const ptol_report_options *options,
                         const ptol_simulate_options *sampling)
{
    const System *system = system_compile(arena, review->model, AS_DRAWN);
    review->summary = summarise(arena, system);
    review->sketch = sketch_of(arena, review->model);
    adopt_remarks(arena, review, review->summary);
    for (size_t i = 0; i < system->outputs.count; i++) {
        const Output *output = &system->outputs.items[i];
        PUSH(arena, review->requirements,
             (RequirementReview){.name = output->name,
                                 .unit = output->unit,
                                 .lower_limit = output->min,
                                 .upper_limit = output->max});
    }
    review->detailed = detailed_of(review);
    add_worst_case(arena, review, system);
    for (size_t i = 0; i < options->sweep_count; i++) {
        add_sweep(arena, review, options->sweeps[i], sampling);
    }
    const System *sampled = system_in_play(arena, system, sampling->play);
    add_simulation(arena, review, sampled, sampling);
    if (options->contributors) {
        add_contributors(arena, review, sampled, options->contributor_samples, sampling);
    }
    add_resultants(arena, review, system, options->resultant_seconds);
}

static const ptol_rate *as_rate(Arena *arena, const ptol_surrogate_rate *rate)
{
    return KEEP(arena, ptol_rate, .failure = rate->failure, .low = rate->low, .high = rate->high);
}

/* A model that takes its outputs from a solver has only its surrogate to go by. */
static void rest_on_surrogate(Arena *arena, Review *review, const ptol_report_options *options)
{
    const ptol_surrogate *surrogate = review->surrogate;
    if (options->sweep_count > 0) {
        fail(arena, PTOL_BAD_INPUT, "a model with a solver cannot be swept; choose one value with --set");
    }
    review->summary = surrogate->summary;
    review->seed = surrogate->seed;
    review->function = as_rate(arena, surrogate->function);
    review->no_check = "There is no worst case: the outputs come from a solver, so every figure is an "
                       "approximation from a surrogate.";
    for (size_t i = 0; i < surrogate->requirement_count; i++) {
        const ptol_requirement_surrogate *fit = surrogate->requirements[i];
        PUSH(arena, review->requirements,
             (RequirementReview){.name = fit->name,
                                 .unit = fit->unit,
                                 .lower_limit = fit->lower_limit,
                                 .upper_limit = fit->upper_limit,
                                 .rate = as_rate(arena, fit->rate),
                                 .statistics = fit->value});
    }
    review->detailed = detailed_of(review);
}

const Review *review_model(Arena *arena, const ptol_model *model, const ptol_report_options *options)
{
    if (!(options->resultant_seconds >= 0)) {
        fail(arena, PTOL_BAD_INPUT, "the time for resultants cannot be %g s", options->resultant_seconds);
    }
    ptol_simulate_options sampling = ptol_simulate_defaults();
    copy_options(arena, &sampling, options->sampling);
    sampling.contributors = false;
    if (sampling.facets != 0 || sampling.polygon == PTOL_POLYGON_BRACKET) {
        fail(arena, PTOL_BAD_INPUT, "a report samples on true circles, so it takes no polygons");
    }
    work_alone(arena);
    Review *review = KEEP(arena, Review, .model = model, .path = path_of(model), .seed = sampling.seed);
    const bool solved = model->equations != NULL && model->equations->solver != NULL;
    /* First what a slip of the user's can spoil, so that the refusal comes soon. */
    if (options->measured_path != NULL ||
        diagnosing_of(arena, options).file_count + diagnosing_of(arena, options).points_count > 0) {
        add_diagnosis(arena, review, options);
    }
    if (options->surrogate != NULL || solved) {
        add_surrogate(arena, review, options->surrogate);
    }
    if (solved) {
        rest_on_surrogate(arena, review, options);
    } else {
        add_analyses(arena, review, options, &sampling);
    }
    for (size_t i = 0; review->surrogate != NULL && i < review->requirements.count; i++) {
        review->requirements.items[i].surrogate = review->surrogate->requirements[i];
    }
    review->summary = summary_with(arena, review->summary, review->notes, review->warnings);
    review->graph = graph_of(arena, model);
    return review;
}
