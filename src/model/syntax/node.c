#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "model/syntax/yaml.h"

enum { FEWEST_KEYS_TO_BISECT = 16 };

size_t node_position(const Node *map, const char *key)
{
    size_t low = 0;
    for (size_t high = map->keys.count; low < high;) {
        const size_t middle = map->order != NULL ? (low + high) / 2 : low;
        const size_t position = map->order != NULL ? map->order[middle] : middle;
        const int order = strcmp(map->keys.items[position]->text, key);
        if (order == 0) {
            return position;
        }
        if (order < 0 || map->order == NULL) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return map->keys.count;
}

const Node *node_find(const Node *map, const char *key)
{
    const size_t position = node_position(map, key);
    return position < map->keys.count ? map->items.items[position] : NULL;
}

static int compare_keys(const void *first, const void *second, void *map)
{
    const size_t a = *(const size_t *)first;
    const size_t b = *(const size_t *)second;
    const Node *const *keys = ((const Node *)map)->keys.items;
    const int order = strcmp(keys[a]->text, keys[b]->text);
    return order != 0 ? order : (a > b) - (a < b);
}

static const size_t *sorted_positions(Arena *arena, Node *map)
{
    size_t *order = NEW(arena, size_t, map->keys.count);
    for (size_t i = 0; i < map->keys.count; i++) {
        order[i] = i;
    }
    qsort_r(order, map->keys.count, sizeof *order, compare_keys, map);
    return order;
}

void node_close_map(Arena *arena, Node *map, size_t own_count)
{
    Arena *scratch = arena_new(arena);
    const size_t *order = sorted_positions(scratch, map);
    bool *repeated = NEW(scratch, bool, map->keys.count);
    for (size_t i = 1; i < map->keys.count; i++) {
        const Node *before = map->keys.items[order[i - 1]];
        const Node *key = map->keys.items[order[i]];
        repeated[order[i]] = text_equal(before->text, key->text);
        if (repeated[order[i]] && order[i] < own_count) {
            fail_at(arena, key->place, "the key '%s' is repeated (first on line %zu); rename or remove one",
                    key->text, before->place.line);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < map->keys.count; i++) {
        map->keys.items[kept] = map->keys.items[i];
        map->items.items[kept] = map->items.items[i];
        kept += !repeated[i];
    }
    map->keys.count = map->items.count = kept;
    arena_free(scratch);
    map->order = kept >= FEWEST_KEYS_TO_BISECT ? sorted_positions(arena, map) : NULL;
}

bool nodes_touch(const Node *first, const Node *second)
{
    return second->place.line == first->place.line &&
           second->place.column == first->place.column + text_width(first->text) + 1;
}
