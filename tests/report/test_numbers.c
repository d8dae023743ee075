#include "report/common.h"
#include "report/html/words.h"
#include "support/models.h"
#include "support/program.h"

TEST(a_number_too_large_to_count_has_an_exponent)
{
    assert_string_equal(show_share(arena, 1234567.4), "1,234,567");
    assert_string_equal(show_share(arena, 3e19), "3e+19");
    assert_string_equal(show_share(arena, INFINITY), "unbounded");
}

TEST(a_narrow_range_of_a_large_size_keeps_its_digits)
{
    const char *stack = scratch_file(arena, "bed.csv", "name,nominal,tolerance\nbed,1250,0.025\n");
    const Run run = run_polytol(arena, "check %s --min 1249.98 --max 1250.035", stack);
    assert_contains(run.output, "1249.975  1250.025  1249.98 to 1250.035");
    assert_string_equal(show_range(arena, 1249.975, 1250.025, "mm"), "1249.975 to 1250.025 mm");
    assert_string_equal(show_limits(arena, -INFINITY, 1.0 / 3), "at most 0.33333");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_too_large_to_count_has_an_exponent),
        cmocka_unit_test(a_narrow_range_of_a_large_size_keeps_its_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
