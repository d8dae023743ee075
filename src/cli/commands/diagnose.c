#include "cli/commands/commands.h"
#include "cli/study/model.h"

static const Option OPTIONS[] = {
    {"--measured", "FILE.csv", "the measured parts, a row for each feature or variable of each assembly"},
    {"--assembly", "NAME", "diagnose only this one"},
    {"--rework", "FEATURE", "a feature or pattern that may lose material; may be repeated"},
    MODEL_OPTIONS,
    {0},
};

static ExitStatus run(const Invocation *invocation)
{
    ptol_context *context = invocation->context;
    const char *measured = option_text(invocation, "--measured", NULL);
    if (measured == NULL) {
        usage_error(invocation, "name the measured parts with --measured FILE.csv");
    }
    ptol_model *model = load_model(invocation);
    const Texts rework = option_texts(invocation, "--rework");
    ptol_diagnose_options options = ptol_diagnose_defaults();
    options.assembly = option_text(invocation, "--assembly", NULL);
    options.rework = rework.items;
    options.rework_count = rework.count;
    ptol_diagnosis *result = NULL;
    char *report = NULL;
    require(invocation, ptol_diagnose(context, model, measured, &options, &result));
    require(invocation, ptol_diagnosis_report(context, result, output_format(invocation), &report));
    print_report(invocation, report);
    const ExitStatus status =
        result->fitting_count == result->assembly_count ? EXIT_DONE : EXIT_NOT_CONFORMING;
    ptol_diagnosis_free(result);
    ptol_model_free(model);
    return status;
}

const Command DIAGNOSE_COMMAND = {
    "diagnose",
    "MODEL --measured FILE.csv",
    "Find whether measured parts fit, where they jam, and the least rework",
    OPTIONS,
    "Examples:\n"
    "  polytol diagnose polytopes/flange.yaml --measured polytopes/flange-measured.csv\n"
    "  polytol diagnose polytopes/flange.yaml --measured polytopes/flange-measured.csv"
    " --rework upper.hole\n\n"
    "Exit status: 0 all fit, freely or pressed home, 1 some do not, 2 bad input.\n",
    run,
};
