/* politopix's format: "dimension half-spaces vertices", then the half-spaces, the vertices and each vertex's
 * half-spaces, each part after a comment line. Where there are half-spaces, they alone define the set. */
#include "polytope/formats/each.h"

static bool at_numbers(const WordReader *reader)
{
    return reader->words.count > 0 && word_starts_number(reader->words.items[0]);
}

static void skip_comments(WordReader *reader)
{
    while (!at_numbers(reader) && next_line(reader)) {
    }
}

/* Collects `count` lines of `width` numbers, each after `leading` unless that is NULL. */
static WordList read_part(WordReader *reader, const char *what, size_t count, size_t width,
                          const char *leading)
{
    WordList numbers = {0};
    for (size_t i = 0; i < count; i++) {
        if (i == 0) {
            skip_comments(reader);
        }
        if (reader->words.count == 0 || reader->words.items[0].text[0] == '#') {
            fail_at(reader->arena, line_place(reader), "the header announces %zu %s, and there are %zu",
                    count, what, i);
        }
        if (reader->words.count != width) {
            fail_at(reader->arena, line_place(reader),
                    "this row has %zu numbers, and one of the %s needs %zu", reader->words.count, what,
                    width);
        }
        if (leading != NULL) {
            PUSH(reader->arena, numbers, (Word){leading, reader->line, 1});
        }
        for (size_t j = 0; j < width; j++) {
            PUSH(reader->arena, numbers, reader->words.items[j]);
        }
        next_line(reader);
    }
    if (count > 0 && at_numbers(reader) && reader->words.count == width) {
        fail_at(reader->arena, line_place(reader), "the header announces %zu %s, and there are more", count,
                what);
    }
    return numbers;
}

PolyListing ptop_file_read(WordReader *reader, ptol_arithmetic arithmetic)
{
    skip_comments(reader);
    if (reader->words.count != 3) {
        fail_at(reader->arena, line_place(reader),
                "expected the dimension and the numbers of half-spaces and vertices");
    }
    const Word *header = reader->words.items;
    const size_t dimension = word_count(reader, header[0], "the dimension", 1, LARGEST_POLYHEDRON_DIMENSION);
    const size_t half_spaces = word_count(reader, header[1], "the number of half-spaces", 0, INT32_MAX);
    const size_t vertices = word_count(reader, header[2], "the number of vertices", 0, INT32_MAX);
    if (half_spaces + vertices == 0) {
        fail_at(reader->arena, line_place(reader), "the header announces neither half-spaces nor vertices");
    }
    next_line(reader);
    const WordList planes = read_part(reader, "half-spaces", half_spaces, dimension + 1, NULL);
    const WordList points = read_part(reader, "vertices", vertices, dimension, "1");
    const WordList *numbers = half_spaces > 0 ? &planes : &points;

    PolyListing listing = poly_listing(reader->arena, half_spaces > 0 ? PTOL_HALF_SPACES : PTOL_GENERATORS,
                                       dimension, arithmetic == PTOL_ARITHMETIC_EXACT);
    listing.name = reader->path;
    listing.noise = listing.rows->exact ? DBL_EPSILON : words_noise(reader, numbers);
    for (size_t at = 0; at < numbers->count; at += dimension + 1) {
        words_add_row(reader, numbers->items + at, listing.rows);
        origins_add(&listing.origins, word_origin(reader, numbers->items[at]));
    }
    return listing;
}

static void write_decimals(Text *text, Row row)
{
    for (size_t j = 0; j < row.width; j++) {
        char decimal[DECIMAL_SIZE];
        decimal_write(decimal, row.values[j]);
        text_add(text, "%s%c", decimal, j + 1 < row.width ? ' ' : '\n');
    }
}

/* The format has no equations, rays or lines, so only a bounded set is written with its vertices. */
void ptop_file_write(Text *text, const Polyhedron *polyhedron)
{
    const ptol_polyhedron_info *info = &polyhedron->info;
    Rows *rows = half_spaces_to_write(text->arena, polyhedron);
    rows_add_both_ways(rows, polyhedron->equations);
    const size_t vertices = info->rays + info->lines == 0 ? info->vertices : 0;
    text_add(text, "# Dimension, half-spaces, vertices; %s %.2g\n%zu %zu %zu\n# Half-spaces a0 + a.x >= 0\n",
             ROUNDED_MARK, polyhedron->noise, info->dimension, rows->count, vertices);
    for (size_t i = 0; i < rows->count; i++) {
        write_decimals(text, rows_at(rows, i));
    }
    for (size_t i = 0; i < vertices; i++) {
        text_add(text, "%s", i == 0 ? "# Vertices\n" : "");
        write_decimals(text, row_tail(rows_at(polyhedron->generators, i)));
    }
    for (size_t i = 0; i < vertices; i++) {
        text_add(text, "%s", i == 0 ? "# Half-spaces at each vertex\n" : "");
        const IndexSet facets = sets_at(&polyhedron->facets_at_generator, i);
        for (size_t k = 0; k < facets.count; k++) {
            text_add(text, "%zu ", (size_t)facets.items[k]);
        }
        for (size_t k = info->facets; k < rows->count; k++) {
            text_add(text, "%zu ", k);
        }
        text_add(text, "\n");
    }
}
