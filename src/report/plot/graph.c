/* A layered drawing: a column for each rank, or a row if the columns would be too many. */
#include <gsl/gsl_sort_double.h>
#include <string.h>

#include "report/plot/plots.h"

enum { MOST_NODES = 150, MOST_EDGES = 600, NODE_HEIGHT = 34, WIDEST_LABEL = 150, TOP = 30, SWEEPS = 3 };

typedef struct {
    const Graph *graph;
    size_t rank_count;
    size_t *members;  /* in each rank */
    double *breadths; /* of each rank's widest node */
    double *places;   /* of each node along its rank, from the middle */
    bool downward;
    Point *centres;
} Layout;

static double node_width(const GraphNode *node)
{
    return 22 + fmin(WIDEST_LABEL, fmax(label_width(node->name), label_width(node->detail)));
}

/* Spaces the nodes of a rank evenly, in the order of the mean place of their neighbours in other ranks. */
static void order_rank(Arena *arena, Layout *layout, size_t rank)
{
    const Graph *graph = layout->graph;
    Indices members = {0};
    LIST(double) pulls = {0};
    for (size_t i = 0; i < graph->nodes.count; i++) {
        if (graph->nodes.items[i].rank != rank) {
            continue;
        }
        double sum = 0;
        double count = 0;
        for (const GraphEdge *edge = graph->edges.items; edge < graph->edges.items + graph->edges.count;
             edge++) {
            const bool own = edge->first == i || edge->second == i;
            sum += own ? layout->places[edge->first + edge->second - i] : 0;
            count += own;
        }
        const double last = graph->nodes.items[i].role == ROLE_REQUIREMENT ? 1e3 : 0;
        PUSH(arena, members, i);
        PUSH(arena, pulls, sum / fmax(count, 1) + last + 1e-6 * (double)i);
    }
    size_t *order = NEW(arena, size_t, members.count);
    gsl_sort_index(order, pulls.items, 1, pulls.count);
    for (size_t k = 0; k < members.count; k++) {
        layout->places[members.items[order[k]]] = (double)k - (double)(members.count - 1) / 2;
    }
}

static Layout layout_of(Arena *arena, const Graph *graph)
{
    const size_t count = graph->nodes.count;
    Layout layout = {.graph = graph,
                     .members = NEW(arena, size_t, count + 3),
                     .breadths = NEW(arena, double, count + 3),
                     .places = NEW(arena, double, count),
                     .centres = NEW(arena, Point, count)};
    for (const GraphNode *node = graph->nodes.items; node < graph->nodes.items + count; node++) {
        layout.rank_count = node->rank < layout.rank_count ? layout.rank_count : node->rank + 1;
        layout.members[node->rank]++;
        layout.breadths[node->rank] = fmax(layout.breadths[node->rank], node_width(node));
    }
    for (size_t i = 0; i < SWEEPS * layout.rank_count; i++) {
        order_rank(arena, &layout, i % layout.rank_count);
    }
    return layout;
}

static Plot *place_nodes(Arena *arena, Layout *layout)
{
    enum { LEAST_GAP = 30, MOST_GAP = 150, ROW = 44, RANK_ROW = 66 };
    double across = 0;
    double longest_row = 0;
    double most = 0;
    for (size_t rank = 0; rank < layout->rank_count; rank++) {
        across += layout->breadths[rank];
        longest_row = fmax(longest_row, (double)layout->members[rank] * (layout->breadths[rank] + 12));
        most = fmax(most, (double)layout->members[rank]);
    }
    const double gaps = fmax(1, (double)layout->rank_count - 1);
    const double gap = fmax(LEAST_GAP, fmin(MOST_GAP, (FULL_WIDTH - 8 - across) / gaps));
    across += gap * gaps;
    layout->downward = across > fmax(1.15 * FULL_WIDTH, longest_row);
    Plot *plot = layout->downward ? plot_new(arena, fmax(FULL_WIDTH, longest_row),
                                             TOP + RANK_ROW * (double)layout->rank_count)
                                  : plot_new(arena, fmax(FULL_WIDTH, across + 8), TOP + ROW * most + 4);
    for (size_t i = 0; i < layout->graph->nodes.count; i++) {
        const size_t rank = layout->graph->nodes.items[i].rank;
        double x = (plot->width - across + layout->breadths[rank]) / 2;
        for (size_t before = 0; before < rank; before++) {
            x += layout->breadths[before] + gap;
        }
        const double spacing = fmin(most / (double)layout->members[rank], 2) * ROW;
        layout->centres[i] =
            layout->downward ? (Point){plot->width / 2 + layout->places[i] * (layout->breadths[rank] + 12),
                                       TOP + RANK_ROW * ((double)rank + 0.5)}
                             : (Point){x, TOP + ROW * most / 2 + spacing * layout->places[i]};
    }
    return plot;
}

/* Where an edge toward the node `far` leaves the node `near`. */
static Point port_of(const Layout *layout, size_t near, size_t far)
{
    const GraphNode *nodes = layout->graph->nodes.items;
    const double way = nodes[far].rank > nodes[near].rank ? 0.5 : -0.5;
    const Point centre = layout->centres[near];
    return layout->downward ? (Point){centre.x, centre.y + way * NODE_HEIGHT}
                            : (Point){centre.x + way * node_width(&nodes[near]), centre.y};
}

/* It runs straight from its second node, and bends only on nearing its first, to keep clear of those between.
 */
static void draw_edge(Plot *plot, const Layout *layout, GraphEdge edge)
{
    const Point from = port_of(layout, edge.first, edge.second);
    const Point to = port_of(layout, edge.second, edge.first);
    const GraphNode *ends[] = {&layout->graph->nodes.items[edge.first],
                               &layout->graph->nodes.items[edge.second]};
    const double bend = 1 / fmax(1, 2 * fabs((double)ends[0]->rank - (double)ends[1]->rank) - 1);
    const Point reach =
        layout->downward ? (Point){0, bend * (to.y - from.y)} : (Point){bend * (to.x - from.x), 0};
    const Point knee = layout->downward ? (Point){to.x, from.y + reach.y} : (Point){from.x + reach.x, to.y};
    markup(&plot->body, "<path class=\"%s\" d=\"M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1fL%.1f %.1f\"/>\n",
           ends[1]->role == ROLE_REQUIREMENT ? "good line dashed" : "slate line", from.x, from.y,
           from.x + reach.x / 2, from.y + reach.y / 2, knee.x - reach.x / 2, knee.y - reach.y / 2, knee.x,
           knee.y, to.x, to.y);
}

static bool bears_a_jam(const GraphNode *node, const ptol_extreme *worst)
{
    const size_t length = strlen(node->name);
    for (size_t i = 0; worst != NULL && worst->verdict == PTOL_FAIL && i < worst->contact_count; i++) {
        const char *joint = worst->contacts[i]->joint;
        if (node->role == ROLE_FLOATING && text_starts_with(joint, node->name) &&
            (joint[length] == '\0' || joint[length] == '[')) {
            return true;
        }
    }
    return false;
}

static void draw_node(Plot *plot, const GraphNode *node, Point centre, const char *style)
{
    const double width = node_width(node);
    const bool boxed = node->role == ROLE_BODY || node->role == ROLE_GAP;
    const char *const layers[] = {"paper", style};
    for (size_t i = 0; i < COUNT(layers); i++) {
        markup(&plot->body,
               "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.0f\" rx=\"%.0f\"/>\n",
               layers[i], centre.x - width / 2, centre.y - NODE_HEIGHT / 2.0, width, (double)NODE_HEIGHT,
               boxed ? 3 : NODE_HEIGHT / 2.0);
    }
    const double rise = node->detail[0] != '\0' ? 6.5 : 0;
    plot_text(plot, node->role == ROLE_BODY ? "middle bold" : "middle", (Point){centre.x, centre.y - rise},
              label_within(plot->arena, node->name, WIDEST_LABEL));
    if (rise > 0) {
        plot_text(plot, "middle soft small", (Point){centre.x, centre.y + rise}, node->detail);
    }
}

Plot *plot_graph(Arena *arena, const Graph *graph, const ptol_extreme *worst)
{
    static const char *const STYLES[] = {"blue wash",   "violet wash",      "slate wash",
                                         "slate paper", "good wash dashed", "bad wash thick"};
    static const char *const KEYS[][COUNT(STYLES)] = {
        [PTOL_MODEL_MECHANISM] = {NULL, NULL, "joint without play", "joint with play", "requirement",
                                  "jams at worst case"},
        [PTOL_MODEL_EQUATIONS] = {"variable", "gap", "equation", "inequality", "requirement",
                                  "broken at worst case"},
        [PTOL_MODEL_CHAIN] = {"element", NULL, NULL, NULL, "requirement"}};
    if (graph->nodes.count > MOST_NODES || graph->edges.count > MOST_EDGES) {
        return NULL;
    }
    Layout layout = layout_of(arena, graph);
    Plot *plot = place_nodes(arena, &layout);
    for (size_t i = 0; i < graph->edges.count; i++) {
        draw_edge(plot, &layout, graph->edges.items[i]);
    }
    bool used[COUNT(STYLES)] = {false};
    for (size_t i = 0; i < graph->nodes.count; i++) {
        const GraphNode *node = &graph->nodes.items[i];
        const size_t look = bears_a_jam(node, worst) ? COUNT(STYLES) - 1 : node->role;
        const bool part = graph->kind == PTOL_MODEL_MECHANISM && node->role == ROLE_BODY;
        draw_node(plot, node, layout.centres[i],
                  part ? text_format(arena, "%s tint", colour_of(i)) : STYLES[look]);
        used[look] = true;
    }
    for (size_t look = 0; look < COUNT(STYLES); look++) {
        if (used[look] && KEYS[graph->kind][look] != NULL) {
            plot_key(plot, STYLES[look], KEYS[graph->kind][look]);
        }
    }
    return plot;
}
