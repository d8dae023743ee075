#include "base/team.h"

void ptol_context_set_team(ptol_context *context, ptol_team *team)
{
    context->team = team;
}

size_t team_rank(const Arena *arena)
{
    return arena->context->team != NULL ? arena->context->team->rank : 0;
}

size_t team_size(const Arena *arena)
{
    return arena->context->team != NULL ? arena->context->team->size : 1;
}

void *team_gather(Arena *arena, const void *mine, size_t count, size_t size)
{
    ptol_team *team = arena->context->team;
    if (team == NULL) {
        return arena_copy(arena, mine, count, size);
    }
    unsigned char *all = arena_allocate(arena, team->size * count, size, NULL);
    if (!team->gather(team, mine, count * size, all)) {
        fail(arena, PTOL_IO_ERROR, "process %zu could not reach the others of its team", team->rank);
    }
    return all;
}

bool team_any(Arena *arena, bool truth)
{
    if (team_size(arena) == 1) {
        return truth;
    }
    Arena *scratch = arena_new(arena);
    const bool *all = GATHER(scratch, bool, &truth, 1);
    for (size_t rank = 0; rank < team_size(arena); rank++) {
        truth = truth || all[rank];
    }
    arena_free(scratch);
    return truth;
}
