/* What a row of a stack-up is called, and whether it is a dimension. A sum taken for one would double the
 * result. */
#include <ctype.h>
#include <string.h>

#include "model/stack/sheet.h"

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

bool has_sign(const StackSheet *table, size_t row)
{
    return direction_of(table->sheet.arena, sheet_cell(&table->sheet, row, COLUMN_DIRECTION).text) != 0 ||
           starts_with_number(sheet_cell(&table->sheet, row, COLUMN_DIRECTION).text) ||
           is_filled(table, row, COLUMN_SENSITIVITY);
}

static bool has_size(const StackSheet *table, size_t row)
{
    const Sheet *sheet = &table->sheet;
    return !says_nothing(sheet_cell(sheet, row, COLUMN_NOMINAL).text) ||
           !says_nothing(sheet_cell(sheet, row, COLUMN_MAX).text) ||
           !says_nothing(sheet_cell(sheet, row, COLUMN_LIMITS).text);
}

/* "#10 screw" is a part. */
static bool is_comment(const StackSheet *table, size_t row)
{
    const char *first = table->sheet.rows.items[row].items[0].text;
    return first[0] == '#' && !is_spreadsheet_error(first) &&
           !(has_size(table, row) && isdigit((unsigned char)first[1 + strspn(first + 1, " ")]));
}

/* The name as headers are matched, without a colon at its end. */
static const char *name_word(Arena *arena, const char *name)
{
    const char *word = sheet_word(arena, name);
    return text_between(arena, word, word + strcspn(word, ":="));
}

static bool names_a_result(const char *word)
{
    return holds_any(word, WORDS("total", "gap", "result", "stack", "clearance", "jeu", "condition", "spalt",
                                 "spiel", "schliessmass", "endplay", "axialplay", "worstcase")) ||
           text_starts_with(word, "rss");
}

bool is_set_apart(const StackSheet *table, size_t row)
{
    const Cells *rows = table->sheet.rows.items;
    return row > 0 && rows[row].items[0].place.line > rows[row - 1].items[0].place.line + 1;
}

/* ROW_DIMENSION if the word says nothing of the kind. A target alone may be a part, unless it is set apart.
 */
static RowRole requirement_called(const char *word, bool set_apart)
{
    const bool aimed =
        holds_any(word, WORDS("target", "goal", "spec", "limit", "desired", "soll", "ziel", "cible"));
    const bool required =
        (holds_any(word,
                   WORDS("require", "forderung", "gefordert", "exigence", "specification", "spezifikation",
                         "vorgabe", "allowed", "allowable", "acceptable", "permissible", "zulassig")) &&
         strstr(word, "asrequired") == NULL) ||
        (aimed && names_a_result(word)) ||
        word_is_among(word, WORDS("spec", "specs", "speclimits", "limits", "req", "lsl", "usl", "lowerlimit",
                                  "upperlimit", "lowerspec", "upperspec", "lowerspeclimit", "upperspeclimit",
                                  "untergrenze", "obergrenze", "designlimits", "functionallimits", "mustbe",
                                  "requisito")) ||
        (set_apart &&
         word_is_among(word, WORDS("target", "goal", "objective", "soll", "ziel", "cible", "objectif")));
    const bool low = holds_any(word, WORDS("lower", "lsl", "unter")) ||
                     (strstr(word, "min") != NULL && strstr(word, "nomin") == NULL);
    const bool high = holds_any(word, WORDS("upper", "usl", "ober", "max"));
    return !required     ? ROW_DIMENSION
           : low == high ? ROW_REQUIREMENT
           : low         ? ROW_LOWER_LIMIT
                         : ROW_UPPER_LIMIT;
}

bool names_a_requirement(Arena *arena, const char *name)
{
    return requirement_called(name_word(arena, name), true) != ROW_DIMENSION;
}

RowRole requirement_role(const StackSheet *table, size_t row)
{
    const Cells cells = table->sheet.rows.items[row];
    for (size_t i = 0; i < cells.count; i++) {
        if (strcasecmp(cells.items[i].text, "requirement") == 0) {
            return ROW_REQUIREMENT;
        }
    }
    /* The bracket counts in "Gap (spec)", but not in "Washer (to specification)". */
    Arena *arena = table->sheet.arena;
    const char *name = stack_row_name(table, row);
    const char *word = name_word(arena, name);
    const char *bracket = strpbrk(name, "([");
    return requirement_called(bracket != NULL && names_a_result(word)
                                  ? text_format(arena, "%s%s", word, sheet_word(arena, bracket + 1))
                                  : word,
                              is_set_apart(table, row));
}

static bool is_heading(const StackSheet *table, size_t row)
{
    const Cells cells = table->sheet.rows.items[row];
    return count_filled(cells) == 1 && count_numbers(cells) == 0 && !has_size(table, row);
}

RowRole stack_row_role(const StackSheet *table, size_t row)
{
    if (is_comment(table, row)) {
        return ROW_OFF;
    }
    const char *word = name_word(table->sheet.arena, stack_row_name(table, row));
    if (word_is_among(word, WORDS("total", "totals", "totaux", "sum", "somme", "result", "resultat", "rss",
                                  "worstcase", "worst-case", "piredescas", "summe", "gesamt", "ergebnis",
                                  "subtotal", "dimensiontotals", "zwischensumme", "totale"))) {
        return ROW_SUM;
    }
    if (is_heading(table, row)) {
        return ROW_HEADING;
    }
    const RowRole requirement = requirement_role(table, row);
    if (requirement != ROW_DIMENSION && !has_sign(table, row)) {
        return requirement;
    }
    if (names_a_result(word) && !has_size(table, row) &&
        !starts_with_number(sheet_cell(&table->sheet, row, COLUMN_MIN).text) &&
        !starts_with_number(sheet_cell(&table->sheet, row, COLUMN_TOLERANCE).text) &&
        !is_filled(table, row, COLUMN_CLASS) &&
        !starts_with_number(sheet_cell(&table->sheet, row, COLUMN_UPPER).text)) {
        return ROW_SUM;
    }
    return !sheet_has(&table->sheet, COLUMN_INCLUDED) || read_stack_answer(table, row, COLUMN_INCLUDED)
               ? ROW_DIMENSION
               : ROW_OFF;
}

void leave_out(const StackSheet *table, size_t row, StackRows above)
{
    Arena *arena = table->sheet.arena;
    const bool sum = table->facts[row].role == ROW_SUM;
    const char *name = stack_row_name(table, row);
    const Place place = table->sheet.rows.items[row].items[0].place;
    const Cell direction = sheet_cell(&table->sheet, row, COLUMN_DIRECTION);
    if (sum && (above.count == 0 || (has_size(table, row) && direction_of(arena, direction.text) != 0))) {
        fail_at(arena, place,
                "'%.40s' could be a dimension or the sum of the others; rename it, or start the row with '#'",
                name);
    }
    if (sum || has_size(table, row)) {
        add_note(arena, &table->reader->notes, "Line %zu, '%s', is %s, and is left out.", place.line, name,
                 sum ? "taken for a sum of the others" : "switched off");
    }
}

bool is_named_as_result(const StackSheet *table, size_t row)
{
    return names_a_result(name_word(table->sheet.arena, stack_row_name(table, row)));
}
