#include "cli/commands/commands.h"
#include "cli/study/model.h"
#include "cli/team/team.h"
#include "cli/terminal/progress.h"

static const Option OPTIONS[] = {
    {"--set", "NAME=VALUE", "override a parameter; may be repeated"},
    {"--method", "pce|kriging", "polynomial chaos for moments and indices, or kriging for rates (pce)"},
    {"--evaluations", "N", "the most runs to make (400, or 10 a variable)"},
    {"--accuracy", "R", "the error to reach, as a share of a requirement's sigma (0.01)"},
    {"--precision", "R", "how well to know a rate, relative to it (0.05)"},
    {"--stop", "interval|u|stable", "when kriging stops (interval)"},
    {"--batch", "N", "runs that kriging asks for at once (from 4 with a solver, else from 1)"},
    {"--seed", "S", "the same seed gives the same runs (1)"},
    {"--allow-solver", NULL, "let the model run the programs that it names"},
    {"--jobs", "N", "runs of the solver at a time (one a core; under mpirun, one a rank)"},
    {"--runs", "FOLDER", "where runs are made and saved (MODEL.runs)"},
    {"--retry", NULL, "make again the saved runs that failed"},
    {"--keep-folders", NULL, "keep the solver's files of the runs that succeed too"},
    {"--table", "FILE.csv", "fit the runs in this file, and make none"},
    {"--write-table", "FILE.csv", "write the runs as such a file"},
    TABLE_OPTIONS,
    {0},
};

static ptol_surrogate_options read_options(const Invocation *invocation)
{
    ptol_surrogate_options options = ptol_surrogate_defaults();
    options.method = (ptol_surrogate_method)option_choice(
        invocation, "--method", (const char *[]){"pce", "kriging", NULL}, options.method);
    options.stop = (ptol_stopping_rule)option_choice(
        invocation, "--stop", (const char *[]){"interval", "u", "stable", NULL}, options.stop);
    options.seed = option_count(invocation, "--seed", options.seed);
    options.max_evaluations = option_count(invocation, "--evaluations", options.max_evaluations);
    options.accuracy = option_number(invocation, "--accuracy", options.accuracy);
    options.precision = option_number(invocation, "--precision", options.precision);
    options.batch = option_count(invocation, "--batch", options.batch);
    options.table = option_text(invocation, "--table", NULL);
    options.allow_solver = has_option(invocation, "--allow-solver");
    options.retry_failed = has_option(invocation, "--retry");
    options.keep_folders = has_option(invocation, "--keep-folders");
    options.runs_folder = option_text(invocation, "--runs", NULL);
    options.jobs = option_count(invocation, "--jobs", options.jobs);
    if (options.method != PTOL_SURROGATE_KRIGING &&
        (has_option(invocation, "--stop") || has_option(invocation, "--batch"))) {
        usage_error(invocation, "--stop and --batch are for --method kriging");
    }
    if (has_option(invocation, "--evaluations") && (options.max_evaluations == 0 || options.table != NULL)) {
        usage_error(invocation, "--evaluations needs a number above 0, and does not go with --table");
    }
    return options;
}

static void write_outputs(const Invocation *invocation, const ptol_surrogate *result)
{
    char *text = NULL;
    require(invocation, ptol_surrogate_report(invocation->context, result, output_format(invocation), &text));
    print_report(invocation, text);
    const char *table = option_text(invocation, "--write-table", NULL);
    if (table != NULL) {
        require(invocation, ptol_surrogate_write_runs(invocation->context, result, table));
    }
}

static ExitStatus run(const Invocation *invocation)
{
    ptol_context *context = invocation->context;
    const ptol_surrogate_options options = read_options(invocation);
    ptol_model *model = load_model(invocation);
    ptol_surrogate *result = NULL;
    team_join(context);
    progress_begin(context);
    const ptol_status outcome = ptol_surrogate_fit(context, model, &options, &result);
    progress_end(context);
    require(invocation, outcome);
    if (team_leads()) {
        write_outputs(invocation, result);
    }
    team_leave(context);
    const ExitStatus status = result->interrupted ? EXIT_UNDECIDED : EXIT_DONE;
    ptol_surrogate_free(result);
    ptol_model_free(model);
    return status;
}

const Command SURROGATE_COMMAND = {
    "surrogate",
    "MODEL",
    "Fit a few runs of a costly model, and sample the fit",
    OPTIONS,
    "Examples:\n"
    "  polytol surrogate polytopes/ishigami.yaml --method pce\n"
    "  polytol surrogate polytopes/four-branch.yaml --method kriging --json\n\n"
    "Each run of a solver is saved as it ends, and the same command goes on from there.\n"
    "Exit status: 0 fitted, 2 bad input or too many failed runs, 3 interrupted.\n",
    run,
};
