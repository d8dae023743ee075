/* A requirement given as a polytope file, in each analysis. */
#include "base/file.h"
#include "support/models.h"
#include "support/program.h"

/* At the requirement's point, 50 above the frame, x = tx + 50 ry: 0.04 + 0.03 at worst, with sigma 0.05 / 3.
 */
static const char *const MODEL =
    "polytol: 1\n"
    "parts:\n"
    "  post:\n"
    "    features:\n"
    "      foot: {type: frame, at: [0, 0, 0]}\n"
    "      head: {type: frame, at: [0, 0, 10], torsor: {tx: 0.04, ry: 0.0006}}\n"
    "requirements:\n"
    "  aim: {type: polytope, of: post.head, from: post.foot, at: [0, 0, 60], file: NAME}\n";

/* Each says |x| <= 0.05. */
static const char *const FILES[][2] = {
    {"slab.ine",
     "H-representation\nbegin\n3 7 rational\n1 0 0 0 20 0 0\n1/20 0 0 0 -1 0 0\n9 0 0 0 1 0 0\nend\n"},
    {"slab.ext",
     "V-representation\nlinearity 5 3 4 5 6 7\nbegin\n7 7 real\n1 0 0 0 0.05 0 0\n1 0 0 0 -0.05 0 0\n"
     "0 1 0 0 0 0 0\n0 0 1 0 0 0 0\n0 0 0 1 0 0 0\n0 0 0 0 0 1 0\n0 0 0 0 0 0 1\nend\n"},
    {"slab.ptop", "# sizes\n6 2 0\n# half-spaces\n0.05 0 0 0 1 0 0\n0.05 0 0 0 -1 0 0\n"},
};

/* Returns the model's path. Without `contents`, the polytope file is missing. */
static const char *model_beside(Arena *arena, const char *name, const char *contents)
{
    const char *folder = scratch_folder(arena);
    const char *path = text_format(arena, "%s/m.yaml", folder);
    file_write_text(arena, path, edited(arena, MODEL, "NAME", name));
    if (contents != NULL) {
        file_write_text(arena, text_format(arena, "%s/%s", folder, name), contents);
    }
    return path;
}

TEST(every_format_gives_the_same_excess)
{
    for (size_t i = 0; i < COUNT(FILES); i++) {
        const char *path = model_beside(arena, FILES[i][0], FILES[i][1]);
        Run run = run_polytol(arena, "check %s --json", path);
        assert_int_equal(run.status, 1);
        assert_near(number_at(run, "requirements.aim.max"), 0.02, 1e-9);
        assert_near(number_at(run, "requirements.aim.min"), -0.05, 1e-9);

        run = run_polytol(arena, "resultant %s --json", path);
        assert_near(number_at(run, "requirement.max"), 0.02, 1e-9);
        assert_true(json_is_false(value_at(run, "requirement.inside")));
    }
}

TEST(samples_leave_it_beyond_three_sigma)
{
    const Run run =
        run_polytol(arena, "simulate %s --samples 1e6 --json", model_beside(arena, FILES[0][0], FILES[0][1]));
    const double exact = erfc(3 / sqrt(2));
    assert_near(number_at(run, "requirements.aim.failure"), exact, 4.5 * sqrt(exact / 1e6));
}

TEST(a_limit_met_exactly_and_an_equation_that_holds_pass)
{
    const char *path = model_beside(arena, "flat.ine",
                                    "H-representation\nlinearity 1 1\nbegin\n3 7 real\n0 0 0 0 0 1 0\n"
                                    "0.07 0 0 0 -1 0 0\n0.0006 0 1 0 0 0 0\nend\n");
    assert_int_equal(run_polytol(arena, "check %s", path).status, 0);
    assert_true(
        json_is_true(value_at(run_polytol(arena, "resultant %s --json", path), "requirement.inside")));
}

TEST(a_bad_file_is_named_with_the_models_line)
{
    static const char *const CASES[][2] = {
        {NULL, "bad.ine"},
        {"begin\n1 3 integer\n1 1 0\nend\n", "has 2 dimensions"},
        {"begin\n1 7 integer\n1 1 0 x 0 0 0\nend\n", "bad.ine:3"},
        {"begin\n2 7 integer\n-1 1 0 0 0 0 0\n-1 -1 0 0 0 0 0\nend\n", "is empty"},
        {"begin\n1 7 integer\n1 0 0 0 0 0 0\nend\n", "whole space"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const Run run = run_polytol(arena, "check %s", model_beside(arena, "bad.ine", CASES[i][0]));
        assert_int_equal(run.status, 2);
        assert_contains(run.errors, "m.yaml:8:");
        assert_contains(run.errors, CASES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_gives_the_same_excess),
        cmocka_unit_test(samples_leave_it_beyond_three_sigma),
        cmocka_unit_test(a_limit_met_exactly_and_an_equation_that_holds_pass),
        cmocka_unit_test(a_bad_file_is_named_with_the_models_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
