#include "stats/distribution.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Integrals over z take the trapezium rule, which converges faster than any power on a smooth transform. */
enum { STEPS_IN_A_SIGMA = 64, SIGMAS_INTEGRATED = 10, LAST_NODE = STEPS_IN_A_SIGMA * SIGMAS_INTEGRATED };

/* A measured value this near a limit, relative to its size, is on it. */
static const double ON_THE_LIMIT = 1e-12;
/* With less of a normal left than this, the closed forms of its moments cancel. */
static const double LITTLE_KEPT = 0.1;

Tails normal_tails(double z)
{
    const double nearer = erfc(fabs(z) * M_SQRT1_2) / 2;
    return z < 0 ? (Tails){nearer, 1 - nearer} : (Tails){1 - nearer, nearer};
}

double normal_tail(double x)
{
    return erfc(x * M_SQRT1_2) / 2;
}

double normal_within(double x, double low, double high)
{
    if (low + high < 0) {
        return -normal_within(-x, -high, -low);
    }
    const double beyond = normal_tail(high);
    const double found = gsl_cdf_ugaussian_Qinv(beyond + normal_tail(x) * (normal_tail(low) - beyond));
    return isfinite(found) ? found : x;
}

/* With h = length^2 / 2, going from k to k + 2 dimensions adds h^(k/2) exp(-h) / Gamma(k/2 + 1) above. */
Tails chi_tails(size_t dimensions, double length)
{
    const double half_square = length * length / 2;
    const bool odd = dimensions % 2 == 1;
    double above = odd ? erfc(length * M_SQRT1_2) : 0;
    double term = exp(-half_square) * (odd ? length * M_SQRT1_2 * M_2_SQRTPI : 1);
    for (size_t k = odd; k < dimensions; k += 2) {
        above += term;
        term *= half_square / ((double)k / 2 + 1);
    }
    above = fmin(above, 1);
    return (Tails){1 - above, above};
}

static double normal_quantile(Tails tails)
{
    return tails.below < tails.above ? gsl_cdf_ugaussian_Pinv(tails.below)
                                     : gsl_cdf_ugaussian_Qinv(tails.above);
}

static Tails triangular_tails(double mode, double y)
{
    if (y <= 0 || y >= 1) {
        return (Tails){y >= 1, y <= 0};
    }
    const double nearer = y < mode ? y * y / mode : (1 - y) * (1 - y) / (1 - mode);
    return y < mode ? (Tails){nearer, 1 - nearer} : (Tails){1 - nearer, nearer};
}

static Tails untruncated_tails(const Distribution *distribution, double x)
{
    const double y = (x - distribution->location) / distribution->scale;
    switch (distribution->family) {
    case FAMILY_UNIFORM:
        return (Tails){fmin(fmax(y, 0), 1), fmin(fmax(1 - y, 0), 1)};
    case FAMILY_TRIANGULAR:
        return triangular_tails(distribution->shape, y);
    case FAMILY_WEIBULL: {
        const double hazard = pow(fmax(y, 0), distribution->shape);
        return (Tails){-expm1(-hazard), exp(-hazard)};
    }
    case FAMILY_GUMBEL:
        return (Tails){exp(-exp(-y)), -expm1(-exp(-y))};
    case FAMILY_LOGNORMAL:
        return normal_tails(log(fmax(y, 0)) / distribution->shape);
    default:
        return normal_tails(y);
    }
}

static double truncate_measured(Distribution *distribution, double low, double high)
{
    const double all = (double)distribution->count;
    const double margin = ON_THE_LIMIT * fmax(fabs(low), fabs(high));
    while (distribution->count > 0 && distribution->location + distribution->values[0] < low - margin) {
        distribution->values++;
        distribution->count--;
    }
    while (distribution->count > 0 &&
           distribution->location + distribution->values[distribution->count - 1] > high + margin) {
        distribution->count--;
    }
    return (double)distribution->count / all;
}

double distribution_truncate(Distribution *distribution, double low, double high)
{
    if (distribution->family == FAMILY_MEASURED) {
        return truncate_measured(distribution, low, high);
    }
    if (distribution->scale == 0) {
        return distribution->location >= low && distribution->location <= high;
    }
    const double before = distribution->truncated ? distribution->kept : 1;
    distribution->low = distribution->truncated ? fmax(low, distribution->low) : low;
    distribution->high = distribution->truncated ? fmin(high, distribution->high) : high;
    const Tails first = untruncated_tails(distribution, distribution->low);
    const Tails last = untruncated_tails(distribution, distribution->high);
    distribution->truncated = true;
    distribution->cut = (Tails){first.below, last.above};
    distribution->kept =
        fmax(first.below < first.above ? last.below - first.below : first.above - last.above, 0);
    return distribution->kept / before;
}

static double standard_quantile(const Distribution *distribution, Tails tails)
{
    const double shape = distribution->shape;
    switch (distribution->family) {
    case FAMILY_UNIFORM:
        return tails.below;
    case FAMILY_TRIANGULAR:
        return tails.below < shape ? sqrt(tails.below * shape) : 1 - sqrt(tails.above * (1 - shape));
    case FAMILY_WEIBULL: {
        const double hazard = tails.below < tails.above ? -log1p(-tails.below) : -log(tails.above);
        return shape == 2 ? sqrt(hazard) : pow(hazard, 1 / shape);
    }
    case FAMILY_GUMBEL:
        return -log(tails.below < tails.above ? -log(tails.below) : -log1p(-tails.above));
    case FAMILY_LOGNORMAL:
        return exp(shape * normal_quantile(tails));
    case FAMILY_MEASURED: {
        const size_t position = (size_t)(tails.below * (double)distribution->count);
        return distribution->values[position < distribution->count ? position : distribution->count - 1];
    }
    default:
        return normal_quantile(tails);
    }
}

/* Cut to [low, high], the quantile at p is the uncut one at F(low) + kept p. The same is done from above, so
 * that either tail keeps its digits. */
double distribution_quantile(const Distribution *distribution, Tails tails)
{
    if (distribution->scale == 0) {
        return distribution->location;
    }
    if (!distribution->truncated) {
        return distribution->location + distribution->scale * standard_quantile(distribution, tails);
    }
    const Tails whole = {distribution->cut.below + distribution->kept * tails.below,
                         distribution->cut.above + distribution->kept * tails.above};
    const double x = distribution->location + distribution->scale * standard_quantile(distribution, whole);
    return x < distribution->low ? distribution->low : x > distribution->high ? distribution->high : x;
}

double distribution_from_normal(const Distribution *distribution, double z)
{
    if (distribution_is_normal(distribution)) {
        return distribution->location + distribution->scale * z;
    }
    if (distribution->family == FAMILY_LOGNORMAL && !distribution->truncated) {
        return distribution->location + distribution->scale * exp(distribution->shape * z);
    }
    return distribution_quantile(distribution, normal_tails(z));
}

static double node_weight(double z)
{
    return exp(-z * z / 2) / sqrt(2 * M_PI) / STEPS_IN_A_SIGMA;
}

static Moments integrated_moments(const Distribution *distribution)
{
    const double median = distribution_from_normal(distribution, 0);
    double first = 0;
    double second = 0;
    for (int node = -LAST_NODE; node <= LAST_NODE; node++) {
        const double z = (double)node / STEPS_IN_A_SIGMA;
        const double x = distribution_from_normal(distribution, z) - median;
        first += node_weight(z) * x;
        second += node_weight(z) * x * x;
    }
    return (Moments){median + first, sqrt(fmax(second - first * first, 0))};
}

/* A normal cut at a and b has the mean (f(a) - f(b)) / kept and mean square 1 + (a f(a) - b f(b)) / kept. */
static Moments truncated_normal_moments(const Distribution *distribution)
{
    const double a = (distribution->low - distribution->location) / distribution->scale;
    const double b = (distribution->high - distribution->location) / distribution->scale;
    const double density_a = exp(-a * a / 2) / sqrt(2 * M_PI) / distribution->kept;
    const double density_b = exp(-b * b / 2) / sqrt(2 * M_PI) / distribution->kept;
    const double mean = density_a - density_b;
    return (Moments){mean, sqrt(1 + a * density_a - b * density_b - mean * mean)};
}

static Moments standard_moments(const Distribution *distribution)
{
    const double shape = distribution->shape;
    switch (distribution->family) {
    case FAMILY_UNIFORM:
        return (Moments){0.5, sqrt(1.0 / 12)};
    case FAMILY_TRIANGULAR:
        return (Moments){(1 + shape) / 3, sqrt((1 - shape + shape * shape) / 18)};
    case FAMILY_WEIBULL: {
        const double mean = tgamma(1 + 1 / shape);
        return (Moments){mean, sqrt(tgamma(1 + 2 / shape) - mean * mean)};
    }
    case FAMILY_GUMBEL:
        return (Moments){M_EULER, M_PI / sqrt(6)};
    case FAMILY_LOGNORMAL:
        return (Moments){exp(shape * shape / 2), exp(shape * shape / 2) * sqrt(expm1(shape * shape))};
    case FAMILY_MEASURED: {
        const double mean = gsl_stats_mean(distribution->values, 1, distribution->count);
        return (Moments){mean,
                         gsl_stats_sd_with_fixed_mean(distribution->values, 1, distribution->count, mean)};
    }
    default:
        return distribution->truncated ? truncated_normal_moments(distribution) : (Moments){0, 1};
    }
}

Moments distribution_moments(const Distribution *distribution)
{
    if (distribution->truncated &&
        (distribution->family != FAMILY_NORMAL || distribution->kept < LITTLE_KEPT)) {
        return integrated_moments(distribution);
    }
    const Moments standard = standard_moments(distribution);
    return (Moments){distribution->location + distribution->scale * standard.mean,
                     distribution->scale * standard.sigma};
}

Distribution distribution_measured_from(Distribution distribution, double origin)
{
    distribution.location -= origin;
    distribution.low -= origin;
    distribution.high -= origin;
    return distribution;
}

/* For the transform x(z), term k is the mean of x(z) H_k(z), over sigma. The orthonormal polynomials follow
 *
 *     H_(k+1) = (z H_k - sqrt(k) H_(k-1)) / sqrt(k + 1).
 *
 * Sigma is taken from the terms themselves, so that their squares sum to 1 although the series is cut. */
Expansion distribution_expansion(const Distribution *distribution)
{
    Expansion expansion = {{0}};
    const double median = distribution_from_normal(distribution, 0);
    for (int node = -LAST_NODE; node <= LAST_NODE; node++) {
        const double z = (double)node / STEPS_IN_A_SIGMA;
        const double weighted = node_weight(z) * (distribution_from_normal(distribution, z) - median);
        double earlier = 1;
        double polynomial = z;
        for (int k = 1; k <= HERMITE_TERMS; k++) {
            expansion.terms[k - 1] += weighted * polynomial;
            const double next = (z * polynomial - sqrt(k) * earlier) / sqrt(k + 1);
            earlier = polynomial;
            polynomial = next;
        }
    }
    const double sigma = sqrt(transformed_correlation(&expansion, &expansion, 1));
    for (int k = 0; k < HERMITE_TERMS; k++) {
        expansion.terms[k] /= sigma;
    }
    return expansion;
}

/* Mehler's formula: the sum of a_k b_k normal^k. */
double transformed_correlation(const Expansion *first, const Expansion *second, double normal)
{
    double sum = 0;
    for (int k = HERMITE_TERMS; k-- > 0;) {
        sum = normal * (sum + first->terms[k] * second->terms[k]);
    }
    return sum;
}
