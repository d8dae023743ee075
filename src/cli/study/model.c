#include "cli/study/model.h"

#include <string.h>
#include <sys/stat.h>

#include "cli/options.h"
#include "cli/output.h"

static void refuse_writing_over(const Invocation *invocation, const char *model)
{
    static const char *const OUTPUTS[] = {"-o", "--witness", "--failures", "--write-table"};
    struct stat input;
    struct stat output;
    for (size_t i = 0; i < COUNT(OUTPUTS); i++) {
        if (stat(option_text(invocation, OUTPUTS[i], ""), &output) == 0 && stat(model, &input) == 0 &&
            S_ISREG(input.st_mode) && input.st_dev == output.st_dev && input.st_ino == output.st_ino) {
            usage_error(invocation, "%s would write over the model; name another file", OUTPUTS[i]);
        }
    }
}

ptol_import_options cad_options(const Invocation *invocation)
{
    ptol_import_options options = ptol_import_defaults();
    options.rules = option_text(invocation, "--rules", NULL);
    options.general_tolerances = option_text(invocation, "--general", NULL);
    options.fit = option_text(invocation, "--fit", NULL);
    options.position = option_text(invocation, "--position", NULL);
    options.profile = option_text(invocation, "--profile", NULL);
    return options;
}

ptol_setting *read_meanings(const Invocation *invocation, const char *option, size_t *count)
{
    const Texts given = option_texts(invocation, option);
    ptol_setting *meanings = ALLOCATE(invocation, ptol_setting, given.count);
    for (size_t i = 0; i < given.count; i++) {
        const char *text = given.items[i];
        const char *equals = strrchr(text, '=');
        if (equals == NULL || equals == text || equals[1] == '\0') {
            usage_error(invocation, "%s needs a name, '=' and its meaning, not '%s'", option, text);
        }
        const size_t length = (size_t)(equals - text);
        meanings[i] =
            (ptol_setting){memcpy(ALLOCATE(invocation, char, length + 1), text, length), equals + 1};
    }
    *count = given.count;
    return meanings;
}

const ptol_setting *read_columns(const Invocation *invocation, ColumnsOf table, size_t *count)
{
    static const char PREFIX[] = "model:";
    size_t given = 0;
    ptol_setting *columns = read_meanings(invocation, "--column", &given);
    *count = 0;
    for (size_t i = 0; i < given; i++) {
        const bool marked = strncmp(columns[i].name, PREFIX, strlen(PREFIX)) == 0;
        if ((marked || !(has_option(invocation, "--measured") || has_option(invocation, "--points"))) ==
            (table == COLUMNS_OF_MODEL)) {
            columns[(*count)++] =
                (ptol_setting){columns[i].name + (marked ? strlen(PREFIX) : 0), columns[i].value};
        }
    }
    return columns;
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
    require_outputs(invocation);
    const Texts given = option_texts(invocation, "--set");
    ptol_setting *settings = ALLOCATE(invocation, ptol_setting, given.count);
    for (size_t i = 0; i < given.count; i++) {
        const Assignment setting = read_assignment(invocation, given.items[i]);
        if (setting.name[0] == '\0' || setting.value == NULL) {
            usage_error(invocation, "--set needs NAME=VALUE, such as t=0.01, not '%s'", given.items[i]);
        }
        settings[i] = (ptol_setting){setting.name, setting.value};
    }
    ptol_model_options options = ptol_model_defaults();
    options.settings = settings;
    options.setting_count = given.count;
    options.stack_min = option_text(invocation, "--min", NULL);
    options.stack_max = option_text(invocation, "--max", NULL);
    const ptol_import_options cad = cad_options(invocation);
    options.cad = &cad;
    /* Programs read JSON and CSV, and count on radians there. */
    options.typed_units = !has_option(invocation, "--json") && !has_option(invocation, "--csv");
    options.sheet = option_text(invocation, "--sheet", NULL);
    options.columns = read_columns(invocation, COLUMNS_OF_MODEL, &options.column_count);
    options.show_columns = has_option(invocation, "--show-columns");
    ptol_model *model = NULL;
    require(invocation, ptol_model_read(invocation->context, invocation->operands[0], &options, &model));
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
