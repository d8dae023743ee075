/* Finding the next cut. Of many cones few ever act, and they tend to be those that are tightest with the
 * unknowns at zero. So those are watched at every pivot, and the others are looked at only to confirm an
 * answer. */
#include <math.h>

#include "solve/lp/basis.h"

/* For each unknown: how many cones are watched at first, and how many there must be for it to pay. */
enum { WATCHED_AT_FIRST = 2, WORTH_WATCHING = 10 };

static inline double row_value(const Lp *lp, size_t row, const double *constants)
{
    double value = constants[row];
    for (size_t i = lp->matrix.starts[row]; i < lp->matrix.starts[row + 1]; i++) {
        value += lp->matrix.terms[i].factor * lp->vertex[lp->matrix.terms[i].variable];
    }
    return value;
}

/* The angle of (x, y) in turns, to within 0.001: near enough to start the search for a facet. */
static double rough_turns(double x, double y)
{
    const double ratio = (fabs(y) - fabs(x)) / (fabs(y) + fabs(x));
    const double quarter = 0.125 + ratio * (0.125 + 0.04345 * (1 - fabs(ratio)));
    const double half = x < 0 ? 0.5 - quarter : quarter;
    return y < 0 ? 1 - half : half;
}

static double facet_reach(const Lp *lp, size_t facet, const double *offset)
{
    return lp->facet_normals[facet][0] * offset[0] + lp->facet_normals[facet][1] * offset[1];
}

static size_t nearest_facet(const Lp *lp, const double *offset)
{
    const size_t count = lp->polygon.facets;
    size_t facet = (size_t)(rough_turns(offset[0], offset[1]) * (double)count + 0.5);
    for (facet = facet < count ? facet : 0;;) {
        const size_t after = facet + 1 < count ? facet + 1 : 0;
        const size_t before = (facet > 0 ? facet : count) - 1;
        const double reach = facet_reach(lp, facet, offset);
        if (facet_reach(lp, after, offset) > reach) {
            facet = after;
        } else if (facet_reach(lp, before, offset) > reach) {
            facet = before;
        } else {
            return facet;
        }
    }
}

/* Of a cone's tangents d . offset <= slack, the most violated has d = offset / |offset|. Squares are compared
 * first, so that a cone which cannot beat the worst so far costs no root. */
double most_violated(const Lp *lp, Indices among, const double *constants, Cut *cut)
{
    double worst = 0;
    for (size_t at = 0; at < among.count; at++) {
        const size_t i = among.items[at];
        const ConeRows cone = lp->cones[i];
        const bool faceted = cone.rank == 2 && lp->polygon.facets > 0;
        const double slack = row_value(lp, cone.first_row, constants);
        double offset[MOST_RANK] = {0};
        double squares = 0;
        for (size_t k = 0; k < cone.rank; k++) {
            offset[k] = row_value(lp, cone.first_row + 1 + k, constants);
            squares += offset[k] * offset[k];
        }
        const double room = (slack + worst) * (faceted ? lp->polygon.apothem : 1);
        if (room >= 0 && squares <= room * room) {
            continue;
        }
        if (!(squares > 0)) {
            worst = -slack;
            *cut = (Cut){CUT_TANGENT, i, {0}};
        } else if (!faceted) {
            const double length = sqrt(squares);
            worst = length - slack;
            *cut = (Cut){CUT_TANGENT, i, {offset[0] / length, offset[1] / length, offset[2] / length}};
        } else {
            const size_t facet = nearest_facet(lp, offset);
            if (facet_reach(lp, facet, offset) - slack > worst) {
                worst = facet_reach(lp, facet, offset) - slack;
                *cut = (Cut){CUT_TANGENT, i, {lp->facet_normals[facet][0], lp->facet_normals[facet][1]}};
            }
        }
    }
    return worst;
}

void watch_tightest(Lp *lp)
{
    if (lp->size == 0 || lp->cone_count < WORTH_WATCHING * lp->size) {
        return;
    }
    double *excesses = lp->excesses;
    for (size_t i = 0; i < lp->cone_count; i++) {
        const double *rows = lp->constants + lp->cones[i].first_row;
        double squares = 0;
        for (size_t k = 1; k <= lp->cones[i].rank; k++) {
            squares += rows[k] * rows[k];
        }
        excesses[i] = sqrt(squares) / lp->polygon.apothem - rows[0];
    }
    const size_t most = WATCHED_AT_FIRST * lp->size;
    size_t *watched = lp->watched.items;
    double least = -INFINITY;
    for (size_t i = 0; i < lp->cone_count; i++) {
        if (i < most || excesses[i] > least) {
            size_t at = i < most ? i : most - 1;
            for (; at > 0 && excesses[watched[at - 1]] < excesses[i]; at--) {
                watched[at] = watched[at - 1];
            }
            watched[at] = i;
            least = excesses[watched[i < most ? i : most - 1]];
        }
    }
    lp->watched.count = most;
}

/* The vertex moves a cone's excess by no more than its length times the cone's slope. */
static Indices find_suspects(Lp *lp, double violation)
{
    double squares = 0;
    for (size_t i = 0; i < lp->size; i++) {
        squares += lp->vertex[i] * lp->vertex[i];
    }
    const double length = sqrt(squares);
    Indices suspects = {lp->suspects, 0, lp->cone_count};
    for (size_t i = 0; i < lp->cone_count; i++) {
        suspects.items[suspects.count] = i;
        suspects.count += lp->excesses[i] + lp->slopes[i] * length > violation;
    }
    return suspects;
}

double widen_watch(Lp *lp, double violation, Cut *cut)
{
    if (lp->watched.count == lp->cone_count) {
        return violation;
    }
    Cut worst = {0};
    const double whole = most_violated(lp, find_suspects(lp, violation), lp->constants, &worst);
    if (whole > violation) {
        *cut = worst;
        size_t at = 0;
        while (at < lp->watched.count && lp->watched.items[at] != worst.index) {
            at++;
        }
        lp->watched.items[at] = worst.index;
        lp->watched.count += at == lp->watched.count;
    }
    return fmax(whole, violation);
}
