/* At a point that lies at d from its own, a torsor (r, t) is (r, t + r x d). A half-space is a wrench (m, f),
 * which there is (m + f x d, f). */
#include "polytope/operations.h"

/* Where the two halves start in a row, after its leading entry. */
enum { ROTATIONS = 1, TRANSLATIONS = 4, WIDTH = 7 };

/* The matrix that adds to one half of a row the other's cross product with the offset. Its integers need one
 * common factor, so it is converted as one long row. */
static const Rows *transport(Arena *arena, const double offset[3], size_t to, size_t from, bool exact)
{
    double entries[WIDTH * WIDTH] = {0};
    for (size_t j = 0; j < WIDTH; j++) {
        entries[j * WIDTH + j] = 1;
    }
    for (size_t j = 0; j < 3; j++) {
        entries[(to + j) * WIDTH + from + (j + 1) % 3] = offset[(j + 2) % 3];
        entries[(to + j) * WIDTH + from + (j + 2) % 3] = -offset[(j + 1) % 3];
    }
    const Row whole = rows_add_doubles(rows_new(arena, COUNT(entries), exact), entries);
    Rows *matrix = rows_new(arena, WIDTH, exact);
    for (size_t i = 0; i < WIDTH; i++) {
        rows_add(matrix, (Row){whole.values + i * WIDTH, exact ? whole.integers + i * WIDTH : NULL, WIDTH});
    }
    return matrix;
}

/* A direction's entries are cleared at the level of the noise, since a remnant would be a new freedom. */
static void add_images(Rows *images, const Rows *matrix, const Rows *rows, double noise)
{
    for (size_t i = 0; i < rows->count; i++) {
        const Row row = rows_at(rows, i);
        rows_add_product(images, matrix, row, row.values[0] == 0 ? noise_bound(noise) : ROUNDING_REMNANT);
    }
}

Polyhedron *polyhedron_move(Arena *arena, const Polyhedron *torsors, const double offset[3])
{
    const ptol_polyhedron_info *info = &torsors->info;
    if (1 + info->dimension != WIDTH) {
        fail(arena, PTOL_BAD_INPUT, "only torsors can be moved, and they have 6 dimensions, not %zu",
             info->dimension);
    }
    const Rows *of_torsors = transport(arena, offset, TRANSLATIONS, ROTATIONS, info->exact);
    const Rows *of_wrenches = transport(arena, offset, ROTATIONS, TRANSLATIONS, info->exact);
    Polyhedron *moved = polyhedron_blank(arena, info->dimension, info->exact, torsors->noise);
    add_images(moved->generators, of_torsors, torsors->generators, torsors->noise);
    add_images(moved->lines, of_torsors, torsors->lines, torsors->noise);
    add_images(moved->facets, of_wrenches, torsors->facets, 0);
    add_images(moved->equations, of_wrenches, torsors->equations, 0);
    moved->generators_on_facet = torsors->generators_on_facet;
    moved->origins = torsors->origins;
    return polyhedron_finish(moved);
}
