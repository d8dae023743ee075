/* What the commands share. A usage error or a failed call prints its message and ends the process. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "polytol/polytol.h"

typedef enum { EXIT_DONE = 0, EXIT_NOT_CONFORMING = 1, EXIT_BAD_INPUT = 2, EXIT_UNDECIDED = 3 } ExitStatus;

typedef struct {
    const char *name;  /* as typed, with its dashes */
    const char *value; /* what the help calls its value, or NULL if it takes none */
    const char *help;
} Option;

typedef struct Command Command;

typedef struct {
    const char *name, *value;
} GivenOption;

typedef struct {
    const Command *command;
    ptol_context *context;
    const char **operands;
    size_t operand_count;
    GivenOption *given;
    size_t given_count;
} Invocation;

struct Command {
    const char *name, *operands, *summary;
    const Option *options; /* ends with a zeroed one; --json and --help need no entry */
    const char *details;   /* the end of the help: examples and exit statuses */
    ExitStatus (*run)(const Invocation *invocation);
};

void print_help(const Command *command);

/* Sorts the words after the command's name into options and operands. */
Invocation invocation_parse(const Command *command, ptol_context *context, int count, char **words);
void invocation_free(Invocation *invocation);

bool has_option(const Invocation *invocation, const char *name);
/* Each returns the last value given, or `fallback`. */
const char *option_text(const Invocation *invocation, const char *name, const char *fallback);
double option_number(const Invocation *invocation, const char *name, double fallback);
uint64_t option_count(const Invocation *invocation, const char *name, uint64_t fallback);
/* The position of the value among `choices`, which end with NULL. */
size_t option_choice(const Invocation *invocation, const char *name, const char *const *choices,
                     size_t fallback);
ptol_format output_format(const Invocation *invocation);

_Noreturn void usage_error(const Invocation *invocation, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void out_of_memory(void);
/* Returns only if `status` is PTOL_OK. */
void require(const Invocation *invocation, ptol_status status);
/* Prints text that the library returned, in colour on a terminal, and frees it. */
void print_report(char *text);
/* Returns `status`, unless the standard output could not be written. */
ExitStatus flush_output(ExitStatus status);

#endif
