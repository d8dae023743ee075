#include "analysis/rare/estimate.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* An estimate with this share of all the squares makes the interval doubtful. */
static const double LOPSIDED = 0.25;
/* A doubtful rate this many times smaller than a sum leaves it sound. */
static const double IMMATERIAL = 100;
static const double MOST_GROWTH = 8, LEAST_GROWTH = 1.1;
/* Beyond so many estimates, Student's law is the normal one. */
static const double MANY = 1e4;

void totals_add(Totals *total, Totals part)
{
    total->sum += part.sum;
    total->squares += part.squares;
    total->largest = fmax(total->largest, part.largest);
}

/* s / (mean sqrt(n)), where s^2 / mean^2 = (n squares / sum^2 - 1) n / (n - 1). */
static double relative_error(Totals totals, uint64_t count)
{
    const double spread = totals.squares / totals.sum / totals.sum * (double)count - 1;
    return totals.sum > 0 && count > 1 ? sqrt(fmax(spread, 0) / (double)(count - 1)) : INFINITY;
}

ptol_rate totals_rate(Totals totals, uint64_t count, ptol_estimator estimator)
{
    const double mean = count > 0 ? fmin(totals.sum / (double)count, 1) : 0;
    const double error = relative_error(totals, count);
    const double factor = exp(gsl_cdf_tdist_Pinv(0.975, fmax(fmin((double)count - 1, MANY), 1)) * error);
    return (ptol_rate){.failure = mean,
                       .low = mean / factor,
                       .high = mean > 0 ? fmin(mean * factor, 1) : 1,
                       .estimator = estimator,
                       .error = error,
                       .doubtful =
                           count < 2 || !(totals.largest * totals.largest < LOPSIDED * totals.squares)};
}

uint64_t totals_next_count(Totals totals, uint64_t count, Goal goal)
{
    const double growth = LEAST_GROWTH * pow(relative_error(totals, count) / goal.precision, 2);
    return (uint64_t)ceil((double)count * fmin(fmax(growth, LEAST_GROWTH), MOST_GROWTH));
}

bool goal_is_met(Goal goal, const ptol_rate *rate)
{
    return !rate->doubtful && (rate->error <= goal.precision || rate->high <= goal.too_small);
}

Estimate estimate_under(double bound)
{
    const ptol_rate rate = {.high = bound, .estimator = PTOL_ESTIMATOR_BOUND, .error = NAN};
    return (Estimate){rate, rate, rate};
}

Estimate estimate_doubted(Estimate estimate)
{
    estimate.rate.doubtful = estimate.share.doubtful = estimate.pose_share.doubtful = true;
    return estimate;
}

/* Each side of the interval adds in squares (Zou and Donner). */
ptol_rate rates_add(ptol_rate first, ptol_rate second)
{
    const double sum = first.failure + second.failure;
    const double errors[] = {first.failure > 0 ? first.error * first.failure : 0,
                             second.failure > 0 ? second.error * second.failure : 0};
    const double high = sum + hypot(first.high - first.failure, second.high - second.failure);
    return (ptol_rate){.count = first.count + second.count,
                       .failure = fmin(sum, 1),
                       .low = fmin(sum - hypot(first.failure - first.low, second.failure - second.low), 1),
                       .high = fmin(high, 1),
                       .samples = first.samples + second.samples,
                       .estimator = first.failure >= second.failure ? first.estimator : second.estimator,
                       .error = sum > 0 ? hypot(errors[0], errors[1]) / sum : NAN,
                       .doubtful = (first.doubtful && first.high > high / IMMATERIAL) ||
                                   (second.doubtful && second.high > high / IMMATERIAL)};
}
