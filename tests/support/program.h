/* Runs the command as a user would. */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

#include <jansson.h>

#include "base/context.h"

typedef struct {
    int status;
    const char *output, *errors;
    json_t *json; /* the output parsed, or NULL */
} Run;

/* The command under test: $POLYTOL, or build/polytol. */
const char *program_path(void);
/* Runs a line of shell, or the command with these arguments. */
Run run_shell(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
Run run_polytol(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

/* Follows a dotted path such as "requirements.gap.max" or "notes.0", and fails the test if it is not there.
 */
json_t *value_at(Run run, const char *path);
double number_at(Run run, const char *path);
const char *text_at(Run run, const char *path);

#endif
