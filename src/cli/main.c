#include <stdio.h>
#include <string.h>

#include "cli/commands.h"

static const Command *const COMMANDS[] = {
    &NEW_COMMAND,       &CHECK_COMMAND,  &SIMULATE_COMMAND,  &DIAGNOSE_COMMAND, &ALLOCATE_COMMAND,
    &SURROGATE_COMMAND, &REPORT_COMMAND, &RESULTANT_COMMAND, &POLY_COMMAND,     NULL,
};

static void print_overview(FILE *stream)
{
    fputs("Usage: polytol COMMAND [OPTION...]\n"
          "Tolerance analysis of mechanisms: will the parts assemble, and will the assembly work?\n\n"
          "Commands:\n",
          stream);
    for (const Command *const *command = COMMANDS; *command != NULL; command++) {
        fprintf(stream, "  %-10s %s\n", (*command)->name, (*command)->summary);
    }
    fputs("\nExamples:\n"
          "  polytol check polytopes/flange.yaml --set t=0.006\n"
          "  polytol simulate polytopes/flange.yaml --samples 1000000\n\n"
          "'polytol COMMAND --help' describes a command; 'polytol --version' prints the version.\n"
          "Exit status: 0 done or conforming, 1 not conforming, 2 bad input, 3 undecided or at a limit.\n",
          stream);
}

static ExitStatus run(const Command *command, int count, char **words)
{
    ptol_context *context = ptol_context_new();
    Invocation invocation = invocation_parse(command, context, count, words);
    const ExitStatus status = command->run(&invocation);
    invocation_free(&invocation);
    ptol_context_free(context);
    return status;
}

static ExitStatus dispatch(int count, char **words)
{
    const char *name = words[0];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_overview(stdout);
        return EXIT_DONE;
    }
    if (strcmp(name, "--version") == 0) {
        printf("polytol %s\n", ptol_version());
        return EXIT_DONE;
    }
    for (const Command *const *command = COMMANDS; *command != NULL; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return run(*command, count - 1, words + 1);
        }
    }
    fprintf(stderr, "polytol: unknown command '%s'\nTry 'polytol --help'.\n", name);
    return EXIT_BAD_INPUT;
}

int main(int count, char **words)
{
    if (count < 2) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    return (int)flush_output(dispatch(count - 1, words + 1));
}
