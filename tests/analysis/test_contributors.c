/* What each tolerance does, against closed forms. */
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

/* Halving either factor of a product takes off three quarters of its variance. */
TEST(a_curved_requirement_needs_no_slope_and_no_limits)
{
    const ptol_contributors *list =
        with_contributors(
            arena,
            model_of(arena,
                     "polytol: 1\n"
                     "variables: {a: {uniform: [-1, 1]}, b: {uniform: [-1, 1]}, c: {normal: [0, 1/3]}}\n"
                     "requirements: {y: {value: a*b + c}}\n"),
            SAMPLES)
            ->requirements[0]
            ->contributors;
    for (size_t i = 0; i < 3; i++) {
        assert_near(list->list[i]->variance_share, 1.0 / 3, 0.02);
        assert_true(isnan(list->list[i]->worst_case_share));
    }
}

/* Two pins hold the plate twice along their line. They fit while the error in the pitch, e, is within the
 * mean of the two plays, p. */
static const char *const PLATE =
    "polytol: 1\nparts:\n"
    "  base: {features: {face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 60},\n"
    "    pin: {type: shaft, at: [50, 0, 0], axis: [0, 0, 1], length: 0, diameter: 10, position: 0.18,\n"
    "          pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}}}\n"
    "  plate: {features: {face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 60},\n"
    "    hole: {type: hole, at: [50, 0, 0], axis: [0, 0, 1], length: 0, diameter: 10.12 ±0.06, position: "
    "0.24,\n"
    "           pattern: {count: 2, at: [0, 0, 0], axis: [0, 0, 1]}}}}\n"
    "joints: {face: {between: [base.face, plate.face]}, pins: {between: [base.pin, plate.hole]}}\n";

/* From the sigmas of one pin's place, one hole's place and one hole's diameter. */
static double jam_rate(double pin, double hole, double diameter)
{
    return 2 * tail(0.12 / sqrt(2 * pin * pin + 2 * hole * hole + diameter * diameter / 2));
}

/* Of twice the clearance, p - max(|e|, |d|), where d is half the difference of the plays. That maximum is the
 * mean of |e + d| and |e - d|, two normals of one variance whose correlation is r. */
static double clearance_variance(double pin, double hole, double diameter)
{
    const double of_plays = diameter * diameter / 2;
    const double of_both = 2 * pin * pin + 2 * hole * hole + of_plays;
    const double r = 1 - 2 * of_plays / of_both;
    return of_plays + of_both * (0.5 + (sqrt(1 - r * r) + r * asin(r)) / M_PI - M_2_PI);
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

    const double drawn = clearance_variance(0.03, 0.04, 0.02);
    const double falls[] = {drawn - clearance_variance(0.015, 0.04, 0.02),
                            drawn - clearance_variance(0.03, 0.02, 0.02),
                            drawn - clearance_variance(0.03, 0.04, 0.01)};
    assert_near(pin->variance_share, falls[0] / (falls[0] + falls[1] + falls[2]), 0.02);
    assert_near(diameter->variance_share, falls[2] / (falls[0] + falls[1] + falls[2]), 0.02);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sum_has_exact_shares),
        cmocka_unit_test(a_curved_requirement_needs_no_slope_and_no_limits),
        cmocka_unit_test(an_over_constrained_mechanism_has_its_tolerances_named_as_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
