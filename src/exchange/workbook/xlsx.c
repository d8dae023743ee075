/* Office Open XML workbooks (ECMA-376, part 1, clause 18). */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/words.h"
#include "exchange/limits.h"
#include "exchange/workbook/book.h"
#include "exchange/xml.h"

/* The built-in number formats of per cent, and those of dates and times. */
enum {
    FIRST_PER_CENT = 9,
    LAST_PER_CENT = 10,
    FIRST_DATE = 14,
    LAST_DATE = 22,
    FIRST_TIME = 45,
    LAST_TIME = 47
};
enum { LETTERS = 26, MOST_STYLES = 65536, MOST_FORMATS = 4096 };

typedef struct {
    const char *unit;
    bool is_date;
} Style;

typedef struct {
    Book *book;
    const Archive *archive;
    Arena *arena;
    const char *main;
    const XmlElement *relations;
    Names strings;
    LIST(Style) styles;
    bool uncomputed; /* written by a library, which stores 0 for every formula and asks to be recalculated */
} Workbook;

static const char *attribute(const XmlElement *element, const char *name)
{
    const char *value = xml_attribute(element, name);
    return value != NULL ? value : "";
}

static const XmlElement *read_part(const Workbook *workbook, const char *name)
{
    const char *text = name != NULL ? archive_text(workbook->arena, workbook->archive, name) : NULL;
    return text != NULL ? xml_parse(workbook->arena, workbook->book->path, text) : NULL;
}

/* The file that a relation of `source` leads to, by its id or the last word of its type; or NULL. */
static const char *related(Arena *arena, const char *source, const XmlElement *relations, const char *key)
{
    for (const XmlElement *link = xml_child(relations, "Relationship"); link != NULL;
         link = xml_next_alike(link)) {
        const char *type = strrchr(attribute(link, "Type"), '/');
        if (text_equal(attribute(link, "Id"), key) || (type != NULL && text_equal(type + 1, key))) {
            const char *target = attribute(link, "Target");
            return target[0] == '/' ? target + 1 : path_beside(arena, source, target);
        }
    }
    return NULL;
}

/* Plain, or in runs of several fonts. */
static const char *rich_text(Arena *arena, const XmlElement *element)
{
    Text text = {.arena = arena};
    for (const XmlElement *child = element != NULL ? element->first_child : NULL; child != NULL;
         child = child->next_sibling) {
        const XmlElement *run = text_equal(child->name, "r") ? xml_child(child, "t") : child;
        if (run != NULL && text_equal(run->name, "t")) {
            text_add(&text, "%s", run->text);
        }
    }
    /* A line's end is kept as an escape. */
    for (char *at = text.bytes; at != NULL && (at = strstr(at, "_x000D_")) != NULL;) {
        memset(at, ' ', strlen("_x000D_"));
    }
    return text_string(&text);
}

static void read_strings(Workbook *workbook)
{
    const char *name = related(workbook->arena, workbook->main, workbook->relations, "sharedStrings");
    Arena *scratch = arena_new(workbook->arena);
    const char *text = name != NULL ? archive_text(scratch, workbook->archive, name) : NULL;
    XmlStream *stream = text != NULL ? xml_open(scratch, workbook->book->path, text) : NULL;
    Arena *item = arena_new(scratch);
    for (XmlElement *element = NULL; stream != NULL && (element = xml_next(item, stream)) != NULL;
         arena_clear(item)) {
        if (text_equal(element->name, "si")) {
            xml_fill(item, stream, element);
            PUSH(workbook->arena, workbook->strings, text_copy(workbook->arena, rich_text(item, element)));
        }
    }
    arena_free(scratch);
}

/* From the first section of a code such as 0.00" mm", 0.0% or dd/mm/yy. */
static Style style_of_code(Arena *arena, const char *code)
{
    Style style = {0};
    char *unit = NEW(arena, char, strlen(code) + 1);
    char *end = unit;
    bool quoted = false;
    for (const char *at = code; *at != '\0' && (quoted || *at != ';'); at++) {
        const bool escaped = !quoted && *at == '\\' && at[1] != '\0';
        at += escaped;
        if (*at == '"' && !escaped) {
            quoted = !quoted;
        } else if (quoted || escaped || *at == '%' || (unsigned char)*at > '~') {
            /* Only a bare % scales the value. */
            *end = *at;
            end += *at != ' ' && (*at != '%' || !(quoted || escaped));
        } else if (*at == '[') {
            at = strchrnul(at, ']') - 1;
        } else if (strchr("0#?", *at) != NULL) {
            end = unit;
        } else {
            style.is_date |= strchr("dmyhDMYH", *at) != NULL;
        }
    }
    *end = '\0';
    style.unit = unit;
    style.is_date &= strpbrk(code, "#?") == NULL && code[0] != '0' && strcasecmp(code, "Standard") != 0;
    return style;
}

static Style built_in_style(size_t id)
{
    return (Style){id >= FIRST_PER_CENT && id <= LAST_PER_CENT ? "%" : "",
                   (id >= FIRST_DATE && id <= LAST_DATE) || (id >= FIRST_TIME && id <= LAST_TIME)};
}

static void read_styles(Workbook *workbook)
{
    Arena *arena = workbook->arena;
    const XmlElement *root =
        read_part(workbook, related(arena, workbook->main, workbook->relations, "styles"));
    Style *formats = NEW(arena, Style, MOST_FORMATS); /* zeroed unless the workbook defines it */
    for (const XmlElement *format = xml_child(xml_child(root, "numFmts"), "numFmt"); format != NULL;
         format = xml_next_alike(format)) {
        const size_t id = strtoul(attribute(format, "numFmtId"), NULL, 10);
        if (id < MOST_FORMATS) {
            formats[id] = style_of_code(arena, attribute(format, "formatCode"));
        }
    }
    for (const XmlElement *style = xml_child(xml_child(root, "cellXfs"), "xf");
         style != NULL && workbook->styles.count < MOST_STYLES; style = xml_next_alike(style)) {
        const size_t id = strtoul(attribute(style, "numFmtId"), NULL, 10);
        PUSH(arena, workbook->styles,
             id < MOST_FORMATS && formats[id].unit != NULL ? formats[id] : built_in_style(id));
    }
}

/* A date is stored as a count of days, and must not pass for a size: a spreadsheet makes one of 1/2. */
static const char *number_text(Arena *arena, const Workbook *workbook, const XmlElement *cell,
                               const char *stored)
{
    const size_t index = strtoul(attribute(cell, "s"), NULL, 10);
    const Style style = index < workbook->styles.count ? workbook->styles.items[index] : (Style){"", false};
    return style.is_date ? text_format(arena, "date %s", stored) : book_number(arena, stored, style.unit);
}

static void put_cell(Arena *arena, const Workbook *workbook, const XmlElement *cell, Place place)
{
    const char *type = attribute(cell, "t");
    const XmlElement *value = xml_child(cell, "v");
    const XmlElement *inline_text = xml_child(cell, "is");
    const char *text = value != NULL ? value->text : "";
    const bool stored = inline_text != NULL || (value != NULL && text_equal(type, "str")) ||
                        (text[0] != '\0' && !(workbook->uncomputed && text_equal(text, "0")));
    if (xml_child(cell, "f") != NULL && !stored) {
        book_refuse_formula(workbook->book, place.line, place.column);
    }
    if (inline_text != NULL) {
        text = rich_text(arena, inline_text);
    } else if (text[0] != '\0' && text_equal(type, "s")) {
        const size_t index = strtoul(text, NULL, 10);
        if (index >= workbook->strings.count) {
            fail_at(arena, place,
                    "the text of this cell is missing, so the workbook is damaged; save it again");
        }
        text = workbook->strings.items[index];
    } else if (text[0] != '\0' && text_equal(type, "b")) {
        text = text_equal(text, "0") ? "FALSE" : "TRUE";
    } else if (text[0] != '\0' && word_is_among(type, WORDS("", "n"))) {
        text = number_text(arena, workbook, cell, text);
    }
    book_put(workbook->book, place.line, place.column, text);
}

/* Of a reference such as AB12. One that is left out follows the last. */
static size_t column_of(const char *reference, size_t last)
{
    size_t column = 0;
    for (; isalpha((unsigned char)*reference) && column < MOST_SHEET_ROWS; reference++) {
        column = LETTERS * column + (size_t)(toupper((unsigned char)*reference) - 'A' + 1);
    }
    return column > 0 ? column : last + 1;
}

static void read_sheet(const Workbook *workbook, const char *name)
{
    Arena *scratch = arena_new(workbook->arena);
    Place place = {.file = workbook->book->tab.file};
    const char *text = name != NULL ? archive_text(scratch, workbook->archive, name) : NULL;
    if (text == NULL) {
        fail_at(scratch, place, "this sheet is missing, so the workbook is damaged; save it again");
    }
    XmlStream *stream = xml_open(scratch, workbook->book->path, text);
    Arena *item = arena_new(scratch);
    for (XmlElement *element = NULL; (element = xml_next(item, stream)) != NULL; arena_clear(item)) {
        if (text_equal(element->name, "row")) {
            const size_t number = strtoul(attribute(element, "r"), NULL, 10);
            place = (Place){place.file, number > 0 ? number : place.line + 1, 0};
        } else if (text_equal(element->name, "c")) {
            place.column = column_of(attribute(element, "r"), place.column);
            xml_fill(item, stream, element);
            put_cell(item, workbook, element, place);
        }
    }
    arena_free(scratch);
}

bool read_xlsx(Book *book, const Archive *archive)
{
    Arena *arena = arena_new(book->arena);
    Workbook workbook = {.book = book, .archive = archive, .arena = arena};
    const char *main = related(arena, "", read_part(&workbook, "_rels/.rels"), "officeDocument");
    workbook.main = main != NULL ? main : "xl/workbook.xml";
    const XmlElement *root = read_part(&workbook, workbook.main);
    if (xml_child(root, "sheets") == NULL) {
        return false;
    }
    const char *slash = strrchr(workbook.main, '/');
    const char *relations = text_format(arena, "_rels/%s.rels", slash != NULL ? slash + 1 : workbook.main);
    workbook.relations = read_part(&workbook, path_beside(arena, workbook.main, relations));
    workbook.uncomputed =
        word_is_among(attribute(xml_child(root, "calcPr"), "fullCalcOnLoad"), WORDS("1", "true"));
    read_strings(&workbook);
    read_styles(&workbook);
    Names read = {0};
    for (const XmlElement *sheet = xml_child(xml_child(root, "sheets"), "sheet"); sheet != NULL;
         sheet = xml_next_alike(sheet)) {
        const bool hidden = !word_is_among(attribute(sheet, "state"), WORDS("", "visible"));
        if (book_begin_sheet(book, attribute(sheet, "name"), hidden)) {
            const char *name = related(arena, workbook.main, workbook.relations, attribute(sheet, "id"));
            /* Sheets that shared a file would get round the limit on what is unpacked. */
            for (size_t i = 0; i < read.count && name != NULL; i++) {
                name = strcasecmp(read.items[i], name) == 0 ? NULL : name;
            }
            read_sheet(&workbook, name);
            PUSH(arena, read, name);
            book_end_sheet(book);
        }
    }
    arena_free(arena);
    return true;
}
