/* What is sampled, against GSL's distribution functions. */
#include <gsl/gsl_cdf.h>

#include "stats/distribution.h"
#include "support/models.h"

enum { SAMPLES = 50000, POINTS = 5 };

typedef struct {
    const char *text;
    double (*cdf)(double x);
    double from, to; /* where it is compared */
} Case;

static double normal(double x)
{
    return gsl_cdf_gaussian_P(x - 10, 0.1);
}
static double capable(double x)
{
    return gsl_cdf_gaussian_P(x - 10.02, 0.05);
}
static double uniform(double x)
{
    return gsl_cdf_flat_P(x, 9.7, 10.3);
}
static double weibull(double x)
{
    return gsl_cdf_weibull_P(x, 0.2, 1.5);
}
static double moved_weibull(double x)
{
    return weibull(x - 9.7);
}
static double rayleigh(double x)
{
    return gsl_cdf_rayleigh_P(x, 0.1);
}
static double within(double (*cdf)(double), double low, double high, double x)
{
    return (cdf(x) - cdf(low)) / (cdf(high) - cdf(low));
}
static double truncated(double x)
{
    return within(normal, 9.9, 10.1, x);
}
static double scrapped_weibull(double x)
{
    return within(weibull, 0, 0.3, x);
}
static double scrapped_rayleigh(double x)
{
    return within(rayleigh, 0, 0.3, x);
}
static double triangle(double low, double mode, double high, double x)
{
    return x < mode ? pow(x - low, 2) / (high - low) / (mode - low)
                    : 1 - pow(high - x, 2) / (high - low) / (high - mode);
}
static double even_triangle(double x)
{
    return triangle(9.7, 10, 10.3, x);
}
static double skewed_triangle(double x)
{
    return triangle(0, 0.1, 0.3, x);
}
static double falling_triangle(double x)
{
    return triangle(0, 0, 0.3, x);
}
static double flat_error(double x)
{
    return x / 0.3;
}
/* Of mean 0.2 and sigma 0.1. */
static double lognormal(double x)
{
    return gsl_cdf_lognormal_P(x, log(0.2 / sqrt(1.25)), sqrt(log(1.25)));
}
/* With 0.27% beyond 0.3. */
static double fitted_rayleigh(double x)
{
    return gsl_cdf_rayleigh_P(x, 0.3 / sqrt(-2 * log(2 * gsl_cdf_ugaussian_Q(3))));
}

/* `requirement` is all of one but its limit, which is `scale` times the point compared. */
static void assert_cdf(Arena *arena, const char *model, const char *requirement, double scale, Case one)
{
    Text text = {.arena = arena};
    text_add(&text, "polytol: 1\n%srequirements:\n", edited(arena, model, "@", one.text));
    double points[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        points[i] = one.from + (one.to - one.from) * (double)i / (POINTS - 1);
        text_add(&text, "  p%zu: {%s, max: %.17g}\n", i, requirement, scale * points[i]);
    }
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = SAMPLES;
    options.statistics_samples = 1;
    const ptol_simulation *result = simulated_with(arena, model_of(arena, "%s", text_string(&text)), options);
    for (size_t i = 0; i < POINTS; i++) {
        assert_rate(result->requirements[i]->rate, 1 - one.cdf(points[i]), SAMPLES);
    }
}

static const char *const VARIABLE = "variables: {x: @}\n";

TEST(each_distribution_of_a_dimension_has_its_cdf)
{
    static const Case CASES[] = {
        {"10 ±0.3", normal, 9.75, 10.25},
        {"{normal: [10, 0.1]}", normal, 9.75, 10.25},
        {"{limits: 10 ±0.3, cp: 2, shift: 0.02}", capable, 9.9, 10.15},
        {"{truncated_normal: [10, 0.1, 9.9, 10.1]}", truncated, 9.9, 10.1},
        {"{limits: 10 ±0.1, cp: 1/3, distribution: truncated_normal}", truncated, 9.9, 10.1},
        {"{limits: 10 ±0.1, normal: [10, 0.1], scrap: true}", truncated, 9.9, 10.1},
        {"{uniform: [9.7, 10.3]}", uniform, 9.7, 10.3},
        {"{limits: 10 ±0.3, distribution: uniform}", uniform, 9.7, 10.3},
        {"{limits: 10 ±0.3, distribution: triangular}", even_triangle, 9.75, 10.25},
        {"{triangular: [0, 0.1, 0.3]}", skewed_triangle, 0.02, 0.28},
        {"{weibull: [1.5, 0.2, 9.7]}", moved_weibull, 9.72, 10.3},
        {"{limits: [0, 0.3], weibull: [1.5, 0.2], scrap: true}", scrapped_weibull, 0.02, 0.3},
        {"{lognormal: [0.2, 0.1]}", lognormal, 0.06, 0.6},
        {"{limits: 0.2 ±0.3, distribution: lognormal}", lognormal, 0.06, 0.6},
        {"{rayleigh: 0.1}", rayleigh, 0.02, 0.3},
        {"{limits: [0, 0.3], distribution: rayleigh}", fitted_rayleigh, 0.02, 0.3},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_cdf(arena, VARIABLE, "value: x", 1, CASES[i]);
    }
}

/* A zone's distribution is that of twice the offset. */
TEST(each_distribution_of_a_zone_has_its_cdf)
{
    static const Case CASES[] = {
        {"cp: 1", rayleigh, 0.02, 0.3},
        {"scrap: true", scrapped_rayleigh, 0.02, 0.3},
        {"distribution: uniform", flat_error, 0.02, 0.3},
        {"distribution: triangular", falling_triangle, 0.02, 0.28},
        {"distribution: rayleigh", fitted_rayleigh, 0.02, 0.3},
        {"lognormal: [0.2, 0.1]", lognormal, 0.06, 0.6},
        {"weibull: [1.5, 0.2], scrap: true", scrapped_weibull, 0.02, 0.3},
    };
    const char *model = "parts: {a: {features: {base: {type: frame, at: [0, 0, 0]},\n"
                        "  pin: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 5,\n"
                        "        position: {zone: 0.3, @}}}}}\n";
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_cdf(arena, model, "type: radial, of: a.pin, from: a.base, axis: [0, 0, 1]", 0.5, CASES[i]);
    }
}

/* The two ends of an axis are independent, so scrapping leaves each as it would leave a lone circle. */
TEST(a_scrapped_axis_has_both_ends_in_its_zone)
{
    assert_cdf(
        arena,
        "@\nparts: {a: {features: {base: {type: frame, at: [0, 0, 0]},\n"
        "  pin: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 9, diameter: 5, position: 0.3}}}}\n",
        "type: radial, of: a.pin, from: a.base, at: [0, 0, 9], axis: [0, 0, 1]", 0.5,
        (Case){"scrap: true", scrapped_rayleigh, 0.02, 0.3});
}

static double four_values(double x)
{
    return floor(x) / 4;
}
static double three_values(double x)
{
    return fmin(floor(x) / 3, 1);
}

TEST(measured_values_are_drawn_as_they_are)
{
    const char *path = scratch_file(
        arena, "v.csv", "Lot 7\nN°;Épaisseur (µm)\n1;3000\n2;1000,0\n3;\n4;4000\n5;2000\nMoyenne :;2500\n");
    const char *measured = text_format(arena, "measured: {file: %s, column: epaisseur}", path);
    assert_cdf(arena, VARIABLE, "value: x", 1,
               (Case){text_format(arena, "{%s}", measured), four_values, 0.5, 4.5});
    assert_cdf(
        arena, VARIABLE, "value: x", 1,
        (Case){text_format(arena, "{%s, limits: [1, 3], scrap: true}", measured), three_values, 0.5, 4.5});
}

TEST(the_transform_keeps_its_digits_in_the_far_tails)
{
    const Distribution distribution = {.family = FAMILY_WEIBULL, .scale = 0.2, .shape = 1.5};
    for (int z = 1; z <= 9; z++) {
        const double tail = gsl_cdf_ugaussian_Q(z);
        assert_near(weibull(distribution_from_normal(&distribution, -z)), tail, 1e-9 * tail);
        assert_near(gsl_cdf_weibull_Q(distribution_from_normal(&distribution, z), 0.2, 1.5), tail,
                    1e-9 * tail);
    }
}

/* Each has a sigma of 1, so their sum has the variance 2 + 2 r, whatever their shapes. */
TEST(a_correlation_is_that_of_the_dimensions_themselves)
{
    static const char *const SHAPES[] = {"{normal: [0, 1]}", "{uniform: [0, sqrt(12)]}", "{weibull: [1, 1]}"};
    for (size_t i = 0; i < 2 * COUNT(SHAPES); i++) {
        const double coefficient = i % 2 == 0 ? 0.7 : -0.6;
        const ptol_model *model = model_of(arena,
                                           "polytol: 1\nvariables: {a: %s, b: %s}\n"
                                           "correlations: [{between: [a, b], coefficient: %g}]\n"
                                           "requirements: {sum: {value: a + b}}\n",
                                           SHAPES[i / 2], SHAPES[i / 2], coefficient);
        const double sigma = sqrt(2 + 2 * coefficient);
        assert_near(simulated(arena, model, SAMPLES)->requirements[0]->value->sigma, sigma, 0.025 * sigma);
    }
}

/* Pins from one bar are all too large together, so three jam no more often than one. */
TEST(the_sizes_of_a_pattern_are_correlated_by_one_name)
{
    const char *text =
        "polytol: 1\nparts:\n"
        "  a: {features: {pin: {type: shaft, at: [9, 0, 0], axis: [0, 0, 1], length: 0, diameter: 4.9 ±0.3,\n"
        "                       pattern: {count: 3, at: [0, 0, 0], axis: [0, 0, 1]}}}}\n"
        "  b: {features: {hole: {type: hole, at: [9, 0, 0], axis: [0, 0, 1], length: 0, diameter: 5,\n"
        "                        pattern: {count: 3, at: [0, 0, 0], axis: [0, 0, 1]}}}}\n"
        "joints: {pins: {between: [a.pin, b.hole]}}\n";
    const ptol_model *tied =
        model_of(arena, "%scorrelations: [{between: [a.pin.diameter], coefficient: 1}]\n", text);
    assert_rate(simulated(arena, tied, 10000)->assembly, gsl_cdf_ugaussian_Q(1), 10000);
    assert_rate(simulated(arena, model_of(arena, "%s", text), 10000)->assembly,
                1 - pow(gsl_cdf_ugaussian_P(1), 3), 10000);
}

TEST(faults_are_named)
{
    static const char *const CASES[][2] = {
        {"{limits: 10 ±0.1, normal: [0, 0.03]}}", "not of its deviation"},
        {"{limits: 10 ±0.1, normal: [11, 0.03], scrap: true}}", "next to none"},
        {"{limits: 10 ±0.1, normal: [10, 0.03], cp: 2}}", "already gives the whole distribution"},
        {"{limits: 10 ±0.1, distribution: uniform, cp: 2}}", "remove 'cp'"},
        {"{limits: 10 ±0.1, distribution: weibull}}", "write 'weibull: [shape, scale]'"},
        {"{triangular: [0, 2, 1]}}", "rising order"},
        {"0 ±1}\ncorrelations: [{between: [a, d], coefficient: 0.5}]", "'d' is not a dimension"},
        {"0 ±1}\ncorrelations: [{between: [a, b, c], coefficient: -0.6}]", "contradict one another"},
        {"{weibull: [1, 1]}}\ncorrelations: [{between: [a, c], coefficient: 0.95}]",
         "only from -0.9032 to 0.9032"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const char *text = text_format(
            arena, "polytol: 1\nrequirements: {y: {value: a + b + c}}\nvariables: {a: 0 ±1, b: 0 ±1, c: %s\n",
            CASES[i][0]);
        assert_contains(refusal_of(arena, text), CASES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_distribution_of_a_dimension_has_its_cdf),
        cmocka_unit_test(each_distribution_of_a_zone_has_its_cdf),
        cmocka_unit_test(a_scrapped_axis_has_both_ends_in_its_zone),
        cmocka_unit_test(measured_values_are_drawn_as_they_are),
        cmocka_unit_test(the_transform_keeps_its_digits_in_the_far_tails),
        cmocka_unit_test(a_correlation_is_that_of_the_dimensions_themselves),
        cmocka_unit_test(the_sizes_of_a_pattern_are_correlated_by_one_name),
        cmocka_unit_test(faults_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
