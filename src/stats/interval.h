/* Confidence intervals for a probability. */
#ifndef STATS_INTERVAL_H
#define STATS_INTERVAL_H

#include <stdint.h>

typedef struct {
    double low, high;
} Interval;

/* Clopper and Pearson's 95% interval, which covers at least that often whatever the probability. With no
 * event, it reaches to 3.69 / trials. */
Interval binomial_interval(uint64_t events, uint64_t trials);

#endif
