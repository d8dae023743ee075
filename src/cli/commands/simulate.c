#include <stdio.h>

#include "cli/commands/commands.h"
#include "cli/study/model.h"
#include "cli/study/sampling.h"
#include "cli/study/sweep.h"
#include "cli/team/team.h"
#include "cli/terminal/progress.h"

enum { USUAL_FAILURES_KEPT = 1000 };

static const Option OPTIONS[] = {
    MODEL_OPTIONS,
    SWEEP_OPTIONS,
    {"--method", "auto|mc|rare|form", "Monte Carlo, importance sampling or FORM (auto)"},
    {"--samples", "N", "how many assemblies to draw; alone, it asks for plain Monte Carlo"},
    {"--precision", "R", "the relative standard error that each rate should reach (0.02)"},
    {"--time-limit", "SECONDS", "stop short of that precision (10, or 120 with a method or a precision)"},
    {"--seed", "S", "the same seed gives the same counts on any machine (1)"},
    {"--threads", "T", "(every core)"},
    {"--sampling", "random|lhs|sobol", "lhs is a Latin hypercube (random)"},
    {"--play", "worst|random", "all over the play, or at one place drawn from it (as the model says)"},
    {"--contributors", NULL, "say what each tolerance does, at one more run for each"},
    {"--facets", "N", "take round contacts as polygons of N facets (true circles)"},
    {"--polygon", "outer|inner|mid|bracket", "a bracket is inner and outer at once (outer)"},
    {"--statistics", "N", "take means and quantiles from the first N samples (by their cost)"},
    {"--max-failure", "P", "exit with 1 if a larger share fails to assemble or to work"},
    {"--failures", "FILE.csv", "write the first failed samples, for 'polytol diagnose'"},
    {"--keep", "N", "how many of those to write (1000)"},
    {"--checkpoint", "FILE", "save the run as it goes, and resume from there"},
    {0},
};

static ptol_simulate_options read_options(const Invocation *invocation)
{
    ptol_simulate_options options = read_sampling(invocation);
    options.facets = option_count(invocation, "--facets", options.facets);
    options.statistics_samples = option_count(invocation, "--statistics", options.statistics_samples);
    options.sampling = (ptol_sampling)option_choice(
        invocation, "--sampling", (const char *[]){"random", "lhs", "sobol", NULL}, options.sampling);
    options.contributors = has_option(invocation, "--contributors");
    options.polygon = (ptol_polygon)option_choice(
        invocation, "--polygon", (const char *[]){"outer", "inner", "mid", "bracket", NULL}, options.polygon);
    options.checkpoint = option_text(invocation, "--checkpoint", NULL);
    const bool needs_facets = has_option(invocation, "--polygon") && options.polygon != PTOL_POLYGON_BRACKET;
    if (options.facets == 0 && (needs_facets || has_option(invocation, "--facets"))) {
        usage_error(invocation, "a polygon needs its number of facets, as in --facets 12");
    }
    if (has_option(invocation, "--failures")) {
        options.failures_kept = option_count(invocation, "--keep", USUAL_FAILURES_KEPT);
    } else if (has_option(invocation, "--keep")) {
        usage_error(invocation, "--keep needs a file to write to: --failures FILE.csv");
    }
    return options;
}

static void write_outputs(const Invocation *invocation, const ptol_simulation *result)
{
    char *report = NULL;
    require(invocation,
            ptol_simulation_report(invocation->context, result, output_format(invocation), &report));
    print_report(invocation, report);
    const char *failures = option_text(invocation, "--failures", NULL);
    if (failures != NULL) {
        write_parts(invocation, result->summary, result->failures, result->failure_count, failures);
    }
}

static ExitStatus run_once(const Invocation *invocation, const ptol_simulate_options *options)
{
    ptol_context *context = invocation->context;
    ptol_model *model = load_model(invocation);
    ptol_simulation *result = NULL;
    progress_begin(context);
    const ptol_status outcome = ptol_simulate(context, model, options, &result);
    progress_end(context);
    require(invocation, outcome);
    if (team_leads()) {
        write_outputs(invocation, result);
    }
    const ExitStatus status = simulation_status(invocation, result);
    ptol_simulation_free(result);
    ptol_model_free(model);
    return status;
}

static ExitStatus run(const Invocation *invocation)
{
    const ptol_simulate_options options = read_options(invocation);
    const double max_failure = option_number(invocation, "--max-failure", 1);
    if (max_failure < 0 || max_failure > 1) {
        usage_error(invocation, "--max-failure is a share from 0 to 1, such as 0.001 or 50e-6");
    }
    team_join(invocation->context);
    if (has_option(invocation, "--csv") && !has_option(invocation, "--sweep") && team_leads()) {
        fputs("polytol simulate: --csv prints the table of a sweep, and does nothing without --sweep\n",
              stderr);
    }
    const ExitStatus status =
        has_option(invocation, "--sweep") ? run_sweep(invocation, &options) : run_once(invocation, &options);
    team_leave(invocation->context);
    return team_leads() ? status : EXIT_DONE;
}

const Command SIMULATE_COMMAND = {
    "simulate",
    "MODEL",
    "Estimate how often the parts fail to assemble or to work",
    OPTIONS,
    "Examples:\n"
    "  polytol simulate polytopes/two-pin-cover.yaml\n"
    "  polytol simulate polytopes/plug.yaml --method rare --precision 0.01\n"
    "  polytol simulate polytopes/flange.yaml --samples 1e7 --set t=0.02\n"
    "  polytol simulate polytopes/two-pin-cover.yaml --facets 12 --polygon inner --json\n\n"
    "Ctrl-C prints the result so far.\n"
    "Exit status: 0 done, 1 over --max-failure, 2 bad input, 3 interrupted or short of --precision.\n",
    run,
};
