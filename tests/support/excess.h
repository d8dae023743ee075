/* A file past each limit of docs/limits.md. A test checks the refusals, and a benchmark what they cost. */
#ifndef SUPPORT_EXCESS_H
#define SUPPORT_EXCESS_H

#include "base/context.h"

typedef struct {
    const char *what;
    const char *command, *file; /* the words before the file, and its name */
    /* The text is `start`, then `count` times `piece` with its number in place of each '#', then `end`.
     * Without a piece, the file is padded to `count` bytes. */
    const char *start, *piece;
    size_t count;
    const char *end;
    const char *refusal;
} Excess;

/* Ends with one that has no name. */
extern const Excess EXCESSES[];

/* Writes the file, and returns the command's arguments. */
const char *excess_arguments(Arena *arena, const Excess *excess);

#endif
