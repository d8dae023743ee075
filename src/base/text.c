#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 24, LONGEST_COMPARED = 64, SHORT_TEXT = 256 };

/* Returns the new bytes, which have a zero after them. */
static char *lengthen(Text *text, size_t length)
{
    text->bytes = arena_grow(text->arena, text->bytes, text->length + length + 1, &text->capacity, 1);
    text->length += length;
    text->bytes[text->length] = '\0';
    return text->bytes + text->length - length;
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    memcpy(lengthen(text, length), bytes, length);
}

/* Most texts are short, and are formatted once. */
void text_add_list(Text *text, const char *format, va_list arguments)
{
    char first[SHORT_TEXT];
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(first, sizeof first, format, again);
    va_end(again);
    if (length < 0) {
        fail_without_memory(text->arena);
    }
    if (length < SHORT_TEXT) {
        text_add_bytes(text, first, (size_t)length);
    } else {
        vsnprintf(lengthen(text, (size_t)length), (size_t)length + 1, format, arguments);
    }
}

void text_add(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_add_list(text, format, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text)
{
    return text->bytes != NULL ? text->bytes : "";
}

char *text_format(Arena *arena, const char *format, ...)
{
    Text text = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    return text.bytes;
}

char *text_copy(Arena *arena, const char *string)
{
    return COPY(arena, char, string, strlen(string) + 1);
}

char *text_between(Arena *arena, const char *start, const char *end)
{
    const size_t length = (size_t)(end - start);
    return memcpy(NEW(arena, char, length + 1), start, length);
}

char *text_export(const Arena *arena, const char *string)
{
    char *copy = strdup(string);
    if (copy == NULL) {
        fail_without_memory(arena);
    }
    return copy;
}

void ptol_text_free(char *text)
{
    free(text);
}

/* Most words differ in their first letter, which spares a call. */
bool text_equal(const char *first, const char *second)
{
    return first[0] == second[0] && strcmp(first, second) == 0;
}

bool text_starts_with(const char *string, const char *prefix)
{
    return prefix[0] == '\0' || (string[0] == prefix[0] && strncmp(string, prefix, strlen(prefix)) == 0);
}

size_t text_width(const char *string)
{
    size_t width = 0;
    for (; *string != '\0'; string++) {
        width += ((unsigned char)*string & 0xC0U) != 0x80U;
    }
    return width;
}

const char *text_join(Arena *arena, const char *const *names, size_t count, const char *last_word)
{
    Text text = {.arena = arena};
    const size_t shown = count <= MOST_LISTED ? count : MOST_LISTED - 1;
    for (size_t i = 0; i < shown; i++) {
        if (i > 0 && i + 1 == count) {
            text_add(&text, " %s %s", last_word, names[i]);
        } else {
            text_add(&text, "%s%s", i > 0 ? ", " : "", names[i]);
        }
    }
    if (shown < count) {
        text_add(&text, " %s %zu more", last_word, count - shown);
    }
    return text_string(&text);
}

static size_t least(size_t first, size_t second)
{
    return first < second ? first : second;
}

static bool same_letter(char first, char second)
{
    return tolower((unsigned char)first) == tolower((unsigned char)second);
}

size_t text_edits(const char *first, const char *second)
{
    const size_t rows = strnlen(first, LONGEST_COMPARED);
    const size_t columns = strnlen(second, LONGEST_COMPARED);
    size_t edits[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            const size_t replaced = edits[i - 1][j - 1] + !same_letter(first[i - 1], second[j - 1]);
            edits[i][j] = least(replaced, least(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
                edits[i][j] = least(edits[i][j], edits[i - 2][j - 2] + 1);
            }
        }
    }
    return edits[rows][columns];
}

const char *text_suggest(Arena *arena, const char *word, const char *const *known, size_t count)
{
    const char *nearest = NULL;
    /* One edit makes another quantity of x or dx, and is no slip. */
    const bool is_component = strlen(word) <= 2 && strpbrk(word, "xyzXYZ") != NULL;
    size_t fewest = is_component ? 1 : least(strlen(word) / 3, 3) + 2;
    for (size_t i = 0; i < count; i++) {
        const size_t edits = text_edits(word, known[i]);
        if (edits < fewest) {
            fewest = edits;
            nearest = known[i];
        }
    }
    if (nearest != NULL) {
        return text_format(arena, "did you mean '%s'?", nearest);
    }
    return count == 0 ? "there are none"
                      : text_format(arena, "expected %s", text_join(arena, known, count, "or"));
}

void add_note(Arena *arena, Names *notes, const char *format, ...)
{
    Text note = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&note, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < notes->count; i++) {
        if (text_equal(notes->items[i], note.bytes)) {
            return;
        }
    }
    PUSH(arena, *notes, note.bytes);
}
