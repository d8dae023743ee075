/* Finds the headers, and the rows that belong to each. */
#include <math.h>
#include <string.h>

#include "exchange/table/steps.h"

enum { MOST_TITLE_LINES = 50, MOST_HEAD_ROWS = 10, MOST_TABLES = 1000, ENOUGH_KNOWN = 3 };

typedef struct {
    char separator;
    size_t row, known;
} Layout;

/* The header is the first of the top rows that names the most columns, under whichever separator lets it. */
static Layout find_layout(Arena *arena, Tab tab, const TableForm *form)
{
    Layout best = {0};
    sheet_expect_lines(arena, tab.file, tab.text);
    for (const char *separator = tab.name != NULL ? "," : ",;\t"; *separator != '\0'; separator++) {
        Arena *scratch = arena_new(arena);
        const CellRows top =
            sheet_split(scratch, (Place){.file = tab.file}, tab.text, *separator, MOST_TITLE_LINES);
        for (size_t row = 0; row < top.count; row++) {
            const size_t known = count_known(scratch, form, top.items[row]);
            /* A row of measurements names one thing that is known: its feature. */
            const bool measures = known == 1 && count_numbers(top.items[row]) > 1 && row > 0;
            best = known > best.known && !measures ? (Layout){*separator, row, known} : best;
        }
        arena_free(scratch);
    }
    return best;
}

size_t sheet_count_known(Arena *arena, Tab tab, const TableForm *form)
{
    return find_layout(arena, tab, form).known;
}

static _Noreturn void refuse_no_header(Arena *arena, Tab tab, const TableForm *form)
{
    if (tab.text[strspn(tab.text, " \t\n,;")] == '\0') {
        fail_at(arena, (Place){.file = tab.file},
                "the file is empty; it needs a header, and rows below that");
    }
    Names names = {0};
    for (size_t column = 0; column < form->column_count; column++) {
        if (form->columns[column].holds != HOLDS_NOTHING) {
            PUSH(arena, names, form->columns[column].names[0]);
        }
    }
    fail_at(arena, (Place){tab.file, 1, 0}, "no row at the top is a header; name the columns, from %s",
            text_join(arena, names.items, names.count, "and"));
}

static const char *first_text(Cells row)
{
    size_t position = 0;
    while (row.items[position].text[0] == '\0') {
        position++;
    }
    return row.items[position].text;
}

/* Another table's header starts as the best one does, and names columns too. */
static bool is_another_header(Arena *arena, const TableForm *form, Cells row, Cells best, size_t best_known)
{
    if (strcasecmp(first_text(row), first_text(best)) != 0 || count_numbers(row) > count_numbers(best)) {
        return false;
    }
    Arena *scratch = arena_new(arena);
    const size_t known = count_known(scratch, form, row);
    arena_free(scratch);
    return known > 1 && (known >= best_known || known >= ENOUGH_KNOWN);
}

void sheet_expect_headers(const Sheet *sheet, Cells row)
{
    for (size_t i = 0; i < row.count; i++) {
        if (row.items[i].text[0] != '\0' && row_cell(sheet->header, i).text[0] == '\0') {
            /* The corner above a column of labels is often left empty. */
            if (i == 0) {
                continue;
            }
            fail_at(sheet->arena, row.items[i].place,
                    "'%.40s' has no header above it; if a decimal comma split a number, use points or part "
                    "cells with ';'",
                    row.items[i].text);
        }
    }
}

/* A report repeats its header on each page. */
static bool is_same_row(Cells row, Cells header)
{
    bool same = row.count == header.count;
    for (size_t i = 0; i < row.count && same; i++) {
        same = text_equal(row.items[i].text, header.items[i].text);
    }
    return same && count_numbers(header) == 0;
}

Sheet sheet_new(Arena *arena, const TableForm *form, CellRows above, Cells header, CellRows below,
                char separator)
{
    Sheet sheet = {.arena = arena,
                   .file = header.items[0].place.file,
                   .columns = form->columns,
                   .column_count = form->column_count,
                   .header = header,
                   .positions = NEW(arena, size_t, form->column_count),
                   .units = NEW(arena, const char *, form->column_count),
                   .above = above,
                   .show_columns = form->options.show_columns};
    for (size_t column = 0; column < form->column_count; column++) {
        sheet.positions[column] = SIZE_MAX;
        sheet.units[column] = "";
    }
    sheet_read_header(&sheet, form);
    for (size_t row = 0; row < below.count; row++) {
        if (!is_same_row(below.items[row], header) &&
            (row >= MOST_HEAD_ROWS || !sheet_take_units(&sheet, below.items[row]))) {
            sheet_expect_headers(&sheet, below.items[row]);
            PUSH(arena, sheet.rows, below.items[row]);
        }
    }
    sheet_read_title(&sheet);
    sheet_take_unit_columns(&sheet);
    sheet_find_decimal_marks(&sheet, separator);
    return sheet;
}

/* One text, or a label and its text. */
static bool could_be_title(Cells row)
{
    const size_t filled = count_filled(row);
    return filled == 1 || (filled == 2 && count_numbers(row) == 0);
}

static bool has_twins(Cells row)
{
    for (size_t i = 1; i < row.count; i++) {
        for (size_t k = 0; k < i && row.items[i].text[0] != '\0'; k++) {
            if (text_equal(row.items[i].text, row.items[k].text)) {
                return true;
            }
        }
    }
    return false;
}

/* Merged cells put a header on two rows: "Tolerance" over "Upper" and "Lower". The two become one if that
 * names more columns, or tells apart those of one name. */
static void merge_header_rows(Arena *arena, const TableForm *form, CellRows *all, Layout *layout)
{
    for (size_t upper = layout->row - (layout->row > 0); upper <= layout->row && upper + 1 < all->count;
         upper++) {
        const Cells *pair = &all->items[upper];
        if (count_numbers(pair[0]) + count_numbers(pair[1]) > 0 || count_filled(pair[1]) < 2) {
            continue;
        }
        const Cells joined = join_headers(arena, form, pair[0], pair[1]);
        const size_t known = count_known(arena, form, joined);
        const bool adds = known > layout->known && count_known(arena, form, pair[1]) > 1;
        if (adds || (known == layout->known && has_twins(all->items[layout->row]) && !has_twins(joined))) {
            memmove(&all->items[upper], &all->items[upper + 1], (--all->count - upper) * sizeof(Cells));
            all->items[upper] = joined;
            *layout = (Layout){layout->separator, upper, known};
            return;
        }
    }
}

Sheets sheets_parse(Arena *arena, Tab tab, const TableForm *form)
{
    Layout layout = find_layout(arena, tab, form);
    if (layout.known == 0) {
        refuse_no_header(arena, tab, form);
    }
    sheet_expect_cells(arena, tab.file, tab.text, layout.separator);
    CellRows all = sheet_split(arena, (Place){.file = tab.file}, tab.text, layout.separator, SIZE_MAX);
    merge_header_rows(arena, form, &all, &layout);
    LIST(size_t) headers = {0};
    for (size_t row = 0; row < all.count; row++) {
        if (row == layout.row ||
            is_another_header(arena, form, all.items[row], all.items[layout.row], layout.known)) {
            PUSH(arena, headers, row);
        }
        if (headers.count > MOST_TABLES) {
            fail_at(arena, all.items[row].items[0].place, "the file has more than %d headers, the limit",
                    MOST_TABLES);
        }
    }
    Sheets sheets = {0};
    for (size_t i = 0, start = 0; i < headers.count; i++) {
        const size_t header = headers.items[i];
        size_t end = i + 1 < headers.count ? headers.items[i + 1] : all.count;
        while (i + 1 < headers.count && end > header + 1 && could_be_title(all.items[end - 1])) {
            end--;
        }
        Sheet sheet = sheet_new(arena, form, rows_between(all, start, header), all.items[header],
                                rows_between(all, header + 1, end), layout.separator);
        if (i > 0 && sheet.unit_of_sizes[0] == '\0' && sheet.unit_of_deviations[0] == '\0') {
            sheet.unit_of_sizes = sheets.items[0].unit_of_sizes;
            sheet.unit_of_deviations = sheets.items[0].unit_of_deviations;
        }
        PUSH(arena, sheets, sheet);
        start = end;
    }
    return sheets;
}

Sheet sheet_parse(Arena *arena, Tab tab, const TableForm *form)
{
    const Sheets sheets = sheets_parse(arena, tab, form);
    if (sheets.count == 0) {
        refuse_no_header(arena, tab, form);
    }
    if (sheets.count > 1) {
        fail_at(arena, sheets.items[1].header.items[0].place,
                "this is a second header; keep one table in the file");
    }
    return sheets.items[0];
}

Column column_called(Arena *arena, const char *name, const char *alias)
{
    const char *const names[] = {name, alias, NULL};
    return (Column){.names = COPY(arena, const char *, names, COUNT(names))};
}

Sheet sheet_parse_column(Arena *arena, Tab tab, const char *header, TableOptions options)
{
    static const char *const UNITS[] = {
        "the unit of its row", "unit", "units", "uom", "unite", "einheit", NULL};
    const Column columns[] = {
        {column_called(arena, sheet_word(arena, header), NULL).names, HOLDS_SIZES, true},
        {UNITS, HOLDS_LABELS, false}};
    TableForm form = {
        .columns = COPY(arena, Column, columns, COUNT(columns)),
        .column_count = COUNT(columns),
        .options = {.renamings = LIST_COPY(arena, options.renamings), .show_columns = options.show_columns}};
    PUSH(arena, form.options.renamings, (Renaming){header, columns[0].names[0], false});
    if (sheet_count_known(arena, tab, &form) == 0) {
        fail_at(arena, (Place){tab.file, 1, 0}, "no row at the top has a column '%s'; type its header",
                header);
    }
    Sheet sheet = sheet_parse(arena, tab, &form);
    for (size_t i = 0; i < options.renamings.count; i++) {
        options.renamings.items[i].used = form.options.renamings.items[i].used;
    }
    if (sheet.unit_of_sizes[0] == '\0' && sheet.unit_of_deviations[0] != '\0' && sheet.units[0][0] == '\0') {
        add_note(arena, &sheet.warnings,
                 "The title gives deviations in %s, but '%s' is taken to be in the model's unit. If it is "
                 "not, say so in its header.",
                 sheet.unit_of_deviations, header);
    }
    for (size_t row = 0; row < sheet.rows.count && sheet.units[0][0] == '\0'; row++) {
        const char *unit = sheet_cell(&sheet, row, 1).text;
        const char *own = NULL;
        if (unit_is_known(unit) && !isnan(cell_number(&sheet, sheet_cell(&sheet, row, 0), &own)) &&
            own[0] == '\0') {
            Cell *cell = &sheet.rows.items[row].items[sheet.positions[0]];
            cell->text = text_format(arena, "%s %s", cell->text, unit);
        }
    }
    return sheet;
}
