#include "polytope/cone/adjacency.h"

#include <string.h>

enum { WORD_BITS = 64 };

void adjacency_reset(Adjacency *adjacency)
{
    indices_reset(adjacency->cone->arena, &adjacency->bit_of_wall, adjacency->cone->row_count);
    adjacency->wall_of_bit.count = 0;
}

static void assign_bits(Adjacency *adjacency, const IndexList *walls_at_ray, IndexSet removed)
{
    uint32_t *bit_of_wall = adjacency->bit_of_wall.items;
    IndexList *wall_of_bit = &adjacency->wall_of_bit;
    for (size_t bit = 0; bit < wall_of_bit->count; bit++) {
        bit_of_wall[wall_of_bit->items[bit]] = 0;
    }
    wall_of_bit->count = 0;
    for (size_t i = 0; i < removed.count; i++) {
        const IndexList walls = walls_at_ray[removed.items[i]];
        for (size_t k = 0; k < walls.count; k++) {
            if (bit_of_wall[walls.items[k]] == 0) {
                indices_push(adjacency->cone->arena, wall_of_bit, walls.items[k]);
                bit_of_wall[walls.items[k]] = (uint32_t)wall_of_bit->count;
            }
        }
    }
    adjacency->words = wall_of_bit->count / WORD_BITS + 1;
}

static uint64_t *mask_room(const Adjacency *adjacency, Masks *masks, size_t index)
{
    const size_t needed = (index + 1) * adjacency->words;
    if (needed >= masks->capacity) {
        Arena *arena = adjacency->cone->arena;
        poly_budget_check_bytes(arena, adjacency->cone->budget, needed * sizeof(uint64_t));
        masks->items = arena_grow(arena, masks->items, needed, &masks->capacity, sizeof(uint64_t));
    }
    return masks->items + index * adjacency->words;
}

/* Two adjacent rays share at least dimension - 2 walls, which rules out most rays at once. */
void adjacency_find_nearby(Adjacency *adjacency, const IndexList *walls_at_ray, IndexSet removed)
{
    const Rows *rays = adjacency->cone->rays;
    const uint32_t *bit_of_wall = adjacency->bit_of_wall.items;
    assign_bits(adjacency, walls_at_ray, removed);
    adjacency->nearby.count = 0;
    for (size_t i = 0; i < rays->count; i++) {
        const IndexList walls = walls_at_ray[i];
        size_t count = 0;
        for (size_t k = 0; k < walls.count; k++) {
            count += bit_of_wall[walls.items[k]] != 0;
        }
        if (count + 2 < rays->width) {
            continue;
        }
        uint64_t *mask = mask_room(adjacency, &adjacency->masks, adjacency->nearby.count);
        memset(mask, 0, adjacency->words * sizeof *mask);
        for (size_t k = 0; k < walls.count; k++) {
            const uint32_t bit = bit_of_wall[walls.items[k]];
            if (bit != 0) {
                mask[(bit - 1) / WORD_BITS] |= UINT64_C(1) << ((bit - 1) % WORD_BITS);
            }
        }
        indices_push(adjacency->cone->arena, &adjacency->nearby, i);
    }
}

/* Without a target that has the instruction, the compiler's own count is a slow call. */
static size_t count_bits(uint64_t word)
{
    word -= (word >> 1U) & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + ((word >> 2U) & 0x3333333333333333U);
    return (((word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >> 56U;
}

void adjacency_find_partners(Adjacency *adjacency, size_t position)
{
    const size_t words = adjacency->words;
    const size_t dimension = adjacency->cone->rays->width;
    const uint64_t *mine = adjacency->masks.items + position * words;
    adjacency->partners.count = 0;
    for (size_t i = 0; i < adjacency->nearby.count; i++) {
        const uint64_t *theirs = adjacency->masks.items + i * words;
        size_t count = 0;
        for (size_t w = 0; w < words; w++) {
            count += count_bits(mine[w] & theirs[w]);
        }
        if (count + 2 >= dimension && i != position) {
            uint64_t *shared = mask_room(adjacency, &adjacency->shared, adjacency->partners.count);
            for (size_t w = 0; w < words; w++) {
                shared[w] = mine[w] & theirs[w];
            }
            indices_push(adjacency->cone->arena, &adjacency->partners, adjacency->nearby.items[i]);
        }
    }
}

/* Two rays are adjacent if no third lies on all the walls that they share. */
bool adjacency_holds(const Adjacency *adjacency, size_t partner)
{
    const size_t words = adjacency->words;
    const uint64_t *shared = adjacency->shared.items + partner * words;
    for (size_t i = 0; i < adjacency->partners.count; i++) {
        const uint64_t *third = adjacency->shared.items + i * words;
        size_t w = 0;
        while (w < words && (shared[w] & ~third[w]) == 0) {
            w++;
        }
        if (w == words && i != partner) {
            return false;
        }
    }
    return true;
}

void adjacency_add_shared_walls(const Adjacency *adjacency, size_t partner, IndexList *walls)
{
    const uint64_t *shared = adjacency->shared.items + partner * adjacency->words;
    for (size_t w = 0; w < adjacency->words; w++) {
        for (uint64_t word = shared[w]; word != 0; word &= word - 1) {
            const size_t bit = w * WORD_BITS + (size_t)__builtin_ctzll(word);
            indices_push(adjacency->cone->arena, walls, adjacency->wall_of_bit.items[bit]);
        }
    }
}
