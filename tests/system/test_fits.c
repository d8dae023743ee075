/* Fits, stops, loads, steps and random play, against closed forms and the exact reading. */
#include "support/models.h"

#define Z "axis: [0, 0, 1]"
#define BORE "type: hole, at: [0, 0, 0], " Z
#define PIN "type: shaft, at: [0, 0, 0], " Z
#define FLOOR "type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 10"
#define FOOT "type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 10"
#define LOADED "%sloads: {l: {part: b, against: a, force: [-5, 0, 0], at: [0, 0, %d]}}\n"
#define SEAT "seat: {between: [a.face, b.face]}"
#define FIT "fit: {between: [a.f, b.f]"
#define SHIFT(along) "type: shift, along: " along

/* The requirement is of b.f from a.o, a perfect frame. */
static const char *pair(Arena *arena, const char *a, const char *b, const char *joints,
                        const char *requirement)
{
    return text_format(
        arena,
        "polytol: 1\nparts: {a: {features: {o: {type: frame, at: [0, 0, 0]}, %s}}, b: {features: {%s}}}\n"
        "joints: {%s}\nrequirements: {r: {of: b.f, from: a.o, %s}}\n",
        a, b, joints, requirement);
}

static const ptol_check_result *assert_range(Arena *arena, const char *text, double min, double max,
                                             bool replayed)
{
    const ptol_check_result *result = checked(arena, model_of(arena, "%s", text));
    const ptol_requirement_check *last = result->requirements[result->requirement_count - 1];
    assert_near(last->min->value, min, 1e-7);
    assert_near(last->max->value, max, 1e-7);
    assert_near(last->max->bound, max, 1e-6);
    if (replayed) {
        assert_near(last->min->exact, min, 0.02 * (max - min));
        assert_near(last->max->exact, max, 0.02 * (max - min));
    }
    return result;
}

static const char *plunger(Arena *arena, const char *bore, const char *joints, const char *requirement)
{
    return pair(arena,
                text_format(arena,
                            "f: {" BORE ", length: 40, diameter: %s}, face: {" FLOOR ", position: 0.04}",
                            bore),
                "f: {" PIN ", length: 40, diameter: 20}, face: {" FOOT "}", joints, requirement);
}

TEST(a_transition_fit_floats_or_is_centred)
{
    const char *text =
        pair(arena, "f: {" BORE ", length: 16, diameter: 62 ±0.03}", "f: {" PIN ", length: 16, diameter: 62}",
             FIT ", contact: transition}", SHIFT("[1, 0, 0]"));
    assert_true(isinf(assert_range(arena, text, -0.015, 0.015, true)->assembly->value));
}

TEST(a_stop_touches_at_its_high_point)
{
    const char *joints = FIT ", contact: sliding}, seat: {between: [a.face, b.face], after: [fit]}";
    assert_range(arena, plunger(arena, "20", joints, SHIFT("[0, 0, 1]")), -0.02, 0.02, true);
    assert_range(arena, plunger(arena, "19.9", FIT ", contact: press}, " SEAT, SHIFT("[0, 0, 1]")), -0.02,
                 0.02, true);
    assert_contains(
        refusal_of(arena, plunger(arena, "20", edited(arena, joints, "[fit]", "[fitt]"), SHIFT("[0, 0, 1]"))),
        "unknown joint 'fitt'");
    assert_contains(refusal_of(arena, plunger(arena, "20", edited(arena, joints, "sliding", "fixed"),
                                              SHIFT("[0, 0, 1]"))),
                    "no freedom");
}

/* It tilts by 0.1 / 40, which lifts it by a quarter of that play. The guide's clearance is still seen. */
TEST(a_stop_stands_off_as_it_tilts_in_its_guide)
{
    const char *text =
        plunger(arena, "20.1", FIT "}, seat: {between: [a.face, b.face], after: [fit]}", SHIFT("[0, 0, 1]"));
    assert_near(assert_range(arena, text, -0.02, 0.045, false)->assembly->value, 0.05, 1e-7);
}

TEST(rollers_touch_on_the_line_of_their_centres)
{
    const char *joints = FIT "}";
    assert_range(arena,
                 pair(arena, "f: {" PIN ", length: 0, diameter: 20 ±0.02}",
                      "f: {type: sphere, at: [15, 0, 0], diameter: 10 ±0.01}", joints, SHIFT("[1, 0, 0]")),
                 -0.015, 0.015, true);
    assert_range(arena,
                 pair(arena, "f: {" BORE ", length: 8, diameter: 40 ±0.02}",
                      "f: {type: shaft, at: [15, 0, 0], " Z ", length: 8, diameter: 10 ±0.01}", joints,
                      SHIFT("[1, 0, 0]")),
                 -0.015, 0.015, true);
}

/* The land's edge is at asin(2 / 10), so the pin has five times its play across. */
TEST(a_diamond_pin_is_relieved_across_its_lands)
{
    const char *text = pair(arena, "f: {" BORE ", length: 0, diameter: 10.02}, face: {" FLOOR "}",
                            "f: {" PIN ", length: 0, diameter: 10}, face: {" FOOT "}",
                            SEAT ", " FIT ", diamond: {along: [0, 1, 0], land: 2}}", SHIFT("[1, 0, 0]"));
    assert_range(arena, text, -0.05, 0.05, false);
    assert_range(arena, edited(arena, text, SHIFT("[1, 0, 0]"), SHIFT("[0, 1, 0]")), -0.01, 0.01, true);
}

/* An overhung force presses the far bearing down and the near one up. */
TEST(bearings_share_a_load_by_statics)
{
    const char *text =
        pair(arena, "f: {" BORE ", length: 0, diameter: 20.1 ±0.02, pattern: {count: 2, step: [0, 0, 100]}}",
             "f: {" PIN ", length: 150, diameter: 20}", FIT "}", SHIFT("[1, 0, 0]"));
    assert_range(arena, text_format(arena, LOADED, text, 50), -0.06, -0.04, true);
    assert_range(arena, text_format(arena, LOADED, text, 150), 0.04, 0.06, true);
    assert_contains(
        refusal_of(arena, edited(arena, text_format(arena, LOADED, text, 50), "[-5, 0, 0]", "[-5, 0, 1]")),
        "no joint limits");
}

TEST(a_gap_of_zero_is_no_jam_however_the_model_is_turned)
{
    for (int turn = 1; turn <= 6; turn++) {
        const char *text = text_format(
            arena,
            "polytol: 1\nparts:\n  m:\n    place: {at: [31, -17, 52], turn: {angle: %d, axis: [2, -3, 5]}}\n "
            "   parts:\n"
            "      a: {features: {o: {type: frame, at: [0, 0, 0]}, face: {" FLOOR "}}}\n"
            "      b: {features: {o: {type: frame, at: [0, 0, 0]}, f: {type: frame, at: [0, 9, 0], torsor: "
            "{tx: 0.1}},\n"
            "                     face: {type: point, at: [7, 1, 0], normal: [0, 0, -1]}}}\n"
            "    joints: {o: {between: [a.o, b.o]}, seat: {between: [a.face, b.face], contact: floating}}\n"
            "    requirements: {r: {of: b.f, from: a.o, " SHIFT("[1, 0, 0]") "}}\n",
            turn);
        assert_range(arena, text, -0.1, 0.1, true);
    }
}

static const char *washer(Arena *arena, const char *requirement)
{
    return pair(arena, "f: {" BORE ", length: 0, diameter: 6.6}, face: {" FLOOR "}",
                "f: {" PIN ", length: 0, diameter: 6}, face: {" FOOT "}", SEAT ", " FIT "}", requirement);
}

static void assert_share(Arena *arena, const char *text, double exact)
{
    enum { SAMPLES = 40000 };
    assert_rate(simulated(arena, model_of(arena, "%splay: random\n", text), SAMPLES)->overall, exact,
                SAMPLES);
}

static double segment(double a)
{
    return (acos(a) - a * sqrt(1 - a * a)) / M_PI;
}

TEST(random_play_is_even_on_a_disc)
{
    assert_share(arena, washer(arena, SHIFT("[1, 2, 0], max: 0.2")), segment(2.0 / 3));
    assert_share(arena, washer(arena, "type: radial, " Z ", max: 0.15"), 0.75);
}

/* The sum of two even shifts of ±0.1 is over 0.1 in an eighth of the square. */
TEST(random_play_is_even_on_a_box)
{
    const char *text = edited(arena, washer(arena, SHIFT("[1, 1, 0], max: 0.1 / sqrt(2)")), "6.6", "6.2");
    assert_share(arena,
                 edited(arena, text, FIT "}",
                        FIT ", diamond: [1, 0, 0]}, other: {between: [a.f, b.f], diamond: [0, 1, 0]}"),
                 0.125);
}

/* Each pin has a chord across that is free of the other's, so the shift along them has the density 1 - a^2.
 */
TEST(random_play_is_even_on_two_pins)
{
    const char *two = ", pattern: {count: 2, step: [8, 0, 0]}}, face";
    const char *text = washer(arena, SHIFT("[1, 0, 0], max: 0.15"));
    text = edited(arena, edited(arena, text, "6.6}, face", text_format(arena, "6.6%s", two)), ": 6}, face",
                  text_format(arena, ": 6%s", two));
    assert_share(arena, edited(arena, text, "of: b.f,", "of: b.face,"), 5.0 / 32);
}

/* Values always take a walk, and verdicts only where some place could fail. */
TEST(a_sample_that_is_spared_its_walk_would_not_have_failed)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = options.samples_kept = 8000;
    options.play = PTOL_PLAY_RANDOM;
    const char *text = edited(arena, example_text(arena, "flange.yaml"), "max: 0.06}", "max: 0.014}");
    const ptol_simulation *result = simulated_with(arena, model_of(arena, "%s", text), options);
    uint64_t over = 0;
    for (size_t i = 0; i < result->kept->count; i++) {
        over += result->kept->values[i] > 0.014;
    }
    assert_true(over > 20);
    assert_int_equal(result->function->count, over);
}

TEST(rare_rates_take_random_play)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.method = PTOL_METHOD_RARE;
    options.precision = 0.05;
    options.play = PTOL_PLAY_RANDOM;
    const ptol_model *model = model_of(arena, "%s", washer(arena, SHIFT("[1, 0, 0], max: 0.2997")));
    assert_near(simulated_with(arena, model, options)->overall->failure / segment(0.999), 1, 0.2);
}

/* A slider is fastened anywhere within ±0.1, and a gauge then takes up 0.06 either way. */
TEST(a_step_fastens_parts_as_they_lie)
{
    const char *text = edited(arena, washer(arena, SHIFT("[1, 0, 0]")), "6.6}",
                              "6.2}, g: {" BORE ", length: 0, diameter: 6.12}");
    text = text_format(arena, "%ssteps: [{name: bolting, joints: [seat, fit], fasten: [a, b]}]\n", text);
    assert_range(arena, text, -0.1, 0.1, true);
    const ptol_model *gauged =
        model_of(arena, "%s", edited(arena, text, FIT "}", FIT "}, gauge: {between: [a.g, b.f]}"));
    assert_near(checked(arena, gauged)->assembly->value, -0.04, 1e-7);
    assert_string_equal(checked(arena, gauged)->assembly->contacts[0]->step, "the last step");
    assert_rate(simulated(arena, gauged, 20000)->assembly, 0.64, 20000);
    const ptol_extreme *jam =
        checked(arena, model_of(arena, "%s", edited(arena, text, "6.2}", "6.2 ±0.3}")))->assembly;
    assert_near(jam->value, -0.05, 1e-7);
    assert_string_equal(jam->contacts[0]->step, "bolting");
}

/* The play has a mean of 0.01 and a sigma of 0.02. Where it is negative, the stop has no room either. */
TEST(a_stop_behind_a_fit_that_jams_is_a_jam)
{
    const ptol_model *model = model_of(
        arena, "polytol: 1\n"
               "parts:\n"
               "  housing:\n"
               "    features:\n"
               "      bore: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 15, diameter: 52.01 ±0.06}\n"
               "      floor: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 26}\n"
               "  ring:\n"
               "    features:\n"
               "      rim: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 15, diameter: 52}\n"
               "      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 26}\n"
               "joints:\n"
               "  seat: {between: [housing.bore, ring.rim]}\n"
               "  stop: {between: [housing.floor, ring.face], after: [seat]}\n");
    assert_rate(simulated(arena, model, 2000)->assembly, erfc(0.5 / M_SQRT2) / 2, 2000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_transition_fit_floats_or_is_centred),
        cmocka_unit_test(a_stop_touches_at_its_high_point),
        cmocka_unit_test(a_stop_stands_off_as_it_tilts_in_its_guide),
        cmocka_unit_test(rollers_touch_on_the_line_of_their_centres),
        cmocka_unit_test(a_diamond_pin_is_relieved_across_its_lands),
        cmocka_unit_test(bearings_share_a_load_by_statics),
        cmocka_unit_test(a_gap_of_zero_is_no_jam_however_the_model_is_turned),
        cmocka_unit_test(random_play_is_even_on_a_disc),
        cmocka_unit_test(random_play_is_even_on_a_box),
        cmocka_unit_test(random_play_is_even_on_two_pins),
        cmocka_unit_test(a_sample_that_is_spared_its_walk_would_not_have_failed),
        cmocka_unit_test(rare_rates_take_random_play),
        cmocka_unit_test(a_step_fastens_parts_as_they_lie),
        cmocka_unit_test(a_stop_behind_a_fit_that_jams_is_a_jam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
