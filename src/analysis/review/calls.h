/* Calling the public analyses from inside the library. */
#ifndef ANALYSIS_REVIEW_CALLS_H
#define ANALYSIS_REVIEW_CALLS_H

#include "base/text.h"

/* A place for a public function to leave its result, which is then freed with the arena. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a type */
#define HOLDER(arena, type) NEW_RESOURCE(arena, type *, release_held_handle)
void release_held_handle(void *held);

void stop_if_interrupted(const Arena *arena);
/* Fails as the call did, or if it was interrupted. */
void insist(Arena *arena, ptol_status status);
/* The cause of a failure that the report can do without, or NULL if there was none. */
const char *excuse(Arena *arena, ptol_status status);

/* Until the arena is freed. In a team, only one member would have the values to draw. */
void work_alone(Arena *arena);

#endif
