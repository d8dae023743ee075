/* Tells a workbook from a text file, and picks its sheets. */
#include <string.h>

#include "base/file.h"
#include "base/words.h"
#include "exchange/limits.h"
#include "exchange/workbook/book.h"

/* Where the path of a workbook ends and any #SHEET starts; NULL for another file. */
static const char *end_of_workbook(const char *path)
{
    for (const char *point = strchr(path, '.'); point != NULL; point = strchr(point + 1, '.')) {
        for (const char *const *ending = WORDS(".xlsx", ".xlsm", ".ods"); *ending != NULL; ending++) {
            const size_t length = strlen(*ending);
            if (strncasecmp(point, *ending, length) == 0 && (point[length] == '\0' || point[length] == '#')) {
                return point + length;
            }
        }
    }
    return NULL;
}

bool path_is_workbook(const char *path)
{
    return end_of_workbook(path) != NULL;
}

static Tabs read_workbook(Book *book, Text bytes)
{
    Arena *arena = book->arena;
    const Place place = {.file = book->path};
    Arena *scratch = arena_new(arena);
    const Archive *archive = archive_open(scratch, book->path, bytes);
    if (!read_xlsx(book, archive) && !read_ods(book, archive)) {
        fail_at(arena, place,
                "this archive is not a workbook that can be read; save it as .xlsx, .ods or CSV");
    }
    arena_free(scratch);
    if (book->tabs.list.count > 0) {
        return book->tabs;
    }
    for (size_t i = 0; book->wanted != NULL && i < book->sheets.count; i++) {
        if (strcasecmp(book->sheets.items[i], book->wanted) == 0) {
            fail_at(arena, place, "the sheet '%s' is empty; name another", book->wanted);
        }
    }
    if (book->wanted != NULL) {
        fail_at(arena, place, "there is no sheet '%s'; %s", book->wanted,
                text_suggest(arena, book->wanted, book->sheets.items, book->sheets.count));
    }
    fail_at(arena, place, "every sheet of this workbook is empty or hidden");
}

Tabs read_tabs(Arena *arena, const char *path, const char *sheet, size_t most_bytes)
{
    const char *end = end_of_workbook(path);
    Book book = {.arena = arena,
                 .path = end != NULL ? text_between(arena, path, end) : text_copy(arena, path),
                 .wanted = end != NULL && *end == '#' ? end + 1 : sheet,
                 .bytes_left = most_bytes};
    Text bytes = {.arena = arena};
    bytes.bytes =
        file_read_bytes(arena, book.path, end != NULL ? MOST_WORKBOOK_BYTES : most_bytes, &bytes.length);
    if (text_starts_with(bytes.bytes, "PK\3\4")) {
        return read_workbook(&book, bytes);
    }
    if (text_starts_with(bytes.bytes, "\xD0\xCF\x11\xE0")) {
        fail_at(arena, (Place){.file = book.path},
                "this is an .xls workbook, or one with a password; save it as .xlsx, .ods or CSV");
    }
    if (text_starts_with(bytes.bytes, "{\\rtf") || text_starts_with(bytes.bytes, "%PDF-")) {
        fail_at(arena, (Place){.file = book.path},
                "this is a document for printing, in %s; save it as plain text or CSV",
                bytes.bytes[0] == '%' ? "PDF" : "RTF");
    }
    expect_file_size(arena, book.path, bytes.length, most_bytes);
    PUSH(arena, book.tabs.list,
         (Tab){NULL, book.path, decode_text_in_place(arena, book.path, bytes.bytes, bytes.length)});
    return book.tabs;
}

Tab read_tab(Arena *arena, const char *path, const char *sheet, size_t most_bytes)
{
    const Tabs tabs = read_tabs(arena, path, sheet, most_bytes);
    if (tabs.list.count > 1) {
        Names names = {0};
        for (size_t i = 0; i < tabs.list.count; i++) {
            PUSH(arena, names, tabs.list.items[i].name);
        }
        fail_at(arena, (Place){.file = path},
                "the workbook has the sheets %s; pick one with --sheet NAME, or with #NAME after its path",
                text_join(arena, names.items, names.count, "and"));
    }
    return tabs.list.items[0];
}
