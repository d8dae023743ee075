/* The resultant is the projection of the compiled system, which GLPK solves by itself. */
#include "analysis/resultant/enclose.h"
#include "analysis/resultant/meaning.h"
#include "base/file.h"
#include "support/random_mechanism.h"
#include "support/resultants.h"

/* Three more shifts and three rotations make the requirements span every direction. */
static const ptol_model *measured_all_round(Arena *arena, const char *text, const char *of, const char *from)
{
    Text model = {.arena = arena};
    text_add(&model, "%s", text);
    for (int i = 0; i < 6; i++) {
        text_add(&model, "  probe%d: {type: %s: [%d, %d, %d], of: %s, from: %s}\n", i,
                 i < 3 ? "shift, along" : "rotation, about", i % 3 == 0, i % 3 == 1, i % 3 == 2, of, from);
    }
    return model_of(arena, "%s", text_string(&model));
}

/* Stacks of three plates can take minutes to project, so they are left out. */
TEST(random_mechanisms_match_the_lp)
{
    size_t projected = 0;
    size_t reduced = 0;
    for (uint64_t seed = 1; projected + reduced < 12; seed++) {
        Dice dice = {seed};
        const char *text = random_mechanism(arena, seed, seed % 2 == 1 ? random_pose(&dice) : (Pose){0});
        if (strstr(text, "of: p1.top") != NULL) {
            const ptol_model *model = measured_all_round(arena, text, "p1.top", "p0.top");
            const ptol_resultant_result *result = resultant_matching_glpk(arena, model, 3 + (seed % 3 > 0));
            ++*(count_steps(result, PTOL_STEP_PROJECTION) > 0 ? &projected : &reduced);
        }
    }
    assert_true(projected >= 3 && reduced >= 3);
}

TEST(a_bridge_is_projected_and_the_rest_summed)
{
    const ptol_resultant_result *result =
        resultant_matching_glpk(arena, example_model(arena, "spindle.yaml", ""), 4);
    assert_string_equal(result->expression, "P1 + G1");
}

static const char *const BUSH =
    "polytol: 1\n"
    "parts:\n"
    "  base:\n"
    "    features:\n"
    "      top: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 40}\n"
    "      post: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 10 -0.01/-0.03}\n"
    "      peg: {type: shaft, at: [30, 0, 0], axis: [0, 0, 1], length: 0, diameter: 5 -0.01/-0.02}\n"
    "  lid:\n"
    "    features:\n"
    "      foot: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 40}\n"
    "      bore: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 10 +0.04/0,\n"
    "             position: 0.02}\n"
    "      eye: {type: hole, at: [30, 0, 0], axis: [0, 0, 1], length: 0, diameter: 5 +0.03/0,\n"
    "             position: 0.01}\n"
    "      boss: {type: shaft, at: [9, 20, 0], axis: [0, 0, 1], length: 8, diameter: 4 ±0.02,\n"
    "             position: 0.05}\n"
    "joints:\n"
    "  seat: {between: [base.top, lid.foot]}\n"
    "  centre: {between: [base.post, lid.bore]}\n"
    "  stop: {between: [base.peg, lid.eye]}\n"
    "requirements:\n";

static const ptol_resultant_result *bush_with(Arena *arena, const char *old, const char *replacement)
{
    const char *text = edited(arena, BUSH, old, replacement);
    return resultant_matching_glpk(arena, measured_all_round(arena, text, "lid.boss", "base.top"), 4);
}

/* Bonus at maximum material grows with the play, so the size can be fixed. At least material it shrinks. */
TEST(bonus_couples_only_where_it_opposes_the_play)
{
    const char *zone = "position: 0.02";
    assert_int_equal(
        count_steps(bush_with(arena, zone, "position: {zone: 0.02, modifier: mmc}"), PTOL_STEP_PROJECTION),
        0);
    assert_int_equal(
        count_steps(bush_with(arena, zone, "position: {zone: 0.02, modifier: lmc}"), PTOL_STEP_PROJECTION),
        1);
}

TEST(datums_and_their_shift_match_the_lp)
{
    bush_with(arena, "position: 0.05", "position: {zone: 0.05, datums: [foot, bore, eye]}");
    bush_with(arena, "position: 0.05",
              "position: {zone: 0.05, modifier: mmc, datums: [foot, bore(M), eye(M)]}");
    bush_with(arena, "position: 0.01", "position: {zone: 0.01, datums: [foot, bore(L)]}");
    bush_with(arena, "position: 0.05", "position: {zone: 0.05, projected: 10}, perpendicularity: 0.01");
}

TEST(loaded_joints_match_the_lp)
{
    bush_with(arena, "lid.bore]}", "lid.bore], load: [0.6, 0.8, 0]}");
    bush_with(arena, "lid.foot]}", "lid.foot], load: [0, 0, -1]}");
}

TEST(a_joint_that_can_lift_off_gives_rays)
{
    const char *floating = edited(arena, BUSH, "lid.foot]}", "lid.foot], contact: floating}");
    const char *coupled = edited(arena, floating, "normal: [0, 0, -1], radius: 40}",
                                 "normal: [0, 0, -1], radius: 40, position: 0.03}");
    coupled = edited(arena, coupled, "position: 0.02", "position: {zone: 0.02, datums: [foot]}");
    coupled = edited(arena, coupled, "position: 0.05", "position: {zone: 0.05, datums: [foot]}");
    const char *const texts[] = {floating, coupled};
    for (size_t i = 0; i < COUNT(texts); i++) {
        const ptol_resultant_result *result =
            resultant_matching_glpk(arena, measured_all_round(arena, texts[i], "lid.boss", "base.top"), 4);
        assert_true(ptol_polyhedron_describe(result->polyhedron)->rays > 0);
        assert_int_equal(count_steps(result, PTOL_STEP_PROJECTION), i);
    }
}

TEST(a_cone_in_its_seat_matches_the_lp)
{
    const char *text =
        "polytol: 1\n"
        "parts:\n"
        "  spindle:\n"
        "    features:\n"
        "      seat: {type: cone_seat, at: [0, 0, 0], axis: [0, 0, 1], length: 40, diameter: 20 ±0.01,\n"
        "             angle: 0.3, position: 0.01}\n"
        "      mark: {type: frame, at: [0, 0, 0]}\n"
        "  tool:\n"
        "    features:\n"
        "      shank: {type: cone, at: [0, 0, 0], axis: [0, 0, 1], length: 40, diameter: 20 ±0.02,\n"
        "              angle: 0.3}\n"
        "      tip: {type: frame, at: [0, 0, 90], torsor: {tx: 0.01}}\n"
        "joints:\n"
        "  taper: {between: [spindle.seat, tool.shank], contact: %s}\n"
        "requirements:\n"
        "  x: {type: shift, of: tool.tip, from: spindle.mark, along: [1, 0, 0]}\n"
        "  z: {type: shift, of: tool.tip, from: spindle.mark, along: [0, 0, 1]}\n"
        "  tilt: {type: rotation, of: tool.tip, from: spindle.mark, about: [1, 1, 0]}\n";
    resultant_matching_glpk(arena, model_of(arena, "%s", edited(arena, text, "%s", "sliding")), 6);
    resultant_matching_glpk(arena, model_of(arena, "%s", edited(arena, text, "%s", "floating")), 6);
}

/* How far the set passes the plane, in each coordinate at once. */
static double depth_beyond(Arena *arena, const Polyhedron *set, Row half_space)
{
    double outward[TORSOR_SIZE];
    double sizes = 0;
    for (size_t j = 0; j < TORSOR_SIZE; j++) {
        outward[j] = -half_space.values[1 + j];
        sizes += fabs(outward[j]);
    }
    return (polyhedron_support(arena, set, outward).value - half_space.values[0]) / sizes;
}

static void assert_enclosed(Arena *arena, const ptol_model *model)
{
    const Network *network =
        network_new(arena, system_at_worst(arena, system_compile(arena, model, AS_DRAWN)), 0);
    const Lift lift =
        lift_links(arena, network, network_all_links(arena, network), network->from, network->of, 4);
    PolyBudget budget = poly_budget(arena, NULL);
    const Polyhedron *exact = lift_polyhedron(arena, &budget, &lift);
    const PolyListing no_walls = poly_listing(arena, PTOL_HALF_SPACES, TORSOR_SIZE, ROUNDED_ROWS);
    budget.max_seconds = 0.1; /* for few vertices; the deadline stays */
    const Enclosure enclosure =
        lift_enclose(arena, &budget, &lift, polyhedron_build(arena, &budget, &no_walls));
    assert_int_equal(unfelt_motions(arena, network).count, 5);
    const Polyhedron *outer = enclosure.polyhedron;
    assert_true(isfinite(enclosure.stand_off));
    assert_int_equal(outer->info.lines, exact->info.lines);

    /* The exact set is inside; and no plane of it is passed by more than the stand-off allows, but one is by
     * nearly that. */
    for (size_t i = 0; i < outer->facets->count; i++) {
        assert_near(depth_beyond(arena, exact, rows_at(outer->facets, i)), 0, 1e-9);
    }
    double deepest = 0;
    for (size_t i = 0; i < exact->facets->count; i++) {
        deepest = fmax(deepest, depth_beyond(arena, outer, rows_at(exact->facets, i)));
    }
    assert_true(deepest <= enclosure.stand_off + 1e-9 && enclosure.stand_off <= 3 * deepest + 1e-9);
}

TEST(an_enclosure_touches_the_exact_set_and_stands_off_as_it_says)
{
    const char *text =
        text_format(arena, "%s  r: {type: shift, of: lid.boss, from: base.top, along: [0, 0, 1]}\n", BUSH);
    const char *turning = edited(arena, text, "  stop: {between: [base.peg, lid.eye]}\n", "");
    const char *lifting = edited(arena, text, "lid.foot]}", "lid.foot], contact: floating}");
    assert_enclosed(arena, model_of(arena, "%s", text));
    assert_enclosed(arena, model_of(arena, "%s", turning));
    assert_enclosed(arena, model_of(arena, "%s", lifting));
}

TEST(a_resultant_of_too_many_vertices_is_enclosed)
{
    const ptol_model *model = model_of(arena, "%s", file_read_text(arena, COUPLING_FILE, SIZE_MAX));
    ptol_polyhedron_options limits = ptol_polyhedron_defaults();
    ptol_resultant_options options = ptol_resultant_defaults();
    limits.max_seconds = 10;
    options.limits = &limits;
    ptol_resultant_result *result = NULL;
    assert_ok(arena, ptol_resultant(arena->context, model, "h", &options, &result));
    assert_true(result->translation_stand_off > 0);
    assert_contains(result->summary->warnings[result->summary->warning_count - 1], "encloses it");
    assert_near(
        result->max,
        polyhedron_support(arena, result->steps[0]->polyhedron, (const double[]){0, 0, 0, 0, 0, 1}).value,
        1e-9);
    ptol_resultant_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_mechanisms_match_the_lp),
        cmocka_unit_test(a_bridge_is_projected_and_the_rest_summed),
        cmocka_unit_test(bonus_couples_only_where_it_opposes_the_play),
        cmocka_unit_test(datums_and_their_shift_match_the_lp),
        cmocka_unit_test(loaded_joints_match_the_lp),
        cmocka_unit_test(a_joint_that_can_lift_off_gives_rays),
        cmocka_unit_test(a_cone_in_its_seat_matches_the_lp),
        cmocka_unit_test(an_enclosure_touches_the_exact_set_and_stands_off_as_it_says),
        cmocka_unit_test(a_resultant_of_too_many_vertices_is_enclosed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
