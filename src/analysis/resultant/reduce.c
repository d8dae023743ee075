/* Sums the links that are in series, intersects those in parallel, and projects what cannot be split. */
#include "analysis/resultant/reduce.h"

#include <stdlib.h>

#include "analysis/resultant/branches.h"
#include "analysis/resultant/enclose.h"
#include "base/parallel.h"

enum { FACETS_VERIFIED = 32 };
/* The most by which the resultant's support may differ from the LP's, as a share of its size. */
static const double SUPPORT_MISMATCH = 1e-6;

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

static Operand record(Reducer *reducer, ptol_step_kind kind, const char *description,
                      const Polyhedron *polyhedron, double start)
{
    static const char LETTERS[] = {
        [PTOL_STEP_FEATURE] = 'G',    [PTOL_STEP_JOINT] = 'C', [PTOL_STEP_GROWTH] = 'T',
        [PTOL_STEP_PROJECTION] = 'P', [PTOL_STEP_SUM] = 'S',   [PTOL_STEP_INTERSECTION] = 'I'};
    const char *name = text_format(reducer->arena, "%c%zu", LETTERS[kind], ++reducer->counts[kind]);
    PUSH(reducer->arena, reducer->derivation.steps,
         (ptol_step){name, kind, description, polyhedron, clock_seconds() - start});
    return (Operand){name, name, polyhedron, reducer->derivation.steps.count - 1};
}

static Operand take_whole(Reducer *reducer, Indices links, size_t from, size_t to, Lines lines)
{
    Arena *arena = reducer->arena;
    const Network *network = reducer->network;
    const double start = clock_seconds();
    Arena *scratch = arena_new(arena);
    Lift lift = lift_links(scratch, network, links, from, to, reducer->facets);
    lift_sweep(scratch, &lift, lines);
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
    if (lines.count > 0) {
        description = text_format(arena, "%s, with free motions added", description);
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

/* Reorders the operands. Each partial result is freed once the next is made. */
static const Polyhedron *fold(const Reducer *reducer, ptol_step_kind kind, Operands operands)
{
    Arena *arena = reducer->arena;
    const bool sum = kind == PTOL_STEP_SUM;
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
    return result;
}

static Operand combine(Reducer *reducer, ptol_step_kind kind, Operands operands)
{
    if (operands.count == 1) {
        return operands.items[0];
    }
    Arena *arena = reducer->arena;
    const double start = clock_seconds();
    Text description = {.arena = arena};
    Text expression = {.arena = arena};
    for (size_t i = 0; i < operands.count; i++) {
        const Operand *operand = &operands.items[i];
        const char *sign = i == 0 ? "" : kind == PTOL_STEP_SUM ? " + " : " ∩ ";
        text_add(&description, "%s%s", sign, operand->name);
        text_add(&expression, operand->expression == operand->name ? "%s%s" : "%s(%s)", sign,
                 operand->expression);
    }
    const Polyhedron *result = fold(reducer, kind, operands);
    Operand combined = record(reducer, kind, text_string(&description), result, start);
    combined.expression = text_string(&expression);
    return combined;
}

static Operand reduce_links(Reducer *reducer, Indices links, size_t from, size_t to);

/* Links that cannot be split, and their place among the terms of a sum. */
typedef struct {
    Indices links;
    size_t from, to, term;
} Knot;

typedef struct {
    Operands terms;
    LIST(Knot) knots;
} Series;

/* Adds the terms that lie in series from one node to the other. Those of knots are left blank. */
static void add_terms(Reducer *reducer, Indices links, size_t from, size_t to, Series *series)
{
    const Bundles branches = parallel_branches(reducer->arena, reducer->network, links, from, to);
    Waist waist;
    if (branches.count == 0) {
        fail(reducer->arena, PTOL_BAD_INPUT, "no chain of joints leads between the requirement's features");
    }
    if (branches.count > 1) {
        Operands operands = {0};
        for (size_t i = 0; i < branches.count; i++) {
            PUSH(reducer->arena, operands, reduce_links(reducer, branches.items[i], from, to));
        }
        PUSH(reducer->arena, series->terms, combine(reducer, PTOL_STEP_INTERSECTION, operands));
    } else if (find_waist(reducer->arena, reducer->budget, reducer->network, branches.items[0], from, to,
                          &waist)) {
        add_terms(reducer, waist.before, from, waist.node, series);
        add_terms(reducer, waist.after, waist.node, to, series);
    } else if (branches.items[0].count > 1) {
        PUSH(reducer->arena, series->knots, (Knot){branches.items[0], from, to, series->terms.count});
        PUSH(reducer->arena, series->terms, (Operand){0});
    } else {
        PUSH(reducer->arena, series->terms, take_whole(reducer, branches.items[0], from, to, (Lines){0}));
    }
}

static Lines lines_of(Arena *arena, Operands terms)
{
    Lines lines = {0};
    for (const Operand *term = terms.items; term < terms.items + terms.count; term++) {
        for (size_t i = 0; term->polyhedron != NULL && i < term->polyhedron->lines->count; i++) {
            PUSH(arena, lines,
                 affine_of_factors(arena, rows_at(term->polyhedron->lines, i).values + 1, TORSOR_SIZE));
        }
    }
    return lines;
}

/* A sum has the lines of each term. So a knot may take those of the others, and each spares its projection a
 * dimension. */
static Operand reduce_links(Reducer *reducer, Indices links, size_t from, size_t to)
{
    Series series = {0};
    add_terms(reducer, links, from, to, &series);
    for (const Knot *knot = series.knots.items; knot != series.knots.items + series.knots.count; knot++) {
        series.terms.items[knot->term] =
            take_whole(reducer, knot->links, knot->from, knot->to, lines_of(reducer->arena, series.terms));
    }
    return combine(reducer, PTOL_STEP_SUM, series.terms);
}

/* Compares supports along some facets' normals, and between pairs of them, where a lost vertex would show.
 * An enclosure touches the resultant with each facet. */
static void verify(Arena *arena, const Polyhedron *resultant, SupportOracle *whole, double stand_off)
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
        double found[TORSOR_SIZE] = {0};
        for (size_t j = 0; j < TORSOR_SIZE; j++) {
            direction[j] = -first[1 + j] - (i % 2 == 1 ? second[1 + j] / 2 : 0);
        }
        const Row along = {direction, NULL, TORSOR_SIZE};
        row_normalise(along);
        agrees = whole->maximise(whole, direction, found) == SUPPORT_AT_POINT;
        const double beyond = polyhedron_support(arena, resultant, direction).value -
                              row_dot(along, (Row){found, NULL, TORSOR_SIZE});
        /* The stand-off is in each coordinate, and so less than the root of their number times that in
         * length. */
        const double allowed = i % 2 == 1 ? sqrt(TORSOR_SIZE) * stand_off : 0;
        agrees = agrees && beyond >= -SUPPORT_MISMATCH * size && beyond <= SUPPORT_MISMATCH * size + allowed;
    }
    if (!agrees) {
        fail(arena, PTOL_LIMIT,
             "rounding errors spoilt the resultant, which disagrees with the linear program; try another "
             "number of facets, or use 'check'");
    }
}

/* With the idle motions free, the set has fewer dimensions and is found exactly. That holds the resultant,
 * and gives the requirement the same range. So does any enclosure that is cut from it. */
static Operand enclose(Reducer *reducer, Indices links, const Lift *lift, Lines idle)
{
    const Network *network = reducer->network;
    const Operand swept = take_whole(reducer, links, network->from, network->of, idle);
    const double start = clock_seconds();
    const Enclosure enclosure = lift_enclose(reducer->arena, reducer->budget, lift, swept.polyhedron);
    reducer->derivation.stand_off = enclosure.stand_off;
    return enclosure.polyhedron == swept.polyhedron
               ? swept
               : record(reducer, PTOL_STEP_PROJECTION,
                        text_format(reducer->arena, "%s, cut by planes that touch the resultant", swept.name),
                        enclosure.polyhedron, start);
}

Derivation network_reduce(Arena *arena, const PolyBudget *budget, const Network *network, size_t facets,
                          Lines idle)
{
    Reducer reducer = {.arena = arena, .budget = budget, .network = network, .facets = facets};
    const Indices links = network_all_links(arena, network);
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
    const Operand resultant = idle.count > 0 ? enclose(&reducer, links, &lift, idle)
                                             : reduce_links(&reducer, links, network->from, network->of);
    verify(arena, resultant.polyhedron, whole, reducer.derivation.stand_off);
    reducer.derivation.expression = resultant.expression;
    return reducer.derivation;
}
