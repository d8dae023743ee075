/* Measured parts in a table, in whichever layout. */
#include <string.h>

#include "base/encoding.h"
#include "exchange/inspection/columns.h"
#include "exchange/inspection/formats.h"

enum { TRIED_ROWS = 20 };

/* As "Serial number: 12", "S/N 12" or in two cells. */
static const char *serial_above(Arena *arena, const Sheet *sheet)
{
    const char *const *names = sheet->columns[INSPECTED_SERIAL].names;
    for (size_t row = 0; row < sheet->above.count; row++) {
        const Cells cells = sheet->above.items[row];
        for (size_t i = 0; i < cells.count; i++) {
            const char *text = cells.items[i].text;
            const char *space = strrchr(text, ' ');
            const char *end =
                strchr(text, ':') == NULL && space != NULL && strpbrk(space, "0123456789") != NULL
                    ? space
                    : strchrnul(text, ':');
            const char *value = *end != '\0' ? trimmed_between(arena, end + 1, end + strlen(end)) : "";
            value = value[0] != '\0' ? value : row_cell(cells, i + 1).text;
            if (value[0] != '\0' && strpbrk(value, "\t\n\033") == NULL &&
                word_is_among(sheet_word(arena, text_between(arena, text, end)),
                              names + word_position("serial", names))) {
                return value;
            }
        }
    }
    return NULL;
}

/* "Result" is a value or a verdict. */
static void settle_results(Sheet *sheet)
{
    if (sheet_has(sheet, INSPECTED_RESULT) &&
        sheet_holds_numbers(sheet, sheet->positions[INSPECTED_RESULT]) &&
        !sheet_has(sheet, INSPECTED_DEVIATION)) {
        inspected_move(sheet, INSPECTED_RESULT, INSPECTED_ACTUAL);
    }
    sheet->positions[INSPECTED_RESULT] = SIZE_MAX;
}

static bool names_of_model(const InspectionTable *table, const char *text)
{
    const InspectionNames *names = table->request->names;
    return names->knows(names, table->arena, text, &(Expected){0});
}

static bool names_an_axis(const InspectionTable *table, const char *text)
{
    return measurand_called(table->arena, text).aspect < ASPECT_OTHER;
}

/* Reads as `column` the first that is not known and most of whose first cells pass the test. */
static void find_by_cells(const InspectionTable *table, size_t column,
                          bool (*test)(const InspectionTable *, const char *))
{
    Sheet *sheet = table->sheet;
    const size_t rows = sheet->rows.count < TRIED_ROWS ? sheet->rows.count : TRIED_ROWS;
    for (size_t i = 0; i < sheet->header.count && !sheet_has(sheet, column); i++) {
        const bool open =
            !sheet_reads(sheet, i) && !sheet->headings[i].harmless && !sheet_holds_numbers(sheet, i);
        size_t passed = 0;
        for (size_t row = 0; row < rows && open; row++) {
            passed += test(table, row_cell(sheet->rows.items[row], i).text);
        }
        sheet->positions[column] = 2 * passed > rows ? i : SIZE_MAX;
    }
}

/* Whatever their headers, the columns of names and of axes show what they are. */
static void find_labels(const InspectionTable *table)
{
    const Sheet *sheet = table->sheet;
    const InspectionNames *names = table->request->names;
    bool has_names = sheet_has(sheet, INSPECTED_NAME) || sheet_has(sheet, INSPECTED_FEATURE) ||
                     sheet_has(sheet, INSPECTED_ID);
    for (size_t i = 0; i < sheet->header.count && !has_names; i++) {
        has_names = heading_is_named(table->arena, names, sheet->headings[i], &(Named){0});
    }
    if (!has_names) {
        find_by_cells(table, names->has_features ? INSPECTED_FEATURE : INSPECTED_NAME, names_of_model);
    }
    if (names->has_features &&
        (sheet_has(sheet, INSPECTED_ACTUAL) || sheet_has(sheet, INSPECTED_DEVIATION))) {
        find_by_cells(table, INSPECTED_AXIS, names_an_axis);
    }
}

InspectionFile read_inspection_table(Arena *arena, Tab tab, const InspectionRequest *request)
{
    const Sheets sheets = parse_inspection_tables(arena, tab, request);
    InspectionFile file = {.for_the_model = true};
    const char *serial = NULL;
    for (size_t i = 0; i < sheets.count; i++) {
        Sheet *sheet = &sheets.items[i];
        const char *own = serial_above(arena, sheet);
        serial = own != NULL ? own : serial;
        if (sheet->rows.count == 0) {
            fail_at(arena, sheet->header.items[0].place,
                    "there is no row below the header; add the measurements");
        }
        const InspectionTable table = {arena, request, sheet, &file, serial};
        settle_results(sheet);
        find_labels(&table);
        const size_t first = file.characteristics.count;
        if (!read_named_rows(&table)) {
            read_part_rows(&table);
        }
        if (i > 0 && sheet->above.count > 0 && first < file.characteristics.count &&
            file.characteristics.items[first].serial == NULL) {
            add_note(arena, &sheet->warnings,
                     "The tables of %s are taken for one assembly. If they are several, put 'Serial: NAME' "
                     "above each.",
                     decode_path(arena, sheet->file));
        }
        sheet_account(request->remarks_arena, sheet, "These columns of the measured parts were not used",
                      request->remarks);
    }
    return file;
}
