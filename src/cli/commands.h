/* The commands, each defined in the file of its name. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/command.h"

extern const Command CHECK_COMMAND;
extern const Command SIMULATE_COMMAND;
extern const Command POLY_COMMAND;

#endif
