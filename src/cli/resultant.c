#include "cli/commands.h"

static ExitStatus run(const Invocation *invocation)
{
    usage_error(invocation, "not available in this version");
}

const Command RESULTANT_COMMAND = {"resultant",           "MODEL", "Not available in this version",
                                   (const Option[]){{0}}, "",      run};
