#include "stats/surface/covariance.h"

#include <float.h>

#include "solve/descent.h"

/* Keeps R positive definite in spite of rounding. */
static const double LEAST_NUGGET = 1e-10;
/* Weak normal priors on the logarithms keep a few points from sending a length to zero or to infinity. */
static const double USUAL_LENGTH = 2, LENGTH_SPREAD = 2, USUAL_NUGGET = 1e-8, NUGGET_SPREAD = 6;
static const double LOGARITHM_BOUND = 40;
static const Descent DESCENT = {.first_step = 0.2, .negligible_gain = 0.02, .most_steps = 40};

static double scaled_square(const Covariance *covariance, const Observations *observations, size_t first,
                            size_t second)
{
    const size_t width = observations->dimensions;
    double square = 0;
    for (size_t k = 0; k < width; k++) {
        const double step =
            observations->points[first * width + k] - observations->points[second * width + k];
        square += pow(covariance->scales[k] * step, 2);
    }
    return square;
}

/* Cholesky's. GSL's would end the process on a matrix that rounding has made indefinite. */
static bool factorise(const Covariance *covariance, const Observations *observations, double *factor)
{
    const size_t count = observations->count;
    for (size_t i = 0; i < count; i++) {
        double *row = factor + i * count;
        for (size_t j = 0; j < i; j++) {
            const double entry =
                correlation(covariance->smoothness, scaled_square(covariance, observations, i, j));
            row[j] = (entry - dot_product(row, factor + j * count, j)) / factor[j * count + j];
        }
        const double rest = 1 + covariance->nugget - dot_product(row, row, i);
        if (rest < covariance->nugget / 2) {
            return false;
        }
        row[i] = sqrt(rest);
    }
    return true;
}

/* Applies L^-1 to a vector that is zero before `first`. */
static void solve_forward(const Posterior *posterior, double *vector, size_t first)
{
    for (size_t i = first; i < posterior->count; i++) {
        const double *row = posterior->factor + i * posterior->count;
        vector[i] = (vector[i] - dot_product(row + first, vector + first, i - first)) / row[i];
    }
}

/* With the columns of L^-1 at hand, each entry of R^-1 is one product. */
static void invert(Arena *arena, Posterior *posterior, const double *whitened)
{
    const size_t count = posterior->count;
    const double total = dot_product(posterior->ones, posterior->ones, count);
    double *columns = NEW(arena, double, count *count);
    double *sums = NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        double *column = columns + i * count;
        column[i] = 1;
        solve_forward(posterior, column, i);
        sums[i] = dot_product(column + i, posterior->ones + i, count - i);
        posterior->weights[i] = dot_product(column + i, whitened + i, count - i);
        for (size_t j = 0; j <= i; j++) {
            posterior->precision[i * count + j] =
                dot_product(column + i, columns + j * count + i, count - i) - sums[i] * sums[j] / total;
        }
    }
}

/* Generalised least squares, for n values y. With o = L^-1 1 and z = L^-1 y,
 *
 *     mean = o.z / o.o,    variance = |z - mean o|^2 / (n - 1),
 *     deviance = log det R + log o.o + (n - 1) log variance.
 *
 * The term in o.o and the n - 1 are what the restricted likelihood pays for estimating the mean. */
Posterior posterior_of(Arena *arena, Covariance *covariance, const Observations *observations)
{
    const size_t count = observations->count;
    Posterior posterior = {.count = count,
                           .factor = NEW(arena, double, count *count),
                           .ones = NEW(arena, double, count),
                           .weights = NEW(arena, double, count),
                           .precision = NEW(arena, double, count *count)};
    while (!factorise(covariance, observations, posterior.factor)) {
        covariance->nugget *= 10;
    }
    /* Measured from the first, equal values are exactly zero. */
    double *whitened = NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        whitened[i] = observations->values[i] - observations->values[0];
        posterior.ones[i] = 1;
        posterior.deviance += 2 * log(posterior.factor[i * count + i]);
    }
    solve_forward(&posterior, posterior.ones, 0);
    solve_forward(&posterior, whitened, 0);
    const double total = dot_product(posterior.ones, posterior.ones, count);
    const double shift = dot_product(posterior.ones, whitened, count) / total;
    dense_add(whitened, -shift, posterior.ones, count);
    posterior.mean = observations->values[0] + shift;
    posterior.variance = dot_product(whitened, whitened, count) / (double)(count - 1);
    posterior.deviance += log(total) + (double)(count - 1) * log(fmax(posterior.variance, DBL_MIN));
    invert(arena, &posterior, whitened);
    return posterior;
}

/* The unknowns are the logarithms of the scales and of the nugget, each in units of its prior's spread and
 * from its usual value. */
typedef struct {
    SmoothFunction cost;
    Arena *arena;
    const Observations *observations;
    Smoothness smoothness;
} Search;

static double usual_scale(size_t dimensions)
{
    return 1 / (USUAL_LENGTH * sqrt((double)dimensions));
}

static double bounded_exp(double logarithm)
{
    return exp(fmin(fmax(logarithm, -LOGARITHM_BOUND), LOGARITHM_BOUND));
}

static Covariance covariance_at(Arena *arena, const Search *search, const double *unknowns)
{
    const size_t dimensions = search->observations->dimensions;
    double *scales = NEW(arena, double, dimensions);
    for (size_t k = 0; k < dimensions; k++) {
        scales[k] = usual_scale(dimensions) * bounded_exp(LENGTH_SPREAD * unknowns[k]);
    }
    return (Covariance){search->smoothness, scales,
                        LEAST_NUGGET + USUAL_NUGGET * bounded_exp(NUGGET_SPREAD * unknowns[dimensions])};
}

/* Of the correlation, by the square. */
static double correlation_slope(Smoothness smoothness, double square)
{
    const double distance = sqrt(5 * square);
    return smoothness == SQUARED_EXPONENTIAL ? -exp(-square / 2) / 2
                                             : -5 * (1 + distance) * exp(-distance) / 6;
}

/* The deviance changes with R as the trace of (precision - weights weights' / variance) dR. */
static void add_slopes(const Observations *observations, const Covariance *covariance,
                       const Posterior *posterior, double *slopes)
{
    const size_t width = observations->dimensions;
    const double *points = observations->points;
    for (size_t i = 0; i < posterior->count; i++) {
        const double *row = posterior->precision + i * posterior->count;
        const double share = posterior->weights[i] / fmax(posterior->variance, DBL_MIN);
        for (size_t j = 0; j < i; j++) {
            const double slope =
                4 * LENGTH_SPREAD * (row[j] - share * posterior->weights[j]) *
                correlation_slope(covariance->smoothness, scaled_square(covariance, observations, i, j));
            for (size_t k = 0; k < width; k++) {
                slopes[k] +=
                    slope * pow(covariance->scales[k] * (points[i * width + k] - points[j * width + k]), 2);
            }
        }
        slopes[width] +=
            NUGGET_SPREAD * (row[i] - share * posterior->weights[i]) * (covariance->nugget - LEAST_NUGGET);
    }
}

/* -2 log of the posterior density: the deviance, and |unknowns|^2 for the priors. */
static double cost_at(const SmoothFunction *cost, const double *unknowns, double *slopes)
{
    const Search *search = (const Search *)cost;
    Arena *scratch = arena_new(search->arena);
    Covariance covariance = covariance_at(scratch, search, unknowns);
    const Posterior posterior = posterior_of(scratch, &covariance, search->observations);
    for (size_t k = 0; k < cost->size; k++) {
        slopes[k] = 2 * unknowns[k];
    }
    add_slopes(search->observations, &covariance, &posterior, slopes);
    arena_free(scratch);
    return posterior.deviance + dot_product(unknowns, unknowns, cost->size);
}

Covariance covariance_estimate(Arena *arena, const Observations *observations, Covariance earlier)
{
    Arena *scratch = arena_new(arena);
    const size_t dimensions = observations->dimensions;
    const size_t size = dimensions + 1;
    double *usual = NEW(scratch, double, size);
    double *known = NEW(scratch, double, size);
    double *slopes = NEW(scratch, double, size);
    /* From a small nugget the search would never feel a large one. */
    usual[dimensions] = 1;
    for (size_t k = 0; k < dimensions && earlier.scales != NULL; k++) {
        known[k] = log(earlier.scales[k] / usual_scale(dimensions)) / LENGTH_SPREAD;
        known[dimensions] = log(earlier.nugget / USUAL_NUGGET) / NUGGET_SPREAD;
    }
    Covariance best = earlier;
    double least = INFINITY;
    for (size_t smoothness = 0; smoothness < SMOOTHNESS_COUNT; smoothness++) {
        const Search search = {{size, cost_at}, scratch, observations, (Smoothness)smoothness};
        const bool resumes = cost_at(&search.cost, known, slopes) < cost_at(&search.cost, usual, slopes);
        double *unknowns = COPY(scratch, double, resumes ? known : usual, size);
        const double cost = descend_from(scratch, &search.cost, DESCENT, unknowns);
        if (smoothness == 0 || cost < least) {
            least = cost;
            best = covariance_at(arena, &search, unknowns);
        }
    }
    arena_free(scratch);
    return best;
}
