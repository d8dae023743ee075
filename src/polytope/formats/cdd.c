/* The format of cddlib and lrs: free text and options, `begin`, "rows columns type", the rows, `end`, and
 * more options. Only the options that change the set are heeded. */
#include <string.h>

#include "polytope/formats/each.h"

typedef struct {
    WordReader *reader;
    ptol_description description;
    WordList linearity, numbers;
    bool nonnegative;
    size_t declared_rows, width; /* SIZE_MAX rows for lrs's asterisks */
    bool real;
    Place end;
} CddFile;

static bool is_comment(Word word)
{
    return strchr("*%#", word.text[0]) != NULL;
}

static bool names_description(Word word)
{
    return word_is(word, "H-representation") || word_is(word, "V-representation");
}

static void read_linearity(CddFile *file)
{
    WordReader *reader = file->reader;
    const size_t count =
        word_count(reader, reader->words.items[1], "the number of linear rows", 0, INT32_MAX);
    const Place place = line_place(reader);
    file->linearity.count = 0;
    for (size_t at = 2;; at = 0) {
        for (; at < reader->words.count && !is_comment(reader->words.items[at]); at++) {
            PUSH(reader->arena, file->linearity, reader->words.items[at]);
        }
        if (file->linearity.count >= count || !next_line(reader) ||
            !word_starts_number(reader->words.items[0])) {
            break;
        }
    }
    if (file->linearity.count != count) {
        fail_at(reader->arena, place, "linearity announces %zu rows and lists %zu", count,
                file->linearity.count);
    }
}

static void read_option(CddFile *file)
{
    const WordList *words = &file->reader->words;
    const Word first = words->items[0];
    const bool alone = words->count == 1;
    if (names_description(first) || (alone && word_is(first, "hull"))) {
        file->description = word_is(first, "H-representation") ? PTOL_HALF_SPACES : PTOL_GENERATORS;
    } else if (alone && word_is(first, "nonnegative")) {
        file->nonnegative = true;
    } else if (word_is(first, "linearity") || word_is(first, "equality") || word_is(first, "partial_enum")) {
        if (!alone && word_starts_number(words->items[1])) {
            read_linearity(file);
        } else if (word_is(first, "linearity")) {
            fail_at(file->reader->arena, line_place(file->reader),
                    "linearity needs a count, and then the rows");
        }
    } else if (strcasestr(first.text, "-representation") != NULL && !is_comment(first)) {
        fail_at(file->reader->arena, line_place(file->reader),
                "'%.40s' is neither H-representation nor V-representation", first.text);
    }
}

/* Reads up to and including the size, and returns how many words of the current line that took. */
static size_t read_header(CddFile *file)
{
    WordReader *reader = file->reader;
    while (reader->words.count > 0 && !word_is(reader->words.items[0], "begin")) {
        read_option(file);
        next_line(reader);
    }
    if (reader->words.count == 0) {
        fail_at(
            reader->arena, line_place(reader),
            "no line says 'begin', as one must in an .ine or .ext file; a politopix file must end in .ptop");
    }
    const size_t at = reader->words.count > 1 && !is_comment(reader->words.items[1]);
    while (at == 0 && next_line(reader) && is_comment(reader->words.items[0]) &&
           !text_starts_with(reader->words.items[0].text, "*****")) {
    }
    if (reader->words.count < at + 3) {
        fail_at(reader->arena, line_place(reader), "expected the size after 'begin', such as '6 4 rational'");
    }
    const Word *size = reader->words.items + at;
    file->declared_rows =
        size[0].text[0] == '*' ? SIZE_MAX : word_count(reader, size[0], "the number of rows", 0, INT32_MAX);
    file->width = word_count(reader, size[1], "the number of columns", 2, LARGEST_POLYHEDRON_DIMENSION + 1);
    file->real = word_is(size[2], "real");
    if (!file->real && !word_is(size[2], "integer") && !word_is(size[2], "rational")) {
        fail_at(reader->arena, word_place(reader, size[2]),
                "the number type is integer, rational or real, not '%.40s'", size[2].text);
    }
    return at + 3;
}

/* Returns false if lrs, having overflowed, starts its output again. */
static bool read_numbers(CddFile *file, size_t at)
{
    WordReader *reader = file->reader;
    file->numbers.count = 0;
    do {
        for (; at < reader->words.count; at++) {
            const Word word = reader->words.items[at];
            if (is_comment(word) || text_starts_with(word.text, "V#") || text_starts_with(word.text, "F#")) {
                break;
            }
            if (word_is(word, "end")) {
                file->end = line_place(reader);
                return true;
            }
            if (file->declared_rows == SIZE_MAX && names_description(word)) {
                return false;
            }
            PUSH(reader->arena, file->numbers, word);
        }
        at = 0;
    } while (next_line(reader));
    fail_at(reader->arena, line_place(reader), "the file stops before 'end'; is it cut short?");
}

/* Rows may wrap and share lines. But where most lines hold one row, or the total is off, a row that starts or
 * ends inside a line shows where a number is missing or spare. */
static void check_shape(const CddFile *file)
{
    const WordReader *reader = file->reader;
    const Word *numbers = file->numbers.items;
    const size_t count = file->numbers.count;
    size_t lines = 0;
    size_t whole_lines = 0;
    size_t odd_start = SIZE_MAX;
    size_t odd_length = 0;
    for (size_t start = 0, end = 0; start < count; start = end, lines++) {
        while (end < count && numbers[end].line == numbers[start].line) {
            end++;
        }
        whole_lines += (end - start) % file->width == 0;
        const bool straddles = start / file->width != (end - 1) / file->width || end == count;
        if (odd_start == SIZE_MAX && straddles && end % file->width != 0) {
            odd_start = start - start % file->width;
            odd_length = (start == odd_start ? end : start) - odd_start;
        }
    }
    if (odd_start != SIZE_MAX && (count % file->width != 0 || 2 * whole_lines >= lines)) {
        fail_at(reader->arena, word_place(reader, numbers[odd_start]), "this row has %zu numbers, not %zu",
                odd_length, file->width);
    }
    if (file->declared_rows != SIZE_MAX && count / file->width != file->declared_rows) {
        fail_at(reader->arena, file->end, "the size announces %zu rows, and there are %zu",
                file->declared_rows, count / file->width);
    }
}

static void add_rows(const CddFile *file, PolyListing *listing)
{
    const WordReader *reader = file->reader;
    const size_t count = file->numbers.count / file->width;
    bool *is_linear = NEW(reader->arena, bool, count);
    for (size_t i = 0; i < file->linearity.count; i++) {
        is_linear[word_count(reader, file->linearity.items[i], "a linear row", 1, count) - 1] = true;
    }
    bool has_point = false;
    for (size_t i = 0; i < count; i++) {
        const Word *words = file->numbers.items + i * file->width;
        const int leading =
            row_leading_sign(words_add_row(reader, words, is_linear[i] ? listing->linear : listing->rows));
        if (file->description == PTOL_GENERATORS && (leading < 0 || (leading > 0 && is_linear[i]))) {
            fail_at(reader->arena, word_place(reader, words[0]), "%s, not '%.40s'",
                    is_linear[i] ? "a line starts with 0" : "a vertex starts with 1 and a ray with 0",
                    words[0].text);
        }
        if (!is_linear[i]) {
            origins_add(&listing->origins, word_origin(reader, words[0]));
        }
        has_point |= leading > 0;
    }
    if (file->description == PTOL_GENERATORS && count > 0 && !has_point) {
        rows_add_unit(listing->rows, 0); /* both tools leave out a cone's apex */
    }
    for (size_t j = 1; file->description == PTOL_HALF_SPACES && file->nonnegative && j < file->width; j++) {
        rows_add_unit(listing->rows, j);
        origins_add(&listing->origins, text_format(reader->arena, "%s nonnegative %zu", reader->path, j));
    }
}

PolyListing cdd_file_read(WordReader *reader, ptol_arithmetic arithmetic)
{
    CddFile file = {.reader = reader,
                    .description = path_ends_with(reader->path, ".ext") ? PTOL_GENERATORS : PTOL_HALF_SPACES};
    next_line(reader);
    while (!read_numbers(&file, read_header(&file))) {
        file.linearity.count = 0;
    }
    while (next_line(reader)) {
        const Word first = reader->words.items[0];
        if (names_description(first)) {
            fail_at(reader->arena, line_place(reader), "a second polyhedron starts here; a file holds one");
        }
        if (word_is(first, "begin")) {
            break; /* cddlib's incidences and adjacencies */
        }
        read_option(&file);
    }
    check_shape(&file);
    const bool rounded = file.real || reader->stated_noise > 0;
    const bool exact = arithmetic == PTOL_ARITHMETIC_AUTO ? !rounded : arithmetic == PTOL_ARITHMETIC_EXACT;
    PolyListing listing = poly_listing(reader->arena, file.description, file.width - 1, exact);
    listing.name = reader->path;
    listing.noise = exact ? DBL_EPSILON : words_noise(reader, &file.numbers);
    add_rows(&file, &listing);
    return listing;
}

static void write_rational(Text *text, mpq_srcptr value)
{
    Arena *scratch = arena_new(text->arena);
    const size_t size = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
    text_add(text, " %s", mpq_get_str(NEW(scratch, char, size), 10, value));
    arena_free(scratch);
}

/* lrs and exact cddlib refuse decimals, so doubles too are written as fractions. */
static void write_fractions(Text *text, const Rows *rows, ptol_description description)
{
    mpq_ptr value = big_rationals_new(text->arena, 1);
    for (size_t i = 0; i < rows->count; i++) {
        const Row row = rows_at(rows, i);
        for (size_t j = 0; j < row.width; j++) {
            if (!rows->exact) {
                big_rational_from_double(value, row.values[j]);
            } else {
                mpq_set_z(value, row.integers + j);
                if (description == PTOL_GENERATORS && mpz_sgn(row.integers) != 0) {
                    mpq_set_den(value, row.integers);
                    mpq_canonicalize(value);
                }
            }
            write_rational(text, value);
        }
        text_add(text, "\n");
    }
}

void cdd_file_write(Text *text, const Polyhedron *polyhedron, ptol_description description)
{
    const bool generators = description == PTOL_GENERATORS;
    const Rows *linear = generators ? polyhedron->lines : polyhedron->equations;
    const Rows *rows = generators ? polyhedron->generators : half_spaces_to_write(text->arena, polyhedron);
    if (!polyhedron->info.exact) {
        text_add(text, "* %s %.2g\n", ROUNDED_MARK, polyhedron->noise);
    }
    text_add(text, "%c-representation\n", generators ? 'V' : 'H');
    if (linear->count > 0) {
        text_add(text, "linearity %zu", linear->count);
        for (size_t i = 1; i <= linear->count; i++) {
            text_add(text, " %zu", rows->count + i);
        }
        text_add(text, "\n");
    }
    text_add(text, "begin\n%zu %zu rational\n", rows->count + linear->count, rows->width);
    write_fractions(text, rows, description);
    write_fractions(text, linear, description);
    text_add(text, "end\n");
}
