#include "solve/lp/basis.h"

#include <math.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/lp/interrupt.h"

/* A row with no more than one entry in so many is quicker to add entry by entry. */
enum { SPARSE_ROW = 3 };

Basis basis_new(Arena *arena, size_t size)
{
    return (Basis){.cuts = NEW(arena, Cut, size),
                   .inverse = NEW(arena, double, size *size),
                   .multipliers = NEW(arena, double, size),
                   .shadows = NEW(arena, double, size)};
}

void basis_copy(Basis *target, const Basis *source, size_t size)
{
    memcpy(target->cuts, source->cuts, size * sizeof(Cut));
    memcpy(target->inverse, source->inverse, size * size * sizeof(double));
    memcpy(target->multipliers, source->multipliers, size * sizeof(double));
    memcpy(target->shadows, source->shadows, size * sizeof(double));
    target->wear = source->wear;
}

void basis_reset(Lp *lp)
{
    Basis *basis = &lp->basis;
    memset(basis->inverse, 0, lp->size * lp->size * sizeof(double));
    for (size_t k = 0; k < lp->size; k++) {
        const double sign = lp->objective[k] < 0 ? -1 : 1;
        basis->cuts[k] = (Cut){lp->objective[k] != 0 ? CUT_WALL : CUT_PIN, k, {sign}};
        basis->inverse[k * lp->size + k] = sign;
        basis->multipliers[k] = fabs(lp->objective[k]);
        basis->shadows[k] = 1;
    }
    basis->wear = 0;
}

/* The factor of row `row` of its cone in a tangent's normal. */
static double row_factor(const Cut *cut, size_t row)
{
    return row == 0 ? -1 : cut->direction[row - 1];
}

/* a . vector, for the cut's normal a. */
static double cut_apply(const Lp *lp, const Cut *cut, const double *vector)
{
    if (cut->kind != CUT_TANGENT) {
        return cut->direction[0] * vector[cut->index];
    }
    const ConeRows cone = lp->cones[cut->index];
    const size_t *starts = lp->matrix.starts + cone.first_row;
    double total = 0;
    for (size_t row = 0; row <= cone.rank; row++) {
        for (size_t i = starts[row]; i < starts[row + 1]; i++) {
            total += row_factor(cut, row) * lp->matrix.terms[i].factor * vector[lp->matrix.terms[i].variable];
        }
    }
    return total;
}

static double cut_limit(const Lp *lp, const Cut *cut, const double *constants)
{
    if (cut->kind != CUT_TANGENT) {
        return cut->kind == CUT_WALL;
    }
    const ConeRows cone = lp->cones[cut->index];
    double limit = 0;
    for (size_t row = 0; row <= cone.rank; row++) {
        limit -= row_factor(cut, row) * constants[cone.first_row + row];
    }
    return limit;
}

static void add_normal(const Lp *lp, const Cut *cut, double factor, double *target)
{
    if (cut->kind != CUT_TANGENT) {
        target[cut->index] += factor * cut->direction[0];
        return;
    }
    const ConeRows cone = lp->cones[cut->index];
    const size_t *starts = lp->matrix.starts + cone.first_row;
    for (size_t row = 0; row <= cone.rank; row++) {
        const double weight = factor * row_factor(cut, row);
        for (size_t i = starts[row]; i < starts[row + 1]; i++) {
            target[lp->matrix.terms[i].variable] += weight * lp->matrix.terms[i].factor;
        }
    }
}

double basis_express(Lp *lp, const Cut *cut)
{
    const size_t size = lp->size;
    double *restrict normal = lp->work;
    double *restrict column = lp->column;
    memset(normal, 0, size * sizeof(double));
    add_normal(lp, cut, 1, normal);
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        lp->nonzeros[count] = i;
        count += fabs(normal[i]) > lp->noise[i];
    }
    double largest = 0;
    for (size_t k = 0; k < size; k++) {
        const double *row = lp->basis.inverse + k * size;
        double factor = 0;
        for (size_t at = 0; at < count; at++) {
            factor += normal[lp->nonzeros[at]] * row[lp->nonzeros[at]];
        }
        column[k] = factor;
        largest = fabs(factor) > largest ? fabs(factor) : largest;
    }
    return largest;
}

/* total += factor * term. Written four at a time, which compilers turn into vector code. */
static void add_row(double *restrict total, double factor, const double *restrict term, size_t size)
{
    size_t i = 0;
    for (; i + 4 <= size; i += 4) {
        total[i] += factor * term[i];
        total[i + 1] += factor * term[i + 1];
        total[i + 2] += factor * term[i + 2];
        total[i + 3] += factor * term[i + 3];
    }
    for (; i < size; i++) {
        total[i] += factor * term[i];
    }
}

/* With the new normal written as the sum of c_k a_k, and l the place that it takes:
 *
 *     w_l <- w_l / c_l,    and then  w_k <- w_k - c_k w_l  for every other k. */
void basis_exchange(Lp *lp, size_t leaving, const Cut *cut)
{
    const size_t size = lp->size;
    double *pivot_row = lp->basis.inverse + leaving * size;
    const double reciprocal = 1 / lp->column[leaving];
    if (lp->heeded != NULL) {
        fail_if_interrupted(lp->heeded);
    }
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        pivot_row[i] *= reciprocal;
        lp->nonzeros[count] = i;
        count += pivot_row[i] != 0;
    }
    size_t updated = 4;
    for (size_t k = 0; k < size; k++) {
        const double factor = -lp->column[k];
        double *row = lp->basis.inverse + k * size;
        if (k == leaving || factor == 0) {
            continue;
        }
        updated++;
        if (SPARSE_ROW * count > size) {
            add_row(row, factor, pivot_row, size);
            continue;
        }
        for (size_t at = 0; at < count; at++) {
            row[lp->nonzeros[at]] += factor * pivot_row[lp->nonzeros[at]];
        }
    }
    lp->basis.cuts[leaving] = *cut;
    lp->effort += (double)(updated * size + lp->matrix.starts[lp->row_count]);
}

static void swap_places(Lp *lp, size_t first, size_t second)
{
    double *rows[] = {lp->basis.inverse + first * lp->size, lp->basis.inverse + second * lp->size};
    for (size_t i = 0; i < lp->size; i++) {
        const double entry = rows[0][i];
        rows[0][i] = rows[1][i];
        rows[1][i] = entry;
    }
    const double factor = lp->column[first];
    lp->column[first] = lp->column[second];
    lp->column[second] = factor;
}

/* Gauss-Jordan with partial pivoting, as exchanges from the identity. */
bool basis_refactor(Lp *lp)
{
    Basis *basis = &lp->basis;
    memset(basis->inverse, 0, lp->size * lp->size * sizeof(double));
    for (size_t k = 0; k < lp->size; k++) {
        basis->inverse[k * lp->size + k] = 1;
    }
    for (size_t k = 0; k < lp->size; k++) {
        const Cut cut = basis->cuts[k];
        basis_express(lp, &cut);
        size_t best = k;
        for (size_t other = k + 1; other < lp->size; other++) {
            best = fabs(lp->column[other]) > fabs(lp->column[best]) ? other : best;
        }
        if (!(fabs(lp->column[best]) > CANCELLATION)) {
            return false;
        }
        swap_places(lp, k, best);
        basis_exchange(lp, k, &cut);
    }
    basis->wear = 0;
    basis_refine_multipliers(lp);
    return true;
}

/* vertex += the sum of (b_k - a_k . vertex) w_k */
double basis_refine_vertex(Lp *lp, const double *constants)
{
    double largest = 0;
    for (size_t k = 0; k < lp->size; k++) {
        const Cut *cut = &lp->basis.cuts[k];
        lp->work[k] = cut_limit(lp, cut, constants) - cut_apply(lp, cut, lp->vertex);
        largest = fabs(lp->work[k]) > largest ? fabs(lp->work[k]) : largest;
    }
    for (size_t k = 0; k < lp->size; k++) {
        if (lp->work[k] != 0) {
            add_row(lp->vertex, lp->work[k], lp->basis.inverse + k * lp->size, lp->size);
        }
    }
    return largest;
}

double basis_dual_residual(Lp *lp)
{
    memcpy(lp->work, lp->objective, lp->size * sizeof(double));
    for (size_t k = 0; k < lp->size; k++) {
        add_normal(lp, &lp->basis.cuts[k], -lp->basis.multipliers[k], lp->work);
    }
    double largest = 0;
    for (size_t i = 0; i < lp->size; i++) {
        largest = fabs(lp->work[i]) > largest ? fabs(lp->work[i]) : largest;
    }
    return largest;
}

/* multiplier_k += w_k . (objective - the sum of multiplier_j a_j) */
void basis_refine_multipliers(Lp *lp)
{
    Basis *basis = &lp->basis;
    const double before = basis_dual_residual(lp);
    memcpy(lp->column, basis->multipliers, lp->size * sizeof(double));
    for (size_t k = 0; k < lp->size; k++) {
        double multiplier = basis->multipliers[k];
        for (size_t i = 0; i < lp->size; i++) {
            multiplier += basis->inverse[k * lp->size + i] * lp->work[i];
        }
        basis->multipliers[k] = basis->cuts[k].kind == CUT_PIN || multiplier < 0 ? 0 : multiplier;
    }
    /* On a basis that is nearly singular, refining can do harm. */
    if (!(basis_dual_residual(lp) <= before)) {
        memcpy(basis->multipliers, lp->column, lp->size * sizeof(double));
    }
}
