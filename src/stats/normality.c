#include "stats/normality.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "stats/distribution.h"

/* Blom's estimate of where a value of that rank, from 0, lies among `count` standard normals. */
static double normal_score(size_t rank, size_t count)
{
    return gsl_cdf_ugaussian_Pinv(((double)rank + 0.625) / ((double)count + 0.25));
}

/* A^2 = -n - sum over i of ((2 i + 1) log F(x_i) + (2 n - 2 i - 1) log(1 - F(x_i))) / n */
static double anderson_darling(const double *sorted, size_t count, Moments moments)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const Tails tails = normal_tails((sorted[i] - moments.mean) / moments.sigma);
        sum += (double)(2 * i + 1) * log(fmax(tails.below, DBL_MIN)) +
               (double)(2 * (count - i) - 1) * log(fmax(tails.above, DBL_MIN));
    }
    return -(double)count - sum / (double)count;
}

/* D'Agostino and Stephens's fit, for a mean and a sigma from the sample. It ends near 13, at 1e-30. */
static double significance(double statistic, double count)
{
    const double a = statistic * (1 + 0.75 / count + 2.25 / (count * count));
    if (a >= 0.34) {
        return a > 13
                   ? 0
                   : exp(a >= 0.6 ? 1.2937 - 5.709 * a + 0.0186 * a * a : 0.9177 - 4.279 * a - 1.38 * a * a);
    }
    return 1 - exp(a >= 0.2 ? -8.318 + 42.796 * a - 59.938 * a * a : -13.436 + 101.14 * a - 223.73 * a * a);
}

/* The line is that of the probability plot: the sorted values against their scores, by least squares. The
 * scores have the mean 0, so its intercept is the values' mean. */
Normality test_normality(const double *sorted, size_t count, double *scores)
{
    for (size_t i = 0; i < count; i++) {
        scores[i] = normal_score(i, count);
    }
    const double mean = gsl_stats_mean(sorted, 1, count);
    const double sigma = gsl_stats_sd_m(sorted, 1, count, mean);
    const double correlation = gsl_stats_correlation(scores, 1, sorted, 1, count);
    const double statistic = anderson_darling(sorted, count, (Moments){mean, sigma});
    return (Normality){.skewness = gsl_stats_skew_m_sd(sorted, 1, count, mean, sigma),
                       .excess_kurtosis = gsl_stats_kurtosis_m_sd(sorted, 1, count, mean, sigma),
                       .intercept = mean,
                       .slope = correlation * sigma / gsl_stats_sd(scores, 1, count),
                       .r_squared = correlation * correlation,
                       .anderson_darling = statistic,
                       .p_value = significance(statistic, (double)count)};
}
