/* A projection is the hull of the projected generators. */
#include "polytope/operations.h"
#include "polytope/operations/probe.h"

static void check_axes(Arena *arena, size_t dimension, const size_t *axes, size_t count)
{
    if (count == 0 || count > dimension) {
        fail(arena, PTOL_BAD_INPUT, "a projection keeps from 1 to %zu axes here, not %zu", dimension, count);
    }
    bool *kept = NEW(arena, bool, dimension);
    for (size_t i = 0; i < count; i++) {
        if (axes[i] >= dimension || kept[axes[i]]) {
            fail(arena, PTOL_BAD_INPUT, "axis %zu of the projection is %s", i + 1,
                 axes[i] >= dimension ? text_format(arena, "beyond the polyhedron's %zu", dimension)
                                      : "a repeat");
        }
        kept[axes[i]] = true;
    }
}

static void add_projected(Rows *images, const Rows *rows, const size_t *axes)
{
    for (size_t i = 0; i < rows->count; i++) {
        const Row image = rows_extend(images);
        for (size_t j = 0; j < image.width; j++) {
            row_copy_entry(image, j, rows_at(rows, i), j > 0 ? 1 + axes[j - 1] : 0);
        }
        if (images->exact) {
            row_settle(images, image);
        }
    }
}

/* A facet of the image is the shadow of the face that is lowest along the same normal. */
static void trace_facets(Arena *scratch, const PolyBudget *budget, const Polyhedron *polyhedron,
                         const size_t *axes, Polyhedron *image)
{
    FaceProbe probe = probe_new(scratch, polyhedron, image->info.tolerance);
    const Row normal = rows_add_zero(rows_new(scratch, polyhedron->info.dimension, polyhedron->info.exact));
    origins_adopt_names(&image->origins, &polyhedron->origins);
    sets_clear(&image->origins.of_row);
    for (size_t i = 0; i < image->facets->count; i++) {
        poly_budget_check(scratch, budget, 0);
        for (size_t j = 0; j < image->info.dimension; j++) {
            row_copy_entry(normal, axes[j], rows_at(image->facets, i), 1 + j);
        }
        probe_lowest(&probe, normal);
        probe_add_origins(&probe, &image->origins.of_row, 0);
        sets_close_sorting(&image->origins.of_row);
    }
}

Polyhedron *polyhedron_project(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                               const size_t *axes, size_t count)
{
    Arena *scratch = arena_new(arena);
    check_axes(scratch, polyhedron->info.dimension, axes, count);
    const double *all_units = polyhedra_units(scratch, &polyhedron, 1);
    double *units = NEW(scratch, double, count);
    for (size_t j = 0; j < count; j++) {
        units[j] = all_units[axes[j]];
    }
    PolyListing listing = poly_listing(scratch, PTOL_GENERATORS, count, polyhedron->info.exact);
    listing.noise = polyhedron->noise;
    listing.units = units;
    add_projected(listing.rows, polyhedron->generators, axes);
    add_projected(listing.linear, polyhedron->lines, axes);
    Polyhedron *image = polyhedron_build(arena, budget, &listing);
    trace_facets(scratch, budget, polyhedron, axes, image);
    arena_free(scratch);
    return image;
}
