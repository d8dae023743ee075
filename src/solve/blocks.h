/* Splits constraints into blocks that share no unknown, so that a long chain costs the sum of its links. */
#ifndef SOLVE_BLOCKS_H
#define SOLVE_BLOCKS_H

#include "solve/cone.h"

typedef struct {
    Cones cones;
    Indices members;  /* where those cones stand in the whole list */
    Indices unknowns; /* in rising order */
} Block;

typedef struct {
    LIST(Block) list;
    Span span;
    size_t *block_of; /* for each variable of the span, from its first */
} Blocks;

/* An unknown that no cone uses is a block without cones. Cones without unknowns make one block. */
Blocks split_into_blocks(Arena *arena, const Cone *cones, size_t count, Span unknowns);

/* The blocks whose unknowns the cones use, each once. */
Indices blocks_touched(Arena *arena, const Blocks *blocks, const Cone *cones, size_t count);
/* The terms of `form` that are unknowns of one block. */
Affine affine_in_block(Arena *arena, const Blocks *blocks, size_t block, Affine form);

/* A cone's terms in one block, without its constants. */
typedef struct {
    size_t block;
    Cone cone;
} BlockPart;

typedef LIST(BlockPart) BlockParts;

/* One for each block that the cone uses. */
BlockParts cone_by_blocks(Arena *arena, const Blocks *blocks, const Cone *cone);

#endif
