/* The dual simplex: add the most violated cut, and drop the one whose multiplier reaches zero first. */
#include <math.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/lp/basis.h"

/* The inverse is computed anew once its updates may have magnified rounding errors by this much. */
static const double MOST_WEAR = 1e5;
/* After this many pivots for each unknown and cone, rounding is at fault, and the precision asked for is cut
 * tenfold; at most MOST_EASINGS times. */
enum { PATIENCE = 200, MOST_EASINGS = 4, MOST_ATTEMPTS = 7 };

typedef enum { SEEK_BOUNDS, SEEK_OPTIMUM } Phase;

LpGoal lp_full_goal(void)
{
    return (LpGoal){-INFINITY, INFINITY, LP_PRECISION};
}

void lp_restart(Lp *lp)
{
    basis_copy(&lp->basis, &lp->start, lp->size);
}

double lp_value(const Lp *lp)
{
    double value = 0;
    for (size_t i = 0; i < lp->size; i++) {
        value += lp->objective[i] * lp->vertex[i];
    }
    return value;
}

/* Harris's ratio test. The new cut's normal is the sum of column_k a_k. Giving it the multiplier t leaves
 * multiplier_k - t column_k to cut k, so the cut with the least multiplier_k / column_k, of those with
 * column_k > 0, must leave. Ratios within a leeway count as equal, and the shadows choose among them. A pin
 * leaves before any of these.
 *
 * Returns lp->size if no cut can leave: t may then grow without bound, which shows that no point satisfies
 * the cuts. */
static size_t choose_leaving(const Lp *lp, double largest)
{
    const Basis *basis = &lp->basis;
    const double *column = lp->column;
    const double smallest_pivot = LP_PIVOT * lp->caution * largest;
    const double leeway = LP_MULTIPLIER * lp->caution * lp->caution * lp->objective_size;
    size_t leaving = lp->size;
    double firmest_pin = smallest_pivot;
    double longest_step = INFINITY;
    for (size_t k = 0; k < lp->size; k++) {
        if (basis->cuts[k].kind == CUT_PIN && fabs(column[k]) > firmest_pin) {
            firmest_pin = fabs(column[k]);
            leaving = k;
        } else if (column[k] > smallest_pivot) {
            const double step = (basis->multipliers[k] + leeway) / column[k];
            longest_step = step < longest_step ? step : longest_step;
        }
    }
    if (leaving < lp->size) {
        return leaving;
    }
    for (size_t k = 0; k < lp->size; k++) {
        if (column[k] > smallest_pivot && basis->multipliers[k] <= longest_step * column[k] &&
            (leaving == lp->size ||
             basis->shadows[k] * column[leaving] < basis->shadows[leaving] * column[k])) {
            leaving = k;
        }
    }
    return leaving;
}

/* Whenever the objective makes real progress, the shadows start afresh: positive, and no two alike. */
static void update_multipliers(Lp *lp, size_t leaving)
{
    Basis *basis = &lp->basis;
    const bool pin = basis->cuts[leaving].kind == CUT_PIN;
    const bool afresh = pin || basis->multipliers[leaving] > LP_MULTIPLIER * lp->objective_size;
    const double step = pin ? 0 : basis->multipliers[leaving] / lp->column[leaving];
    const double shadow_step = basis->shadows[leaving] / lp->column[leaving];
    for (size_t k = 0; k < lp->size; k++) {
        const double multiplier = k == leaving ? step : basis->multipliers[k] - step * lp->column[k];
        const double shadow = k == leaving ? shadow_step : basis->shadows[k] - shadow_step * lp->column[k];
        basis->multipliers[k] = multiplier > 0 ? multiplier : 0;
        basis->shadows[k] = afresh || !(shadow > 0) ? 1 + 0.618 / (double)(k + 1) : shadow;
    }
}

/* The new w of the place that changed keeps every other cut tight, so the vertex moves by -violation w onto
 * the new one. The objective falls by the violation times the new multiplier. */
static bool pivot(Lp *lp, const Cut *cut, double violation)
{
    const double largest = basis_express(lp, cut);
    const size_t leaving = choose_leaving(lp, largest);
    if (leaving == lp->size) {
        return false;
    }
    update_multipliers(lp, leaving);
    lp->basis.wear += 10 + largest / fabs(lp->column[leaving]);
    basis_exchange(lp, leaving, cut);
    for (size_t i = 0; i < lp->size; i++) {
        lp->vertex[i] -= violation * lp->basis.inverse[leaving * lp->size + i];
    }
    return true;
}

static void find_vertex(Lp *lp, const double *constants)
{
    memset(lp->vertex, 0, lp->size * sizeof(double));
    basis_refine_vertex(lp, constants);
}

static bool refresh(Lp *lp, const double *constants)
{
    if (!basis_refactor(lp)) {
        return false;
    }
    find_vertex(lp, constants);
    basis_refine_vertex(lp, constants);
    return true;
}

static double wall_load(const Lp *lp)
{
    double load = 0;
    for (size_t k = 0; k < lp->size; k++) {
        load += lp->basis.cuts[k].kind == CUT_WALL ? lp->basis.multipliers[k] : 0;
    }
    return load;
}

/* The multipliers are never negative, so the value at the vertex bounds the optimum from above. LP_STALLED
 * here means that there is no answer yet. */
static LpStatus judge(const Lp *lp, LpGoal goal, double violation, double tolerance)
{
    const double value = lp_value(lp);
    if (violation <= tolerance) {
        return LP_OPTIMAL;
    }
    return value < goal.floor ? LP_BELOW : value - violation > goal.ceiling ? LP_ABOVE : LP_STALLED;
}

static LpStatus run(Lp *lp, Phase phase, LpGoal goal)
{
    const double *constants = phase == SEEK_BOUNDS ? lp->zeros : lp->constants;
    double tolerance = goal.precision * (phase == SEEK_BOUNDS ? 1 : lp->scale);
    const size_t patience = PATIENCE * (lp->size + 1) + 4 * lp->cone_count;
    find_vertex(lp, constants);
    for (size_t turn = 1; turn <= patience * (MOST_EASINGS + 1); turn++) {
        tolerance *= turn % patience == 0 ? 10 : 1;
        if (phase == SEEK_BOUNDS && wall_load(lp) <= LP_MULTIPLIER * lp->objective_size) {
            return LP_BELOW;
        }
        Cut cut;
        const double accepted = tolerance + lp->roughness * lp->scale;
        double violation = most_violated(lp, phase == SEEK_BOUNDS ? lp->all : lp->watched, constants, &cut);
        LpStatus status = judge(lp, goal, violation, accepted);
        if (phase == SEEK_OPTIMUM && (status == LP_OPTIMAL || status == LP_ABOVE)) {
            violation = widen_watch(lp, violation, &cut);
            status = judge(lp, goal, violation, accepted);
        }
        bool doubtful = false;
        if (status != LP_STALLED) {
            /* An answer stands only if the vertex lies on its cuts, and their multipliers make up the
             * objective. */
            const double residual = basis_refine_vertex(lp, constants);
            const bool dual_holds =
                lp->objective_size == 0 ||
                basis_dual_residual(lp) <= LP_DUAL_LEEWAY * goal.precision * lp->objective_size;
            if (residual <= tolerance && (dual_holds || lp->basis.wear == 0)) {
                return dual_holds ? status : LP_STALLED;
            }
            doubtful = residual > 100 * tolerance || !dual_holds;
        } else if (!pivot(lp, &cut, violation)) {
            if (lp->basis.wear == 0) {
                return LP_INFEASIBLE;
            }
            doubtful = true;
        }
        if ((doubtful || lp->basis.wear > MOST_WEAR) && !refresh(lp, constants)) {
            break;
        }
    }
    return LP_STALLED;
}

/* With every constant at zero, the cones leave only their rays. Pivots there replace the walls by tangents,
 * unless a ray keeps the objective pressed against a wall. */
bool lp_set_objective(Lp *lp, Affine objective)
{
    memset(lp->objective, 0, lp->size * sizeof(double));
    lp->objective_size = 0;
    if (lp->size > 0) {
        objective =
            affine_within(objective, (Span){lp->unknowns.items[0], lp->unknowns.items[lp->size - 1] + 1});
    }
    for (size_t i = 0; i < objective.count; i++) {
        const size_t position = indices_find(lp->unknowns, objective.terms[i].variable);
        if (position < lp->size) {
            lp->objective[position] = objective.terms[i].factor;
            lp->objective_size = fmax(lp->objective_size, fabs(objective.terms[i].factor));
        }
    }
    basis_reset(lp);
    run(lp, SEEK_BOUNDS, lp_full_goal());
    const bool bounded = wall_load(lp) <= LP_RAY_GAIN * lp->objective_size;
    for (size_t k = 0; k < lp->size; k++) {
        if (lp->basis.cuts[k].kind == CUT_WALL) {
            lp->basis.cuts[k].kind = CUT_PIN;
            lp->basis.multipliers[k] = 0;
        }
    }
    basis_copy(&lp->start, &lp->basis, lp->size);
    return bounded;
}

/* A pivot that is only rounding error can lead into a basis too near singular to go on from. A fresh start
 * takes another path: first with larger pivots, and then with a coarser precision too. */
LpStatus lp_solve(Lp *lp, LpGoal goal)
{
    LpStatus status = run(lp, SEEK_OPTIMUM, goal);
    for (int attempt = 0; attempt < MOST_ATTEMPTS && status == LP_STALLED; attempt++) {
        lp_restart(lp);
        lp->caution = pow(10, attempt % 3 + (attempt > 0));
        goal.precision *= attempt >= 2 ? 10 : 1;
        status = run(lp, SEEK_OPTIMUM, goal);
    }
    lp->caution = 1;
    return status;
}

LpStatus lp_solve_roughly(Lp *lp, double floor, double roughness)
{
    lp->roughness = roughness;
    const LpStatus status = lp_solve(lp, (LpGoal){floor, INFINITY, LP_PRECISION});
    lp->roughness = 0;
    return status;
}

/* What is still violated is mostly a disc, at the corner between two of its own tangents. Drawing every
 * tangent in by twice the violation brings such a corner inside. */
double lp_value_reached(Lp *lp)
{
    Cut cut;
    const double violation = most_violated(lp, lp->all, lp->constants, &cut);
    memcpy(lp->work, lp->vertex, lp->size * sizeof(double));
    for (size_t k = 0; k < lp->size; k++) {
        const double step = lp->basis.cuts[k].kind == CUT_TANGENT ? 2 * violation : 0;
        for (size_t i = 0; i < lp->size; i++) {
            lp->vertex[i] -= step * lp->basis.inverse[k * lp->size + i];
        }
    }
    const double value = most_violated(lp, lp->all, lp->constants, &cut) <= LP_PRECISION * lp->scale
                             ? lp_value(lp)
                             : -INFINITY;
    memcpy(lp->vertex, lp->work, lp->size * sizeof(double));
    return value;
}
