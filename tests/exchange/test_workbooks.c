/* The workbooks are the fuzzer's seeds: 9 ±5 % on the sheet lid, and 1.125 ±20 µm on the sheet foot. */
#include "base/file.h"
#include "exchange/limits.h"
#include "support/models.h"
#include "support/program.h"
#include "support/workbooks.h"

static const char *workbook(Arena *arena, const char *format, const char *old, const char *replacement)
{
    const char *path = text_format(arena, "%s/book.%s", scratch_folder(arena), format);
    const char *files =
        file_read_text(arena, text_format(arena, "tests/fuzz/inputs/%s/two.txt", format), SIZE_MAX);
    (text_equal(format, "ods") ? write_ods : write_xlsx)(arena, path, edited(arena, files, old, replacement),
                                                         1);
    return path;
}

TEST(stored_values_are_read_with_the_units_that_their_formats_show)
{
    static const char *const FORMATS[] = {"xlsx", "ods"};
    for (size_t i = 0; i < COUNT(FORMATS); i++) {
        const char *path = workbook(arena, FORMATS[i], "", "");
        const Run both = run_polytol(arena, "check %s --json", path);
        assert_near(number_at(both, "requirements.lid.max"), 9.45, 1e-12);
        assert_near(number_at(both, "requirements.foot.max"), 1.145, 1e-12);
        assert_near(
            number_at(run_polytol(arena, "check %s --sheet Foot --json", path), "requirements.stack.min"),
            1.105, 1e-12);
        assert_contains(run_polytol(arena, "check %s --sheet fot", path).errors, "did you mean 'foot'");
        const char *model = scratch_file(arena, "m.csv", "name,nominal,tol\npad,1,0.2\n");
        assert_contains(run_polytol(arena, "diagnose %s --measured %s", model, path).errors,
                        "pick one with --sheet");
        const Run parts =
            run_polytol(arena, "diagnose %s --measured %s#foot --column nominal=value --json", model, path);
        assert_near(number_at(parts, "assemblies.measured.requirements.stack.min"), 1.125, 1e-12);
    }
}

TEST(what_has_no_value_is_refused_with_its_cell)
{
    static const char *const CASES[][4] = {
        {"xlsx", "<v>9</v>", "<v/>", "#lid:3:2: the formula in B3 has no stored value"},
        {"xlsx", "<calcPr/></workbook>\n\f<worksheet><sheetData>",
         "<calcPr fullCalcOnLoad='1'/></workbook>\f<worksheet><sheetData><row><c><f>1</f><v>0</v></c></row>",
         "formula in A1"},
        {"xlsx", "s='0'", "s='3'", "'date 1.125' is not a number"},
        {"xlsx", "<v>2</v>", "<v>3</v>", "damaged"},
        {"xlsx", "r='C3'", "r='XFD3'", "the limit"},
        {"ods", " value='9'><p>9</p>", ">", "#lid:4:2: the formula in B4 has no stored value"},
        {"ods", "'9'><p>9", "'0'><p>#DIV/0!", "'#DIV/0!' is not a number"},
        {"ods", "<document-content>", "<!DOCTYPE d [<!ENTITY e '1'>]><document-content>", "DOCTYPE"}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_contains(
            run_polytol(arena, "check %s", workbook(arena, CASES[i][0], CASES[i][1], CASES[i][2])).errors,
            CASES[i][3]);
    }
    assert_contains(run_polytol(arena, "check %s", workbook(arena, "ods", "'true'", "'false'")).output,
                    "hidden, and are not read: lid");
}

/* LibreOffice 7.4 saved them from the CSV files beside them, by
 *   soffice --headless --infilter=CSV:44,34,76,1,,1033,false,true --convert-to FORMAT NAME.csv
 * The shim of the stack-up is 0.5 ±2 %, so the gap is 0.2 -0.06/+0.38. */
TEST(workbooks_that_libreoffice_saved_read_as_their_csv)
{
    static const char *const FORMATS[] = {"csv", "xlsx", "ods"};
    for (size_t i = 0; i < COUNT(FORMATS); i++) {
        const char *stack = text_format(arena, "tests/exchange/saved/gap.%s", FORMATS[i]);
        const Run run = run_polytol(arena, "check %s --json", stack);
        assert_near(number_at(run, "requirements.stack.min"), 0.14, 1e-12);
        assert_near(number_at(run, "requirements.stack.max"), 0.58, 1e-12);
        assert_near(number_at(run, "requirements.stack.limits.min"), 0.1, 1e-12);
        const Run parts = run_polytol(arena, "diagnose %s --measured tests/exchange/saved/parts.%s --json",
                                      stack, FORMATS[i]);
        assert_near(number_at(parts, "count"), 2, 0);
        assert_near(number_at(parts, "assemblies.A-2.requirements.stack.min"), 50.125 - 14.9 - 34.31 - 0.502,
                    1e-12);
        assert_int_equal(json_array_size(value_at(parts, "warnings")), 0);
    }
}

TEST(an_archive_that_unpacks_past_the_limit_is_refused)
{
    const char *path = text_format(arena, "%s/book.ods", scratch_folder(arena));
    write_ods(arena, path, memset(NEW(arena, char, MOST_UNPACKED_BYTES + 2), ' ', MOST_UNPACKED_BYTES + 1),
              1);
    assert_contains(run_polytol(arena, "check %s", path).errors, "unpacks to more than 64 MB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_values_are_read_with_the_units_that_their_formats_show),
        cmocka_unit_test(what_has_no_value_is_refused_with_its_cell),
        cmocka_unit_test(workbooks_that_libreoffice_saved_read_as_their_csv),
        cmocka_unit_test(an_archive_that_unpacks_past_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
