/* Geomview's Object File Format: vertices, and polygons that run anticlockwise as seen from outside. */
#include <stdlib.h>

#include "polytope/formats/each.h"

typedef struct {
    double angle;
    size_t vertex;
} Corner;

static int compare_corners(const void *first, const void *second)
{
    const double a = ((const Corner *)first)->angle;
    const double b = ((const Corner *)second)->angle;
    return (a > b) - (a < b);
}

/* One coordinate of each corner, from their mean and in units of their spread. */
static double *spread_along(Arena *arena, const Rows *vertices, IndexSet corners, size_t axis)
{
    double *offsets = NEW(arena, double, corners.count);
    double mean = 0;
    double spread = DBL_MIN;
    for (size_t k = 0; k < corners.count; k++) {
        offsets[k] = rows_at(vertices, corners.items[k]).values[axis + 1];
        mean += offsets[k] / (double)corners.count;
        spread = fmax(spread, fabs(offsets[k] - offsets[0]));
    }
    for (size_t k = 0; k < corners.count; k++) {
        offsets[k] = (offsets[k] - mean) / spread;
    }
    return offsets;
}

/* The corners are sorted by angle as seen along the axis nearest to the inward normal. */
static void write_polygon(Text *text, const Rows *vertices, IndexSet polygon, Row normal)
{
    Arena *scratch = arena_new(text->arena);
    size_t axis = 0;
    for (size_t j = 1; j < 3; j++) {
        axis = fabs(normal.values[j]) > fabs(normal.values[axis]) ? j : axis;
    }
    const double *across = spread_along(scratch, vertices, polygon, (axis + 1) % 3);
    const double *up = spread_along(scratch, vertices, polygon, (axis + 2) % 3);
    Corner *corners = NEW(scratch, Corner, polygon.count);
    for (size_t k = 0; k < polygon.count; k++) {
        corners[k] = (Corner){atan2(normal.values[axis] < 0 ? up[k] : -up[k], across[k]), polygon.items[k]};
    }
    qsort(corners, polygon.count, sizeof *corners, compare_corners);
    text_add(text, "%zu", polygon.count);
    for (size_t k = 0; k < polygon.count; k++) {
        text_add(text, " %zu", corners[k].vertex);
    }
    text_add(text, "\n");
    arena_free(scratch);
}

void off_file_write(Text *text, const Polyhedron *polyhedron)
{
    const ptol_polyhedron_info *info = &polyhedron->info;
    if (info->dimension != 3) {
        fail(text->arena, PTOL_BAD_INPUT, "OFF shows three dimensions, not %zu; project on three axes first",
             info->dimension);
    }
    if (info->rays + info->lines > 0) {
        fail(text->arena, PTOL_BAD_INPUT,
             "OFF cannot show an unbounded set; project on bounded axes, or intersect with a box first");
    }
    const size_t polygons = info->equations == 0 ? info->facets : info->equations == 1;
    const size_t edges =
        info->equations == 0 ? polyhedron->generators_on_facet.members.count / 2 : info->vertices * polygons;
    text_add(text, "OFF\n%zu %zu %zu\n", info->vertices, polygons, edges);
    IndexList all = {0};
    for (size_t i = 0; i < info->vertices; i++) {
        const double *vertex = rows_at(polyhedron->generators, i).values;
        text_add(text, "%.15g %.15g %.15g\n", vertex[1], vertex[2], vertex[3]);
        indices_push(text->arena, &all, i);
    }
    for (size_t i = 0; i < polygons; i++) {
        const bool flat = info->equations > 0;
        write_polygon(text, polyhedron->generators,
                      flat ? indices_view(&all) : sets_at(&polyhedron->generators_on_facet, i),
                      row_tail(rows_at(flat ? polyhedron->equations : polyhedron->facets, i)));
    }
}
