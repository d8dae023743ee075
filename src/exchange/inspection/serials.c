/* Which column tells the parts apart, in a table whose rows each name a feature. */
#include <string.h>

#include "base/encoding.h"
#include "exchange/inspection/columns.h"

static const char *text_at(const Sheet *sheet, size_t row, size_t position)
{
    return row_cell(sheet->rows.items[row], position).text;
}

/* The first row that differs from the one at the top in that column, or else the number of rows. */
static size_t first_change(const Sheet *sheet, size_t position)
{
    size_t row = 1;
    while (row < sheet->rows.count &&
           text_equal(text_at(sheet, row, position), text_at(sheet, 0, position))) {
        row++;
    }
    return row;
}

/* The first row that is of the same thing as the one at the top, or else the number of rows. */
static size_t first_repeat(const Sheet *sheet)
{
    static const size_t NAMES[] = {INSPECTED_NAME, INSPECTED_FEATURE, INSPECTED_AXIS};
    for (size_t row = 1; row < sheet->rows.count; row++) {
        bool same = true;
        for (size_t i = 0; i < COUNT(NAMES); i++) {
            same = same &&
                   text_equal(sheet_cell(sheet, row, NAMES[i]).text, sheet_cell(sheet, 0, NAMES[i]).text);
        }
        if (same) {
            return row;
        }
    }
    return sheet->rows.count;
}

/* Merged cells are saved with their text in the first row alone. */
static void fill_down(Sheet *sheet, size_t position)
{
    for (size_t row = 1; row < sheet->rows.count; row++) {
        const char *text = text_at(sheet, row, position);
        if (text[0] != '\0' && text_equal(text, text_at(sheet, row - 1, position))) {
            return;
        }
    }
    const bool repeats = first_repeat(sheet) < sheet->rows.count;
    for (size_t row = 1; row < sheet->rows.count && repeats; row++) {
        const Cells cells = sheet->rows.items[row];
        if (position < cells.count && cells.items[position].text[0] == '\0') {
            cells.items[position].text = text_at(sheet, row - 1, position);
        }
    }
}

/* A name with a digit, or a count that stays the same for a while; never a measurement. */
static bool could_name_parts(const Sheet *sheet, size_t position)
{
    const char *text = text_at(sheet, 0, position);
    const size_t change = first_change(sheet, position);
    const bool coded =
        holds_any(sheet_word(sheet->arena, sheet->headings[position].text), WORDS("seri", "code"));
    if ((strpbrk(text, "0123456789") == NULL && !coded) || change == sheet->rows.count) {
        return false;
    }
    const bool counts = position == 0 && change > 1 && text[strspn(text, "0123456789")] == '\0';
    return counts || position == sheet->positions[INSPECTED_PART] ||
           !(sheet->headings[position].harmless || sheet_holds_numbers(sheet, position));
}

void settle_serials(const InspectionTable *table)
{
    Sheet *sheet = table->sheet;
    if (sheet_has(sheet, INSPECTED_SERIAL)) {
        fill_down(sheet, sheet->positions[INSPECTED_SERIAL]);
        return;
    }
    const InspectionNames *names = table->request->names;
    const char *whole = text_format(table->arena, "%s.%s", sheet_cell(sheet, 0, INSPECTED_PART).text,
                                    sheet_cell(sheet, 0, INSPECTED_FEATURE).text);
    const bool of_model = names->knows(names, table->arena, whole, &(Expected){0});
    const size_t repeat = first_repeat(sheet);
    if (sheet_has(sheet, INSPECTED_PART) && !of_model && repeat < sheet->rows.count) {
        inspected_move(sheet, INSPECTED_PART, INSPECTED_SERIAL);
        return;
    }
    const char *file = decode_path(table->arena, sheet->file);
    const char *header = sheet->header.items[0].text;
    if (repeat < sheet->rows.count && !sheet_reads(sheet, 0) && first_change(sheet, 0) == repeat &&
        strpbrk(text_at(sheet, 0, 0), "0123456789") != NULL && strpbrk(text_at(sheet, 0, 0), ".,") == NULL &&
        sheet->headings[0].text[0] != '\0') {
        sheet->positions[INSPECTED_SERIAL] = 0;
        add_note(table->arena, &sheet->warnings,
                 "The column '%s' of %s is taken to tell the assemblies apart. If it does, add --column "
                 "'%s=serial'.",
                 header, file, header);
        return;
    }
    for (size_t i = 0; i < sheet->header.count; i++) {
        const bool open = i == sheet->positions[INSPECTED_PART] ? !of_model : !sheet_reads(sheet, i);
        if (open && could_name_parts(sheet, i)) {
            add_note(table->arena, &sheet->warnings,
                     "All the rows of %s are taken for one assembly. If '%s' tells several apart, add "
                     "--column '%s=serial'.",
                     file, sheet->header.items[i].text, sheet->header.items[i].text);
        }
    }
}
