/* --sweep, for check and simulate. */
#ifndef CLI_SWEEP_H
#define CLI_SWEEP_H

#include "cli/command.h"

/* clang-format off */
#define SWEEP_OPTIONS                                                                                        \
    {"--sweep", "NAME=A:B:N", "tabulate N values of a parameter from A to B"},                               \
    {"--csv", NULL, "print the table of --sweep as CSV"}
/* clang-format on */

/* Simulates with `sampling`, or checks the worst case if that is NULL. */
ExitStatus run_sweep(const Invocation *invocation, const ptol_simulate_options *sampling, bool prints);

/* Reads `count` finite numbers parted by colons, and returns whether that is all the text holds. */
bool read_colon_numbers(const char *text, double *numbers, size_t count);

#endif
