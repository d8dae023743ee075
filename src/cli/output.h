/* What a command prints, and how it ends. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/command.h"

ptol_format output_format(const Invocation *invocation);
/* Prints text that the library returned, in colour on a terminal, and frees it. */
void print_report(const Invocation *invocation, char *text);

/* Returns `status`, unless the standard output could not be written. */
ExitStatus flush_output(ExitStatus status);
_Noreturn void finish(ExitStatus status);
_Noreturn void out_of_memory(void);
/* Unless `status` is PTOL_OK, prints the library's message and ends the process. */
void require(const Invocation *invocation, ptol_status status);

#endif
