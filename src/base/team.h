/* The processes that share the work of a call. Without a team, this one is rank 0 of 1. */
#ifndef BASE_TEAM_H
#define BASE_TEAM_H

#include "base/context.h"

size_t team_rank(const Arena *arena);
size_t team_size(const Arena *arena);

/* The `count` items of each member, one member after another. All must call it, with the same count. */
void *team_gather(Arena *arena, const void *mine, size_t count, size_t size);
#define GATHER(arena, type, mine, count) ((type *)team_gather(arena, mine, count, sizeof(type)))

/* Whether it is true for any member: the way to agree on what depends on a clock or a signal. */
bool team_any(Arena *arena, bool truth);

#endif
