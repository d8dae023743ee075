/* Whether a sample could be normal. */
#ifndef STATS_NORMALITY_H
#define STATS_NORMALITY_H

#include <stddef.h>

enum { FEWEST_FOR_NORMALITY = 20 };

typedef struct {
    double skewness, excess_kurtosis;
    /* The Henry line: the sorted values against their normal scores, fitted by least squares. */
    double intercept, slope, r_squared;
    double anderson_darling, p_value;
} Normality;

/* For values in rising order that are not all the same. `scores` is room for as many. */
Normality test_normality(const double *sorted, size_t count, double *scores);

#endif
