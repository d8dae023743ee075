/* What a row of a stack-up is called, and whether it is a dimension. A sum taken for one would double the
 * result. */
#include <ctype.h>
#include <string.h>

#include "model/stack/sheet.h"

/* A spreadsheet saves a sum as it shows it. These are relative to the sum's tolerance. */
static const double SAME_SUM = 0.1, SAME_TOLERANCE = 0.05;
/* Sums stand at the foot of a sheet. Looking no higher keeps the cost of a long one linear. */
enum { FOOTER_ROWS = 10 };

const char *stack_row_name(const StackSheet *table, size_t row)
{
    static const StackColumn NAMES[] = {COLUMN_NAME, COLUMN_NOM, COLUMN_DIMENSION, COLUMN_DESCRIPTION};
    const Sheet *sheet = &table->sheet;
    const char *name = "";
    for (size_t i = 0; i < COUNT(NAMES) && name[0] == '\0'; i++) {
        name = sheet_cell(sheet, row, NAMES[i]).text;
    }
    const char *part = sheet_cell(sheet, row, COLUMN_PART).text;
    char *whole =
        text_format(sheet->arena, "%s%s%s", part, part[0] != '\0' && name[0] != '\0' ? " " : "", name);
    if (whole[0] == '\0') {
        whole = is_filled(table, row, COLUMN_NUMBER)
                    ? text_copy(sheet->arena, sheet_cell(sheet, row, COLUMN_NUMBER).text)
                    : text_format(sheet->arena, "line %zu", sheet->rows.items[row].items[0].place.line);
    }
    for (char *at = whole; *at != '\0'; at++) {
        *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
    }
    return whole;
}

static bool has_sign(const StackSheet *table, size_t row)
{
    return is_filled(table, row, COLUMN_DIRECTION) || is_filled(table, row, COLUMN_SENSITIVITY);
}

static bool has_size(const StackSheet *table, size_t row)
{
    return is_filled(table, row, COLUMN_NOMINAL) || is_filled(table, row, COLUMN_MAX);
}

/* "#10 screw" is a part. */
static bool is_comment(const StackSheet *table, size_t row)
{
    const char *first = table->sheet.rows.items[row].items[0].text;
    return first[0] == '#' &&
           !(has_size(table, row) && isdigit((unsigned char)first[1 + strspn(first + 1, " ")]));
}

/* The name as headers are matched, without a colon at its end. */
static const char *name_word(Arena *arena, const char *name)
{
    const char *word = sheet_word(arena, name);
    return text_between(arena, word, word + strcspn(word, ":="));
}

RowRole stack_row_role(const StackSheet *table, size_t row)
{
    if (is_comment(table, row)) {
        return ROW_OFF;
    }
    if (word_is_among(name_word(table->sheet.arena, stack_row_name(table, row)),
                      WORDS("total", "totals", "totaux", "sum", "somme", "result", "resultat", "rss",
                            "worstcase", "worst-case", "piredescas"))) {
        return ROW_SUM;
    }
    return !sheet_has(&table->sheet, COLUMN_INCLUDED) || read_stack_answer(table, row, COLUMN_INCLUDED)
               ? ROW_DIMENSION
               : ROW_OFF;
}

void leave_out(const StackSheet *table, size_t row, const Stack *above)
{
    Arena *arena = table->sheet.arena;
    const bool sum = table->roles[row] == ROW_SUM;
    const char *name = stack_row_name(table, row);
    const Place place = table->sheet.rows.items[row].items[0].place;
    const Cell direction = sheet_cell(&table->sheet, row, COLUMN_DIRECTION);
    if (sum && (above->rows.count == 0 || direction_of(arena, direction.text) != 0)) {
        fail_at(arena, place,
                "'%.40s' could be a dimension or the sum of the others; rename it, or start the row with '#'",
                name);
    }
    if (sum || has_size(table, row)) {
        add_note(arena, &table->reader->notes, "Line %zu, '%s', is %s, and is left out.", place.line, name,
                 sum ? "taken for a sum of the others" : "switched off");
    }
}

static bool names_a_result(Arena *arena, const char *name)
{
    const char *word = name_word(arena, name);
    for (const char *const *stem = WORDS("total", "gap", "result", "stack", "clearance", "jeu", "condition");
         *stem != NULL; stem++) {
        if (strstr(word, *stem) != NULL) {
            return true;
        }
    }
    return false;
}

void refuse_unmarked_sum(const StackSheet *table, size_t row, const StackRow *last, const Stack *above)
{
    const char *name = last->dimension.name;
    if (above->rows.count < 2 || has_sign(table, row) || row + FOOTER_ROWS < table->sheet.rows.count) {
        return;
    }
    double nominal = 0;
    double middle = 0;
    double worst = 0;
    double rss = 0;
    for (const StackRow *term = above->rows.items; term < above->rows.items + above->rows.count; term++) {
        const Dimension limits = term->dimension.limits;
        const double half = fabs(term->sensitivity) * (limits.high - limits.low) / 2;
        nominal += term->sensitivity * limits.nominal;
        middle += term->sensitivity * dimension_middle(limits);
        worst += half;
        rss = hypot(rss, half);
    }
    const Dimension own = last->dimension.limits;
    const double half = (own.high - own.low) / 2;
    const bool same_size =
        fmin(fabs(own.nominal - nominal), fabs(dimension_middle(own) - middle)) <= SAME_SUM * worst;
    const bool same_tolerance = fmin(fabs(half - worst), fabs(half - rss)) < SAME_TOLERANCE * half;
    if (same_size && (names_a_result(table->sheet.arena, name) || (same_tolerance && nominal != 0))) {
        fail_at(table->sheet.arena, last->dimension.place,
                "'%.40s' is the sum of the rows above it, so it could be their result or one more dimension; "
                "call it 'total', or give it a 'direction'",
                name);
    }
}
