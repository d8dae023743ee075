/* What the commands that analyse a model share. */
#ifndef CLI_STUDY_MODEL_H
#define CLI_STUDY_MODEL_H

#include "cli/command.h"

/* clang-format off */
#define CAD_OPTIONS                                                                              \
    {"--general", "CLASS", "for a CAD file: general tolerances to ISO 2768, f, m, c or v"},      \
    {"--fit", "H7/g6", "the fit of its holes and shafts that are drawn with one size"},          \
    {"--position", "ZONE", "the position of its features of size that nothing locates"},         \
    {"--profile", "ZONE", "the profile of its other features that nothing locates"},             \
    {"--rules", "FILE.yaml", "such tolerances by part, type and size"}
#define TABLE_OPTIONS                                                                              \
    {"--sheet", "NAME", "read only this sheet of a workbook"},                                     \
    {"--column", "HEADER=MEANING", "what a column of a table holds, or skip; may be repeated"},    \
    {"--show-columns", NULL, "say in the notes how each column was read"}
#define MODEL_OPTIONS                                                                              \
    {"--set", "NAME=VALUE", "override a parameter; may be repeated"},                              \
    {"--min", "X", "the lower limit of a stack-up"},                                               \
    {"--max", "X", "its upper limit"},                                                             \
    TABLE_OPTIONS,                                                                                 \
    CAD_OPTIONS
/* clang-format on */

ptol_import_options cad_options(const Invocation *invocation);

/* Reads the one operand, with the settings. The caller frees the model. */
ptol_model *load_model(const Invocation *invocation);

/* The values of an option such as --name, each split at its last '='. */
ptol_setting *read_meanings(const Invocation *invocation, const char *option, size_t *count);

/* Beside --measured or --points, --column is of those files, unless its header starts with "model:". */
typedef enum { COLUMNS_OF_MODEL, COLUMNS_OF_PARTS } ColumnsOf;
const ptol_setting *read_columns(const Invocation *invocation, ColumnsOf table, size_t *count);

/* As measured parts for a mechanism, and otherwise as the values of the variables. */
void write_parts(const Invocation *invocation, const ptol_summary *summary,
                 const ptol_parts *const *assemblies, size_t count, const char *path);

ExitStatus verdict_status(ptol_verdict verdict);

#endif
