#include "support/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "base/file.h"
#include "support/schema.h"
#include "support/testing.h"

const char *program_path(void)
{
    const char *path = getenv("POLYTOL");
    return path != NULL ? path : "build/polytol";
}

static Run run_line(Arena *arena, const char *line)
{
    const char *folder = scratch_folder(arena);
    const int outcome = system(text_format(arena, "(%s) >%s/out 2>%s/err </dev/null", line, folder, folder));
    Run run = {.status = WIFEXITED(outcome) ? WEXITSTATUS(outcome) : -1,
               .output = file_read_text(arena, text_format(arena, "%s/out", folder), SIZE_MAX),
               .errors = file_read_text(arena, text_format(arena, "%s/err", folder), SIZE_MAX)};
    /* A sanitizer exits with 1, which is also a verdict. */
    if (strstr(run.errors, "Sanitizer") != NULL || strstr(run.errors, "runtime error") != NULL) {
        fail_msg("%s\n%s", line, run.errors);
    }
    run.json = json_kept(arena, json_loads(run.output, 0, NULL));
    return run;
}

Run run_shell(Arena *arena, const char *format, ...)
{
    Text line = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&line, format, arguments);
    va_end(arguments);
    return run_line(arena, text_string(&line));
}

Run run_polytol(Arena *arena, const char *format, ...)
{
    Text line = {.arena = arena};
    text_add(&line, "%s ", program_path());
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&line, format, arguments);
    va_end(arguments);
    return run_line(arena, text_string(&line));
}

json_t *value_at(Run run, const char *path)
{
    char steps[256];
    snprintf(steps, sizeof steps, "%s", path);
    json_t *value = run.json;
    for (char *rest = steps; rest != NULL && value != NULL;) {
        const char *step = strsep(&rest, ".");
        value = json_is_array(value) ? json_array_get(value, strtoul(step, NULL, 10))
                                     : json_object_get(value, step);
    }
    if (value == NULL) {
        fail_msg("no %s in the output (status %d):\n%s%s", path, run.status, run.output, run.errors);
    }
    return value;
}

double number_at(Run run, const char *path)
{
    const json_t *value = value_at(run, path);
    if (!json_is_number(value)) {
        fail_msg("%s is not a number in:\n%s", path, run.output);
    }
    return json_number_value(value);
}

const char *text_at(Run run, const char *path)
{
    const json_t *value = value_at(run, path);
    if (!json_is_string(value)) {
        fail_msg("%s is not text in:\n%s", path, run.output);
    }
    return json_string_value(value);
}
