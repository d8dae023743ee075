#include "polytope/kernel/sets.h"

#include <stdlib.h>
#include <string.h>

void indices_reset(Arena *arena, IndexList *list, size_t count)
{
    list->items = arena_grow(arena, list->items, count, &list->capacity, sizeof *list->items);
    list->count = count;
    memset(list->items, 0, count * sizeof *list->items);
}

bool set_includes(IndexSet outer, IndexSet inner)
{
    size_t at = 0;
    for (size_t i = 0; i < inner.count; i++) {
        while (at < outer.count && outer.items[at] < inner.items[i]) {
            at++;
        }
        if (at == outer.count || outer.items[at] != inner.items[i]) {
            return false;
        }
    }
    return true;
}

void sets_close(Sets *sets)
{
    PUSH(sets->arena, sets->ends, sets->members.count);
}

static int compare_indices(const void *first, const void *second)
{
    const uint32_t a = *(const uint32_t *)first;
    const uint32_t b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

void sets_close_sorting(Sets *sets)
{
    const size_t start = sets_start(sets, sets_count(sets));
    if (sets->members.count > start) {
        uint32_t *items = sets->members.items;
        qsort(items + start, sets->members.count - start, sizeof *items, compare_indices);
        size_t end = start + 1;
        for (size_t i = end; i < sets->members.count; i++) {
            if (items[i] != items[end - 1]) {
                items[end++] = items[i];
            }
        }
        sets->members.count = end;
    }
    sets_close(sets);
}

void sets_add_all(Sets *sets, IndexSet set, size_t offset)
{
    for (size_t i = 0; i < set.count; i++) {
        sets_add(sets, set.items[i] + offset);
    }
}

void sets_append(Sets *sets, IndexSet set)
{
    sets_add_all(sets, set, 0);
    sets_close(sets);
}

void sets_clear(Sets *sets)
{
    sets->members.count = 0;
    sets->ends.count = 0;
}

Sets sets_copy(Arena *arena, const Sets *sets)
{
    Sets copy = {.arena = arena};
    for (size_t i = 0; i < sets_count(sets); i++) {
        sets_append(&copy, sets_at(sets, i));
    }
    return copy;
}

/* A counting sort. Each end starts as its set's start, and advances as the set is filled. */
void sets_transpose(const Sets *sets, size_t universe, Sets *holders)
{
    indices_reset(holders->arena, &holders->members, sets->members.count);
    size_t *ends =
        arena_grow(holders->arena, holders->ends.items, universe, &holders->ends.capacity, sizeof *ends);
    holders->ends.items = ends;
    holders->ends.count = universe;
    memset(ends, 0, universe * sizeof *ends);
    for (size_t i = 0; i < sets->members.count; i++) {
        ends[sets->members.items[i]]++;
    }
    for (size_t member = 0, start = 0; member < universe; member++) {
        const size_t count = ends[member];
        ends[member] = start;
        start += count;
    }
    for (size_t i = 0; i < sets_count(sets); i++) {
        const IndexSet set = sets_at(sets, i);
        for (size_t k = 0; k < set.count; k++) {
            holders->members.items[ends[set.items[k]]++] = (uint32_t)i;
        }
    }
}

/* Whatever includes a set holds its rarest member, so only those holders are compared with it. */
static uint32_t leader_of(const Sets *sets, const Sets *holders, uint32_t index)
{
    const IndexSet set = sets_at(sets, index);
    IndexSet rivals = sets_at(holders, set.items[0]);
    for (size_t k = 1; k < set.count; k++) {
        const IndexSet others = sets_at(holders, set.items[k]);
        rivals = others.count < rivals.count ? others : rivals;
    }
    uint32_t leader = index;
    for (size_t k = 0; k < rivals.count; k++) {
        const IndexSet rival = sets_at(sets, rivals.items[k]);
        const bool larger = rival.count > set.count && rival.count < sets_count(holders);
        const bool earlier = rival.count == set.count && rivals.items[k] < leader;
        if ((larger || earlier) && set_includes(rival, set)) {
            if (larger) {
                return NO_INDEX;
            }
            leader = rivals.items[k];
        }
    }
    return leader;
}

void sets_find_maximal(const Sets *sets, const Sets *holders, size_t least, IndexList *leaders)
{
    const size_t universe = sets_count(holders);
    uint32_t first_empty = NO_INDEX;
    indices_reset(sets->arena, leaders, sets_count(sets));
    for (uint32_t i = 0; i < sets_count(sets); i++) {
        const size_t count = sets_at(sets, i).count;
        leaders->items[i] = NO_INDEX;
        if (count == 0 && universe == 1) {
            first_empty = first_empty == NO_INDEX ? i : first_empty;
            leaders->items[i] = first_empty;
        } else if (count > 0 && count >= least && count < universe) {
            leaders->items[i] = leader_of(sets, holders, i);
        }
    }
}

/* Open addressing. A slot holds a set's number plus one, or zero. */
static uint32_t *slot_of(const SetTable *table, IndexSet set)
{
    uint64_t hash = set.count;
    for (size_t i = 0; i < set.count; i++) {
        hash = (hash ^ (hash >> 29U) ^ set.items[i]) * 0x9E3779B97F4A7C15U;
    }
    for (size_t at = hash >> 32U;; at++) {
        uint32_t *slot = &table->slots.items[at & (table->slots.count - 1)];
        if (*slot == 0) {
            return slot;
        }
        const IndexSet held = sets_at(&table->sets, *slot - 1);
        if (held.count == set.count &&
            (set.count == 0 || memcmp(held.items, set.items, set.count * sizeof *set.items) == 0)) {
            return slot;
        }
    }
}

uint32_t set_table_intern(SetTable *table, IndexSet set)
{
    const size_t count = sets_count(&table->sets);
    if (2 * count >= table->slots.count) {
        indices_reset(table->sets.arena, &table->slots, count > 0 ? 4 * count : 64);
        for (uint32_t i = 0; i < count; i++) {
            *slot_of(table, sets_at(&table->sets, i)) = i + 1;
        }
    }
    uint32_t *slot = slot_of(table, set);
    if (*slot == 0) {
        sets_append(&table->sets, set);
        *slot = (uint32_t)count + 1;
    }
    return *slot - 1;
}
