#include <stdlib.h>

#include "base/file.h"
#include "polytope/formats.h"
#include "support/polyhedra.h"
#include "support/program.h"

TEST(every_dialect_spells_the_same_triangle)
{
    static const char *const FILES[][2] = {
        {"a.ine",
         "title\r\n* begin, linearity 1 1\r\nH-representation\r\nbegin\r\n 3 3 real\r\n0 1 3.3e-017\r\n"
         "-0 0 1.\r\n.5 -1 -5E-1\r\nend\r\nincidence\r\n"},
        {"a.ine", "begin\n3 3 rational\n0 1\n0\n0 0 1 1/2\n-1 -1/2\nend"},
        {"a.ine", "nonnegative\nBEGIN 1 3 integer\n1 -2 -1 * a remark\nEND"},
        {"a.ext", "begin\n3 3 rational\n1 0 0\n2 1 0\n1 0 1\nend"},
        {"a.txt",
         "*lrs\nV-representation\nbegin\n***** 3 rational\n1 0 0\n*lrs again\nV-representation\nbegin\n"
         "***** 3 rational\nV#1 R#0 B#1\n1 0 0\n1 1/2 0\n1 0 1\nend\n*Totals"},
        {"a.PTOP", "# sizes\n2\t3\t0\n# half-spaces\n0 1 0\n0 0 1\n0.5 -1 -0.5\n"},
        {"a.ptop", "# sizes\n2 0 3\n# vertices\n0 0\n0.5 0\n0 1\n"},
    };
    const Polyhedron *triangle = parsed(arena, "begin\n3 3 integer\n0 1 0\n0 0 1\n1 -2 -1\nend");
    for (size_t i = 0; i < COUNT(FILES); i++) {
        assert_same_set(arena, read_set(arena, scratch_file(arena, FILES[i][0], FILES[i][1])), triangle);
    }
    assert_int_equal(parsed(arena, "begin\n2 3 integer\n0 1 0\n0 0 1\nend\nlinearity 1 2")->info.equations,
                     1);
    assert_int_equal(parsed(arena, "V-representation\nbegin\n1 3 integer\n0 1 0\nend")->info.vertices, 1);
}

TEST(a_malformed_file_gets_its_line_and_the_cause)
{
    static const char *const FILES[][3] = {
        {"a.ine", "3 3 integer\n", "a.ine:1: no line says 'begin'"},
        {"a.ine", "begin\n2 3\n", "a.ine:2: expected the size"},
        {"a.ine", "begin\n2 3 float\n", "a.ine:2:5: the number type"},
        {"a.ine", "begin\n-2 3 real\n", "a.ine:2:1: the number of rows"},
        {"a.ine", "begin\n1 99999 real\n", "a.ine:2:3: the number of columns"},
        {"a.ine", "begin\n2 3 real\n0 1 0\n", "a.ine:3: the file stops before 'end'"},
        {"a.ine", "begin\n2 3 real\n0 1 0\nend", "a.ine:4: the size announces 2 rows, and there are 1"},
        {"a.ine", "begin\n3 3 real\n0 1 0\n0 1\n1 1 1\nend", "a.ine:4:1: this row has 2 numbers, not 3"},
        {"a.ine", "begin\n4 3 real\n0 1 0\n0 1 0 0\n1 1\n1 1 1\nend", "a.ine:4:1: this row has 4 numbers"},
        {"a.ine", "begin\n1 3 real\n0 1,5 0\nend", "a.ine:3:3: '1,5' is not a number; use a decimal point"},
        {"a.ine", "begin\n1 3 real\n0 nan 0\nend", "a.ine:3:3: 'nan' is not a number"},
        {"a.ine", "begin\n1 3 rational\n0 1e999999999 0\nend", "a.ine:3:3: '1e999999999' is not a number"},
        {"a.ine", "begin\n1 3 real\n0 1e200 0\nend", "a.ine:3:3: '1e200' is too large"},
        {"a.ine", "begin\n1 3 rational\n0 1/0 0\nend", "a.ine:3:3: '1/0' divides by zero"},
        {"a.ine", "linearity 1 2\nbegin\n1 3 real\n0 1 0\nend", "a.ine:1:13: a linear row must be"},
        {"a.ine", "linearity 2 1\nbegin\n1 3 real\n0 1 0\nend",
         "a.ine:1: linearity announces 2 rows and lists 1"},
        {"a.ine", "X-representation\nbegin\n1 3 real\n0 1 0\nend", "a.ine:1: 'X-representation' is neither"},
        {"a.ext", "begin\n1 3 real\n-1 1 0\nend", "a.ext:3:1: a vertex starts with 1"},
        {"a.ptop", "#\n2 2 1\n#\n0 1 0\n#\n0 0\n",
         "a.ptop:5: the header announces 2 half-spaces, and there are 1"},
        {"a.ptop", "#\n2 1 0\n#\n0 1 0\n0 0 1\n",
         "a.ptop:5: the header announces 1 half-spaces, and there are more"},
        {"a.ptop", "#\n2 1 0\n#\n0 1\n", "a.ptop:4: this row has 2 numbers"},
    };
    for (size_t i = 0; i < COUNT(FILES); i++) {
        ptol_polyhedron *polyhedron = NULL;
        const char *path = scratch_file(arena, FILES[i][0], FILES[i][1]);
        assert_int_equal(ptol_polyhedron_read(arena->context, path, NULL, &polyhedron), PTOL_BAD_INPUT);
        assert_contains(ptol_context_error(arena->context), FILES[i][2]);
    }
}

TEST(what_is_written_reads_back_in_the_same_arithmetic)
{
    static const char *const ENDINGS[] = {"ine", "ext", "ptop"};
    const char *folder = scratch_folder(arena);
    Dice dice = {1};
    for (size_t round = 0; round < 120; round++) {
        const PolyListing exact = roll_listing(arena, &dice, 1 + round % 4);
        const PolyListing rounded = rounded_listing(arena, &exact);
        const Polyhedron *original = built(arena, round % 5 < 2 ? &exact : &rounded);
        const char *path = text_format(arena, "%s/set.%s", folder, ENDINGS[round % 3]);
        polyhedron_write(arena, original, path);
        const Polyhedron *again = read_set(arena, path);
        assert_same_set(arena, again, original);
        assert_int_equal(again->info.exact, original->info.exact && round % 3 != 2);
    }
}

/* Each tool converts our file to the other description, which must be the same set. */
TEST(lrs_and_cddlib_read_what_we_write_and_agree_with_it)
{
    const char *folder = scratch_folder(arena);
    Dice dice = {2};
    for (size_t round = 0; round < 40; round++) {
        const PolyListing listing = roll_listing(arena, &dice, 2 + round % 3);
        const Polyhedron *original = built(arena, &listing);
        if (original->info.empty || original->info.facets == 0) {
            continue;
        }
        const char *ending = round % 2 == 0 ? "ine" : "ext";
        const char *other = round % 2 == 0 ? "ext" : "ine";
        polyhedron_write(arena, original, text_format(arena, "%s/set.%s", folder, ending));
        const Run run =
            run_shell(arena, "cd %s && lrs set.%s >lrs.out && scdd_gmp set.%s", folder, ending, ending);
        assert_int_equal(run.status, 0);
        assert_same_set(arena, read_set(arena, text_format(arena, "%s/lrs.out", folder)), original);
        assert_same_set(arena, read_set(arena, text_format(arena, "%s/set.%s", folder, other)), original);
    }
    polyhedron_write(arena, read_set(arena, "polytopes/sets/shoulder.ine"),
                     text_format(arena, "%s/set.ine", folder));
    assert_contains(run_shell(arena, "lrs %s/set.ine", folder).output, "linearities=3");
    assert_contains(run_shell(arena, "cd %s && scdd_gmp set.ine && cat set.ext", folder).output,
                    "linearity 3");
}

static double next_number(char **text)
{
    return strtod(*text, text);
}

/* By the divergence theorem, polygons that face outwards enclose the volume. */
TEST(off_polygons_face_outwards)
{
    const char *path = text_format(arena, "%s/box.off", scratch_folder(arena));
    polyhedron_write(
        arena,
        parsed(arena, "begin\n6 4 integer\n0 1 0 0 2 -1 0 0\n0 0 1 0 3 0 -1 0\n-1 0 0 1 6 0 0 -1\nend"),
        path);
    char *text = file_read_text(arena, path, SIZE_MAX);
    assert_true(text_starts_with(text, "OFF\n8 6 12\n"));
    text += strlen("OFF\n8 6 12\n");
    double points[24];
    for (size_t i = 0; i < COUNT(points); i++) {
        points[i] = next_number(&text);
    }
    double volume = 0;
    for (size_t polygon = 0; polygon < 6; polygon++) {
        assert_near(next_number(&text), 4, 0);
        const double *a = points + 3 * (size_t)next_number(&text);
        const double *b = points + 3 * (size_t)next_number(&text);
        for (size_t corner = 2; corner < 4; corner++) {
            const double *c = points + 3 * (size_t)next_number(&text);
            for (size_t j = 0; j < 3; j++) {
                volume += a[j] * (b[(j + 1) % 3] * c[(j + 2) % 3] - b[(j + 2) % 3] * c[(j + 1) % 3]) / 6;
            }
            b = c;
        }
    }
    assert_near(volume, 30, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dialect_spells_the_same_triangle),
        cmocka_unit_test(a_malformed_file_gets_its_line_and_the_cause),
        cmocka_unit_test(what_is_written_reads_back_in_the_same_arithmetic),
        cmocka_unit_test(lrs_and_cddlib_read_what_we_write_and_agree_with_it),
        cmocka_unit_test(off_polygons_face_outwards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
