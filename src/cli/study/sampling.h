/* What the commands that simulate share. */
#ifndef CLI_STUDY_SAMPLING_H
#define CLI_STUDY_SAMPLING_H

#include "cli/command.h"

/* From --method, --samples, --precision, --time-limit, --seed and --threads. */
ptol_simulate_options read_sampling(const Invocation *invocation);

/* By --max-failure and --precision. */
ExitStatus simulation_status(const Invocation *invocation, const ptol_simulation *result);

#endif
