#include "cli/commands.h"

const Command SURROGATE_COMMAND = {.name = "surrogate", .summary = ""};
