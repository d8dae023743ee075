#include "solve/blocks.h"

#include <stdlib.h>

static size_t find_root(size_t *parents, size_t item)
{
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return item;
}

/* Joins the cone's unknowns, and returns one of them counted from the span's first, or `none`. */
static size_t join_unknowns(size_t *parents, const Cone *cone, Span unknowns, size_t none)
{
    size_t root = none;
    for (size_t row = 0; row <= cone->rank; row++) {
        const Affine part = affine_within(cone->rows[row], unknowns);
        for (size_t k = 0; k < part.count; k++) {
            const size_t other = find_root(parents, part.terms[k].variable - unknowns.first);
            root = root == none ? other : root;
            parents[other] = root;
        }
    }
    return root;
}

Blocks split_into_blocks(Arena *arena, const Cone *cones, size_t count, Span unknowns)
{
    const size_t size = unknowns.end - unknowns.first;
    Blocks blocks = {.span = unknowns, .block_of = NEW(arena, size_t, size)};
    blocks.list.items = NEW(arena, Block, size + 1);
    blocks.list.capacity = size + 1;
    Arena *scratch = arena_new(arena);
    size_t *parents = NEW(scratch, size_t, size + 1);
    size_t *anchors = NEW(scratch, size_t, count);
    size_t *numbers = NEW(scratch, size_t, size + 1); /* of each root's block, from 1 */
    for (size_t i = 0; i <= size; i++) {
        parents[i] = i;
    }
    for (size_t i = 0; i < count; i++) {
        anchors[i] = join_unknowns(parents, &cones[i], unknowns, size);
    }
    for (size_t i = 0; i < size + count; i++) {
        const size_t root = find_root(parents, i < size ? i : anchors[i - size]);
        if (numbers[root] == 0) {
            numbers[root] = ++blocks.list.count;
        }
        Block *block = &blocks.list.items[numbers[root] - 1];
        if (i < size) {
            blocks.block_of[i] = numbers[root] - 1;
            PUSH(arena, block->unknowns, unknowns.first + i);
        } else {
            PUSH(arena, block->cones, cones[i - size]);
            PUSH(arena, block->members, i - size);
        }
    }
    arena_free(scratch);
    return blocks;
}

Indices blocks_touched(Arena *arena, const Blocks *blocks, const Cone *cones, size_t count)
{
    const Indices variables = cones_variables(arena, cones, count, blocks->span);
    bool *seen = NEW(arena, bool, blocks->list.count);
    Indices touched = {0};
    for (size_t i = 0; i < variables.count; i++) {
        const size_t block = blocks->block_of[variables.items[i] - blocks->span.first];
        if (!seen[block]) {
            seen[block] = true;
            PUSH(arena, touched, block);
        }
    }
    return touched;
}

Affine affine_in_block(Arena *arena, const Blocks *blocks, size_t block, Affine form)
{
    const Affine part = affine_within(form, blocks->span);
    LIST(Term) terms = {0};
    for (size_t i = 0; i < part.count; i++) {
        if (blocks->block_of[part.terms[i].variable - blocks->span.first] == block) {
            PUSH(arena, terms, part.terms[i]);
        }
    }
    return (Affine){0, terms.items, terms.count};
}

typedef struct {
    size_t block, row;
    Term term;
} PlacedTerm;

static int compare_placed(const void *first, const void *second)
{
    const PlacedTerm *a = first;
    const PlacedTerm *b = second;
    if (a->block != b->block) {
        return a->block < b->block ? -1 : 1;
    }
    if (a->row != b->row) {
        return a->row < b->row ? -1 : 1;
    }
    return (a->term.variable > b->term.variable) - (a->term.variable < b->term.variable);
}

BlockParts cone_by_blocks(Arena *arena, const Blocks *blocks, const Cone *cone)
{
    LIST(PlacedTerm) placed = {0};
    for (size_t row = 0; row <= cone->rank; row++) {
        const Affine form = affine_within(cone->rows[row], blocks->span);
        for (size_t i = 0; i < form.count; i++) {
            const size_t block = blocks->block_of[form.terms[i].variable - blocks->span.first];
            PUSH(arena, placed, (PlacedTerm){block, row, form.terms[i]});
        }
    }
    if (placed.count > 1) {
        qsort(placed.items, placed.count, sizeof *placed.items, compare_placed);
    }
    Term *terms = NEW(arena, Term, placed.count);
    BlockParts parts = {0};
    for (size_t i = 0; i < placed.count; i++) {
        if (i == 0 || placed.items[i].block != placed.items[i - 1].block) {
            PUSH(arena, parts, (BlockPart){placed.items[i].block, {.rank = cone->rank}});
        }
        Affine *row = &parts.items[parts.count - 1].cone.rows[placed.items[i].row];
        terms[i] = placed.items[i].term;
        row->count++;
        row->terms = &terms[i + 1 - row->count];
    }
    return parts;
}
