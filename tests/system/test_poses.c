/* One set of parts at several poses. */
#include "support/pressing.h"

/* The rim is off its table's centre by a round normal error of sigma 0.01. */
static const char TABLE[] =
    "polytol: 1\n"
    "parameters: {angle: 0}\n"
    "poses: {angle: [0, 90 deg, 180 deg]}\n"
    "parts:\n"
    "  table:\n"
    "    place: {turn: {angle: angle, axis: [0, 0, 1]}}\n"
    "    features:\n"
    "      centre: {type: frame, at: [0, 0, 0]}\n"
    "      rim: {type: frame, at: [50, 0, 0], torsor: {tx: 0.03, ty: 0.03}}\n"
    "  base: {features: {centre: {type: frame, at: [0, 0, 0]}}}\n"
    "joints: {spindle: {between: [base.centre, table.centre]}}\n"
    "requirements:\n"
    "  x: {type: shift, of: table.rim, from: base.centre, along: [1, 0, 0], max: 0.01}\n";

/* The readings are tx, -ty and -tx. New parts at each pose would fail 40.4% of the time. */
TEST(the_parts_are_the_same_throughout)
{
    const double tail = erfc(1 / M_SQRT2) / 2;
    const ptol_simulation *result = simulated(arena, model_of(arena, "%s", TABLE), 200000);
    assert_rate(result->function, 1 - (1 - 2 * tail) * (1 - tail), 200000);
    assert_string_equal(result->requirements[2]->name, "pose[3].x");
    assert_rate(result->requirements[2]->rate, tail, 200000);
}

/* x reads tx, -ty and -tx, and y reads ty, tx and -ty. So they share the failures of tx and of -ty, and the
 * last pose, which is the first again, adds none. */
TEST(each_method_gives_a_requirements_rate_at_any_pose)
{
    static const struct {
        ptol_method method;
        double sigmas;
    } CASES[] = {{PTOL_METHOD_MONTE_CARLO, 1}, {PTOL_METHOD_RARE, 5}, {PTOL_METHOD_FORM, 5}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const double tail = erfc(CASES[i].sigmas / M_SQRT2) / 2;
        const char *text = edited(arena, edited(arena, TABLE, "180 deg]", "180 deg, 360 deg]"), "max: 0.01}",
                                  "max: limit}\n  y: {type: shift, of: table.rim, from: base.centre, along: "
                                  "[0, 1, 0], max: limit}");
        text = edited(arena, text, "{angle: 0}",
                      text_format(arena, "{angle: 0, limit: %g}", CASES[i].sigmas / 100));
        ptol_simulate_options options = ptol_simulate_defaults();
        options.method = CASES[i].method;
        options.precision = CASES[i].method == PTOL_METHOD_FORM ? 0 : 0.02;
        const ptol_simulation *result = simulated_with(arena, model_of(arena, "%s", text), options);
        assert_int_equal(result->any_pose_count, 2);
        assert_string_equal(result->any_pose[1]->name, "y");
        for (size_t k = 0; k < 2; k++) {
            assert_near(result->any_pose[k]->rate->failure / (1 - (1 - 2 * tail) * (1 - tail)), 1, 0.05);
        }
        assert_near(result->function->failure / (1 - pow(1 - 2 * tail, 2)), 1, 0.05);
    }
}

TEST(errors_turn_with_their_part_and_those_that_it_carries)
{
    const char *text =
        edited(arena, TABLE, "{tx: 0.03, ty: 0.03}}\n",
               "{rz: [0, 0.0001]}}\n"
               "  arm: {place: {on: table, at: [50, 0, 0]}, features: {root: {type: frame, at: [0, 0, 0]},\n"
               "    tip: {type: frame, at: [20, 0, 0], torsor: {tx: [0.01, 0.03]}}}}\n");
    text = edited(arena, edited(arena, text, "of: table.rim", "of: arm.tip"), "joints: {",
                  "joints: {root: {between: [table.rim, arm.root]}, ");
    const ptol_check_result *result = checked(arena, model_of(arena, "%s", text));
    static const double RANGES[][2] = {{0.01, 0.03}, {-0.002, 0}, {-0.03, -0.01}};
    for (size_t i = 0; i < COUNT(RANGES); i++) {
        assert_near(result->requirements[i]->min->value, RANGES[i][0], 1e-9);
        assert_near(result->requirements[i]->max->value, RANGES[i][1], 1e-9);
        assert_near(result->requirements[i]->min->exact, RANGES[i][0], 1e-5);
    }
    assert_int_equal(result->verdict, PTOL_FAIL);
}

TEST(a_measured_part_is_taken_to_every_pose)
{
    const ptol_diagnosed_assembly *found =
        first_diagnosed(arena, model_of(arena, "%s", TABLE),
                        "assembly,feature,dx,dy,dz,rx,ry,rz\nA,table.rim,0.004,-0.02,0,0,0,0\n");
    assert_near(found->ranges[0]->max, 0.004, 1e-9);
    assert_near(found->ranges[1]->max, 0.02, 1e-9);
    assert_near(found->ranges[2]->max, -0.004, 1e-9);
}

TEST(each_pose_of_the_pump_is_the_pump_set_there)
{
    const ptol_check_result *all = checked(arena, example_model(arena, "vane-pump-settings.yaml", ""));
    const ptol_check_result *last =
        checked(arena, example_model(arena, "vane-pump-settings.yaml", "setting=8deg"));
    assert_int_equal(all->requirement_count, 5);
    assert_int_equal(last->requirement_count, 1);
    assert_near(all->requirements[4]->max->value, last->requirements[0]->max->value, 2e-6);
    assert_true(all->requirements[4]->max->value > all->requirements[1]->max->value + 1e-5);
}

/* A twisted face lifts a flat one by the same amount wherever it is turned. */
TEST(form_errors_go_with_their_part)
{
    const ptol_model *model = model_of(
        arena, "polytol: 1\nparameters: {a: 0}\nposes: {a: [0, 50 deg]}\nparts:\n"
               "  base: {features: {top: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 200}}}\n"
               "  block:\n    place: {at: [30, 0, 0], turn: {angle: a, axis: [0, 0, 1], at: [0, 0, 0]}}\n"
               "    features: {foot: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], flatness: 0.02,\n"
               "      outline: [[-20, -10, 0], [20, -10, 0], [20, 10, 0], [-20, 10, 0]]}}\n"
               "joints: {seat: {between: [base.top, block.foot]}}\n"
               "requirements: {lift: {type: shift, of: block.foot, from: base.top, along: [0, 0, 1]}}\n");
    const ptol_check_result *worst = checked(arena, model);
    assert_near(worst->requirements[1]->max->value, 0.02 / 2, 1e-8);
    const ptol_simulation *made = simulated(arena, model, 2000);
    assert_true(made->requirements[0]->value->mean > 1e-3);
    assert_near(made->requirements[1]->value->mean, made->requirements[0]->value->mean, 1e-7);
}

TEST(a_pose_only_moves_the_parts)
{
    static const char *const CASES[][3] = {
        {"ty: 0.03", "ty: 0.03 + angle", "the part 'table' is not the same at every pose"},
        {"base: {features: {centre: {type: frame, at: [0, 0, 0]",
         "base: {features: {centre: {type: frame, at: [0, 0, angle]", "the part 'base' is not the same"},
        {"base: {", "base: {place: {on: table}, ", "every part moves"},
        {"    features:", "    pattern: {count: 1 + ceil(angle), step: [0, 0, 1]}\n    features:",
         "other parts"},
        {"poses: {angle", "poses: {angel", "did you mean 'angle'?"},
        {"[0, 90 deg, 180 deg]", "{from: 0, to: 1, count: 101}", "from 1 to 100"},
        {"{angle: 0}\nposes: {", "{angle: 0, b: 0}\nposes: {b: [1, 2], ", "they move together"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_contains(refusal_of(arena, edited(arena, TABLE, CASES[i][0], CASES[i][1])), CASES[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_parts_are_the_same_throughout),
        cmocka_unit_test(each_method_gives_a_requirements_rate_at_any_pose),
        cmocka_unit_test(errors_turn_with_their_part_and_those_that_it_carries),
        cmocka_unit_test(a_measured_part_is_taken_to_every_pose),
        cmocka_unit_test(each_pose_of_the_pump_is_the_pump_set_there),
        cmocka_unit_test(form_errors_go_with_their_part),
        cmocka_unit_test(a_pose_only_moves_the_parts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
