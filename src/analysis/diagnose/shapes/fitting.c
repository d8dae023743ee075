#include "analysis/diagnose/shapes/fitting.h"

#include "base/tolerances.h"
#include "solve/dense.h"
#include "solve/lp/clearance.h"

/* A column that keeps less than this share of its square, beyond the earlier ones, depends on them. */
static const double DEPENDENT = 1e-6;
/* Each round adds the worst point of each of this many runs of them. */
enum { RUNS = 32 };

Observations observations_new(Arena *arena, size_t count, size_t rank, size_t columns)
{
    return (Observations){count, rank, columns, NEW(arena, double, count *rank *columns),
                          NEW(arena, double, count *rank)};
}

/* Gaussian elimination on the normal equations, whose last column is the right-hand side. */
size_t fit_least_squares(const Observations *seen, double *solution)
{
    const size_t n = seen->columns;
    double normal[MOST_FITTED][MOST_FITTED + 1] = {{0}};
    for (size_t i = 0; i < seen->count * seen->rank; i++) {
        const double *row = seen->rows + i * n;
        for (size_t k = 0; k < n; k++) {
            dense_add(normal[k], row[k], row, n);
            normal[k][n] += row[k] * seen->values[i];
        }
    }
    double squares[MOST_FITTED];
    for (size_t k = 0; k < n; k++) {
        squares[k] = normal[k][k];
    }
    size_t settled = 0;
    for (size_t k = 0; k < n; k++) {
        const bool independent = normal[k][k] > DEPENDENT * squares[k] && squares[k] > 0;
        dense_divide(normal[k], independent ? normal[k][k] : INFINITY, n + 1);
        for (size_t other = 0; other < n; other++) {
            if (other != k) {
                dense_add(normal[other], -normal[other][k], normal[k], n + 1);
            }
        }
        settled += independent;
    }
    for (size_t k = 0; k < n; k++) {
        solution[k] = normal[k][n];
    }
    return settled;
}

static double miss_of(const Observations *seen, size_t point, const double *solution)
{
    double squares = 0;
    for (size_t i = point * seen->rank; i < (point + 1) * seen->rank; i++) {
        const double miss =
            seen->values[i] - dense_dot(seen->rows + i * seen->columns, solution, seen->columns);
        squares += miss * miss;
    }
    return sqrt(squares);
}

static Cone cone_of(Arena *arena, const Observations *seen, size_t point)
{
    Cone cone = {.rank = seen->rank};
    for (size_t k = 0; k < seen->rank; k++) {
        const size_t i = point * seen->rank + k;
        cone.rows[1 + k] = affine_of_factors(arena, seen->rows + i * seen->columns, seen->columns);
        cone.rows[1 + k].constant = -seen->values[i];
    }
    return cone;
}

/* Minimises the largest |value - rows . x|, by a linear program on the points that have been outside so far.
 * Fewer points can only narrow the zone, so once none is outside it, it is the least for all. No more points
 * decide it than one more than the unknowns, so the program stays small. */
double minimum_zone(Arena *arena, const Observations *seen, double *solution)
{
    Arena *scratch = arena_new(arena);
    Cones working = {0};
    double half = -1;
    fit_least_squares(seen, solution);
    for (size_t before = SIZE_MAX; working.count != before;) {
        before = working.count;
        for (size_t run = 0; run < RUNS; run++) {
            size_t worst = SIZE_MAX;
            double most = half + GEOMETRY_NOISE * fabs(half) + COEFFICIENT_NOISE;
            for (size_t i = run * seen->count / RUNS; i < (run + 1) * seen->count / RUNS; i++) {
                const double miss = miss_of(seen, i, solution);
                worst = miss > most ? i : worst;
                most = fmax(most, miss);
            }
            if (worst != SIZE_MAX) {
                PUSH(scratch, working, cone_of(scratch, seen, worst));
            }
        }
        const Indices unknowns =
            cones_variables(scratch, working.items, working.count, (Span){0, seen->columns});
        Lp *lp =
            clearance_new(scratch, working.items, working.count, unknowns, seen->columns, TRUE_CIRCLES).lp;
        double point[MOST_FITTED + 1] = {0};
        lp_load(lp, point, 0);
        solve_or_fail(arena, lp, lp_full_goal());
        lp_solution(lp, point);
        half = 0;
        for (size_t i = 0; i < working.count; i++) {
            half = fmax(half, cone_excess(&working.items[i], point));
        }
        for (size_t k = 0; k < seen->columns; k++) {
            solution[k] = point[k];
        }
    }
    arena_free(scratch);
    return 2 * half;
}
