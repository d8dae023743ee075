#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/model.h"
#include "cli/sweep.h"

enum { MOST_SWEPT_VALUES = 200 };

static const Option OPTIONS[] = {
    {"-o", "FILE.html", "where to write the report"},
    {"--plots", "DIR", "also write each figure as DIR/NAME.svg"},
    MODEL_OPTIONS,
    {"--sweep", "NAME=A:B:N", "add a sweep of a parameter, over N values from A to B; may be repeated"},
    {"--measured", "FILE.csv", "add the diagnosis of measured parts"},
    {"--rework", "FEATURE", "a measured feature or pattern that may lose material; may be repeated"},
    {"--surrogate", "METHOD", "add the Sobol indices of a surrogate: pce or kriging"},
    {"--table", "FILE.csv", "fit the surrogate to the runs in this file"},
    {"--method", "NAME", "for the rates: mc, rare, form or auto, as in simulate (auto)"},
    {"--samples", "N", "how many assemblies to draw; alone, it asks for plain Monte Carlo"},
    {"--precision", "R", "the relative standard error that each rate should reach (0.02)"},
    {"--time-limit", "SECONDS", "stop each simulation short of that precision (as in simulate)"},
    {"--seed", "S", "(1)"},
    {"--threads", "T", "(every core)"},
    {"--contributor-samples", "N", "for each tolerance's effect; 0 for none (by the model's size)"},
    {"--resultant-seconds", "S", "leave out the resultants that take longer; 0 for all (20)"},
    {0},
};

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (memory == NULL) {
        out_of_memory();
    }
    return memory;
}

/* One block holds it, its values and its name. */
static ptol_swept *read_swept(const Invocation *invocation, const char *text)
{
    const char *range = strchr(text, '=');
    double numbers[3];
    if (range == NULL || range == text || !read_colon_numbers(range + 1, numbers, 3) ||
        numbers[2] != floor(numbers[2]) || numbers[2] < 2 || numbers[2] > MOST_SWEPT_VALUES) {
        usage_error(
            invocation,
            "--sweep needs NAME=FIRST:LAST:COUNT with a count from 2 to %d, such as t=0.01:0.03:5, not '%s'",
            MOST_SWEPT_VALUES, text);
    }
    const size_t count = (size_t)numbers[2];
    ptol_swept *swept = allocate(sizeof *swept + count * sizeof(double) + strlen(text), 1);
    double *values = (double *)(swept + 1);
    for (size_t i = 0; i < count; i++) {
        const double share = (double)i / (double)(count - 1);
        values[i] = (1 - share) * numbers[0] + share * numbers[1];
    }
    *swept = (ptol_swept){memcpy(values + count, text, (size_t)(range - text)), values, count};
    return swept;
}

static ptol_simulate_options read_sampling(const Invocation *invocation)
{
    static const char *const POSITIVE[] = {"--samples", "--precision", "--time-limit"};
    ptol_simulate_options sampling = ptol_simulate_defaults();
    sampling.method = (ptol_method)option_choice(
        invocation, "--method", (const char *[]){"auto", "mc", "rare", "form", NULL}, sampling.method);
    sampling.samples = option_count(invocation, "--samples", sampling.samples);
    sampling.precision = option_number(invocation, "--precision", sampling.precision);
    sampling.seconds = option_number(invocation, "--time-limit", sampling.seconds);
    sampling.seed = option_count(invocation, "--seed", sampling.seed);
    sampling.threads = option_count(invocation, "--threads", sampling.threads);
    /* To the library, zero means that it is to choose. */
    const double given[] = {(double)sampling.samples, sampling.precision, sampling.seconds};
    for (size_t i = 0; i < sizeof given / sizeof given[0]; i++) {
        if (given[i] <= 0 && has_option(invocation, POSITIVE[i])) {
            usage_error(invocation, "%s must be more than 0", POSITIVE[i]);
        }
    }
    return sampling;
}

static ptol_document *make_document(const Invocation *invocation, const ptol_model *model)
{
    const ptol_simulate_options sampling = read_sampling(invocation);
    ptol_surrogate_options surrogate = ptol_surrogate_defaults();
    surrogate.seed = sampling.seed;
    surrogate.table = option_text(invocation, "--table", NULL);
    surrogate.method = (ptol_surrogate_method)option_choice(
        invocation, "--surrogate", (const char *[]){"pce", "kriging", NULL}, surrogate.method);
    ptol_diagnose_options diagnosing = ptol_diagnose_defaults();
    ptol_report_options options = ptol_report_defaults();
    options.sampling = &sampling;
    options.surrogate = has_option(invocation, "--surrogate") || surrogate.table != NULL ? &surrogate : NULL;
    options.diagnosing = &diagnosing;
    options.measured_path = option_text(invocation, "--measured", NULL);
    options.contributor_samples = option_count(invocation, "--contributor-samples", 0);
    options.contributors =
        options.contributor_samples > 0 || !has_option(invocation, "--contributor-samples");
    options.resultant_seconds = option_number(invocation, "--resultant-seconds", options.resultant_seconds);

    const ptol_swept **sweeps = allocate(invocation->given_count, sizeof *sweeps);
    const char **rework = allocate(invocation->given_count, sizeof *rework);
    options.sweeps = sweeps;
    diagnosing.rework = rework;
    for (const GivenOption *given = invocation->given; given < invocation->given + invocation->given_count;
         given++) {
        if (strcmp(given->name, "--sweep") == 0) {
            sweeps[options.sweep_count++] = read_swept(invocation, given->value);
        } else if (strcmp(given->name, "--rework") == 0) {
            rework[diagnosing.rework_count++] = given->value;
        }
    }
    ptol_document *document = NULL;
    require(invocation, ptol_report(invocation->context, model, &options, &document));
    for (size_t i = 0; i < options.sweep_count; i++) {
        free((ptol_swept *)sweeps[i]);
    }
    free(sweeps);
    free(rework);
    return document;
}

static bool ends_with(const char *path, const char *ending)
{
    return strlen(path) >= strlen(ending) && strcasecmp(path + strlen(path) - strlen(ending), ending) == 0;
}

static ExitStatus run(const Invocation *invocation)
{
    ptol_context *context = invocation->context;
    const char *path = option_text(invocation, "-o", NULL);
    const char *plots = option_text(invocation, "--plots", NULL);
    if (path == NULL && plots == NULL) {
        usage_error(invocation, "say where to write it, with -o FILE.html or --plots DIR");
    }
    /* Also keeps a slip from replacing the model. */
    if (path != NULL && !ends_with(path, ".html") && !ends_with(path, ".htm") &&
        strncmp(path, "/dev/", 5) != 0) {
        usage_error(invocation,
                    "a report is HTML, so end '%s' with .html; for a PDF, print it from a browser", path);
    }
    if (has_option(invocation, "--rework") && !has_option(invocation, "--measured")) {
        usage_error(invocation, "--rework is for measured parts; name them with --measured FILE.csv");
    }
    ptol_model *model = load_model(invocation);
    ptol_document *document = make_document(invocation, model);
    if (path != NULL) {
        require(invocation, ptol_document_write(context, document, path));
    }
    if (plots != NULL) {
        require(invocation, ptol_document_write_plots(context, document, plots));
    }
    char *report = NULL;
    require(invocation, ptol_document_report(context, document, output_format(invocation), &report));
    print_report(report);
    ptol_document_free(document);
    ptol_model_free(model);
    return EXIT_DONE;
}

const Command REPORT_COMMAND = {
    "report",
    "MODEL -o FILE.html",
    "Write all the analyses as one HTML file, for a design review",
    OPTIONS,
    "Examples:\n"
    "  polytol report polytopes/flange.yaml -o flange.html --sweep t=0.01:0.03:5\n"
    "  polytol report polytopes/motor.csv --min 0 -o motor.html --plots figures\n\n"
    "Exit status: 0 written, whatever the verdicts; 2 bad input; 3 at a limit.\n",
    run,
};
