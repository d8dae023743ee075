/* --sweep, for check and simulate. */
#ifndef CLI_SWEEP_H
#define CLI_SWEEP_H

#include "cli/command.h"

#define SWEEP_OPTIONS                                                                                        \
    {                                                                                                        \
        "--sweep", "NAME=A:B:N", "repeat for N values of a parameter from A to B"                            \
    }

/* Simulates with `sampling`, or checks the worst case if that is NULL. */
ExitStatus run_sweep(const Invocation *invocation, const ptol_simulate_options *sampling);

#endif
