/* The dual simplex of solve/lp/, with a sample in each lane.
 *
 * It raises the clearance t, by which every slack is reduced. Nothing here has to be accurate, because an
 * answer counts only with its proof: a point that is inside every constraint, or a sum of cuts that no point
 * satisfies. sections.h and mesh.h choose the cuts. */
#ifndef STATS_LANES_BODY_SIMPLEX_H
#define STATS_LANES_BODY_SIMPLEX_H

#include <math.h>

#include "stats/lanes/body/cones.h"

enum { TURNS_FOR_AN_UNKNOWN = 4 };
/* A smaller entry of the pivot column is rounding error. The entries add up to 1. */
static const float LEAST_PIVOT = 1e-5F;

/* Row k of `cuts` is the a_k of a_k . u + t <= b_k, with b_k in the place of t's factor. */
typedef struct {
    const LaneProblem *problem;
    size_t size;
    Floats *cuts, *inverse;
    Floats multipliers[MOST_LANE_UNKNOWNS], vertex[MOST_LANE_UNKNOWNS];
} Simplex;

/* Keeps its matrices at the start of `room`. Returns what is left of that. */
static Floats *lay_out(Simplex *simplex, const LaneProblem *problem, float *room)
{
    simplex->problem = problem;
    simplex->size = problem->size;
    simplex->cuts = (Floats *)room;
    simplex->inverse = simplex->cuts + problem->size * problem->size;
    return simplex->inverse + problem->size * problem->size;
}

/* The cuts must be those of the problem's tangents. */
static void start_basis(Simplex *simplex)
{
    const LaneProblem *problem = simplex->problem;
    const size_t size = simplex->size;
    for (size_t i = 0; i < size * size; i++) {
        simplex->inverse[i] = each(problem->inverse[i]);
    }
    for (size_t i = 0; i < size; i++) {
        Floats sum = {0};
        for (size_t k = 0; k < size; k++) {
            sum = multiply_add(simplex->cuts[k * size + size - 1], simplex->inverse[k * size + i], sum);
        }
        simplex->vertex[i] = sum;
        simplex->multipliers[i] = each(problem->multipliers[i]);
    }
}

/* Writes the cut as a sum of the basis's, and returns the number of the one whose multiplier reaches zero
 * first. */
static Integers choose_leaving(Simplex *simplex, const Floats *cut, Truths moving, Floats *column)
{
    const size_t size = simplex->size;
    Integers leaving = ~(Integers){0};
    Floats step = each(INFINITY);
    for (size_t k = 0; k < size; k++) {
        const Floats *row = simplex->inverse + k * size;
        Floats entry = row[size - 1];
        for (size_t i = 0; i + 1 < size; i++) {
            entry = multiply_add(cut[i], row[i], entry);
        }
        column[k] = only(moving & (sizes_of(entry) > LEAST_PIVOT), entry);
        const Floats ratio = simplex->multipliers[k] / entry;
        const Truths sooner = (column[k] > 0) & (ratio < step);
        step = choose(sooner, ratio, step);
        leaving = choose_number(sooner, k, leaving);
    }
    step = only(leaving >= 0, step);
    for (size_t k = 0; k < size; k++) {
        const Floats rest = simplex->multipliers[k] - step * column[k];
        simplex->multipliers[k] = choose(leaving == (int)k, step, only(rest > 0, rest));
    }
    return leaving;
}

/* Gauss-Jordan, where each lane has its own pivot row. Leaves that row in `pivot_row`. */
static void exchange(Simplex *simplex, Integers leaving, const Floats *cut, Floats *column, Floats *pivot_row)
{
    const size_t size = simplex->size;
    for (size_t i = 0; i < size; i++) {
        pivot_row[i] = (Floats){0};
    }
    for (size_t k = 0; k < size; k++) {
        const Truths here = leaving == (int)k;
        if (lanes_where(here) != 0) {
            const Floats reciprocal = only(here, 1 / column[k]);
            for (size_t i = 0, at = k * size; i < size; i++, at++) {
                pivot_row[i] = multiply_add(simplex->inverse[at], reciprocal, pivot_row[i]);
                simplex->inverse[at] = only(~here, simplex->inverse[at]);
                simplex->cuts[at] = choose(here, cut[i], simplex->cuts[at]);
            }
            column[k] = choose(here, each(-1), column[k]);
        }
    }
    for (size_t k = 0; k < size; k++) {
        Floats *row = simplex->inverse + k * size;
        const Floats factor = -column[k];
        for (size_t i = 0; i < size; i++) {
            row[i] = multiply_add(pivot_row[i], factor, row[i]);
        }
    }
}

/* Brings in a cut, whose constraint the vertex breaks by `excess`. The lanes that are not `moving` have a
 * pivot row of zeros, and so stay as they are. */
static void pivot(Simplex *simplex, const Floats *cut, Floats excess, Truths moving)
{
    const size_t size = simplex->size;
    Floats column[MOST_LANE_UNKNOWNS];
    Floats pivot_row[MOST_LANE_UNKNOWNS];
    exchange(simplex, choose_leaving(simplex, cut, moving, column), cut, column, pivot_row);
    const Floats violation = only(moving, excess + simplex->vertex[size - 1]);
    for (size_t i = 0; i < size; i++) {
        simplex->vertex[i] -= violation * pivot_row[i];
    }
}

/* The margins for rounding hold only within the extents. A vertex that is not a number is not within them. */
static Truths is_within_extents(const Simplex *simplex)
{
    Truths within = ~(Truths){0};
    for (size_t i = 0; i + 1 < simplex->size; i++) {
        within &= sizes_of(simplex->vertex[i]) <= simplex->problem->extents[i];
    }
    return within;
}

/* Any solution u has r . u <= b, where r and b are the sums of w_k a_k and w_k b_k for any w >= 0. So there
 * is none if b is under the least that r . u can be within the extents. The last column of the inverse makes
 * r small. */
static Truths is_refuted(const Simplex *simplex)
{
    const size_t size = simplex->size;
    Floats weights[MOST_LANE_UNKNOWNS];
    for (size_t k = 0; k < size; k++) {
        const Floats weight = simplex->inverse[k * size + size - 1];
        weights[k] = only(weight > LEAST_PIVOT, weight);
    }
    Floats sums[MOST_LANE_UNKNOWNS];
    for (size_t i = 0; i < size; i++) {
        Floats sum = {0};
        for (size_t k = 0; k < size; k++) {
            sum = multiply_add(weights[k], simplex->cuts[k * size + i], sum);
        }
        sums[i] = sum;
    }
    Floats room = sums[size - 1];
    for (size_t i = 0; i + 1 < size; i++) {
        room += sizes_of(sums[i]) * simplex->problem->extents[i];
    }
    return (room < 0) & (room > -INFINITY);
}

static Proofs proofs_at_end(const Simplex *simplex, Truths inside)
{
    const Mask feasible = lanes_where(inside & is_within_extents(simplex));
    return (Proofs){feasible, feasible != EVERY_LANE ? lanes_where(is_refuted(simplex)) : 0};
}

#endif
