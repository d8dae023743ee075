#include "report/polyhedron.h"

#include <math.h>

#include "polytope/polyhedron.h"

void put_polyhedron_sizes(Json report, const ptol_polyhedron_info *info)
{
    put_count(report, "dimension", info->dimension);
    put_bool(report, "empty", info->empty);
    put_count(report, "vertices", info->vertices);
    put_count(report, "rays", info->rays);
    put_count(report, "lines", info->lines);
    put_count(report, "facets", info->facets);
    put_count(report, "equations", info->equations);
    put_bool(report, "exact", info->exact);
    put_number(report, "tolerance", info->tolerance);
}

static const char *kind_of_set(const ptol_polyhedron_info *info)
{
    if (info->empty) {
        return "empty";
    }
    if (info->lines == info->dimension) {
        return "the whole space";
    }
    if (info->rays + info->lines > 0) {
        return info->equations > 0 ? "flat and unbounded" : "unbounded";
    }
    return info->equations > 0 ? "flat and bounded" : "bounded";
}

void tabulate_polyhedron_sizes(Table *table, const ptol_polyhedron_info *info)
{
    table_row(table, "Set\t%s", kind_of_set(info));
    table_row(table, "Dimension\t%zu", info->dimension);
    if (!info->empty) {
        table_row(table, "Vertices\t%zu", info->vertices);
        table_row(table, "Rays\t%zu", info->rays);
        table_row(table, "Lines\t%zu", info->lines);
        table_row(table, "Facets\t%zu", info->facets);
        table_row(table, "Equations\t%zu", info->equations);
    }
    if (info->exact) {
        table_row(table, "Arithmetic\texact");
    } else {
        table_row(table, "Arithmetic\tfloating point; detail under %.1g of the size may be merged",
                  info->tolerance);
    }
}

static const char *vector_text(Arena *arena, const double *numbers, size_t count)
{
    Text text = {.arena = arena};
    for (size_t j = 0; j < count; j++) {
        text_add(&text, "%s%.10g", j > 0 ? ", " : "", numbers[j] + 0.0);
    }
    return text_string(&text);
}

/* The origins of a facet, or of all the facets at a vertex. */
static Names origins_of(Arena *arena, const Polyhedron *polyhedron, IndexSet facets)
{
    Sets origins = {.arena = arena};
    for (size_t k = 0; k < facets.count; k++) {
        sets_add_all(&origins, sets_at(&polyhedron->origins.of_row, facets.items[k]), 0);
    }
    sets_close_sorting(&origins);
    Names names = {0};
    for (size_t k = 0; k < origins.members.count; k++) {
        PUSH(arena, names, polyhedron->origins.names.items[origins.members.items[k]]);
    }
    return names;
}

static void put_trace(Json trace, const Polyhedron *polyhedron)
{
    const size_t dimension = polyhedron->info.dimension;
    const Json facets = put_array(trace, "facets");
    for (uint32_t i = 0; i < polyhedron->info.facets; i++) {
        const Json facet = put_object(facets, NULL);
        const Names origins = origins_of(trace.arena, polyhedron, (IndexSet){&i, 1});
        put_numbers(facet, "half_space", rows_at(polyhedron->facets, i).values, dimension + 1);
        put_texts(facet, "origins", origins.items, origins.count);
    }
    const Json vertices = put_array(trace, "vertices");
    for (size_t i = 0; i < polyhedron->info.vertices; i++) {
        const Json vertex = put_object(vertices, NULL);
        const Names origins =
            origins_of(trace.arena, polyhedron, sets_at(&polyhedron->facets_at_generator, i));
        put_numbers(vertex, "point", rows_at(polyhedron->generators, i).values + 1, dimension);
        put_texts(vertex, "origins", origins.items, origins.count);
    }
}

static void write_origins(Text *text, const Polyhedron *polyhedron, IndexSet facets)
{
    const Names origins = origins_of(text->arena, polyhedron, facets);
    for (size_t k = 0; k < origins.count; k++) {
        text_add(text, "%s%s", k == 0 ? "\n    from " : ", ", origins.items[k]);
    }
    text_add(text, "\n");
}

static void write_trace(Text *text, const Polyhedron *polyhedron)
{
    const size_t dimension = polyhedron->info.dimension;
    for (uint32_t i = 0; i < polyhedron->info.facets; i++) {
        const double *row = rows_at(polyhedron->facets, i).values;
        text_add(text, "%sFacet %zu: %.10g + (%s).x >= 0", i == 0 ? "\n" : "", (size_t)i + 1, row[0],
                 vector_text(text->arena, row + 1, dimension));
        write_origins(text, polyhedron, (IndexSet){&i, 1});
    }
    for (size_t i = 0; i < polyhedron->info.vertices; i++) {
        text_add(text, "%sVertex %zu: (%s)", i == 0 ? "\n" : "", i + 1,
                 vector_text(text->arena, rows_at(polyhedron->generators, i).values + 1, dimension));
        write_origins(text, polyhedron, sets_at(&polyhedron->facets_at_generator, i));
    }
}

static const char *polyhedron_json(Arena *arena, const Polyhedron *polyhedron, ptol_detail detail,
                                   const double *volume)
{
    const Json report = json_report(arena);
    put_polyhedron_sizes(report, &polyhedron->info);
    if (volume != NULL) {
        put_number(report, "volume", *volume);
    }
    if (detail == PTOL_DETAIL_TRACE) {
        put_trace(put_object(report, "trace"), polyhedron);
    }
    return json_to_text(report);
}

static const char *polyhedron_text(Arena *arena, const Polyhedron *polyhedron, ptol_detail detail,
                                   const double *volume)
{
    Table table = {.arena = arena, .alignment = "ll"};
    tabulate_polyhedron_sizes(&table, &polyhedron->info);
    if (volume != NULL) {
        table_row(&table, "Volume\t%s", isinf(*volume) ? "infinite" : vector_text(arena, volume, 1));
    }
    Text text = {.arena = arena};
    table_write(&table, &text, 0);
    if (detail == PTOL_DETAIL_TRACE) {
        write_trace(&text, polyhedron);
    }
    return text_string(&text);
}

ptol_status ptol_polyhedron_report(ptol_context *context, const ptol_polyhedron *polyhedron,
                                   ptol_detail detail, const double *volume, ptol_format format, char **text)
{
    ENTER(context, arena);
    *text =
        text_export(arena, format == PTOL_FORMAT_JSON ? polyhedron_json(arena, polyhedron, detail, volume)
                                                      : polyhedron_text(arena, polyhedron, detail, volume));
    return LEAVE();
}

/* How an answer's parts are named: in JSON, then for people. */
typedef struct {
    const char *holds, *value, *vectors[3];
} AnswerWords;

static const AnswerWords ANSWER_KEYS[] = {
    [PTOL_SUPPORT] = {"finite", "support", {"point", NULL, "ray"}},
    [PTOL_INCLUSION] = {"contains", "margin", {"witness", NULL, "normal"}},
    [PTOL_DISTANCE] = {"meet", "distance", {"point", "other_point", NULL}},
};

static const AnswerWords ANSWER_LABELS[] = {
    [PTOL_SUPPORT] = {"Finite", "Support", {"Reached at", NULL, "Grows along"}},
    [PTOL_INCLUSION] = {"Contains", "Margin", {"At the inner point", NULL, "Outward normal"}},
    [PTOL_DISTANCE] = {"The sets meet", "Distance", {"Nearest in the first", "Nearest in the second", NULL}},
};

static const char *answer_json(Arena *arena, const ptol_polyhedron_answer *answer,
                               const double *const vectors[3])
{
    const AnswerWords *keys = &ANSWER_KEYS[answer->question];
    const Json report = json_report(arena);
    put_bool(report, keys->holds, answer->holds);
    put_number(report, keys->value, answer->value);
    put_number(report, "tolerance", answer->tolerance);
    for (size_t i = 0; i < COUNT(keys->vectors); i++) {
        if (vectors[i] != NULL) {
            put_numbers(report, keys->vectors[i], vectors[i], answer->dimension);
        }
    }
    return json_to_text(report);
}

static const char *answer_text(Arena *arena, const ptol_polyhedron_answer *answer,
                               const double *const vectors[3])
{
    const AnswerWords *labels = &ANSWER_LABELS[answer->question];
    Table table = {.arena = arena, .alignment = "ll"};
    table_row(&table, "%s\t%s", labels->holds, answer->holds ? "yes" : "no");
    if (isinf(answer->value)) {
        const bool for_want_of_points = answer->point == NULL && answer->direction == NULL;
        table_row(&table, "%s\t%sinfinity%s", labels->value, answer->value < 0 ? "minus " : "",
                  for_want_of_points && answer->question != PTOL_INCLUSION ? ", since a set is empty" : "");
    } else if (answer->tolerance > 0) {
        table_row(&table, "%s\t%.10g, within %.1g", labels->value, answer->value, answer->tolerance);
    } else {
        table_row(&table, "%s\t%.10g", labels->value, answer->value);
    }
    for (size_t i = 0; i < COUNT(labels->vectors); i++) {
        if (vectors[i] != NULL) {
            table_row(&table, "%s\t%s", labels->vectors[i],
                      vector_text(arena, vectors[i], answer->dimension));
        }
    }
    Text text = {.arena = arena};
    table_write(&table, &text, 0);
    return text_string(&text);
}

ptol_status ptol_polyhedron_answer_report(ptol_context *context, const ptol_polyhedron_answer *answer,
                                          ptol_format format, char **text)
{
    ENTER(context, arena);
    const double *const vectors[] = {answer->point, answer->other_point, answer->direction};
    *text = text_export(arena, format == PTOL_FORMAT_JSON ? answer_json(arena, answer, vectors)
                                                          : answer_text(arena, answer, vectors));
    return LEAVE();
}
