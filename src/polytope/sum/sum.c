/* The Minkowski sum. Its lines are found first, and all else happens in the quotient by them, where two
 * crossed axes are a sum in the plane. */
#include "polytope/operations.h"
#include "polytope/operations/probe.h"
#include "polytope/sum/fan.h"
#include "polytope/sum/sweep.h"

/* The first attempts keep the operands' incidences as they are. */
enum { SWEEPING_ATTEMPTS = 3 };

/* The hull of all pairs grows with the product of the operands, and the walk only with the result. */
enum { MOST_PAIRWISE_DIMENSIONS = 3, MOST_PAIRS = 1024 };

typedef struct {
    const PolyBudget *budget;
    const Polyhedron *operands[2];
    const double *units;
    double edge_noise;
    const Polyhedron *recession; /* the cone of both operands' rays and lines */
} Summation;

static void add_rays(Rows *generators, const Polyhedron *polyhedron)
{
    rows_add_range(generators, polyhedron->generators, polyhedron->info.vertices,
                   polyhedron->generators->count);
}

/* The hull of the first `count` points, and of the rays and lines of `sweeps`. */
static Polyhedron *swept_hull(Arena *arena, const Summation *summation, const Rows *points, size_t count,
                              const Polyhedron *const *sweeps, size_t sweep_count, double noise)
{
    PolyListing listing = poly_listing(arena, PTOL_GENERATORS, points->width - 1, points->exact);
    listing.noise = noise;
    listing.units = summation->units;
    rows_add_range(listing.rows, points, 0, count);
    for (size_t k = 0; k < sweep_count; k++) {
        add_rays(listing.rows, sweeps[k]);
        rows_add_all(listing.linear, sweeps[k]->lines);
    }
    return polyhedron_build(arena, summation->budget, &listing);
}

/* Far from the origin, an edge keeps fewer digits than its ends. */
static double noise_of_edges(Arena *arena, const Polyhedron *polyhedron)
{
    const FaceProbe probe = probe_new(arena, polyhedron, 0);
    double noise = 0;
    for (size_t j = 0; j < polyhedron->info.dimension; j++) {
        if (probe.extents[j] > ROUNDING_REMNANT * probe.reaches[j]) {
            noise = fmax(noise, DBL_EPSILON * probe.reaches[j] / probe.extents[j]);
        }
    }
    return noise;
}

static Row add_vertex(Rows *rows, const Polyhedron *const parts[2], IndexSet pair)
{
    return rows_add_point_sum(rows, rows_at(parts[0]->generators, pair.items[0]), 1,
                              rows_at(parts[1]->generators, pair.items[1] - parts[0]->info.vertices));
}

static Polyhedron *assemble(Arena *arena, const Polyhedron *const parts[2], const Polyhedron *recession,
                            const EdgeGraph *graph, const SumFan *fan)
{
    const double noise = fmax(fmax(parts[0]->noise, parts[1]->noise),
                              noise_after_merging(recession->noise, fan->largest_zero));
    Polyhedron *sum = polyhedron_blank(arena, recession->info.dimension, recession->info.exact, noise);
    for (size_t i = 0; i < sets_count(&fan->vertices.sets); i++) {
        add_vertex(sum->generators, parts, sets_at(&fan->vertices.sets, i));
    }
    add_rays(sum->generators, recession);
    rows_add_all(sum->lines, recession->lines);
    for (size_t i = 0; i < graph->frame.lines->count; i++) {
        rows_add_through(sum->equations, rows_at(graph->frame.lines, i), rows_at(sum->generators, 0));
    }
    Rows *normal = rows_new(arena, sum->info.dimension, sum->info.exact);
    for (size_t i = 0; i < fan->normals->count; i++) {
        normal->count = 0;
        cone_frame_leave(&graph->frame, normal, rows_at(fan->normals, i),
                         fmax(ROUNDING_REMNANT, fan->largest_zero));
        rows_add_through(sum->facets, rows_at(normal, 0),
                         rows_at(sum->generators, sets_at(&fan->generators_on_facet, i).items[0]));
    }
    sum->generators_on_facet = fan->generators_on_facet;
    return polyhedron_finish(sum);
}

/* A sum is flat only where both operands are. */
static bool is_level_on(FaceProbe *probe, const Rows *equations)
{
    for (size_t i = 0; i < equations->count; i++) {
        const Row normal = row_tail(rows_at(equations, i));
        probe_lowest(probe, normal);
        const double ceiling =
            probe->height + probe_slack(probe, normal, DOUBT_FACTOR * probe->judge.tolerance);
        for (size_t k = 0; k < probe->polyhedron->info.vertices; k++) {
            if (probe->heights[k] > ceiling) {
                return false;
            }
        }
    }
    return true;
}

/* Support values add. Holds each facet to that against the operands as they were given, which also shows the
 * faces that it came from. A rounded facet takes the operands' value, so that it cuts off nothing. */
static bool trace_and_verify(Arena *arena, const Summation *summation, Polyhedron *sum, double tolerance)
{
    FaceProbe probes[2];
    size_t offsets[2];
    for (size_t k = 0; k < 2; k++) {
        probes[k] = probe_new(arena, summation->operands[k], tolerance);
        offsets[k] = origins_adopt_names(&sum->origins, &summation->operands[k]->origins);
    }
    sets_clear(&sum->origins.of_row);
    bool verified = sum->info.exact ||
                    (is_level_on(&probes[0], sum->equations) && is_level_on(&probes[1], sum->equations));
    for (size_t i = 0; i < sum->facets->count; i++) {
        const Row facet = rows_at(sum->facets, i);
        double slack = 0;
        double remnant = 0;
        poly_budget_check(arena, summation->budget, 0);
        for (size_t k = 0; k < 2; k++) {
            probe_lowest(&probes[k], row_tail(facet));
            probe_add_origins(&probes[k], &sum->origins.of_row, offsets[k]);
            remnant += probe_slack(&probes[k], row_tail(facet), 0);
            slack += probe_slack(&probes[k], row_tail(facet), DOUBT_FACTOR * tolerance);
        }
        sets_close_sorting(&sum->origins.of_row);
        if (!sum->info.exact) {
            const double offset = 0 - probes[0].height - probes[1].height;
            verified &= fabs(facet.values[0] - offset) <= slack;
            facet.values[0] = fabs(offset) > remnant ? offset : 0;
        }
    }
    return verified;
}

/* Returns NULL if, in floating point, the walk was not sound. */
static Polyhedron *walk(Arena *arena, const PolyBudget *budget, const Polyhedron *const parts[2],
                        const Polyhedron *recession, double tolerance)
{
    EdgeGraph graph;
    SumFan fan;
    if (!edge_graph_build(arena, budget, parts, recession, tolerance, &graph) ||
        !sum_fan_walk(arena, budget, &graph, tolerance, &fan)) {
        return NULL;
    }
    return assemble(arena, parts, recession, &graph, &fan);
}

/* An operand with the sum's lines. Later attempts redraw it as a hull, to suit their tolerance. */
static const Polyhedron *in_quotient(Arena *arena, const Summation *summation, const Polyhedron *operand,
                                     int attempt, double tolerance)
{
    const Polyhedron *recession = summation->recession;
    const Polyhedron *part = NULL;
    if (attempt < SWEEPING_ATTEMPTS && operand->info.lines == recession->info.lines) {
        part = operand;
    } else if (attempt < SWEEPING_ATTEMPTS && operand->info.rays == 0) {
        part = polyhedron_sweep(arena, summation->budget, operand, recession->lines, tolerance);
    }
    return part != NULL
               ? part
               : swept_hull(arena, summation, operand->generators, operand->info.vertices, &recession, 1,
                            attempt > 0 ? tolerance / NOISE_GROWTH : recession->noise);
}

static Polyhedron *attempt_sum(Arena *arena, const Summation *summation, int attempt)
{
    const Polyhedron *recession = summation->recession;
    const int rung = attempt < SWEEPING_ATTEMPTS ? attempt : attempt - SWEEPING_ATTEMPTS;
    const double tolerance = attempt_tolerance(fmax(recession->noise, summation->edge_noise), rung);
    const Polyhedron *const parts[2] = {
        in_quotient(arena, summation, summation->operands[0], attempt, tolerance),
        in_quotient(arena, summation, summation->operands[1], attempt, tolerance)};
    Polyhedron *sum = walk(arena, summation->budget, parts, recession, tolerance);
    return sum != NULL && trace_and_verify(arena, summation, sum, tolerance) ? sum : NULL;
}

/* Small rounded sums are the hull of all sums of two vertices, which qhull finds. NULL for the others. */
static Polyhedron *sum_pairwise(Arena *arena, const Summation *summation)
{
    const Polyhedron *recession = summation->recession;
    const Polyhedron *const *operands = summation->operands;
    const size_t count = operands[1]->info.vertices;
    const size_t pairs = operands[0]->info.vertices * count;
    if (recession->info.exact || recession->info.rays > 0 || pairs > MOST_PAIRS ||
        recession->info.dimension - recession->info.lines > MOST_PAIRWISE_DIMENSIONS) {
        return NULL;
    }
    Rows *points = rows_new(arena, recession->generators->width, ROUNDED_ROWS);
    for (size_t i = 0; i < pairs; i++) {
        rows_add_point_sum(points, rows_at(operands[0]->generators, i / count), 1,
                           rows_at(operands[1]->generators, i % count));
    }
    Polyhedron *sum = swept_hull(arena, summation, points, pairs, &recession, 1,
                                 fmax(recession->noise, summation->edge_noise));
    return sum->info.lines == recession->info.lines &&
                   trace_and_verify(arena, summation, sum, sum->info.tolerance)
               ? sum
               : NULL;
}

/* The last resort takes the operands' vertices at their word, sums them exactly and rounds the result. */
static Polyhedron *sum_exactly(Arena *arena, const Summation *summation)
{
    const Polyhedron *recession = summation->recession;
    const Polyhedron *parts[2];
    for (size_t k = 0; k < 2; k++) {
        const Polyhedron *operand = summation->operands[k];
        parts[k] = swept_hull(arena, summation, rows_copy(arena, operand->generators, EXACT_ROWS),
                              operand->info.vertices, &recession, 1, recession->noise);
    }
    Polyhedron *sum =
        polyhedron_copy(arena, polyhedron_sum(arena, summation->budget, parts[0], parts[1]), ROUNDED_ROWS);
    trace_and_verify(arena, summation, sum, sum->info.tolerance);
    return sum;
}

Polyhedron *polyhedron_sum(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                           const Polyhedron *second)
{
    polyhedra_match(arena, &first, &second);
    const size_t dimension = first->info.dimension;
    const bool exact = first->info.exact;
    const double noise = fmax(first->noise, second->noise);
    if (first->info.empty || second->info.empty) {
        return polyhedron_blank(arena, dimension, exact, noise);
    }
    Arena *scratch = arena_new(arena);
    Summation summation = {.budget = budget, .operands = {first, second}};
    Rows *apex = rows_new(scratch, dimension + 1, exact);
    rows_add_unit(apex, 0);
    summation.edge_noise = fmax(noise_of_edges(scratch, first), noise_of_edges(scratch, second));
    summation.units = polyhedra_units(scratch, summation.operands, 2);
    summation.recession = swept_hull(scratch, &summation, apex, 1, summation.operands, 2, noise);

    Arena *trial = arena_new(scratch);
    const Polyhedron *sum = sum_pairwise(trial, &summation);
    for (int attempt = 0; sum == NULL; attempt++) {
        arena_clear(trial);
        sum = attempt < SWEEPING_ATTEMPTS + TOLERANCE_ATTEMPTS ? attempt_sum(trial, &summation, attempt)
                                                               : sum_exactly(trial, &summation);
    }
    Polyhedron *result = polyhedron_copy(arena, sum, exact);
    arena_free(scratch);
    return result;
}
