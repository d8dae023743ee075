/* The pages of the manual, and their fenced blocks. */
#ifndef SUPPORT_MARKDOWN_H
#define SUPPORT_MARKDOWN_H

#include "base/text.h"

typedef struct {
    const char *language; /* all that follows the opening fence */
    const char *place;    /* FILE:LINE */
    const char *text;
    Names lines;
} Fence;

typedef LIST(Fence) Fences;

/* The paths that match a pattern of the shell, with braces. Fails the test if there are none. */
Names paths_matching(Arena *arena, const char *pattern);
Names manual_pages(Arena *arena);

Names lines_of(Arena *arena, const char *text);
Fences fences_of(Arena *arena, const char *page);
bool is_whole_model(const Fence *fence);

#endif
