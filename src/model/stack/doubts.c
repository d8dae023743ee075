/* Where a stack-up has another honest reading. Above all, a row may be the sum of the others, or what is
 * required of it. */
#include <string.h>

#include "model/stack/sheet.h"

/* A spreadsheet saves a sum as it shows it. These are relative to the sum's tolerance. */
static const double SAME_SUM = 0.1, SAME_TOLERANCE = 0.05, SAME_FIGURE = 0.01;
/* Sums stand at the foot of a sheet. Looking no higher keeps the cost of a long one linear. */
enum { FOOTER_ROWS = 10, LONGEST_FIRST_LOOP = 100 };
/* A row is near the sum of the others within this many widths of its own limits. */
static const double NEAR_THE_SUM = 3;

typedef struct {
    double nominal, middle, worst, rss;
    bool cancels; /* some row takes away */
} Total;

static Total total_of(const StackRow *rows, size_t count)
{
    Total total = {0};
    for (const StackRow *term = rows; term < rows + count; term++) {
        const Dimension limits = term->dimension.limits;
        const double half = fabs(term->sensitivity) * (limits.high - limits.low) / 2;
        total.nominal += term->sensitivity * limits.nominal;
        total.middle += term->sensitivity * dimension_middle(limits);
        total.cancels = total.cancels || term->sensitivity * limits.nominal < 0;
        total.worst += half;
        total.rss = hypot(total.rss, half);
    }
    return total;
}

static bool has_size_of(Dimension own, Total total)
{
    return fmin(fabs(own.nominal - total.nominal), fabs(dimension_middle(own) - total.middle)) <=
           SAME_SUM * total.worst;
}

static bool is_total(Dimension own, Total total)
{
    const double half = (own.high - own.low) / 2;
    return has_size_of(own, total) &&
           fmin(fabs(half - total.worst), fabs(half - total.rss)) < SAME_TOLERANCE * half;
}

/* Few parts are as small as the gap that the others leave, and have limits on both sides of it. */
static bool holds_difference(Dimension own, Total others)
{
    return others.cancels && own.nominal != 0 && own.low <= others.middle && others.middle <= own.high;
}

static void warn_of_requirement(const StackSheet *table, const StackRow *row)
{
    add_note(
        table->sheet.arena, &table->reader->warnings,
        "Line %zu, '%s', is added as a dimension, but looks like the result or its requirement. If so, call "
        "it 'total' or 'requirement'; if not, give it a direction.",
        row->dimension.place.line, row->dimension.name);
}

/* A row that stands apart at the foot, or is named as a result, and whose limits hold the sum of the others.
 */
static void doubt_requirement(const StackSheet *table, size_t row, const StackRow *last, Total total)
{
    const Dimension own = last->dimension.limits;
    const bool named = is_named_as_result(table, row);
    const bool apart =
        is_set_apart(table, row) && row + 1 == table->sheet.rows.count && !is_set_apart(table, row - 1);
    const double beyond = fmax(own.low - total.middle, total.middle - own.high);
    if (beyond <= 0 && apart && (named || total.cancels)) {
        fail_at(table->sheet.arena, last->dimension.place,
                "'%.40s' stands apart and holds the sum of the rows above it, so it could be their "
                "requirement or "
                "one more dimension; call it 'requirement', or give it a 'direction'",
                last->dimension.name);
    }
    if ((named && apart) || holds_difference(own, total) ||
        ((named || apart) && beyond <= NEAR_THE_SUM * (own.high - own.low) && own.nominal != 0)) {
        warn_of_requirement(table, last);
    }
}

void doubt_dimension(const StackSheet *table, size_t row, const StackRow *last, StackRows above)
{
    const char *name = last->dimension.name;
    if (requirement_role(table, row) != ROW_DIMENSION) {
        add_note(table->sheet.arena, &table->reader->warnings,
                 "Line %zu, '%s', has a direction, so it is added as a dimension. If it is the requirement, "
                 "clear that cell.",
                 last->dimension.place.line, name);
    }
    if (above.count < 2 || has_sign(table, row) || row + FOOTER_ROWS < table->sheet.rows.count) {
        return;
    }
    const Total total = total_of(above.items, above.count);
    const Dimension own = last->dimension.limits;
    if ((has_size_of(own, total) && is_named_as_result(table, row)) ||
        (is_total(own, total) && total.nominal != 0)) {
        fail_at(table->sheet.arena, last->dimension.place,
                "'%.40s' is the sum of the rows above it, so it could be their result or one more dimension; "
                "call it 'total', or give it a 'direction'",
                name);
    }
    doubt_requirement(table, row, last, total);
}

void doubt_first_dimension(const StackSheet *table, size_t row, StackRows rows)
{
    if (rows.count > 2 && !has_sign(table, row)) {
        const Total others = total_of(rows.items + 1, rows.count - 1);
        if (holds_difference(rows.items[0].dimension.limits, others)) {
            warn_of_requirement(table, &rows.items[0]);
        }
    }
}

static bool has_tolerance(const StackSheet *table, size_t row)
{
    static const StackColumn COLUMNS[] = {COLUMN_TOLERANCE, COLUMN_UPPER, COLUMN_LOWER, COLUMN_MINUS,
                                          COLUMN_MAX,       COLUMN_MIN,   COLUMN_WIDTH, COLUMN_CLASS,
                                          COLUMN_PER_CENT,  COLUMN_LIMITS};
    const char *unit = NULL;
    bool found = isnan(cell_number(&table->sheet, sheet_cell(&table->sheet, row, COLUMN_NOMINAL), &unit));
    for (size_t i = 0; i < COUNT(COLUMNS); i++) {
        found = found || is_filled(table, row, COLUMNS[i]);
    }
    return found;
}

/* Whether a lone figure is the sum, its tolerance, or one of its ends; at worst case or by root sum square.
 */
static bool is_figure_of(double figure, Total total)
{
    const double figures[] = {total.nominal,
                              total.middle,
                              total.worst,
                              total.rss,
                              total.middle - total.worst,
                              total.middle + total.worst,
                              total.middle - total.rss,
                              total.middle + total.rss};
    bool found = false;
    for (size_t i = 0; i < COUNT(figures); i++) {
        found = found || fabs(figure - figures[i]) <= SAME_FIGURE * total.worst;
    }
    return found;
}

bool leave_out_result(const StackSheet *table, size_t row, StackRows above)
{
    if (above.count < 2 || has_sign(table, row) || row + FOOTER_ROWS < table->sheet.rows.count ||
        !is_named_as_result(table, row)) {
        return false;
    }
    const bool lone = !has_tolerance(table, row);
    if (!lone && (!sheet_has(&table->sheet, COLUMN_DIRECTION) || table->plus_is_blank)) {
        return false;
    }
    const Total total = total_of(above.items, above.count);
    const Place place = table->sheet.rows.items[row].items[0].place;
    if (lone ? !is_figure_of(read_stack_length(table, row, COLUMN_NOMINAL), total)
             : !is_total(read_stack_limits(table, row), total)) {
        fail_at(table->sheet.arena, place,
                "'%.40s' has no %s, and is not the sum of the rows above it; if it is what that must be, "
                "call it %s, "
                "and if it is a dimension, give it one",
                stack_row_name(table, row), lone ? "tolerance" : "direction",
                lone ? "'LSL' or 'USL'" : "'requirement'");
    }
    add_note(table->sheet.arena, &table->reader->warnings,
             "Line %zu, '%s', follows from the rows above it, and is left out. If it is what their sum must "
             "be, call it "
             "'requirement', 'LSL' or 'USL'.",
             place.line, stack_row_name(table, row));
    return true;
}

/* The unit of "spacer (in)" may be that of its drawing, and not of its row. */
void doubt_unit_in_name(const StackSheet *table, size_t row, const char *name)
{
    const char *bracket = strpbrk(name, "([");
    const char *unit = bracket != NULL
                           ? text_between(table->sheet.arena, bracket + 1, bracket + strcspn(bracket, ")]"))
                           : "";
    if (!unit_is_length(unit) || !is_filled(table, row, COLUMN_NOMINAL)) {
        return;
    }
    const Scanner scanner = scan_cell(table, row, COLUMN_NOMINAL);
    if (strstr(scanner.cell.text, unit) == NULL &&
        figure_factor(&scanner, (Figure){.unit = unit}) != figure_factor(&scanner, (Figure){.unit = ""})) {
        add_note(
            table->sheet.arena, &table->reader->warnings,
            "A unit in a name, such as (%s), is not followed. If a row is in it, write it after the numbers.",
            unit);
    }
}

/* Whether a column holds just two words, as of directions in a language or a manner that is not known. */
static bool holds_two_words(const StackSheet *table, size_t position)
{
    const char *words[] = {NULL, NULL};
    for (size_t row = 0; row < table->sheet.rows.count; row++) {
        const char *text = row_cell(table->sheet.rows.items[row], position).text;
        if (table->facts[row].role != ROW_DIMENSION) {
            continue;
        }
        const size_t which = words[0] != NULL && strcasecmp(words[0], text) != 0;
        words[which] = words[which] != NULL ? words[which] : text;
        if (text[0] == '\0' || strpbrk(text, "0123456789 ") != NULL || strcasecmp(words[which], text) != 0) {
            return false;
        }
    }
    return words[1] != NULL;
}

void doubt_directions(const StackSheet *table, StackRows rows)
{
    const Sheet *sheet = &table->sheet;
    bool all_add = !sheet_has(sheet, COLUMN_DIRECTION);
    for (size_t i = 0; i < rows.count; i++) {
        all_add = all_add && rows.items[i].sensitivity * rows.items[i].dimension.limits.nominal >= 0;
    }
    for (size_t i = 1; i < sheet->header.count && all_add; i++) {
        if (!sheet_reads(sheet, i) && !sheet->headings[i].harmless && holds_two_words(table, i)) {
            add_note(sheet->arena, &table->reader->warnings,
                     "All the rows are added. If '%s' says which are taken away, call it 'direction', and "
                     "write + and -.",
                     sheet->header.items[i].text);
        }
    }
}

/* After an empty line or a sum, or where a column that is not read turns from a word that it had kept to. */
static bool could_start_another(const StackSheet *table, size_t row)
{
    const Sheet *sheet = &table->sheet;
    bool turns = false;
    for (size_t i = 0; i < sheet->header.count; i++) {
        const char *first = row_cell(sheet->rows.items[0], i).text;
        const char *before = row_cell(sheet->rows.items[row - 1], i).text;
        const char *own = row_cell(sheet->rows.items[row], i).text;
        turns = turns || (!sheet_reads(sheet, i) && !sheet->headings[i].harmless && first[0] != '\0' &&
                          own[0] != '\0' && !text_equal(own, first) &&
                          (before[0] == '\0' || text_equal(before, first)));
    }
    return turns || is_set_apart(table, row) || table->facts[row - 1].role == ROW_SUM;
}

/* The first `count` rows and the rest. */
static bool share_a_name(StackRows all, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t k = count; k < all.count; k++) {
            if (text_equal(all.items[i].dimension.name, all.items[k].dimension.name)) {
                return true;
            }
        }
    }
    return false;
}

void doubt_single_loop(const StackSheet *table, StackRows rows)
{
    for (size_t row = 2, above = 0; row < table->sheet.rows.count && above < LONGEST_FIRST_LOOP; row++) {
        const size_t line = table->sheet.rows.items[row].items[0].place.line;
        while (above < rows.count && rows.items[above].dimension.place.line < line) {
            above++;
        }
        if (table->facts[row].role != ROW_DIMENSION || above + 2 > rows.count ||
            !could_start_another(table, row) || !total_of(rows.items, above).cancels) {
            continue;
        }
        if (total_of(rows.items + above, rows.count - above).cancels &&
            (table->facts[row - 1].role == ROW_SUM || share_a_name(rows, above))) {
            add_note(table->sheet.arena, &table->reader->warnings,
                     "Line %zu seems to start another stack-up, but all the rows are added as one. If it "
                     "does, name each in a column 'stack-up'.",
                     line);
        }
        return;
    }
}
