/* Parts placed one on another. Each keeps only its own step, so a long chain costs the sum of its links. */
#ifndef SYSTEM_TREE_H
#define SYSTEM_TREE_H

#include "system/screw.h"

/* Part 0 is the root. Zeroed, a part stands still on it. */
typedef struct {
    size_t parent, depth;
    Motion step; /* relative to the parent */
} PlacedPart;

/* The motion of one part relative to another: the steps along the path between them. */
Motion motion_between(Arena *arena, const PlacedPart *parts, size_t of, size_t from);

#endif
