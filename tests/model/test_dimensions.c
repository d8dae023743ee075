#include "model/syntax/dimension.h"
#include "support/testing.h"

static Dimension parsed(Arena *arena, const char *text)
{
    Reader reader = {.arena = arena, .millimetre = 1};
    read_parameters(&reader, yaml_read(arena, "m.yaml", "{t: d / 100, d: 20, e6: 3}"), NULL, 0);
    return dimension_parse(&reader, (Place){"m.yaml", 1, 1}, text);
}

typedef struct {
    const char *text;
    double low, high;
} Case;

static void assert_limits(Arena *arena, const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const Dimension dimension = parsed(arena, cases[i].text);
        if (fabs(dimension.low - cases[i].low) > 1e-12 || fabs(dimension.high - cases[i].high) > 1e-12) {
            fail_msg("'%s' is read as %.9g to %.9g", cases[i].text, dimension.low, dimension.high);
        }
    }
}

TEST(limits_are_read_before_arithmetic)
{
    static const Case CASES[] = {
        {"20", 20, 20},
        {"20 ±0.09", 19.91, 20.09},
        {"20+-0.09", 19.91, 20.09},
        {"Ø20 +/- 0,09", 19.91, 20.09},
        {"20 +0.035/+0.022", 20.022, 20.035},
        {"20+0.1/-0.05", 19.95, 20.1},
        {"20 −0.02 / −0.01", 19.98, 19.99},
        {"20 0/-0.1", 19.9, 20},
        {"20 +0.1/0", 20, 20.1},
        {"20 +1e-2/-2e-2", 19.98, 20.01},
        {"d + 1 ±t/2", 20.9, 21.1},
        {"d+1 +t/-2*t", 20.6, 21.2},
        {"20 ±5 µm", 19.995, 20.005},
        {"20 0/-9 um", 19.991, 20},
        {"20 +35 µm/+22 µm", 20.022, 20.035},
        {"20 +0.1/-0.05 mm", 19.95, 20.1},
        {"1 in ±(1/100) in", 25.146, 25.654},
        {"d ±0.01 in", 19.746, 20.254},
        {"0 ±180°", -M_PI, M_PI},
        {"+0.1/-0.05", -0.05, 0.1},
        {"0/-0.1", -0.1, 0},
        {"20 ±1/64 in", 20 * 25.4 - 25.4 / 64, 20 * 25.4 + 25.4 / 64},
        {"d H7", 20, 20.021},
        {"20e7", 19.939, 19.96},
    };
    assert_limits(arena, CASES, COUNT(CASES));
}

TEST(expressions_follow_the_usual_rules)
{
    static const Case CASES[] = {
        {"1e3", 1000, 1000},
        {"2 * e6", 6, 6},
        {"d / 4 - 1", 4, 4},
        {"-2^2 + 2^3^2", 508, 508},
        {"2^-1", 0.5, 0.5},
        {"max(1,2,5) - min(3,4)", 2, 2},
        {"sin(30 deg)", 0.5, 0.5},
        {"hypot(3, 4) * cos(pi)", -5, -5},
        {"(20 -0.1)", 19.9, 19.9},
        {"15/16", 0.9375, 0.9375},
        {"0.5 in", 12.7, 12.7},
        {"20 - 0.1", 19.9, 19.9},
        {"(3/8) in", 9.525, 9.525},
        {"3/8 in", 9.525, 9.525},
        {"360/d deg", M_PI / 10, M_PI / 10},
        {"1/-2", -0.5, -0.5},
        {"d / 1 in", 20 / 25.4, 20 / 25.4},
        {"1 / (2 in)", 1 / 50.8, 1 / 50.8},
        {"2.5/2", 1.25, 1.25},
    };
    assert_limits(arena, CASES, COUNT(CASES));
}

/* As printed in the tables of ISO 286-2, which are derived from the rules that the code follows. */
TEST(iso_classes_match_the_published_limits)
{
    static const Case CASES[] = {
        {"6 f6", 5.982, 5.990},       {"6 G8", 6.004, 6.022},    {"3 h7", 2.990, 3},
        {"3.001 h7", 2.989, 3.001},   {"25 H7", 25, 25.021},     {"25 g6", 24.980, 24.993},
        {"25 k6", 25.002, 25.015},    {"25 k8", 25, 25.033},     {"25 n6", 25.015, 25.028},
        {"25 p6", 25.022, 25.035},    {"25 s6", 25.035, 25.048}, {"25 u6", 25.048, 25.061},
        {"25 c11", 24.760, 24.890},   {"25 d9", 24.883, 24.935}, {"25 js6", 24.9935, 25.0065},
        {"25 j6", 24.996, 25.009},    {"25 J7", 24.991, 25.012}, {"25 K7", 24.985, 25.006},
        {"25 M7", 24.979, 25},        {"25 N7", 24.972, 24.993}, {"25 N9", 24.948, 25},
        {"25 P7", 24.965, 24.986},    {"25 P9", 24.926, 24.978}, {"25 S7", 24.952, 24.973},
        {"25 U7", 24.939, 24.960},    {"25 F8", 25.020, 25.053}, {"25 C11", 25.110, 25.240},
        {"2 K7", 1.990, 2},           {"2 N9", 1.971, 1.996},    {"2 P7", 1.984, 1.994},
        {"60 r6", 60.041, 60.060},    {"70 r6", 70.043, 70.062}, {"100 K6", 99.982, 100.004},
        {"300 M6", 299.959, 299.991}, {"500 H13", 500, 500.970}, {"450 a11", 448.1, 448.5},
        {"150 e8", 149.852, 149.915}, {"40 h12", 39.75, 40},     {"12 m5", 12.007, 12.015},
        {"200 R7", 199.894, 199.940},
    };
    assert_limits(arena, CASES, COUNT(CASES));
}

static ptol_status try_to_parse(ptol_context *context, const char *text)
{
    ENTER(context, arena);
    parsed(arena, text);
    return LEAVE();
}

TEST(what_could_be_misread_is_refused)
{
    static const char *const CASES[][2] = {
        {"20 +0.035/0.022", "limits or arithmetic"},
        {"20 +0.1 -0.05", "limits or arithmetic"},
        {"20 -0.1", "limits or arithmetic"},
        {"19.9/20.1", "limits or arithmetic"},
        {"19.9-20.1", "limits or arithmetic"},
        {"1,250", "decimals or thousands"},
        {"20 H7/g6", "expected an operator"},
        {"20 q7", "no class 'q7'"},
        {"20 t6", "no class 't6' at 20 mm"},
        {"600 H7", "up to 500 mm"},
        {"20 H2", "grade"},
        {"20 ±-1", "cannot be negative"},
        {"1 / (d - 20)", "no finite value"},
        {"sqr(4)", "did you mean 'sqrt'"},
        {"dd", "did you mean 'd'"},
        {"(1", "expected ')'"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        if (try_to_parse(arena->context, CASES[i][0]) != PTOL_BAD_INPUT) {
            fail_msg("'%s' is accepted", CASES[i][0]);
        }
        assert_contains(ptol_context_error(arena->context), CASES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limits_are_read_before_arithmetic),
        cmocka_unit_test(expressions_follow_the_usual_rules),
        cmocka_unit_test(iso_classes_match_the_published_limits),
        cmocka_unit_test(what_could_be_misread_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
