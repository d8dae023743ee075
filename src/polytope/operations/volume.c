/* Volumes come from qhull where its hull is the polyhedron's own. Otherwise the incidences give them:
 * a face of dimension k is the union of the pyramids from its first vertex over its other facets G, so its
 * volume is the sum of height(G) vol(G) / k. Each face is measured once. */
#include "polytope/kernel/lattice.h"
#include "polytope/libraries/qhull.h"
#include "polytope/operations.h"
#include "polytope/operations/probe.h"

/* A face's span is that of its `base`, a facet of it, and one more unit vector. */
typedef struct {
    double volume;
    double *upward;
    uint32_t base;
    bool measured;
} Measure;

typedef struct {
    Arena *arena;
    FaceLattice lattice;
    const Rows *vertices;
    const double *units;
    LIST(Measure) measures;
    Row rise;
} Survey;

static size_t first_vertex(const Survey *survey, size_t face)
{
    return sets_at(&survey->lattice.faces.sets, face).items[0];
}

/* Leaves in `rise` the perpendicular from a measured face to a vertex, and returns its length. */
static double height_over(const Survey *survey, size_t face, size_t vertex)
{
    const Row rise = survey->rise;
    const double *top = rows_at(survey->vertices, vertex).values + 1;
    const double *foot = rows_at(survey->vertices, first_vertex(survey, face)).values + 1;
    for (size_t j = 0; j < rise.width; j++) {
        rise.values[j] = (top[j] - foot[j]) / survey->units[j];
    }
    for (int pass = 0; pass < 2; pass++) { /* twice is enough for Gram-Schmidt */
        for (const Measure *level = &survey->measures.items[face]; level->upward != NULL;
             level = &survey->measures.items[level->base]) {
            const Row upward = {level->upward, NULL, rise.width};
            row_subtract(rise, row_dot(rise, upward), upward);
        }
    }
    return row_length(rise);
}

static double measure(Survey *survey, size_t face, size_t dimension)
{
    while (survey->measures.count <= face) {
        PUSH(survey->arena, survey->measures, (Measure){0});
    }
    if (survey->measures.items[face].measured) {
        return survey->measures.items[face].volume;
    }
    Measure result = {.volume = dimension == 0, .measured = true};
    const size_t apex = first_vertex(survey, face);
    double largest = 0;
    for (size_t i = 0; dimension > 0 && i < face_lattice_facets(&survey->lattice, face).count; i++) {
        const uint32_t facet = face_lattice_facets(&survey->lattice, face).items[i];
        if (first_vertex(survey, facet) == apex) {
            continue;
        }
        const double base = measure(survey, facet, dimension - 1);
        const double pyramid = base * height_over(survey, facet, apex) / (double)dimension;
        result.volume += pyramid;
        if (pyramid > largest) {
            largest = pyramid;
            result.base = facet;
        }
    }
    if (largest > 0) {
        height_over(survey, result.base, apex);
        row_normalise(survey->rise);
        result.upward = COPY(survey->arena, double, survey->rise.values, survey->rise.width);
    }
    survey->measures.items[face] = result;
    return result.volume;
}

/* As a share of the box. NAN unless qhull finds the known vertices and facets, and merges no width. */
static double measure_by_qhull(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                               const double *units)
{
    Rows *points = rows_new(arena, polyhedron->info.dimension, ROUNDED_ROWS);
    for (size_t i = 0; i < polyhedron->info.vertices; i++) {
        const Row point = rows_add(points, row_tail(rows_at(polyhedron->generators, i)));
        for (size_t j = 0; j < point.width; j++) {
            point.values[j] = (point.values[j] - polyhedron->generators->values[j + 1]) / units[j];
        }
    }
    PointsHull hull;
    const bool sound = qhull_find(arena, budget, points, noise_bound(polyhedron->noise), &hull) &&
                       hull.vertices == polyhedron->info.vertices &&
                       sets_count(&hull.points_on_facet) == polyhedron->info.facets &&
                       hull.volume_error <= noise_tolerance(polyhedron->noise) * hull.volume;
    return sound ? hull.volume : NAN;
}

static double measure_by_pyramids(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                                  const double *units)
{
    const ptol_polyhedron_info *info = &polyhedron->info;
    Survey survey = {.arena = arena,
                     .lattice = face_lattice(arena, budget, &polyhedron->facets_at_generator, info->facets),
                     .vertices = polyhedron->generators,
                     .units = units,
                     .rise = row_new(arena, info->dimension)};
    return measure(&survey, 0, info->dimension);
}

double polyhedron_volume(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron)
{
    const ptol_polyhedron_info *info = &polyhedron->info;
    if (info->empty || info->equations > 0) {
        return 0;
    }
    if (info->rays > 0 || info->lines > 0) {
        return INFINITY;
    }
    Arena *scratch = arena_new(arena);
    double *units = probe_new(scratch, polyhedron, 0).extents;
    double box = 1;
    for (size_t j = 0; j < info->dimension; j++) {
        box *= units[j];
    }
    double share = box > 0 ? measure_by_qhull(scratch, budget, polyhedron, units) : 0;
    share = isnan(share) ? measure_by_pyramids(scratch, budget, polyhedron, units) : share;
    arena_free(scratch);
    return box * share;
}
