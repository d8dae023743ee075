/* The rows of a stack-up that are not dimensions. A sum taken for one would double the result. */
#include <ctype.h>
#include <string.h>

#include "model/stack/sheet.h"

/* A spreadsheet saves a sum as it shows it. These are relative to the sum's tolerance. */
static const double SAME_SUM = 0.1, SAME_TOLERANCE = 0.05;
/* Sums stand at the foot of a sheet. Looking no higher keeps the cost of a long one linear. */
enum { FOOTER_ROWS = 10 };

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
    return text_format(arena, "%.*s", (int)strcspn(word, ":="), word);
}

static bool is_named_sum(const StackSheet *table, size_t row, const char *name, const Stack *above)
{
    Arena *arena = table->sheet.arena;
    if (!is_among(name_word(arena, name),
                  WORDS("total", "totals", "totaux", "sum", "somme", "result", "resultat", "rss", "worstcase",
                        "worst-case", "piredescas"))) {
        return false;
    }
    const Cell direction = sheet_cell(&table->sheet, row, COLUMN_DIRECTION);
    if (above->rows.count == 0 || direction_of(arena, direction.text) != 0) {
        fail_at(arena, table->sheet.rows.items[row].items[0].place,
                "'%.40s' could be a dimension or the sum of the others; rename it, or start the row with '#'",
                name);
    }
    return true;
}

bool is_left_out(const StackSheet *table, size_t row, const char *name, const Stack *above)
{
    const bool comment = is_comment(table, row);
    const bool sum = !comment && is_named_sum(table, row, name, above);
    const bool left_out =
        comment || sum ||
        (sheet_has(&table->sheet, COLUMN_INCLUDED) && !read_stack_answer(table, row, COLUMN_INCLUDED));
    if (left_out && (sum || has_size(table, row))) {
        add_note(table->sheet.arena, &table->reader->notes, "Line %zu, '%s', is %s, and is left out.",
                 table->sheet.rows.items[row].items[0].place.line, name,
                 sum ? "taken for a sum of the others" : "switched off");
    }
    return left_out;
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
