/* Errors. A failure anywhere unwinds to the nearest guard, which frees all that was allocated under it.
 * So only public functions return a status, and no other code has an error path to get wrong. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include <locale.h>
#include <setjmp.h>
#include <stdatomic.h>

#include "base/arena.h"
#include "polytol/team.h"

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

enum { MESSAGE_SIZE = 2048 };

typedef struct Guard Guard;
struct Guard {
    jmp_buf escape;
    Guard *outer;
    locale_t outer_locale;
    Arena arena; /* freed when the guard is left, by either way */
};

struct ptol_context {
    Guard *guard;
    ptol_status status;
    char message[MESSAGE_SIZE];
    ptol_error error; /* whose texts are `message` and `error_file` */
    char error_file[MESSAGE_SIZE / 2];
    locale_t plain_locale; /* numbers are read and written with a decimal point, whatever the caller's is */
    atomic_bool interrupted;
    atomic_uint alarms_ringing;
    const ptol_cancel *cancel;
    ptol_progress *progress;
    ptol_team *team;
};

/* A position in a user's file, counted from 1. A zero line or column is left out of messages. */
typedef struct {
    const char *file;
    size_t line, column;
} Place;

/* Opens a function that returns a ptol_status, and declares its arena. Close it with `return LEAVE();`.
 * Guards nest: a function that opens one catches the failures of what it calls. */
#define ENTER(context, arena)                                                                                \
    Guard guard;                                                                                             \
    Arena *const arena = guard_enter(&guard, context); /* NOLINT(bugprone-macro-parentheses): a name */      \
    if (setjmp(guard.escape) != 0) {                                                                         \
        return guard_leave(&guard);                                                                          \
    }
#define LEAVE() guard_succeed(&guard)

Arena *guard_enter(Guard *guard, ptol_context *context);
ptol_status guard_leave(Guard *guard);
ptol_status guard_succeed(Guard *guard);

/* Only the thread that opened the guard may fail. */
_Noreturn void fail(const Arena *arena, ptol_status status, const char *format, ...) PRINTF_LIKE(3, 4);
_Noreturn void fail_at(const Arena *arena, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
/* PTOL_IO_ERROR, as in "PATH: cannot read the file: " and the text of `fault`, an errno. */
_Noreturn void fail_on_file(const Arena *arena, const char *path, const char *action, int fault);
_Noreturn void fail_without_memory(const Arena *arena);

/* Whether work must stop: because the caller has cancelled it, or while an alarm rings (base/alarm.h). */
bool is_interrupted(const ptol_context *context);
bool is_cancelled(const ptol_context *context);

/* Overlays the caller's options, which start with their size, on `options`, which holds the defaults. */
void copy_options(const Arena *arena, void *options, const void *given);

#endif
