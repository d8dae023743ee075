/* Units that are not in a header: in a title, a note, or a row or a column of their own. */
#include <ctype.h>
#include <string.h>

#include "base/encoding.h"
#include "exchange/table/steps.h"

enum { MOST_WARNED = 10 };

/* The unit that a cell holds, with or without brackets; or NULL. */
static const char *unit_in(Arena *arena, const char *text)
{
    text += strspn(text, "([");
    const char *name = text_between(arena, text, text + strcspn(text, ")]"));
    return unit_is_known(name) ? name : NULL;
}

static bool labels_units(Arena *arena, const char *text)
{
    const char *word = sheet_word(arena, text);
    return word_is_among(text_between(arena, word, word + strcspn(word, ":")),
                         WORDS("unit", "units", "unite", "unites", "einheit", "einheiten", "masseinheit",
                               "uom", "measurementunit", "measurementunits", "unitofmeasure",
                               "unitofmeasurement"));
}

static void set_unit(Sheet *sheet, Cell cell, size_t position, const char *unit)
{
    Heading *heading = &sheet->headings[position];
    if (unit_is_known(heading->unit) && strcasecmp(unit, heading->unit) != 0) {
        fail_at(sheet->arena, cell.place, "the header says '%s' and this row '%s'; keep one unit",
                heading->unit, unit);
    }
    heading->unit = unit;
    for (size_t column = 0; column < sheet->column_count; column++) {
        sheet->units[column] = sheet->positions[column] == position ? unit : sheet->units[column];
    }
}

/* Without a label, most of its cells must be units that are known: the others may be of forces, say. */
bool sheet_take_units(Sheet *sheet, Cells row)
{
    size_t label = SIZE_MAX;
    size_t known = 0;
    size_t others = 0;
    for (size_t i = 0; i < row.count; i++) {
        const char *text = row.items[i].text;
        if (labels_units(sheet->arena, text)) {
            label = i;
        } else if (unit_in(sheet->arena, text) != NULL) {
            known++;
        } else {
            others += text[strspn(text, "-[]()")] != '\0';
        }
    }
    const bool named = row.items[0].text[strspn(row.items[0].text, "-[]()")] != '\0' &&
                       unit_in(sheet->arena, row.items[0].text) == NULL;
    if (count_numbers(row) > 0 || (label == SIZE_MAX && (others > known || named))) {
        return false;
    }
    for (size_t i = 0; i < row.count && i < sheet->header.count; i++) {
        const Cell cell = row.items[i];
        const char *unit = unit_in(sheet->arena, cell.text);
        if (i != label && cell.text[strspn(cell.text, "-[]()")] != '\0') {
            set_unit(sheet, cell, i, unit != NULL ? unit : cell.text);
        }
    }
    return true;
}

typedef enum { OF_NOTHING = 0, OF_SIZES = 1, OF_DEVIATIONS = 2, OF_ALL = 3 } Scope;

static Scope scope_of(const char *word)
{
    for (const char *const *stem = WORDS("toleran", "deviation", "abmass", "abweichung", "ecart");
         *stem != NULL; stem++) {
        if (text_starts_with(word, *stem)) {
            return OF_DEVIATIONS;
        }
    }
    if (word_is_among(word, WORDS("tol", "tols", "dev", "devs", "errors"))) {
        return OF_DEVIATIONS;
    }
    if (word_is_among(word, WORDS("nominal", "nominals", "sizes", "diameters", "nennmass", "nennmasse"))) {
        return OF_SIZES;
    }
    return word_is_among(word, WORDS("all", "alle", "measured", "dimensions", "dims", "unit", "units",
                                     "values", "lengths", "measurements", "results", "readings", "masse",
                                     "einheit", "einheiten", "werte", "messwerte", "angaben", "cotes",
                                     "unite", "unites", "valeurs", "mesures"))
               ? OF_ALL
               : OF_NOTHING;
}

static bool has_unit_in_header(const Sheet *sheet)
{
    bool found = false;
    for (size_t i = 0; i < sheet->header.count; i++) {
        found = found || unit_is_length(sheet->headings[i].unit);
    }
    return found;
}

static void warn_of_unit(Sheet *sheet, Place place, const char *unit, const char *doubt)
{
    add_note(
        sheet->arena, &sheet->warnings,
        "Line %zu of %s mentions %s, %s, so no column is taken to be in it. If one is, say so in its header.",
        place.line, decode_path(sheet->arena, sheet->file), unit, doubt);
}

/* "End play (µm)" may give the unit of the result alone, so it is not followed. */
static void take_title_unit(Sheet *sheet, Place place, const char *unit, Scope scope)
{
    const double factor = unit_factor(sheet->arena, place, unit, QUANTITY_LENGTH, 1);
    if (scope == OF_NOTHING) {
        if (factor != 1 && !has_unit_in_header(sheet)) {
            warn_of_unit(sheet, place, unit, "but not of what");
        }
        return;
    }
    if ((scope & OF_SIZES) != 0 && (scope != OF_ALL || sheet->unit_of_sizes[0] == '\0')) {
        sheet->unit_of_sizes = unit;
    }
    if ((scope & OF_DEVIATIONS) != 0 && (scope != OF_ALL || sheet->unit_of_deviations[0] == '\0')) {
        sheet->unit_of_deviations = unit;
    }
}

static Names words_of(Arena *arena, Cells row)
{
    static const char BREAKS[] = " \t\n,;:=()[]#";
    Names words = {0};
    for (size_t i = 0; i < row.count; i++) {
        for (const char *at = row.items[i].text; *(at += strspn(at, BREAKS)) != '\0';) {
            const char *end = at + strcspn(at, BREAKS);
            PUSH(arena, words, text_between(arena, at, end - (end[-1] == '.')));
            at = end;
        }
    }
    return words;
}

/* One that no column can be in, or that is not whole in one word. */
static bool is_strange_unit(const char *word)
{
    return word_is_among(word,
                         WORDS("m", "metre", "metres", "meter", "meters", "nm", "nanometres", "nanometers",
                               "ft", "feet", "thousandths", "hundredths", "tenths", "tausendstel",
                               "hundertstel", "milliemes", "centiemes", "1/100", "1/1000"));
}

/* A unit is of what the words just before it name: "sizes in mm, tolerances in µm". After a number, it is
 * that number's; and "in" is a unit only if no other word follows it. */
static void read_title_units(Sheet *sheet, Cells row)
{
    const Names words = words_of(sheet->arena, row);
    Scope scope = OF_NOTHING;
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        const char *plain = sheet_word(sheet->arena, word);
        const bool preposition = text_equal(plain, "in") && i + 1 < words.count &&
                                 scope_of(sheet_word(sheet->arena, words.items[i + 1])) == OF_NOTHING;
        if (unit_is_length(word) && !preposition && (i == 0 || !starts_with_number(words.items[i - 1]))) {
            take_title_unit(sheet, row.items[0].place, word, scope);
            scope = OF_NOTHING;
        } else if (is_strange_unit(plain) && !text_equal(word, "Nm") &&
                   (scope != OF_NOTHING || (i > 0 && word_is_among(words.items[i - 1], WORDS("in", "en"))))) {
            warn_of_unit(sheet, row.items[0].place, word, "which is not followed");
            scope = OF_NOTHING;
        } else if (scope_of(plain) != OF_NOTHING) {
            /* In "tolerance values" and "all tolerances", the narrower word holds. */
            const bool joined = i > 0 && word_is_among(words.items[i - 1], WORDS("and", "und", "et", "&"));
            const Scope own = scope_of(plain);
            scope = joined ? scope | own : scope == OF_NOTHING || own != OF_ALL ? own : scope;
        } else if (!word_is_among(plain,
                                  WORDS("in", "en", "are", "is", "given", "and", "und", "et", "&", "sind",
                                        "sont", "of", "measure", "length", "-", "shown", "stated"))) {
            scope = OF_NOTHING;
        }
    }
}

/* Some sheets put each column's unit just above its header. */
static bool take_units_above(Sheet *sheet, Cells row)
{
    size_t units = 0;
    for (size_t i = 0; i < row.count; i++) {
        if (unit_in(sheet->arena, row.items[i].text) != NULL) {
            units++;
        } else if (row.items[i].text[0] != '\0' && !labels_units(sheet->arena, row.items[i].text)) {
            return false;
        }
    }
    const bool one_for_all = units == 1 && row.items[0].text[0] != '\0';
    return units > 0 && !one_for_all && sheet_take_units(sheet, row);
}

/* A note at the foot is as good as a title. Elsewhere, or in a comment, it may be of some rows or of none. */
static void read_notes(Sheet *sheet)
{
    for (size_t row = sheet->rows.count; row-- > 0;) {
        const Cells cells = sheet->rows.items[row];
        const char *text = cells.items[cells.count - 1].text;
        if (count_filled(cells) > 1 || starts_with_number(text)) {
            continue;
        }
        Sheet noted = *sheet;
        noted.unit_of_sizes = noted.unit_of_deviations = "";
        noted.warnings = (Names){0};
        read_title_units(&noted, cells);
        const char *unit =
            noted.unit_of_deviations[0] != '\0' ? noted.unit_of_deviations : noted.unit_of_sizes;
        if (unit[0] != '\0' && row + 1 == sheet->rows.count && text[0] != '#') {
            read_title_units(sheet, cells);
            sheet->rows.count--;
        } else if (unit[0] != '\0' &&
                   unit_factor(sheet->arena, cells.items[0].place, unit, QUANTITY_LENGTH, 1) != 1 &&
                   !has_unit_in_header(sheet) && sheet->warnings.count < MOST_WARNED) {
            warn_of_unit(sheet, cells.items[0].place, unit, "but is no title");
        }
    }
}

void sheet_read_title(Sheet *sheet)
{
    sheet->unit_of_sizes = sheet->unit_of_deviations = "";
    for (size_t row = 0; row < sheet->above.count; row++) {
        const Cells cells = sheet->above.items[row];
        if (row + 1 == sheet->above.count && take_units_above(sheet, cells)) {
            break;
        }
        read_title_units(sheet, cells);
        if (sheet->title == NULL && cells.items[0].text[0] != '\0' &&
            !text_starts_with(cells.items[0].text, "sep=")) {
            sheet->title = cells.items[0].text;
        }
    }
    read_notes(sheet);
}

/* The position of the column that a header such as "Tol unit" is of, or SIZE_MAX. */
static size_t owner_of_units(const Sheet *sheet, size_t position)
{
    const char *word = sheet_word(sheet->arena, sheet->headings[position].text);
    for (size_t i = 0; i < sheet->header.count && holds_any(word, WORDS("unit", "einheit", "uom")); i++) {
        const char *stem = sheet_word(sheet->arena, sheet->headings[i].text);
        const char *found = stem[0] != '\0' ? strstr(word, stem) : NULL;
        if (found != NULL && sheet->headings[i].unit[0] == '\0' &&
            labels_units(sheet->arena, text_format(sheet->arena, "%.*s%s", (int)(found - word), word,
                                                   found + strlen(stem)))) {
            return i;
        }
    }
    return SIZE_MAX;
}

void sheet_take_unit_columns(Sheet *sheet)
{
    for (size_t position = 0; position < sheet->header.count; position++) {
        const size_t owner = sheet_reads(sheet, position) ? SIZE_MAX : owner_of_units(sheet, position);
        for (size_t row = 0; row < sheet->rows.count && owner != SIZE_MAX; row++) {
            const Cells cells = sheet->rows.items[row];
            const char *unit = row_cell(cells, position).text;
            const char *text = row_cell(cells, owner).text;
            if (unit_is_known(unit) && starts_with_number(text) &&
                isdigit((unsigned char)text[strlen(text) - 1])) {
                cells.items[owner].text = text_format(sheet->arena, "%s %s", text, unit);
            }
            sheet->headings[position].read_as = "units";
        }
    }
}
