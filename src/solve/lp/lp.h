/* A dense dual simplex for small problems: maximise a linear objective over cones.
 *
 * A disc stays a disc. Its most violated tangent is the direction of its present offset, and that tangent is
 * the next cut. The basis is one cut for each unknown, with the inverse of their normals held explicitly.
 * Variables that are not unknowns are data: loading them changes only the right-hand side, which leaves the
 * last basis dual feasible, so a warm solve takes a few pivots. Only lp_new and lp_multipliers allocate. */
#ifndef SOLVE_LP_LP_H
#define SOLVE_LP_LP_H

#include "solve/cone.h"

typedef struct Lp Lp;

/* What stands for every disc: itself if `facets` is 0, or else a polygon whose normals are at 2 pi k / facets
 * from the first row of the offset, and whose apothem is `apothem` times the radius. */
typedef struct {
    size_t facets;
    double apothem;
} Polygon;

static const Polygon TRUE_CIRCLES = {0, 1};

/* The radius of its corners, as a share of the disc's. */
double polygon_corner(Polygon polygon);

typedef enum {
    LP_OPTIMAL,
    LP_INFEASIBLE,
    LP_BELOW,  /* the optimum, if there is one, is under the goal's floor */
    LP_ABOVE,  /* the optimum is over the goal's ceiling */
    LP_STALLED /* rounding kept the simplex from ending */
} LpStatus;

/* When to stop early. `ceiling` is only for an objective that every slack is reduced by, such as a clearance:
 * there, any point less its worst violation is a solution. */
typedef struct {
    double floor, ceiling;
    double precision; /* the violation to accept, as a share of the largest constant */
} LpGoal;

LpGoal lp_full_goal(void);

/* `unknowns` are in rising order. The data start at zero, and so does the objective. */
Lp *lp_new(Arena *arena, const Cone *cones, size_t count, Indices unknowns, Polygon polygon);

/* Maximises the terms of `objective` that are unknowns. Returns false if it grows without bound along a ray,
 * which does not depend on the data; the problem cannot then be solved. */
bool lp_set_objective(Lp *lp, Affine objective);
/* Goes back to the basis that lp_set_objective found, so that what follows does not depend on what went
 * before. */
void lp_restart(Lp *lp);

/* Takes the data from `point`, which is indexed by variable, and adds `ease` to every slack. */
void lp_load(Lp *lp, const double *point, double ease);
LpStatus lp_solve(Lp *lp, LpGoal goal);

/* Accepts a violation of `roughness` times the largest constant, but keeps the multipliers to full precision.
 * So the value is still a proven bound. */
LpStatus lp_solve_roughly(Lp *lp, double floor, double roughness);

/* The objective at the present basis: never under the optimum. */
double lp_value(const Lp *lp);
/* After a rough solve: a value that the optimum is proven to reach, or minus infinity. */
double lp_value_reached(Lp *lp);
/* Writes the unknowns into `point`, which is indexed by variable. */
void lp_solution(const Lp *lp, double *point);
/* One for each cone that acts: with their forms added, the objective has no unknown left. */
Multipliers lp_multipliers(Arena *arena, Lp *lp);

/* The weight alone of one cone's multiplier. */
double lp_weight(const Lp *lp, size_t cone);

/* The multiplications done so far, roughly: a measure of effort that is the same on every machine. */
double lp_effort(const Lp *lp);

#endif
