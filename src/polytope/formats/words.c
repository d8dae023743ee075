#include "polytope/formats/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"

enum {
    LARGEST_FILE = 1 << 28,
    LONGEST_NUMBER = 20000,
    LARGEST_EXPONENT = 400,
    MOST_WORDS_IN_A_LINE = 1000000
};

static const char DIGITS[] = "0123456789";
static const char NO_BREAK_SPACE[] = "\xC2\xA0";

WordReader word_reader(Arena *arena, const char *path)
{
    WordReader reader = {.arena = arena, .path = path, .rest = file_read_text(arena, path, LARGEST_FILE)};
    for (char *space = reader.rest; (space = strstr(space, NO_BREAK_SPACE)) != NULL;) {
        space[0] = space[1] = ' ';
    }
    const char *mark = strstr(reader.rest, ROUNDED_MARK);
    if (mark != NULL) {
        reader.stated_noise =
            fmin(fmax(strtod(mark + strlen(ROUNDED_MARK), NULL), DBL_EPSILON), COARSEST_TOLERANCE);
    }
    return reader;
}

bool next_line(WordReader *reader)
{
    static const char BLANKS[] = " \t\f\v";
    reader->words.count = 0;
    while (reader->words.count == 0 && *reader->rest != '\0') {
        char *line = reader->rest;
        char *end = line + strcspn(line, "\n");
        reader->rest = *end != '\0' ? end + 1 : end;
        reader->line++;
        *end = '\0';
        char *position = NULL;
        for (char *word = strtok_r(line, BLANKS, &position); word != NULL;
             word = strtok_r(NULL, BLANKS, &position)) {
            if (reader->words.count == MOST_WORDS_IN_A_LINE) {
                fail_at(reader->arena, line_place(reader), "this line has more than %d words, the limit",
                        MOST_WORDS_IN_A_LINE);
            }
            PUSH(reader->arena, reader->words, (Word){word, reader->line, (size_t)(word - line) + 1});
        }
    }
    return reader->words.count > 0;
}

Place word_place(const WordReader *reader, Word word)
{
    return (Place){reader->path, word.line, word.column};
}

Place line_place(const WordReader *reader)
{
    return (Place){reader->path, reader->line, 0};
}

const char *word_origin(const WordReader *reader, Word word)
{
    return text_format(reader->arena, "%s:%zu", reader->path, word.line);
}

bool word_is(Word word, const char *keyword)
{
    return strcasecmp(word.text, keyword) == 0;
}

bool word_starts_number(Word word)
{
    const char *text = word.text + (word.text[0] == '-' || word.text[0] == '+');
    return isdigit((unsigned char)text[text[0] == '.']);
}

size_t word_count(const WordReader *reader, Word word, const char *what, size_t least, size_t most)
{
    const unsigned long long count = strtoull(word.text, NULL, 10);
    if (word.text[strspn(word.text, DIGITS)] != '\0' || count < least || count > most) {
        fail_at(reader->arena, word_place(reader, word),
                "%s must be a whole number from %zu to %zu, not '%.40s'", what, least, most, word.text);
    }
    return count;
}

/* Returns the end of the decimal at `text`, or NULL if there is none or its exponent is absurd. */
static const char *skip_decimal(const char *text)
{
    text += *text == '-' || *text == '+';
    size_t digits = strspn(text, DIGITS);
    text += digits;
    if (*text == '.') {
        const size_t decimals = strspn(++text, DIGITS);
        digits += decimals;
        text += decimals;
    }
    if (*text == 'e' || *text == 'E') {
        char *end = NULL;
        const long exponent = strtol(text + 1, &end, 10);
        text = end == text + 1 || exponent < -LARGEST_EXPONENT || exponent > LARGEST_EXPONENT ? NULL : end;
    }
    return digits > 0 ? text : NULL;
}

/* Checks a number's form, and returns its denominator's text or NULL. */
static const char *check_number(const WordReader *reader, Word word)
{
    const char *end = skip_decimal(word.text);
    const char *denominator = end != NULL && *end == '/' ? end + 1 : NULL;
    end = denominator != NULL ? skip_decimal(denominator) : end;
    if (end == NULL || *end != '\0') {
        fail_at(reader->arena, word_place(reader, word), "'%.40s' is not a number; %s", word.text,
                strchr(word.text, ',') != NULL
                    ? "use a decimal point, and blanks between numbers"
                    : "write it as -3, 2/5, 0.4 or 4e-1, with an exponent within 400");
    }
    if (end - word.text > LONGEST_NUMBER) {
        fail_at(reader->arena, word_place(reader, word), "this number has more than %d characters, the limit",
                LONGEST_NUMBER);
    }
    return denominator;
}

/* `value` is an array of two, of which the second is scratch. */
static void read_rational(const WordReader *reader, Word word, mpq_ptr value)
{
    const char *denominator = check_number(reader, word);
    big_rational_from_decimal(value, word.text, strcspn(word.text, "/"));
    if (denominator != NULL) {
        big_rational_from_decimal(value + 1, denominator, strlen(denominator));
        if (mpq_sgn(value + 1) == 0) {
            fail_at(reader->arena, word_place(reader, word), "'%.40s' divides by zero", word.text);
        }
        mpq_div(value, value, value + 1);
    }
}

static double read_double(const WordReader *reader, Word word, mpq_ptr scratch)
{
    double value = strtod(word.text, NULL);
    if (check_number(reader, word) != NULL) {
        read_rational(reader, word, scratch);
        value = big_rational_to_double(scratch);
    }
    if (!(fabs(value) <= LARGEST_ROUNDED)) {
        fail_at(reader->arena, word_place(reader, word),
                "'%.40s' is too large for floating point; use --exact", word.text);
    }
    return value;
}

/* A row is kept in whole numbers, so each of them grows as long as this. */
static void widen_denominator(const WordReader *reader, Word word, mpq_srcptr value, mpz_ptr common)
{
    mpz_lcm(common, common, mpq_denref(value));
    if (mpz_sizeinbase(common, 10) > LONGEST_NUMBER + LARGEST_EXPONENT) {
        fail_at(reader->arena, word_place(reader, word),
                "this row's common denominator has more than %d digits, the limit; use --float",
                LONGEST_NUMBER);
    }
}

Row words_add_row(const WordReader *reader, const Word *words, Rows *rows)
{
    Arena *scratch = arena_new(reader->arena);
    mpq_ptr rationals = big_rationals_new(scratch, rows->width + 2);
    mpz_ptr denominator = mpq_denref(rationals + rows->width + 1);
    double *values = NEW(scratch, double, rows->width);
    for (size_t j = 0; j < rows->width; j++) {
        if (rows->exact) {
            read_rational(reader, words[j], rationals + j);
            widen_denominator(reader, words[j], rationals + j, denominator);
        } else {
            values[j] = read_double(reader, words[j], rationals);
        }
    }
    const Row row = rows->exact ? rows_add_rationals(rows, rationals) : rows_add_doubles(rows, values);
    arena_free(scratch);
    return row;
}

/* From the first digit that is not zero to the last. Integers and fractions are not rounded: 0. */
static size_t significant_digits(const char *number)
{
    size_t seen = 0;
    size_t digits = 0;
    for (const char *at = strchr(number, '.') != NULL ? number : "";
         *at != '\0' && !isalpha((unsigned char)*at); at++) {
        seen += isdigit((unsigned char)*at) && (seen > 0 || *at != '0');
        digits = *at >= '1' && *at <= '9' ? seen : digits;
    }
    return digits;
}

double words_noise(const WordReader *reader, const WordList *numbers)
{
    if (reader->stated_noise > 0) {
        return reader->stated_noise;
    }
    size_t most = 0;
    for (size_t i = 0; i < numbers->count; i++) {
        const size_t digits = significant_digits(numbers->items[i].text);
        most = digits > most ? digits : most;
    }
    return most >= FEWEST_ROUNDED_DIGITS && most <= MOST_ROUNDED_DIGITS ? 5 * pow(10, -(double)most)
                                                                        : DBL_EPSILON;
}
