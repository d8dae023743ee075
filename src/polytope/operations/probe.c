#include "polytope/operations/probe.h"

FaceProbe probe_new(Arena *arena, const Polyhedron *polyhedron, double tolerance)
{
    const size_t dimension = polyhedron->info.dimension;
    FaceProbe probe = {.arena = arena,
                       .polyhedron = polyhedron,
                       .judge = sign_judge(arena, polyhedron->info.exact, tolerance),
                       .extents = NEW(arena, double, dimension),
                       .reaches = NEW(arena, double, dimension),
                       .heights = NEW(arena, double, polyhedron->info.vertices),
                       .plane = rows_new(arena, dimension + 1, polyhedron->info.exact)};
    for (size_t j = 0; j < dimension; j++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t i = 0; i < polyhedron->info.vertices; i++) {
            low = fmin(low, rows_at(polyhedron->generators, i).values[j + 1]);
            high = fmax(high, rows_at(polyhedron->generators, i).values[j + 1]);
        }
        probe.extents[j] = high - low;
        probe.reaches[j] = fmax(high, -low);
    }
    return probe;
}

/* The sum over the axes of |normal_j| times the doubt in x_j: a share of the vertices' range, and what
 * rounding leaves of their size. */
double probe_slack(const FaceProbe *probe, Row normal, double tolerance)
{
    double slack = 0;
    for (size_t j = 0; j < normal.width; j++) {
        slack +=
            fabs(normal.values[j]) * (tolerance * probe->extents[j] + ROUNDING_REMNANT * probe->reaches[j]);
    }
    return slack;
}

int probe_slope(FaceProbe *probe, Row normal, Row direction)
{
    if (probe->polyhedron->info.exact) {
        return sign_of(&probe->judge, normal, direction);
    }
    const double slope = row_dot(normal, direction);
    const double level = probe->judge.tolerance * row_dot_size(normal, direction) +
                         fmax(probe->polyhedron->noise, ROUNDING_REMNANT) * row_length(normal);
    return (slope > level) - (slope < -level);
}

/* Doubles proposed the vertex. Should another lie below its plane, that one takes its place. */
static void settle_exactly(FaceProbe *probe, Row normal)
{
    const Polyhedron *polyhedron = probe->polyhedron;
    for (bool settled = false; !settled;) {
        probe->plane->count = probe->face.count = 0;
        const Row plane = rows_add_through(probe->plane, normal, probe->vertex);
        settled = true;
        for (size_t i = 0; settled && i < polyhedron->info.vertices; i++) {
            const int sign = sign_of(&probe->judge, plane, rows_at(polyhedron->generators, i));
            if (sign < 0) {
                probe->vertex = rows_at(polyhedron->generators, i);
                settled = false;
            } else if (sign == 0) {
                indices_push(probe->arena, &probe->face, i);
            }
        }
    }
}

static void find_lowest_vertices(FaceProbe *probe, Row normal)
{
    const Polyhedron *polyhedron = probe->polyhedron;
    size_t lowest = 0;
    for (size_t i = 0; i < polyhedron->info.vertices; i++) {
        probe->heights[i] = row_dot(normal, row_tail(rows_at(polyhedron->generators, i)));
        lowest = probe->heights[i] < probe->heights[lowest] ? i : lowest;
    }
    probe->vertex = rows_at(polyhedron->generators, lowest);
    probe->height = probe->heights[lowest];
    if (polyhedron->info.exact) {
        settle_exactly(probe, normal);
        return;
    }
    const double ceiling = probe->height + probe_slack(probe, normal, probe->judge.tolerance);
    probe->face.count = 0;
    for (size_t i = 0; i < polyhedron->info.vertices; i++) {
        if (i == lowest || probe->heights[i] <= ceiling) {
            indices_push(probe->arena, &probe->face, i);
        }
    }
}

/* Over vertices + rays + lines, normal . x is least at a vertex, unless it falls along a ray or changes along
 * a line. The lowest face has the vertices of that height, and the rays that are level. */
void probe_lowest(FaceProbe *probe, Row normal)
{
    const Polyhedron *polyhedron = probe->polyhedron;
    find_lowest_vertices(probe, normal);
    probe->escape_way = 0;
    for (size_t i = polyhedron->info.vertices; i < polyhedron->generators->count; i++) {
        const Row ray = row_tail(rows_at(polyhedron->generators, i));
        const int sign = probe_slope(probe, normal, ray);
        if (sign == 0) {
            indices_push(probe->arena, &probe->face, i);
        } else if (sign < 0) {
            probe->escape = ray;
            probe->escape_way = 1;
        }
    }
    for (size_t i = 0; i < polyhedron->lines->count && probe->escape_way == 0; i++) {
        probe->escape = row_tail(rows_at(polyhedron->lines, i));
        probe->escape_way = -probe_slope(probe, normal, probe->escape);
    }
}

/* A normal is a positive sum of the normals of the facets that hold its whole lowest face. */
void probe_add_origins(const FaceProbe *probe, Sets *origins, size_t offset)
{
    const Polyhedron *polyhedron = probe->polyhedron;
    const IndexSet facets = sets_at(&polyhedron->facets_at_generator, probe->face.items[0]);
    for (size_t k = 0; k < facets.count; k++) {
        if (set_includes(sets_at(&polyhedron->generators_on_facet, facets.items[k]),
                         indices_view(&probe->face))) {
            sets_add_all(origins, sets_at(&polyhedron->origins.of_row, facets.items[k]), offset);
        }
    }
}
