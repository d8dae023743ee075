#include "support/large_models.h"
#include "support/models.h"

static void assert_closed_form(Arena *arena, const char *text, double joints, double t)
{
    const ptol_check_result *result = checked(arena, model_of(arena, "%s", text));
    assert_int_equal(result->verdict, PTOL_PASS);
    assert_near(result->assembly->value, 0.007 - t, 1e-9);
    assert_near(result->requirements[0]->min->value, -joints * (0.02 + t), joints * 1e-9);
    assert_near(result->requirements[1]->max->value, joints * (0.02 + t), joints * 1e-9);
}

TEST(a_ring_moves_as_one_pin_does)
{
    assert_closed_form(arena, ring_of_pins(arena, 8, 0.006), 1, 0.006);
}

TEST(a_series_moves_by_the_sum_of_its_links)
{
    assert_closed_form(arena, flanges_in_series(arena, 4, 0.006), 3, 0.006);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ring_moves_as_one_pin_does),
        cmocka_unit_test(a_series_moves_by_the_sum_of_its_links),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
