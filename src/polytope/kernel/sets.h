/* Families of sets of indices: the incidences between facets and vertices. */
#ifndef POLYTOPE_KERNEL_SETS_H
#define POLYTOPE_KERNEL_SETS_H

#include "base/arena.h"

typedef LIST(uint32_t) IndexList;

/* A view of indices in increasing order. It lasts until its family grows. */
typedef struct {
    const uint32_t *items;
    size_t count;
} IndexSet;

/* Start from `(Sets){.arena = arena}`. Add a set's members, then close it. */
typedef struct {
    Arena *arena;
    IndexList members;
    LIST(size_t) ends;
} Sets;

#define NO_INDEX UINT32_MAX

static inline size_t sets_count(const Sets *sets)
{
    return sets->ends.count;
}

/* Where a set starts among the members, which is where the one before it ends. */
static inline size_t sets_start(const Sets *sets, size_t index)
{
    return index > 0 ? sets->ends.items[index - 1] : 0;
}

static inline IndexSet sets_at(const Sets *sets, size_t index)
{
    const size_t start = sets_start(sets, index);
    const size_t count = sets->ends.items[index] - start;
    static const uint32_t nothing[1];
    return (IndexSet){count > 0 ? sets->members.items + start : nothing, count};
}

static inline IndexSet indices_view(const IndexList *list)
{
    return (IndexSet){list->items, list->count};
}

static inline void indices_push(Arena *arena, IndexList *list, size_t index)
{
    if (list->count == list->capacity) {
        list->items = arena_grow(arena, list->items, list->count, &list->capacity, sizeof *list->items);
    }
    list->items[list->count++] = (uint32_t)index;
}

static inline void sets_add(Sets *sets, size_t member)
{
    indices_push(sets->arena, &sets->members, member);
}

/* Makes the list `count` zeros. */
void indices_reset(Arena *arena, IndexList *list, size_t count);
bool set_includes(IndexSet outer, IndexSet inner);

void sets_close(Sets *sets);
/* Closes a set whose members came in any order, or more than once. */
void sets_close_sorting(Sets *sets);
/* Adds the members of `set`, each raised by `offset`, to the open set. */
void sets_add_all(Sets *sets, IndexSet set, size_t offset);
void sets_append(Sets *sets, IndexSet set);
void sets_clear(Sets *sets);
Sets sets_copy(Arena *arena, const Sets *sets);

/* Makes `holders` list, for each of the `universe` members, the sets that hold it. */
void sets_transpose(const Sets *sets, size_t universe, Sets *holders);

/* Finds the maximal sets among those that lack some member and have at least `least`. Each gets as its leader
 * the first set equal to it; all others get NO_INDEX. `holders` is the transpose of `sets`. */
void sets_find_maximal(const Sets *sets, const Sets *holders, size_t least, IndexList *leaders);

/* Sets without repeats, numbered as they come. Start from `(SetTable){.sets.arena = arena}`. */
typedef struct {
    Sets sets;
    IndexList slots;
} SetTable;

/* The number of this sequence of indices, which is added if it is new. */
uint32_t set_table_intern(SetTable *table, IndexSet set);

#endif
