/* Form errors against closed forms. */
#include <string.h>

#include "support/models.h"

#define UP "[0, 0, 1]"
#define SQUARE(z) "outline: [[-50, -50, " #z "], [50, -50, " #z "], [50, 50, " #z "], [-50, 50, " #z "]]"

/* BASE and FOOT stand for the tolerances of the two faces. */
static const char SEAT[] =
    "polytol: 1\nparts:\n"
    "  a: {features: {o: {type: frame, at: [0, 0, 0]}, f: {type: plane, at: [0, 0, 0], normal: " UP
    ", " SQUARE(0) " BASE}}}\n"
                   "  b:\n    features:\n      o: {type: frame, at: [0, 0, 0]}\n"
                   "      f: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], " SQUARE(
                       0) " FOOT}\n"
                          "joints: {j: {between: [a.f, b.f]}}\n"
                          "requirements:\n  r: {MEASURE}\n";
static const char TILT[] = "type: rotation, of: b.o, from: a.o, about: [0, 1, 0]";
static const char LIFT[] = "type: shift, of: b.o, from: a.o, along: " UP;

static const char *seat(Arena *arena, const char *base, const char *foot, const char *measure)
{
    return edited(arena, edited(arena, edited(arena, SEAT, " BASE", base), " FOOT", foot), "MEASURE",
                  measure);
}

static const char FIT[] =
    "polytol: 1\nparts:\n"
    "  a: {features: {f: {type: hole, at: [0, 0, 0], axis: " UP ", length: 40, diameter: 10.1 HOLE}}}\n"
    "  b: {features: {f: {type: shaft, at: [0, 0, 0], axis: " UP ", length: 40, diameter: 10 0/-0.02 PIN}}}\n"
    "joints: {j: {between: [a.f, b.f]}}\n";

static const char *fit(Arena *arena, const char *hole, const char *pin)
{
    return edited(arena, edited(arena, FIT, " HOLE", hole), " PIN", pin);
}

static void assert_range(Arena *arena, const char *text, double min, double max)
{
    const ptol_requirement_check *requirement = checked(arena, model_of(arena, "%s", text))->requirements[0];
    assert_near(requirement->min->value, min, 1e-8);
    assert_near(requirement->max->value, max, 1e-8);
}

static void assert_clearance(Arena *arena, const char *text, double clearance)
{
    assert_near(checked(arena, model_of(arena, "%s", text))->assembly->value, clearance, 1e-8);
}

TEST(a_seat_leans_from_a_high_middle_to_a_low_edge)
{
    assert_range(arena, seat(arena, ", flatness: 0.02", ", flatness: 0.01", TILT), -0.03 / 50, 0.03 / 50);
    assert_range(arena, seat(arena, ", flatness: 0.02", ", flatness: 0.01", LIFT), -0.015, 0.015);
    /* The flatness zone leans across the whole position zone, and the seat leans within it. */
    assert_range(arena, seat(arena, ", flatness: 0.02, position: 0.1", "", TILT), -0.07 / 50, 0.07 / 50);
    assert_range(arena, seat(arena, ", flatness: 0.02, position: 0.1", "", LIFT), -0.05, 0.05);
    assert_range(arena, seat(arena, ", position: 0.1, form: any", "", TILT), -0.1 / 50, 0.1 / 50);
    assert_range(arena, seat(arena, ", position: {zone: 0.1, datums: [o]}, profile: 0.02", "", TILT),
                 -0.07 / 50, 0.07 / 50);
}

TEST(a_requirement_is_of_the_ideal_feature_and_a_zone_of_zero_changes_nothing)
{
    const char *own = "type: rotation, of: a.f, from: a.o, about: [0, 1, 0]";
    assert_range(arena, seat(arena, ", flatness: 0.02, position: 0.1", "", own), -0.001, 0.001);
    const ptol_model *plain = model_of(arena, "%s", seat(arena, ", position: 0.1", "", TILT));
    const ptol_model *zero = model_of(arena, "%s", seat(arena, ", position: 0.1, flatness: 0", "", TILT));
    assert_near(checked(arena, zero)->requirements[0]->max->value, 0.001, 1e-12);
    assert_near(simulated(arena, zero, 500)->requirements[0]->value->sigma,
                simulated(arena, plain, 500)->requirements[0]->value->sigma, 0);
}

static const char *with_tops(Arena *arena, const char *text)
{
    const char *top = "t: {type: point, at: [0, 0, 0], normal: " UP ", position: {zone: 0, datums: [f]}}";
    text = edited(arena, text, "{features: {", text_format(arena, "{features: {%s, ", top));
    return edited(arena, text, "    features:\n", text_format(arena, "    features:\n      %s\n", top));
}

TEST(two_faces_sink_below_their_datums_by_the_smaller_flatness)
{
    const char *height = "type: shift, of: b.t, from: a.t, along: " UP;
    assert_range(arena, with_tops(arena, seat(arena, ", flatness: 0.02", ", flatness: 0.01", height)), -0.01,
                 0);
    const char *one = with_tops(arena, seat(arena, ", flatness: 0.02", "", height));
    assert_range(arena, one, 0, 0);
    assert_near(simulated(arena, model_of(arena, "%s", one), 500)->requirements[0]->value->sigma, 0, 1e-12);
}

TEST(a_gap_feels_the_shapes_within_their_other_zones)
{
    const char *gap = "type: gap, of: a.f, from: b.f";
    const char *text = seat(arena, ", flatness: 0.02", ", flatness: 0.01", gap);
    assert_range(arena, edited(arena, text, "[a.f, b.f]", "[a.o, b.o]"), -0.015, 0.015);
    text = seat(arena, ", flatness: 0.02, position: 0.1", "", gap);
    assert_range(arena, edited(arena, text, "[a.f, b.f]", "[a.o, b.o]"), -0.05, 0.05);
}

/* The wall between a bore and a boss, of which each may have lobes of its own height. */
TEST(a_wall_feels_the_lobes_of_both_its_sides)
{
    const char *tube =
        "polytol: 1\nparts: {a: {features: {"
        "in: {type: hole, at: [0, 0, 0], axis: " UP ", length: 9, diameter: 10, roundness: 0.02},"
        "out: {type: shaft, at: [0, 0, 0], axis: " UP ", length: 9, diameter: 16, "
        "roundness: {zone: 0.06, modes: {lobes_3: 0.01}}}}}}\n"
        "requirements: {r: {type: distance, of: a.in, from: a.out, min: 2.98}}\n";
    assert_range(arena, tube, 2.96, 3.04);
    const ptol_model *model = model_of(arena, "%s", edited(arena, tube, ", roundness: 0.02", ""));
    assert_rate(simulated(arena, model, 8000)->function, exp(-2), 8000);
}

TEST(mating_sizes_grow_by_form_unless_an_envelope_holds_them)
{
    assert_clearance(arena, fit(arena, "", ", roundness: 0.01, straightness: 0.03"), 0.03);
    assert_clearance(arena, fit(arena, ", cylindricity: 0.02", ", cylindricity: 0.01, roundness: 0.005"),
                     0.035);
    assert_clearance(arena, fit(arena, "", ", cylindricity: 0.05, envelope: true"), 0.05);
    assert_clearance(arena, fit(arena, "", ", straightness: {zone: 0.04, modifier: mmc}"), 0.03);
    const ptol_check_result *result =
        checked(arena, model_of(arena, "%s", fit(arena, "", ", roundness: 0.2")));
    const ptol_parts *witness = result->assembly->parts;
    assert_near(witness->measurements[witness->measurement_count - 1]->mating_size, 10.2, 1e-9);
    assert_string_equal(result->assembly->contributions[0]->tolerance, "roundness");
}

/* The part is held by its frame, so the play must take the pin's outer boundary. */
TEST(a_bow_shares_the_position_zone)
{
    const char *text =
        fit(arena, "}, o: {type: frame, at: [0, 0, 0]", ", TOLERANCES}, o: {type: frame, at: [0, 0, 0]");
    text = edited(arena, text, "joints: {", "joints: {k: {between: [a.o, b.o]}, ");
    assert_clearance(arena, edited(arena, text, "TOLERANCES", "position: 0.06, straightness: 0.02"), 0.02);
    assert_clearance(arena, edited(arena, text, "TOLERANCES", "position: 0.06, roundness: 0.02"), 0.01);
    assert_clearance(
        arena, edited(arena, text, "TOLERANCES", "position: {zone: 0.06, modifier: mmc}, cylindricity: 0.02"),
        0.02);
}

/* The long pin tilts the arm, which the loose eye at its end lets happen. */
TEST(a_bow_that_may_lean_past_its_clearance_is_a_warning)
{
    const char *text =
        "polytol: 1\nparts:\n"
        "  a:\n    features:\n"
        "      f: {type: shaft, at: [0, 0, 0], axis: " UP ", length: 40, diameter: 10, position: ZONE, "
        "straightness: 0.02}\n"
        "      g: {type: shaft, at: [0, 0, 60], axis: " UP ", length: 0, diameter: 10}\n"
        "  b:\n    features:\n"
        "      f: {type: hole, at: [0, 0, 0], axis: " UP ", length: 40, diameter: 10.1}\n"
        "      g: {type: hole, at: [0, 0, 60], axis: " UP ", length: 0, diameter: 11}\n"
        "joints: {pin: {between: [a.f, b.f]}, eye: {between: [a.g, b.g]}}\n";
    const char *const zones[] = {"0.1", "0.2"};
    for (size_t i = 0; i < COUNT(zones); i++) {
        const ptol_check_result *result =
            checked(arena, model_of(arena, "%s", edited(arena, text, "ZONE", zones[i])));
        assert_int_equal(result->verdict, PTOL_PASS);
        size_t found = 0;
        for (size_t k = 0; k < result->summary->warning_count; k++) {
            found += strstr(result->summary->warnings[k], "more than its clearance in pin.") != NULL;
        }
        assert_int_equal(found, i);
    }
}

/* A block lies on the high diagonal of a twist, so its lift is the magnitude of a normal. */
TEST(a_sampled_seat_rests_on_its_high_points)
{
    const char *text = seat(arena, ", flatness: {zone: 0.02, modes: {twist: 0.003}}", "",
                            text_format(arena, "%s, max: 0.003", LIFT));
    assert_rate(simulated(arena, model_of(arena, "%s", text), 20000)->function, erfc(M_SQRT1_2), 20000);
    text = edited(arena, text, "zone: 0.02,", "zone: 0.009, scrap: true,");
    const double kept = erf(1.5 * M_SQRT1_2);
    assert_rate(simulated(arena, model_of(arena, "%s", text), 4000)->function, (kept - erf(M_SQRT1_2)) / kept,
                4000);
}

/* On a twist of a it tips about that diagonal until a low corner touches, and so leans by a / 50 either way.
 */
TEST(a_seat_on_two_corners_rocks)
{
    const char *text = seat(arena, ", flatness: {zone: 0.02, modes: {twist: 0.003}}", "",
                            text_format(arena, "%s, LIMIT", TILT));
    const char *const limits[] = {"max: 0.00006", "min: -0.00006"};
    for (size_t i = 0; i < COUNT(limits); i++) {
        const ptol_model *model = model_of(arena, "%s", edited(arena, text, "LIMIT", limits[i]));
        const ptol_simulation *result = simulated(arena, model, 20000);
        assert_rate(result->function, erfc(M_SQRT1_2), 20000);
        assert_int_equal(result->assembly->count, 0);
    }
}

/* Evenly over that play, the lean is a v / 50 for a v that is uniform on [-1, 1]. So it passes s / 50, for
 * the twist's sigma s, at the rate of the integral of Q(1 / v) over [0, 1]. */
TEST(random_play_is_drawn_from_the_rocking)
{
    const char *text = seat(arena, ", flatness: {zone: 0.02, modes: {twist: 0.003}}", ", flatness: 1e-7",
                            text_format(arena, "%s, max: 0.00006", TILT));
    double rate = 0;
    for (int i = 0; i < 1000; i++) {
        rate += erfc(M_SQRT1_2 / ((i + 0.5) / 1000)) / 2 / 1000;
    }
    assert_rate(simulated(arena, model_of(arena, "%splay: random\n", text), 20000)->function, rate, 20000);
}

/* The middle of that rocking is level, so a feature that is square to the datum does not lean. */
TEST(a_datum_on_two_corners_stands_in_the_middle_of_its_rocking)
{
    const ptol_model *model =
        model_of(arena, "polytol: 1\nparts:\n  a:\n    features:\n      o: {type: frame, at: [0, 0, 0]}\n"
                        "      f: {type: plane, at: [0, 0, 0], normal: " UP
                        ", " SQUARE(0) ", flatness: {zone: 0.02, modes: {twist: 0.003}}}\n"
                                       "      g: {type: plane, at: [0, 0, -9], normal: [0, 0, -1], " SQUARE(
                                           -9) ", position: {zone: 0, datums: [f]}}\n"
                                               "requirements:\n  tilt: {type: rotation, of: a.g, from: a.o, "
                                               "about: [0, 1, 0], min: -1e-9, max: 1e-9}\n"
                                               "  lift: {type: shift, of: a.g, from: a.o, along: " UP
                                               ", max: 0.003}\n");
    const ptol_simulation *result = simulated(arena, model, 4000);
    assert_int_equal(result->requirements[0]->rate->count, 0);
    assert_rate(result->function, erfc(M_SQRT1_2), 4000);
}

/* Each has a Rayleigh amplitude, against a radial play of 0.05. */
TEST(lobes_and_bows_jam_at_their_amplitudes)
{
    const char *const shapes[] = {", roundness: {zone: 0.2, modes: {lobes_3: 0.025}}",
                                  ", straightness: {zone: 0.2, modes: {bow: 0.05}}", ", straightness: 0.15"};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        const char *text = edited(arena, fit(arena, "", shapes[i]), " 0/-0.02", "");
        assert_rate(simulated(arena, model_of(arena, "%s", text), 8000)->assembly, exp(-2), 8000);
    }
    const char *held = fit(arena, "", ", roundness: {zone: 0.2, modes: {lobes_3: 0.05}}, envelope: true");
    assert_near(simulated(arena, model_of(arena, "%s", held), 2000)->assembly->failure, 0, 0);
}

TEST(a_mode_that_a_feature_cannot_have_is_refused)
{
    assert_contains(refusal_of(arena, fit(arena, "", ", roundness: {zone: 0.2, modes: {twist: 1}}")),
                    "has no mode 'twist'; it has 'lobes_2'");
    assert_contains(refusal_of(arena, fit(arena, "", ", roundness: {zone: 0.2, modes: {lobes_99: 1}}")),
                    "the limit");
    assert_contains(refusal_of(arena, fit(arena, "", ", position: {zone: 0.2, modes: {bow: 1}}")),
                    "belong to a form tolerance");
    assert_contains(refusal_of(arena, seat(arena, ", envelope: true", "", TILT)), "needs a feature of size");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seat_leans_from_a_high_middle_to_a_low_edge),
        cmocka_unit_test(a_requirement_is_of_the_ideal_feature_and_a_zone_of_zero_changes_nothing),
        cmocka_unit_test(two_faces_sink_below_their_datums_by_the_smaller_flatness),
        cmocka_unit_test(a_gap_feels_the_shapes_within_their_other_zones),
        cmocka_unit_test(a_wall_feels_the_lobes_of_both_its_sides),
        cmocka_unit_test(mating_sizes_grow_by_form_unless_an_envelope_holds_them),
        cmocka_unit_test(a_bow_shares_the_position_zone),
        cmocka_unit_test(a_bow_that_may_lean_past_its_clearance_is_a_warning),
        cmocka_unit_test(a_sampled_seat_rests_on_its_high_points),
        cmocka_unit_test(a_seat_on_two_corners_rocks),
        cmocka_unit_test(random_play_is_drawn_from_the_rocking),
        cmocka_unit_test(a_datum_on_two_corners_stands_in_the_middle_of_its_rocking),
        cmocka_unit_test(lobes_and_bows_jam_at_their_amplitudes),
        cmocka_unit_test(a_mode_that_a_feature_cannot_have_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
