/* Surrogates of two test functions, over many seeds: the most runs and the worst error of any. */
#include "support/surrogates.h"
#include "support/timing.h"

enum { SEEDS = 20 };

/* Both follow from the functions; tests/analysis/surrogate/test_fits.c works them out. */
static const double ISHIGAMI_FIRST = 0.3139052, FOUR_BRANCH_RATE = 4.457331e-3;

typedef struct {
    double runs, error, seconds;
} Worst;

static Worst over_seeds(Arena *arena, const char *file, ptol_surrogate_options options)
{
    const ptol_model *model = example_model(arena, file, "");
    const double start = processor_seconds();
    Worst worst = {0};
    for (options.seed = 1; options.seed <= SEEDS; options.seed++) {
        const ptol_surrogate *result = fitted(arena, model, options);
        const ptol_requirement_surrogate *only = result->requirements[0];
        const double error = options.method == PTOL_SURROGATE_PCE
                                 ? sobol_of(only, "x1")->first - ISHIGAMI_FIRST
                                 : only->rate->failure / FOUR_BRANCH_RATE - 1;
        worst.runs = fmax(worst.runs, (double)result->evaluations);
        worst.error = fmax(worst.error, 100 * fabs(error));
    }
    worst.seconds = (processor_seconds() - start) / SEEDS;
    return worst;
}

static void measure_surrogates(Arena *arena)
{
    printf("Surrogates, the worst of %d seeds\n", SEEDS);
    const Worst chaos = over_seeds(arena, "ishigami.yaml", surrogate_options(PTOL_SURROGATE_PCE, 1));
    expect_at_most("Ishigami by chaos", chaos.runs, 400, "runs");
    expect_at_most("  error of the first Sobol index", chaos.error, 0.5, "points");
    show_figure("  mean time", chaos.seconds, "s");

    ptol_surrogate_options options = surrogate_options(PTOL_SURROGATE_KRIGING, 1);
    const Worst kriging = over_seeds(arena, "four-branch.yaml", options);
    expect_at_most("four branches by kriging", kriging.runs, 150, "runs");
    expect_at_most("  error of the rate", kriging.error, 5, "%");
    show_figure("  mean time", kriging.seconds, "s");
    for (options.stop = PTOL_STOP_U; options.stop <= PTOL_STOP_STABLE; options.stop++) {
        const Worst moro = over_seeds(arena, "four-branch.yaml", options);
        show_figure(options.stop == PTOL_STOP_U ? "the same with --stop u" : "the same with --stop stable",
                    moro.runs, "runs");
        show_figure("  error of the rate", moro.error, "%");
        show_figure("  mean time", moro.seconds, "s");
    }
}

int main(void)
{
    run_guarded(measure_surrogates);
    return targets_missed();
}
