#include "exchange/table/coordinates.h"

#include <string.h>

#include "exchange/table/steps.h"

enum { HEAD_LINES = 200, BATCH_LINES = 2000 };

static const char COMMENT_MARKS[] = "#/%";

/* Each run of blanks becomes a tab, unless it is before the unit of a header. */
static void part_by_tabs(char *text)
{
    char *end = text;
    for (const char *at = text; *at != '\0'; at++) {
        if (*at != ' ' && *at != '\t') {
            *end++ = *at;
        } else if (end > text && end[-1] != '\n' && strchr(" \t\n([", at[1]) == NULL) {
            *end++ = '\t';
        }
    }
    *end = '\0';
}

/* The text of the next batch. Where blanks part the cells, it has tabs. */
static const char *take_lines(Arena *arena, CoordinateTable *table)
{
    const char *end = table->unread.text;
    for (size_t line = 0; *end != '\0' && line < BATCH_LINES; line++, table->lines++) {
        end = strchrnul(end, '\n');
        end += *end != '\0';
    }
    char *text = text_between(arena, table->unread.text, end);
    table->unread.text = end;
    if (table->separator == ' ') {
        part_by_tabs(text);
    }
    return text;
}

/* `most_lines` is as for sheet_split. */
static CellRows take_rows(Arena *arena, CoordinateTable *table, size_t most_lines)
{
    const Place before = {table->unread.file, table->lines, 0};
    const char separator = (char)(table->separator == ' ' ? '\t' : table->separator);
    return sheet_split(arena, before, take_lines(arena, table), separator, most_lines);
}

static bool is_comment(Cells row)
{
    return strspn(row.items[0].text, COMMENT_MARKS) > 0 && !is_spreadsheet_error(row.items[0].text);
}

static CellRows without_comments(CellRows rows)
{
    size_t kept = 0;
    for (size_t row = 0; row < rows.count; row++) {
        rows.items[kept] = rows.items[row];
        kept += !is_comment(rows.items[row]);
    }
    return (CellRows){rows.items, kept, kept};
}

/* A comment may be the header. A mark that stands alone heads a column if the row below has one for it. */
static Cells without_mark(Arena *arena, CellRows rows, size_t row)
{
    Cells cells = LIST_COPY(arena, rows.items[row]);
    const char *text = cells.items[0].text + strspn(cells.items[0].text, COMMENT_MARKS);
    cells.items[0].text = text + strspn(text, " ");
    const bool spare = is_comment(rows.items[row]) && cells.items[0].text[0] == '\0' && cells.count > 1 &&
                       row + 1 < rows.count && cells.count > rows.items[row + 1].count;
    return spare ? (Cells){cells.items + 1, cells.count - 1, cells.count - 1} : cells;
}

/* Its first cell may be a name. */
static bool holds_coordinates(Cells row)
{
    for (size_t i = 1; i < row.count; i++) {
        const char *text = row.items[i].text;
        if (!starts_with_number(text) || text[strspn(text, "0123456789+-−.,eE")] != '\0') {
            return false;
        }
    }
    return count_numbers(row) >= COORDINATE_COLUMNS && !is_comment(row);
}

/* Where the table starts, and how sure that is. */
typedef struct {
    enum { NO_START, AT_NUMBERS, AT_UNKNOWN_HEADER, AT_HEADER } kind;
    size_t row;
} Start;

static Start find_start(Arena *arena, CellRows rows, const TableForm *form)
{
    size_t first = 0;
    while (first < rows.count && !holds_coordinates(rows.items[first])) {
        first++;
    }
    for (size_t row = 0; row < rows.count; row++) {
        if (count_numbers(rows.items[row]) < COORDINATE_COLUMNS &&
            count_known(arena, form, without_mark(arena, rows, row)) >= COORDINATE_COLUMNS) {
            return (Start){AT_HEADER, row};
        }
    }
    if (first == rows.count) {
        return (Start){NO_START, 0};
    }
    /* A row of the same width just above is a damaged one, or a header that may put them in another order. */
    const size_t width = rows.items[first].count;
    for (; first > 0 && rows.items[first - 1].count == width && !is_comment(rows.items[first - 1]); first--) {
        if (count_numbers(rows.items[first - 1]) < 2) {
            return (Start){AT_UNKNOWN_HEADER, first - 1};
        }
    }
    return (Start){AT_NUMBERS, first};
}

static Start choose_separator(Arena *arena, CoordinateTable *table, const TableForm *form)
{
    Start best = {NO_START, 0};
    for (const char *separator = table->unread.name != NULL ? "," : ";\t, "; *separator != '\0';
         separator++) {
        Arena *scratch = arena_new(arena);
        CoordinateTable trial = {.unread = table->unread, .separator = *separator};
        const Start own = find_start(scratch, take_rows(scratch, &trial, HEAD_LINES), form);
        if (own.kind > best.kind) {
            best = own;
            table->separator = *separator;
        }
        arena_free(scratch);
    }
    return best;
}

static Cells imply_header(Arena *arena, const CoordinateForm *form, CellRows rows)
{
    const char *const *names = form->implied_header(arena, rows);
    Cells header = LIST_COPY(arena, rows.items[0]);
    for (size_t i = 0; i < header.count; i++) {
        header.items[i].text = i < word_count(names) ? names[i] : text_format(arena, "column %zu", i + 1);
    }
    return header;
}

/* Leaves out rows of statistics, and refuses those that do not fit the header. */
static void sift_rows(CoordinateTable *table)
{
    Sheet *sheet = &table->sheet;
    bool has_words = false;
    for (size_t row = 0; row < sheet->rows.count && !has_words; row++) {
        has_words = strpbrk(sheet->rows.items[row].items[0].text, "0123456789") == NULL;
    }
    if (has_words) {
        sheet_leave_out_labelled(table->kept, sheet, table->remarks.notes);
    }
    for (size_t row = 0; row < sheet->rows.count; row++) {
        const Cells cells = sheet->rows.items[row];
        if (table->counts_cells && cells.count != sheet->header.count) {
            fail_at(sheet->arena, (Place){sheet->file, cells.items[0].place.line, 0},
                    "this line has %zu values, and the first has %zu", cells.count, sheet->header.count);
        }
        sheet_expect_headers(sheet, cells);
    }
}

CoordinateTable coordinates_open(Arena *arena, Tab tab, const CoordinateForm *form, Arena *kept,
                                 Remarks remarks)
{
    sheet_expect_lines(arena, tab.file, tab.text);
    CoordinateTable table = {.unread = tab, .kept = kept, .remarks = remarks};
    const Start start = choose_separator(arena, &table, &form->table);
    if (start.kind == NO_START) {
        fail_at(arena, (Place){tab.file, 1, 0},
                "no line at the top holds x, y and z; name the columns in a first line");
    }
    const CellRows head = take_rows(arena, &table, SIZE_MAX);
    const bool bare = start.kind == AT_NUMBERS;
    const CellRows rows = without_comments(rows_between(head, start.row + !bare, head.count));
    const Cells header = bare ? imply_header(arena, form, rows) : without_mark(arena, head, start.row);
    table.counts_cells = bare || table.separator == ' ';
    table.sheet =
        sheet_new(arena, &form->table, rows_between(head, 0, start.row), header, rows, table.separator);
    /* No machine groups thousands. */
    table.sheet.has_decimal_commas |=
        table.sheet.rows.count > 0 && strchr(sheet_cell(&table.sheet, 0, 0).text, ',') != NULL;
    sift_rows(&table);
    sheet_account(kept, &table.sheet, form->lead, remarks);
    table.sheet.arena = arena_new(arena);
    return table;
}

bool coordinates_advance(CoordinateTable *table)
{
    if (table->unread.text[0] == '\0') {
        return false;
    }
    arena_clear(table->sheet.arena);
    table->sheet.rows = without_comments(take_rows(table->sheet.arena, table, SIZE_MAX));
    sift_rows(table);
    return true;
}

Vector coordinates_at(const CoordinateTable *table, size_t row, double millimetre)
{
    double values[COORDINATE_COLUMNS];
    for (size_t axis = 0; axis < COORDINATE_COLUMNS; axis++) {
        values[axis] = sheet_number(&table->sheet, row, axis, QUANTITY_LENGTH, millimetre);
    }
    return (Vector){values[0], values[1], values[2]};
}
