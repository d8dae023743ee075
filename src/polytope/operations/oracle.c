/* The convex hull method (Lassez and Lassez 1992): ask the oracle beyond each facet of the hull of its
 * answers so far, until no answer lies outside. */
#include <string.h>

#include "polytope/operations.h"
#include "polytope/operations/probe.h"

/* A projection in six dimensions gets through no more facets than this in a second. */
static const double FACETS_A_SECOND = 5000;
/* Chance alone can hide so many repeats among the answers. */
static const double FEW_REPEATS = 10;

typedef struct {
    Arena *arena;
    const PolyBudget *budget;
    SupportOracle *oracle;
    Rows *answers;  /* those of this round that lie outside the hull */
    SetTable known; /* generators, by their bits */
    SetTable asked; /* facets, by their generators' numbers in `known` */
    IndexList key;
    double *direction;
    size_t outside; /* of this round's answers, new or not */
    bool empty;
} Inquiry;

static uint32_t number_of(Inquiry *inquiry, Row generator)
{
    indices_reset(inquiry->arena, &inquiry->key, generator.width * sizeof(double) / sizeof(uint32_t));
    memcpy(inquiry->key.items, generator.values, generator.width * sizeof(double));
    return set_table_intern(&inquiry->known, indices_view(&inquiry->key));
}

/* Asks for the lowest generator along `way` times the normal, and keeps it if it is new and lies more than
 * `slack` outside the half-space. */
static void ask(Inquiry *inquiry, Row half_space, double way, double slack)
{
    poly_budget_check(inquiry->arena, inquiry->budget, inquiry->answers->count);
    for (size_t j = 1; j < half_space.width; j++) {
        inquiry->direction[j - 1] = 0 - way * half_space.values[j];
    }
    const Row answer = rows_add_unit(inquiry->answers, 0);
    const SupportKind kind =
        inquiry->oracle->maximise(inquiry->oracle, inquiry->direction, answer.values + 1);
    inquiry->empty |= kind == SUPPORT_OF_NOTHING;
    answer.values[0] = kind == SUPPORT_AT_POINT;
    if (kind == SUPPORT_UNBOUNDED) {
        row_normalise(answer);
    }
    const double error = inquiry->oracle->noise * row_length(row_tail(answer));
    for (size_t j = 1; j < answer.width; j++) {
        answer.values[j] = fabs(answer.values[j]) > error ? answer.values[j] : 0;
    }
    const double depth = -way * row_dot(half_space, answer);
    if (kind == SUPPORT_UNBOUNDED && !(depth > error)) {
        fail(inquiry->arena, PTOL_LIMIT,
             "rounding hides whether the projection is bounded; bring the data to like scales");
    }
    const size_t known = sets_count(&inquiry->known.sets);
    const bool outside = kind == SUPPORT_UNBOUNDED || (kind == SUPPORT_AT_POINT && depth > slack + error);
    inquiry->outside += outside;
    if (!outside || number_of(inquiry, answer) < known) {
        inquiry->answers->count--;
    }
}

/* A facet is asked about once. It is known by its generators, and by how many lines the hull had then. */
static void ask_around(Inquiry *inquiry, Arena *scratch, const Polyhedron *hull)
{
    const FaceProbe probe = probe_new(scratch, hull, 0);
    for (size_t i = 0; i < 2 * hull->equations->count; i++) {
        const Row equation = rows_at(hull->equations, i / 2);
        ask(inquiry, equation, i % 2 == 0 ? 1 : -1,
            probe_slack(&probe, row_tail(equation), hull->info.tolerance));
    }
    if (inquiry->answers->count > 0) {
        return; /* a facet means nothing until the affine hull is known */
    }
    Sets key = {.arena = scratch};
    for (size_t i = 0; i < hull->facets->count; i++) {
        const IndexSet generators = sets_at(&hull->generators_on_facet, i);
        sets_clear(&key);
        for (size_t k = 0; k < generators.count; k++) {
            sets_add(&key, number_of(inquiry, rows_at(hull->generators, generators.items[k])));
        }
        sets_add(&key, NO_INDEX - hull->info.lines);
        sets_close_sorting(&key);
        const size_t asked = sets_count(&inquiry->asked.sets);
        if (set_table_intern(&inquiry->asked, sets_at(&key, 0)) == asked) {
            const Row facet = rows_at(hull->facets, i);
            ask(inquiry, facet, 1, probe_slack(&probe, row_tail(facet), hull->info.tolerance));
        }
    }
}

/* Of n answers drawn from V vertices, about n^2 / 2V repeat an earlier one. More do, as the draws are far
 * from even; so V is at least what that gives. Each vertex brings about as many facets as those of the hull
 * so far. */
static void give_up_if_hopeless(const Inquiry *inquiry, const Polyhedron *hull)
{
    const PolyBudget *budget = inquiry->budget;
    const double answers = (double)inquiry->outside;
    const double repeats = answers - (double)inquiry->answers->count;
    const double facets = answers * answers / (2 * (repeats + FEW_REPEATS)) * (double)hull->facets->count /
                          (double)hull->generators->count;
    if (budget->hopeless != NULL && facets > FACETS_A_SECOND * budget->max_seconds) {
        *budget->hopeless = true;
        fail(inquiry->arena, PTOL_LIMIT, "the projection would have over %.0f facets", facets);
    }
}

/* The zero direction yields a point, and the axes then give the hull its scale. */
static void ask_first(Inquiry *inquiry)
{
    const size_t width = inquiry->answers->width;
    Rows *axes = rows_new(inquiry->arena, width, ROUNDED_ROWS);
    ask(inquiry, rows_add_zero(axes), 1, -INFINITY);
    for (size_t j = 1; j < width && !inquiry->empty; j++) {
        const Row axis = rows_add_unit(axes, j);
        ask(inquiry, axis, 1, -INFINITY);
        ask(inquiry, axis, -1, -INFINITY);
    }
}

Polyhedron *polyhedron_from_oracle(Arena *arena, const PolyBudget *budget, SupportOracle *oracle)
{
    Arena *scratch = arena_new(arena);
    Inquiry inquiry = {.arena = scratch,
                       .budget = budget,
                       .oracle = oracle,
                       .answers = rows_new(scratch, oracle->dimension + 1, ROUNDED_ROWS),
                       .known.sets.arena = scratch,
                       .asked.sets.arena = scratch,
                       .direction = NEW(scratch, double, oracle->dimension)};
    ask_first(&inquiry);
    Arena *round = arena_new(scratch);
    const Polyhedron *hull = polyhedron_blank(round, oracle->dimension, ROUNDED_ROWS, oracle->noise);
    while (inquiry.answers->count > 0 && !inquiry.empty) {
        Arena *next = arena_new(scratch);
        PolyListing listing = poly_listing(next, PTOL_GENERATORS, oracle->dimension, ROUNDED_ROWS);
        listing.noise = oracle->noise;
        rows_add_all(listing.rows, hull->generators);
        rows_add_all(listing.rows, inquiry.answers);
        rows_add_all(listing.linear, hull->lines);
        hull = polyhedron_build(next, budget, &listing);
        arena_free(round);
        round = next;
        inquiry.answers->count = inquiry.outside = 0;
        ask_around(&inquiry, round, hull);
        give_up_if_hopeless(&inquiry, hull);
    }
    Polyhedron *result = polyhedron_copy(arena, hull, ROUNDED_ROWS);
    arena_free(scratch);
    return result;
}
