/* Fourier-Motzkin elimination without its redundancy. Seen along a line, the outline of a polytope consists
 * of the facets that are parallel to the line, and of the ridges where a facet that faces it meets one that
 * faces away. */
#include "polytope/sum/sweep.h"

#include "polytope/kernel/lattice.h"
#include "polytope/operations/probe.h"

/* The combination of two rows that is parallel to the line, and positive in the first. */
static void add_parallel(Rows *rows, Row first, Row second, Row line)
{
    row_eliminate(rows, rows_extend(rows), line, first, second);
}

/* A line that leaves the affine hull uses up one equation, and changes no incidence. */
static void sweep_across(Polyhedron *swept, const Polyhedron *polyhedron, size_t pivot, Row line)
{
    const Row equation = rows_at(polyhedron->equations, pivot);
    for (size_t i = 0; i < polyhedron->equations->count; i++) {
        if (i != pivot) {
            add_parallel(swept->equations, rows_at(polyhedron->equations, i), equation, line);
        }
    }
    for (size_t i = 0; i < polyhedron->facets->count; i++) {
        add_parallel(swept->facets, rows_at(polyhedron->facets, i), equation, line);
    }
    rows_add_all(swept->generators, polyhedron->generators);
    swept->generators_on_facet = polyhedron->generators_on_facet;
}

/* Adds the outline's facets, and returns the old vertices on each. */
static Sets add_outline(Arena *arena, const PolyBudget *budget, Rows *facets, const Polyhedron *polyhedron,
                        const int *slopes, Row line)
{
    const ptol_polyhedron_info *info = &polyhedron->info;
    const size_t dimension = polyhedron_proper_dimension(polyhedron);
    FaceSplitter splitter = face_splitter(arena, &polyhedron->facets_at_generator, info->facets);
    Sets outline = {.arena = arena};
    for (size_t i = 0; dimension > 1 && i < info->facets; i++) {
        const IndexSet vertices = sets_at(&polyhedron->generators_on_facet, i);
        if (slopes[i] == 0) {
            rows_add(facets, rows_at(polyhedron->facets, i));
            sets_append(&outline, vertices);
        } else if (slopes[i] > 0) {
            poly_budget_check(arena, budget, facets->count);
            face_split(&splitter, vertices, dimension - 1);
        }
        for (size_t k = 0; slopes[i] > 0 && k < splitter.leaders.count; k++) {
            const size_t other = splitter.touching.items[k];
            if (splitter.leaders.items[k] == k && slopes[other] < 0) {
                add_parallel(facets, rows_at(polyhedron->facets, i), rows_at(polyhedron->facets, other),
                             line);
                const IndexSet ridge = sets_at(&splitter.meetings, k);
                for (size_t at = 0; at < ridge.count; at++) {
                    sets_add(&outline, vertices.items[ridge.items[at]]);
                }
                sets_close(&outline);
            }
        }
    }
    return outline;
}

/* The vertices that remain are those on a maximal set of the outline's facets. */
static void keep_corners(Arena *arena, Polyhedron *swept, const Polyhedron *polyhedron, const Sets *outline)
{
    Sets facets_at_vertex = {.arena = arena};
    Sets facets_at_corner = {.arena = arena};
    IndexList leaders = {0};
    sets_transpose(outline, polyhedron->info.vertices, &facets_at_vertex);
    sets_find_maximal(&facets_at_vertex, outline, 0, &leaders);
    for (size_t i = 0; i < leaders.count; i++) {
        if (leaders.items[i] == i || (i == 0 && sets_count(outline) == 0)) {
            rows_add(swept->generators, rows_at(polyhedron->generators, i));
            sets_append(&facets_at_corner, sets_at(&facets_at_vertex, i));
        }
    }
    sets_transpose(&facets_at_corner, sets_count(outline), &swept->generators_on_facet);
}

static const Polyhedron *sweep_once(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                                    Row line, double tolerance)
{
    FaceProbe probe = probe_new(arena, polyhedron, tolerance);
    size_t pivot = NO_INDEX;
    double steepest = -1;
    for (size_t i = 0; i < polyhedron->equations->count; i++) {
        const Row equation = rows_at(polyhedron->equations, i);
        if (probe_slope(&probe, row_tail(equation), row_tail(line)) != 0 &&
            fabs(row_dot(equation, line)) > steepest) {
            steepest = fabs(row_dot(equation, line));
            pivot = i;
        }
    }
    int *slopes = NEW(arena, int, polyhedron->facets->count);
    bool is_new = pivot != NO_INDEX;
    for (size_t i = 0; i < polyhedron->facets->count; i++) {
        slopes[i] = probe_slope(&probe, row_tail(rows_at(polyhedron->facets, i)), row_tail(line));
        is_new |= slopes[i] != 0;
    }
    if (!is_new) {
        return polyhedron;
    }
    Polyhedron *swept =
        polyhedron_blank(arena, polyhedron->info.dimension, polyhedron->info.exact, polyhedron->noise);
    rows_add_all(swept->lines, polyhedron->lines);
    rows_add(swept->lines, line);
    if (pivot != NO_INDEX) {
        sweep_across(swept, polyhedron, pivot, line);
    } else {
        const Sets outline = add_outline(arena, budget, swept->facets, polyhedron, slopes, line);
        keep_corners(arena, swept, polyhedron, &outline);
        rows_add_all(swept->equations, polyhedron->equations);
    }
    return swept->generators->count > 0 ? polyhedron_finish(swept) : NULL;
}

const Polyhedron *polyhedron_sweep(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                                   const Rows *lines, double tolerance)
{
    for (size_t i = 0; i < lines->count && polyhedron != NULL; i++) {
        polyhedron = sweep_once(arena, budget, polyhedron, rows_at(lines, i), tolerance);
    }
    return polyhedron != NULL && polyhedron->info.lines == lines->count ? polyhedron : NULL;
}
