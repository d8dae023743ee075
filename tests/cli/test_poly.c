#include "support/program.h"
#include "support/testing.h"

#define SETS "polytopes/sets/"

/* Ends at z = a and b that move by p each move the origin by p (a + b) / (b - a). */
TEST(a_chain_of_two_bearings_adds_their_levers)
{
    const char *chain = text_format(arena, "%s/chain.ine", scratch_folder(arena));
    const Run sum = run_polytol(arena, "poly sum " SETS "bearing.ine " SETS "seat.ine -o %s --json", chain);
    assert_near(number_at(sum, "lines"), 2, 0);
    assert_near(
        number_at(run_polytol(arena, "poly support %s --along 0,0,0,-1,0,0 --json", chain), "support"),
        0.01 + 0.025 * 5, 1e-12);
    const Run free = run_polytol(arena, "poly support %s --along 0,0,1,0,0,0 --json", chain);
    assert_true(json_is_null(value_at(free, "support")));
    assert_near(number_at(free, "ray.2"), 1, 1e-12);
    const Run inside = run_polytol(arena, "poly contains " SETS "requirement.ine %s --json", chain);
    assert_int_equal(inside.status, 0);
    assert_near(number_at(inside, "margin"), 0.2 - 0.135, 1e-12);

    assert_int_equal(run_polytol(arena, "poly move %s --by 0,0,-50 -o %s", chain, chain).status, 0);
    const Run outside = run_polytol(arena, "poly contains " SETS "requirement.ine %s --json", chain);
    assert_int_equal(outside.status, 1);
    assert_near(number_at(outside, "margin"), 0.2 - 0.01 * 6 - 0.025 * 25 / 3, 1e-12);
}

TEST(the_other_operations_give_their_closed_forms)
{
    const double octahedron = 4.0 / 3 / 200 / 400 / 20;
    const Run twice = run_polytol(arena, "poly sum " SETS "pad.ext " SETS "pad.ext --volume --json");
    assert_true(json_is_true(value_at(twice, "exact")));
    assert_near(number_at(twice, "volume"), 8 * octahedron, 1e-18);
    assert_near(
        number_at(run_polytol(arena, "poly project " SETS "pad.ext --axes 3,1 --volume --json"), "volume"),
        2.0 / 200 / 20, 1e-16);
    assert_near(
        number_at(run_polytol(arena, "poly erode " SETS "pad.ext " SETS "pad.ext --json"), "equations"), 3,
        0);
    const Run both =
        run_polytol(arena, "poly intersect " SETS "bearing.ine " SETS "shoulder.ine --trace --json");
    assert_near(number_at(both, "lines"), 1, 0);
    assert_string_equal(text_at(both, "trace.facets.0.origins.0"), SETS "bearing.ine:6");
    const char *above = scratch_file(arena, "above.ine", "begin\n1 4 integer\n-1 0 0 1\nend");
    assert_contains(run_polytol(arena, "poly distance " SETS "pad.ext %s", above).output, "0.95");
    assert_contains(run_polytol(arena, "poly sum " SETS "bearing.ine " SETS "cross-pin.ine --float").output,
                    "floating point");
}

TEST(uncap_frees_what_caps_held)
{
    const char *capped =
        scratch_file(arena, "a.ptop", "#\n2 4 0\n#\n100 0 1\n100 0 -1\n0.05 1 0\n0.05 -1 0\n");
    assert_near(number_at(run_polytol(arena, "poly info %s --json", capped), "lines"), 0, 0);
    assert_near(number_at(run_polytol(arena, "poly info %s --uncap 50 --json", capped), "lines"), 1, 0);
}

TEST(a_limit_stops_the_work_with_advice)
{
    Text cube = {.arena = arena};
    text_add(&cube, "begin\n80 41 integer\n");
    for (int k = 0; k < 80 * 41; k++) {
        text_add(&cube, "%d ", k % 41 == 0 ? 1 : k % 41 == 1 + k / 82 ? 1 - k / 41 % 2 * 2 : 0);
    }
    const char *path = scratch_file(arena, "cube40.ine", text_format(arena, "%s\nend", text_string(&cube)));
    static const char *const LIMITS[][2] = {{"--max-size 500", "--max-size"},
                                            {"--max-seconds 0.05", "--max-seconds"}};
    for (size_t i = 0; i < COUNT(LIMITS); i++) {
        const Run run = run_polytol(arena, "poly info %s %s", path, LIMITS[i][0]);
        assert_int_equal(run.status, 3);
        assert_contains(run.errors, LIMITS[i][1]);
    }
    assert_int_equal(run_polytol(arena, "poly sum " SETS "bearing.ine " SETS "seat.ine --max-size 70").status,
                     3);
}

TEST(misuse_is_explained)
{
    static const char *const LINES[][2] = {
        {"add a b", "expected info, convert"},
        {"sum " SETS "pad.ext", "poly sum FILE FILE..."},
        {"sum " SETS "pad.ext " SETS "seat.ine", "seat.ine has 6"},
        {"support " SETS "pad.ext --along 1,0", "must have 3 numbers"},
        {"support " SETS "pad.ext --along 1,,0", "parted by commas"},
        {"info " SETS "pad.ext --along 1,0,0", "does not go with info"},
        {"info " SETS "pad.ext --exact --float", "choose one"},
        {"project " SETS "pad.ext --axes 1,4", "beyond the polyhedron's 3"},
        {"move " SETS "pad.ext --by 1,2,3", "6 dimensions"},
        {"convert " SETS "pad.ext -o pad.stl", ".ine, .ext, .ptop or .off"},
        {"convert " SETS "seat.ine -o seat.off", "project on three axes"},
    };
    for (size_t i = 0; i < COUNT(LINES); i++) {
        const Run run = run_polytol(arena, "poly %s", LINES[i][0]);
        assert_int_equal(run.status, 2);
        assert_contains(run.errors, LINES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chain_of_two_bearings_adds_their_levers),
        cmocka_unit_test(the_other_operations_give_their_closed_forms),
        cmocka_unit_test(uncap_frees_what_caps_held),
        cmocka_unit_test(a_limit_stops_the_work_with_advice),
        cmocka_unit_test(misuse_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
