#include "model/syntax/table.h"

#include <csv.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

enum { MOST_TITLE_LINES = 50 };

typedef struct {
    Arena *arena;
    struct csv_parser parser;
    Place place;
    Cells row;
    LIST(Cells) rows;
} Splitter;

static void release_splitter(void *splitter)
{
    csv_free(&((Splitter *)splitter)->parser);
}

static size_t space_length(const char *text)
{
    static const char *const SPACES[] = {" ", "\t", "\n", "\u00A0", "\u202F", "\u200B"};
    for (size_t i = 0; i < COUNT(SPACES) && !isgraph((unsigned char)*text); i++) {
        if (text_starts_with(text, SPACES[i])) {
            return strlen(SPACES[i]);
        }
    }
    return 0;
}

/* A leading apostrophe is how spreadsheets keep a cell as text. */
static const char *trimmed(char *text)
{
    while (space_length(text) > 0) {
        text += space_length(text);
    }
    char *end = text;
    for (char *at = text; *at != '\0';) {
        const size_t space = space_length(at);
        at += space > 0 ? space : 1;
        end = space > 0 ? end : at;
    }
    *end = '\0';
    return text + (*text == '\'');
}

static void take_cell(void *bytes, size_t size, void *data)
{
    Splitter *splitter = data;
    if (splitter->row.count == MOST_TABLE_COLUMNS) {
        fail_at(splitter->arena, splitter->place, "this row has more than %d cells, the limit",
                MOST_TABLE_COLUMNS);
    }
    Place place = splitter->place;
    place.column = splitter->row.count + 1;
    const char *text = size > 0 ? trimmed(COPY(splitter->arena, char, bytes, size + 1)) : "";
    PUSH(splitter->arena, splitter->row, (Cell){text, place});
}

static void take_row(int ending, void *data)
{
    (void)ending;
    Splitter *splitter = data;
    while (splitter->row.count > 0 && splitter->row.items[splitter->row.count - 1].text[0] == '\0') {
        splitter->row.count--;
    }
    if (splitter->row.count > 0) {
        PUSH(splitter->arena, splitter->rows, splitter->row);
        splitter->row = (Cells){0};
    }
}

/* Fed a line at a time, so that each cell knows its own. */
static const Splitter *split(Arena *arena, const char *file, const char *text, char separator,
                             size_t most_lines)
{
    Splitter *splitter = NEW_RESOURCE(arena, Splitter, release_splitter);
    *splitter = (Splitter){.arena = arena, .place = {file, 0, 0}};
    csv_init(&splitter->parser, CSV_APPEND_NULL);
    csv_set_delim(&splitter->parser, (unsigned char)separator);
    while (*text != '\0' && splitter->place.line < most_lines) {
        const size_t length = strcspn(text, "\n");
        splitter->place.line++;
        if (csv_parse(&splitter->parser, text, length, take_cell, take_row, splitter) != length ||
            csv_parse(&splitter->parser, "\n", 1, take_cell, take_row, splitter) != 1) {
            fail_without_memory(arena);
        }
        text += length + (text[length] == '\n');
    }
    if (*text == '\0' && most_lines == SIZE_MAX) {
        const size_t closed = splitter->rows.count;
        csv_fini(&splitter->parser, take_cell, take_row, splitter);
        if (splitter->rows.count > closed) {
            fail_at(
                arena,
                (Place){file, closed > 0 ? splitter->rows.items[closed - 1].items[0].place.line + 1 : 1, 0},
                "a quotation mark from this line on is never closed; close it, or remove it");
        }
    }
    return splitter;
}

static bool is_minus(const char *text)
{
    return text_starts_with(text, "−") || text_starts_with(text, "–");
}

/* The header as it is matched, and the unit in brackets after it. */
static const char *header_key(Arena *arena, const char *header, const char **unit)
{
    /* The letters of Latin-1 from U+00C0, and again from U+00E0, without their accents. */
    static const char PLAIN[] = "aaaaaaaceeeeiiiidnooooo?ouuuuy?y";
    const char *bracket = header + strcspn(header, "([");
    *unit = *bracket == '\0'
                ? ""
                : trimmed(text_format(arena, "%.*s", (int)strcspn(bracket + 1, ")]"), bracket + 1));
    char *key = NEW(arena, char, strlen(header) + 1);
    char *end = key;
    for (const char *at = header; at < bracket; at++) {
        if ((unsigned char)at[0] == 0xC3) {
            *end++ = PLAIN[(unsigned char)*++at % 32];
        } else if (is_minus(at)) {
            *end++ = '-';
            at += strlen("−") - 1;
        } else if (space_length(at) > 0) {
            at += space_length(at) - 1;
        } else if (*at != '_' && *at != '.') {
            *end++ = (char)tolower((unsigned char)*at);
        }
    }
    /* In "Tol (+)" the bracket tells which column it is, and in "Tol (±)" it tells nothing. */
    const bool minus = text_equal(*unit, "-") || (is_minus(*unit) && text_width(*unit) == 1);
    if (minus || text_equal(*unit, "+")) {
        *end = minus ? '-' : '+';
    }
    const size_t signs = strspn(*unit, "+-/ ");
    *unit = minus ? ""
                  : *unit + (text_starts_with(*unit, "±") ? strlen("±") + strspn(*unit + strlen("±"), " ")
                                                          : signs);
    return key;
}

static size_t column_named(const Column *columns, size_t count, const char *key)
{
    for (size_t column = 0; column < count; column++) {
        for (const char *const *name = columns[column].names; *name != NULL; name++) {
            if (text_equal(*name, key)) {
                return column;
            }
        }
    }
    return count;
}

typedef struct {
    char separator;
    size_t row, known;
} Layout;

/* The header is the first of the top rows that names the most columns, under whichever separator lets it. */
static Layout find_layout(Arena *arena, const char *file, const char *text, const Column *columns,
                          size_t count)
{
    Layout best = {0};
    for (const char *separator = ",;\t"; *separator != '\0'; separator++) {
        Arena *scratch = arena_new(arena);
        const Splitter *top = split(scratch, file, text, *separator, MOST_TITLE_LINES);
        for (size_t row = 0; row < top->rows.count; row++) {
            size_t known = 0;
            for (size_t i = 0; i < top->rows.items[row].count; i++) {
                const char *unit = NULL;
                known += column_named(columns, count,
                                      header_key(scratch, top->rows.items[row].items[i].text, &unit)) < count;
            }
            best = known > best.known ? (Layout){*separator, row, known} : best;
        }
        arena_free(scratch);
    }
    return best;
}

static void read_header(Sheet *sheet, size_t count, const char *const *usual_names)
{
    Arena *arena = sheet->arena;
    for (size_t i = 0; i < sheet->header.count; i++) {
        const Cell cell = sheet->header.items[i];
        const char *unit = NULL;
        const char *key = header_key(arena, cell.text, &unit);
        const size_t column = column_named(sheet->columns, count, key);
        if (column < count && sheet_has(sheet, column)) {
            fail_at(arena, cell.place, "'%s' and '%s' are both the column '%s'; remove one",
                    sheet->header.items[sheet->positions[column]].text, cell.text, usual_names[column]);
        }
        if (column < count) {
            sheet->positions[column] = i;
            sheet->units[column] = unit;
        } else if (key[0] != '\0') {
            PUSH(arena, sheet->ignored, cell.text);
        }
    }
    /* A header one slip away from a column that is missing is that column, and must not be passed over. */
    for (size_t i = 0; i < sheet->header.count; i++) {
        const char *unit = NULL;
        const char *key = header_key(arena, sheet->header.items[i].text, &unit);
        for (size_t column = 0; column < count && column_named(sheet->columns, count, key) == count;
             column++) {
            if (key[0] != '\0' && !sheet_has(sheet, column) &&
                text_edits(key, usual_names[column]) <= 1 + strlen(key) / 7) {
                fail_at(arena, sheet->header.items[i].place, "unknown column '%s'; did you mean '%s'?",
                        sheet->header.items[i].text, usual_names[column]);
            }
        }
    }
    for (size_t column = 0; column < count; column++) {
        if (sheet->columns[column].required && !sheet_has(sheet, column)) {
            fail_at(arena, (Place){sheet->header.items[0].place.file, sheet->header.items[0].place.line, 0},
                    "the header has no column '%s'; add it", usual_names[column]);
        }
    }
}

static void refuse_cells_without_header(const Sheet *sheet, Cells row)
{
    for (size_t i = 0; i < row.count; i++) {
        if (row.items[i].text[0] != '\0' &&
            (i >= sheet->header.count || sheet->header.items[i].text[0] == '\0')) {
            fail_at(sheet->arena, row.items[i].place,
                    "'%.40s' has no header above it; if a decimal comma split a number, use points or part "
                    "cells with ';'",
                    row.items[i].text);
        }
    }
}

Sheet sheet_parse(Arena *arena, const char *file, const char *text, const Column *columns,
                  size_t column_count)
{
    Sheet sheet = {.arena = arena,
                   .columns = columns,
                   .positions = NEW(arena, size_t, column_count),
                   .units = NEW(arena, const char *, column_count)};
    const char **usual_names = NEW(arena, const char *, column_count);
    for (size_t column = 0; column < column_count; column++) {
        sheet.positions[column] = SIZE_MAX;
        sheet.units[column] = "";
        usual_names[column] = columns[column].names[0];
    }
    sheet_expect_lines(arena, file, text);
    const Layout layout = find_layout(arena, file, text, columns, column_count);
    if (layout.known == 0) {
        fail_at(arena, (Place){file, 1, 0}, "no row at the top is a header; name the columns, from %s",
                text_join(arena, usual_names, column_count, "and"));
    }
    sheet_expect_cells(arena, file, text, layout.separator);
    const Splitter *all = split(arena, file, text, layout.separator, SIZE_MAX);
    sheet.header = all->rows.items[layout.row];
    read_header(&sheet, column_count, usual_names);
    for (size_t row = 0; row < all->rows.count; row++) {
        const Cells cells = all->rows.items[row];
        if (row < layout.row && sheet.title == NULL && cells.items[0].text[0] != '\0' &&
            !text_starts_with(cells.items[0].text, "sep=")) {
            sheet.title = cells.items[0].text;
        } else if (row == layout.row + 1 && sheet_take_units(&sheet, cells, column_count)) {
            continue;
        } else if (row > layout.row) {
            refuse_cells_without_header(&sheet, cells);
            PUSH(arena, sheet.rows, cells);
        }
    }
    sheet_find_decimal_marks(&sheet, layout.separator);
    return sheet;
}

const char *sheet_word(Arena *arena, const char *text)
{
    const char *unit = NULL;
    return header_key(arena, text, &unit);
}

Sheet sheet_parse_column(Arena *arena, const char *file, const char *text, const char *header)
{
    const char **names = NEW(arena, const char *, 2);
    names[0] = sheet_word(arena, header);
    return sheet_parse(arena, file, text, COPY(arena, Column, &((Column){names, true}), 1), 1);
}

Cell sheet_cell(const Sheet *sheet, size_t row, size_t column)
{
    const Cells cells = sheet->rows.items[row];
    const size_t position = sheet->positions[column];
    if (position < cells.count) {
        return cells.items[position];
    }
    return (Cell){"", {cells.items[0].place.file, cells.items[0].place.line, position + 1}};
}
