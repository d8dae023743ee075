#include "model/solver/output.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 64 };

static const char SEPARATORS[] = " \t\n=:;,\"()[]{}|";

typedef struct {
    const char *start;
    size_t length;
} Word;

static bool is_in_word(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

/* The end of the last occurrence that is not part of a longer word, as 'gap' is of 'gap2'; or NULL. */
static const char *after_mark(const char *text, const char *mark)
{
    const size_t length = strlen(mark);
    const char *last = NULL;
    for (const char *at = strstr(text, mark); at != NULL; at = strstr(at + 1, mark)) {
        if (!(at > text && is_in_word(at[-1]) && is_in_word(at[0])) &&
            !(is_in_word(at[length - 1]) && is_in_word(at[length]))) {
            last = at + length;
        }
    }
    return last;
}

/* Unless commas part the words, one that follows a whole number may be a decimal comma: it stays in the word,
 * which is then no number. */
static Word next_word(const char *text, bool parted_by_commas)
{
    Word word = {text + strspn(text, SEPARATORS), 0};
    word.length = strcspn(word.start, SEPARATORS);
    const char *end = word.start + word.length;
    if (!parted_by_commas && *end == ',' && isdigit((unsigned char)end[1]) &&
        memchr(word.start, '.', word.length) == NULL) {
        word.length += 1 + strcspn(end + 1, SEPARATORS);
    }
    return word;
}

/* Also reads Fortran's 1.5D+03, and its 1.5-103 for 1.5E-103. NaN if it is no number. */
static double word_number(Word word)
{
    char plain[2 * LONGEST_NUMBER] = "";
    if (word.length == 0 || word.length >= LONGEST_NUMBER ||
        strspn(word.start, "0123456789+-.eEdD") < word.length) {
        return NAN;
    }
    for (size_t i = 0, end = 0; i < word.length; i++) {
        const char character = word.start[i];
        if (i > 0 && i + 4 == word.length && (character == '-' || character == '+') &&
            isdigit((unsigned char)word.start[i - 1]) && strchr(plain, '.') != NULL) {
            plain[end++] = 'e';
        }
        plain[end++] = (char)(tolower((unsigned char)character) == 'd' ? 'e' : character);
    }
    char *end = NULL;
    const double number = strtod(plain, &end);
    return *end == '\0' ? number : NAN;
}

static double required_number(const Arena *arena, const SolverOutput *output, Word word)
{
    const double number = word_number(word);
    if (!isfinite(number)) {
        fail_at(arena, (Place){.file = output->file}, "expected a number for '%s', but found %s%.*s%s",
                output->key->text, word.length > 0 ? "'" : "nothing",
                word.length < LONGEST_NUMBER ? (int)word.length : LONGEST_NUMBER, word.start,
                word.length > 0 ? "'" : "");
    }
    return number;
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

/* A row that starts with a spoilt number still belongs to the table, so that it is not passed over. */
static bool is_row(const char *line)
{
    const char *start = line + strspn(line, " \t\"|");
    char *end = NULL;
    const bool numeric = *start != '\n' && (strtod(start, &end), end > start);
    return numeric && (isdigit((unsigned char)end[-1]) || !is_in_word(*end));
}

static bool is_parted_by_commas(const char *line, const char *end)
{
    line += strspn(line, " \t");
    const size_t first = strcspn(line, ", \t;\n");
    return line[first] == ',' && memchr(line, ';', (size_t)(end - line)) == NULL;
}

/* Between commas or semicolons, an empty cell counts. */
static Word cell_of(const char *line, size_t column)
{
    const char *end = line + strcspn(line, "\n");
    const bool commas = is_parted_by_commas(line, end);
    const bool marked = commas || memchr(line, ';', (size_t)(end - line)) != NULL;
    const char *stops = commas ? ",\n" : ";\n";
    for (size_t i = 1; i < column && line < end; i++) {
        const Word word = next_word(line, commas);
        line = marked ? line + strcspn(line, stops) + 1 : word.start + word.length;
    }
    if (line >= end) {
        return (Word){end, 0};
    }
    const Word word = next_word(line, commas);
    return word.start < (marked ? line + strcspn(line, stops) : end) ? word : (Word){end, 0};
}

static double combined(Take take, double so_far, double value)
{
    switch (take) {
    case TAKE_FIRST:
        return so_far;
    case TAKE_LAST:
        return value;
    case TAKE_MIN:
        return fmin(so_far, value);
    case TAKE_MAX:
    case TAKE_MAX_ABS:
        return fmax(so_far, value);
    default:
        return so_far + value;
    }
}

/* The table starts at the first line that is not blank, and ends before the first that is no row. */
static double from_table(const Arena *arena, const SolverOutput *output, const char *line)
{
    line += strspn(line, " \t\n");
    double result = NAN;
    size_t rows = 0;
    for (; is_row(line); line = next_line(line)) {
        const double number = required_number(arena, output, cell_of(line, output->column));
        const double value = output->take == TAKE_MAX_ABS ? fabs(number) : number;
        result = rows++ == 0 ? value : combined(output->take, result, value);
    }
    if (rows == 0) {
        fail_at(arena, (Place){.file = output->file}, "expected rows of numbers for '%s', but found none",
                output->key->text);
    }
    return output->take == TAKE_MEAN ? result / (double)rows : result;
}

double output_find(Arena *arena, const SolverOutput *output, const char *text)
{
    const bool marked = output->after[0] != '\0';
    const char *start = marked ? after_mark(text, output->after) : text;
    if (start == NULL) {
        fail_at(arena, (Place){.file = output->file}, "the text '%s' is not there", output->after);
    }
    if (output->column == 0) {
        return required_number(arena, output, next_word(start, false));
    }
    return from_table(arena, output, marked ? next_line(start) : start);
}
