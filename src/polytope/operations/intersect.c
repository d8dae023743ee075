/* The operations that act on half-spaces: intersection and erosion. */
#include "polytope/operations.h"
#include "polytope/operations/probe.h"

static PolyListing listing_for(Arena *arena, const Polyhedron *first, const Polyhedron *second)
{
    PolyListing listing = poly_listing(arena, PTOL_HALF_SPACES, first->info.dimension, first->info.exact);
    listing.noise = fmax(first->noise, second->noise);
    return listing;
}

static Polyhedron *nothing(Arena *arena, const PolyListing *listing)
{
    return polyhedron_blank(arena, listing->rows->width - 1, listing->rows->exact, listing->noise);
}

Polyhedron *polyhedron_intersect(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                                 const Polyhedron *second)
{
    polyhedra_match(arena, &first, &second);
    PolyListing listing = listing_for(arena, first, second);
    const Polyhedron *const operands[] = {first, second};
    for (size_t k = 0; k < COUNT(operands); k++) {
        if (operands[k]->info.empty) {
            return nothing(arena, &listing);
        }
        rows_add_all(listing.rows, operands[k]->facets);
        rows_add_all(listing.linear, operands[k]->equations);
        origins_append(&listing.origins, &operands[k]->origins);
    }
    return polyhedron_build(arena, budget, &listing);
}

/* Adds (b + a.v, a) for the row (b, a) and the probe's lowest vertex v. */
static void add_shifted(Rows *rows, Row row, const FaceProbe *probe)
{
    const Row vertex = probe->vertex;
    const Row added = rows_add(rows, row);
    if (!rows->exact) {
        const double offset = row_dot(row, vertex);
        added.values[0] =
            fabs(offset) > probe_slack(probe, row_tail(row), probe->judge.tolerance) ? offset : 0;
        return;
    }
    row_dot_exact(added.integers, row, vertex);
    for (size_t j = 1; j < row.width; j++) {
        mpz_mul(added.integers + j, row.integers + j, vertex.integers);
    }
    row_settle(rows, added);
}

/* x + B lies in b + a.y >= 0 exactly if b + min(a.B) + a.x >= 0. An equation needs a.B to be constant. */
Polyhedron *polyhedron_erode(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                             const Polyhedron *second)
{
    polyhedra_match(arena, &first, &second);
    PolyListing listing = listing_for(arena, first, second);
    if (second->info.empty) {
        return polyhedron_build(arena, budget, &listing);
    }
    if (first->info.empty) {
        return nothing(arena, &listing);
    }
    FaceProbe probe = probe_new(arena, second, noise_tolerance(listing.noise));
    for (size_t i = 0; i < first->equations->count; i++) {
        probe_lowest(&probe, row_tail(rows_at(first->equations, i)));
        if (probe.escape_way != 0 || probe.face.count < second->generators->count) {
            return nothing(arena, &listing);
        }
        add_shifted(listing.linear, rows_at(first->equations, i), &probe);
    }
    origins_adopt_names(&listing.origins, &first->origins);
    const size_t offset = origins_adopt_names(&listing.origins, &second->origins);
    for (size_t i = 0; i < first->facets->count; i++) {
        poly_budget_check(arena, budget, 0);
        probe_lowest(&probe, row_tail(rows_at(first->facets, i)));
        if (probe.escape_way != 0) {
            return nothing(arena, &listing);
        }
        add_shifted(listing.rows, rows_at(first->facets, i), &probe);
        sets_add_all(&listing.origins.of_row, sets_at(&first->origins.of_row, i), 0);
        probe_add_origins(&probe, &listing.origins.of_row, offset);
        sets_close_sorting(&listing.origins.of_row);
    }
    return polyhedron_build(arena, budget, &listing);
}
