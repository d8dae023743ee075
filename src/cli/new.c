#include "cli/commands.h"

const Command NEW_COMMAND = {.name = "new", .summary = ""};
