#include "cli/commands.h"

static ExitStatus run(const Invocation *invocation)
{
    usage_error(invocation, "not available in this version");
}

const Command ALLOCATE_COMMAND = {"allocate", "MODEL", "Not available in this version", (const Option[]){{0}},
                                  "",         run};
