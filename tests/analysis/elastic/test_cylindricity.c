#include "support/pressing.h"
#include "support/program.h"

/* The bores' ends are at z = -50, -25, 25 and 50. */
static const char *flange_text(Arena *arena)
{
    return edited(arena, example_text(arena, "flange-common-zone.yaml"), "type: common_zone",
                  "type: cylindricity");
}

/* Of a step of 1 between the bores, the least-squares line leaves 0.2 at their inner ends. */
static const double LEFT_OF_A_STEP = 0.5 - 25 * 75.0 / 6250, PLAY = 0.0135;

TEST(two_bores_are_held_about_their_least_squares_cylinder)
{
    const ptol_model *model = model_of(arena, "%s", flange_text(arena));
    const ptol_range *stepped = first_diagnosed(arena, model, "feature,dx\nupper.bore,0.03\n")->ranges[0];
    assert_near(stepped->max, 2 * LEFT_OF_A_STEP * (0.03 + PLAY), 1e-7);
    assert_near(stepped->min, 2 * LEFT_OF_A_STEP * (0.03 - PLAY), 1e-7);
    /* Each radius is a quarter of the difference of diameters from the mean. */
    const ptol_range *wider =
        first_diagnosed(arena, model, "feature,diameter\nupper.bore,100.012\n")->ranges[0];
    assert_near(wider->min, 2 * 0.012 / 4, 1e-7);
    assert_near(wider->max, 2 * (0.012 / 4 + LEFT_OF_A_STEP * PLAY), 1e-7);
}

TEST(the_worst_case_adds_sizes_to_play)
{
    const char *text =
        edited(arena, edited(arena, flange_text(arena), ", position: 0.06", ""), ", position: 0.06", "");
    const ptol_check_result *result = checked(arena, model_of(arena, "%s", text));
    assert_near(result->requirements[0]->max->value, 2 * (0.03 / 4 + LEFT_OF_A_STEP * 0.02), 1e-6);
}

TEST(one_rigid_bore_has_a_perfect_form_and_no_resultant)
{
    const char *text = edited(arena, flange_text(arena), "lower.bore, upper.bore", "upper.bore");
    const ptol_model *model = model_of(arena, "%s", text);
    assert_near(first_diagnosed(arena, model, "feature,dx,ry\nupper.bore,0.03,0.001\n")->ranges[0]->max, 0,
                1e-12);
    assert_near(checked(arena, model)->requirements[0]->max->value, 0, 1e-9);
    assert_int_equal(simulated(arena, model, 1000)->function->count, 0);
    assert_contains(
        run_polytol(arena, "resultant %s --requirement bores", scratch_file(arena, "m.yaml", text)).errors,
        "has only one");
}

TEST(what_is_not_one_cylinder_is_refused)
{
    assert_contains(refusal_of(arena, edited(arena, flange_text(arena), "100 ±", "90 ±")),
                    "diameters 90 and 100");
    assert_contains(refusal_of(arena, edited(arena, flange_text(arena), "[lower.bore,", "[lower.face,")),
                    "is no cylinder");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_bores_are_held_about_their_least_squares_cylinder),
        cmocka_unit_test(the_worst_case_adds_sizes_to_play),
        cmocka_unit_test(one_rigid_bore_has_a_perfect_form_and_no_resultant),
        cmocka_unit_test(what_is_not_one_cylinder_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
