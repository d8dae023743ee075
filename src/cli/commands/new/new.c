#include <errno.h>
#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "embed.h"

EMBED(NEW_MECHANISM, "src/cli/commands/new/mechanism.yaml");
EMBED(NEW_STACK, "src/cli/commands/new/stack.csv");
EMBED(NEW_CHAIN, "src/cli/commands/new/chain.yaml");
EMBED(NEW_EQUATIONS, "src/cli/commands/new/equations.yaml");

static const struct {
    const char *name, *text;
} KINDS[] = {
    {"mechanism", NEW_MECHANISM},
    {"stack", NEW_STACK},
    {"chain", NEW_CHAIN},
    {"equations", NEW_EQUATIONS},
};

static const Option OPTIONS[] = {
    {"-o", "FILE", "write it to this new file, and not to the standard output"},
    {0},
};

static const char *chosen_text(const Invocation *invocation)
{
    if (invocation->operand_count > 1) {
        usage_error(invocation, "takes one kind; to write a file, use -o %s", invocation->operands[1]);
    }
    for (size_t i = 0; i < COUNT(KINDS) && invocation->operand_count == 1; i++) {
        if (strcmp(KINDS[i].name, invocation->operands[0]) == 0) {
            return KINDS[i].text;
        }
    }
    usage_error(invocation, "name a kind of model: mechanism, stack, chain or equations");
}

static void write_new_file(const Invocation *invocation, const char *path, const char *text)
{
    FILE *file = fopen(path, "wx");
    if (file == NULL) {
        usage_error(invocation, "cannot write '%s': %s", path,
                    errno == EEXIST ? "it exists, and may be your work; choose another name"
                                    : strerror(errno));
    }
    const bool written = fputs(text, file) != EOF;
    if (fclose(file) != 0 || !written) {
        const int cause = errno;
        remove(path);
        usage_error(invocation, "cannot write '%s': %s", path, strerror(cause));
    }
}

static ExitStatus run(const Invocation *invocation)
{
    const char *text = chosen_text(invocation);
    const char *path = option_text(invocation, "-o", NULL);
    if (path != NULL) {
        write_new_file(invocation, path, text);
    }
    if (output_format(invocation) == PTOL_FORMAT_JSON) {
        json_t *report = json_pack("{ssss}", "kind", invocation->operands[0], "text", text);
        if (report == NULL) {
            out_of_memory();
        }
        json_dumpf(report, stdout, JSON_INDENT(2));
        json_decref(report);
        putchar('\n');
    } else if (path == NULL) {
        fputs(text, stdout);
    }
    return EXIT_DONE;
}

const Command NEW_COMMAND = {
    "new",
    "KIND",
    "Write a commented model to start from",
    OPTIONS,
    "Kinds:\n"
    "  mechanism  parts with toleranced features, and the joints between them\n"
    "  stack      a one-dimensional stack-up, as CSV\n"
    "  chain      torsors in series\n"
    "  equations  variables, gaps and constraints of your own\n\n"
    "Examples:\n"
    "  polytol new mechanism -o bracket.yaml\n"
    "  polytol new stack -o gearbox.csv\n\n"
    "Exit status: 0 written, 2 bad input, or the file exists.\n",
    run,
};
