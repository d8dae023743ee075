#include "cli/sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/model.h"
#include "cli/progress.h"

enum { MOST_VALUES = 10000 };

bool read_colon_numbers(const char *text, double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = strtod(text, &end);
        if (end == text || !isfinite(numbers[i]) || *end != (i + 1 < count ? ':' : '\0')) {
            return false;
        }
        text = end + 1;
    }
    return true;
}

static void refuse_companions(const Invocation *invocation)
{
    static const char *const FOR_ONE_RUN[] = {"--witness", "--failures", "--contributors"};
    size_t sweeps = 0;
    for (size_t i = 0; i < invocation->given_count; i++) {
        const char *name = invocation->given[i].name;
        sweeps += strcmp(name, "--sweep") == 0;
        for (size_t k = 0; k < sizeof FOR_ONE_RUN / sizeof *FOR_ONE_RUN; k++) {
            if (strcmp(name, FOR_ONE_RUN[k]) == 0) {
                usage_error(invocation, "%s is for one run; choose a value with --set instead of --sweep",
                            name);
            }
        }
    }
    if (sweeps > 1) {
        usage_error(invocation,
                    "--sweep takes one parameter; to move several, define them by that one with --set");
    }
    if (has_option(invocation, "--csv") && output_format(invocation) == PTOL_FORMAT_JSON) {
        usage_error(invocation, "choose --csv or --json");
    }
}

/* As the command would end on the worst row. */
static ExitStatus sweep_status(const Invocation *invocation, const ptol_sweep_result *result)
{
    ExitStatus status = result->interrupted ? EXIT_UNDECIDED : EXIT_DONE;
    for (size_t i = 0; i < result->count && status != EXIT_NOT_CONFORMING; i++) {
        if (result->checks != NULL && result->checks[i]->verdict != PTOL_PASS) {
            status = verdict_status(result->checks[i]->verdict);
        } else if (result->checks == NULL &&
                   result->simulations[i]->overall->failure > option_number(invocation, "--max-failure", 1)) {
            status = EXIT_NOT_CONFORMING;
        }
    }
    return status;
}

ExitStatus run_sweep(const Invocation *invocation, const ptol_simulate_options *sampling, bool prints)
{
    ptol_context *context = invocation->context;
    refuse_companions(invocation);
    const char *text = option_text(invocation, "--sweep", "");
    const size_t length = strcspn(text, "=");
    double range[3];
    if (length == 0 || text[length] == '\0' || !read_colon_numbers(text + length + 1, range, 3)) {
        usage_error(invocation, "--sweep needs NAME=FIRST:LAST:COUNT, such as t=0.01:0.03:5, not '%s'", text);
    }
    if (range[2] != floor(range[2]) || range[2] < 2 || range[2] > MOST_VALUES) {
        usage_error(invocation, "the last number of --sweep is how many values to take, from 2 to %d, not %g",
                    MOST_VALUES, range[2]);
    }
    ptol_model *model = load_model(invocation);
    const size_t count = (size_t)range[2];
    char *name = strndup(text, length);
    double *values = calloc(count, sizeof *values);
    if (name == NULL || values == NULL) {
        out_of_memory();
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = (range[0] * (double)(count - 1 - i) + range[1] * (double)i) / (double)(count - 1);
    }
    ptol_sweep_result *result = NULL;
    progress_begin(context);
    const ptol_status outcome = ptol_sweep(context, model, name, values, count, sampling, &result);
    progress_end(context);
    free(values);
    free(name);
    ptol_model_free(model);
    require(invocation, outcome);

    char *report = NULL;
    require(invocation, has_option(invocation, "--csv")
                            ? ptol_sweep_csv(context, result, &report)
                            : ptol_sweep_report(context, result, output_format(invocation), &report));
    (prints ? print_report : ptol_text_free)(report);
    const ExitStatus status = sweep_status(invocation, result);
    ptol_sweep_free(result);
    return status;
}
