/* What the commands that analyse a model share. */
#ifndef CLI_MODEL_H
#define CLI_MODEL_H

#include "cli/command.h"

#define MODEL_OPTIONS                                                                                        \
    {                                                                                                        \
        "--set", "NAME=VALUE", "override a parameter; may be repeated"                                       \
    }

/* Reads the one operand, with the settings. The caller frees the model. */
ptol_model *load_model(const Invocation *invocation);

ExitStatus verdict_status(ptol_verdict verdict);

#endif
