#include "polytope/polyhedron.h"

Polyhedron *polyhedron_blank(Arena *arena, size_t dimension, bool exact, double noise)
{
    Polyhedron *polyhedron = NEW_HANDLE(arena, Polyhedron);
    *polyhedron = (Polyhedron){.info = {.dimension = dimension, .empty = true, .exact = exact},
                               .facets = rows_new(arena, dimension + 1, exact),
                               .equations = rows_new(arena, dimension + 1, exact),
                               .generators = rows_new(arena, dimension + 1, exact),
                               .lines = rows_new(arena, dimension + 1, exact),
                               .generators_on_facet.arena = arena,
                               .facets_at_generator.arena = arena,
                               .origins.of_row.arena = arena,
                               .noise = fmax(noise, DBL_EPSILON)};
    polyhedron->info.tolerance = exact ? 0 : noise_tolerance(noise);
    return polyhedron;
}

/* By hypot, since the squares of very small entries would underflow. */
static double tail_length(Row row)
{
    double length = 0;
    for (size_t j = 1; j < row.width; j++) {
        length = hypot(length, row.values[j]);
    }
    return length;
}

static void divide(const Polyhedron *polyhedron, Row row, double divisor)
{
    for (size_t j = 0; j < row.width; j++) {
        row.values[j] = row.values[j] / divisor + 0.0;
        if (!isfinite(row.values[j])) {
            fail(polyhedron->facets->arena, PTOL_LIMIT,
                 "the polyhedron reaches beyond the range of doubles; choose other units");
        }
    }
}

Polyhedron *polyhedron_finish(Polyhedron *polyhedron)
{
    ptol_polyhedron_info *info = &polyhedron->info;
    const Rows *const directed[] = {polyhedron->facets, polyhedron->equations, polyhedron->lines};
    for (size_t k = 0; k < COUNT(directed); k++) {
        for (size_t i = 0; i < directed[k]->count; i++) {
            divide(polyhedron, rows_at(directed[k], i), tail_length(rows_at(directed[k], i)));
        }
    }
    info->vertices = 0;
    for (size_t i = 0; i < polyhedron->generators->count; i++) {
        const Row generator = rows_at(polyhedron->generators, i);
        const bool is_vertex = row_leading_sign(generator) != 0;
        divide(polyhedron, generator, is_vertex ? generator.values[0] : tail_length(generator));
        info->vertices += is_vertex;
    }
    info->rays = polyhedron->generators->count - info->vertices;
    info->lines = polyhedron->lines->count;
    info->facets = polyhedron->facets->count;
    info->equations = polyhedron->equations->count;
    info->empty = info->vertices == 0;
    sets_transpose(&polyhedron->generators_on_facet, polyhedron->generators->count,
                   &polyhedron->facets_at_generator);
    while (sets_count(&polyhedron->origins.of_row) < info->facets) {
        sets_close(&polyhedron->origins.of_row);
    }
    return polyhedron;
}

Polyhedron *polyhedron_copy(Arena *arena, const Polyhedron *polyhedron, bool exact)
{
    Polyhedron *copy = polyhedron_blank(arena, polyhedron->info.dimension, exact, polyhedron->noise);
    const double tolerance = copy->info.tolerance;
    copy->info = polyhedron->info;
    copy->info.exact = exact;
    copy->info.tolerance = tolerance;
    rows_add_all(copy->facets, polyhedron->facets);
    rows_add_all(copy->equations, polyhedron->equations);
    rows_add_all(copy->generators, polyhedron->generators);
    rows_add_all(copy->lines, polyhedron->lines);
    copy->generators_on_facet = sets_copy(arena, &polyhedron->generators_on_facet);
    copy->facets_at_generator = sets_copy(arena, &polyhedron->facets_at_generator);
    origins_append(&copy->origins, &polyhedron->origins);
    for (size_t i = 0; i < copy->origins.names.count; i++) {
        copy->origins.names.items[i] = text_copy(arena, copy->origins.names.items[i]);
    }
    return copy;
}

ptol_polyhedron *polyhedron_publish(Arena *arena, const Polyhedron *polyhedron)
{
    Polyhedron *copy = polyhedron_copy(arena_new(arena), polyhedron, polyhedron->info.exact);
    handle_release(copy);
    return copy;
}

void polyhedra_match(Arena *arena, const Polyhedron **first, const Polyhedron **second)
{
    if ((*first)->info.dimension != (*second)->info.dimension) {
        fail(arena, PTOL_BAD_INPUT, "the polyhedra have different dimensions, %zu and %zu",
             (*first)->info.dimension, (*second)->info.dimension);
    }
    if ((*first)->info.exact != (*second)->info.exact) {
        const Polyhedron **exact = (*first)->info.exact ? first : second;
        *exact = polyhedron_copy(arena, *exact, ROUNDED_ROWS);
    }
}

static void widen_to_normals(double *largest, const Rows *planes)
{
    for (size_t i = 0; i < planes->count; i++) {
        const Row normal = row_tail(rows_at(planes, i));
        for (size_t j = 0; j < normal.width; j++) {
            largest[j] = fmax(largest[j], fabs(normal.values[j]));
        }
    }
}

/* An axis that no plane limits gets the longest step of the others. */
double *polyhedra_units(Arena *arena, const Polyhedron *const *polyhedra, size_t count)
{
    const size_t dimension = polyhedra[0]->info.dimension;
    double *units = NEW(arena, double, dimension);
    double noise = ROUNDING_REMNANT;
    for (size_t k = 0; k < count; k++) {
        widen_to_normals(units, polyhedra[k]->facets);
        widen_to_normals(units, polyhedra[k]->equations);
        noise = fmax(noise, polyhedra[k]->noise);
    }
    double faintest = 1;
    for (size_t j = 0; j < dimension; j++) {
        faintest = units[j] > noise ? fmin(faintest, units[j]) : faintest;
    }
    for (size_t j = 0; j < dimension; j++) {
        units[j] = 1 / fmax(units[j], faintest);
    }
    return units;
}

IndexSet origins_at(const Origins *origins, size_t row)
{
    return row < sets_count(&origins->of_row) ? sets_at(&origins->of_row, row) : (IndexSet){0};
}

void origins_add(Origins *origins, const char *name)
{
    if (name != NULL) {
        sets_add(&origins->of_row, origins->names.count);
        PUSH(origins->of_row.arena, origins->names, name);
    }
    sets_close(&origins->of_row);
}

size_t origins_adopt_names(Origins *origins, const Origins *other)
{
    const size_t offset = origins->names.count;
    for (size_t i = 0; i < other->names.count; i++) {
        PUSH(origins->of_row.arena, origins->names, other->names.items[i]);
    }
    return offset;
}

void origins_append(Origins *origins, const Origins *other)
{
    const size_t offset = origins_adopt_names(origins, other);
    for (size_t i = 0; i < sets_count(&other->of_row); i++) {
        sets_add_all(&origins->of_row, sets_at(&other->of_row, i), offset);
        sets_close(&origins->of_row);
    }
}
