/* The text report of PC-DMIS. A dimension opens with "DIM LOC1= LOCATION OF CIRCLE CIR1 UNITS=MM". A line of
 * headers follows, from AX on and in any order, and then a line for each axis, with its figures set right. */
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "exchange/inspection/formats.h"
#include "exchange/limits.h"

enum { MOST_NAMED = 10 };

typedef struct {
    const char *text;
    size_t end; /* its column on the line; or its count of cells, where separators part them */
} Word;

typedef LIST(Word) Words;

typedef struct {
    Arena *arena;
    const InspectionRequest *request;
    InspectionFile file;
    Characteristic dimension; /* its name is NULL outside one */
    const char *unit;
    Words headers;
    char separator;
    size_t passed_over;
} Report;

bool is_pcdmis(const char *text)
{
    for (const char *at = text; (at = strstr(at, "DIM ")) != NULL; at++) {
        const char *start = at;
        while (start > text && strchr(" \t\"", start[-1]) != NULL) {
            start--;
        }
        if ((start == text || start[-1] == '\n') && at[strcspn(at, "=\n")] == '=') {
            return strstr(at, "AX") != NULL;
        }
    }
    return false;
}

static Words split(const Report *report, const char *line, char separator)
{
    Words words = {0};
    const char *breaks = separator == ' ' ? " \t\"" : text_format(report->arena, "%c", separator);
    size_t cell = 0;
    for (const char *at = line; *at != '\0'; cell++) {
        const char *end = at + strcspn(at, breaks);
        const bool quoted = end - at >= 2 && *at == '"' && end[-1] == '"';
        const char *text = end > at ? trimmed_between(report->arena, at + quoted, end - quoted) : "";
        if (text[0] != '\0') {
            PUSH(report->arena, words, (Word){text, separator == ' ' ? (size_t)(end - line) : cell});
        }
        if (words.count > MOST_TABLE_COLUMNS) {
            fail_at(report->arena, report->dimension.place, "this line has more than %d words, the limit",
                    MOST_TABLE_COLUMNS);
        }
        at = end + (*end != '\0');
    }
    return words;
}

/* A dimension between two features, or of form, is not of one feature's place or size. */
static void open_dimension(Report *report, const char *line)
{
    const char *equals = strchr(line, '=');
    const char *units = strcasestr(equals, "UNITS=");
    const char *end = units != NULL ? units : equals + 1 + strcspn(equals + 1, ",;\t\"");
    const Words words = split(report, text_between(report->arena, equals + 1, end), ' ');
    report->dimension.name = trimmed_between(report->arena, line + strlen("DIM "), equals);
    report->dimension.feature = "";
    for (size_t i = 0; i + 2 < words.count && report->dimension.feature[0] == '\0'; i++) {
        if (text_equal(words.items[i].text, "OF")) {
            report->dimension.feature = words.items[i + 2].text;
        }
    }
    report->headers.count = 0;
}

static size_t apart(size_t first, size_t second)
{
    return first > second ? first - second : second - first;
}

/* The headers that an axis without a tolerance has figures for. */
static Words untoleranced(const Report *report)
{
    Words headers = {0};
    for (size_t i = 0; i < report->headers.count; i++) {
        if (!holds_any(report->headers.items[i].text, WORDS("TOL", "BONUS"))) {
            PUSH(report->arena, headers, report->headers.items[i]);
        }
    }
    return headers;
}

static bool is_set_right(Words figures, Words headers)
{
    size_t under = 0;
    for (size_t i = 1, k = 0; i < figures.count; i++) {
        while (k < headers.count && headers.items[k].end < figures.items[i].end) {
            k++;
        }
        under += k < headers.count && headers.items[k].end == figures.items[i].end;
    }
    return under + 1 == figures.count;
}

/* With a figure for each header, they go in order. Otherwise each goes under the header that ends nearest. */
static const char *figure_under(const Report *report, Words headers, Words figures, const char *const *names)
{
    for (size_t i = 1; i < figures.count; i++) {
        size_t nearest = i;
        for (size_t k = 0; k < headers.count && (figures.count != headers.count || report->separator != ' ');
             k++) {
            const size_t end = figures.items[i].end;
            if (k == 0 || apart(headers.items[k].end, end) < apart(headers.items[nearest].end, end)) {
                nearest = k;
            }
        }
        if (word_is_among(headers.items[nearest].text, names)) {
            return figures.items[i].text;
        }
    }
    return NULL;
}

/* Keeps the axis, and a modifier that stands for a figure; but not the bar that pictures the deviation. */
static Words only_figures(Words words)
{
    size_t kept = 1;
    for (size_t i = 1; i < words.count; i++) {
        const char *text = words.items[i].text;
        words.items[kept] = words.items[i];
        kept += strpbrk(text, "0123456789") != NULL || word_is_among(text, WORDS("RFS", "MMC", "LMC"));
    }
    words.count = kept;
    return words;
}

static void read_axis(Report *report, Words words)
{
    const char *const *const headers[AMOUNT_KINDS] = {[AS_ACTUAL] = WORDS("MEAS", "MEASURED", "MESS"),
                                                      [AS_NOMINAL] = WORDS("NOMINAL", "NOM", "NENNWERT"),
                                                      [AS_DEVIATION] = WORDS("DEV", "ABW")};
    words = only_figures(words);
    Characteristic own = report->dimension;
    own.axis = words.items[0].text;
    own.aspect = text_equal(own.axis, "M") && own.feature[0] == '\0'
                     ? ASPECT_UNSAID
                     : measurand_called(report->arena, own.axis).aspect;
    /* D1 and the like are the sizes of datums, for their bonus. */
    if (own.axis[0] == 'D' && starts_with_number(own.axis + 1)) {
        return;
    }
    /* Where runs of spaces were lost, the count of figures must tell which are missing. */
    const Words fewer = untoleranced(report);
    const Words over = words.count == fewer.count && report->separator == ' ' &&
                               own.aspect != ASPECT_POSITION && !is_set_right(words, report->headers)
                           ? fewer
                           : report->headers;
    for (AmountKind kind = AS_ACTUAL; kind < AMOUNT_KINDS; kind++) {
        const char *figure = figure_under(report, over, words, headers[kind]);
        if (figure != NULL) {
            own.amounts[kind] = machine_amount(report->arena, (Cell){figure, own.place},
                                               text_equal(own.axis, "A") ? "deg" : report->unit);
        }
    }
    if (own.amounts[AS_ACTUAL].cell.text == NULL && own.amounts[AS_DEVIATION].cell.text == NULL) {
        fail_at(report->arena, own.place,
                "no figure of this line stands under MEAS or DEV; report one of them");
    }
    add_characteristic(report->arena, &report->file, own);
}

static size_t count_figures(Words words)
{
    size_t count = 0;
    for (size_t i = 0; i < words.count; i++) {
        count += starts_with_number(words.items[i].text) && strpbrk(words.items[i].text, ":/") == NULL &&
                 strpbrk(words.items[i].text, ".,") != NULL;
    }
    return count;
}

static void read_line(Report *report, const char *line)
{
    const char *start = line + strspn(line, " \t\"");
    /* A long first line goes on in the next. */
    const char *units = strcasestr(line, "UNITS=");
    if (units != NULL) {
        units += strlen("UNITS=");
        report->unit = text_between(report->arena, units, units + strcspn(units, " ,;\t\""));
    }
    const char *serial = strstr(line, "SER NUMBER");
    if (serial != NULL && strchr(serial, ':') != NULL) {
        serial = strchr(serial, ':') + 1;
        serial += strspn(serial, " \t,;\"");
        const char *gap = strstr(serial, "  ");
        const char *end = serial + strcspn(serial, "\t,;\"");
        serial = trimmed_between(report->arena, serial, gap != NULL && gap < end ? gap : end);
        report->dimension.serial = serial[0] != '\0' && strchr(serial, ':') == NULL ? serial : NULL;
    } else if (text_starts_with(start, "DIM ") && strchr(start, '=') != NULL) {
        open_dimension(report, start);
    } else if (text_starts_with(start, "AX") && report->dimension.name != NULL &&
               report->headers.count == 0) {
        const char *separator = strpbrk(start, ",;\t");
        report->separator = (char)(separator != NULL ? *separator : ' ');
        report->headers = split(report, line, report->separator);
    } else {
        const Words words = split(report, line, report->separator);
        const size_t figures = count_figures(words);
        if (report->headers.count > 0 && figures > 0 && strlen(words.items[0].text) <= 2 &&
            !starts_with_number(words.items[0].text)) {
            read_axis(report, words);
            return;
        }
        if (figures > 0 && strchr(line, '=') == NULL && strchr(line, ':') == NULL &&
            report->passed_over++ < MOST_NAMED && (figures > 1 || report->headers.count > 0)) {
            add_note(
                report->request->remarks_arena, report->request->remarks.warnings,
                "Line %zu of %s holds figures, but is not an axis of a dimension (DIM), and is not read.",
                report->dimension.place.line, decode_path(report->arena, report->dimension.place.file));
        }
        /* Any other block has headers of its own, and is of another feature. */
        if (strstr(line, "NOMINAL") != NULL || text_starts_with(start, "END OF")) {
            report->dimension.name = NULL;
            report->headers.count = 0;
        }
    }
}

/* A report that was pasted from a document has spaces that do not break. */
static char *with_plain_spaces(Arena *arena, const char *text)
{
    char *plain = NEW(arena, char, strlen(text) + 1);
    for (char *end = plain; *text != '\0'; text++) {
        const bool unbroken = text_starts_with(text, "\u00A0");
        *end++ = (char)(unbroken ? ' ' : *text);
        text += unbroken;
    }
    return plain;
}

InspectionFile read_pcdmis(Arena *arena, Tab tab, const InspectionRequest *request)
{
    Report report = {
        .arena = arena, .request = request, .dimension.place.file = tab.file, .unit = "", .separator = ' '};
    for (char *rest = with_plain_spaces(arena, tab.text); rest != NULL;) {
        report.dimension.place.line++;
        read_line(&report, strsep(&rest, "\n"));
    }
    return report.file;
}
