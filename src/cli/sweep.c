#include "cli/sweep.h"

ExitStatus run_sweep(const Invocation *invocation, const ptol_simulate_options *sampling)
{
    (void)sampling;
    usage_error(invocation, "--sweep is not available in this version");
}
