#include "support/excess.h"
#include "support/models.h"
#include "support/program.h"

TEST(each_limit_is_refused_by_its_figure)
{
    for (const Excess *excess = EXCESSES; excess->what != NULL; excess++) {
        Arena *scratch = arena_new(arena);
        const Run run = run_polytol(scratch, "%s", excess_arguments(scratch, excess));
        assert_contains(run.errors, excess->refusal);
        assert_contains(run.errors, excess->file);
        assert_int_equal(run.status, 2);
        arena_free(scratch);
    }
}

TEST(an_endless_file_is_refused)
{
    assert_contains(run_polytol(arena, "check /dev/zero").errors, "larger than 8 MB");
}

TEST(a_spreadsheet_s_empty_rows_do_not_count)
{
    Text text = {.arena = arena};
    text_add(&text, "name,nominal,tolerance\nshim,2,0.1\n");
    for (int row = 0; row < 12000; row++) {
        text_add(&text, ",,\n,,\n,,\n,,\n,,\n,,\n,,\n,,\n,,\n,,\n");
    }
    const Run run = run_polytol(arena, "check %s --json", scratch_file(arena, "s.csv", text_string(&text)));
    assert_near(number_at(run, "requirements.stack.max"), 2.1, 1e-12);
}

/* Large maps are searched by halves. A map's own keys win over merged ones, and the first merged over the
 * next. */
TEST(thousands_of_merged_parameters_keep_their_values)
{
    Text text = {.arena = arena};
    for (int i = 1; i <= 5000; i++) {
        text_add(&text, "      p%d: p%d + 1\n", i, i - 1);
    }
    const ptol_model *model =
        model_of(arena,
                 "polytol: 1\nparameters:\n  p0: 7\n  <<:\n    - {p0: 100, q: 2}\n    - q: 3\n%s"
                 "variables: {x: p5000 ±q}\nrequirements: {y: {value: x}}\n",
                 text_string(&text));
    assert_near(checked(arena, model)->requirements[0]->max->value, 5009, 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_limit_is_refused_by_its_figure),
        cmocka_unit_test(an_endless_file_is_refused),
        cmocka_unit_test(a_spreadsheet_s_empty_rows_do_not_count),
        cmocka_unit_test(thousands_of_merged_parameters_keep_their_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
