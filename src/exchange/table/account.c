/* Tells the user what became of each column. */
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "exchange/table/steps.h"

/* The number of columns if it is none of them. */
static size_t column_at(const Sheet *sheet, size_t position)
{
    size_t column = 0;
    while (column < sheet->column_count && sheet->positions[column] != position) {
        column++;
    }
    return column;
}

bool sheet_reads(const Sheet *sheet, size_t position)
{
    return sheet->headings[position].read_as != NULL || column_at(sheet, position) < sheet->column_count;
}

/* Not dates, times or names that start with a digit. */
static bool is_figure(const char *text)
{
    const char *rest = text + strspn(text, "0123456789+-−±/.,eE %");
    size_t marks = 0;
    for (const char *at = text + 1; text[0] != '\0' && *at != '\0'; at++) {
        marks += strchr("-/.", *at) != NULL;
    }
    const bool date = marks == 2 && strspn(text, "0123456789-/.") == strlen("2000-01-01");
    return starts_with_number(text) && !date && (*rest == '\0' || unit_is_known(rest));
}

bool sheet_holds_numbers(const Sheet *sheet, size_t position)
{
    for (size_t row = 0; row < sheet->rows.count; row++) {
        if (is_figure(row_cell(sheet->rows.items[row], position).text)) {
            return true;
        }
    }
    return false;
}

static bool numbers_the_rows(const Sheet *sheet, size_t position)
{
    bool counts = position == 0;
    const long first = sheet->rows.count > 0 ? strtol(sheet->rows.items[0].items[0].text, NULL, 10) : 0;
    for (size_t row = 0; row < sheet->rows.count && counts; row++) {
        char *end = NULL;
        counts = (first == 0 || first == 1) &&
                 strtol(sheet->rows.items[row].items[0].text, &end, 10) == first + (long)row && *end == '\0';
    }
    return counts;
}

static void show_columns(Arena *arena, const Sheet *sheet, const char *file, Names *notes)
{
    for (size_t i = 0; i < sheet->header.count; i++) {
        const size_t column = column_at(sheet, i);
        const bool listed = column < sheet->column_count;
        const Heading heading = sheet->headings[i];
        const char *meaning = heading.read_as != NULL ? heading.read_as
                              : listed                ? sheet->columns[column].names[0]
                                                      : NULL;
        const char *unit = !listed                           ? heading.unit
                           : sheet->units[column][0] != '\0' ? sheet->units[column]
                                                             : sheet_title_unit(sheet, column);
        const bool has_unit = meaning != NULL && unit_is_known(unit);
        if (sheet->header.items[i].text[0] != '\0') {
            add_note(arena, notes, "Column %zu of %s, '%s', is %s%s%s%s.", i + 1, file,
                     sheet->header.items[i].text, meaning != NULL ? "read as " : "not read",
                     meaning != NULL ? meaning : "", has_unit ? ", in " : "", has_unit ? unit : "");
        }
    }
}

/* A row above the header with figures under its columns looks like one of the table's own. */
static void warn_of_rows_above(Arena *arena, const Sheet *sheet, const char *file, Names *warnings)
{
    for (size_t row = 0; row < sheet->above.count; row++) {
        const Cells cells = sheet->above.items[row];
        size_t figures = 0;
        for (size_t i = 0; i < cells.count && i < sheet->header.count; i++) {
            figures += is_figure(cells.items[i].text) && sheet_reads(sheet, i);
        }
        if (figures > 1 && !names_a_summary(sheet->arena, cells.items[0].text)) {
            add_note(arena, warnings,
                     "Line %zu of %s holds numbers, but stands above the header and is not read.",
                     cells.items[0].place.line, file);
        }
    }
}

/* What a column of words may do that would change the answer, or NULL. */
static const char *doubt_of_words(const Sheet *sheet, size_t position)
{
    const char *header = sheet_word(sheet->arena, sheet->headings[position].text);
    const bool admits = holds_any(header, WORDS("includ", "valid", "gultig", "verwend", "utilis")) ||
                        text_starts_with(header, "use");
    const bool bars = holds_any(header, WORDS("exclu", "ignor", "omit", "outlier", "ausreisser", "invalid"));
    for (size_t row = 0; row < sheet->rows.count; row++) {
        const char *text = row_cell(sheet->rows.items[row], position).text;
        if (unit_is_length(text) && strlen(text) > 1 && !text_equal(text, "mm") &&
            !sheet->headings[position].harmless) {
            return "gives units, but is not read. Put each unit after its number, or in its header";
        }
        if ((admits || bars) && word_is_among(sheet_word(sheet->arena, text),
                                              bars ? WORDS("yes", "y", "true", "ja", "oui", "x", "1")
                                                   : WORDS("no", "n", "false", "nein", "non", "0"))) {
            return "seems to switch rows off, but all are read. Remove those that do not count";
        }
    }
    return NULL;
}

static void warn_of_words(Arena *arena, const Sheet *sheet, const char *file, Names *warnings)
{
    for (size_t i = 0; i < sheet->header.count; i++) {
        const char *doubt =
            sheet_reads(sheet, i) || sheet->headings[i].text[0] == '\0' ? NULL : doubt_of_words(sheet, i);
        if (doubt != NULL) {
            add_note(arena, warnings, "The column '%s' of %s %s.", sheet->header.items[i].text, file, doubt);
        }
    }
}

void sheet_account(Arena *arena, const Sheet *sheet, const char *lead, Remarks remarks)
{
    const char *file = decode_path(sheet->arena, sheet->file);
    for (size_t i = 0; i < sheet->warnings.count; i++) {
        add_note(arena, remarks.warnings, "%s", sheet->warnings.items[i]);
    }
    Names unread = {0};
    Names doubtful = {0};
    for (size_t i = 0; i < sheet->header.count && lead != NULL; i++) {
        const char *header = sheet->header.items[i].text;
        if (!sheet_reads(sheet, i)) {
            if (header[0] != '\0') {
                PUSH(sheet->arena, unread, header);
            }
            if (!sheet->headings[i].harmless && sheet_holds_numbers(sheet, i) &&
                !numbers_the_rows(sheet, i)) {
                PUSH(sheet->arena, doubtful,
                     header[0] != '\0' ? text_format(sheet->arena, "'%s'", header) : "the first column");
            }
        }
    }
    if (unread.count > 0) {
        add_note(arena, remarks.notes, "%s: %s.", lead,
                 text_join(sheet->arena, unread.items, unread.count, "and"));
    }
    if (doubtful.count > 0) {
        add_note(
            arena, remarks.warnings,
            "The numbers under %s in %s are not understood, and not used. Say what a column is with --column "
            "HEADER=MEANING, or HEADER=skip.",
            text_join(sheet->arena, doubtful.items, doubtful.count, "and"), file);
    }
    warn_of_words(arena, sheet, file, remarks.warnings);
    warn_of_rows_above(arena, sheet, file, remarks.warnings);
    if (sheet->show_columns) {
        show_columns(arena, sheet, file, remarks.notes);
    }
}
