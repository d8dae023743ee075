#include "support/testing.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/file.h"

static ptol_status guarded(ptol_context *context, void (*body)(Arena *arena))
{
    ENTER(context, arena);
    body(arena);
    return LEAVE();
}

void run_guarded(void (*body)(Arena *arena))
{
    ptol_context *context = ptol_context_new();
    if (guarded(context, body) != PTOL_OK) {
        fail_msg("%s", ptol_context_error(context));
    }
    ptol_context_free(context);
}

void stop_test(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _fail(file, line);
    abort();
}

void check_near(double actual, double expected, double margin, const char *what, const char *file, int line)
{
    if (actual != expected && !(fabs(actual - expected) <= margin)) {
        stop_test(file, line, "%s is %.15g, not within %g of %.15g", what, actual, margin, expected);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part) == NULL) {
        stop_test(file, line, "\"%s\" is missing from:\n%s", part, text);
    }
}

void check_ok(const Arena *arena, ptol_status status, const char *file, int line)
{
    if (status != PTOL_OK) {
        stop_test(file, line, "status %d: %s", (int)status, ptol_context_error(arena->context));
    }
}

/* A 64-bit linear congruential generator, of which only the high bits are used. */
double roll_between(Dice *dice, double low, double high)
{
    for (int round = 0; round < 2; round++) {
        dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
    }
    return low + (high - low) * (double)(dice->state >> 11U) * 0x1p-53;
}

int roll_integer(Dice *dice, int low, int high)
{
    return (int)floor(roll_between(dice, low, high + 1));
}

typedef struct {
    char path[32];
} Folder;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *position)
{
    (void)status, (void)kind, (void)position;
    return remove(path);
}

static void remove_folder(void *folder)
{
    nftw(((Folder *)folder)->path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_folder(Arena *arena)
{
    Folder *folder = NEW_RESOURCE(arena, Folder, remove_folder);
    *folder = (Folder){"/tmp/polytol-XXXXXX"};
    assert_non_null(mkdtemp(folder->path));
    return folder->path;
}

const char *scratch_file(Arena *arena, const char *name, const char *text)
{
    const char *path = text_format(arena, "%s/%s", scratch_folder(arena), name);
    file_write_text(arena, path, text);
    return path;
}
