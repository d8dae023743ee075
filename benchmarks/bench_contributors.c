/* What --contributors adds to a simulation, on one thread, for each way of halving a tolerance. */
#include "support/assemblies.h"
#include "support/large_models.h"
#include "support/models.h"
#include "support/timing.h"

enum { TURNS = 3, MILLION = 1000000 };

static double seconds_to_simulate(Arena *arena, const ptol_model *model, uint64_t samples, bool contributors)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = samples;
    options.contributors = contributors;
    options.threads = 1;
    const double start = processor_seconds();
    simulated_with(arena, model, options);
    return processor_seconds() - start;
}

/* Quick runs take turns, and the quickest counts, because a shared machine's speed drifts. */
static void time_model(Arena *arena, const char *name, const ptol_model *model, uint64_t samples)
{
    double plain = INFINITY;
    double with = INFINITY;
    for (int turn = 0; turn < TURNS && (turn == 0 || plain < 1); turn++) {
        plain = fmin(plain, seconds_to_simulate(arena, model, samples, false));
        with = fmin(with, seconds_to_simulate(arena, model, samples, true));
    }
    printf("%s, %g samples\n", name, (double)samples);
    show_figure("the simulation", plain, "s");
    expect_at_most("with contributors", with / plain, 3, "times");
}

/* Its limit is three sigmas off if the rows are normal. Every `uniform_step`th is uniform instead. */
static const ptol_model *stack_up(Arena *arena, int rows, int uniform_step)
{
    Text variables = {.arena = arena};
    Text sum = {.arena = arena};
    double squares = 0;
    for (int i = 1; i <= rows; i++) {
        const double tolerance = 0.01 * (1 + i % 10);
        squares += tolerance * tolerance;
        text_add(&variables, "  v%d: {limits: 1 ±%g, distribution: %s}\n", i, tolerance,
                 i % uniform_step == 0 ? "uniform" : "normal");
        text_add(&sum, " + v%d", i);
    }
    return model_of(arena, "polytol: 1\nvariables:\n%srequirements:\n  y: {value: 0%s, max: %g}\n",
                    text_string(&variables), text_string(&sum), rows + sqrt(squares));
}

static void time_contributors(Arena *arena)
{
    static const char *const EXAMPLES[] = {"two-pin-cover.yaml", "flange.yaml",   "plug.yaml",
                                           "lens-mount.yaml",    "ishigami.yaml", "clutch.yaml"};
    for (size_t i = 0; i < COUNT(EXAMPLES); i++) {
        time_model(arena, EXAMPLES[i], example_model(arena, EXAMPLES[i], ""), MILLION);
    }
    time_model(arena, "two-pin-cover.yaml", example_model(arena, "two-pin-cover.yaml", ""),
               30 * (uint64_t)MILLION);
    time_model(arena, "20 pins in a ring", model_of(arena, "%s", ring_of_pins(arena, 20, 0.02)), MILLION);
    const char *flanges = flanges_in_series(arena, 10, 0.015);
    time_model(arena, "10 flanges in series", model_of(arena, "%s", flanges), MILLION);
    time_model(arena, "The same, all uniform", model_of(arena, "distribution: uniform\n%s", flanges),
               MILLION / 10);
    time_model(arena, "A stack-up of 1,000 normal rows", stack_up(arena, 1000, 1001), MILLION);
    time_model(arena, "The same, with 10 uniform", stack_up(arena, 1000, 100), MILLION / 4);
    const char *gearbox = gearbox_text(arena, 12, 0.06);
    time_model(arena, "A gearbox of 26 parts", model_of(arena, "%s", gearbox), MILLION);
    time_model(arena, "The same, all uniform", model_of(arena, "distribution: uniform\n%s", gearbox),
               MILLION / 10);
}

int main(void)
{
    run_guarded(time_contributors);
    return targets_missed();
}
