#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

#include "base/context.h"

/* Each allocation is a block of its own, so that the sanitizers see its bounds. */
struct Allocation {
    Allocation *older, *newer;
    void (*release)(void *memory);
    Arena *arena;
    max_align_t memory[];
};

static Allocation *allocation_of(const void *memory)
{
    return (Allocation *)memory - 1;
}

static size_t block_size(const Arena *arena, size_t count, size_t size)
{
    if (size != 0 && count > (PTRDIFF_MAX - sizeof(Allocation)) / size) {
        fail_without_memory(arena);
    }
    return sizeof(Allocation) + count * size;
}

Arena *arena_new(Arena *parent)
{
    Arena *arena = malloc(sizeof *arena);
    if (arena == NULL) {
        fail_without_memory(parent);
    }
    *arena = (Arena){.context = parent->context, .parent = parent, .next_sibling = parent->first_child};
    parent->first_child = arena;
    return arena;
}

static void detach(Arena *arena)
{
    if (arena->parent == NULL) {
        return;
    }
    Arena **link = &arena->parent->first_child;
    while (*link != arena) {
        link = &(*link)->next_sibling;
    }
    *link = arena->next_sibling;
    arena->parent = NULL;
}

void arena_clear(Arena *arena)
{
    while (arena->first_child != NULL) {
        Arena *child = arena->first_child;
        arena->first_child = child->next_sibling;
        arena_clear(child);
        free(child);
    }
    while (arena->allocations != NULL) {
        Allocation *allocation = arena->allocations;
        arena->allocations = allocation->older;
        if (allocation->release != NULL) {
            allocation->release(allocation->memory);
        }
        free(allocation);
    }
}

void arena_free(Arena *arena)
{
    detach(arena);
    arena_clear(arena);
    free(arena);
}

void *arena_allocate(Arena *arena, size_t count, size_t size, void (*release)(void *memory))
{
    Allocation *allocation = calloc(1, block_size(arena, count, size));
    if (allocation == NULL) {
        fail_without_memory(arena);
    }
    *allocation = (Allocation){.older = arena->allocations, .release = release, .arena = arena};
    if (arena->allocations != NULL) {
        arena->allocations->newer = allocation;
    }
    arena->allocations = allocation;
    return allocation->memory;
}

void *arena_copy(Arena *arena, const void *source, size_t count, size_t size)
{
    void *copy = arena_allocate(arena, count, size, NULL);
    return count == 0 ? copy : memcpy(copy, source, count * size);
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity) {
        return items;
    }
    const size_t larger = 2 * count + 4;
    if (items == NULL) {
        *capacity = larger;
        return arena_allocate(arena, larger, size, NULL);
    }
    Allocation *moved = realloc(allocation_of(items), block_size(arena, larger, size));
    if (moved == NULL) {
        fail_without_memory(arena);
    }
    if (moved->older != NULL) {
        moved->older->newer = moved;
    }
    *(moved->newer != NULL ? &moved->newer->older : &moved->arena->allocations) = moved;
    *capacity = larger;
    return moved->memory;
}

void *handle_allocate(Arena *arena, size_t size)
{
    return arena_allocate(arena, 1, size, NULL);
}

void handle_release(const void *handle)
{
    detach(allocation_of(handle)->arena);
}

void handle_free(const void *handle)
{
    if (handle != NULL) {
        arena_free(allocation_of(handle)->arena);
    }
}
