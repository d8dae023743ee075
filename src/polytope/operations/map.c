/* Images under linear maps. A generator g goes to M g, and a half-space h of the image comes from M' h. */
#include "polytope/operations.h"
#include "polytope/operations/probe.h"

enum { TORSOR_SIZE = 6 };

typedef struct {
    const double *entries;
    size_t rows, columns;
    size_t row_step, column_step;
} MatrixView;

static MatrixView view_of(const double *entries, size_t rows, size_t columns)
{
    return (MatrixView){entries, rows, columns, columns, 1};
}

static MatrixView transposed(MatrixView view)
{
    return (MatrixView){view.entries, view.columns, view.rows, view.column_step, view.row_step};
}

/* The matrix with a leading row and column that keep x0. Its integers need one common factor, so it is
 * converted as one long row. */
static Rows *homogeneous(Arena *arena, MatrixView view, bool exact)
{
    const size_t width = view.columns + 1;
    double *entries = NEW(arena, double, (view.rows + 1) * width);
    entries[0] = 1;
    for (size_t i = 0; i < view.rows; i++) {
        for (size_t j = 0; j < view.columns; j++) {
            entries[(i + 1) * width + j + 1] = view.entries[i * view.row_step + j * view.column_step];
        }
    }
    const Row whole = rows_add_doubles(rows_new(arena, (view.rows + 1) * width, exact), entries);
    Rows *matrix = rows_new(arena, width, exact);
    for (size_t i = 0; i <= view.rows; i++) {
        rows_add(matrix, (Row){whole.values + i * width, exact ? whole.integers + i * width : NULL, width});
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

static const double *image_units(Arena *arena, const Polyhedron *polyhedron, MatrixView view)
{
    const double *own = polyhedra_units(arena, &polyhedron, 1);
    double *units = NEW(arena, double, view.rows);
    for (size_t i = 0; i < view.rows; i++) {
        for (size_t j = 0; j < view.columns; j++) {
            units[i] += fabs(view.entries[i * view.row_step + j * view.column_step]) * own[j];
        }
        units[i] = units[i] > 0 ? units[i] : 1;
    }
    return units;
}

Polyhedron *polyhedron_map(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                           const double *matrix, size_t dimension)
{
    const bool exact = polyhedron->info.exact;
    const MatrixView view = view_of(matrix, dimension, polyhedron->info.dimension);
    Arena *scratch = arena_new(arena);
    const Rows *forward = homogeneous(scratch, view, exact);
    PolyListing listing = poly_listing(scratch, PTOL_GENERATORS, dimension, exact);
    listing.noise = polyhedron->noise;
    listing.units = image_units(scratch, polyhedron, view);
    add_images(listing.rows, forward, polyhedron->generators, listing.noise);
    add_images(listing.linear, forward, polyhedron->lines, listing.noise);
    Polyhedron *image = polyhedron_build(arena, budget, &listing);

    Rows *preimages = rows_new(scratch, view.columns + 1, exact);
    add_images(preimages, homogeneous(scratch, transposed(view), exact), image->facets, 0);
    Probe probe = probe_new(scratch, polyhedron, image->info.tolerance);
    origins_adopt_names(&image->origins, &polyhedron->origins);
    sets_clear(&image->origins.of_row);
    for (size_t i = 0; i < preimages->count; i++) {
        poly_budget_check(arena, budget, 0);
        probe_lowest(&probe, row_tail(rows_at(preimages, i)));
        probe_add_origins(&probe, &image->origins.of_row, 0);
        sets_close_sorting(&image->origins.of_row);
    }
    arena_free(scratch);
    return image;
}

Polyhedron *polyhedron_project(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                               const size_t *axes, size_t count)
{
    const size_t dimension = polyhedron->info.dimension;
    if (count == 0 || count > dimension) {
        fail(arena, PTOL_BAD_INPUT, "a projection keeps from 1 to %zu axes here, not %zu", dimension, count);
    }
    double *matrix = NEW(arena, double, count *dimension);
    bool *kept = NEW(arena, bool, dimension);
    for (size_t i = 0; i < count; i++) {
        if (axes[i] >= dimension || kept[axes[i]]) {
            fail(arena, PTOL_BAD_INPUT, "axis %zu of the projection is %s", i + 1,
                 axes[i] >= dimension ? text_format(arena, "beyond the polyhedron's %zu", dimension)
                                      : "a repeat");
        }
        kept[axes[i]] = true;
        matrix[i * dimension + axes[i]] = 1;
    }
    return polyhedron_map(arena, budget, polyhedron, matrix, count);
}

static Polyhedron *transform(Arena *arena, const Polyhedron *polyhedron, const double *matrix,
                             const double *inverse)
{
    const size_t dimension = polyhedron->info.dimension;
    const bool exact = polyhedron->info.exact;
    const Rows *forward = homogeneous(arena, view_of(matrix, dimension, dimension), exact);
    const Rows *backward = homogeneous(arena, transposed(view_of(inverse, dimension, dimension)), exact);
    Polyhedron *image = polyhedron_blank(arena, dimension, exact, polyhedron->noise);
    add_images(image->generators, forward, polyhedron->generators, polyhedron->noise);
    add_images(image->lines, forward, polyhedron->lines, polyhedron->noise);
    add_images(image->facets, backward, polyhedron->facets, 0);
    add_images(image->equations, backward, polyhedron->equations, 0);
    image->generators_on_facet = polyhedron->generators_on_facet;
    image->origins = polyhedron->origins;
    return polyhedron_finish(image);
}

Polyhedron *polyhedron_negate(Arena *arena, const Polyhedron *polyhedron)
{
    const size_t dimension = polyhedron->info.dimension;
    double *matrix = NEW(arena, double, dimension *dimension);
    for (size_t j = 0; j < dimension; j++) {
        matrix[j * dimension + j] = -1;
    }
    return transform(arena, polyhedron, matrix, matrix);
}

/* (r, t) becomes (r, t + r x d), for d = way * offset. */
static void transport_matrix(double *matrix, const double offset[3], double way)
{
    for (size_t j = 0; j < TORSOR_SIZE; j++) {
        matrix[j * TORSOR_SIZE + j] = 1;
    }
    for (size_t j = 0; j < 3; j++) {
        matrix[(3 + j) * TORSOR_SIZE + (j + 1) % 3] = way * offset[(j + 2) % 3];
        matrix[(3 + j) * TORSOR_SIZE + (j + 2) % 3] = -way * offset[(j + 1) % 3];
    }
}

Polyhedron *polyhedron_move(Arena *arena, const Polyhedron *torsors, const double offset[3])
{
    if (torsors->info.dimension != TORSOR_SIZE) {
        fail(arena, PTOL_BAD_INPUT, "only torsors can be moved, and they have 6 dimensions, not %zu",
             torsors->info.dimension);
    }
    double there[TORSOR_SIZE * TORSOR_SIZE] = {0};
    double back[TORSOR_SIZE * TORSOR_SIZE] = {0};
    transport_matrix(there, offset, 1);
    transport_matrix(back, offset, -1);
    return transform(arena, torsors, there, back);
}
