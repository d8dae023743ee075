#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>

#include "stats/normality.h"
#include "support/models.h"

/* On normal samples, a p-value is uniform. */
TEST(normal_samples_are_rejected_as_often_as_the_p_value_says)
{
    enum { RUNS = 4000, SIZE = 50 };
    static const double LEVELS[] = {0.01, 0.05, 0.3, 0.7};
    double rejected[COUNT(LEVELS)] = {0};
    Dice dice = {3};
    for (int run = 0; run < RUNS; run++) {
        double values[SIZE];
        double scores[SIZE];
        for (size_t i = 0; i < SIZE; i++) {
            values[i] = 7 + gsl_cdf_gaussian_Pinv(roll_between(&dice, 0, 1), 2);
        }
        gsl_sort(values, 1, SIZE);
        const double p_value = test_normality(values, SIZE, scores).p_value;
        for (size_t i = 0; i < COUNT(LEVELS); i++) {
            rejected[i] += p_value < LEVELS[i];
        }
    }
    for (size_t i = 0; i < COUNT(LEVELS); i++) {
        assert_near(rejected[i] / RUNS, LEVELS[i], 4.5 * sqrt(LEVELS[i] * (1 - LEVELS[i]) / RUNS));
    }
}

TEST(each_output_is_tested)
{
    const ptol_simulation *result = simulated(
        arena,
        model_of(
            arena,
            "polytol: 1\nvariables: {a: 5 ±0.9, b: 0 ±1.2, u: {uniform: [0, 1]}, e: {weibull: [1, 1]}}\n"
            "requirements: {sum: {value: a + b}, flat: {value: u}, skewed: {value: e}, fixed: {value: 3}}\n"),
        5000);
    const ptol_normality *sum = result->requirements[0]->normality;
    assert_true(sum->normal);
    assert_near(sum->intercept, 5, 0.03);
    assert_near(sum->slope, 0.5, 0.02);
    assert_true(sum->point_count >= 20);
    for (size_t i = 0; i < sum->point_count; i++) {
        assert_near(sum->values[i], 5 + 0.5 * sum->scores[i], fabs(sum->scores[i]) < 2 ? 0.08 : 0.5);
    }

    /* A uniform variable and its normal score have a squared correlation of 3 / pi. */
    const ptol_normality *flat = result->requirements[1]->normality;
    assert_false(flat->normal);
    assert_near(flat->excess_kurtosis, -1.2, 0.08);
    assert_near(flat->r_squared, 3 / M_PI, 0.01);

    assert_false(result->requirements[2]->normality->normal);
    assert_near(result->requirements[2]->normality->skewness, 2, 0.4);
    assert_null(result->requirements[3]->normality);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normal_samples_are_rejected_as_often_as_the_p_value_says),
        cmocka_unit_test(each_output_is_tested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
