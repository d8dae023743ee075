/* --sweep, for check, simulate and report. */
#ifndef CLI_STUDY_SWEEP_H
#define CLI_STUDY_SWEEP_H

#include "cli/command.h"

/* clang-format off */
#define SWEEP_OPTIONS                                                                                        \
    {"--sweep", "NAME=A:B:N", "tabulate N values of a parameter from A to B"},                               \
    {"--csv", NULL, "print the table of --sweep as CSV"}
/* clang-format on */

/* Spaces the values of NAME=FIRST:LAST:COUNT evenly. */
ptol_swept read_sweep(const Invocation *invocation, const char *text, int most_values);

/* Simulates with `sampling`, or checks the worst case if that is NULL. */
ExitStatus run_sweep(const Invocation *invocation, const ptol_simulate_options *sampling);

#endif
