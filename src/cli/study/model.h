/* What the commands that analyse a model share. */
#ifndef CLI_STUDY_MODEL_H
#define CLI_STUDY_MODEL_H

#include "cli/command.h"

/* clang-format off */
#define MODEL_OPTIONS                                                 \
    {"--set", "NAME=VALUE", "override a parameter; may be repeated"}, \
    {"--min", "X", "the lower limit of a CSV stack-up"},              \
    {"--max", "X", "its upper limit"}
/* clang-format on */

/* Reads the one operand, with the settings. The caller frees the model. */
ptol_model *load_model(const Invocation *invocation);

/* As measured parts for a mechanism, and otherwise as the values of the variables. */
void write_parts(const Invocation *invocation, const ptol_summary *summary,
                 const ptol_parts *const *assemblies, size_t count, const char *path);

ExitStatus verdict_status(ptol_verdict verdict);

#endif
