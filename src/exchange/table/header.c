/* Matches the cells of a header to the columns. */
#include <ctype.h>
#include <string.h>

#include "exchange/table/steps.h"

enum {
    LETTERS_TO_A_SLIP = 7,
    SHORTEST_SLIP = 4,
    SHORTEST_MISTYPED = 6,
    SHORTEST_STEM = 3,
    LONGEST_UNIT = 12
};
/* Where two headers claim a column, the lower rank has it. */
enum { RANK_AS_TYPED, RANK_RENAMED, RANK_NAMED, RANK_SUFFIXED = 1000 };

typedef struct {
    Heading heading;
    size_t column; /* the number of columns if it is none of them */
    size_t rank;
    bool in_vocabulary;
    Renaming *renaming;
} Match;

static bool find_column(const TableForm *form, const char *key, Match *match)
{
    for (match->column = 0; match->column < form->column_count; match->column++) {
        const Column *column = &form->columns[match->column];
        const size_t position = word_position(key, column->names);
        if (column->names[position] != NULL) {
            match->rank = RANK_NAMED + (column->holds == HOLDS_LABELS
                                            ? position
                                            : position > word_position(FAILING_THOSE, column->names));
            return true;
        }
    }
    return false;
}

/* As in "NominalMm". The stem must be long, or "Num" would be n in µm. */
static bool find_column_with_unit(Arena *arena, const TableForm *form, const char *key, Match *match)
{
    const size_t length = strlen(key);
    for (size_t own = 1; own <= LONGEST_UNIT && own + SHORTEST_STEM <= length; own++) {
        const char *end = key + length - own;
        if (unit_is_length(end) && isalpha((unsigned char)end[-1]) &&
            find_column(form, text_between(arena, key, end), match) &&
            form->columns[match->column].holds < HOLDS_LABELS) {
            match->heading.unit = end;
            return true;
        }
    }
    match->column = form->column_count;
    return false;
}

/* A bracket holds a unit, unless it is part of the name, as in "X (dev)". */
static Match match_text(Arena *arena, const TableForm *form, const char *text)
{
    Match match = {.heading.text = text};
    const char *key = header_key(arena, text, &match.heading.unit);
    const char *bracket = match.heading.unit;
    match.in_vocabulary = form->vocabulary != NULL && form->vocabulary->knows(form->vocabulary, arena, text);
    if (bracket[0] != '\0' && !unit_is_known(bracket) &&
        find_column(form, text_format(arena, "%s%s", key, sheet_word(arena, bracket)), &match)) {
        match.heading.unit = "";
    } else if (!find_column(form, key, &match)) {
        const char *stem = split_unit_suffix(arena, text, &match.heading.unit);
        if (stem != NULL && find_column(form, sheet_word(arena, stem), &match)) {
            match.rank += RANK_SUFFIXED;
            return match;
        }
        match.heading.unit = bracket;
        const char *plain = strpbrk(key, "-?") != NULL ? without_hyphens(arena, key) : key;
        if (!match.in_vocabulary && (find_column_with_unit(arena, form, plain, &match) ||
                                     (plain != key && find_column(form, plain, &match)))) {
            match.rank += RANK_SUFFIXED;
        }
    }
    return match;
}

/* Of length, but refused. */
static bool is_other_unit(const char *unit)
{
    return word_is_among(unit, WORDS("m", "dm", "nm", "ft"));
}

static Renaming *renaming_of(Arena *arena, const TableForm *form, const char *text)
{
    Renaming *found = NULL;
    for (size_t i = 0; i < form->options.renamings.count && text[0] != '\0'; i++) {
        Renaming *renaming = &form->options.renamings.items[i];
        if (text_equal(renaming->header, text)) {
            return renaming;
        }
        if (strpbrk(renaming->header, "([") != NULL
                ? strcasecmp(renaming->header, text) == 0
                : text_equal(sheet_word(arena, renaming->header), sheet_word(arena, text))) {
            found = renaming;
        }
    }
    return found;
}

static Match match_header(Arena *arena, const TableForm *form, const char *text)
{
    Renaming *renaming = renaming_of(arena, form, text);
    Match match = match_text(arena, form, renaming != NULL ? renaming->meaning : text);
    if (renaming == NULL) {
        return match;
    }
    match.renaming = renaming;
    match.rank = text_equal(renaming->header, text) ? RANK_AS_TYPED : RANK_RENAMED;
    if (text_equal(renaming->meaning, "skip")) {
        match.heading = (Heading){.text = "", .unit = "", .harmless = true};
    } else if (match.heading.unit[0] == '\0') {
        header_key(arena, text, &match.heading.unit);
        /* A bracket that the user typed is part of the name, unless it is a unit: even one that is refused.
         */
        if (!unit_is_known(match.heading.unit) && !is_other_unit(match.heading.unit) &&
            strpbrk(renaming->header, "([") != NULL) {
            match.heading.unit = "";
        }
        split_unit_suffix(arena, text, &match.heading.unit);
    }
    return match;
}

size_t count_known(Arena *arena, const TableForm *form, Cells row)
{
    bool *seen = NEW(arena, bool, form->column_count + 1);
    size_t known = 0;
    for (size_t i = 0; i < row.count; i++) {
        const Match match = match_header(arena, form, row.items[i].text);
        const bool counts = match.column < form->column_count && !seen[match.column] &&
                            form->columns[match.column].holds != HOLDS_NOTHING;
        known += counts || match.in_vocabulary || match.renaming != NULL;
        seen[match.column] = true;
    }
    return known;
}

static bool is_known(Arena *arena, const TableForm *form, const char *text)
{
    return count_known(arena, form, (Cells){&(Cell){.text = text}, 1, 1}) > 0;
}

Cells join_headers(Arena *arena, const TableForm *form, Cells upper, Cells lower)
{
    Cells joined = {0};
    const char *span = "";
    for (size_t i = 0; i < upper.count || i < lower.count; i++) {
        Cell cell = row_cell(lower, i);
        const char *above = row_cell(upper, i).text;
        span = above[0] != '\0' ? above : span;
        const char *bracket = span + strcspn(span, "([");
        const char *both = text_format(arena, "%.*s %s%s%s", (int)(bracket - span), span, cell.text,
                                       *bracket != '\0' ? " " : "", bracket);
        if (cell.text[0] == '\0') {
            cell.text = above;
        } else if (span[0] != '\0' && is_known(arena, form, both)) {
            cell.text = both;
        }
        PUSH(arena, joined, cell);
    }
    return joined;
}

/* In a short word, another letter makes another word: x is not rx, nor a shaft a shift. Nor is "Part 1" a
 * slip. */
static bool is_slip(const char *key, const char *name)
{
    const size_t length = strlen(name);
    const bool other_letter = strlen(key) == length && strspn(key, name) < length;
    const bool numbered = text_starts_with(key, name) && strchr("0123456789#", key[length]) != NULL;
    return length >= SHORTEST_SLIP && !numbered && !(length < SHORTEST_MISTYPED && other_letter) &&
           text_edits(key, name) <= 1 + strlen(key) / LETTERS_TO_A_SLIP;
}

/* A header one slip away from a column that is missing is that column, and must not be passed over. */
static void refuse_slip(const Sheet *sheet, Cell header)
{
    const char *key = sheet_word(sheet->arena, header.text);
    for (size_t i = 0; i < sheet->column_count; i++) {
        const Column *column = &sheet->columns[i];
        if (!sheet_has(sheet, i) && column->holds != HOLDS_NOTHING && is_slip(key, column->names[0])) {
            /* To drop the unit of "nominal_m" would be no cure. */
            const char *rest = text_starts_with(key, column->names[0]) ? key + strlen(column->names[0]) : "";
            if (is_other_unit(rest)) {
                refuse_unit(sheet->arena, header.place, rest, QUANTITY_LENGTH);
            }
            fail_at(sheet->arena, header.place, "unknown column '%s'; did you mean '%s'?", header.text,
                    column->names[0]);
        }
    }
}

static _Noreturn void refuse_meaning(const Sheet *sheet, Cell header, const char *meaning)
{
    Names known = {0};
    for (size_t i = 0; i < sheet->column_count; i++) {
        if (sheet->columns[i].holds != HOLDS_NOTHING) {
            PUSH(sheet->arena, known, sheet->columns[i].names[0]);
        }
    }
    fail_at(sheet->arena, header.place, "the column '%s' cannot be read as '%s'; %s", header.text, meaning,
            text_suggest(sheet->arena, meaning, known.items, known.count));
}

static void claim(Sheet *sheet, const Match *matches, size_t position)
{
    const Match *match = &matches[position];
    const size_t rival = sheet->positions[match->column];
    if (rival != SIZE_MAX && matches[rival].rank == match->rank && !match->in_vocabulary &&
        !matches[rival].in_vocabulary) {
        fail_at(sheet->arena, sheet->header.items[position].place,
                "'%s' and '%s' are both the column '%s'; remove one", sheet->header.items[rival].text,
                sheet->header.items[position].text, sheet->columns[match->column].names[0]);
    }
    if (rival == SIZE_MAX || match->rank < matches[rival].rank) {
        sheet->positions[match->column] = position;
        sheet->units[match->column] = match->heading.unit;
    }
}

void sheet_read_header(Sheet *sheet, const TableForm *form)
{
    Arena *arena = sheet->arena;
    Match *matches = NEW(arena, Match, sheet->header.count);
    sheet->headings = NEW(arena, Heading, sheet->header.count);
    for (size_t i = 0; i < sheet->header.count; i++) {
        const Match match = matches[i] = match_header(arena, form, sheet->header.items[i].text);
        sheet->headings[i] = match.heading;
        if (match.column < sheet->column_count && sheet->columns[match.column].holds == HOLDS_NOTHING) {
            sheet->headings[i].harmless = true;
        } else if (match.column < sheet->column_count) {
            claim(sheet, matches, i);
        } else if (match.renaming != NULL && !match.in_vocabulary && !match.heading.harmless) {
            refuse_meaning(sheet, sheet->header.items[i], match.renaming->meaning);
        }
        if (match.renaming != NULL) {
            match.renaming->used = true;
        }
    }
    for (size_t i = 0; i < sheet->header.count; i++) {
        if (matches[i].column == sheet->column_count && !matches[i].in_vocabulary &&
            matches[i].renaming == NULL) {
            refuse_slip(sheet, sheet->header.items[i]);
        }
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (sheet->columns[column].required && !sheet_has(sheet, column)) {
            fail_at(arena, (Place){sheet->file, sheet->header.items[0].place.line, 0},
                    "the header has no column '%s'; add it", sheet->columns[column].names[0]);
        }
    }
}

void expect_renamings_used(const Arena *arena, const char *file, const TableOptions *options)
{
    for (size_t i = 0; i < options->renamings.count; i++) {
        const Renaming renaming = options->renamings.items[i];
        if (!renaming.used) {
            fail_at(arena, (Place){.file = file}, "there is no column '%s' to read as '%s'; type its header",
                    renaming.header, renaming.meaning);
        }
    }
}
