#include "polytope/sum/straighten.h"

#include "polytope/operations/probe.h"

Straightener straightener_new(Arena *arena, const Polyhedron *polyhedron)
{
    return (Straightener){polyhedron, polyhedra_units(arena, &polyhedron, 1),
                          probe_new(arena, polyhedron, 0).extents,
                          rows_new(arena, polyhedron->info.dimension, ROUNDED_ROWS)};
}

/* An axis on which all vertices agree is left out, since noise there would later pass for an extent. */
static void add_normal(const Straightener *straightener, Row plane)
{
    const Row normal = rows_add(straightener->normals, row_tail(plane));
    for (size_t j = 0; j < normal.width; j++) {
        normal.values[j] *= straightener->units[j];
    }
    row_normalise(normal);
    for (size_t j = 0; j < normal.width; j++) {
        normal.values[j] = straightener->extents[j] > 0 ? normal.values[j] : 0;
    }
}

/* Pivoted Gram-Schmidt takes out the edge's parts along the `rank` most independent normals. */
static void project_out(Row edge, const Rows *normals, size_t rank, double tolerance)
{
    for (size_t done = 0; done < rank && done < normals->count; done++) {
        const Row axis = rows_at(normals, done);
        for (size_t i = done + 1; i < normals->count; i++) {
            if (row_length(rows_at(normals, i)) > row_length(axis)) {
                rows_swap(normals, i, done);
            }
        }
        if (row_length(axis) <= tolerance) {
            return;
        }
        row_normalise(axis);
        row_subtract(edge, row_dot(edge, axis), axis);
        for (size_t i = done + 1; i < normals->count; i++) {
            row_subtract(rows_at(normals, i), row_dot(rows_at(normals, i), axis), axis);
        }
    }
}

/* An edge lies in every equation, and in every facet that holds both its ends. Their normals span all but the
 * edge's direction and the lines, so whatever the edge has along them is noise. */
void straighten_edge(const Straightener *straightener, Row edge, size_t from, size_t to)
{
    const Polyhedron *polyhedron = straightener->polyhedron;
    const IndexSet facets = sets_at(&polyhedron->facets_at_generator, from);
    straightener->normals->count = 0;
    for (size_t i = 0; i < polyhedron->equations->count; i++) {
        add_normal(straightener, rows_at(polyhedron->equations, i));
    }
    for (size_t k = 0; k < facets.count; k++) {
        if (set_includes(sets_at(&polyhedron->facets_at_generator, to), (IndexSet){facets.items + k, 1})) {
            add_normal(straightener, rows_at(polyhedron->facets, facets.items[k]));
        }
    }
    for (size_t j = 0; j < edge.width; j++) {
        edge.values[j] /= straightener->units[j];
    }
    project_out(edge, straightener->normals, edge.width - polyhedron->info.lines - 1,
                freedom_tolerance(polyhedron->noise));
    for (size_t j = 0; j < edge.width; j++) {
        edge.values[j] *= straightener->units[j];
    }
}
