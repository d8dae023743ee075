#include "analysis/sampling/sparse/patches.h"

#include "analysis/sampling/sparse/neighbours.h"

/* Each cover has twice as many rings round its cores as the last. */
enum { MOST_RINGS = 4 };
/* A patch has at most this share of its block's contacts, and a cover at most so many times all of them. */
static const double LARGEST_SHARE = 0.25, MOST_OVERLAP = 16;

typedef struct {
    Arena *arena;
    const SparseLayout *layout;
    LayoutBlock *block;
    size_t rings;
    bool *covered; /* by contact */
    double size;   /* of its patches together */
} Cover;

/* Returns false if that adds no contact. */
static bool grow_by(Neighbourhood *near, size_t rings)
{
    const size_t before = near->contacts.count;
    for (size_t ring = 0; ring < rings; ring++) {
        neighbourhood_grow(near);
    }
    return near->contacts.count > before;
}

static void add_patch(Cover *cover, Arena *scratch, size_t seed)
{
    const SparseLayout *layout = cover->layout;
    Neighbourhood near = {.arena = scratch, .layout = layout};
    PUSH(scratch, near.contacts, seed);
    grow_by(&near, 1);
    Patch patch = {0};
    for (size_t i = 0; i < near.contacts.count; i++) {
        if (!cover->covered[near.contacts.items[i]]) {
            cover->covered[near.contacts.items[i]] = true;
            PUSH(cover->arena, patch.core, near.contacts.items[i]);
        }
    }
    grow_by(&near, cover->rings - 1);
    const bool is_new = grow_by(&near, 1) || cover->rings == 1;
    if (!is_new || near.moving.count == 0 ||
        (double)near.contacts.count > LARGEST_SHARE * (double)cover->block->program->cone_count) {
        return;
    }
    const size_t clearance = plan_spare_variable(layout->plan);
    patch.held = layout_part(cover->arena, layout, near.contacts, near.moving, clearance);
    patch.freed =
        layout_part(cover->arena, layout, near.contacts, neighbourhood_placements(&near), clearance);
    if (patch.held != NULL && patch.freed != NULL) {
        PUSH(cover->arena, cover->block->patches, patch);
        cover->size += (double)near.contacts.count;
    }
}

void layout_add_patches(Arena *arena, SparseLayout *layout)
{
    Arena *scratch = arena_new(arena);
    Arena *work = arena_new(scratch);
    for (size_t rings = 1; rings <= MOST_RINGS; rings *= 2) {
        bool *covered = NEW(scratch, bool, layout->contacts.cones.count);
        for (size_t i = 0; i < layout->plan->blocks.list.count; i++) {
            const SparseProgram *whole = layout->blocks[i].program;
            Cover cover = {arena, layout, &layout->blocks[i], rings, covered, 0};
            for (size_t k = 0; k < whole->cone_count && cover.size < MOST_OVERLAP * (double)whole->cone_count;
                 k++) {
                if (!covered[whole->cones[k].source]) {
                    add_patch(&cover, work, whole->cones[k].source);
                    arena_clear(work);
                }
            }
        }
    }
    arena_free(scratch);
}
