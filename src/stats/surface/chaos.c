#include "stats/surface/chaos.h"

#include <math.h>
#include <string.h>

/* A normal variable's polynomial of high degree has most of its variance where no run can go, so a fit that
 * is good at the runs could still have any sigma. High degrees are therefore orthonormal without the far
 * tails. */
enum { LOW_DEGREE = 4 };
static const double WHOLE_REACH = 14, SHORT_REACH = 5.5;
/* Suits a function whose terms are many and shrink with their degree, where no favour suits one with few. */
static const double LOW_FIRST = 0.6;
/* Errors, as shares of the sigma. */
static const double EXACT = 1e-9, POOR = 0.1;

const Dictionary *chaos_dictionaries(Arena *arena, const Distribution *distributions, size_t count)
{
    Polynomials *low = NEW(arena, Polynomials, count);
    Polynomials *high = NEW(arena, Polynomials, count);
    for (size_t i = 0; i < count; i++) {
        low[i] = polynomials_of(arena, &distributions[i], LOW_DEGREE, WHOLE_REACH);
        high[i] = polynomials_of(arena, &distributions[i], MOST_DEGREE, SHORT_REACH);
    }
    const Dictionary dictionaries[DICTIONARIES] = {{low, LOW_FIRST}, {high, LOW_FIRST}, {high, 1}};
    return COPY(arena, Dictionary, dictionaries, DICTIONARIES);
}

static void multiply(double *restrict product, const double *restrict factor)
{
    for (size_t lane = 0; lane < BATCH; lane++) {
        product[lane] *= factor[lane];
    }
}

static void sum_series(const Chaos *chaos, const Series *series, double *restrict sums)
{
    memset(sums, 0, sizeof(Lanes));
    for (size_t k = 0; k < series->count; k++) {
        const TermFactor *factors = series->terms[k].factors;
        Lanes product;
        memcpy(product, chaos->tables[factors[0].variable][factors[0].degree], sizeof product);
        for (size_t i = 1; i < monomial_factors(&series->terms[k]); i++) {
            multiply(product, chaos->tables[factors[i].variable][factors[i].degree]);
        }
        dense_add(sums, series->coefficients[k], product, BATCH);
    }
}

static void predict(const Surface *surface, Lanes *points, double *restrict means, double *restrict sigmas)
{
    const Chaos *chaos = (const Chaos *)surface;
    for (size_t i = 0; i < chaos->dimensions; i++) {
        polynomials_evaluate(&chaos->families[i], chaos->degrees[i], points[i], BATCH,
                             (double *)chaos->tables[i]);
    }
    sum_series(chaos, &chaos->series, means);
    if (sigmas == NULL) {
        return;
    }
    Lanes squares = {0};
    for (size_t fold = 0; fold < FOLDS; fold++) {
        Lanes other;
        sum_series(chaos, &chaos->folds[fold], other);
        for (size_t lane = 0; lane < BATCH; lane++) {
            squares[lane] += (other[lane] - means[lane]) * (other[lane] - means[lane]);
        }
    }
    for (size_t lane = 0; lane < BATCH; lane++) {
        sigmas[lane] = sqrt(chaos->error * chaos->error + squares[lane] / FOLDS);
    }
}

/* The observations of the fold, which are every fifth, go last and are not fitted. */
static Path pursue_without(Arena *arena, Dictionary dictionary, const Observations *all, size_t fold)
{
    const size_t width = all->dimensions;
    double *points = NEW(arena, double, all->count *width);
    double *values = NEW(arena, double, all->count);
    double *weights = NEW(arena, double, all->count);
    size_t fitted = 0;
    for (size_t i = 0, end = all->count; i < all->count; i++) {
        const size_t row = i % FOLDS == fold ? --end : fitted++;
        memcpy(points + row * width, all->points + i * width, width * sizeof(double));
        values[row] = all->values[i];
        weights[row] = all->weights[i];
    }
    return pursue(arena, dictionary, &(Observations){all->count, width, points, values, weights}, fitted);
}

static size_t at_most(size_t count, const Path *path)
{
    return count < path->length ? count : path->length;
}

/* A fold's weights sum to 1 over the four fifths that it fits, so over all the folds' fifths to 5/4. */
static double validation_square(const Path *folds, size_t count)
{
    double sum = 0;
    for (size_t fold = 0; fold < FOLDS; fold++) {
        sum += folds[fold].held_out[at_most(count, &folds[fold]) - 1];
    }
    return sum * (FOLDS - 1) / FOLDS;
}

/* Raises the chaos's degrees to those of the series. */
static Series series_of(Arena *arena, Chaos *chaos, const Path *path, size_t count)
{
    for (size_t k = 0; k < count * MOST_FACTORS; k++) {
        const TermFactor factor = path->terms[k / MOST_FACTORS].factors[k % MOST_FACTORS];
        size_t *degree = &chaos->degrees[factor.variable];
        *degree = factor.degree > *degree ? factor.degree : *degree;
    }
    return (Series){count, COPY(arena, Monomial, path->terms, count), path_coefficients(arena, path, count)};
}

static double coefficient_of(const Series *series, const Monomial *term)
{
    for (size_t k = 0; k < series->count; k++) {
        if (memcmp(&series->terms[k], term, sizeof *term) == 0) {
            return series->coefficients[k];
        }
    }
    return 0;
}

/* The mean square of their difference over the whole distribution, which includes where no run has been. */
static double square_between(const Series *first, const Series *second)
{
    double square = 0;
    for (size_t k = 0; k < first->count; k++) {
        square += pow(first->coefficients[k] - coefficient_of(second, &first->terms[k]), 2);
    }
    for (size_t k = 0; k < second->count; k++) {
        square += coefficient_of(first, &second->terms[k]) == 0 ? pow(second->coefficients[k], 2) : 0;
    }
    return square;
}

/* The number of terms with which the folds predict best. */
static size_t validated_terms(const Path *folds)
{
    size_t longest = 0;
    for (size_t fold = 0; fold < FOLDS; fold++) {
        longest = folds[fold].length > longest ? folds[fold].length : longest;
    }
    size_t best = 1;
    for (size_t count = 2; count <= longest; count++) {
        best = validation_square(folds, count) < validation_square(folds, best) ? count : best;
    }
    return best;
}

/* The number of terms, up to `most`, with the least leave-one-out error. */
static size_t kept_terms(const Path *path, size_t most)
{
    size_t best = 1;
    for (size_t count = 2; count <= at_most(most, path); count++) {
        best = path->leave_one_out[count - 1] < path->leave_one_out[best - 1] ? count : best;
    }
    return best;
}

/* The leave-one-out error flatters a fit whose terms were chosen on the same points, and goes on falling as
 * noise is fitted. So the folds, which choose their own terms, measure the error and bound the terms. */
static const Chaos *fit_with(Arena *arena, Dictionary dictionary, const Observations *observations)
{
    Arena *scratch = arena_new(arena);
    const size_t dimensions = observations->dimensions;
    Chaos *chaos = NEW(arena, Chaos, 1);
    *chaos = (Chaos){.families = dictionary.families,
                     .dimensions = dimensions,
                     .degrees = NEW(arena, size_t, dimensions),
                     .tables = NEW(arena, Lanes *, dimensions)};
    const Path path = pursue(scratch, dictionary, observations, observations->count);
    Path folds[FOLDS];
    for (size_t fold = 0; fold < FOLDS; fold++) {
        folds[fold] = pursue_without(scratch, dictionary, observations, fold);
    }
    const size_t validated = validated_terms(folds);
    const size_t kept = kept_terms(&path, validated * FOLDS / (FOLDS - 1));

    chaos->series = series_of(arena, chaos, &path, kept);
    double disagreement = 0;
    for (size_t fold = 0; fold < FOLDS; fold++) {
        chaos->folds[fold] = series_of(arena, chaos, &folds[fold], at_most(validated, &folds[fold]));
        disagreement += square_between(&chaos->series, &chaos->folds[fold]) / FOLDS;
    }
    chaos->error =
        sqrt(fmax(fmax(validation_square(folds, validated), path.leave_one_out[kept - 1]), disagreement));
    for (size_t i = 0; i < dimensions; i++) {
        chaos->tables[i] = NEW(arena, Lanes, chaos->degrees[i] + 1);
    }
    double *left_out = COPY(arena, double, observations->values, observations->count);
    dense_add(left_out, -1, path.left_out[kept - 1], observations->count);
    chaos->surface = (Surface){predict, left_out};
    arena_free(scratch);
    return chaos;
}

/* A good fit that has no use for the degrees it was offered has none for higher ones. */
static bool may_need_high_degrees(const Chaos *low)
{
    const double sigma = chaos_moments(low).sigma;
    bool needs = low->error > POOR * sigma;
    for (size_t k = 0; k < low->series.count * MOST_FACTORS; k++) {
        needs =
            needs || low->series.terms[k / MOST_FACTORS].factors[k % MOST_FACTORS].degree >= LOW_DEGREE - 1;
    }
    return needs && low->error > EXACT * sigma;
}

const Chaos *chaos_fit(Arena *arena, const Dictionary *dictionaries, const Observations *observations)
{
    const Chaos *best = fit_with(arena, dictionaries[0], observations);
    const size_t tried = may_need_high_degrees(best) ? DICTIONARIES : 1;
    for (size_t i = 1; i < tried; i++) {
        const Chaos *other = fit_with(arena, dictionaries[i], observations);
        best = other->error < best->error ? other : best;
    }
    return best;
}

Moments chaos_moments(const Chaos *chaos)
{
    const double *coefficients = chaos->series.coefficients;
    return (Moments){coefficients[0],
                     sqrt(dot_product(coefficients + 1, coefficients + 1, chaos->series.count - 1))};
}

void chaos_variances(const Chaos *chaos, double *alone, double *total)
{
    for (size_t k = 1; k < chaos->series.count; k++) {
        const Monomial *term = &chaos->series.terms[k];
        const double variance = pow(chaos->series.coefficients[k], 2);
        for (size_t i = 0; i < monomial_factors(term); i++) {
            alone[term->factors[i].variable] += monomial_factors(term) == 1 ? variance : 0;
            total[term->factors[i].variable] += variance;
        }
    }
}

size_t chaos_degree(const Chaos *chaos)
{
    size_t highest = 0;
    for (size_t k = 0; k < chaos->series.count; k++) {
        const size_t degree = monomial_degree(&chaos->series.terms[k]);
        highest = degree > highest ? degree : highest;
    }
    return highest;
}
