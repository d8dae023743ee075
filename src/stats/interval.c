/* GSL's inverse of the beta distribution fails for billions of trials, so the tail is summed here. */
#include "stats/interval.h"

#include <math.h>

static const double TAIL = 0.025, TAIL_SIGMAS = 1.959963984540054;
/* From this many events on, Wilson's interval with a continuity correction agrees to seven digits; and
 * from the second, to three. */
enum { MANY_EVENTS = 1000000, SOME_EVENTS = 200, MOST_BISECTIONS = 200 };
/* Relative: a term that adds nothing to a sum, and the width at which bisection ends. */
static const double LAST_TERM = 1e-17, END_PRECISION = 1e-14;

static double log_choose(uint64_t trials, uint64_t events)
{
    double sum = 0;
    for (uint64_t i = 0; i < events; i++) {
        sum += log((double)(trials - i) / (double)(i + 1));
    }
    return sum;
}

/* P(X <= events), for a probability above events / trials, where the terms fall away from the first. */
static double lower_tail(double events, double trials, double log_ways, double probability)
{
    double term = exp(log_ways + events * log(probability) + (trials - events) * log1p(-probability));
    double sum = 0;
    for (uint64_t below = 0; term > LAST_TERM * sum; below++) {
        const double count = events - (double)below;
        sum += term;
        term *= count / (trials - count + 1) * (1 - probability) / probability;
    }
    return sum;
}

/* P(X >= events), likewise for a probability below. */
static double upper_tail(double events, double trials, double log_ways, double probability)
{
    double term = exp(log_ways + events * log(probability) + (trials - events) * log1p(-probability));
    double sum = 0;
    for (uint64_t above = 0; term > LAST_TERM * sum; above++) {
        const double count = events + (double)above;
        sum += term;
        term *= (trials - count) / (count + 1) * probability / (1 - probability);
    }
    return sum;
}

/* The probability between events / trials and `unlikely` at which the tail is TAIL. */
static double solve_tail(double (*tail)(double, double, double, double), uint64_t events, uint64_t trials,
                         double log_ways, double unlikely)
{
    double likely = (double)events / (double)trials;
    for (int step = 0; step < MOST_BISECTIONS && fabs(likely - unlikely) > END_PRECISION * likely; step++) {
        const double middle = (likely + unlikely) / 2;
        *(tail((double)events, (double)trials, log_ways, middle) > TAIL ? &likely : &unlikely) = middle;
    }
    return unlikely;
}

/* The p for which (k - n p)^2 = z^2 n p (1 - p), with the count k moved half an event outward. */
static double wilson_end(double events, double trials, double side)
{
    const double corrected = events + side / 2;
    const double squared = TAIL_SIGMAS * TAIL_SIGMAS;
    const double spread = TAIL_SIGMAS * sqrt(corrected * (1 - corrected / trials) + squared / 4);
    return (corrected + squared / 2 + side * spread) / (trials + squared);
}

/* For k events in n trials and X binomial, the low end is the p at which P(X >= k) = TAIL, and the high
 * end the p at which P(X <= k) = TAIL. Counting the other outcome, where it is the rarer, keeps the sums
 * short. */
static Interval interval_of_count(uint64_t events, uint64_t trials, uint64_t many)
{
    if (trials == 0) {
        return (Interval){0, 1};
    }
    if (events > trials - events) {
        const Interval others = interval_of_count(trials - events, trials, many);
        return (Interval){1 - others.high, 1 - others.low};
    }
    if (events >= many) {
        return (Interval){wilson_end((double)events, (double)trials, -1),
                          wilson_end((double)events, (double)trials, 1)};
    }
    const double log_ways = log_choose(trials, events);
    return (Interval){solve_tail(upper_tail, events, trials, log_ways, 0),
                      solve_tail(lower_tail, events, trials, log_ways, 1)};
}

Interval binomial_interval(uint64_t events, uint64_t trials)
{
    return interval_of_count(events, trials, MANY_EVENTS);
}

Interval binomial_interval_quickly(uint64_t events, uint64_t trials)
{
    return interval_of_count(events, trials, SOME_EVENTS);
}
