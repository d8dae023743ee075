#include "stats/surface/pursuit.h"

#include <math.h>
#include <string.h>

enum {
    MOST_TERMS = 300,
    MOST_CANDIDATES = 3000,
    MOST_CANDIDATE_VALUES = 1 << 24,
    MOST_FOR_ALL_PAIRS = 40, /* variables */
    MOST_FOR_ALL_TRIPLES = 10,
    PATIENCE = 12 /* terms that may be added in a row for no gain */
};

/* A candidate with less than this share of its square outside the chosen terms' span depends on them. */
static const double DEPENDENT = 1e-9;
/* Each term has a mean square of 1 under the distribution. One that is small at the runs is large elsewhere,
 * and this holds it back. */
static const double CAUTION = 0.05;
/* A residual with this share of the values' square is rounding error. */
static const double ROUNDING = 1e-28;
static const double TERMS_FOR_A_POINT = 0.75;

typedef struct {
    Monomial term;
    double *values;    /* weighted */
    double whole, own; /* its square, and the part of that outside the span */
    double pull;       /* its product with the residual */
    double favour;     /* for its degree */
} Candidate;

/* The vectors run over all the observations, and their products over the fitted ones alone. So the residual
 * at the others is the error of predicting them. */
typedef struct {
    Arena *arena;
    Dictionary dictionary;
    size_t dimensions, count, fitted;
    double **tables; /* of each variable's polynomials at the points */
    double *roots;   /* of the weights, which sum to 1 over the fitted points */
    LIST(Candidate) candidates;
    double **basis; /* the columns of Q */
    double *residual, *leverages;
    double inverse_square; /* of R^-1: the trace of the inverse of the terms' Gram matrix */
    Path path;
} Pursuit;

static void add_candidate(Pursuit *pursuit, Monomial term)
{
    const size_t known = pursuit->candidates.count;
    if (known >= MOST_CANDIDATES || known * pursuit->count > MOST_CANDIDATE_VALUES) {
        return;
    }
    for (size_t i = 0; i < known; i++) {
        if (memcmp(&pursuit->candidates.items[i].term, &term, sizeof term) == 0) {
            return;
        }
    }
    double *values = COPY(pursuit->arena, double, pursuit->roots, pursuit->count);
    for (size_t k = 0; k < monomial_factors(&term); k++) {
        const double *factor =
            pursuit->tables[term.factors[k].variable] + term.factors[k].degree * pursuit->count;
        for (size_t i = 0; i < pursuit->count; i++) {
            values[i] *= factor[i];
        }
    }
    const double whole = dot_product(values, values, pursuit->fitted);
    Candidate candidate = {term,
                           values,
                           whole,
                           whole,
                           dot_product(values, pursuit->residual, pursuit->fitted),
                           pow(pursuit->dictionary.favour, (double)monomial_degree(&term))};
    for (size_t k = 0; k < pursuit->path.length; k++) {
        candidate.own -= pow(dot_product(values, pursuit->basis[k], pursuit->fitted), 2);
    }
    PUSH(pursuit->arena, pursuit->candidates, candidate);
}

/* Adds the term whose degree in one variable differs by `step`, if there is such a term. */
static void add_neighbour(Pursuit *pursuit, Monomial term, size_t variable, int step)
{
    const size_t count = monomial_factors(&term);
    size_t at = 0;
    while (at < count && term.factors[at].variable < variable) {
        at++;
    }
    const bool present = at < count && term.factors[at].variable == variable;
    const int degree = (present ? term.factors[at].degree : 0) + step;
    if (degree < 0 || (size_t)degree > pursuit->dictionary.families[variable].degree ||
        (!present && count == MOST_FACTORS)) {
        return;
    }
    Monomial neighbour = {0};
    memcpy(neighbour.factors, term.factors, at * sizeof(TermFactor));
    size_t end = at;
    if (degree > 0) {
        neighbour.factors[end++] = (TermFactor){(uint16_t)variable, (uint16_t)degree};
    }
    for (size_t k = at + present; k < count; k++) {
        neighbour.factors[end++] = term.factors[k];
    }
    add_candidate(pursuit, neighbour);
}

/* Steps of two pass over the degrees that an even or odd function lacks. */
static void add_neighbours(Pursuit *pursuit, Monomial term)
{
    for (size_t k = 0; k < monomial_factors(&term); k++) {
        for (int step = -2; step <= 4; step++) {
            add_neighbour(pursuit, term, term.factors[k].variable, step);
        }
    }
    for (size_t variable = 0; variable < pursuit->dimensions; variable++) {
        add_neighbour(pursuit, term, variable, 1);
        add_neighbour(pursuit, term, variable, 2);
    }
}

/* A product of variables that do nothing alone is no neighbour of a chosen term. */
static void add_products(Pursuit *pursuit)
{
    const size_t dimensions = pursuit->dimensions <= MOST_FOR_ALL_PAIRS ? pursuit->dimensions : 0;
    for (uint16_t first = 0; first < dimensions; first++) {
        for (uint16_t second = first + 1U; second < dimensions; second++) {
            const Monomial pair = {{{first, 1}, {second, 1}}};
            add_candidate(pursuit, pair);
            for (size_t third = 0; third < dimensions && dimensions <= MOST_FOR_ALL_TRIPLES; third++) {
                add_neighbour(pursuit, pair, third, 1);
            }
        }
    }
}

/* Gram and Schmidt, twice over. With v = Q r + rho q, the new column of R^-1 is (-R^-1 r, 1) / rho. */
static const double *extend_basis(Pursuit *pursuit, const Candidate *chosen)
{
    Path *path = &pursuit->path;
    double *vector = COPY(pursuit->arena, double, chosen->values, pursuit->count);
    double *column = NEW(pursuit->arena, double, path->length + 1);
    column[path->length] = 1;
    for (size_t pass = 0; pass < 2 * path->length; pass++) {
        const size_t k = pass % path->length;
        const double along = dot_product(vector, pursuit->basis[k], pursuit->fitted);
        dense_add(vector, -along, pursuit->basis[k], pursuit->count);
        dense_add(column, -along, path->inverse[k], k + 1);
    }
    const double norm = sqrt(dot_product(vector, vector, pursuit->fitted));
    for (size_t i = 0; i < pursuit->count; i++) {
        vector[i] /= norm;
    }
    for (size_t k = 0; k <= path->length; k++) {
        column[k] /= norm;
    }
    pursuit->inverse_square += dot_product(column, column, path->length + 1);
    path->inverse[path->length] = column;
    return pursuit->basis[path->length] = vector;
}

/* Without observation i, its residual would be r_i / (1 - h_i), where h_i is its leverage. */
static void record_errors(Pursuit *pursuit, const double *vector)
{
    Path *path = &pursuit->path;
    const size_t fitted = pursuit->fitted;
    double *left_out = NEW(pursuit->arena, double, fitted);
    double squares = 0;
    for (size_t i = 0; i < fitted; i++) {
        pursuit->leverages[i] += vector[i] * vector[i];
        const double error = pursuit->residual[i] / fmax(1 - pursuit->leverages[i], DEPENDENT);
        squares += error * error;
        left_out[i] = error / pursuit->roots[i];
    }
    const double *others = pursuit->residual + fitted;
    path->left_out[path->length] = left_out;
    path->held_out[path->length] = dot_product(others, others, pursuit->count - fitted);
    path->leave_one_out[path->length] =
        squares * ((double)fitted + pursuit->inverse_square) / (double)(fitted - path->length - 1);
}

static void choose(Pursuit *pursuit, Candidate chosen)
{
    Path *path = &pursuit->path;
    const double *vector = extend_basis(pursuit, &chosen);
    const double projection = dot_product(vector, pursuit->residual, pursuit->fitted);
    dense_add(pursuit->residual, -projection, vector, pursuit->count);
    record_errors(pursuit, vector);
    path->projections[path->length] = projection;
    path->terms[path->length++] = chosen.term;
    for (size_t i = 0; i < pursuit->candidates.count; i++) {
        Candidate *candidate = &pursuit->candidates.items[i];
        const double along = dot_product(candidate->values, vector, pursuit->fitted);
        candidate->own -= along * along;
        candidate->pull -= along * projection;
    }
    add_neighbours(pursuit, chosen.term);
}

/* The one that takes most off the residual, or NULL. */
static const Candidate *best_candidate(const Pursuit *pursuit)
{
    const Candidate *best = NULL;
    double most = 0;
    for (size_t i = 0; i < pursuit->candidates.count; i++) {
        const Candidate *candidate = &pursuit->candidates.items[i];
        const double gain =
            candidate->favour * candidate->pull * candidate->pull / (candidate->own + CAUTION);
        if (candidate->own > DEPENDENT * candidate->whole && gain > most) {
            best = candidate;
            most = gain;
        }
    }
    return best;
}

/* Weighted least squares is plain least squares on rows that are scaled by the roots of their weights. */
static void tabulate(Pursuit *pursuit, const Observations *observations)
{
    Arena *arena = pursuit->arena;
    const size_t count = pursuit->count;
    double total = 0;
    for (size_t i = 0; i < pursuit->fitted; i++) {
        total += observations->weights[i];
    }
    for (size_t i = 0; i < count; i++) {
        pursuit->roots[i] = sqrt(observations->weights[i] / total);
        pursuit->residual[i] = pursuit->roots[i] * observations->values[i];
    }
    double *coordinates = NEW(arena, double, count);
    for (size_t variable = 0; variable < pursuit->dimensions; variable++) {
        const Polynomials *family = &pursuit->dictionary.families[variable];
        for (size_t i = 0; i < count; i++) {
            coordinates[i] = observations->points[i * pursuit->dimensions + variable];
        }
        pursuit->tables[variable] = NEW(arena, double, (family->degree + 1) * count);
        polynomials_evaluate(family, family->degree, coordinates, count, pursuit->tables[variable]);
    }
}

Path pursue(Arena *arena, Dictionary dictionary, const Observations *observations, size_t fitted)
{
    const size_t count = observations->count;
    const size_t most = (size_t)fmin(MOST_TERMS, fmax(TERMS_FOR_A_POINT * (double)fitted, 1));
    Pursuit pursuit = {.arena = arena,
                       .dictionary = dictionary,
                       .dimensions = observations->dimensions,
                       .count = count,
                       .fitted = fitted,
                       .tables = NEW(arena, double *, observations->dimensions),
                       .roots = NEW(arena, double, count),
                       .basis = NEW(arena, double *, most),
                       .residual = NEW(arena, double, count),
                       .leverages = NEW(arena, double, count),
                       .path = {0, NEW(arena, Monomial, most), NEW(arena, double, most),
                                NEW(arena, double, most), NEW(arena, double *, most),
                                NEW(arena, double *, most), NEW(arena, double, most)}};
    const Path *path = &pursuit.path;
    tabulate(&pursuit, observations);
    const double floor = ROUNDING * dot_product(pursuit.residual, pursuit.residual, fitted);
    choose(&pursuit, (Candidate){.values = pursuit.roots});
    add_products(&pursuit);
    for (size_t best = 0; path->length < most && path->length <= best + PATIENCE + pursuit.dimensions;) {
        const Candidate *candidate = best_candidate(&pursuit);
        if (candidate == NULL || dot_product(pursuit.residual, pursuit.residual, fitted) <= floor) {
            break;
        }
        choose(&pursuit, *candidate);
        best = path->leave_one_out[path->length - 1] < path->leave_one_out[best] ? path->length - 1 : best;
    }
    return pursuit.path;
}

double *path_coefficients(Arena *arena, const Path *path, size_t count)
{
    double *coefficients = NEW(arena, double, count);
    for (size_t k = 0; k < count; k++) {
        dense_add(coefficients, path->projections[k], path->inverse[k], k + 1);
    }
    return coefficients;
}
