#include "base/context.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"

const char *ptol_version(void)
{
    return PTOL_VERSION;
}

ptol_context *ptol_context_new(void)
{
    ptol_context *context = calloc(1, sizeof *context);
    if (context == NULL) {
        return NULL;
    }
    atomic_init(&context->interrupted, false);
    context->plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (context->plain_locale == (locale_t)0) {
        free(context);
        return NULL;
    }
    return context;
}

void ptol_context_free(ptol_context *context)
{
    if (context != NULL) {
        freelocale(context->plain_locale);
        free(context);
    }
}

const char *ptol_context_error(const ptol_context *context)
{
    return context->message;
}

void ptol_context_interrupt(ptol_context *context)
{
    atomic_store(&context->interrupted, true);
}

bool is_interrupted(const ptol_context *context)
{
    return atomic_load(&context->interrupted);
}

void ptol_context_set_progress(ptol_context *context, ptol_progress *progress)
{
    context->progress = progress;
}

Arena *guard_enter(Guard *guard, ptol_context *context)
{
    guard->outer = context->guard;
    guard->outer_locale = uselocale(context->plain_locale);
    guard->arena = (Arena){.context = context};
    context->guard = guard;
    return &guard->arena;
}

ptol_status guard_leave(Guard *guard)
{
    ptol_context *context = guard->arena.context;
    arena_clear(&guard->arena);
    uselocale(guard->outer_locale);
    context->guard = guard->outer;
    if (context->guard == NULL) {
        atomic_store(&context->interrupted, false);
    }
    return context->status;
}

ptol_status guard_succeed(Guard *guard)
{
    guard->arena.context->status = PTOL_OK;
    guard->arena.context->message[0] = '\0';
    return guard_leave(guard);
}

/* A message quotes users' text, perhaps cut short. It must still be UTF-8, and must not steer a terminal. */
static void make_printable(char *message)
{
    for (char *at = message; *at != '\0'; at += utf8_length(at)) {
        if (utf8_length(at) == 0 || (iscntrl((unsigned char)*at) && *at != '\n' && *at != '\t')) {
            *at = '?';
        }
    }
}

/* The message is built apart, because its arguments may quote the context's previous one. */
static void record(ptol_context *context, const char *prefix, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
static void record(ptol_context *context, const char *prefix, const char *format, va_list arguments)
{
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s", prefix);
    const size_t used = strlen(message);
    vsnprintf(message + used, sizeof message - used, format, arguments);
    make_printable(message);
    memcpy(context->message, message, sizeof message);
}

static _Noreturn void unwind(ptol_context *context, ptol_status status)
{
    context->status = status;
    longjmp(context->guard->escape, 1);
}

void fail(const Arena *arena, ptol_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(arena->context, "", format, arguments);
    va_end(arguments);
    unwind(arena->context, status);
}

void fail_at(const Arena *arena, Place place, const char *format, ...)
{
    char prefix[MESSAGE_SIZE / 2];
    if (place.line == 0) {
        snprintf(prefix, sizeof prefix, "%s: ", place.file);
    } else if (place.column == 0) {
        snprintf(prefix, sizeof prefix, "%s:%zu: ", place.file, place.line);
    } else {
        snprintf(prefix, sizeof prefix, "%s:%zu:%zu: ", place.file, place.line, place.column);
    }
    va_list arguments;
    va_start(arguments, format);
    record(arena->context, prefix, format, arguments);
    va_end(arguments);
    unwind(arena->context, PTOL_BAD_INPUT);
}

void fail_without_memory(const Arena *arena)
{
    fail(arena, PTOL_NO_MEMORY, "out of memory");
}

void copy_options(const Arena *arena, void *options, const void *given)
{
    if (given == NULL) {
        return;
    }
    const size_t known = *(const size_t *)options;
    const size_t size = *(const size_t *)given;
    if (size < sizeof size || size > known) {
        fail(arena, PTOL_BAD_INPUT,
             "the options do not come from their defaults function, or are newer than this library");
    }
    memcpy(options, given, size);
}
