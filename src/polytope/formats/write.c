#include "base/file.h"
#include "polytope/formats.h"
#include "polytope/formats/words.h"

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

/* The other tools cannot read a system without rows, so the empty set is -1 >= 0 and the whole space 1 >= 0.
 */
static Rows *half_spaces_to_write(Arena *arena, const Polyhedron *polyhedron)
{
    Rows *rows = rows_copy(arena, polyhedron->facets, polyhedron->info.exact);
    if (rows->count + polyhedron->equations->count == 0) {
        const Row constant = rows_add_unit(rows, 0);
        if (polyhedron->info.empty) {
            row_negate(constant);
        }
    }
    return rows;
}

static void write_cdd(Text *text, const Polyhedron *polyhedron, ptol_description description)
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

static void write_decimals(Text *text, Row row)
{
    for (size_t j = 0; j < row.width; j++) {
        char decimal[DECIMAL_SIZE];
        decimal_write(decimal, row.values[j]);
        text_add(text, "%s%c", decimal, j + 1 < row.width ? ' ' : '\n');
    }
}

/* The format has no equations, rays or lines: an equation is two half-spaces, and only a polytope has
 * vertices. */
static void write_ptop(Text *text, const Polyhedron *polyhedron)
{
    const ptol_polyhedron_info *info = &polyhedron->info;
    Rows *rows = half_spaces_to_write(text->arena, polyhedron);
    for (size_t i = 0; i < info->equations; i++) {
        rows_add(rows, rows_at(polyhedron->equations, i));
        row_negate(rows_add(rows, rows_at(polyhedron->equations, i)));
    }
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

void polyhedron_write(Arena *arena, const Polyhedron *polyhedron, const char *path)
{
    Text text = {.arena = arena_new(arena)};
    if (path_ends_with(path, ".ine")) {
        write_cdd(&text, polyhedron, PTOL_HALF_SPACES);
    } else if (path_ends_with(path, ".ext")) {
        write_cdd(&text, polyhedron, PTOL_GENERATORS);
    } else if (path_ends_with(path, ".ptop")) {
        write_ptop(&text, polyhedron);
    } else if (path_ends_with(path, ".off")) {
        off_file_write(&text, polyhedron);
    } else {
        fail_at(arena, (Place){.file = path},
                "the ending picks the format, and must be .ine, .ext, .ptop or .off");
    }
    file_write_text(text.arena, path, text_string(&text));
    arena_free(text.arena);
}
