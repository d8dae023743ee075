/* Resultants that have a closed form, and what they say of each kind of requirement. */
#include "support/program.h"
#include "support/resultants.h"

static const double ALONG_X[6] = {0, 0, 0, 1, 0, 0};
static const double ALONG_Z[6] = {0, 0, 0, 0, 0, 1};

/* A shaft with 0.02 to 0.06 of play in a bore whose axis is in a zone of 0.04, under a roof 0.5 away. */
static const ptol_resultant_result *shaft_with(Arena *arena, const char *requirement)
{
    const ptol_model *model = model_of(
        arena,
        "polytol: 1\n"
        "parts:\n"
        "  body:\n"
        "    features:\n"
        "      bore: {type: hole, at: [0, 0, 0], axis: [1, 0, 0], length: 20, diameter: 10 +0.02/0,\n"
        "             position: 0.04}\n"
        "      guide: {type: hole, at: [20, 0, 0], axis: [1, 0, 0], length: 0, diameter: 12}\n"
        "      mark: {type: frame, at: [0, 0, 0]}\n"
        "      roof: {type: plane, at: [10, 0, 8], normal: [0, 0, -1], radius: 5, position: 0.2}\n"
        "      floor: {type: plane, at: [10, 0, 7.5], normal: [0, 0, 1], radius: 5}\n"
        "  shaft:\n"
        "    features:\n"
        "      journal: {type: shaft, at: [0, 0, 0], axis: [1, 0, 0], length: 20, diameter: 10 -0.02/-0.04}\n"
        "joints:\n"
        "  bearing: {between: [body.bore, shaft.journal]}\n"
        "requirements:\n"
        "  it: {%s}\n",
        requirement);
    return resultant_with(arena, model, NULL, 12);
}

#define ON_SHAFT "of: shaft.journal, from: body.mark, "

TEST(a_shift_is_held_between_two_planes)
{
    /* 20 beyond the bore's end, each end's 0.05 acts by the levers 2 and 1. */
    const ptol_resultant_result *result =
        shaft_with(arena, ON_SHAFT "type: shift, at: [40, 0, 0], along: [0, 0, 1], min: -0.15, max: 0.15");
    assert_near(result->min, -0.15, 1e-12);
    assert_near(result->max, 0.15, 1e-12);
    assert_int_equal(result->containment, PTOL_INSIDE);
    assert_string_equal(result->expression, "G1 + C1");
    assert_int_equal(result->free_motion_count, 2);
    assert_string_equal(result->free_motions[0]->description, "slide along [1, 0, 0]");
    assert_string_equal(result->free_motions[1]->description, "turn about [1, 0, 0] through [40, 0, 0]");

    result = shaft_with(arena, ON_SHAFT "type: rotation, about: [0, 1, 0], min: -0.00499");
    assert_near(result->min, -0.1 / 20, 1e-12);
    assert_int_equal(result->containment, PTOL_OUTSIDE);
}

TEST(a_radial_limit_meets_the_polygons_corners)
{
    const ptol_resultant_result *result =
        shaft_with(arena, ON_SHAFT "type: radial, axis: [1, 0, 0], max: 0.051");
    assert_near(result->max, 0.05 / cos(M_PI / 12), 1e-12);
    assert_int_equal(result->containment, PTOL_OUTSIDE);
    assert_near(result->deflection, 0.03 / cos(M_PI / 12) - 0.03, 1e-12);
}

TEST(a_gap_and_a_common_zone_are_functions_of_the_torsor)
{
    const ptol_resultant_result *result =
        shaft_with(arena, "type: gap, of: body.roof, from: body.floor, min: 0.39");
    assert_near(result->min, 0.5 - 0.1 / cos(M_PI / 12), 1e-12);
    assert_int_equal(result->containment, PTOL_INSIDE);

    /* The guide's centre is perfect, and the end of the bore beside it is up to 0.02 away. */
    result = shaft_with(arena, "type: common_zone, of: [body.bore, body.guide], max: 0.03");
    assert_near(result->max, 0.02 / cos(M_PI / 12), 1e-9);
    assert_int_equal(result->containment, PTOL_INSIDE);
}

TEST(what_cannot_be_asked_says_why)
{
    static const char *const CASES[][2] = {
        {ON_SHAFT "type: shift, along: [0, 0, 1]", "no limits"},
        {ON_SHAFT "type: radial, axis: [1, 0, 0], min: 0.01, max: 1", "its 'min' do not form a convex set"},
        {"type: gap, of: body.roof, from: body.floor, max: 1", "its 'max' do not form a convex set"},
        {"type: gap, of: body.bore, from: shaft.journal, min: 0", "sizes"},
        {"type: common_zone, of: [body.bore, body.guide, shaft.journal], max: 1", "more than two axes"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const ptol_resultant_result *result = shaft_with(arena, CASES[i][0]);
        assert_int_equal(result->containment, PTOL_NOT_ASKED);
        assert_contains(result->reason, CASES[i][1]);
    }
}

static const char *const BALL =
    "polytol: 1\n"
    "parts:\n"
    "  cup:\n"
    "    features:\n"
    "      socket: {type: socket, at: [0, 0, 0], diameter: 10.1, position: 0.04}\n"
    "      mark: {type: frame, at: [0, 0, 0]}\n"
    "  stud:\n"
    "    features:\n"
    "      ball: {type: sphere, at: [0, 0, 0], diameter: 10 ±0.02}\n"
    "joints:\n"
    "  swivel: {between: [cup.socket, stud.ball]}\n"
    "requirements:\n"
    "  height: {type: shift, of: stud.ball, from: cup.mark, along: [0, 0, 1]}\n";

TEST(a_sphere_is_held_from_outside_within_its_deflection)
{
    const double radius = 0.06 + 0.02;
    const ptol_resultant_result *result = resultant_with(arena, model_of(arena, "%s", BALL), NULL, 10);
    assert_int_equal(result->free_motion_count, 3);
    assert_near(resultant_support(arena, result, ALONG_Z), radius, 1e-12);
    Dice dice = {3};
    for (int i = 0; i < 200; i++) {
        double direction[6] = {0};
        for (size_t j = 3; j < 6; j++) {
            direction[j] = roll_between(&dice, -1, 1);
        }
        const double reach = resultant_support(arena, result, direction) /
                             hypot(hypot(direction[3], direction[4]), direction[5]);
        assert_true(reach >= radius - 1e-12 && reach <= radius + result->deflection * radius / 0.06);
    }
}

TEST(parts_that_never_fit_leave_nothing)
{
    const char *text = edited(arena, BALL, "diameter: 10.1", "diameter: 9.9");
    const ptol_resultant_result *result = resultant_with(arena, model_of(arena, "%s", text), NULL, 6);
    assert_true(ptol_polyhedron_describe(result->polyhedron)->empty);
    assert_int_equal(result->containment, PTOL_NOT_ASKED);
}

TEST(warmth_moves_the_resultant)
{
    const ptol_model *model =
        model_of(arena, "polytol: 1\n"
                        "temperature: 70\n"
                        "parts:\n"
                        "  bar:\n"
                        "    expansion: 2e-5\n"
                        "    features:\n"
                        "      root: {type: frame, at: [0, 0, 0]}\n"
                        "      tip: {type: frame, at: [100, 0, 0], torsor: {tx: 0.01}}\n"
                        "requirements:\n"
                        "  length: {type: shift, of: bar.tip, from: bar.root, along: [1, 0, 0], max: 0.1}\n");
    const ptol_resultant_result *result = resultant_with(arena, model, NULL, 0);
    assert_near(resultant_support(arena, result, ALONG_X), 0.11, 1e-12);
    assert_near(result->min, 0.09, 1e-12);
    assert_int_equal(result->containment, PTOL_OUTSIDE);
    assert_int_equal(result->facets, 0);
}

/* At the origin, y = [0.1, 0.3] + 20 * [-0.001, 0.002] + [-0.05, 0.05]. */
TEST(a_chain_of_torsors_is_the_sum_of_its_elements)
{
    const ptol_model *model =
        model_of(arena, "polytol: 1\n"
                        "chain:\n"
                        "  block: {at: [0, 0, 20], torsor: {ty: [0.1, 0.3], rx: [-0.001, 0.002]}}\n"
                        "  shim: {at: [0, 0, 0], torsor: {tx: 0.02, ty: 0.05}}\n"
                        "requirements:\n"
                        "  y: {type: shift, at: [0, 0, 0], along: [0, 1, 0], min: 0, max: 0.4}\n"
                        "  tilt: {type: rotation, about: [1, 0, 0], max: 0.0015}\n"
                        "  offset: {type: radial, at: [0, 0, 0], axis: [0, 0, 1], max: 0.4}\n");
    const ptol_resultant_result *result = resultant_with(arena, model, "y", 0);
    assert_string_equal(result->expression, "G1 + G2");
    assert_near(result->min, 0.03, 1e-12);
    assert_near(result->max, 0.39, 1e-12);
    assert_int_equal(result->containment, PTOL_INSIDE);
    assert_int_equal(resultant_with(arena, model, "tilt", 0)->containment, PTOL_OUTSIDE);
    assert_near(resultant_with(arena, model, "offset", 0)->max, hypot(0.39, 0.02), 1e-12);

    const Run run =
        run_polytol(arena, "resultant %s", scratch_file(arena, "s.csv", "name,nominal,tolerance\na,1,0.1\n"));
    assert_int_equal(run.status, 2);
    assert_contains(run.errors, "a set of torsors");
}

/* Gouyou's example: a play of 0.05, to within 1e-4, takes 36 facets. */
TEST(the_command_chooses_facets_and_writes_operands_that_replay)
{
    const char *folder = scratch_folder(arena);
    Run run = run_polytol(arena, "resultant polytopes/flange.yaml --deflection 1e-4 --set t=0.05 --json");
    assert_near(number_at(run, "polygon.facets"), 36, 0);

    run = run_polytol(arena, "resultant polytopes/datum.yaml --operands %s/parts -o %s/all.ext --json",
                      folder, folder);
    assert_int_equal(run.status, 0);
    assert_string_equal(text_at(run, "expression"), "C1 + G1");
    assert_true(json_is_true(value_at(run, "requirement.inside")));
    run_polytol(arena, "poly sum %s/parts/C1.ine %s/parts/G1.ine -o %s/sum.ine", folder, folder, folder);
    static const char *const FILES[] = {"sum.ine", "all.ext"};
    for (size_t i = 0; i < COUNT(FILES); i++) {
        run = run_polytol(arena, "poly support %s/%s --along 0,0,0,0,0,1 --json", folder, FILES[i]);
        assert_near(number_at(run, "support"), 0.17, 1e-9);
    }
}

TEST(misuse_and_limits_are_explained)
{
    static const struct {
        const char *arguments, *message;
        int status;
    } CASES[] = {
        {"spindle.yaml", "choose nose_height, nose_side or nose_tilt", 2},
        {"spindle.yaml --requirement nose_sid", "did you mean 'nose_side'", 2},
        {"plug.yaml --requirement tip_x", "no tolerance", 2},
        {"flange.yaml --facets 2", "from 3 to", 2},
        {"flange.yaml --facets 8 --deflection 0.1", "not both", 2},
        {"flange.yaml --deflection 1e-12", "more than 1000 facets", 3},
        {"flange-common-zone.yaml --max-size 100", "fewer facets", 3},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const Run run = run_polytol(arena, "resultant polytopes/%s", CASES[i].arguments);
        assert_contains(run.errors, CASES[i].message);
        assert_int_equal(run.status, CASES[i].status);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shift_is_held_between_two_planes),
        cmocka_unit_test(a_radial_limit_meets_the_polygons_corners),
        cmocka_unit_test(a_gap_and_a_common_zone_are_functions_of_the_torsor),
        cmocka_unit_test(what_cannot_be_asked_says_why),
        cmocka_unit_test(a_sphere_is_held_from_outside_within_its_deflection),
        cmocka_unit_test(parts_that_never_fit_leave_nothing),
        cmocka_unit_test(warmth_moves_the_resultant),
        cmocka_unit_test(a_chain_of_torsors_is_the_sum_of_its_elements),
        cmocka_unit_test(the_command_chooses_facets_and_writes_operands_that_replay),
        cmocka_unit_test(misuse_and_limits_are_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
