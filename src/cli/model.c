#include "cli/model.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void refuse_writing_over(const Invocation *invocation, const char *model)
{
    static const char *const OUTPUTS[] = {"-o", "--witness", "--failures"};
    struct stat input;
    struct stat output;
    for (size_t i = 0; i < sizeof OUTPUTS / sizeof *OUTPUTS; i++) {
        if (stat(option_text(invocation, OUTPUTS[i], ""), &output) == 0 && stat(model, &input) == 0 &&
            S_ISREG(input.st_mode) && input.st_dev == output.st_dev && input.st_ino == output.st_ino) {
            usage_error(invocation, "%s would write over the model; name another file", OUTPUTS[i]);
        }
    }
}

ptol_model *load_model(const Invocation *invocation)
{
    if (invocation->operand_count == 0) {
        usage_error(invocation, "name a model file");
    }
    if (invocation->operand_count > 1) {
        usage_error(invocation, "takes one model, but '%s' follows it", invocation->operands[1]);
    }
    refuse_writing_over(invocation, invocation->operands[0]);
    ptol_setting *settings = calloc(invocation->given_count + 1, sizeof *settings);
    ptol_model_options options = ptol_model_defaults();
    for (size_t i = 0; i < invocation->given_count; i++) {
        const char *value = invocation->given[i].value;
        if (strcmp(invocation->given[i].name, "--set") != 0) {
            continue;
        }
        const size_t length = strcspn(value, "=");
        if (length == 0 || value[length] == '\0') {
            usage_error(invocation, "--set needs NAME=VALUE, such as t=0.01, not '%s'", value);
        }
        const char *name = strndup(value, length);
        if (settings == NULL || name == NULL) {
            out_of_memory();
        }
        settings[options.setting_count++] = (ptol_setting){name, value + length + 1};
    }
    options.settings = settings;
    options.stack_min = option_text(invocation, "--min", NULL);
    options.stack_max = option_text(invocation, "--max", NULL);
    ptol_model *model = NULL;
    require(invocation, ptol_model_read(invocation->context, invocation->operands[0], &options, &model));
    for (size_t i = 0; i < options.setting_count; i++) {
        free((char *)settings[i].name);
    }
    free(settings);
    return model;
}

void write_parts(const Invocation *invocation, const ptol_summary *summary,
                 const ptol_parts *const *assemblies, size_t count, const char *path)
{
    require(invocation, (summary->kind == PTOL_MODEL_MECHANISM ? ptol_parts_write : ptol_variables_write)(
                            invocation->context, assemblies, count, path));
}

ExitStatus verdict_status(ptol_verdict verdict)
{
    return verdict == PTOL_PASS ? EXIT_DONE : verdict == PTOL_FAIL ? EXIT_NOT_CONFORMING : EXIT_UNDECIDED;
}
