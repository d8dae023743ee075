/* What each tolerance does, against closed forms. */
#include "support/assemblies.h"
#include "support/models.h"

enum { SAMPLES = 40000 };

static const ptol_simulation *with_contributors(Arena *arena, const ptol_model *model, uint64_t samples)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = samples;
    options.statistics_samples = 1;
    options.contributors = true;
    return simulated_with(arena, model, options);
}

static const ptol_contributor *named(const ptol_contributors *list, const char *name, const char *tolerance)
{
    for (size_t i = 0; i < list->count; i++) {
        if (text_equal(list->list[i]->name, name) && text_equal(list->list[i]->tolerance, tolerance)) {
            return list->list[i];
        }
    }
    fail_msg("'%s %s' does not contribute", name, tolerance);
}

static double tail(double z)
{
    return erfc(z / M_SQRT2) / 2;
}

/* The terms have the sigmas 0.3 and 0.4. */
TEST(a_sum_has_exact_shares)
{
    const ptol_contributors *list =
        with_contributors(arena,
                          model_of(arena, "polytol: 1\nvariables: {a: 1 ±0.9, b: 2 ±0.6}\n"
                                          "requirements: {y: {value: a - 2*b, max: -2.4}}\n"),
                          SAMPLES)
            ->requirements[0]
            ->contributors;
    assert_string_equal(list->list[0]->name, "b");
    assert_near(list->list[0]->worst_case_share, 4.0 / 7, 1e-9);
    assert_near(list->list[0]->variance_share, 0.64, 1e-9);
    assert_rate(list->as_drawn, tail(0.6 / 0.5), SAMPLES);
    assert_rate(list->list[0]->halved, tail(0.6 / hypot(0.3, 0.2)), SAMPLES);
    assert_rate(list->list[1]->halved, tail(0.6 / hypot(0.15, 0.4)), SAMPLES);
    assert_near(list->list[0]->change, tail(0.6 / hypot(0.3, 0.2)) / tail(0.6 / 0.5) - 1, 0.04);
}

/* Ishigami's function has the total indices 0.5576, 0.4424 and 0.2437. Its x3 acts only together with x1. */
TEST(a_curved_requirement_is_shared_by_total_effects)
{
    static const double TOTALS[] = {0.5576, 0.4424, 0.2437};
    const ptol_contributors *list =
        with_contributors(arena, example_model(arena, "ishigami.yaml", ""), SAMPLES)
            ->requirements[0]
            ->contributors;
    for (size_t i = 0; i < COUNT(TOTALS); i++) {
        assert_near(named(list, text_format(arena, "x%zu", i + 1), "")->variance_share, TOTALS[i] / 1.2437,
                    0.02);
    }
}

TEST(a_model_without_limits_has_no_shares_of_the_worst_case)
{
    const ptol_contributor *first = with_contributors(arena, example_model(arena, "analytic.yaml", ""), 2000)
                                        ->requirements[0]
                                        ->contributors->list[0];
    assert_true(isnan(first->worst_case_share));
    assert_true(first->variance_share > 0);
}

/* Two pins hold the plate twice along their line. They fit while the error in the pitch, e, is within the
 * mean of the two plays, p. */
static const char *const PLATE =
    "polytol: 1\nparts:\n"
    "  base: {features: {face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 60},\n"
    "    pin: {type: shaft, at: [50, 0, 0], axis: [0, 0, 1], length: 0, diameter: 10, position: 0.18,\n"
    "          pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}}}\n"
    "  plate: {features: {face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 60},\n"
    "    hole: {type: hole, at: [50, 0, 0], axis: [0, 0, 1], length: 0, diameter: 10.12 ±0.06,\n"
    "           position: 0.24, pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}}}\n"
    "joints: {face: {between: [base.face, plate.face]}, pins: {between: [base.pin, plate.hole]}}\n";

/* From the sigmas of one pin's place, one hole's place and one hole's diameter. */
static double jam_rate(double pin, double hole, double diameter)
{
    return 2 * tail(0.12 / sqrt(2 * pin * pin + 2 * hole * hole + diameter * diameter / 2));
}

TEST(an_over_constrained_mechanism_has_its_tolerances_named_as_drawn)
{
    const ptol_contributors *list =
        with_contributors(arena, model_of(arena, "%s", PLATE), SAMPLES)->assembly_contributors;
    const ptol_contributor *pin = named(list, "base.pin", "position");
    const ptol_contributor *hole = named(list, "plate.hole", "position");
    const ptol_contributor *diameter = named(list, "plate.hole", "diameter");
    assert_int_equal(list->count, 3);
    assert_ptr_equal(list->list[0], hole);
    assert_rate(list->as_drawn, jam_rate(0.03, 0.04, 0.02), SAMPLES);
    assert_rate(pin->halved, jam_rate(0.015, 0.04, 0.02), SAMPLES);
    assert_rate(hole->halved, jam_rate(0.03, 0.02, 0.02), SAMPLES);
    assert_rate(diameter->halved, jam_rate(0.03, 0.04, 0.01), SAMPLES);

    assert_near(pin->worst_case_share, 0.18 / 0.48, 1e-6);
    assert_near(hole->worst_case_share, 0.24 / 0.48, 1e-6);
    assert_near(diameter->worst_case_share, 0.06 / 0.48, 1e-6);
}

/* The total effect on |e| of a term with that share of e's variance: 1 - E|e e'|, for e' with the term drawn
 * again. */
static double folded_effect(double share)
{
    const double r = 1 - share;
    return 1 - M_2_PI * (sqrt(1 - r * r) + r * asin(r));
}

/* With exact diameters, the clearance is (p - |e|) / 2. */
TEST(the_variance_of_the_clearance_is_shared_too)
{
    const ptol_model *model = model_of(arena, "%s", edited(arena, PLATE, " ±0.06", ""));
    assert_near(named(with_contributors(arena, model, 10000)->assembly_contributors, "base.pin", "position")
                    ->variance_share,
                folded_effect(0.36) / (folded_effect(0.36) + folded_effect(0.64)), 0.02);
}

static double beyond_triangle(double first, double second, double limit)
{
    return pow(fmax(first + second - limit, 0), 2) / (8 * first * second);
}

/* Two uniforms, within 0.9 and 0.6 of the middle, make a trapezium. */
TEST(a_sum_that_is_not_normal_is_counted_for_every_tolerance)
{
    const ptol_contributors *list =
        with_contributors(
            arena,
            model_of(arena, "polytol: 1\nvariables: {a: {uniform: [0.1, 1.9]}, b: {uniform: [0.7, 1.3]}}\n"
                            "requirements: {y: {value: a - 2*b, max: -0.2}}\n"),
            SAMPLES)
            ->requirements[0]
            ->contributors;
    assert_rate(list->as_drawn, beyond_triangle(0.9, 0.6, 0.8), SAMPLES);
    assert_rate(named(list, "a", "")->halved, beyond_triangle(0.45, 0.6, 0.8), SAMPLES);
    assert_rate(named(list, "b", "")->halved, beyond_triangle(0.9, 0.3, 0.8), SAMPLES);
    assert_int_equal(named(list, "b", "")->halved->estimator, PTOL_ESTIMATOR_COUNT);
}

/* The sigmas are 0.3 and 0.4, and a is 0.2 off its middle. The cube is no sum, but fails with the same parts.
 */
TEST(a_halved_tolerance_keeps_its_correlations_and_half_its_shift)
{
    static const char *const REQUIREMENTS[] = {"a + b, max: 1", "(a + b)^3, max: 1"};
    for (size_t i = 0; i < COUNT(REQUIREMENTS); i++) {
        const ptol_model *model =
            model_of(arena,
                     "polytol: 1\nvariables: {a: {limits: 0 ±0.9, shift: 0.2}, b: 0 ±1.2}\n"
                     "correlations: [{between: [a, b], coefficient: 0.5}]\n"
                     "requirements: {y: {value: %s}}\n",
                     REQUIREMENTS[i]);
        const ptol_contributors *list =
            with_contributors(arena, model, SAMPLES)->requirements[0]->contributors;
        assert_rate(list->as_drawn, tail(0.8 / sqrt(0.09 + 0.12 + 0.16)), SAMPLES);
        assert_rate(named(list, "a", "")->halved, tail(0.9 / sqrt(0.0225 + 0.06 + 0.16)), SAMPLES);
        assert_rate(named(list, "b", "")->halved, tail(0.8 / sqrt(0.09 + 0.06 + 0.04)), SAMPLES);
    }
}

static const ptol_contributors *of_the_plate(Arena *arena, uint64_t seed, size_t threads)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = 150000;
    options.contributors = true;
    options.seed = seed;
    options.threads = threads;
    return simulated_with(arena, model_of(arena, "%s", PLATE), options)->assembly_contributors;
}

/* Chance alone leaves 3 of the 60 outside, and over 8 once in 300 times. */
TEST(rates_from_some_of_the_samples_have_honest_intervals)
{
    const double exact[] = {jam_rate(0.015, 0.04, 0.02), jam_rate(0.03, 0.02, 0.02),
                            jam_rate(0.03, 0.04, 0.01)};
    int outside = 0;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        const ptol_contributors *list = of_the_plate(arena, seed, 1);
        const ptol_rate *found[] = {named(list, "base.pin", "position")->halved,
                                    named(list, "plate.hole", "position")->halved,
                                    named(list, "plate.hole", "diameter")->halved};
        for (size_t i = 0; i < COUNT(found); i++) {
            assert_true(found[i]->estimator == PTOL_ESTIMATOR_IMPORTANCE && found[i]->error < 0.15);
            outside += exact[i] < found[i]->low || exact[i] > found[i]->high;
        }
    }
    assert_in_range(outside, 0, 8);
}

TEST(they_are_the_same_on_any_number_of_threads)
{
    const ptol_contributors *lists[] = {of_the_plate(arena, 1, 1), of_the_plate(arena, 1, 3)};
    for (size_t i = 0; i < lists[0]->count; i++) {
        assert_near(lists[1]->list[i]->halved->failure, lists[0]->list[i]->halved->failure, 0);
        assert_near(lists[1]->list[i]->variance_share, lists[0]->list[i]->variance_share, 0);
    }
}

/* A bore's position and its radius move the first gear by the same lever. Their sigmas are 0.1 / 6 and 0.021
 * / 12. */
TEST(a_large_assembly_has_them_all_from_one_run)
{
    const char *text = edited(arena, gearbox_text(arena, 5, 0.1), "min: -0.078, ", "");
    const ptol_contributors *list =
        with_contributors(arena, model_of(arena, "%s", text), SAMPLES)->requirements[0]->contributors;
    const ptol_contributor *bore = named(list, "case.bore0", "position");
    assert_true(list->count > 50);
    assert_near(named(list, "case.bore0", "diameter")->variance_share / bore->variance_share, pow(0.105, 2),
                1e-4);
    assert_near(named(list, "case.bore4", "position")->variance_share, 0, 1e-6);

    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = 4 * (uint64_t)SAMPLES;
    options.statistics_samples = 1;
    const ptol_model *halved = model_of(arena, "%s", edited(arena, text, "{zone: t,", "{zone: t/2,"));
    const ptol_rate *counted = simulated_with(arena, halved, options)->requirements[0]->rate;
    assert_int_equal(bore->halved->estimator, PTOL_ESTIMATOR_IMPORTANCE);
    assert_true(bore->halved->low < counted->high && counted->low < bore->halved->high);
    assert_true(bore->halved->high < list->as_drawn->low);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sum_has_exact_shares),
        cmocka_unit_test(a_curved_requirement_is_shared_by_total_effects),
        cmocka_unit_test(a_model_without_limits_has_no_shares_of_the_worst_case),
        cmocka_unit_test(an_over_constrained_mechanism_has_its_tolerances_named_as_drawn),
        cmocka_unit_test(the_variance_of_the_clearance_is_shared_too),
        cmocka_unit_test(a_sum_that_is_not_normal_is_counted_for_every_tolerance),
        cmocka_unit_test(a_halved_tolerance_keeps_its_correlations_and_half_its_shift),
        cmocka_unit_test(rates_from_some_of_the_samples_have_honest_intervals),
        cmocka_unit_test(they_are_the_same_on_any_number_of_threads),
        cmocka_unit_test(a_large_assembly_has_them_all_from_one_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
