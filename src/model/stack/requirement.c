/* The rows of a stack-up that say what its sum must be. */
#include <string.h>

#include "model/stack/sheet.h"

static void set_limit(const StackSheet *table, size_t row, double *limit, double value)
{
    if (isfinite(*limit) && isfinite(value) && fabs(*limit - value) > SAME_SIZE * (1 + fabs(value))) {
        fail_at(table->sheet.arena, table->sheet.rows.items[row].items[0].place,
                "'%.40s' gives another limit than a row above; keep one", stack_row_name(table, row));
    }
    *limit = isfinite(value) ? value : *limit;
}

static double read_limit(const StackSheet *table, size_t row, StackColumn column, double fallback)
{
    return says_nothing(sheet_cell(&table->sheet, row, column).text) ? fallback
                                                                     : read_stack_length(table, row, column);
}

/* "≥ 0.1", "min 0.1" or "0.1 min". Returns false for anything else. */
static bool read_one_side(const StackSheet *table, size_t row, Dimension *required)
{
    const char *const *const SIDES[] = {WORDS("≥", ">=", ">", "min.", "min", "MIN", "Min"),
                                        WORDS("≤", "<=", "<", "max.", "max", "MAX", "Max")};
    for (size_t side = 0; side < COUNT(SIDES); side++) {
        Scanner scanner = scan_cell(table, row, COLUMN_NOMINAL);
        const char *space = strrchr(scanner.at, ' ');
        if (space != NULL && word_is_among(space + 1, SIDES[side])) {
            scanner.start = scanner.at = text_between(table->sheet.arena, scanner.at, space);
        } else if (!scan_symbol(&scanner, SIDES[side])) {
            continue;
        }
        const Figure figure = scan_figure(&scanner);
        scan_end(&scanner);
        const double limit = figure.number * figure_factor(&scanner, figure);
        *required = (Dimension){.low = side == 0 ? limit : -INFINITY, .high = side == 0 ? INFINITY : limit};
        return true;
    }
    return false;
}

/* One side, a lone figure, or a dimension in any of its forms. */
static Dimension read_required(const StackSheet *table, size_t row)
{
    Dimension required;
    if (read_one_side(table, row, &required)) {
        return required;
    }
    const Dimension sides = {.low = read_limit(table, row, COLUMN_MIN, -INFINITY),
                             .high = read_limit(table, row, COLUMN_MAX, INFINITY)};
    if (isfinite(sides.low) || isfinite(sides.high)) {
        return sides;
    }
    const RowRole role = table->facts[row].role;
    if (role == ROW_REQUIREMENT) {
        return read_stack_limits(table, row);
    }
    for (StackColumn column = COLUMN_TOLERANCE; column <= COLUMN_LOWER; column++) {
        if (read_limit(table, row, column, 0) != 0) {
            fail_at(table->sheet.arena, sheet_cell(&table->sheet, row, column).place,
                    "'%.40s' is one limit, and cannot have a tolerance; clear this cell, or rename the row",
                    stack_row_name(table, row));
        }
    }
    const double limit = read_stack_length(table, row, COLUMN_NOMINAL);
    return (Dimension){.low = role == ROW_LOWER_LIMIT ? limit : -INFINITY,
                       .high = role == ROW_UPPER_LIMIT ? limit : INFINITY};
}

void read_requirement_row(const StackSheet *table, size_t row, Limits *limits)
{
    Arena *arena = table->sheet.arena;
    StackSheet view = *table;
    /* Where each stack-up has a column, its limits stand in that. */
    if (table->signs.count > 0) {
        view.sheet.positions = NEW(arena, size_t, STACK_COLUMNS);
        for (StackColumn column = 0; column < STACK_COLUMNS; column++) {
            const bool kept = column == COLUMN_NAME || column == COLUMN_UNIT;
            view.sheet.positions[column] = kept ? table->sheet.positions[column] : SIZE_MAX;
        }
        view.sheet.positions[COLUMN_NOMINAL] = table->sheet.positions[COLUMN_DIRECTION];
    }
    Dimension required = read_required(&view, row);
    if (table->facts[row].side < 0 && required.nominal > 0) {
        required = (Dimension){.low = -required.high, .high = -required.low};
    }
    set_limit(table, row, &limits->min, required.low);
    set_limit(table, row, &limits->max, required.high);
    add_note(arena, &table->reader->notes,
             "Line %zu, '%s', is the requirement, and is not added to the others.",
             table->sheet.rows.items[row].items[0].place.line, stack_row_name(table, row));
}
