#include "analysis/review/calls.h"

void release_held_handle(void *held)
{
    handle_free(*(void **)held);
}

typedef struct {
    ptol_context *context;
    ptol_team *team;
} Absence;

static void rejoin_team(void *held)
{
    const Absence *absence = held;
    absence->context->team = absence->team;
}

void work_alone(Arena *arena)
{
    *NEW_RESOURCE(arena, Absence, rejoin_team) = (Absence){arena->context, arena->context->team};
    arena->context->team = NULL;
}

void stop_if_interrupted(const Arena *arena)
{
    if (is_interrupted(arena->context)) {
        fail(arena, PTOL_LIMIT, "interrupted before the report was complete");
    }
}

void insist(Arena *arena, ptol_status status)
{
    if (status != PTOL_OK) {
        fail(arena, status, "%s", ptol_context_error(arena->context));
    }
    stop_if_interrupted(arena);
}

const char *excuse(Arena *arena, ptol_status status)
{
    insist(arena, status == PTOL_NO_MEMORY ? status : PTOL_OK);
    return status != PTOL_OK ? text_copy(arena, ptol_context_error(arena->context)) : NULL;
}
