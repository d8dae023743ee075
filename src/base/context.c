#include "base/context.h"

#include <stdlib.h>
#include <string.h>

struct ptol_cancel {
    atomic_bool requested;
};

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
    atomic_init(&context->alarms_ringing, 0);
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

const ptol_error *ptol_context_last_error(const ptol_context *context)
{
    return context->status != PTOL_OK ? &context->error : NULL;
}

ptol_cancel *ptol_cancel_new(void)
{
    ptol_cancel *cancel = malloc(sizeof *cancel);
    if (cancel != NULL) {
        atomic_init(&cancel->requested, false);
    }
    return cancel;
}

void ptol_cancel_free(ptol_cancel *cancel)
{
    free(cancel);
}

void ptol_cancel_request(ptol_cancel *cancel)
{
    atomic_store(&cancel->requested, true);
}

void ptol_context_set_cancel(ptol_context *context, const ptol_cancel *cancel)
{
    context->cancel = cancel;
}

void ptol_context_interrupt(ptol_context *context)
{
    atomic_store(&context->interrupted, true);
}

bool is_cancelled(const ptol_context *context)
{
    return atomic_load(&context->interrupted) ||
           (context->cancel != NULL && atomic_load(&context->cancel->requested));
}

bool is_interrupted(const ptol_context *context)
{
    return atomic_load(&context->alarms_ringing) > 0 || is_cancelled(context);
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
