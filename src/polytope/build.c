/* A polyhedron is the slice x0 = 1 of a cone in one more dimension, whose rays with x0 = 0 are its own. */
#include "polytope/cone/describe.h"
#include "polytope/polyhedron.h"

PolyListing poly_listing(Arena *arena, ptol_description description, size_t dimension, bool exact)
{
    return (PolyListing){.description = description,
                         .rows = rows_new(arena, dimension + 1, exact),
                         .linear = rows_new(arena, dimension + 1, exact),
                         .origins.of_row.arena = arena,
                         .noise = DBL_EPSILON};
}

void poly_listing_add(PolyListing *listing, const double *row, const char *origin)
{
    rows_add_doubles(listing->rows, row);
    origins_add(&listing->origins, origin);
}

void poly_listing_add_linear(PolyListing *listing, const double *row)
{
    rows_add_doubles(listing->linear, row);
}

/* Adds the rays as generators, vertices first, and returns where each went. */
static uint32_t *add_generators(Arena *scratch, Rows *generators, const Rows *rays, IndexSet at_infinity)
{
    uint32_t *places = NEW(scratch, uint32_t, rays->count);
    for (size_t k = 0; k < at_infinity.count; k++) {
        places[at_infinity.items[k]] = NO_INDEX;
    }
    for (size_t i = 0; i < rays->count; i++) {
        if (places[i] != NO_INDEX) {
            places[i] = (uint32_t)generators->count;
            rows_add(generators, rows_at(rays, i));
        }
    }
    for (size_t k = 0; k < at_infinity.count; k++) {
        places[at_infinity.items[k]] = (uint32_t)generators->count;
        rows_add(generators, rows_at(rays, at_infinity.items[k])).values[0] = 0;
    }
    return places;
}

/* b + a . x >= 0 becomes b x0 + a . x >= 0, with x0 >= 0 as one more row. The cone's rays with x0 > 0 are the
 * vertices, so the set is empty if it has none. */
static Polyhedron *from_half_spaces(Arena *arena, Arena *scratch, const PolyBudget *budget,
                                    const PolyListing *listing)
{
    const size_t count = listing->rows->count;
    Rows *rows = rows_copy(scratch, listing->rows, listing->rows->exact);
    rows_add_unit(rows, 0);
    const ConeSystem system = {.meaning = ROWS_ARE_HALF_SPACES,
                               .inequalities = rows,
                               .equations = listing->linear,
                               .primary = count,
                               .noise = listing->noise};
    const ConeDescription cone = cone_describe(scratch, budget, &system);
    Polyhedron *result = polyhedron_blank(arena, rows->width - 1, rows->exact, cone.noise);
    const IndexSet at_infinity = sets_at(&cone.rays_at_row, count);
    if (at_infinity.count == cone.rays->count) {
        return result;
    }
    const uint32_t *places = add_generators(scratch, result->generators, cone.rays, at_infinity);
    rows_add_all(result->lines, cone.lines);
    rows_add_all(result->equations, cone.equations);
    origins_adopt_names(&result->origins, &listing->origins);
    for (size_t i = 0; i < cone.facets.count; i++) {
        const size_t row = cone.facets.items[i];
        const IndexSet rays = sets_at(&cone.rays_at_row, row);
        if (set_includes(at_infinity, rays)) {
            continue; /* the face at infinity */
        }
        rows_add(result->facets, rows_at(rows, row));
        sets_append(&result->origins.of_row, origins_at(&listing->origins, row));
        for (size_t k = 0; k < rays.count; k++) {
            sets_add(&result->generators_on_facet, places[rays.items[k]]);
        }
        sets_close_sorting(&result->generators_on_facet);
    }
    return polyhedron_finish(result);
}

/* Points first, with x0 = 1 in floating point. Returns how many there are. */
static size_t sort_generators(Rows *sorted, const Rows *rows)
{
    for (size_t i = 0; i < rows->count; i++) {
        if (row_leading_sign(rows_at(rows, i)) != 0) {
            const Row point = rows_add(sorted, rows_at(rows, i));
            for (size_t j = point.width; !rows->exact && j-- > 0;) {
                point.values[j] /= point.values[0];
            }
        }
    }
    const size_t points = sorted->count;
    for (size_t i = 0; i < rows->count; i++) {
        if (row_leading_sign(rows_at(rows, i)) == 0) {
            rows_add(sorted, rows_at(rows, i));
        }
    }
    return points;
}

/* Measures rounded points from the first. Returns the noise due to their distance from the origin. */
static double centre_points(const Rows *rows, size_t points)
{
    double noise = 0;
    for (size_t j = 1; j < rows->width; j++) {
        const double origin = rows->values[j];
        double extent = 0;
        for (size_t i = 0; i < points; i++) {
            double *entry = &rows_at(rows, i).values[j];
            *entry = fabs(*entry - origin) > ROUNDING_REMNANT * fabs(origin) ? *entry - origin : 0;
            extent = fmax(extent, fabs(*entry));
        }
        noise = extent > 0 ? fmax(noise, DBL_EPSILON * fabs(origin) / extent) : noise;
    }
    return noise;
}

/* A rounded facet is laid against its own vertices, so that it cuts off none of them. */
static void add_facet(Polyhedron *result, Row facet, IndexSet generators, size_t vertex_count)
{
    const Row added = rows_add(result->facets, facet);
    sets_append(&result->generators_on_facet, generators);
    if (result->info.exact) {
        return;
    }
    double offset = -INFINITY;
    double terms = 0;
    for (size_t k = 0; k < generators.count && generators.items[k] < vertex_count; k++) {
        const Row vertex = row_tail(rows_at(result->generators, generators.items[k]));
        offset = fmax(offset, -row_dot(row_tail(added), vertex));
        terms = fmax(terms, row_dot_size(row_tail(added), vertex));
    }
    added.values[0] = fabs(offset) > ROUNDING_REMNANT * terms ? offset : 0;
}

/* By duality: the cone of the half-spaces that hold all the generators has the facets as its rays. */
static Polyhedron *from_generators(Arena *arena, Arena *scratch, const PolyBudget *budget,
                                   const PolyListing *listing)
{
    Rows *rows = rows_new(scratch, listing->rows->width, listing->rows->exact);
    const size_t points = sort_generators(rows, listing->rows);
    if (points == 0) {
        return polyhedron_blank(arena, rows->width - 1, rows->exact, listing->noise);
    }
    ConeSystem system = {.meaning = ROWS_ARE_GENERATORS,
                         .inequalities = rows,
                         .equations = listing->linear,
                         .primary = points,
                         .noise = listing->noise,
                         .units = listing->units};
    if (!rows->exact) {
        system.inequalities = rows_copy(scratch, rows, ROUNDED_ROWS);
        system.noise = fmax(system.noise, centre_points(system.inequalities, points));
    }
    const ConeDescription dual = cone_describe(scratch, budget, &system);
    Polyhedron *result = polyhedron_blank(arena, rows->width - 1, rows->exact, dual.noise);
    rows_add_all(result->lines, dual.equations);
    for (size_t i = 0; i < dual.lines->count; i++) {
        rows_add_through(result->equations, row_tail(rows_at(dual.lines, i)), rows_at(rows, 0));
    }
    Sets facets_at_generator = {.arena = scratch};
    Sets generators_on_facet = {.arena = scratch};
    size_t vertex_count = 0;
    for (size_t i = 0; i < dual.facets.count; i++) {
        rows_add(result->generators, rows_at(rows, dual.facets.items[i]));
        sets_append(&facets_at_generator, sets_at(&dual.rays_at_row, dual.facets.items[i]));
        vertex_count += dual.facets.items[i] < points;
    }
    sets_transpose(&facets_at_generator, dual.rays->count, &generators_on_facet);
    for (size_t i = 0; i < dual.rays->count; i++) {
        const IndexSet generators = sets_at(&generators_on_facet, i);
        if (generators.count == 0 || generators.items[0] >= vertex_count) {
            continue; /* the face at infinity */
        }
        add_facet(result, rows_at(dual.rays, i), generators, vertex_count);
        if (listing->name != NULL) {
            origins_add(&result->origins,
                        text_format(arena, "%s facet %zu", listing->name, result->facets->count));
        }
    }
    return polyhedron_finish(result);
}

Polyhedron *polyhedron_build(Arena *arena, const PolyBudget *budget, const PolyListing *listing)
{
    Arena *scratch = arena_new(arena);
    Polyhedron *result = listing->description == PTOL_HALF_SPACES
                             ? from_half_spaces(arena, scratch, budget, listing)
                             : from_generators(arena, scratch, budget, listing);
    arena_free(scratch);
    return result;
}

Polyhedron *polyhedron_build_uncapped(Arena *arena, const PolyBudget *budget, const PolyListing *listing,
                                      double distance)
{
    if (isinf(distance)) {
        return polyhedron_build(arena, budget, listing);
    }
    PolyListing capped = *listing;
    if (listing->description == PTOL_GENERATORS) {
        Polyhedron *hull = polyhedron_build(arena, budget, listing);
        if (hull->info.empty) {
            return hull;
        }
        capped = (PolyListing){
            .rows = hull->facets, .linear = hull->equations, .origins = hull->origins, .noise = hull->noise};
    }
    PolyListing kept = poly_listing(arena, PTOL_HALF_SPACES, capped.rows->width - 1, capped.rows->exact);
    kept.linear = capped.linear;
    kept.noise = capped.noise;
    kept.origins.names = capped.origins.names;
    for (size_t i = 0; i < capped.rows->count; i++) {
        const Row row = rows_at(capped.rows, i);
        if (row.values[0] <= distance * row_length(row_tail(row))) {
            rows_add(kept.rows, row);
            sets_append(&kept.origins.of_row, origins_at(&capped.origins, i));
        }
    }
    return polyhedron_build(arena, budget, &kept);
}
