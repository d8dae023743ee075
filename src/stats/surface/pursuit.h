/* Chooses the terms of a polynomial one at a time, by orthogonal least squares. The candidates start as those
 * of low degree, and each term that is chosen brings in its neighbours; so high degrees and interactions are
 * reached without listing them all. */
#ifndef STATS_SURFACE_PURSUIT_H
#define STATS_SURFACE_PURSUIT_H

#include "stats/surface/polynomials.h"
#include "stats/surface/surface.h"

enum { MOST_FACTORS = 5 };

typedef struct {
    uint16_t variable, degree;
} TermFactor;

/* A product of polynomials in different variables, which rise. The factors that it lacks are zeroed. */
typedef struct {
    TermFactor factors[MOST_FACTORS];
} Monomial;

/* Entry k of each list is for the fit with the first k + 1 terms. The first term is the constant. */
typedef struct {
    size_t length;
    Monomial *terms;
    double *leave_one_out; /* with Chapelle's correction for few points */
    double *held_out;      /* the weighted sum of squared errors at the observations that are not fitted */
    double **left_out;     /* the error at each fitted observation when it is left out */
    double **inverse;      /* the columns of R^-1, where Q R holds the terms' weighted values */
    double *projections;   /* of the weighted values on Q */
} Path;

/* What terms are made of. */
typedef struct {
    const Polynomials *families; /* one for each dimension */
    double favour;               /* each degree multiplies a term's claim by this */
} Dictionary;

/* Fits the first `fitted` observations. */
Path pursue(Arena *arena, Dictionary dictionary, const Observations *observations, size_t fitted);

/* Of the fit with the first `count` terms. */
double *path_coefficients(Arena *arena, const Path *path, size_t count);

static inline size_t monomial_factors(const Monomial *term)
{
    size_t count = 0;
    while (count < MOST_FACTORS && term->factors[count].degree > 0) {
        count++;
    }
    return count;
}

static inline size_t monomial_degree(const Monomial *term)
{
    size_t degree = 0;
    for (size_t k = 0; k < MOST_FACTORS; k++) {
        degree += term->factors[k].degree;
    }
    return degree;
}

#endif
