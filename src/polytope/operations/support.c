/* Support, and inclusion, which needs only support values. */
#include "polytope/operations.h"
#include "polytope/operations/probe.h"

static double *scaled_copy(Arena *arena, Row row, double factor)
{
    double *copy = NEW(arena, double, row.width);
    for (size_t j = 0; j < row.width; j++) {
        copy[j] = factor * row.values[j] + 0.0;
    }
    return copy;
}

/* The value of a half-space at a vertex, at the scale of its doubles, however much the terms cancel. */
static double exact_value(Arena *arena, Row half_space, Row vertex)
{
    size_t largest = 0;
    for (size_t j = 1; j < half_space.width; j++) {
        largest = fabs(half_space.values[j]) > fabs(half_space.values[largest]) ? j : largest;
    }
    if (half_space.values[largest] == 0) {
        return 0;
    }
    mpq_ptr ratio = big_rationals_new(arena, 1);
    row_dot_exact(mpq_numref(ratio), half_space, vertex);
    mpz_mul(mpq_denref(ratio), half_space.integers + largest, vertex.integers);
    mpq_canonicalize(ratio);
    return big_rational_to_double(ratio) * half_space.values[largest] + 0.0;
}

static double value_at(Arena *arena, Row half_space, Row vertex)
{
    return half_space.integers != NULL ? exact_value(arena, half_space, vertex) : row_dot(half_space, vertex);
}

ptol_polyhedron_answer polyhedron_support(Arena *arena, const Polyhedron *polyhedron, const double *direction)
{
    const size_t dimension = polyhedron->info.dimension;
    ptol_polyhedron_answer answer = {.question = PTOL_SUPPORT, .dimension = dimension, .value = -INFINITY};
    if (polyhedron->info.empty) {
        return answer;
    }
    Arena *scratch = arena_new(arena);
    double *values = NEW(scratch, double, dimension + 1);
    for (size_t j = 0; j < dimension; j++) {
        values[j + 1] = -direction[j];
    }
    Row downward = rows_add_doubles(rows_new(scratch, dimension + 1, polyhedron->info.exact), values);
    downward.values = values;
    FaceProbe probe = probe_new(scratch, polyhedron, polyhedron->info.tolerance);
    probe_lowest(&probe, row_tail(downward));
    answer.holds = probe.escape_way == 0;
    if (answer.holds) {
        answer.value = 0 - value_at(scratch, downward, probe.vertex);
        answer.point = scaled_copy(arena, row_tail(probe.vertex), 1);
        answer.tolerance =
            polyhedron->info.exact ? 0 : probe_slack(&probe, row_tail(downward), polyhedron->info.tolerance);
    } else {
        answer.value = INFINITY;
        answer.direction = scaled_copy(arena, probe.escape, probe.escape_way);
    }
    arena_free(scratch);
    return answer;
}

/* A point of the probed set that lies at least one unit outside the half-space. */
static double *escaped_point(Arena *arena, const FaceProbe *probe, Row half_space)
{
    const double slope = fabs(row_dot(row_tail(half_space), probe->escape));
    const double travel = (fabs(row_dot(half_space, probe->vertex)) + 1) / slope;
    double *point = scaled_copy(arena, probe->escape, probe->escape_way * travel);
    for (size_t j = 0; j < probe->escape.width; j++) {
        point[j] += probe->vertex.values[j + 1];
    }
    return point;
}

/* Each set's own error along the normal, and what rounding spreads from one coordinate to another. */
static double inclusion_slack(const FaceProbe *outer, const FaceProbe *inner, Row normal)
{
    const double reach = row_length((Row){inner->reaches, NULL, normal.width});
    return probe_slack(inner, normal, inner->polyhedron->info.tolerance) +
           probe_slack(outer, normal, noise_bound(outer->polyhedron->noise)) + ROUNDING_REMNANT * reach;
}

/* The witness is the deepest crossing beyond its own tolerance, or else the nearest approach. */
static void compare_with_facets(Arena *arena, Arena *scratch, const PolyBudget *budget,
                                const Polyhedron *outer, const Polyhedron *inner,
                                ptol_polyhedron_answer *answer)
{
    Rows *rows = rows_copy(scratch, outer->facets, outer->info.exact);
    rows_add_both_ways(rows, outer->equations);
    const FaceProbe outside = probe_new(scratch, outer, 0);
    FaceProbe probe = probe_new(scratch, inner, fmax(outer->info.tolerance, inner->info.tolerance));
    for (size_t i = 0; i < rows->count && answer->value > -INFINITY; i++) {
        const Row row = rows_at(rows, i);
        poly_budget_check(arena, budget, 0);
        probe_lowest(&probe, row_tail(row));
        const bool escapes = probe.escape_way != 0;
        const double margin = escapes ? -INFINITY : value_at(scratch, row, probe.vertex);
        const double slack = outer->info.exact ? 0 : inclusion_slack(&outside, &probe, row_tail(row));
        const bool holds = !escapes && (outer->info.exact ? sign_of(&probe.judge, row, probe.vertex) >= 0
                                                          : margin >= -slack);
        if (holds == answer->holds ? margin < answer->value : !holds) {
            answer->holds = holds;
            answer->value = margin;
            answer->tolerance = slack;
            answer->direction = scaled_copy(arena, row_tail(row), -1);
            answer->point =
                escapes ? escaped_point(arena, &probe, row) : scaled_copy(arena, row_tail(probe.vertex), 1);
        }
    }
}

ptol_polyhedron_answer polyhedron_contains(Arena *arena, const PolyBudget *budget, const Polyhedron *outer,
                                           const Polyhedron *inner)
{
    Arena *scratch = arena_new(arena);
    polyhedra_match(scratch, &outer, &inner);
    ptol_polyhedron_answer answer = {
        .question = PTOL_INCLUSION, .dimension = outer->info.dimension, .holds = true, .value = INFINITY};
    if (!inner->info.empty && outer->info.empty) {
        answer.holds = false;
        answer.value = -INFINITY;
        answer.point = scaled_copy(arena, row_tail(rows_at(inner->generators, 0)), 1);
    } else if (!inner->info.empty) {
        compare_with_facets(arena, scratch, budget, outer, inner, &answer);
    }
    arena_free(scratch);
    return answer;
}
