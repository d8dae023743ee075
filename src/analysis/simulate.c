#include "analysis/simulate.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/results.h"
#include "analysis/sampling/findings/contributors.h"
#include "analysis/sampling/findings/statistics.h"
#include "base/parallel.h"

enum { MOST_FACETS = 100000, MOST_FAILURES_KEPT = 100000, MOST_VALUES = 20000000, FRESH_STREAM = 2 };
static const uint64_t MOST_SAMPLES = (uint64_t)1 << 53U;

static void check_options(const Arena *arena, const ptol_simulate_options *options)
{
    if (options->samples < 1 || options->samples > MOST_SAMPLES) {
        fail(arena, PTOL_BAD_INPUT, "the number of samples must be from 1 to %" PRIu64, MOST_SAMPLES);
    }
    if (options->facets != 0 && (options->facets < 3 || options->facets > MOST_FACETS)) {
        fail(arena, PTOL_BAD_INPUT, "a polygon needs from 3 to %d facets, not %zu", MOST_FACETS,
             options->facets);
    }
    if ((unsigned)options->polygon > PTOL_POLYGON_MID) {
        fail(arena, PTOL_BAD_INPUT, "unknown kind of polygon");
    }
    if ((unsigned)options->sampling > PTOL_SAMPLING_SOBOL) {
        fail(arena, PTOL_BAD_INPUT, "unknown kind of sampling");
    }
    if (options->sampling == PTOL_SAMPLING_SOBOL && options->samples > MOST_SOBOL_SAMPLES) {
        fail(arena, PTOL_BAD_INPUT, "Sobol sampling gives at most %" PRIu64 " samples", MOST_SOBOL_SAMPLES);
    }
    if (options->threads > MOST_THREADS) {
        fail(arena, PTOL_BAD_INPUT, "at most %d threads can be used, not %zu", MOST_THREADS,
             options->threads);
    }
    if (options->failures_kept > MOST_FAILURES_KEPT) {
        fail(arena, PTOL_BAD_INPUT, "at most %d failed samples can be kept", MOST_FAILURES_KEPT);
    }
}

static Polygon polygon_of(const ptol_simulate_options *options)
{
    if (options->facets == 0) {
        return TRUE_CIRCLES;
    }
    const double inner = cos(M_PI / (double)options->facets);
    const double apothems[] = {
        [PTOL_POLYGON_OUTER] = 1, [PTOL_POLYGON_INNER] = inner, [PTOL_POLYGON_MID] = (1 + inner) / 2};
    return (Polygon){options->facets, apothems[options->polygon]};
}

/* Unless the caller says, as many as about 100,000 small LPs give. It depends on the model alone. */
static uint64_t samples_to_value(const Judge *judge, const ptol_simulate_options *options)
{
    const size_t outputs = judge->plan->system->outputs.count;
    const bool yields = system_yields(judge->plan->system);
    uint64_t solves = yields ? 5 : 1;
    for (size_t i = 0; i < 2 * outputs; i++) {
        const Side *side = &judge->sides[i / 2][i % 2];
        for (size_t k = 0; k < side->reaches.count; k++) {
            solves += side->reaches.items[k].blocks.count;
        }
        solves += side->curved != NULL ? 10 : 0;
    }
    const uint64_t affordable = solves < 10 ? 100000 / solves : 10000;
    const uint64_t wanted = options->statistics_samples > 0 ? options->statistics_samples : affordable;
    const uint64_t most = outputs > 0 || yields ? MOST_VALUES / (2 * outputs + yields) : 0;
    return (uint64_t)fmin(fmin((double)wanted, (double)most), (double)options->samples);
}

static const ptol_rate *rate_of(Arena *arena, const Tally *tally, size_t event)
{
    const ptol_rate rate = tally_rate(tally, event);
    return COPY(arena, ptol_rate, &rate, 1);
}

static void report_requirements(Arena *arena, const System *system, const Tally *tally, uint64_t valued,
                                const ptol_contributors *const *contributors, ptol_simulation *result)
{
    const ptol_requirement_simulation **list =
        NEW(arena, const ptol_requirement_simulation *, system->outputs.count);
    for (size_t i = 0; i < system->outputs.count; i++) {
        const Output *output = &system->outputs.items[i];
        ptol_requirement_simulation *requirement =
            KEEP(arena, ptol_requirement_simulation, .name = text_copy(arena, output->name),
                 .unit = output->unit, .lower_limit = output->min, .upper_limit = output->max,
                 .rate = rate_of(arena, tally, EVENT_OUTPUT + i),
                 .contributors = contributors != NULL ? contributors[1 + i] : NULL);
        result->statistics_samples = describe_values(
            arena, output, tally->values[i], valued < tally->samples ? valued : tally->samples, requirement);
        list[i] = requirement;
    }
    result->requirement_count = system->outputs.count;
    result->requirements = list;
}

static void report_forces(Arena *arena, const System *system, const Tally *tally, uint64_t valued,
                          ptol_simulation *result)
{
    if (system_yields(system)) {
        result->interfering = rate_of(arena, tally, EVENT_INTERFERING);
        result->forced = rate_of(arena, tally, EVENT_FORCED);
        result->force = statistics_of(
            arena, (Values){tally->forces, tally->forces, valued < tally->samples ? valued : tally->samples});
        result->max_force = system->model->mechanism->max_force;
    }
}

static int compare_jams(const void *first, const void *second)
{
    const ptol_jam *a = *(const ptol_jam *const *)first;
    const ptol_jam *b = *(const ptol_jam *const *)second;
    return a->share != b->share ? (a->share < b->share) - (a->share > b->share)
                                : strverscmp(a->joint, b->joint);
}

static void report_jams(Arena *arena, const System *system, const Tally *tally, ptol_simulation *result)
{
    LIST(const ptol_jam *) jams = {0};
    const ContactOrigin *origins = system->contact_origins.items;
    for (size_t i = 0; i < system->contacts.count && tally->jams_examined > 0; i++) {
        if (i == 0 || origins[i].joint != origins[i - 1].joint) {
            const double share =
                (double)tally->jams_by_joint[origins[i].joint] / (double)tally->jams_examined;
            PUSH(arena, jams, KEEP(arena, ptol_jam, text_copy(arena, origins[i].name), share));
        }
    }
    if (jams.count > 1) {
        qsort(jams.items, jams.count, sizeof *jams.items, compare_jams);
    }
    result->jams_examined = tally->jams_examined;
    result->jam_count = jams.count;
    result->jams = jams.items;
}

/* From the design, unless that is NULL. */
static double *draw_one(Arena *arena, const Design *design, Stream stream, uint64_t sample, size_t count)
{
    float *batch = NEW(arena, float, (count + 3) * BATCH);
    double *numbers = NEW(arena, double, count);
    if (design != NULL) {
        design_draw(design, sample / BATCH, batch);
    } else {
        kernel_at(0)->draw(stream, sample / BATCH, count, batch);
    }
    for (size_t i = 0; i < count; i++) {
        numbers[i] = batch[i * BATCH + sample % BATCH];
    }
    return numbers;
}

static void report_failures(Arena *arena, const Plan *plan, const Tally *tally, ptol_simulation *result)
{
    const size_t count = plan->system->deviations.count;
    Assemblies failures = {0};
    for (size_t i = 0; i < tally->failures.count; i++) {
        Arena *scratch = arena_new(arena);
        const uint64_t sample = tally->failures.items[i];
        double *deviations = NEW(scratch, double, count);
        plan_deviations(
            plan, draw_one(scratch, tally->design, (Stream){result->seed, 0}, sample, plan->normal_count),
            draw_one(scratch, NULL, (Stream){result->seed, FRESH_STREAM}, sample, count), deviations);
        PUSH(arena, failures,
             parts_at(arena, plan->system, deviations, text_format(scratch, "sample %" PRIu64, sample + 1)));
        arena_free(scratch);
    }
    result->failure_count = failures.count;
    result->failures = failures.items;
}

static const ptol_summary *summarise_with_methods(Arena *arena, const Judge *judge, const Tally *tally,
                                                  Names notes)
{
    System system = *judge->plan->system;
    system.notes = notes;
    judge_add_notes(arena, judge, &system.notes);
    if (tally->undefined > 0) {
        add_note(arena, &system.notes,
                 "In %" PRIu64
                 " samples an expression has no value, as with the root of a negative number. They count as "
                 "not assembling.",
                 tally->undefined);
    }
    return summarise(arena, &system);
}

ptol_simulation *simulate_system(Arena *arena, const System *system, const ptol_simulate_options *options)
{
    const double start = clock_seconds();
    check_options(arena, options);
    Arena *scratch = arena_new(arena);
    const Plan *plan = plan_new(scratch, system, polygon_of(options));
    Judge *judge = judge_new(scratch, plan);
    const Sampling sampling = {.samples = options->samples,
                               .seed = options->seed,
                               .threads = options->threads > 0 ? options->threads : available_cores(),
                               .valued = samples_to_value(judge, options),
                               .failures_kept = options->failures_kept,
                               .kernel = kernel_at(0),
                               .design = options->sampling};
    const Screens *screens = screens_new(scratch, judge, pilot_samples(options->samples));
    const Tally tally = run_samples(scratch, plan, screens, sampling);

    Names notes = {COPY(scratch, const char *, system->notes.items, system->notes.count), system->notes.count,
                   system->notes.count};
    const ptol_contributors *const *contributors =
        options->contributors ? find_contributors(arena, system, plan->polygon, sampling, &notes) : NULL;

    ptol_simulation *result = NEW_HANDLE(arena, ptol_simulation);
    *result = (ptol_simulation){.summary = summarise_with_methods(arena, judge, &tally, notes),
                                .samples = tally.samples,
                                .seed = options->seed,
                                .interrupted = tally.samples < options->samples ||
                                               (options->contributors && contributors == NULL),
                                .sampling = options->sampling,
                                .assembly_contributors = contributors != NULL ? contributors[0] : NULL,
                                .facets = options->facets,
                                .polygon = options->polygon,
                                .assembly = rate_of(arena, &tally, EVENT_JAMMED),
                                .function = rate_of(arena, &tally, EVENT_BROKEN),
                                .overall = rate_of(arena, &tally, EVENT_EITHER),
                                .solved = tally.solved,
                                .threads = sampling.threads,
                                .instructions = sampling.kernel->name};
    report_requirements(arena, system, &tally, sampling.valued, contributors, result);
    report_forces(arena, system, &tally, sampling.valued, result);
    report_jams(arena, system, &tally, result);
    report_failures(arena, plan, &tally, result);
    arena_free(scratch);
    result->seconds = clock_seconds() - start;
    return result;
}

ptol_status ptol_simulate(ptol_context *context, const ptol_model *model,
                          const ptol_simulate_options *options, ptol_simulation **result)
{
    ENTER(context, arena);
    ptol_simulate_options chosen = ptol_simulate_defaults();
    copy_options(arena, &chosen, options);
    const System *system = system_compile(arena, model, AS_DRAWN);
    *result = simulate_system(arena_new(arena), system, &chosen);
    handle_release(*result);
    return LEAVE();
}

void ptol_simulation_free(ptol_simulation *result)
{
    handle_free(result);
}
