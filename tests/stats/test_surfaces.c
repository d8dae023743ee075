#include <gsl/gsl_cdf.h>

#include "stats/surface/chaos.h"
#include "stats/surface/kriging.h"
#include "support/testing.h"

static const Distribution NORMAL = {.family = FAMILY_NORMAL, .location = 5, .scale = 2};
static const Distribution UNIFORM = {.family = FAMILY_UNIFORM, .location = 5, .scale = 2};

TEST(the_polynomials_are_hermites_and_legendres)
{
    const Polynomials hermite = polynomials_of(arena, &NORMAL, 12, 14);
    const Polynomials legendre = polynomials_of(arena, &UNIFORM, MOST_DEGREE, 14);
    assert_int_equal(legendre.degree, MOST_DEGREE);
    for (size_t k = 1; k <= 12; k++) {
        const double n = (double)k;
        assert_near(hermite.norms[k], sqrt(n), 1e-10);
        assert_near(legendre.norms[k], sqrt(3) * n / sqrt(4 * n * n - 1), 1e-10);
        assert_near(hermite.centres[k - 1], 0, 1e-10);
    }
    double values[4];
    polynomials_evaluate(&hermite, 3, (const double[]){1.5}, 1, values);
    assert_near(values[3], (1.5 * 1.5 * 1.5 - 3 * 1.5) / sqrt(6), 1e-10);
}

TEST(three_measured_values_have_no_cubic)
{
    const Distribution measured = {
        .family = FAMILY_MEASURED, .scale = 1, .values = (const double[]){1, 2, 2, 7}, .count = 4};
    assert_int_equal(polynomials_of(arena, &measured, MOST_DEGREE, 14).degree, 2);
}

/* Of x + x y / 2 at standard normal points, with normal noise. */
static Observations observed(Arena *arena, Dice *dice, size_t count, double noise)
{
    double *points = NEW(arena, double, 2 * count);
    double *values = NEW(arena, double, count);
    double *weights = NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        const double x = points[2 * i] = gsl_cdf_ugaussian_Pinv(roll_between(dice, 1e-9, 1 - 1e-9));
        const double y = points[2 * i + 1] = gsl_cdf_ugaussian_Pinv(roll_between(dice, 1e-9, 1 - 1e-9));
        values[i] = x + x * y / 2 + noise * gsl_cdf_ugaussian_Pinv(roll_between(dice, 1e-9, 1 - 1e-9));
        weights[i] = 1;
    }
    return (Observations){count, 2, points, values, weights};
}

static Moments predicted_at(const Surface *surface, const double *point)
{
    Lanes points[2] = {{point[0]}, {point[1]}};
    Lanes means;
    Lanes sigmas;
    surface->predict(surface, points, means, sigmas);
    return (Moments){means[0], sigmas[0]};
}

TEST(chaos_reports_noise_as_its_error_and_does_not_fit_it)
{
    const Dictionary *dictionaries = chaos_dictionaries(arena, (const Distribution[]){NORMAL, NORMAL}, 2);
    for (uint64_t seed = 1; seed <= 5; seed++) {
        const Observations runs = observed(arena, &(Dice){seed}, 150, 0.2);
        const Chaos *chaos = chaos_fit(arena, dictionaries, &runs);
        assert_near(chaos->error, 0.2, 0.045);
        assert_near(chaos_moments(chaos).sigma, sqrt(1.25), 0.07);
        assert_in_range(chaos->series.count, 3, 10);
    }
}

TEST(a_pursuits_leave_one_out_error_is_that_of_a_fit_without_the_point)
{
    const Dictionary dictionary = chaos_dictionaries(arena, (const Distribution[]){NORMAL, NORMAL}, 2)[0];
    const Observations runs = observed(arena, &(Dice){7}, 60, 0.05);
    const Path with = pursue(arena, dictionary, &runs, 60);
    const Path without = pursue(arena, dictionary, &runs, 59);
    assert_memory_equal(with.terms, without.terms, 3 * sizeof(Monomial));
    assert_near(fabs(with.left_out[2][59]), sqrt(59 * without.held_out[2]), 1e-12);
}

TEST(kriging_passes_through_its_points_and_knows_each_without_it)
{
    Observations runs = observed(arena, &(Dice){3}, 25, 0);
    for (Smoothness smoothness = 0; smoothness < SMOOTHNESS_COUNT; smoothness++) {
        const Covariance covariance = {smoothness, (const double[]){1, 0.7}, 1e-10};
        runs.count = 25;
        const Surface *with = kriging_fit(arena, covariance, &runs);
        const double *last = &runs.points[48];
        assert_near(predicted_at(with, last).mean, runs.values[24], 1e-5);
        assert_near(predicted_at(with, last).sigma, 0, 1e-3);
        runs.count = 24;
        assert_near(with->left_out[24], predicted_at(kriging_fit(arena, covariance, &runs), last).mean, 1e-6);
    }
}

/* Two points too far apart to correlate: the mean of two values, and a third drawn about it. */
TEST(far_from_its_points_kriging_gives_their_mean_and_scatter)
{
    const Observations runs = {2, 2, (const double[]){0, 0, 50, 0}, (const double[]){1, 3}, NULL};
    const Surface *surface =
        kriging_fit(arena, (Covariance){MATERN_5_2, (const double[]){1, 1}, 1e-10}, &runs);
    const Moments far = predicted_at(surface, (const double[]){0, 90});
    assert_near(far.mean, 2, 1e-9);
    assert_near(far.sigma, sqrt(2 * 1.5), 1e-9);
}

TEST(the_likeliest_covariance_finds_the_noise)
{
    const Observations runs = observed(arena, &(Dice){5}, 80, 0.1);
    const Surface *surface = kriging_fit(arena, covariance_estimate(arena, &runs, (Covariance){0}), &runs);
    const Moments there = predicted_at(surface, (const double[]){0.5, -0.5});
    assert_near(there.mean, 0.375, 0.07);
    assert_near(there.sigma, 0.1, 0.03);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_polynomials_are_hermites_and_legendres),
        cmocka_unit_test(three_measured_values_have_no_cubic),
        cmocka_unit_test(chaos_reports_noise_as_its_error_and_does_not_fit_it),
        cmocka_unit_test(a_pursuits_leave_one_out_error_is_that_of_a_fit_without_the_point),
        cmocka_unit_test(kriging_passes_through_its_points_and_knows_each_without_it),
        cmocka_unit_test(far_from_its_points_kriging_gives_their_mean_and_scatter),
        cmocka_unit_test(the_likeliest_covariance_finds_the_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
