#include "cli/commands.h"

const Command REPORT_COMMAND = {.name = "report", .summary = ""};
