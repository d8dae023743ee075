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

/* Blom's estimate of where a value of that rank, from 0, lies among `count` standard normals. */
double normal_score(size_t rank, size_t count);

/* For values in rising order that are not all the same. `scores` is room for as many. */
Normality test_normality(const double *sorted, size_t count, double *scores);

#endif
