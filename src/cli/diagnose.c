#include "cli/commands.h"

static ExitStatus run(const Invocation *invocation)
{
    usage_error(invocation, "not available in this version");
}

const Command DIAGNOSE_COMMAND = {"diagnose", "MODEL", "Not available in this version", (const Option[]){{0}},
                                  "",         run};
