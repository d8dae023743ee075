#include "cli/commands.h"
#include "cli/model.h"
#include "cli/progress.h"
#include "cli/sweep.h"

enum { USUAL_FAILURES_KEPT = 1000 };

static const Option OPTIONS[] = {
    MODEL_OPTIONS,
    SWEEP_OPTIONS,
    {"--samples", "N", "how many assemblies to draw (1000000)"},
    {"--seed", "S", "the same seed gives the same counts on any machine (1)"},
    {"--threads", "T", "(every core)"},
    {"--method", "mc", "plain Monte Carlo"},
    {"--sampling", "KIND", "random, lhs (Latin hypercube) or sobol (random)"},
    {"--contributors", NULL, "say what each tolerance does, at one more run for each"},
    {"--facets", "N", "take round contacts as polygons of N facets (true circles)"},
    {"--polygon", "KIND", "outer, inner or mid (outer)"},
    {"--statistics", "N", "take means and quantiles from the first N samples (by their cost)"},
    {"--max-failure", "P", "exit with 1 if a larger share fails to assemble or to work"},
    {"--failures", "FILE.csv", "write the first failed samples, for 'polytol diagnose'"},
    {"--keep", "N", "how many of those to write (1000)"},
    {0},
};

static ptol_simulate_options read_options(const Invocation *invocation)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = option_count(invocation, "--samples", options.samples);
    options.seed = option_count(invocation, "--seed", options.seed);
    options.threads = option_count(invocation, "--threads", options.threads);
    options.facets = option_count(invocation, "--facets", options.facets);
    options.statistics_samples = option_count(invocation, "--statistics", options.statistics_samples);
    options.sampling = (ptol_sampling)option_choice(
        invocation, "--sampling", (const char *[]){"random", "lhs", "sobol", NULL}, options.sampling);
    options.contributors = has_option(invocation, "--contributors");
    options.polygon = (ptol_polygon)option_choice(
        invocation, "--polygon", (const char *[]){"outer", "inner", "mid", NULL}, options.polygon);
    option_choice(invocation, "--method", (const char *[]){"mc", NULL}, 0);
    if (options.facets == 0 && (has_option(invocation, "--polygon") || has_option(invocation, "--facets"))) {
        usage_error(invocation, "a polygon needs its number of facets, as in --facets 12");
    }
    if (has_option(invocation, "--failures")) {
        options.failures_kept = option_count(invocation, "--keep", USUAL_FAILURES_KEPT);
    } else if (has_option(invocation, "--keep")) {
        usage_error(invocation, "--keep needs a file to write to: --failures FILE.csv");
    }
    return options;
}

static ExitStatus run(const Invocation *invocation)
{
    ptol_context *context = invocation->context;
    const ptol_simulate_options options = read_options(invocation);
    const double max_failure = option_number(invocation, "--max-failure", 1);
    if (max_failure < 0 || max_failure > 1) {
        usage_error(invocation, "--max-failure is a share from 0 to 1, such as 0.001 or 50e-6");
    }
    if (has_option(invocation, "--sweep")) {
        return run_sweep(invocation, &options);
    }
    ptol_model *model = load_model(invocation);
    ptol_simulation *result = NULL;
    char *report = NULL;
    progress_begin(context);
    const ptol_status outcome = ptol_simulate(context, model, &options, &result);
    progress_end(context);
    require(invocation, outcome);
    require(invocation, ptol_simulation_report(context, result, output_format(invocation), &report));
    print_report(report);
    const char *failures = option_text(invocation, "--failures", NULL);
    if (failures != NULL) {
        write_parts(invocation, result->summary, result->failures, result->failure_count, failures);
    }
    const ExitStatus status = result->interrupted                      ? EXIT_UNDECIDED
                              : result->overall->failure > max_failure ? EXIT_NOT_CONFORMING
                                                                       : EXIT_DONE;
    ptol_simulation_free(result);
    ptol_model_free(model);
    return status;
}

const Command SIMULATE_COMMAND = {
    "simulate",
    "MODEL",
    "Estimate how often the parts fail to assemble or to work",
    OPTIONS,
    "Examples:\n"
    "  polytol simulate polytopes/flange.yaml --samples 1e7 --set t=0.02\n"
    "  polytol simulate polytopes/two-pin-cover.yaml --facets 12 --polygon inner --json\n\n"
    "Ctrl-C prints the result so far.\n"
    "Exit status: 0 done, 1 over --max-failure, 2 bad input, 3 interrupted.\n",
    run,
};
