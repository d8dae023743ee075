#include "solve/game/large/ties.h"

#include "solve/blocks.h"

enum { MOST_WIDE = 16, MOST_TIES = 64 };

static size_t cone_width(const Cone *cone)
{
    size_t width = 0;
    for (size_t row = 0; row <= cone->rank; row++) {
        width = cone->rows[row].count > width ? cone->rows[row].count : width;
    }
    return width;
}

/* The least width that no more than MOST_WIDE cones exceed. */
static size_t ordinary_width(Arena *arena, Cones cones, size_t size)
{
    size_t *counts = NEW(arena, size_t, size + 1);
    for (size_t i = 0; i < cones.count; i++) {
        const size_t width = cone_width(&cones.items[i]);
        counts[width < size ? width : size]++;
    }
    size_t width = size;
    for (size_t wider = 0; width > 0 && wider + counts[width] <= MOST_WIDE; width--) {
        wider += counts[width];
    }
    return width;
}

/* Whether an unknown only ever adds room as it goes one way, like the lift of a face, or a ceiling. */
static bool is_open(Arena *arena, const Block *piece)
{
    bool *held = NEW(arena, bool, 2 * piece->unknowns.count);
    for (const Cone *cone = piece->cones.items; cone < piece->cones.items + piece->cones.count; cone++) {
        for (size_t row = 0; row <= cone->rank; row++) {
            for (size_t k = 0; k < cone->rows[row].count; k++) {
                const Term term = cone->rows[row].terms[k];
                bool *ways = &held[2 * indices_find(piece->unknowns, term.variable)];
                ways[0] |= row > 0 || term.factor > 0;
                ways[1] |= row > 0 || term.factor < 0;
            }
        }
    }
    bool open = false;
    for (size_t i = 0; i < 2 * piece->unknowns.count; i++) {
        open |= !held[i];
    }
    return open;
}

/* Ties are the cones far wider than the rest, and those of the pieces that only they can bound. */
const bool *find_ties(Arena *arena, Cones cones, size_t size)
{
    bool *ties = NEW(arena, bool, cones.count);
    Arena *scratch = arena_new(arena);
    const size_t ordinary = ordinary_width(scratch, cones, size);
    Cone *untied = NEW(scratch, Cone, cones.count);
    size_t count = 0;
    for (size_t i = 0; i < cones.count; i++) {
        ties[i] = cone_width(&cones.items[i]) > 2 * ordinary;
        untied[i] = ties[i] ? (Cone){0} : cones.items[i];
        count += ties[i];
    }
    const Blocks pieces = split_into_blocks(scratch, untied, cones.count, (Span){0, size});
    bool small = true;
    for (size_t i = 0; small && i < pieces.list.count; i++) {
        const Block *piece = &pieces.list.items[i];
        small = 3 * piece->unknowns.count <= 2 * size;
        if (count + piece->cones.count <= MOST_TIES && is_open(scratch, piece)) {
            for (size_t k = 0; k < piece->members.count; k++, count++) {
                ties[piece->members.items[k]] = true;
            }
        }
    }
    arena_free(scratch);
    return small ? ties : NULL;
}
