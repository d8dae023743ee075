/* A cell, and its text as it is matched with words. */
#include <ctype.h>
#include <string.h>

#include "exchange/table/steps.h"

Cell row_cell(Cells row, size_t position)
{
    if (position < row.count) {
        return row.items[position];
    }
    return (Cell){"", {row.items[0].place.file, row.items[0].place.line, position + 1}};
}

Cell sheet_cell(const Sheet *sheet, size_t row, size_t column)
{
    return row_cell(sheet->rows.items[row], sheet->positions[column]);
}

bool starts_with_number(const char *text)
{
    return isdigit((unsigned char)text[strspn(text, "+-−±/., ")]) != 0;
}

bool says_nothing(const char *text)
{
    return text[strspn(text, "-–—")] == '\0';
}

bool is_spreadsheet_error(const char *text)
{
    return text[0] == '#' && word_is_among(text + 1, WORDS("DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!",
                                                           "VALUE!", "NV", "WERT!", "BEZUG!", "VALEUR!"));
}

size_t count_numbers(Cells row)
{
    size_t count = 0;
    for (size_t i = 0; i < row.count; i++) {
        count += starts_with_number(row.items[i].text);
    }
    return count;
}

size_t space_length(const char *text)
{
    static const char *const SPACES[] = {" ", "\t", "\n", "\u00A0", "\u202F", "\u200B"};
    for (size_t i = 0; i < COUNT(SPACES) && !(*text > ' ' && *text <= '~'); i++) {
        if (text_starts_with(text, SPACES[i])) {
            return strlen(SPACES[i]);
        }
    }
    return 0;
}

const char *cell_trimmed(char *text)
{
    while (space_length(text) > 0) {
        text += space_length(text);
    }
    char *end = text;
    for (char *at = text; *at != '\0';) {
        const size_t space = space_length(at);
        at += space > 0 ? space : 1;
        end = space > 0 ? end : at;
    }
    *end = '\0';
    return text + (*text == '\'');
}

static bool is_minus(const char *text)
{
    return text_starts_with(text, "−") || text_starts_with(text, "–");
}

const char *header_key(Arena *arena, const char *header, const char **unit)
{
    /* The letters of Latin-1 from U+00C0, and again from U+00E0, without their accents. */
    static const char PLAIN[] = "aaaaaaaceeeeiiiidnooooo?ouuuuy?y";
    const char *bracket = header + strcspn(header, "([");
    *unit = *bracket == '\0'
                ? ""
                : cell_trimmed(text_format(arena, "%.*s", (int)strcspn(bracket + 1, ")]"), bracket + 1));
    char *key = NEW(arena, char, strlen(header) + 1);
    char *end = key;
    for (const char *at = header; at < bracket; at++) {
        if (text_starts_with(at, "ß")) {
            end = stpcpy(end, "ss");
            at++;
        } else if ((unsigned char)at[0] == 0xC3) {
            *end++ = PLAIN[(unsigned char)*++at % 32];
        } else if (is_minus(at)) {
            *end++ = '-';
            at += strlen("−") - 1;
        } else if (space_length(at) > 0) {
            at += space_length(at) - 1;
        } else if (*at != '_' && *at != '.') {
            *end++ = (char)tolower((unsigned char)*at);
        }
    }
    /* In "Tol (+)" the bracket tells which column it is, and in "Tol (±)" it tells nothing. */
    const bool minus = text_equal(*unit, "-") || (is_minus(*unit) && text_width(*unit) == 1);
    if (minus || text_equal(*unit, "+")) {
        *end = minus ? '-' : '+';
    }
    const size_t signs = strspn(*unit, "+-/ ");
    *unit = minus ? ""
                  : *unit + (text_starts_with(*unit, "±") ? strlen("±") + strspn(*unit + strlen("±"), " ")
                                                          : signs);
    return key;
}

const char *without_hyphens(Arena *arena, const char *word)
{
    char *plain = text_copy(arena, word);
    char *end = plain;
    for (const char *at = word; *at != '\0'; at++) {
        if (*at != '?' && (*at != '-' || at == word || !isalpha((unsigned char)at[1]))) {
            *end++ = *at;
        }
    }
    *end = '\0';
    return plain;
}

bool holds_any(const char *word, const char *const *stems)
{
    while (*stems != NULL && strstr(word, *stems) == NULL) {
        stems++;
    }
    return *stems != NULL;
}

size_t count_filled(Cells row)
{
    size_t filled = 0;
    for (size_t i = 0; i < row.count; i++) {
        filled += row.items[i].text[0] != '\0';
    }
    return filled;
}

const char *sheet_word(Arena *arena, const char *text)
{
    const char *unit = NULL;
    return header_key(arena, text, &unit);
}
