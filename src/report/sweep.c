/* A sweep is one table, whose cells are named as in the JSON reports of check and simulate. */
#include <math.h>
#include <string.h>

#include "polytol/allocate.h"
#include "report/common.h"

typedef enum { FOR_EVERY_FORMAT, NOT_FOR_TEXT } Prominence;

/* Its path is group.name.key, of which the first two may be NULL. */
typedef struct {
    const char *group, *name, *key;
    double number;
    const char *word; /* instead of the number */
    Prominence prominence;
} Cell;

typedef LIST(Cell) Cells;

static Cells check_cells(Arena *arena, const ptol_check_result *check)
{
    Cells cells = {0};
    const ptol_extreme *assembly = check->assembly;
    const bool has_contacts =
        check->summary->kind != PTOL_MODEL_STACK && check->summary->kind != PTOL_MODEL_CHAIN;
    PUSH(arena, cells, (Cell){.key = "verdict", .word = verdict_word(check->verdict)});
    PUSH(arena, cells, (Cell){NULL, "assembly", "verdict", 0, verdict_word(assembly->verdict), NOT_FOR_TEXT});
    PUSH(arena, cells,
         (Cell){NULL, "assembly", "clearance", assembly->value, NULL,
                has_contacts ? FOR_EVERY_FORMAT : NOT_FOR_TEXT});
    PUSH(arena, cells, (Cell){NULL, "assembly", "clearance_bound", assembly->bound, NULL, NOT_FOR_TEXT});
    for (size_t i = 0; i < check->requirement_count; i++) {
        const ptol_requirement_check *requirement = check->requirements[i];
        const Cell own[] = {{.key = "min", .number = requirement->min->value},
                            {.key = "max", .number = requirement->max->value},
                            {.key = "verdict", .word = verdict_word(requirement->verdict)}};
        for (size_t k = 0; k < COUNT(own); k++) {
            PUSH(arena, cells,
                 (Cell){"requirements", requirement->name, own[k].key, own[k].number, own[k].word,
                        FOR_EVERY_FORMAT});
        }
    }
    return cells;
}

static void add_rate(Arena *arena, Cells *cells, const char *group, const char *name, const ptol_rate *rate,
                     Prominence interval)
{
    PUSH(arena, *cells, (Cell){group, name, "failure", rate->failure, NULL, FOR_EVERY_FORMAT});
    PUSH(arena, *cells, (Cell){group, name, "low", rate->low, NULL, interval});
    PUSH(arena, *cells, (Cell){group, name, "high", rate->high, NULL, interval});
}

static Cells simulation_cells(Arena *arena, const ptol_simulation *simulation)
{
    Cells cells = {0};
    add_rate(arena, &cells, NULL, "overall", simulation->overall, FOR_EVERY_FORMAT);
    add_rate(arena, &cells, NULL, "assembly", simulation->assembly, NOT_FOR_TEXT);
    add_rate(arena, &cells, NULL, "function", simulation->function, NOT_FOR_TEXT);
    for (size_t i = 0; i < simulation->requirement_count; i++) {
        const ptol_requirement_simulation *requirement = simulation->requirements[i];
        const ptol_statistics *value = requirement->value;
        add_rate(arena, &cells, "requirements", requirement->name, requirement->rate, NOT_FOR_TEXT);
        PUSH(arena, cells,
             (Cell){"requirements", requirement->name, "mean", value != NULL ? value->mean : NAN, NULL,
                    NOT_FOR_TEXT});
        PUSH(arena, cells,
             (Cell){"requirements", requirement->name, "sigma", value != NULL ? value->sigma : NAN, NULL,
                    NOT_FOR_TEXT});
    }
    return cells;
}

static Cells cells_of_row(Arena *arena, const ptol_sweep_result *result, size_t row)
{
    return result->checks != NULL ? check_cells(arena, result->checks[row])
                                  : simulation_cells(arena, result->simulations[row]);
}

static const ptol_summary *first_summary(const ptol_sweep_result *result)
{
    return result->checks != NULL ? result->checks[0]->summary : result->simulations[0]->summary;
}

static void add_text_row(Table *table, Cells cells, double value, const char *heading)
{
    Arena *arena = table->arena;
    Text names = {.arena = arena};
    Text keys = {.arena = arena};
    Text row = {.arena = arena};
    for (size_t i = 0; i < cells.count; i++) {
        const Cell *cell = &cells.items[i];
        if (cell->prominence == FOR_EVERY_FORMAT) {
            text_add(&names, "\t%s", cell->name != NULL ? cell->name : "");
            text_add(&keys, "\t%s", cell->key);
            text_add(&row, "\t%s", cell->word != NULL ? cell->word : show_number(arena, cell->number));
        }
    }
    if (heading != NULL) {
        table_row(table, "%s", text_string(&names));
        table_row(table, "%s%s", heading, text_string(&keys));
    }
    table_row(table, "%.10g%s", value, text_string(&row));
}

static const char *sweep_text(Arena *arena, const ptol_sweep_result *result)
{
    if (result->count == 0) {
        return "No value was analysed.\n";
    }
    Text text = {.arena = arena};
    text_add(&text, "%s: ", first_summary(result)->name);
    if (result->checks != NULL) {
        text_add(&text, "worst case, with lengths in %s", first_summary(result)->unit);
    } else if (result->simulations[0]->method != PTOL_METHOD_MONTE_CARLO ||
               result->simulations[0]->precision > 0) {
        text_add(&text, "shares%s, with a 95%% interval%s",
                 result->simulations[0]->method == PTOL_METHOD_FORM ? " approximated by FORM" : "",
                 result->simulations[0]->facets > 0 ? ", and polygons for circles" : "");
    } else {
        text_add(&text, "shares of %s samples, with a 95%% interval%s",
                 show_count(arena, result->simulations[0]->samples),
                 result->simulations[0]->facets > 0 ? ", and polygons for circles" : "");
    }
    text_add(&text, "%s\n\n", result->interrupted ? " (interrupted)" : "");
    const Cells first = cells_of_row(arena, result, 0);
    Text alignment = {.arena = arena};
    for (size_t i = 0; i <= first.count; i++) {
        text_add(&alignment, "%s", i == 0 || first.items[i - 1].prominence == FOR_EVERY_FORMAT ? "r" : "");
    }
    Table table = {.arena = arena, .alignment = text_string(&alignment)};
    for (size_t row = 0; row < result->count; row++) {
        add_text_row(&table, cells_of_row(arena, result, row), result->values[row],
                     row == 0 ? result->parameter : NULL);
    }
    table_write(&table, &text, 0);
    write_notes(&text, first_summary(result));
    return text_string(&text);
}

static Json member(Json parent, const char *key)
{
    json_t *known = key != NULL ? json_object_get(parent.value, key) : parent.value;
    return known != NULL ? (Json){parent.arena, known} : put_object(parent, key);
}

static const char *sweep_json(Arena *arena, const ptol_sweep_result *result)
{
    const Json report = json_report(arena);
    if (result->count > 0) {
        put_summary(report, first_summary(result));
    }
    put_text(report, "parameter", result->parameter);
    put_bool(report, "interrupted", result->interrupted);
    const Json rows = put_array(report, "rows");
    for (size_t i = 0; i < result->count; i++) {
        const Json row = put_object(rows, NULL);
        put_number(row, "value", result->values[i]);
        const Cells cells = cells_of_row(arena, result, i);
        for (const Cell *cell = cells.items; cell < cells.items + cells.count; cell++) {
            const Json owner = member(member(row, cell->group), cell->name);
            if (cell->word != NULL) {
                put_text(owner, cell->key, cell->word);
            } else {
                put_number(owner, cell->key, cell->number);
            }
        }
    }
    return json_to_text(report);
}

static const char *csv_heading(Arena *arena, const Cell *cell)
{
    const char *path = cell->key;
    path = cell->name != NULL ? text_format(arena, "%s.%s", cell->name, path) : path;
    path = cell->group != NULL ? text_format(arena, "%s.%s", cell->group, path) : path;
    return name_for_csv(arena, path);
}

static const char *sweep_csv(Arena *arena, const ptol_sweep_result *result)
{
    Text text = {.arena = arena};
    text_add(&text, "%s", csv_heading(arena, &(Cell){.group = "parameters", .key = result->parameter}));
    for (size_t row = 0; row < result->count; row++) {
        const Cells cells = cells_of_row(arena, result, row);
        for (size_t i = 0; i < cells.count && row == 0; i++) {
            text_add(&text, ",%s", csv_heading(arena, &cells.items[i]));
        }
        text_add(&text, "\n%.12g", result->values[row]);
        for (const Cell *cell = cells.items; cell < cells.items + cells.count; cell++) {
            if (cell->word == NULL && isfinite(cell->number)) {
                text_add(&text, ",%.12g", cell->number + 0.0);
            } else {
                text_add(&text, ",%s", cell->word != NULL ? cell->word : "");
            }
        }
    }
    text_add(&text, "\n");
    return text_string(&text);
}

ptol_status ptol_sweep_report(ptol_context *context, const ptol_sweep_result *result, ptol_format format,
                              char **text)
{
    ENTER(context, arena);
    *text = text_export(arena, (format == PTOL_FORMAT_JSON ? sweep_json : sweep_text)(arena, result));
    return LEAVE();
}

ptol_status ptol_sweep_csv(ptol_context *context, const ptol_sweep_result *result, char **text)
{
    ENTER(context, arena);
    *text = text_export(arena, sweep_csv(arena, result));
    return LEAVE();
}
