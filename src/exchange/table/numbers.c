/* Numbers in a spreadsheet's cells. 5,987 is nearly six or nearly six thousand; the rest of the file says
 * which. */
#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "exchange/limits.h"
#include "exchange/table/steps.h"

static const char DIGITS[] = "0123456789";

/* Whether the mark could part thousands: it has one to three digits before it, not led by 0, and three after
 * with no exponent. */
static bool could_group(const char *text, const char *mark)
{
    const char *start = mark;
    while (start > text && isdigit((unsigned char)start[-1])) {
        start--;
    }
    return mark - start >= 1 && mark - start <= 3 && *start != '0' && strspn(mark + 1, DIGITS) == 3 &&
           !(tolower((unsigned char)mark[4]) == 'e' && starts_with_number(mark + 5));
}

/* The first mark of the number that a cell starts with, or NULL. The points of a date are none. */
static const char *first_mark(const char *text)
{
    const char *mark = text + strspn(text, "0123456789+-−± ");
    const bool marks = (*mark == '.' || *mark == ',') && isdigit((unsigned char)mark[1]);
    return marks && !(*mark == '.' && mark[1 + strspn(mark + 1, DIGITS)] == '.') ? mark : NULL;
}

void sheet_find_decimal_marks(Sheet *sheet, char separator)
{
    const Cell *doubtful_point = NULL;
    bool any_comma = false;
    for (size_t i = 0; i < sheet->rows.count; i++) {
        const Cells *row = &sheet->rows.items[i];
        for (const Cell *cell = row->items; cell < row->items + row->count; cell++) {
            const char *mark = first_mark(cell->text);
            any_comma = any_comma || (mark != NULL && strchr(mark, ',') != NULL);
            if (mark != NULL && !could_group(cell->text, mark)) {
                *(*mark == '.' ? &sheet->has_decimal_points : &sheet->has_decimal_commas) = true;
            } else if (mark != NULL && *mark == '.' && doubtful_point == NULL) {
                doubtful_point = cell;
            }
        }
    }
    /* Spreadsheets turn to semicolons where the comma is taken, but machines write them with points too. */
    if (separator != ';' || sheet->has_decimal_points) {
        return;
    }
    sheet->has_decimal_commas = any_comma || doubtful_point == NULL;
    if (!sheet->has_decimal_commas) {
        add_note(sheet->arena, &sheet->warnings,
                 "Line %zu of %s: the point of '%.40s' is taken to mark decimals, as are the others. If they "
                 "part thousands, remove them.",
                 doubtful_point->place.line, decode_path(sheet->arena, sheet->file), doubtful_point->text);
    }
}

static bool points_mark_decimals(const Sheet *sheet)
{
    return sheet->has_decimal_points || !sheet->has_decimal_commas;
}

static bool parts_thousands(const Sheet *sheet, Cell cell, const char *mark)
{
    if (!could_group(cell.text, mark)) {
        return false;
    }
    if (mark[4] == '.' || mark[4] == ',') {
        return true;
    }
    const bool follows_a_group =
        mark - cell.text > 4 && (mark[-4] == '.' || mark[-4] == ',') && strspn(mark - 3, DIGITS) == 3;
    if (follows_a_group) {
        return mark[-4] == *mark;
    }
    const bool decimal =
        *mark == '.' ? points_mark_decimals(sheet) : sheet->has_decimal_commas && !sheet->has_decimal_points;
    if (!decimal) {
        fail_at(sheet->arena, cell.place,
                "in '%.40s' the %s could mark decimals or thousands; use one decimal mark throughout, and no "
                "separator of thousands",
                cell.text, *mark == '.' ? "point" : "comma");
    }
    return false;
}

const char *sheet_plain(const Sheet *sheet, Cell cell)
{
    static const char *const SPELLINGS[][2] = {{"−", "-"}, {"–", "-"}, {"\u00A0", " "}, {"\u202F", " "}};
    char *plain = NEW(sheet->arena, char, strlen(cell.text) + 1);
    char *end = plain;
    for (const char *at = cell.text; *at != '\0';) {
        char character = *at;
        size_t length = 1;
        for (size_t i = 0; i < COUNT(SPELLINGS); i++) {
            if (text_starts_with(at, SPELLINGS[i][0])) {
                character = SPELLINGS[i][1][0];
                length = strlen(SPELLINGS[i][0]);
            }
        }
        const bool mark = (character == '.' || character == ',') && isdigit((unsigned char)at[1]);
        const bool grouping_space = character == ' ' && end > plain && isdigit((unsigned char)end[-1]) &&
                                    strspn(at + length, DIGITS) == 3;
        if (mark ? !parts_thousands(sheet, cell, at) : !grouping_space) {
            *end++ = (char)(mark ? '.' : character);
        }
        at += length;
    }
    return plain;
}

/* Most cells hold a short decimal and nothing else. Its digits and its power of ten are then exact, so their
 * quotient is what strtod would give, in a fraction of the time. NaN for any other text. */
static double short_decimal(const char *text)
{
    const char *at = text + (*text == '-');
    double digits = 0;
    double power = 0; /* until the point */
    size_t count = 0;
    for (; (*at >= '0' && *at <= '9') || (*at == '.' && power == 0); at++) {
        digits = *at == '.' ? digits : 10 * digits + (*at - '0');
        power = *at == '.' ? 1 : 10 * power;
        count += *at != '.';
    }
    return *at != '\0' || count == 0 || count > DBL_DIG
               ? NAN
               : (*text == '-' ? -digits : digits) / (power > 0 ? power : 1);
}

double cell_number(const Sheet *sheet, Cell cell, const char **unit)
{
    *unit = "";
    const double quick = points_mark_decimals(sheet) ? short_decimal(cell.text) : NAN;
    if (fabs(quick) <= LARGEST_NUMBER) {
        return quick;
    }
    if (!starts_with_number(cell.text) && !text_starts_with(cell.text, "–")) {
        return NAN;
    }
    const char *plain = sheet_plain(sheet, cell);
    char *end = NULL;
    const double number = strtod(plain, &end);
    *unit = end + strspn(end, " ");
    if (end == plain || (size_t)(end - plain) > strspn(plain, "0123456789+-.eE") ||
        strpbrk(*unit, "0123456789+-") != NULL) {
        return NAN;
    }
    if (fabs(number) > LARGEST_NUMBER) {
        fail_at(sheet->arena, cell.place, "'%.40s' is larger than %g, the limit", cell.text, LARGEST_NUMBER);
    }
    return number;
}

const char *sheet_title_unit(const Sheet *sheet, size_t column)
{
    const Holds holds = sheet->columns[column].holds;
    return holds == HOLDS_SIZES        ? sheet->unit_of_sizes
           : holds == HOLDS_DEVIATIONS ? sheet->unit_of_deviations
                                       : "";
}

double sheet_number(const Sheet *sheet, size_t row, size_t column, Quantity quantity, double millimetre)
{
    const Cell cell = sheet_cell(sheet, row, column);
    const char *name = sheet->columns[column].names[0];
    if (cell.text[0] == '\0') {
        fail_at(sheet->arena, cell.place, "the number for '%s' is missing; fill it in", name);
    }
    const char *unit = NULL;
    const double number = cell_number(sheet, cell, &unit);
    if (isnan(number)) {
        fail_at(sheet->arena, cell.place, "'%.40s' is not a number, which '%s' needs", cell.text, name);
    }
    if (unit[0] != '\0') {
        return number * unit_factor(sheet->arena, cell.place, unit, quantity, millimetre);
    }
    unit = sheet->units[column][0] != '\0' ? sheet->units[column] : sheet_title_unit(sheet, column);
    return number * unit_factor(sheet->arena, sheet->header.items[sheet->positions[column]].place, unit,
                                quantity, millimetre);
}
