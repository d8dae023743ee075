/* Rounding for people must not change what a result says. */
#include <stdlib.h>

#include "report/check.h"
#include "report/html/sentences.h"
#include "support/models.h"
#include "support/program.h"

TEST(a_number_too_large_to_count_has_an_exponent)
{
    assert_string_equal(show_briefly(arena, 1234567.4), "1,234,567");
    assert_string_equal(show_briefly(arena, 3e19), "3e+19");
    assert_string_equal(show_briefly(arena, INFINITY), "unbounded");
}

TEST(a_narrow_range_of_a_large_size_keeps_its_digits)
{
    const char *stack = scratch_file(arena, "bed.csv", "name,nominal,tolerance\nbed,1250,0.025\n");
    const Run run = run_polytol(arena, "check %s --min 1249.98 --max 1250.035", stack);
    assert_contains(run.output, "1249.975  1250.025  1249.98 to 1250.035");
    assert_string_equal(show_range(arena, 1249.975, 1250.025, "mm"), "1249.975 to 1250.025 mm");
    assert_string_equal(show_limits(arena, -INFINITY, 1.0 / 3), "at most 0.33333");
}

/* Uniform, so the quantiles of 0.135% and 99.865% are within 0.0001 of the ends. */
static const char BED[] = "polytol: 1\nparameters: {t: 0.025}\n"
                          "variables: {x: {limits: 1250 ±t, distribution: uniform}}\n"
                          "requirements: {y: {value: x, min: 1249.98, max: 1250.035}}\n";

/* The pipe keeps the page and the text after it in one stream. */
TEST(every_command_keeps_those_digits)
{
    static const char *const CASES[][2] = {
        {"simulate --samples 20000", " 1249.975"},
        {"surrogate", " 1249.975"},
        {"check --sweep t=0.01:0.025:2", " 1249.975  1250.025 "},
        {"report --samples 20000 --contributor-samples 0 -o /dev/stdout",
         "Arithmetic</th><td class=\"number\">1249.975<"},
    };
    const char *model = scratch_file(arena, "bed.yaml", BED);
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_contains(run_polytol(arena, "%s %s | cat", CASES[i][0], model).output, CASES[i][1]);
    }
}

/* The proof is loosened by hand, since a search takes a second to give up. */
TEST(a_gap_between_what_is_found_and_what_is_proven_is_told)
{
    ptol_check_result result =
        *checked(arena, model_of(arena, "%s", edited(arena, BED, "value: x, min: 1249.98", "value: abs(x)")));
    ptol_requirement_check requirement = *result.requirements[0];
    ptol_extreme max = *requirement.max;
    max.bound = 1250.03;
    requirement.max = &max;
    result.requirements = (const ptol_requirement_check *[]){&requirement};
    assert_contains(check_text(arena, &result), "y at its max, 1250.025 (proven not beyond 1250.03)");
    const RequirementReview reviewed = {"y", "", -INFINITY, 1250.035, &(ptol_rate){0}, .check = &requirement};
    assert_contains(describe_requirement(arena, &(Review){0}, &reviewed),
                    "all that is proven is 1249.975 to 1250.03.");
}

/* With a sigma of 0.0025, the lower limit is 8 sigmas away, and the normal's tail there is 6.221e-16. */
TEST(a_sweep_shows_a_tiny_rate_and_the_notes_of_every_row)
{
    const char *model = scratch_file(arena, "bed.yaml", edited(arena, BED, "uniform", "normal"));
    const char *table = run_polytol(arena, "simulate %s --method form --sweep t=0.0075:0.02:2", model).output;
    assert_contains(table, "0.0075 ");
    assert_near(strtod(strstr(table, "0.0075 ") + strlen("0.0075 "), NULL), 6.221e-16, 1e-19);
    const Run run = run_polytol(
        arena, "simulate %s --method mc --precision 0.3 --samples 3000 --sweep t=0.1:0.02:2 --json", model);
    assert_contains(text_at(run, "notes.0"), "With t = 0.02: The rate of 'y' did not reach");
}

TEST(the_largest_seed_is_not_negative_in_json)
{
    const Run run =
        run_polytol(arena, "simulate polytopes/motor.csv --samples 10 --seed 18446744073709551615 --json");
    assert_string_equal(text_at(run, "seed"), "18446744073709551615");
}

/* No failure in 10,000 samples leaves a rate of up to 1 - 0.025^(1/10000) = 0.037%. */
TEST(an_interval_of_parts_that_fit_is_not_rounded_to_all)
{
    const Run run = run_polytol(
        arena, "simulate polytopes/flange-flexible.yaml --set t=0.001 --samples 1e4 --statistics 10");
    assert_contains(run.output, "99.96% to 100%");
}

TEST(a_rate_is_never_rounded_to_none_or_all)
{
    assert_string_equal(show_roughly(arena, 2.833e-5, "rad"), "0.000028 rad");
    assert_string_equal(show_roughly(arena, 1e300, ""), "1e+300");
    assert_string_equal(show_rate(arena, 0.1167), "11.7%");
    assert_string_equal(show_rate(arena, 0.00099999), "0.1%");
    assert_string_equal(show_rate(arena, 0.0009), "900 ppm");
    assert_string_equal(show_rate(arena, 2.5e-9), "0.0025 ppm");
    assert_string_equal(show_rate(arena, 0.99998), "99.998%");
    assert_string_equal(show_estimate(arena, &(ptol_rate){.high = 3.69e-6}), "under 3.69 ppm");
    assert_string_equal(show_estimate(arena, &(ptol_rate){.count = 0, .failure = 2e-8, .high = 3e-8}),
                        "0.02 ppm");
}

TEST(columns_line_up_by_characters_and_decimal_points)
{
    Table table = {.arena = arena, .alignment = "ldr"};
    table_row(&table, "Name\tValue\tShare");
    table_row(&table, "Ø\t-12.5\t5%%");
    table_row(&table, "pièce\t0.004\t");
    table_row(&table, "b\t7\t100%%");
    Text text = {.arena = arena};
    table_write(&table, &text, 1);
    assert_string_equal(text_string(&text), " Name     Value  Share\n"
                                            " Ø      -12.5       5%\n"
                                            " pièce    0.004\n"
                                            " b        7       100%\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_too_large_to_count_has_an_exponent),
        cmocka_unit_test(a_narrow_range_of_a_large_size_keeps_its_digits),
        cmocka_unit_test(every_command_keeps_those_digits),
        cmocka_unit_test(a_gap_between_what_is_found_and_what_is_proven_is_told),
        cmocka_unit_test(a_sweep_shows_a_tiny_rate_and_the_notes_of_every_row),
        cmocka_unit_test(the_largest_seed_is_not_negative_in_json),
        cmocka_unit_test(an_interval_of_parts_that_fit_is_not_rounded_to_all),
        cmocka_unit_test(a_rate_is_never_rounded_to_none_or_all),
        cmocka_unit_test(columns_line_up_by_characters_and_decimal_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
