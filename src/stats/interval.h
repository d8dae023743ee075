/* Confidence intervals for a probability. */
#ifndef STATS_INTERVAL_H
#define STATS_INTERVAL_H

#include <stdint.h>

typedef struct {
    double low, high;
} Interval;

/* The standard errors on either side of a 95% interval. */
#define NORMAL_95 1.96
/* The count that Clopper and Pearson's interval still allows for when no event is seen: -log 0.025. */
#define UNSEEN_EVENTS 3.69

/* Clopper and Pearson's 95% interval, which covers at least that often whatever the probability.  */
Interval binomial_interval(uint64_t events, uint64_t trials);
/* The same to three digits, where thousands are wanted. */
Interval binomial_interval_quickly(uint64_t events, uint64_t trials);

#endif
