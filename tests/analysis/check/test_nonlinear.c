/* Guaranteed ranges of expressions that are not linear. */
#include "analysis/check/nonlinear/intervals.h"
#include "support/models.h"

static void assert_extreme(const ptol_extreme *extreme, double exact, double outward)
{
    assert_near(extreme->value, exact, 1e-7);
    assert_near(extreme->bound, exact, 1e-6);
    assert_true(outward * (extreme->bound - exact) >= -1e-12);
}

/* With a from -1 to 2 and b from 1 to 3. Most of these have an extreme at no corner. */
static const struct {
    const char *value;
    double min, max;
} RANGES[] = {
    {"a * (1 - a)", -2, 0.25},
    {"a^2 - a*b", -2.25, 4},
    {"sin(2*a) + cos(2*b)", -2, 1.960170286650366},
    {"b * exp(-b/2)", 0.6065306597126334, 2 / M_E},
    {"hypot(a, b - 2)", 0, 2.23606797749979},
    {"b + 4/b + abs(a)", 4, 7},
    {"min(a + 1, 3 - b) - max(a, 0)", -2, 1},
    {"atan2(a, b)", -M_PI_4, 1.1071487177940904},
};

static const char *const VARIABLES = "polytol: 1\nvariables: {a: [-1, 2], b: [1, 3]}\n";

TEST(a_range_is_enclosed_and_reached)
{
    for (size_t i = 0; i < COUNT(RANGES); i++) {
        const ptol_check_result *check = checked(
            arena, model_of(arena, "%srequirements: {y: {value: '%s'}}\n", VARIABLES, RANGES[i].value));
        assert_extreme(check->requirements[0]->min, RANGES[i].min, -1);
        assert_extreme(check->requirements[0]->max, RANGES[i].max, 1);
    }
}

TEST(so_is_one_that_passes_through_a_gap)
{
    for (size_t i = 0; i < 4; i++) {
        const ptol_check_result *check =
            checked(arena, model_of(arena,
                                    "%sgaps: [g]\nconstraints: {play: '-0.5 <= g - (%s) <= 0.5'}\n"
                                    "requirements: {y: {value: g}}\n",
                                    VARIABLES, RANGES[i].value));
        assert_extreme(check->requirements[0]->min, RANGES[i].min - 0.5, -1);
        assert_extreme(check->requirements[0]->max, RANGES[i].max + 0.5, 1);
    }
}

TEST(curvature_is_not_reported_as_play)
{
    const ptol_extreme *max = checked(arena, model_of(arena,
                                                      "%sgaps: [g]\nconstraints: {stop: 0 <= g <= b^2}\n"
                                                      "requirements: {y: {value: g}}\n",
                                                      VARIABLES))
                                  ->requirements[0]
                                  ->max;
    assert_string_equal(max->contributions[1]->tolerance, "play");
    assert_near(max->contributions[1]->amount, 4, 1e-9);
}

/* The spike is a thousandth of the interval wide, and flat at the middle and at both ends. */
TEST(nor_is_the_length_of_a_strut)
{
    const char *text = "polytol: 1\nvariables: {x: 40 ±0.5, y: 30 ±0.5}\ngaps: [s]\n"
                       "constraints:\n  short: s >= hypot(x, y) - 0.005\n  long: s <= hypot(x, y) + 0.005\n"
                       "requirements: {length: {value: s}}\n";
    const ptol_extreme *most = checked(arena, model_of(arena, "%s", text))->requirements[0]->max;
    assert_string_equal(most->contributions[2]->tolerance, "play");
    assert_near(most->contributions[2]->amount, 0.005, 1e-4);
    const ptol_extreme *least =
        checked(arena, model_of(arena, "%s", edited(arena, text, "  long:", "  #")))->requirements[0]->min;
    assert_string_equal(least->contributions[0]->name, "x");
}

TEST(a_narrow_spike_is_not_missed)
{
    const char *spike = "exp(-((a - 1.2345) * 1000)^2)";
    const ptol_check_result *check =
        checked(arena, model_of(arena, "%sconstraints: {fit: %s <= 0.9}\n", VARIABLES, spike));
    assert_int_equal(check->verdict, PTOL_FAIL);
    assert_near(check->assembly->value, -0.1, 1e-6);
}

TEST(the_clutch_has_its_extremes_at_two_corners)
{
    const ptol_requirement_check *angle =
        checked(arena, example_model(arena, "clutch.yaml", ""))->requirements[0];
    assert_extreme(angle->min, acos((27.695 + 11.44) / (50.7875 - 11.44)) * 180 / M_PI, -1);
    assert_extreme(angle->max, acos((27.595 + 11.42) / (50.8125 - 11.42)) * 180 / M_PI, 1);
}

static Interval roll_interval(Dice *dice)
{
    const double low = roll_integer(dice, 0, 3) == 0 ? roll_integer(dice, -3, 3) : roll_between(dice, -4, 4);
    return (Interval){low, low + roll_integer(dice, 0, 3) * roll_between(dice, 0, 1.5)};
}

static void assert_encloses(Dice *dice, Operation operation)
{
    const Interval left = roll_interval(dice);
    const Interval right = roll_interval(dice);
    if (!interval_is_defined(operation, left, right)) {
        return;
    }
    const Interval range = interval_apply(operation, left, right);
    const Slopes slopes = interval_slopes(operation, left, right, range);
    const double x[] = {roll_between(dice, left.low, left.high), roll_between(dice, left.low, left.high)};
    const double y[] = {roll_between(dice, right.low, right.high), roll_between(dice, right.low, right.high)};
    const double value = operation_apply(operation, x[0], y[0]);
    const double change = operation_apply(operation, x[1], y[1]) - value;
    const Interval allowed = interval_add(interval_multiply(slopes.left, interval_of(x[1] - x[0])),
                                          interval_multiply(slopes.right, interval_of(y[1] - y[0])));
    const double noise = 1e-12 * (1 + fabs(value));
    if (!(range.low <= value && value <= range.high && allowed.low - noise <= change &&
          change <= allowed.high + noise)) {
        fail_msg("%s on [%g, %g] and [%g, %g]", operation_name(operation), left.low, left.high, right.low,
                 right.high);
    }
}

TEST(every_operation_encloses_its_values_and_its_chords)
{
    static const Operation OPERATIONS[] = {
        OPERATION_MULTIPLY, OPERATION_DIVIDE, OPERATION_POWER, OPERATION_SQRT, OPERATION_ABS,
        OPERATION_EXP,      OPERATION_LOG,    OPERATION_LOG10, OPERATION_SIN,  OPERATION_COS,
        OPERATION_TAN,      OPERATION_ASIN,   OPERATION_ACOS,  OPERATION_ATAN, OPERATION_SINH,
        OPERATION_COSH,     OPERATION_TANH,   OPERATION_FLOOR, OPERATION_CEIL, OPERATION_ROUND,
        OPERATION_ATAN2,    OPERATION_HYPOT,  OPERATION_MIN,   OPERATION_MAX};
    Dice dice = {1};
    for (size_t trial = 0; trial < 5000 * COUNT(OPERATIONS); trial++) {
        assert_encloses(&dice, OPERATIONS[trial % COUNT(OPERATIONS)]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_is_enclosed_and_reached),
        cmocka_unit_test(so_is_one_that_passes_through_a_gap),
        cmocka_unit_test(curvature_is_not_reported_as_play),
        cmocka_unit_test(nor_is_the_length_of_a_strut),
        cmocka_unit_test(a_narrow_spike_is_not_missed),
        cmocka_unit_test(the_clutch_has_its_extremes_at_two_corners),
        cmocka_unit_test(every_operation_encloses_its_values_and_its_chords),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
