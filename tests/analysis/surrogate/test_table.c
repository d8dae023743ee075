/* Surrogates of runs that were made elsewhere. */
#include "support/program.h"
#include "support/surrogates.h"

static const char MODEL[] =
    "polytol: 1\nvariables: {d: 10 ±0.3, D: 20 ±0.6, t: 2}\nsolver: {outputs: [gap]}\n"
    "requirements: {y: {value: gap / t}}\n";

/* gap = D - 3 d on a grid, as a spreadsheet in French would save it, in micrometres. */
static const char *grid(Arena *arena)
{
    Text text = {.arena = arena};
    text_add(&text, "Essais\r\nrun;D;d;Gap (µm)\r\n");
    for (int i = 0; i < 25; i++) {
        const int small = 98 + i % 5;
        const int large = 196 + 2 * (i / 5);
        text_add(&text, "%d;%d,%d;%d,%d;%d\r\n", i, large / 10, large % 10, small / 10, small % 10,
                 100 * (large - 3 * small));
    }
    return text_string(&text);
}

static ptol_surrogate_options with_table(Arena *arena, ptol_surrogate_method method, const char *text)
{
    ptol_surrogate_options options = surrogate_options(method, 1);
    options.table = scratch_file(arena, "runs.csv", text);
    return options;
}

TEST(a_table_is_fitted_without_its_failed_runs)
{
    const char *table =
        text_format(arena, "%s25;20,1;10,1;NaN\r\n26;20,1;10,2\r\n27;20;10;#DIV/0!\r\n", grid(arena));
    for (ptol_surrogate_method method = PTOL_SURROGATE_PCE; method <= PTOL_SURROGATE_KRIGING; method++) {
        const ptol_surrogate *result =
            fitted(arena, model_of(arena, "%s", MODEL), with_table(arena, method, table));
        const ptol_requirement_surrogate *y = result->requirements[0];
        assert_true(result->evaluations == 28 && result->failed == 3 && y->point_count == 25);
        assert_string_equal(result->runs[25]->failure, "line 28 of the table has no number for 'gap'");
        assert_near(y->value->mean, -5, 1e-4);
        assert_near(y->value->sigma, sqrt(0.13) / 2, 2e-4);
        assert_near(sobol_of(y, "d")->total, 9.0 / 13, 0.005);
    }
}

TEST(written_runs_read_back)
{
    const ptol_model *model = model_of(arena, "%s", MODEL);
    ptol_surrogate_options options =
        with_table(arena, PTOL_SURROGATE_PCE, text_format(arena, "%s9;20;10\n", grid(arena)));
    const ptol_surrogate *first = fitted(arena, model, options);
    assert_ok(arena, ptol_surrogate_write_runs(arena->context, first, options.table));
    const ptol_surrogate *again = fitted(arena, model, options);
    assert_true(again->evaluations == 26 && again->failed == 1);
    assert_near(again->requirements[0]->value->sigma, sqrt(0.13) / 2, 1e-9);
}

TEST(a_table_that_does_not_suit_the_model_is_refused_or_noted)
{
    static const char *const FAULTS[][3] = {
        {";D;", ";E;", "runs.csv:2: the header has no column 'D'"},
        {"Gap", "Jeu", "no row at the top is a header"},
        {"3;19,6;10,1", "3;19,6;10100", "runs.csv:6:3: 'd' is 10100 here"},
        {"3;19,6;10,1", "3;19,6;", "the number for 'd' is missing"},
        {"run;", "t;", "'t' is 0 here, but always 2 in the model"},
    };
    const ptol_model *model = model_of(arena, "%s", MODEL);
    for (size_t i = 0; i < COUNT(FAULTS); i++) {
        const char *table = edited(arena, grid(arena), FAULTS[i][0], FAULTS[i][1]);
        assert_contains(fit_refusal(arena, model, with_table(arena, PTOL_SURROGATE_PCE, table)),
                        FAULTS[i][2]);
    }
    assert_contains(
        fit_refusal(arena, model, with_table(arena, PTOL_SURROGATE_PCE, "d,D,gap\n10,20,1\n10.1,20.1,2\n")),
        "the table has 2 runs, and a surrogate needs 10");
    assert_contains(fit_refusal(arena, model, ptol_surrogate_defaults()), "fit its runs with --table");
    const ptol_model *wider = model_of(arena, "%s", edited(arena, MODEL, "±0.3", "±3"));
    assert_contains(
        warnings_of(arena, fitted(arena, wider, with_table(arena, PTOL_SURROGATE_PCE, grid(arena)))),
        "The table has d only from 9.8 to 10.2");
}

TEST(the_command_is_told_what_a_column_means)
{
    const char *table = scratch_file(arena, "runs.csv", edited(arena, grid(arena), "Gap (µm)", "Jeu"));
    const Run run = run_polytol(arena, "surrogate '%s' --table '%s' --column 'Jeu=gap (µm)' --json",
                                scratch_file(arena, "m.yaml", MODEL), table);
    assert_near(number_at(run, "requirements.y.mean"), -5, 1e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_is_fitted_without_its_failed_runs),
        cmocka_unit_test(written_runs_read_back),
        cmocka_unit_test(a_table_that_does_not_suit_the_model_is_refused_or_noted),
        cmocka_unit_test(the_command_is_told_what_a_column_means),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
