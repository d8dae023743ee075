#include "stats/surface/polynomials.h"

#include <math.h>

#include "stats/surface/surface.h"

/* A continuous distribution is integrated by the trapezium rule over the normal behind it. */
enum { STEPS_IN_A_SIGMA = 64 };

/* A polynomial whose norm shrinks to this is zero on all the values. */
static const double EXHAUSTED = 1e-6;

typedef struct {
    size_t count;
    double *points, *roots; /* the square roots of their probabilities */
} Nodes;

/* Returns the length that it had. */
static double normalise(double *vector, size_t count)
{
    const double norm = sqrt(dot_product(vector, vector, count));
    for (size_t i = 0; i < count && norm > 0; i++) {
        vector[i] /= norm;
    }
    return norm;
}

static Nodes nodes_of(Arena *arena, const Distribution *distribution, double reach)
{
    const size_t side = (size_t)(reach * STEPS_IN_A_SIGMA);
    const bool measured = distribution->family == FAMILY_MEASURED;
    const size_t count = measured ? distribution->count : 2 * side + 1;
    const Moments moments = distribution_moments(distribution);
    const Nodes nodes = {count, NEW(arena, double, count), NEW(arena, double, count)};
    for (size_t i = 0; i < count; i++) {
        const double z = ((double)i - (double)side) / STEPS_IN_A_SIGMA;
        const double value = measured ? distribution->location + distribution->scale * distribution->values[i]
                                      : distribution_from_normal(distribution, z);
        nodes.points[i] = (value - moments.mean) / moments.sigma;
        nodes.roots[i] = measured ? 1 : exp(-z * z / 4);
    }
    normalise(nodes.roots, count);
    return nodes;
}

/* Stieltjes' procedure: each polynomial is x times the last, made orthogonal to the last two. */
Polynomials polynomials_of(Arena *arena, const Distribution *distribution, size_t degree, double reach)
{
    Arena *scratch = arena_new(arena);
    const Nodes nodes = nodes_of(scratch, distribution, reach);
    Polynomials polynomials = {0};
    double *earlier = NEW(scratch, double, nodes.count);
    double *last = nodes.roots;
    for (size_t k = 0; k < degree; k++) {
        double *next = NEW(scratch, double, nodes.count);
        for (size_t i = 0; i < nodes.count; i++) {
            next[i] = nodes.points[i] * last[i] - polynomials.norms[k] * earlier[i];
        }
        polynomials.centres[k] = dot_product(next, last, nodes.count);
        dense_add(next, -polynomials.centres[k], last, nodes.count);
        const double norm = normalise(next, nodes.count);
        if (!(norm > EXHAUSTED)) {
            break;
        }
        polynomials.norms[++polynomials.degree] = norm;
        earlier = last;
        last = next;
    }
    arena_free(scratch);
    return polynomials;
}

/* p_(k+1)(x) = ((x - centre_k) p_k(x) - norm_k p_(k-1)(x)) / norm_(k+1),  with norm_0 = 0. */
void polynomials_evaluate(const Polynomials *polynomials, size_t degree, const double *points, size_t count,
                          double *values)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = 1;
    }
    for (size_t k = 0; k < degree; k++) {
        const double *last = values + k * count;
        const double *earlier = k > 0 ? last - count : last;
        const double scale = 1 / polynomials->norms[k + 1];
        for (size_t i = 0; i < count; i++) {
            values[(k + 1) * count + i] = scale * ((points[i] - polynomials->centres[k]) * last[i] -
                                                   polynomials->norms[k] * earlier[i]);
        }
    }
}
