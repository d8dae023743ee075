#include "solve/descent.h"
#include "support/testing.h"

static const Descent THOROUGH = {.first_step = 0.2, .negligible_gain = 1e-16, .most_steps = 60};

/* Rosenbrock's curved valley, whose floor is 0 at (1, 1). Steepest descent needs thousands of steps. */
static double valley(const SmoothFunction *function, const double *point, double *gradient)
{
    (void)function;
    const double across = point[1] - point[0] * point[0];
    gradient[0] = -2 * (1 - point[0]) - 400 * point[0] * across;
    gradient[1] = 200 * across;
    return pow(1 - point[0], 2) + 100 * across * across;
}

/* x - log x is least at 1, and has no value left of 0. */
static double cliff(const SmoothFunction *function, const double *point, double *gradient)
{
    (void)function;
    gradient[0] = 1 - 1 / point[0];
    return point[0] - log(point[0]);
}

TEST(a_curved_valley_is_followed_to_its_floor_and_the_floor_is_not_left)
{
    const SmoothFunction function = {2, valley};
    double point[] = {-1.2, 1};
    assert_near(descend_from(arena, &function, THOROUGH, point), 0, 1e-14);
    assert_near(point[0], 1, 1e-7);
    assert_near(point[1], 1, 1e-7);
    assert_near(descend_from(arena, &function, THOROUGH, (double[]){1, 1}), 0, 0);
}

TEST(a_step_to_where_there_is_no_value_is_shortened)
{
    double point = 50;
    assert_near(descend_from(arena, &(SmoothFunction){1, cliff}, THOROUGH, &point), 1, 1e-12);
    assert_near(point, 1, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_curved_valley_is_followed_to_its_floor_and_the_floor_is_not_left),
        cmocka_unit_test(a_step_to_where_there_is_no_value_is_shortened),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
