/* Shims and graded parts. */
#include "support/pressing.h"
#include "support/resultants.h"

/* The depth has a sigma of 0.05, and the shim one of 0.002. */
static const char SHIM[] =
    "polytol: 1\n"
    "parts:\n"
    "  housing:\n"
    "    features:\n"
    "      floor: {type: frame, at: [0, 0, 0]}\n"
    "      lid: {type: frame, at: [0, 0, 1], torsor: {tz: 0.15}}\n"
    "  shim:\n"
    "    features:\n"
    "      under: {type: frame, at: [0, 0, 0]}\n"
    "      top: {type: point, at: [0, 0, 1], normal: [0, 0, 1], position: 0.012}\n"
    "joints: {seat: {between: [housing.floor, shim.under]}}\n"
    "requirements:\n"
    "  gap: {type: shift, of: housing.lid, from: shim.top, along: [0, 0, 1], min: -0.06, max: 0.06}\n"
    "adjustments:\n"
    "  shim: {feature: shim.top, drawn: 1, sizes: [1.1, 0.9, 1], suits: gap}\n";

static double above(double sigmas)
{
    return erfc(sigmas / M_SQRT2) / 2;
}

TEST(half_a_step_and_the_shims_own_error_are_left)
{
    const ptol_check_result *result = checked(arena, model_of(arena, "%s", SHIM));
    const ptol_extreme *most = result->requirements[0]->max;
    assert_int_equal(result->verdict, PTOL_PASS);
    assert_near(most->value, 0.05 + 0.006, 1e-8);
    assert_near(most->exact, 0.05 + 0.006, 1e-6);
    assert_near(result->requirements[0]->min->bound, -0.056, 1e-8);
}

TEST(uneven_steps_and_a_short_list_are_taken_as_they_are)
{
    const ptol_check_result *result =
        checked(arena, model_of(arena, "%s", edited(arena, SHIM, "[1.1, 0.9, 1]", "[0.5, 0.88, 1, 1.04]")));
    assert_int_equal(result->verdict, PTOL_FAIL);
    assert_near(result->requirements[0]->max->value, 0.15 - 0.04 + 0.006, 1e-8);
    assert_near(result->requirements[0]->min->value, -0.06 - 0.006, 1e-8);
    assert_near(result->requirements[0]->min->bound, -0.06 - 0.006, 1e-8);
}

TEST(each_size_is_needed_as_often_as_the_parts_fall_nearest_to_it)
{
    const char *text = edited(arena, edited(arena, SHIM, ", position: 0.012", ""), "min: -0.06, max: 0.06",
                              "min: -0.04, max: 0.04");
    const ptol_simulation *result = simulated(arena, model_of(arena, "%s", text), 100000);
    const ptol_adjustment *shim = result->adjustments[0];
    const double shares[] = {above(1), 1 - 2 * above(1), above(1)};
    for (size_t i = 0; i < COUNT(shares); i++) {
        assert_near(shim->sizes[i]->size, 0.9 + 0.1 * (double)i, 1e-12);
        assert_near(shim->sizes[i]->share, shares[i], 0.007);
    }
    assert_rate(result->function, 2 * (above(0.8) - above(1.2) + above(2.8)), 100000);
}

static const char PISTON[] =
    "polytol: 1\n"
    "library:\n"
    "  cylinder:\n"
    "    parts:\n"
    "      liner: {features: {bore: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 80 "
    "+0.03/0},\n"
    "                         foot: {type: frame, at: [0, 0, 0]}}}\n"
    "      piston: {features: {skirt: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 80 "
    "±0.002}}}\n"
    "    joints: {fit: {between: [liner.bore, piston.skirt]}}\n"
    "    requirements: {slap: {type: radial, of: piston.skirt, from: liner.bore, axis: [0, 0, 1], max: "
    "0.014}}\n"
    "    adjustments: {grade: {feature: piston.skirt, sizes: {from: 79.985, to: 80.005, count: 3}, suits: "
    "fit, aim: 0.02}}\n"
    "parts:\n"
    "  block: {features: {deck: {type: frame, at: [0, 0, 0], pattern: &row {count: 4, step: [90, 0, 0]}}}}\n"
    "  cylinder: {use: cylinder, pattern: *row}\n"
    "joints: {seats: {between: [block.deck, cylinder.liner.foot]}}\n";

/* The clearance is 0.02 ±0.005 by grade, and ±0.002 by the piston. */
TEST(each_piston_is_graded_to_its_own_bore)
{
    const ptol_model *model = model_of(arena, "%s", PISTON);
    const ptol_check_result *result = checked(arena, model);
    assert_int_equal(result->verdict, PTOL_PASS);
    assert_near(result->assembly->value, 0.013 / 2, 1e-6);
    assert_near(result->requirements[3]->max->value, 0.027 / 2, 1e-6);
    const ptol_simulation *simulation = simulated(arena, model, 20000);
    assert_string_equal(simulation->adjustments[3]->name, "cylinder[4].grade");
    assert_near(simulation->adjustments[3]->sizes[0]->share, above(1), 0.012);
}

TEST(one_shim_serves_every_pose)
{
    const char *text =
        edited(arena, SHIM, "  shim:\n", "  shim:\n    place: {turn: {angle: a, axis: [0, 0, 1]}}\n");
    const ptol_model *model = model_of(arena, "%sparameters: {a: 0}\nposes: {a: [0, 1]}\n", text);
    assert_near(checked(arena, model)->requirements[1]->max->value, 0.056, 1e-8);
    assert_int_equal(simulated(arena, model, 100)->adjustment_count, 1);
}

/* A shaft has a play of 0.1 between a floor and a shim, by ±0.15 of the housing and ±0.05 of its own. */
static const char SHAFT[] =
    "polytol: 1\n"
    "parts:\n"
    "  housing:\n"
    "    features:\n"
    "      bore: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 30, diameter: 20}\n"
    "      floor: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 10}\n"
    "      rim: {type: frame, at: [0, 0, 31.1], torsor: {tz: 0.15}}\n"
    "  shim:\n"
    "    features:\n"
    "      back: {type: frame, at: [0, 0, 31.1]}\n"
    "      face: {type: plane, at: [0, 0, 30.1], normal: [0, 0, -1], radius: 10}\n"
    "  shaft:\n"
    "    features:\n"
    "      journal: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 30, diameter: 20}\n"
    "      foot: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 10}\n"
    "      top: {type: point, at: [0, 0, 30], normal: [0, 0, 1], position: 0.1}\n"
    "joints:\n"
    "  lid: {between: [housing.rim, shim.back]}\n"
    "  guide: {between: [housing.bore, shaft.journal], contact: sliding}\n"
    "  below: {between: [housing.floor, shaft.foot], contact: floating}\n"
    "  above: {between: [shim.face, shaft.top], contact: floating}\n"
    "requirements:\n"
    "  end_play: {type: travel, of: shaft.foot, from: housing.floor, along: [0, 0, 1], min: 0.05, max: "
    "0.15}\n"
    "  gap: {type: gap, of: shaft.top, from: shim.face}\n"
    "adjustments:\n"
    "  shim: {feature: shim.face, drawn: 1, sizes: {from: 0.8, to: 1.2, count: 9}, suits: end_play}\n";

static void assert_end_play(Arena *arena, const char *text, double min, double max)
{
    const ptol_requirement_check *play = checked(arena, model_of(arena, "%s", text))->requirements[0];
    assert_near(play->min->value, min, 1e-7);
    assert_near(play->min->bound, min, 1e-6);
    assert_near(play->max->value, max, 1e-7);
    assert_near(play->max->exact, max, 1e-6);
}

/* Pushed down, the shaft leaves all its play as the gap. Pushed up, it leaves none, whatever the shim. */
TEST(a_shim_suits_an_end_play_or_a_gap_with_the_parts_pushed)
{
    assert_end_play(arena, SHAFT, 0.075, 0.125);
    const char *pushed = edited(arena, SHAFT, "suits: end_play", "suits: gap, aim: 0.08, pushed: [0, 0, -1]");
    assert_end_play(arena, pushed, 0.055, 0.105);
    assert_contains(refusal_of(arena, edited(arena, pushed, "pushed: [0, 0, -1]", "pushed: [0, 0, 1]")),
                    "has no effect");
    assert_contains(refusal_of(arena, edited(arena, pushed, "pushed: [0, 0, -1]", "pushed: [1, 0, 0]")),
                    "does not change");
    assert_contains(refusal_of(arena, edited(arena, pushed, ", pushed: [0, 0, -1]", "")), "say which way");
    assert_contains(refusal_of(arena, edited(arena, pushed, "suits: gap", "suits: end_play")),
                    "remove 'pushed'");
    assert_contains(refusal_of(arena, edited(arena, pushed, "  below:", "  #")), "nothing stops 'shaft'");
}

static void assert_play_spans(Arena *arena, const char *text, double min, double max)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = options.samples_kept = 2000;
    const ptol_simulation *result = simulated_with(arena, model_of(arena, "%s", text), options);
    double ends[] = {INFINITY, -INFINITY};
    for (size_t i = 0; i < result->kept->count; i++) {
        ends[0] = fmin(ends[0], result->kept->values[result->requirement_count * i]);
        ends[1] = fmax(ends[1], result->kept->values[result->requirement_count * i]);
    }
    assert_near(ends[0], min, 3e-4);
    assert_near(ends[1], max, 3e-4);
}

/* A tilted face takes play at its rim, a warped one at its high point, and of two feet the longer counts. */
TEST(what_is_pushed_stops_at_the_first_point_to_touch)
{
    const char *foot = "foot: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 10";
    assert_play_spans(arena, edited(arena, SHAFT, foot, text_format(arena, "%s, position: 0.1", foot)), 0.075,
                      0.125);
    assert_play_spans(arena, edited(arena, SHAFT, foot, text_format(arena, "%s, flatness: 0.02", foot)),
                      0.075, 0.125);
    const char *feet = edited(arena, SHAFT, foot,
                              "foot: {type: point, at: [0, 0, 0], normal: [0, 0, -1], position: 0.1, "
                              "pattern: {count: 2, step: [5, 0, 0]}");
    assert_play_spans(arena, edited(arena, feet, "of: shaft.foot", "of: shaft.top"), 0.075, 0.125);
}

/* The shim's tilt lifts the shaft by half its zone, and nobody knows that when it is chosen. */
TEST(a_stop_is_measured_without_the_errors_of_the_shim_that_it_rests_on)
{
    const char *text =
        edited(arena, SHAFT, "30.1], normal: [0, 0, -1], radius: 10",
               "30], normal: [0, 0, -1], radius: 10, parallelism: {zone: 0.02, datums: [back]}");
    text = edited(arena, text, "top: {type: point, at: [0, 0, 30], normal: [0, 0, 1], position: 0.1",
                  "top: {type: plane, at: [0, 0, 30], normal: [0, 0, 1], radius: 10");
    text = edited(arena, edited(arena, text, "  below:", "  #"), "top], contact: floating",
                  "top], after: [guide]");
    text = edited(arena, edited(arena, text, "type: travel", "type: shift"), "suits: end_play",
                  "suits: end_play, aim: 0");
    const ptol_requirement_check *lift = checked(arena, model_of(arena, "%s", text))->requirements[0];
    assert_near(lift->min->value, -0.025 - 0.01, 1e-6);
    assert_near(lift->max->value, 0.025, 1e-6);
}

/* Within the list no gap is over 0.05. So only housings fail that are 0.16 off, and that is 6.4 sigmas. */
TEST(rare_rates_reach_past_the_last_size)
{
    const char *text = edited(arena, edited(arena, SHIM, ", position: 0.012", ""), "tz: 0.15", "tz: 0.075");
    ptol_simulate_options options = ptol_simulate_defaults();
    options.method = PTOL_METHOD_RARE;
    options.precision = 0.1;
    options.samples = 1;
    const ptol_rate *rate = simulated_with(arena, model_of(arena, "%s", text), options)->function;
    assert_near(rate->failure / (2 * above(6.4)), 1, 0.25);
}

/* The chance that x > 0 and e > margin + x / ratio, for standard normals. */
static double wedge(double margin, double ratio)
{
    const double step = 1e-4;
    double sum = 0;
    for (int i = 0; i < 10000; i++) {
        const double x = (i + 0.5) * step;
        sum += step * exp(-x * x / 2) / sqrt(2 * M_PI) * above(margin + x / ratio);
    }
    return sum;
}

/* The shim must be 5 sigmas off, and the housing close to where the two sizes meet, on either side. */
TEST(rare_rates_find_the_shims_own_errors_where_two_sizes_meet)
{
    const char *text =
        edited(arena, edited(arena, SHIM, "[1.1, 0.9, 1]", "[0.95, 1.05]"), "tz: 0.15", "tz: 0.03");
    ptol_simulate_options options = ptol_simulate_defaults();
    options.method = PTOL_METHOD_RARE;
    options.samples = 1;
    const ptol_rate *rate = simulated_with(arena, model_of(arena, "%s", text), options)->function;
    const double exact = 2 * wedge(5, 0.002 / 0.01);
    assert_true(rate->low < exact && exact < rate->high && rate->high < 5 * rate->low);
}

TEST(the_resultant_holds_the_displacements_of_every_size)
{
    const ptol_resultant_result *result = resultant_with(arena, model_of(arena, "%s", SHIM), "gap", 8);
    assert_near(resultant_support(arena, result, (double[]){0, 0, 0, 0, 0, 1}), 0.056, 1e-8);
    assert_contains(result->summary->warnings[result->summary->warning_count - 1], "union of polytopes");
}

TEST(a_graded_part_has_its_size_in_a_step)
{
    const char *text = edited(arena, PISTON,
                              "    requirements: {slap: {type: radial, of: piston.skirt, from: liner.bore, "
                              "axis: [0, 0, 1], max: 0.014}}\n",
                              "    steps: [{joints: [fit]}]\n");
    assert_near(checked(arena, model_of(arena, "%s", text))->assembly->value, 0.013 / 2, 1e-6);
}

TEST(what_cannot_be_chosen_is_refused)
{
    static const char *const CASES[][3] = {
        {"suits: gap", "suits: gpa", "did you mean 'gap'?"},
        {"drawn: 1, ", "", "as 'drawn'"},
        {"min: -0.06, ", "", "give its 'aim'"},
        {"[1.1, 0.9, 1]", "[1, 1]", "listed twice"},
        {"feature: shim.top", "feature: shim.under", "cannot be adjusted"},
        {"from: shim.top", "from: shim.under", "has no effect"},
        {"suits: gap", "suits: seat, aim: 0", "no clearance to suit"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_contains(refusal_of(arena, edited(arena, SHIM, CASES[i][0], CASES[i][1])), CASES[i][2]);
    }
    const char *loose = edited(arena, edited(arena, PISTON, "suits: fit", "suits: slap"), "radial", "shift");
    assert_contains(refusal_of(arena, edited(arena, loose, "axis: [0, 0, 1], max", "along: [1, 0, 0], max")),
                    "it depends on play");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_a_step_and_the_shims_own_error_are_left),
        cmocka_unit_test(uneven_steps_and_a_short_list_are_taken_as_they_are),
        cmocka_unit_test(each_size_is_needed_as_often_as_the_parts_fall_nearest_to_it),
        cmocka_unit_test(each_piston_is_graded_to_its_own_bore),
        cmocka_unit_test(one_shim_serves_every_pose),
        cmocka_unit_test(a_shim_suits_an_end_play_or_a_gap_with_the_parts_pushed),
        cmocka_unit_test(what_is_pushed_stops_at_the_first_point_to_touch),
        cmocka_unit_test(a_stop_is_measured_without_the_errors_of_the_shim_that_it_rests_on),
        cmocka_unit_test(rare_rates_reach_past_the_last_size),
        cmocka_unit_test(rare_rates_find_the_shims_own_errors_where_two_sizes_meet),
        cmocka_unit_test(the_resultant_holds_the_displacements_of_every_size),
        cmocka_unit_test(a_graded_part_has_its_size_in_a_step),
        cmocka_unit_test(what_cannot_be_chosen_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
