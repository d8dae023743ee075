#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/model.h"
#include "cli/sweep.h"

enum { MOST_VARIABLES = 200, LONGEST_NAME = 200 };

static const Option OPTIONS[] = {
    MODEL_OPTIONS,
    {"--vary", "NAME[=LOW:HIGH]",
     "a parameter to widen, with any bounds; more may follow, or '*' for all rows"},
    {"--cost", "NAME=EXPRESSION", "what it costs to hold a parameter (1/NAME); may be repeated"},
    {"--rule", "RULE", "cheapest, equal, proportional or pseudo-inverse (cheapest)"},
    {"--max-failure", "P", "the share that may fail to assemble or to work (none, at worst case)"},
    {"--samples", "N", "for each trial of --max-failure (10000 / P)"},
    {"--seed", "S", "(1)"},
    {"--threads", "T", "(every core)"},
    {0},
};

typedef struct {
    size_t count;
    char names[MOST_VARIABLES][LONGEST_NAME + 1];
    ptol_varied variables[MOST_VARIABLES];
    const ptol_varied *list[MOST_VARIABLES];
} Varied;

static void add_variable(const Invocation *invocation, Varied *varied, const char *text)
{
    const size_t length = strcspn(text, "=");
    double bounds[2] = {0, INFINITY};
    if (length == 0 || length > LONGEST_NAME ||
        (text[length] != '\0' && !read_colon_numbers(text + length + 1, bounds, 2))) {
        usage_error(invocation, "--vary needs NAME or NAME=LOW:HIGH, such as t=0.005:0.1, not '%s'", text);
    }
    if (varied->count == MOST_VARIABLES) {
        usage_error(invocation, "at most %d parameters can be varied", MOST_VARIABLES);
    }
    const size_t i = varied->count++;
    memcpy(varied->names[i], text, length);
    varied->variables[i] = (ptol_varied){varied->names[i], bounds[0], bounds[1], NULL};
    varied->list[i] = &varied->variables[i];
}

static void add_cost(const Invocation *invocation, Varied *varied, const char *text)
{
    const size_t length = strcspn(text, "=");
    for (size_t i = 0; i < varied->count && text[length] != '\0'; i++) {
        if (strlen(varied->names[i]) == length && strncmp(varied->names[i], text, length) == 0) {
            varied->variables[i].cost = text + length + 1;
            return;
        }
    }
    usage_error(invocation,
                "--cost needs a parameter that is varied and its cost, such as 't=2/t^2', not '%s'", text);
}

/* The words after the model are more parameters, as in --vary a b c. */
static void read_varied(const Invocation *invocation, Varied *varied)
{
    if (!has_option(invocation, "--vary")) {
        usage_error(invocation, "name the parameters to widen, as in --vary t");
    }
    for (size_t i = 0; i < invocation->given_count; i++) {
        if (strcmp(invocation->given[i].name, "--vary") == 0) {
            add_variable(invocation, varied, invocation->given[i].value);
        }
    }
    for (size_t i = 1; i < invocation->operand_count; i++) {
        add_variable(invocation, varied, invocation->operands[i]);
    }
    for (size_t i = 0; i < invocation->given_count; i++) {
        if (strcmp(invocation->given[i].name, "--cost") == 0) {
            add_cost(invocation, varied, invocation->given[i].value);
        }
    }
}

static ptol_allocate_options read_options(const Invocation *invocation, ptol_simulate_options *sampling)
{
    ptol_allocate_options options = ptol_allocate_defaults();
    options.rule = (ptol_rule)option_choice(
        invocation, "--rule", (const char *[]){"cheapest", "equal", "proportional", "pseudo-inverse", NULL},
        options.rule);
    options.max_failure = option_number(invocation, "--max-failure", 0);
    options.sampling = sampling;
    sampling->samples = option_count(invocation, "--samples", 0);
    sampling->seed = option_count(invocation, "--seed", sampling->seed);
    sampling->threads = option_count(invocation, "--threads", sampling->threads);
    if (options.max_failure == 0 && has_option(invocation, "--max-failure")) {
        usage_error(invocation,
                    "no sampling can show that nothing fails; leave --max-failure out for the worst case");
    }
    if (options.max_failure == 0 &&
        (has_option(invocation, "--samples") || has_option(invocation, "--seed"))) {
        usage_error(invocation, "the worst case draws no samples; add a target, such as --max-failure 0.001");
    }
    return options;
}

static ExitStatus run(const Invocation *invocation)
{
    ptol_context *context = invocation->context;
    ptol_simulate_options sampling = ptol_simulate_defaults();
    const ptol_allocate_options options = read_options(invocation, &sampling);
    Varied varied = {0};
    read_varied(invocation, &varied);
    Invocation model_alone = *invocation;
    model_alone.operand_count = invocation->operand_count > 0;
    ptol_model *model = load_model(&model_alone);

    ptol_allocation *result = NULL;
    char *report = NULL;
    require(invocation, ptol_allocate(context, model, varied.list, varied.count, &options, &result));
    require(invocation, ptol_allocation_report(context, result, output_format(invocation), &report));
    print_report(report);
    const ExitStatus status = verdict_status(result->verdict);
    ptol_allocation_free(result);
    ptol_model_free(model);
    return status;
}

const Command ALLOCATE_COMMAND = {
    "allocate",
    "MODEL --vary NAME...",
    "Find the widest or cheapest tolerances that pass at worst case, or meet a failure rate",
    OPTIONS,
    "Examples:\n"
    "  polytol allocate polytopes/flange.yaml --vary t --max-failure 0.01\n"
    "  polytol allocate polytopes/lens-mount.yaml --vary dowels seat=0.002:0.02 --cost 'seat=3/seat'\n\n"
    "Exit status: 0 found, 1 no values pass, 2 bad input, 3 undecided or at a limit.\n",
    run,
};
