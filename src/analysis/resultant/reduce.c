/* Links between two nodes are in parallel if they fall apart once both nodes are cut out, and in series if
 * one node parts the two. Shared deviations hold links together as nodes do, but are never cut: so every sum
 * and intersection has independent operands, and is exact. What cannot be split is projected. */
#include "analysis/resultant/reduce.h"

#include <stdlib.h>

#include "analysis/resultant/lift.h"
#include "base/parallel.h"

enum { FACETS_VERIFIED = 32 };
/* The most by which the resultant's support may differ from the LP's, as a share of its size. */
static const double SUPPORT_MISMATCH = 1e-6;

typedef LIST(Indices) Bundles;

typedef struct {
    const char *name, *expression;
    const Polyhedron *polyhedron;
    size_t position; /* among the steps */
} Operand;

typedef LIST(Operand) Operands;

typedef struct {
    Arena *arena;
    const PolyBudget *budget;
    const Network *network;
    size_t facets;
    Derivation derivation;
    size_t counts[PTOL_STEP_INTERSECTION + 1];
} Reducer;

/* The groups of links that hang together without two nodes, which may be the same. */
static Bundles bundles_without(Arena *arena, const Network *network, Indices links, size_t cut,
                               size_t other_cut)
{
    Arena *scratch = arena_new(arena);
    const size_t first_node = links.count;
    const size_t first_zone = first_node + network->nodes.count;
    Cone *ties = NEW(scratch, Cone, links.count);
    for (size_t i = 0; i < links.count; i++) {
        const Link *link = &network->links.items[links.items[i]];
        Sum tie = {.arena = scratch};
        sum_add_term(&tie, 1, i);
        for (size_t side = 0; side < 2; side++) {
            if (link->ends[side] != cut && link->ends[side] != other_cut) {
                sum_add_term(&tie, 1, first_node + link->ends[side]);
            }
        }
        for (size_t k = 0; k < link->zone_blocks.count; k++) {
            sum_add_term(&tie, 1, first_zone + link->zone_blocks.items[k]);
        }
        ties[i].rows[0] = sum_finish(&tie);
    }
    const Blocks blocks =
        split_into_blocks(scratch, ties, links.count, (Span){0, first_zone + network->zones.list.count});
    Bundles bundles = {0};
    for (size_t b = 0; b < links.count && b < blocks.list.count && blocks.list.items[b].members.count > 0;
         b++) {
        Indices bundle = {0};
        for (size_t k = 0; k < blocks.list.items[b].members.count; k++) {
            PUSH(arena, bundle, links.items[blocks.list.items[b].members.items[k]]);
        }
        PUSH(arena, bundles, bundle);
    }
    arena_free(scratch);
    return bundles;
}

static bool touches(const Network *network, Indices links, size_t node)
{
    for (size_t i = 0; i < links.count; i++) {
        const size_t *ends = network->links.items[links.items[i]].ends;
        if (ends[0] == node || ends[1] == node) {
            return true;
        }
    }
    return false;
}

/* What hangs from one of the two nodes alone does not limit their relative displacement. */
static Bundles parallel_branches(const Reducer *reducer, Indices links, size_t from, size_t to)
{
    const Bundles bundles = bundles_without(reducer->arena, reducer->network, links, from, to);
    Bundles branches = {0};
    for (size_t i = 0; i < bundles.count; i++) {
        if (touches(reducer->network, bundles.items[i], from) &&
            touches(reducer->network, bundles.items[i], to)) {
            PUSH(reducer->arena, branches, bundles.items[i]);
        }
    }
    return branches;
}

/* Finds a node that parts `from` from `to`, and the links on either side of it. */
static bool find_waist(const Reducer *reducer, Indices links, const size_t ends[2], size_t *waist,
                       Indices sides[2])
{
    const Network *network = reducer->network;
    for (*waist = 0; *waist < network->nodes.count; ++*waist) {
        if (*waist == ends[0] || *waist == ends[1] || !touches(network, links, *waist)) {
            continue;
        }
        poly_budget_check(reducer->arena, reducer->budget, 0);
        const Bundles bundles = bundles_without(reducer->arena, network, links, *waist, *waist);
        for (size_t i = 0; i < 2 * bundles.count; i++) {
            if (touches(network, bundles.items[i / 2], ends[i % 2])) {
                sides[i % 2] = bundles.items[i / 2];
            }
        }
        if (sides[0].items != sides[1].items) {
            return true;
        }
    }
    return false;
}

static Operand record(Reducer *reducer, ptol_step_kind kind, const char *description,
                      const Polyhedron *polyhedron, double start)
{
    const char *name = text_format(reducer->arena, "%c%zu", "GCTPSI"[kind], ++reducer->counts[kind]);
    PUSH(reducer->arena, reducer->derivation.steps,
         (ptol_step){name, kind, description, polyhedron, clock_seconds() - start});
    return (Operand){name, name, polyhedron, reducer->derivation.steps.count - 1};
}

static Operand take_whole(Reducer *reducer, Indices links, size_t from, size_t to)
{
    Arena *arena = reducer->arena;
    const Network *network = reducer->network;
    const double start = clock_seconds();
    Arena *scratch = arena_new(arena);
    const Lift lift = lift_links(scratch, network, links, from, to, reducer->facets);
    const Polyhedron *polyhedron =
        polyhedron_copy(arena, lift_polyhedron(scratch, reducer->budget, &lift), ROUNDED_ROWS);
    arena_free(scratch);

    Names names = {0};
    for (size_t i = 0; i < links.count; i++) {
        PUSH(arena, names, network->links.items[links.items[i]].name);
    }
    const ptol_step_kind kind =
        links.count > 1 ? PTOL_STEP_PROJECTION : network->links.items[links.items[0]].kind;
    const char *description =
        text_format(arena, "%s to %s", network->nodes.items[from], network->nodes.items[to]);
    if (kind == PTOL_STEP_JOINT || kind == PTOL_STEP_PROJECTION) {
        description =
            text_format(arena, "%s, by %s", description, text_join(arena, names.items, names.count, "and"));
    }
    return record(reducer, kind, description, polyhedron, start);
}

static int compare_counts(size_t first, size_t second, const Operand *a, const Operand *b)
{
    return first != second ? (first < second) - (first > second)
                           : (a->position > b->position) - (a->position < b->position);
}

/* A sum is taken in the quotient by its lines, and an intersection within its equations. Starting from the
 * operand that has the most keeps every partial result in few dimensions. */
static int most_lines_first(const void *first, const void *second)
{
    const Operand *a = first;
    const Operand *b = second;
    return compare_counts(a->polyhedron->info.lines, b->polyhedron->info.lines, a, b);
}

static int most_equations_first(const void *first, const void *second)
{
    const Operand *a = first;
    const Operand *b = second;
    return compare_counts(a->polyhedron->info.equations, b->polyhedron->info.equations, a, b);
}

static Operand combine(Reducer *reducer, ptol_step_kind kind, Operands operands)
{
    if (operands.count == 0) {
        fail(reducer->arena, PTOL_BAD_INPUT, "no chain of joints leads between the requirement's features");
    }
    if (operands.count == 1) {
        return operands.items[0];
    }
    Arena *arena = reducer->arena;
    const double start = clock_seconds();
    const bool sum = kind == PTOL_STEP_SUM;
    Text description = {.arena = arena};
    Text expression = {.arena = arena};
    for (size_t i = 0; i < operands.count; i++) {
        const Operand *operand = &operands.items[i];
        const char *sign = i == 0 ? "" : sum ? " + " : " ∩ ";
        text_add(&description, "%s%s", sign, operand->name);
        text_add(&expression, operand->expression == operand->name ? "%s%s" : "%s(%s)", sign,
                 operand->expression);
    }
    qsort(operands.items, operands.count, sizeof *operands.items,
          sum ? most_lines_first : most_equations_first);
    const Polyhedron *result = operands.items[0].polyhedron;
    Arena *partial = arena_new(arena);
    for (size_t i = 1; i < operands.count; i++) {
        Arena *next = arena_new(arena);
        result = (sum ? polyhedron_sum : polyhedron_intersect)(next, reducer->budget, result,
                                                               operands.items[i].polyhedron);
        result = polyhedron_copy(next, result, ROUNDED_ROWS); /* it may share memory with the last */
        arena_free(partial);
        partial = next;
    }
    Operand combined = record(reducer, kind, text_string(&description), result, start);
    combined.expression = text_string(&expression);
    return combined;
}

static Operand reduce_links(Reducer *reducer, Indices links, size_t from, size_t to);

/* Adds the terms that lie in series from one node to the other. */
static void add_terms(Reducer *reducer, Indices links, size_t from, size_t to, Operands *terms)
{
    const Bundles branches = parallel_branches(reducer, links, from, to);
    size_t waist = 0;
    Indices sides[2] = {{0}};
    if (branches.count != 1) {
        Operands operands = {0};
        for (size_t i = 0; i < branches.count; i++) {
            PUSH(reducer->arena, operands, reduce_links(reducer, branches.items[i], from, to));
        }
        PUSH(reducer->arena, *terms, combine(reducer, PTOL_STEP_INTERSECTION, operands));
    } else if (find_waist(reducer, branches.items[0], (const size_t[]){from, to}, &waist, sides)) {
        add_terms(reducer, sides[0], from, waist, terms);
        add_terms(reducer, sides[1], waist, to, terms);
    } else {
        PUSH(reducer->arena, *terms, take_whole(reducer, branches.items[0], from, to));
    }
}

static Operand reduce_links(Reducer *reducer, Indices links, size_t from, size_t to)
{
    Operands terms = {0};
    add_terms(reducer, links, from, to, &terms);
    return combine(reducer, PTOL_STEP_SUM, terms);
}

/* Compares supports along some facets' normals, and between pairs of them, where a lost vertex would show. */
static void verify(Arena *arena, const Polyhedron *resultant, SupportOracle *whole)
{
    const size_t count = resultant->facets->count;
    double size = 0;
    for (size_t i = 0; i < resultant->info.vertices; i++) {
        size = fmax(size, row_length(row_tail(rows_at(resultant->generators, i))));
    }
    bool agrees = !resultant->info.empty;
    for (size_t i = 0; agrees && i < FACETS_VERIFIED && count > 0; i++) {
        const double *first = rows_at(resultant->facets, i * count / FACETS_VERIFIED).values;
        const double *second = rows_at(resultant->facets, i * i % count).values;
        double direction[TORSOR_SIZE];
        double found[TORSOR_SIZE];
        for (size_t j = 0; j < TORSOR_SIZE; j++) {
            direction[j] = -first[1 + j] - (i % 2 == 1 ? second[1 + j] / 2 : 0);
        }
        const Row along = {direction, NULL, TORSOR_SIZE};
        row_normalise(along);
        agrees = whole->maximise(whole, direction, found) == SUPPORT_AT_POINT &&
                 fabs(row_dot(along, (Row){found, NULL, TORSOR_SIZE}) -
                      polyhedron_support(arena, resultant, direction).value) <= SUPPORT_MISMATCH * size;
    }
    if (!agrees) {
        fail(arena, PTOL_LIMIT,
             "rounding errors spoilt the resultant, which disagrees with the linear program; try another "
             "number of facets, or use 'check'");
    }
}

Derivation network_reduce(Arena *arena, const PolyBudget *budget, const Network *network, size_t facets)
{
    Reducer reducer = {.arena = arena, .budget = budget, .network = network, .facets = facets};
    Indices links = {0};
    for (size_t i = 0; i < network->links.count; i++) {
        PUSH(arena, links, i);
    }
    const Lift lift = lift_links(arena, network, links, network->from, network->of, facets);
    SupportOracle *whole = lift_oracle(arena, &lift);
    /* A branch that the reduction leaves out can still keep the mechanism from being assembled. */
    if (whole->maximise(whole, (const double[TORSOR_SIZE]){0}, (double[TORSOR_SIZE]){0}) ==
        SUPPORT_OF_NOTHING) {
        reducer.derivation.expression =
            record(&reducer, PTOL_STEP_PROJECTION, "the whole mechanism",
                   polyhedron_blank(arena, TORSOR_SIZE, ROUNDED_ROWS, 0), clock_seconds())
                .expression;
        return reducer.derivation;
    }
    const Operand resultant = reduce_links(&reducer, links, network->from, network->of);
    verify(arena, resultant.polyhedron, whole);
    reducer.derivation.expression = resultant.expression;
    return reducer.derivation;
}
