/* Rare rates on one thread, beside plain Monte Carlo; and how often their intervals hold the truth. */
#include "support/models.h"
#include "support/rare_cases.h"
#include "support/timing.h"

enum { SEEDS = 400 };
static const double PRECISION = 0.01;

/* Counting needs 1 / (precision^2 rate) samples. Its time is scaled from a run of `samples`. */
static void time_model(Arena *arena, const char *file, const char *settings, double target, uint64_t samples)
{
    const ptol_model *model = example_model(arena, file, settings);
    ptol_simulate_options options = ptol_simulate_defaults();
    options.threads = 1;
    options.method = PTOL_METHOD_RARE;
    options.precision = PRECISION;
    double start = processor_seconds();
    const ptol_simulation *rare = simulated_with(arena, model, options);
    const double seconds = processor_seconds() - start;
    assert_true(rare->reached);
    printf("%s %s: assembly %.3g, function %.3g\n", file, settings, rare->assembly->failure,
           rare->function->failure);
    expect_at_most("every rate to 1%, by importance sampling", seconds, target, "s");

    options = ptol_simulate_defaults();
    options.threads = options.statistics_samples = 1;
    options.samples = samples;
    start = processor_seconds();
    const ptol_simulation *plain = simulated_with(arena, model, options);
    const double each = (processor_seconds() - start) / (double)samples;
    double least = rare->assembly->failure;
    for (size_t i = 0; i < rare->requirement_count; i++) {
        least = fmin(least, rare->requirements[i]->rate->failure);
    }
    show_figure(text_format(arena, "the same by counting, scaled from %.0e samples", (double)samples),
                each / (PRECISION * PRECISION * least), "s");
    assert_rate(plain->overall, rare->overall->failure, samples);
}

/* Of 400 seeds, a true 95% gives 91.5% to 98.5% all but once in a thousand. */
static void measure_coverage(Arena *arena)
{
    const RareCases cases = rare_cases(arena);
    printf("Seeds, of %d, whose 95%% interval holds the exact rate\n", SEEDS);
    for (const RareCase *known = cases.items; known < cases.items + cases.count; known++) {
        const Coverage coverage = coverage_of(arena, known, SEEDS, 0.05);
        const char *name = text_format(arena, "%s, %.1e (mean / exact: %.4f)", known->name, known->overall,
                                       coverage.mean_ratio);
        expect_at_least(name, 100.0 * (double)coverage.covered / SEEDS, 91.5, "%");
    }
}

static void time_rare_events(Arena *arena)
{
    time_model(arena, "two-pin-cover.yaml", "size_tolerance=0.06 limit=0.29", 0.5, 100000000);
    time_model(arena, "plug.yaml", "", 2, 30000000);
    measure_coverage(arena);
}

int main(void)
{
    run_guarded(time_rare_events);
    return targets_missed();
}
