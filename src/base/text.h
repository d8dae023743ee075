/* UTF-8 text in an arena: formatting, building, and suggestions for misspelt names. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>

#include "base/context.h"

typedef LIST(const char *) Names;

/* Text under construction. Start from `(Text){.arena = arena}`. */
typedef struct {
    Arena *arena;
    char *bytes;
    size_t length, capacity;
} Text;

void text_add(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_add_list(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void text_add_bytes(Text *text, const char *bytes, size_t length);
const char *text_string(const Text *text);

char *text_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *text_copy(Arena *arena, const char *string);
char *text_between(Arena *arena, const char *start, const char *end);
/* A copy for the caller of the library, who frees it with ptol_text_free. */
char *text_export(const Arena *arena, const char *string);

bool text_equal(const char *first, const char *second);
bool text_starts_with(const char *string, const char *prefix);
/* The number of characters, which is the number of columns for all but wide scripts. */
size_t text_width(const char *string);

/* "a, b and c", with `last_word` before the last name. A long list ends with how many more there are. */
const char *text_join(Arena *arena, const char *const *names, size_t count, const char *last_word);
/* Edits between two words, where case is free and swapping two neighbours is one edit. */
size_t text_edits(const char *first, const char *second);
/* "did you mean 'x'?" if one of `known` is near `word`, or else "expected a, b or c". */
const char *text_suggest(Arena *arena, const char *word, const char *const *known, size_t count);

/* Where to tell the user of a harmless assumption, and of why an answer may not be true. */
typedef struct {
    Names *notes, *warnings;
} Remarks;

/* Adds a sentence to a list of notes or of warnings, unless it is there already. */
void add_note(Arena *arena, Names *notes, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
