/* A breadth-first walk over the sum's vertices. The cones of one generation are solved side by side and
 * gathered in order, so the result does not depend on the threads. */
#include "base/parallel.h"
#include "polytope/cone/cutting.h"
#include "polytope/sum/fan.h"

enum { VERTICES_PER_THREAD = 16 };

/* A way out of a vertex: along an edge, to a pair of the operands' vertices. */
typedef struct {
    uint32_t edge, pair[2];
} Exit;

/* What a walker found at one vertex, as ranges of its lists. */
typedef struct {
    size_t walker, facet_count;
    size_t first_exit, end_exit, first_normal, end_normal;
} Visit;

/* One thread's share. It has a context of its own, under which it may allocate and fail. */
typedef struct {
    ptol_context *context;
    Arena arena;
    PointedCone *cone; /* with `cutter`, `normals` and `basis`, NULL until the first visit */
    Cutter *cutter;
    IndexList edges;
    LIST(Row) rows;
    LIST(Exit) exits;
    Rows *normals, *basis;
    bool failed, unsound;
} Walker;

typedef struct {
    Job job;
    Arena *arena;
    const PolyBudget *budget;
    const EdgeGraph *graph;
    double tolerance;
    SumFan *fan;
    Walker **walkers;
    size_t generation_start;
    LIST(Visit) visits;
    Sets edges_at_vertex;
    IndexList edge_ends; /* beside `edges_at_vertex.members` */
    IndexList lowest_of_facet;
} Walk;

static void release_walker(void *memory)
{
    Walker *walker = memory;
    arena_clear(&walker->arena);
    ptol_context_free(walker->context);
}

static Walker *walker_new(Arena *arena)
{
    Walker *walker = NEW_RESOURCE(arena, Walker, release_walker);
    walker->arena.context = walker->context = ptol_context_new();
    if (walker->context == NULL) {
        fail_without_memory(arena);
    }
    return walker;
}

static void gather_edges(Walker *walker, const EdgeGraph *graph, size_t from, size_t to)
{
    for (size_t edge = from; edge < to; edge++) {
        indices_push(&walker->arena, &walker->edges, edge);
        PUSH(&walker->arena, walker->rows, rows_at(graph->frame.rows, edge));
    }
}

/* Parallel edges share a wall and are followed together. A wall with a ray has nothing beyond it. */
static void list_exits(Walker *walker, const EdgeGraph *graph, IndexSet pair)
{
    const IndexList leaders = walker->cone->leaders;
    for (size_t wall = 0; wall < leaders.count; wall++) {
        if (leaders.items[wall] != wall) {
            continue;
        }
        Exit way_out = {walker->edges.items[wall], {pair.items[0], pair.items[1]}};
        bool bounded = true;
        for (size_t i = wall; i < leaders.count && bounded; i++) {
            if (leaders.items[i] == wall && (bounded = walker->edges.items[i] < graph->first_ray)) {
                const uint32_t end = graph->neighbours.members.items[walker->edges.items[i]];
                way_out.pair[end >= graph->first_of_second] = end;
            }
        }
        if (bounded) {
            PUSH(&walker->arena, walker->exits, way_out);
        }
    }
}

/* Each facet is reported once, by its lowest vertex: the one from which none of its edges descends. */
static void list_own_normals(Walker *walker, const EdgeGraph *graph)
{
    const PointedCone *cone = walker->cone;
    for (size_t ray = 0; ray < cone->rays->count; ray++) {
        const IndexSet level = sets_at(&cone->rows_at_ray, ray);
        size_t k = 0;
        while (k < level.count && !graph->descends[walker->edges.items[level.items[k]]]) {
            k++;
        }
        if (k == level.count) {
            cone_polish_ray(cone, ray, walker->basis);
            rows_add(walker->normals, rows_at(cone->rays, ray));
        }
    }
}

/* Finds the cone c . e >= 0 over the edges e of both operands' vertices and the sum's rays. It must be
 * pointed and of full dimension, or the pair is no vertex of the sum. */
static ptol_status visit_vertex(const Walk *walk, Walker *walker, size_t vertex)
{
    ENTER(walker->context, unused);
    (void)unused;
    const EdgeGraph *graph = walk->graph;
    const Rows *rows = graph->frame.rows;
    if (walker->cone == NULL) {
        const SignJudge judge = sign_judge(&walker->arena, rows->exact, walk->tolerance);
        walker->cone = cone_new(&walker->arena, walk->budget, rows->width, judge);
        walker->cutter = cutter_new(walker->cone);
        walker->basis = rows_new(&walker->arena, rows->width, rows->exact);
        walker->normals = rows_new(&walker->arena, rows->width, rows->exact);
    }
    const IndexSet pair = sets_at(&walk->fan->vertices.sets, vertex);
    walker->edges.count = walker->rows.count = 0;
    for (size_t k = 0; k < 2; k++) {
        gather_edges(walker, graph, sets_start(&graph->neighbours, pair.items[k]),
                     sets_start(&graph->neighbours, pair.items[k] + 1));
    }
    gather_edges(walker, graph, graph->first_ray, rows->count);
    Visit *visit = &walk->visits.items[vertex];
    visit->first_exit = walker->exits.count;
    visit->first_normal = walker->normals->count;
    if (cutter_solve(walker->cutter, walker->rows.items, walker->rows.count) &&
        walker->cone->rays->count >= rows->width) {
        cone_find_facets(walker->cone);
        list_exits(walker, graph, pair);
        list_own_normals(walker, graph);
    } else {
        walker->unsound = true;
    }
    visit->facet_count = walker->cone->rays->count;
    visit->end_exit = walker->exits.count;
    visit->end_normal = walker->normals->count;
    return LEAVE();
}

static bool run_visit(Job *job, size_t worker, uint64_t item)
{
    const Walk *walk = (const Walk *)job;
    Walker *walker = walk->walkers[worker];
    const size_t vertex = walk->generation_start + item;
    walk->visits.items[vertex].walker = worker;
    walker->failed = visit_vertex(walk, walker, vertex) != PTOL_OK;
    return !walker->failed && !walker->unsound;
}

static void record_visit(Walk *walk, size_t vertex)
{
    const Visit *visit = &walk->visits.items[vertex];
    const Walker *walker = walk->walkers[visit->walker];
    for (size_t i = visit->first_exit; i < visit->end_exit; i++) {
        const Exit *way_out = &walker->exits.items[i];
        sets_add(&walk->edges_at_vertex, way_out->edge);
        indices_push(walk->arena, &walk->edge_ends,
                     set_table_intern(&walk->fan->vertices, (IndexSet){way_out->pair, 2}));
    }
    sets_close(&walk->edges_at_vertex);
    for (size_t i = visit->first_normal; i < visit->end_normal; i++) {
        rows_add(walk->fan->normals, rows_at(walker->normals, i));
        indices_push(walk->arena, &walk->lowest_of_facet, vertex);
    }
}

static bool walk_generation(Walk *walk)
{
    SumFan *fan = walk->fan;
    walk->generation_start = walk->visits.count;
    while (walk->visits.count < sets_count(&fan->vertices.sets)) {
        PUSH(walk->arena, walk->visits, (Visit){0});
    }
    const size_t count = walk->visits.count - walk->generation_start;
    const size_t useful = count / VERTICES_PER_THREAD + 1;
    const size_t threads = useful < walk->budget->threads ? useful : walk->budget->threads;
    for (size_t i = 0; i < threads; i++) {
        walk->walkers[i] = walk->walkers[i] != NULL ? walk->walkers[i] : walker_new(walk->arena);
        walk->walkers[i]->exits.count = 0;
        if (walk->walkers[i]->normals != NULL) {
            walk->walkers[i]->normals->count = 0;
        }
    }
    parallel_for(&walk->job, count, threads);
    for (size_t i = 0; i < threads; i++) {
        const Walker *walker = walk->walkers[i];
        if (walker->failed) {
            fail(walk->arena, walker->context->status, "%s", walker->context->message);
        }
        if (walker->unsound) {
            return false;
        }
        if (walker->cone != NULL) {
            fan->largest_zero = fmax(fan->largest_zero, walker->cone->judge.largest_zero);
        }
    }
    for (size_t vertex = walk->generation_start; vertex < walk->visits.count; vertex++) {
        record_visit(walk, vertex);
    }
    poly_budget_check(walk->arena, walk->budget, sets_count(&fan->vertices.sets));
    poly_budget_check(walk->arena, walk->budget, fan->normals->count);
    return true;
}

/* Spreads from a facet's lowest vertex along its level edges. `seen` marks with its number plus one. */
static bool flood_facet(Walk *walk, SignJudge *judge, uint32_t facet, uint32_t *seen)
{
    const Rows *rows = walk->graph->frame.rows;
    const Row normal = rows_at(walk->fan->normals, facet);
    Sets *on_facet = &walk->fan->generators_on_facet;
    size_t next = on_facet->members.count;
    seen[walk->lowest_of_facet.items[facet]] = facet + 1;
    sets_add(on_facet, walk->lowest_of_facet.items[facet]);
    for (; next < on_facet->members.count; next++) {
        const size_t vertex = on_facet->members.items[next];
        const size_t end = sets_start(&walk->edges_at_vertex, vertex + 1);
        if (walk->visits.items[vertex].facet_count-- == 0) {
            return false;
        }
        for (size_t i = sets_start(&walk->edges_at_vertex, vertex); i < end; i++) {
            const uint32_t neighbour = walk->edge_ends.items[i];
            if (seen[neighbour] != facet + 1 &&
                sign_of(judge, rows_at(rows, walk->edges_at_vertex.members.items[i]), normal) <= 0) {
                seen[neighbour] = facet + 1;
                sets_add(on_facet, neighbour);
            }
        }
    }
    for (size_t ray = walk->graph->first_ray; ray < rows->count; ray++) {
        if (sign_of(judge, rows_at(rows, ray), normal) == 0) {
            sets_add(on_facet, walk->visits.count + ray - walk->graph->first_ray);
        }
    }
    sets_close_sorting(on_facet);
    return true;
}

/* The cones fit together if each vertex turns out to lie on just as many facets as its own cone had rays. */
static bool find_incidences(Walk *walk)
{
    SignJudge judge = sign_judge(walk->arena, walk->fan->normals->exact, walk->tolerance);
    uint32_t *seen = NEW(walk->arena, uint32_t, walk->visits.count);
    for (uint32_t facet = 0; facet < walk->lowest_of_facet.count; facet++) {
        poly_budget_check(walk->arena, walk->budget, 0);
        if (!flood_facet(walk, &judge, facet, seen)) {
            return false;
        }
    }
    for (size_t vertex = 0; vertex < walk->visits.count; vertex++) {
        if (walk->visits.items[vertex].facet_count != 0) {
            return false;
        }
    }
    walk->fan->largest_zero = fmax(walk->fan->largest_zero, judge.largest_zero);
    return true;
}

bool sum_fan_walk(Arena *arena, const PolyBudget *budget, const EdgeGraph *graph, double tolerance,
                  SumFan *fan)
{
    const Rows *rows = graph->frame.rows;
    *fan = (SumFan){.vertices.sets.arena = arena,
                    .normals = rows_new(arena, rows->width, rows->exact),
                    .generators_on_facet.arena = arena};
    Walk walk = {.job.run = run_visit,
                 .arena = arena,
                 .budget = budget,
                 .graph = graph,
                 .tolerance = tolerance,
                 .fan = fan,
                 .walkers = NEW(arena, Walker *, budget->threads),
                 .edges_at_vertex.arena = arena};
    set_table_intern(&fan->vertices, (IndexSet){graph->lowest, 2});
    while (walk.visits.count < sets_count(&fan->vertices.sets)) {
        if (!walk_generation(&walk)) {
            return false;
        }
    }
    return find_incidences(&walk);
}
