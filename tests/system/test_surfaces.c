/* What follows from describing each surface by its elements, against closed forms. */
#include <string.h>

#include "support/models.h"

#define UP "[0, 0, 1]"
#define BASE "face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 200}"

static const ptol_model *one_part(Arena *arena, const char *features, const char *requirement)
{
    return model_of(arena, "polytol: 1\nparts: {a: {features: {%s}}}\nrequirements: {r: {%s}}\n", features,
                    requirement);
}

static const ptol_model *joined(Arena *arena, const char *a, const char *b, const char *joint,
                                const char *requirement)
{
    return model_of(arena,
                    "polytol: 1\nparts: {a: {features: {f: {%s}}}, b: {features: {f: {%s}}}}\n"
                    "joints: {j: {between: [a.f, b.f], %s}}\nrequirements: {r: {of: b.f, from: a.f, %s}}\n",
                    a, b, joint, requirement);
}

/* Of the requirement r: a press fit adds one of its own. */
static void assert_range(Arena *arena, const ptol_model *model, double min, double max)
{
    const ptol_check_result *result = checked(arena, model);
    const ptol_requirement_check *requirement = result->requirements[0];
    for (size_t i = 0; i < result->requirement_count; i++) {
        requirement = text_equal(result->requirements[i]->name, "r") ? result->requirements[i] : requirement;
    }
    assert_near(requirement->min->value, min, 1e-7);
    assert_near(requirement->max->value, max, 1e-7);
    assert_near(requirement->min->bound, min, 1e-6);
    assert_near(requirement->max->bound, max, 1e-6);
}

static bool says(const char *const *texts, size_t count, const char *words)
{
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found = found || strstr(texts[i], words) != NULL;
    }
    return found;
}

static bool warns(Arena *arena, const ptol_model *model, const char *words)
{
    const ptol_summary *summary = checked(arena, model)->summary;
    return says(summary->warnings, summary->warning_count, words);
}

static bool notes(Arena *arena, const ptol_model *model, const char *words)
{
    const ptol_summary *summary = checked(arena, model)->summary;
    return says(summary->notes, summary->note_count, words);
}

static const char EDGE[] = BASE ", edge: {type: plane, at: [0, 30, 10], normal: [-1, 0, 0], "
                                "outline: [[0, 0, 0], [0, 60, 0], [0, 60, 20], [0, 0, 20]], "
                                "perpendicularity: {zone: 0.1, datums: [face]}},"
                                "hole: {type: hole, at: [30, 30, 0], axis: " UP ", length: 20, diameter: 10, "
                                "position: {zone: 0, datums: [face, edge]}}";
static const char WALL[] = "type: shift, of: a.hole, from: a.edge, at: [30, 30, 0], along: [1, 0, 0]";

/* The datum touches the edge's top or its bottom, so it is never inside the material. */
TEST(a_later_plane_rests_on_its_high_points)
{
    assert_range(arena, one_part(arena, EDGE, WALL), -0.1, 0);
    assert_range(
        arena,
        one_part(arena, edited(arena, EDGE, "[0, 60, 0],", "[0, 9, 0], [0, 20, 0], [0, 60, 0],"), WALL), -0.1,
        0);
    const char *round =
        edited(arena, EDGE, "outline: [[0, 0, 0], [0, 60, 0], [0, 60, 20], [0, 0, 20]]", "radius: 10");
    assert_range(arena, one_part(arena, round, WALL), -0.1, 0);
}

/* The rise along its diagonal has a sigma of 0.1 / 3, and half that variance is in the rise s over its
 * height. The wall at mid-height is -|s| / 2. */
TEST(samples_rest_on_their_high_points_too)
{
    const ptol_model *model =
        one_part(arena, EDGE, edited(arena, WALL, "[30, 30, 0]", "[30, 30, 10], min: -0.1 / 6"));
    assert_near(simulated(arena, model, 40000)->requirements[0]->rate->failure, erfc(1), 0.01);
}

/* A triangle that leans by s over its height touches at its apex, which is over its centre of area. It may
 * then rock by s over the half of its base, until a lower corner touches. */
TEST(a_datum_that_rocks_may_lie_either_way)
{
    const char *edge = edited(arena, edited(arena, EDGE, "[0, 60, 20], [0, 0, 20]]", "[0, 30, 20]]"),
                              "at: [30, 30, 0]", "at: [30, 60, 0]");
    assert_range(arena, one_part(arena, edge, edited(arena, WALL, "[30, 30, 0]", "[30, 60, 0]")), -0.2, 0);
}

TEST(a_shoulder_rests_on_its_rim)
{
    const char *shaft =
        "axis: {type: shaft, at: [0, 0, 0], axis: " UP ", length: 50, diameter: 10},"
        "shoulder: {type: plane, at: [0, 0, 0], normal: " UP ", radius: 20, "
        "runout: {zone: 0.04, datums: [axis]}},"
        "end: {type: point, at: [0, 0, 50], normal: " UP ", position: {zone: 0, datums: [axis, shoulder]}}";
    const char *length = "type: shift, of: a.end, from: a.shoulder, along: " UP ", at: [0, 0, 0]";
    assert_range(arena, one_part(arena, shaft, length), 0, 0.02);
    assert_range(arena, one_part(arena, shaft, edited(arena, length, "[0, 0, 0]", "[36, 48, 0]")), -0.04,
                 0.08);
}

/* Four feet, each within 0.1 of nominal. The plane that they carry is never below the middle of a diagonal.
 */
TEST(a_pattern_of_feet_carries_one_plane)
{
    const char *feet =
        "feet: {type: point, at: [10, 0, 0], normal: " UP ", position: 0.2, "
        "pattern: {count: 4, at: [0, 0, 0], axis: " UP "}},"
        "top: {type: plane, at: [0, 0, 5], normal: " UP ", radius: 10, position: {zone: 0, datums: [feet]}}";
    const char *over = "type: shift, of: a.top, from: 'a.feet[1]', along: " UP ", at: [10, 0, 0]";
    assert_range(arena, one_part(arena, feet, over), 0, 0.4);
    const ptol_model *model = one_part(arena, feet, text_format(arena, "%s, min: -1e-9", over));
    assert_near(simulated(arena, model, 5000)->requirements[0]->rate->failure, 0, 0);
}

TEST(a_plane_that_stops_a_spin_orients_and_a_slot_follows_the_standard)
{
    const char *lever = BASE ", bore: {type: hole, at: [0, 0, 0], axis: " UP ", length: 10, diameter: 20},"
                             "flat: {type: plane, at: [70, 0, 5], normal: [0, 1, 0], position: 0.1, "
                             "outline: [[60, 0, 0], [80, 0, 0], [80, 0, 10], [60, 0, 10]]},"
                             "hole: {type: hole, at: [100, 0, 0], axis: " UP ", length: 10, diameter: 6, "
                             "position: {zone: 0, datums: [face, bore, flat]}}";
    const char *side = "type: shift, of: a.hole, from: a.bore, along: [0, 1, 0]";
    assert_range(arena, one_part(arena, lever, side), -0.5, 0.5);
    const double reach = 100 * 0.05 * (60 + 80) / (60 * 60 + 80 * 80);
    const char *slot = edited(arena, lever, "flat: {type: plane", "flat: {type: slot, width: 5");
    const struct {
        const char *key;
        double reach;
        size_t warnings;
    } cases[] = {{"", reach, 1}, {", standard: asme", reach, 0}, {", standard: iso", 0.5, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const ptol_model *model =
            model_of(arena, "polytol: 1\nparts: {a: {features: {%s}%s}}\nrequirements: {r: {%s}}\n", slot,
                     cases[i].key, side);
        assert_range(arena, model, -cases[i].reach, cases[i].reach);
        assert_int_equal(checked(arena, model)->summary->warning_count, cases[i].warnings);
    }
}

TEST(a_cone_whose_size_only_a_sliding_profile_holds_is_a_warning)
{
    const char *part = BASE
        ", rim: {type: shaft, at: [0, 0, 0], axis: " UP ", length: 30, diameter: 80},"
        "seat: {type: cone_seat, at: [0, 0, 10], axis: " UP ", length: 20, angle: 30 deg, "
        "diameter: 10, position: {zone: 0.02, datums: [face, rim]}, profile: ZONE},"
        "top: {type: plane, at: [0, 0, 40], normal: " UP ", radius: 5, position: {zone: 0, datums: [seat]}}";
    const char *const zones[] = {"{zone: 0.01, datums: [face]}", "{zone: 0.01, datums: [rim]}", "0.01"};
    for (size_t i = 0; i < COUNT(zones); i++) {
        const ptol_model *model = one_part(arena, edited(arena, part, "ZONE", zones[i]),
                                           "type: shift, of: a.top, from: a.face, along: " UP);
        assert_int_equal(checked(arena, model)->summary->warning_count, i > 0);
    }
}

/* The hole is off by half its zone, and by half the play of the bore on its gauge. */
TEST(a_gauge_takes_a_datum_feature_that_has_shifted_on_another)
{
    const char *part = BASE
        ", bore: {type: hole, at: [0, 0, 0], axis: " UP ", length: 0, diameter: 10 +0.2/0},"
        "side: {type: plane, at: [-9, 0, 0], normal: [-1, 0, 0], radius: 9},"
        "end: {type: plane, at: [0, -9, 0], normal: [0, -1, 0], radius: 9},"
        "hole: {type: hole, at: [30, 0, 0], axis: " UP ", length: 0, diameter: 6 +0.01/0, "
        "position: {zone: 0.1, datums: [face, bore (M), end]}},"
        "ball: {type: sphere, at: [0, 0, 30], diameter: 6, position: {zone: 0.1, datums: [side, hole (M)]}}";
    assert_range(arena, one_part(arena, part, "type: shift, of: a.hole, from: a.side, along: [1, 0, 0]"),
                 -0.15, 0.15);
}

TEST(a_gauge_takes_every_datum_feature_that_is_within_tolerance)
{
    const char *part = BASE ", top: {type: plane, at: [0, 0, 40], normal: " UP
                            ", radius: 20, position: {zone: 0.2, datums: [face]}},"
                            "bore: {type: hole, at: [0, 0, 0], axis: " UP ", length: 40, diameter: 10 H7, "
                            "perpendicularity: {zone: 0.02, datums: [face]}},"
                            "screw: {type: hole, at: [15, 0, 30], axis: " UP ", length: 10, diameter: 4, "
                            "position: {zone: 0.2, datums: [top, bore (M)]}}";
    assert_range(arena, one_part(arena, part, "type: rotation, of: a.top, from: a.face, about: [1, 0, 0]"),
                 -0.005, 0.005);
}

TEST(each_zone_floats_in_what_its_datums_leave)
{
    const char *top = BASE ", top: {type: plane, at: [0, 0, 30], normal: " UP ", radius: 20, "
                           "position: {zone: 0.4, datums: [face]}, profile: 0.05}";
    assert_range(arena, one_part(arena, top, "type: shift, of: a.top, from: a.face, along: " UP), -0.2, 0.2);
    const char *holes = BASE ", o: {type: frame, at: [0, 0, 0]}, h: {type: hole, at: [0, 0, 0], axis: " UP
                             ", length: 0, diameter: 5, "
                             "position: {zone: 0.4, datums: [o]}, coaxiality: {zone: 0.1, datums: [face]}, "
                             "pattern: {count: 2, step: [50, 0, 0]}}";
    assert_range(arena, one_part(arena, holes, "type: shift, of: 'a.h[1]', from: a.o, along: [1, 0, 0]"),
                 -0.2, 0.2);
    assert_range(arena, one_part(arena, holes, "type: shift, of: 'a.h[1]', from: 'a.h[2]', along: [1, 0, 0]"),
                 -0.1, 0.1);
}

TEST(a_profile_lets_a_basic_size_vary)
{
    const char *bore = "type: hole, at: [0, 0, 0], axis: " UP ", length: 10, diameter: 10.4, profile: 0.1";
    const char *pin = "type: shaft, at: [0, 0, 0], axis: " UP ", length: 10, diameter: 10";
    assert_near(checked(arena, joined(arena, bore, pin, "contact: floating", "type: radial, axis: " UP))
                    ->assembly->value,
                0.15, 1e-9);
}

#define CONE "at: [0, 0, 0], axis: " UP ", length: 4, angle: 90 deg"

TEST(a_cone_is_held_along_its_normals)
{
    const char *seat =
        "guide: {type: hole, at: [0, 0, -60], axis: " UP ", length: 40, diameter: 8},"
        "seat: {type: cone_seat, " CONE ", diameter: 40, runout: {zone: 0.02, datums: [guide]}}";
    /* The normals at its ends meet its axis at the heights 20 and 28. */
    const double tilt = 0.02 * M_SQRT2 / 8;
    assert_range(arena, one_part(arena, seat, "type: rotation, of: a.seat, from: a.guide, about: [1, 0, 0]"),
                 -tilt, tilt);
    const char *datum = "seat: {type: cone_seat, " CONE ", diameter: 40 ±0.02},"
                        "top: {type: plane, at: [0, 0, 9], normal: " UP
                        ", radius: 30, position: {zone: 0.1, datums: [seat]}}";
    assert_range(arena, one_part(arena, datum, "type: shift, of: a.top, from: a.seat, along: " UP), -0.06,
                 0.06);
}

TEST(sizes_count_in_a_fixed_joint)
{
    assert_range(arena,
                 joined(arena, "type: cone_seat, " CONE ", diameter: 40 ±0.02",
                        "type: cone, " CONE ", diameter: 40 +0.02/0", "contact: fixed",
                        "type: shift, along: " UP),
                 -0.01, 0.02);
    assert_range(arena,
                 joined(arena, "type: plane, at: [0, 0, 0], normal: " UP ", radius: 30",
                        "type: sphere, at: [0, 0, 5], diameter: 10 0/-0.1", "contact: fixed",
                        "type: shift, along: " UP),
                 -0.05, 0);
}

TEST(a_press_fit_has_its_play_where_it_is_loose)
{
    const char *bore = "type: hole, at: [0, 0, 0], axis: " UP ", length: 16, diameter: 62 ±0.03";
    const char *ring = "type: shaft, at: [0, 0, 0], axis: " UP ", length: 16, diameter: 62";
    const char *press = "contact: press, interference: {min: -1}";
    const ptol_model *model = joined(arena, bore, ring, press, "type: radial, axis: " UP ", max: 0.005");
    assert_range(arena, model, 0, 0.015);
    assert_int_equal(checked(arena, model)->assembly->verdict, PTOL_PASS);
    const ptol_simulation *simulation = simulated(
        arena, joined(arena, bore, ring, press, "type: shift, along: [1, 0, 0], max: 0.005"), 40000);
    assert_near(simulation->overall->failure, erfc(M_SQRT1_2) / 2, 0.01);
    assert_range(arena,
                 joined(arena, bore, edited(arena, ring, "62", "62.04"), press, "type: radial, axis: " UP), 0,
                 0);
}

TEST(growth_counts_from_a_surface)
{
    const ptol_model *model =
        model_of(arena, "polytol: 1\ntemperature: 70\nparts: {a: {expansion: 2e-5, features: {"
                        "foot: {type: point, at: [0, 0, 0], normal: [0, 0, -1]},"
                        "top: {type: plane, at: [0, 0, 200], normal: " UP ", radius: 20}}}}\n"
                        "requirements: {r: {type: shift, of: a.top, from: a.foot, along: " UP "}}\n");
    assert_range(arena, model, 0.2, 0.2);
}

TEST(a_gap_is_never_through_material)
{
    assert_contains(refusal_of(arena,
                               "polytol: 1\nparts: {a: {features: {" BASE
                               ", top: {type: plane, at: [0, 0, 3], normal: " UP
                               ", radius: 20}}}}\nrequirements: {r: {type: gap, of: a.top, from: a.face}}\n"),
                    "there is material between 'a.top' and 'a.face', 3 thick");
}

TEST(a_freedom_without_a_limit_is_named_only_where_it_matters)
{
    const char *top = BASE ", top: {type: plane, at: [0, 0, 30], normal: " UP
                           ", radius: 20, parallelism: {zone: 0.1, datums: [face]}}";
    const char *height = "type: shift, of: a.top, from: a.face, along: " UP ", max: 1";
    assert_true(warns(arena, one_part(arena, top, height), "a freedom of a.top"));
    assert_false(
        warns(arena, one_part(arena, top, "type: rotation, of: a.top, from: a.face, about: [1, 0, 0]"), ""));
    assert_true(
        warns(arena,
              one_part(arena, edited(arena, top, "parallelism: {zone: 0.1, datums: [face]}", "profile: 0.1"),
                       height),
              "the place of a.top"));
    assert_true(warns(
        arena, one_part(arena, edited(arena, top, ", parallelism: {zone: 0.1, datums: [face]}", ""), height),
        "No tolerance and no play reaches"));

    const char *holes =
        BASE ", h: {type: hole, at: [0, 0, 0], axis: " UP
             ", length: 5, diameter: 5, position: {zone: 0.1, datums: [face]}, "
             "pattern: {count: 2, step: [50, 0, 0]}}, k: {type: hole, at: [0, 30, 0], axis: " UP
             ", length: 5, diameter: 5, "
             "position: {zone: 0.1, datums: [face]}}";
    const char *pitch = "type: shift, of: 'a.h[1]', from: 'a.h[2]', along: [1, 0, 0]";
    assert_false(warns(arena, one_part(arena, holes, pitch), ""));
    assert_false(notes(arena, one_part(arena, holes, pitch), "implied"));
    const ptol_model *between =
        one_part(arena, holes, "type: shift, of: 'a.h[1]', from: a.k, along: [0, 1, 0]");
    assert_false(warns(arena, between, ""));
    assert_true(notes(arena, between, "implied datum frame"));
    assert_true(
        warns(arena, one_part(arena, holes, edited(arena, pitch, "'a.h[2]'", "a.face")), "where a.h is"));
}

#define SQUARE_FACES                                                                                         \
    "x: {type: plane, at: [0, 0, 0], normal: [1, 0, 0], radius: 9}, "                                        \
    "y: {type: plane, at: [0, 0, 0], normal: [0, 1, 0], radius: 9}, "

/* The normals at the ends of a 90° cone 8 long meet its axis 16 apart, so a lean of 0.001 lifts it by 0.008.
 */
TEST(a_leaning_cone_seats_less_deep)
{
    const char *features = SQUARE_FACES
        "c: {type: cone, at: [0, 0, 0], axis: " UP
        ", length: 8, diameter: 20, angle: 90 deg, parallelism: {zone: 0.008, datums: [x, y]}}, "
        "b: {type: sphere, at: [0, 0, 30], diameter: 4, position: {zone: 0, datums: [x, y, c]}}, "
        "o: {type: frame, at: [0, 0, 0]}";
    const char *height = "type: shift, of: a.b, from: a.o, along: " UP;
    assert_range(arena, one_part(arena, features, height), -0.008, 0);
    assert_range(arena, one_part(arena, edited(arena, features, "y, c]", "y, c (M)]"), height), -0.008, 0);
}

/* The cone is 10 long and lies across the bore, 40 from it. Without the modifier the frame turns with it, by
 * up to 0.01 / 10, which moves the ball by 0.1. */
TEST(a_modifier_on_a_cone_datum_never_narrows)
{
    const ptol_model *model = one_part(
        arena,
        BASE
        ", bore: {type: hole, at: [0, 0, 0], axis: " UP ", length: 9, diameter: 9}, "
        "c: {type: cone, at: [40, 0, 0], axis: [1, 0, 0], length: 10, diameter: 5, angle: 20 deg, position: "
        "0.01}, "
        "b: {type: sphere, at: [100, 0, 0], diameter: 4, position: {zone: 0, datums: [face, bore, c (M)]}}",
        "type: shift, of: a.b, from: a.bore, along: [0, 1, 0]");
    assert_true(checked(arena, model)->requirements[0]->max->bound >= 0.1 - 1e-9);
}

/* The first gap closes if tx + 10 ry = 0.01. Of those motions, the least about the centre, tx² + 200 ry², has
 * two thirds of it in tx. */
TEST(a_fixed_surface_is_locked_at_its_centre_when_warm)
{
    const ptol_model *model =
        model_of(arena, "polytol: 1\nparts:\n"
                        "  a: {temperature: 120, expansion: 1e-5, features: {o: {type: frame, at: [0, 0, "
                        "0]}, f: {type: surface,\n"
                        "    at: [0, 0, 0], points: [{at: [10, 0, 10], normal: [1, 0, 0]}, {at: [-10, 0, "
                        "-10], normal: [0, 1, 0]}]}}}\n"
                        "  b: {features: {o: {type: frame, at: [0, 0, 0]}, f: {type: surface,\n"
                        "    at: [0, 0, 0], points: [{at: [10, 0, 10], normal: [-1, 0, 0]}, {at: [-10, 0, "
                        "-10], normal: [0, -1, 0]}]}}}\n"
                        "joints: {j: {between: [a.f, b.f], contact: fixed}}\n"
                        "requirements: {r: {type: shift, of: b.o, from: a.o, along: [1, 0, 0]}}\n");
    assert_range(arena, model, 0.02 / 3, 0.02 / 3);
}

TEST(a_tighter_zone_leaves_a_cone_on_its_datum_face)
{
    const char *features =
        "face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 200, position: 0.4}, "
        "bore: {type: hole, at: [0, 0, 0], axis: " UP
        ", length: 9, diameter: 9}, o: {type: frame, at: [0, 0, 0]}, "
        "c: {type: cone, at: [0, 0, 20], axis: " UP ", length: 8, diameter: 20, angle: 30 deg, "
        "position: {zone: 0.1, datums: [face, bore]}, coaxiality: {zone: 0.01, datums: [bore]}}";
    assert_range(arena, one_part(arena, features, "type: shift, of: a.c, from: a.o, along: " UP), -0.2, 0.2);
}

/* A drawing with a rest is compiled twice, and both times add to the notes that the model has. */
TEST(notes_survive_a_second_compilation)
{
    const ptol_model *model = one_part(
        arena,
        SQUARE_FACES "z: {type: plane, at: [0, 0, 0], normal: " UP
                     ", radius: 9, position: 0.02, flatness: {zone: 0, datums: [x]}}, "
                     "b: {type: sphere, at: [0, 0, 30], diameter: 4, position: {zone: 0, datums: [x, x, z]}}",
        "type: shift, of: a.b, from: a.x, along: " UP);
    assert_true(warns(arena, model, "its datums take no part"));
    assert_true(notes(arena, model, "holds nothing"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_later_plane_rests_on_its_high_points),
        cmocka_unit_test(samples_rest_on_their_high_points_too),
        cmocka_unit_test(a_datum_that_rocks_may_lie_either_way),
        cmocka_unit_test(a_shoulder_rests_on_its_rim),
        cmocka_unit_test(a_pattern_of_feet_carries_one_plane),
        cmocka_unit_test(a_plane_that_stops_a_spin_orients_and_a_slot_follows_the_standard),
        cmocka_unit_test(a_cone_whose_size_only_a_sliding_profile_holds_is_a_warning),
        cmocka_unit_test(a_gauge_takes_a_datum_feature_that_has_shifted_on_another),
        cmocka_unit_test(a_gauge_takes_every_datum_feature_that_is_within_tolerance),
        cmocka_unit_test(each_zone_floats_in_what_its_datums_leave),
        cmocka_unit_test(a_profile_lets_a_basic_size_vary),
        cmocka_unit_test(a_cone_is_held_along_its_normals),
        cmocka_unit_test(sizes_count_in_a_fixed_joint),
        cmocka_unit_test(a_press_fit_has_its_play_where_it_is_loose),
        cmocka_unit_test(growth_counts_from_a_surface),
        cmocka_unit_test(a_gap_is_never_through_material),
        cmocka_unit_test(a_freedom_without_a_limit_is_named_only_where_it_matters),
        cmocka_unit_test(a_leaning_cone_seats_less_deep),
        cmocka_unit_test(a_modifier_on_a_cone_datum_never_narrows),
        cmocka_unit_test(a_fixed_surface_is_locked_at_its_centre_when_warm),
        cmocka_unit_test(a_tighter_zone_leaves_a_cone_on_its_datum_face),
        cmocka_unit_test(notes_survive_a_second_compilation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
