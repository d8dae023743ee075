#include "solve/least_norm.h"
#include "support/testing.h"

/* a x + b y >= c */
static Affine half_plane(Arena *arena, double a, double b, double c)
{
    return affine_add(arena, affine_constant(-c), 1, affine_of_factors(arena, (double[]){a, b}, 2));
}

static void assert_point(const LeastNorm *solver, double x, double y)
{
    assert_near(solver->point[0], x, 1e-12);
    assert_near(solver->point[1], y, 1e-12);
}

TEST(the_point_goes_to_a_face_then_a_corner_and_lets_go_of_a_face_that_no_longer_holds_it)
{
    LeastNorm solver = least_norm_new(arena, 2, 4);
    assert_true(least_norm_cut(&solver, half_plane(arena, 3, 4, 15)));
    assert_point(&solver, 1.8, 2.4);
    assert_true(least_norm_cut(&solver, half_plane(arena, 1, 0, 3)));
    assert_point(&solver, 3, 1.5);
    assert_true(least_norm_cut(&solver, half_plane(arena, 0, 1, 5)));
    assert_point(&solver, 3, 5);
    assert_false(least_norm_cut(&solver, half_plane(arena, -1, -1, -7)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            the_point_goes_to_a_face_then_a_corner_and_lets_go_of_a_face_that_no_longer_holds_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
