#include "analysis/simulate/simulate.h"

#include <inttypes.h>

#include "analysis/results.h"
#include "analysis/sampling/findings/contributors.h"
#include "analysis/sampling/runs/bracket.h"
#include "analysis/simulate/demand.h"
#include "analysis/simulate/methods.h"
#include "analysis/simulate/present.h"
#include "analysis/simulate/samples.h"
#include "analysis/simulate/settle.h"
#include "analysis/simulate/warnings.h"
#include "base/parallel.h"

enum { MOST_VALUES = 20000000 };
/* After an interrupt, the statistics take no more values than this. */
static const double VALUES_IN_HASTE = 2e6;

/* The share of the overall rate under which another needs no digits. Counting cannot chase what it has not
 * seen. */
static const double NEGLIGIBLE[] = {[PTOL_METHOD_AUTOMATIC] = 1e-4,
                                    [PTOL_METHOD_MONTE_CARLO] = 1e-2,
                                    [PTOL_METHOD_RARE] = 1e-7,
                                    [PTOL_METHOD_FORM] = 0};

typedef enum { EACH_RATE, OVERALL_RATE } Scope;

static uint64_t samples_to_value(Arena *arena, const Judge *judge, const ptol_simulate_options *options)
{
    const System *system = judge->plan->system;
    const uint64_t wanted =
        options->statistics_samples > 0 ? options->statistics_samples : values_affordable(arena, judge);
    const uint64_t kept = 2 * system->outputs.count + system_yields(system);
    const uint64_t most = kept > 0 ? MOST_VALUES / kept : 0;
    return (uint64_t)fmin(fmin((double)wanted, (double)most), (double)options->samples);
}

static void remark_on_samples(Arena *arena, System *annotated, const Judge *judge, const Tally *tally)
{
    judge_add_notes(arena, judge, &annotated->notes);
    if (tally->undefined > 0) {
        add_note(
            arena, &annotated->warnings,
            "In %" PRIu64
            " samples %san expression has no value, as with the root of a negative number. They count as "
            "not assembling.",
            tally->undefined, annotated->loop != NULL ? "the unknowns have no solution, or " : "");
    }
}

const System *system_in_play(Arena *arena, const System *system, ptol_play play)
{
    const Mechanism *mechanism = system->model->mechanism;
    const bool random = play == PTOL_PLAY_AS_MODELLED ? mechanism != NULL && mechanism->random_play
                                                      : play == PTOL_PLAY_RANDOM;
    return random ? with_random_play(arena, system) : system;
}

/* Only a limit that the caller gave may end a run before it has a result. */
static double stated_deadline(const ptol_simulate_options *given, double start)
{
    return given->seconds > 0 ? start + given->seconds : 0;
}

static ptol_simulation *simulate(Arena *arena, const System *system, const ptol_simulate_options *given,
                                 Scope scope, double start)
{
    const ptol_simulate_options options = settle_options(arena, system, *given);
    Arena *scratch = arena_new(arena);
    back_up_deadline(scratch, stated_deadline(given, start));
    system = system_in_play(scratch, system, options.play);
    Judge *judge = judge_new(scratch, plan_new(scratch, system, polygon_of(options.facets, options.polygon)));
    ptol_simulation *result = NEW_HANDLE(arena, ptol_simulation);
    System *annotated = annotatable(scratch, system);
    Simulation simulation = {
        .arena = arena,
        .scratch = scratch,
        .judge = judge,
        .options = options,
        .concern = {scope == OVERALL_RATE ? options.precision / 10 : NEGLIGIBLE[options.method],
                    scope == OVERALL_RATE},
        .sampling = {.samples = options.samples,
                     .seed = options.seed,
                     .threads = options.threads,
                     .valued = samples_to_value(scratch, judge, &options),
                     .failures_kept = options.failures_kept,
                     .kernel = kernel_at(0),
                     .design = options.sampling,
                     .deadline = options.seconds > 0 ? start + options.seconds : 0},
        .findings = {.rates = NEW(arena, ptol_rate, event_count(system)),
                     .notes = &annotated->notes,
                     .warnings = &annotated->warnings},
        .result = result};
    *result = (ptol_simulation){.seed = options.seed,
                                .sampling = options.sampling,
                                .facets = options.facets,
                                .polygon = options.polygon,
                                .method = options.method,
                                .precision = options.precision,
                                .time_limit = options.seconds,
                                .threads = options.threads,
                                .instructions = simulation.sampling.kernel->name};
    require_room_for_samples(&simulation);
    Tally *tally = find_rates(&simulation);
    if (is_interrupted(arena->context)) {
        tally->valued =
            (uint64_t)fmin((double)tally->valued, VALUES_IN_HASTE / (double)(system->outputs.count + 1));
    }
    result->kept = keep_samples(&simulation);
    const ptol_contributors *const *contributors =
        options.contributors
            ? find_contributors(arena, system, judge->plan, simulation.sampling, &annotated->notes)
            : NULL;
    result->interrupted = result->interrupted || (options.contributors && contributors == NULL);
    remark_on_samples(scratch, annotated, judge, tally);
    repeat_warnings_as_notes(scratch, annotated, system->warnings.count);
    warn_of_zero_zones(scratch, system->model, &annotated->warnings);
    if (scope == EACH_RATE) {
        back_up_deadline(scratch, simulation.sampling.deadline);
        warn_of_play(scratch, judge, &simulation.findings.rates[EVENT_OUTPUT], &annotated->warnings);
    }
    result->summary = summarise(arena, annotated);
    result->mode_count = simulation.findings.modes.count;
    result->modes = simulation.findings.modes.items;
    present_tally(arena, judge->plan, tally, simulation.findings.rates, contributors, result);
    if (scope == EACH_RATE) {
        count_demand(arena, system, result);
    }
    arena_free(scratch);
    result->seconds = clock_seconds() - start;
    return result;
}

ptol_simulation *simulate_system(Arena *arena, const System *system, const ptol_simulate_options *options)
{
    return simulate(arena, system, options, EACH_RATE, clock_seconds());
}

ptol_simulation *simulate_overall(Arena *arena, const System *system, const ptol_simulate_options *options)
{
    return simulate(arena, system, options, OVERALL_RATE, clock_seconds());
}

ptol_status ptol_simulate(ptol_context *context, const ptol_model *model,
                          const ptol_simulate_options *options, ptol_simulation **result)
{
    ENTER(context, arena);
    ptol_simulate_options chosen = ptol_simulate_defaults();
    copy_options(arena, &chosen, options);
    const double start = clock_seconds();
    back_up_deadline(arena, stated_deadline(&chosen, start));
    const System *system = system_compile(arena, model, AS_DRAWN);
    *result = simulate(arena_new(arena), system, &chosen, EACH_RATE, start);
    handle_release(*result);
    return LEAVE();
}

void ptol_simulation_free(ptol_simulation *result)
{
    handle_free(result);
}
