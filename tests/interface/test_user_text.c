/* Whatever users name things, JSON and CSV carry the name as text. */
#include "base/file.h"
#include "support/program.h"
#include "support/testing.h"

#define ODD "=cmd|\"a\",b;\\ <é> %s 𝛿"

/* The pin cannot enter the hole, so there are parts to write. */
static const char MECHANISM[] =
    "polytol: 1\n"
    "name: '" ODD "'\n"
    "parameters: {t: 0.01}\n"
    "parts:\n"
    "  '@a':\n"
    "    features:\n"
    "      '" ODD "': {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6.5 ±t}\n"
    "  '=1+1':\n"
    "    features:\n"
    "      h: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6.5 ±t}\n"
    "joints: {'" ODD "': {between: ['@a." ODD "', '=1+1.h']}}\n"
    "requirements: {'" ODD "': {type: shift, of: '=1+1.h', from: '@a." ODD "', along: [1, 0, 0], max: 0}}\n";

static const char STACK[] = "name,nominal,tolerance\n\"=cmd|\"\"a\"\",b;\\ <é> %s 𝛿\",1,0.1\n+shim,2,0.1\n";

/* The cells, one to a line, as Python's reader sees them. None may be one that a spreadsheet would compute.
 */
static const char *cells_of(Arena *arena, const char *path)
{
    const Run run =
        run_shell(arena,
                  "python3 -IS -X utf8 -c 'import csv, sys\nfor row in csv.reader(open(sys.argv[1]), "
                  "strict=True): print(\"\", *row, sep=\"\\n\")' %s",
                  path);
    assert_int_equal(run.status, 0);
    for (const char *at = run.output; (at = strchr(at, '\n')) != NULL;) {
        at++;
        assert_true(strspn(at, "=+-@\t") == 0 || at[strspn(at, "-0123456789.e")] == '\n');
    }
    return run.output;
}

TEST(names_come_back_from_json_as_they_were_typed)
{
    const char *model = scratch_file(arena, "m.yaml", MECHANISM);
    static const char *const COMMANDS[] = {"check", "simulate --samples 100"};
    for (size_t i = 0; i < COUNT(COMMANDS); i++) {
        const Run run = run_polytol(arena, "%s %s --json", COMMANDS[i], model);
        assert_string_equal(text_at(run, "name"), ODD);
        assert_non_null(json_object_get(value_at(run, "requirements"), ODD));
    }
}

TEST(a_path_that_is_not_utf8_still_gives_json)
{
    const Run run = run_polytol(arena, "check %s --json", scratch_file(arena, "but\xE9\x65.csv", STACK));
    assert_contains(text_at(run, "name"), "butée");
}

TEST(measured_parts_hold_no_formula_and_are_read_back)
{
    const char *model = scratch_file(arena, "m.yaml", MECHANISM);
    const char *parts = scratch_file(arena, "parts.csv", "");
    assert_int_equal(run_polytol(arena, "check %s --witness %s", model, parts).status, 1);
    assert_contains(cells_of(arena, parts), "\n'@a." ODD "\n");
    assert_contains(cells_of(arena, parts), "\n'=1+1.h\n");
    const Run run = run_polytol(arena, "diagnose %s --measured %s --json", model, parts);
    assert_near(number_at(run, "assemblies.assembly.clearance"), -0.01, 1e-9);
}

TEST(variables_and_sweeps_hold_no_formula)
{
    const char *table = scratch_file(arena, "out.csv", "");
    run_polytol(arena, "check %s --max 3 --witness %s", scratch_file(arena, "s.csv", STACK), table);
    assert_contains(cells_of(arena, table), "\n'" ODD "\n");
    assert_contains(cells_of(arena, table), "\n'+shim\n");
    run_polytol(arena, "check %s --sweep t=0:0.01:2 --csv >%s", scratch_file(arena, "m.yaml", MECHANISM),
                table);
    assert_contains(cells_of(arena, table), "\nrequirements." ODD ".max\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_come_back_from_json_as_they_were_typed),
        cmocka_unit_test(a_path_that_is_not_utf8_still_gives_json),
        cmocka_unit_test(measured_parts_hold_no_formula_and_are_read_back),
        cmocka_unit_test(variables_and_sweeps_hold_no_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
