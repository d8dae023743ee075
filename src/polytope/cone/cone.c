#include "polytope/cone/cone.h"

#include <string.h>

enum { WORD_BITS = 64, EFFORT_BETWEEN_CHECKS = 1 << 16, EXACT_EFFORT_BETWEEN_CHECKS = 1 << 10 };

/* The cost of making a ray, in products of a row and a ray. */
enum { CROSSING_EFFORT = 10, EXACT_CROSSING_EFFORT = 400 };

typedef LIST(uint64_t) Words;

/* A "wall" is a row that has been cut with. */
struct ConeWork {
    Arena *arena;
    const PolyBudget *budget;
    uint64_t next_check;
    LIST(IndexList) walls_at_ray; /* the lists past the last ray are spare */
    IndexList is_wall;
    Row gain, level; /* gain.x / level.x is bounded on the cone */

    /* For one cut. Only the walls at the rays that it removes matter, and each of these gets a bit. */
    IndexList outside, on_cut, bit_of_wall, wall_of_bit;
    IndexList side; /* of each ray: its sign plus one */
    size_t words;
    IndexList nearby, partners;
    Words masks, shared;
};

Cone *cone_new(Arena *arena, const PolyBudget *budget, size_t dimension, SignJudge judge)
{
    Cone *cone = NEW(arena, Cone, 1);
    *cone = (Cone){.judge = judge,
                   .rays = rows_new(arena, dimension, judge.product != NULL),
                   .rows_at_ray.arena = arena,
                   .rays_at_row.arena = arena,
                   .work = NEW(arena, ConeWork, 1)};
    *cone->work = (ConeWork){.arena = arena,
                             .budget = budget,
                             .gain = {NEW(arena, double, dimension), NULL, dimension},
                             .level = {NEW(arena, double, dimension), NULL, dimension}};
    return cone;
}

static void spend(Cone *cone, size_t effort)
{
    ConeWork *work = cone->work;
    const Rows *rays = cone->rays;
    cone->effort += effort;
    if (cone->effort > work->next_check || rays->count > work->budget->max_size) {
        work->next_check = cone->effort + (rays->exact ? EXACT_EFFORT_BETWEEN_CHECKS : EFFORT_BETWEEN_CHECKS);
        poly_budget_check(work->arena, work->budget, rays->count);
        const size_t each = rays->count > 0 ? row_bytes(rows_at(rays, rays->count - 1)) : 0;
        poly_budget_check_bytes(work->arena, work->budget,
                                rays->count * each + cone->rows_at_ray.members.count * sizeof(uint32_t));
    }
}

/* The emptied list of walls for the newest ray. */
static IndexList *fresh_walls(const Cone *cone)
{
    ConeWork *work = cone->work;
    while (work->walls_at_ray.count < cone->rays->count) {
        PUSH(work->arena, work->walls_at_ray, (IndexList){0});
    }
    IndexList *walls = &work->walls_at_ray.items[cone->rays->count - 1];
    walls->count = 0;
    return walls;
}

static void swap_rays(const Cone *cone, size_t first, size_t second)
{
    IndexList *walls = cone->work->walls_at_ray.items;
    const IndexList held = walls[first];
    walls[first] = walls[second];
    walls[second] = held;
    rows_swap(cone->rays, first, second);
}

static size_t steepest_row(Cone *cone, Row line)
{
    size_t steepest = NO_INDEX;
    double largest = -1;
    for (size_t i = 0; i < cone->row_count; i++) {
        const double value = row_dot(cone->rows[i], line);
        if (!(fabs(value) <= largest) && sign_of_value(&cone->judge, cone->rows[i], line, value) != 0) {
            largest = fabs(value);
            steepest = i;
        }
    }
    return steepest;
}

/* Gauss-Jordan elimination turns the axes, one by one, into the rays of a simplicial cone. */
static bool start_with_simplex(Cone *cone)
{
    ConeWork *work = cone->work;
    Rows *rays = cone->rays;
    rays->count = 0;
    for (size_t k = 0; k < rays->width; k++) {
        rows_add_unit(rays, k);
        fresh_walls(cone);
    }
    for (size_t k = 0; k < rays->width; k++) {
        const Row pivot = rows_at(rays, k);
        const size_t wall = steepest_row(cone, pivot);
        if (wall == NO_INDEX) {
            return false;
        }
        if (sign_of(&cone->judge, cone->rows[wall], pivot) < 0) {
            row_negate(pivot);
        }
        work->is_wall.items[wall] = true;
        for (size_t j = 0; j < rays->width; j++) {
            work->level.values[j] = (k > 0 ? work->level.values[j] : 0) + cone->rows[wall].values[j];
            work->gain.values[j] =
                (k > 0 ? work->gain.values[j] : 0) + sqrt((double)k) * cone->rows[wall].values[j];
        }
        for (size_t other = 0; other < rays->width; other++) {
            if (other != k) {
                row_eliminate(rays, rows_at(rays, other), cone->rows[wall], rows_at(rays, other), pivot);
                indices_push(work->arena, &work->walls_at_ray.items[other], wall);
            }
        }
        spend(cone, cone->row_count + rays->width * rays->width);
    }
    return true;
}

static void classify_rays(Cone *cone, Row row)
{
    ConeWork *work = cone->work;
    work->outside.count = work->on_cut.count = work->wall_of_bit.count = 0;
    indices_reset(work->arena, &work->side, cone->rays->count);
    for (size_t i = 0; i < cone->rays->count; i++) {
        const int sign = sign_of(&cone->judge, row, rows_at(cone->rays, i));
        work->side.items[i] = (uint32_t)(sign + 1);
        if (sign <= 0) {
            indices_push(work->arena, sign < 0 ? &work->outside : &work->on_cut, i);
        }
    }
    for (size_t i = 0; i < work->outside.count; i++) {
        const IndexList *walls = &work->walls_at_ray.items[work->outside.items[i]];
        for (size_t k = 0; k < walls->count; k++) {
            if (work->bit_of_wall.items[walls->items[k]] == 0) {
                indices_push(work->arena, &work->wall_of_bit, walls->items[k]);
                work->bit_of_wall.items[walls->items[k]] = (uint32_t)work->wall_of_bit.count;
            }
        }
    }
    work->words = work->wall_of_bit.count / WORD_BITS + 1;
}

static uint64_t *mask_room(ConeWork *work, Words *masks, size_t index)
{
    const size_t needed = (index + 1) * work->words;
    if (needed >= masks->capacity) {
        poly_budget_check_bytes(work->arena, work->budget, needed * sizeof(uint64_t));
        masks->items = arena_grow(work->arena, masks->items, needed, &masks->capacity, sizeof(uint64_t));
    }
    return masks->items + index * work->words;
}

/* Two adjacent rays share at least dimension - 2 walls, which rules out most rays at once. */
static void mask_nearby_rays(const Cone *cone)
{
    ConeWork *work = cone->work;
    const uint32_t *bit_of_wall = work->bit_of_wall.items;
    work->nearby.count = 0;
    for (size_t i = 0; i < cone->rays->count; i++) {
        const IndexList walls = work->walls_at_ray.items[i];
        size_t count = 0;
        for (size_t k = 0; k < walls.count; k++) {
            count += bit_of_wall[walls.items[k]] != 0;
        }
        if (count + 2 < cone->rays->width) {
            continue;
        }
        uint64_t *mask = mask_room(work, &work->masks, work->nearby.count);
        memset(mask, 0, work->words * sizeof *mask);
        for (size_t k = 0; k < walls.count; k++) {
            const uint32_t bit = bit_of_wall[walls.items[k]];
            if (bit != 0) {
                mask[(bit - 1) / WORD_BITS] |= UINT64_C(1) << ((bit - 1) % WORD_BITS);
            }
        }
        indices_push(work->arena, &work->nearby, i);
    }
}

/* Without a target that has the instruction, the compiler's own count is a slow call. */
static size_t count_bits(uint64_t word)
{
    word -= (word >> 1U) & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + ((word >> 2U) & 0x3333333333333333U);
    return (((word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >> 56U;
}

/* Lists the rays that share enough walls with the nearby ray `own`, and the walls that each shares. */
static void find_partners(const Cone *cone, size_t own)
{
    ConeWork *work = cone->work;
    const size_t words = work->words;
    const uint64_t *mine = work->masks.items + own * words;
    work->partners.count = 0;
    for (size_t i = 0; i < work->nearby.count; i++) {
        const uint64_t *theirs = work->masks.items + i * words;
        size_t count = 0;
        for (size_t w = 0; w < words; w++) {
            count += count_bits(mine[w] & theirs[w]);
        }
        if (count + 2 >= cone->rays->width && i != own) {
            uint64_t *shared = mask_room(work, &work->shared, work->partners.count);
            for (size_t w = 0; w < words; w++) {
                shared[w] = mine[w] & theirs[w];
            }
            indices_push(work->arena, &work->partners, work->nearby.items[i]);
        }
    }
}

/* Two rays are adjacent if no third lies on all the walls that they share. */
static bool is_adjacent(const ConeWork *work, size_t partner)
{
    const uint64_t *shared = work->shared.items + partner * work->words;
    for (size_t i = 0; i < work->partners.count; i++) {
        const uint64_t *third = work->shared.items + i * work->words;
        size_t w = 0;
        while (w < work->words && (shared[w] & ~third[w]) == 0) {
            w++;
        }
        if (w == work->words && i != partner) {
            return false;
        }
    }
    return true;
}

static void add_crossing(Cone *cone, size_t wall, size_t outside, size_t partner)
{
    ConeWork *work = cone->work;
    Rows *rays = cone->rays;
    const Row crossing = rows_extend(rays);
    row_eliminate(rays, crossing, cone->rows[wall], rows_at(rays, outside),
                  rows_at(rays, work->partners.items[partner]));
    IndexList *walls = fresh_walls(cone);
    for (size_t w = 0; w < work->words; w++) {
        for (uint64_t word = work->shared.items[partner * work->words + w]; word != 0; word &= word - 1) {
            const size_t bit = w * WORD_BITS + (size_t)__builtin_ctzll(word);
            indices_push(work->arena, walls, work->wall_of_bit.items[bit]);
        }
    }
    indices_push(work->arena, walls, wall);
    spend(cone, work->partners.count / 2 + (rays->exact ? EXACT_CROSSING_EFFORT : CROSSING_EFFORT));
}

/* Replaces the rays outside a row by the places where their edges cross it. */
static void cut(Cone *cone, size_t wall)
{
    ConeWork *work = cone->work;
    work->is_wall.items[wall] = true;
    classify_rays(cone, cone->rows[wall]);
    mask_nearby_rays(cone);
    spend(cone, 4 * cone->rays->count);
    for (size_t i = 0; i < work->nearby.count; i++) {
        if (work->side.items[work->nearby.items[i]] != 0) {
            continue;
        }
        find_partners(cone, i);
        for (size_t k = 0; k < work->partners.count; k++) {
            if (work->side.items[work->partners.items[k]] == 2 && is_adjacent(work, k)) {
                add_crossing(cone, wall, work->nearby.items[i], k);
            }
        }
        spend(cone, work->nearby.count * work->words / 2);
    }
    for (size_t i = 0; i < work->on_cut.count; i++) {
        indices_push(work->arena, &work->walls_at_ray.items[work->on_cut.items[i]], wall);
    }
    for (size_t i = work->outside.count; i-- > 0;) {
        swap_rays(cone, work->outside.items[i], --cone->rays->count);
    }
    for (size_t bit = 0; bit < work->wall_of_bit.count; bit++) {
        work->bit_of_wall.items[work->wall_of_bit.items[bit]] = 0;
    }
}

size_t cone_settle_ray(Cone *cone)
{
    const Row ray = rows_at(cone->rays, sets_count(&cone->rows_at_ray));
    const size_t recorded = cone->rows_at_ray.members.count;
    size_t worst = NO_INDEX;
    double lowest = INFINITY;
    for (size_t i = 0; i < cone->row_count; i++) {
        const double value = row_dot(cone->rows[i], ray);
        if (value >= lowest) {
            continue;
        }
        const int sign = sign_of_value(&cone->judge, cone->rows[i], ray, value);
        if (sign < 0) {
            worst = i;
            lowest = value;
        } else if (sign == 0) {
            sets_add(&cone->rows_at_ray, i);
        }
    }
    if (worst == NO_INDEX) {
        sets_close(&cone->rows_at_ray);
    } else {
        cone->rows_at_ray.members.count = recorded;
    }
    spend(cone, cone->row_count);
    return worst;
}

bool cone_start(Cone *cone, const Row *rows, size_t count)
{
    ConeWork *work = cone->work;
    cone->rows = rows;
    cone->row_count = count;
    indices_reset(work->arena, &work->is_wall, count);
    indices_reset(work->arena, &work->bit_of_wall, count);
    sets_clear(&cone->rows_at_ray);
    return start_with_simplex(cone);
}

/* Cutting off the best ray of a linear program, again and again, soon settles one, from which a walk can
 * start. */
static void put_best_ray_first(const Cone *cone)
{
    size_t best = 0;
    double greatest = -INFINITY;
    for (size_t i = 0; i < cone->rays->count; i++) {
        const Row ray = rows_at(cone->rays, i);
        const double gain = row_dot(cone->work->gain, ray) / row_dot(cone->work->level, ray);
        if (gain > greatest) {
            greatest = gain;
            best = i;
        }
    }
    swap_rays(cone, 0, best);
}

/* Cutting with the most violated row, as Quickhull does, keeps the cuts well conditioned and passes over most
 * redundant rows. Settled rays stand first and never move. */
ConeProgress cone_step(Cone *cone)
{
    if (sets_count(&cone->rows_at_ray) == cone->rays->count) {
        return CONE_COMPLETE;
    }
    if (sets_count(&cone->rows_at_ray) == 0) {
        put_best_ray_first(cone);
    }
    const size_t worst = cone_settle_ray(cone);
    if (worst != NO_INDEX) {
        if (cone->work->is_wall.items[worst]) {
            return CONE_UNSOUND;
        }
        cut(cone, worst);
    }
    return CONE_UNFINISHED;
}

void cone_find_facets(Cone *cone)
{
    sets_transpose(&cone->rows_at_ray, cone->row_count, &cone->rays_at_row);
    sets_find_maximal(&cone->rays_at_row, &cone->rows_at_ray, 0, &cone->leaders);
}

bool cone_solve(Cone *cone, const Row *rows, size_t count)
{
    ConeProgress progress = cone_start(cone, rows, count) ? CONE_UNFINISHED : CONE_UNSOUND;
    while (progress == CONE_UNFINISHED) {
        progress = cone_step(cone);
    }
    return progress == CONE_COMPLETE;
}
