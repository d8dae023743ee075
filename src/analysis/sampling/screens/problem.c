#include "analysis/sampling/screens/problem.h"

#include <float.h>
#include <string.h>

#include "solve/lp/basis.h"
#include "solve/lp/clearance.h"

/* The extents only scale the rounding errors, so a rough bound will do. */
static const double EXTENT_ROUGHNESS = 1e-2;
/* The first basis is optimal for the nominal parts. Its polygons keep two tangents from being nearly
 * parallel. */
static const Polygon FIRST_POLYGON = {7, 1};
/* Most unknowns do not change the clearance. So each is pulled this slightly, or the pivots could go in
 * circles. */
static const double TIE_BREAK = 1e-4;

/* A coarse mesh has one half-space in so many. */
enum { FEWEST_IN_MESH = 96, COARSENESS = 7 };

/* The variables are the plan's inputs, and then the unknowns. */
typedef struct {
    Arena *scratch;
    const Plan *plan;
    Cones cones;
    Indices unknowns;
    Magnitude *variables;
} Posing;

static Cone input_parts(const Posing *posing, Cone cone)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        cone.rows[row] = input_part(posing->plan, cone.rows[row]);
    }
    return cone;
}

static const LaneFactors *moves_of(Arena *arena, const Posing *posing, const Cone *cone)
{
    LaneFactors *moves = NEW(arena, LaneFactors, posing->unknowns.count);
    for (size_t k = 0; k < posing->unknowns.count; k++) {
        for (size_t row = 0; row <= cone->rank; row++) {
            moves[k][row] = (float)affine_factor(cone->rows[row], posing->unknowns.items[k]);
        }
    }
    return (const LaneFactors *)moves;
}

/* Holds every placement that the judge would accept: a polygon lies in the circle through its corners. */
static Cone widened(const Posing *posing, Cone cone)
{
    cone.rows[0].constant += 2 * posing->plan->system->allowance;
    if (cone.rank == 2) {
        cone.rows[0] = affine_scale(posing->scratch, polygon_corner(posing->plan->polygon), cone.rows[0]);
    }
    return cone;
}

/* Bounds each unknown over all samples, by giving each cone all the slack that the inputs could. */
static bool find_extents(const Posing *posing, float *extents)
{
    Cone *loosest = COPY(posing->scratch, Cone, posing->cones.items, posing->cones.count);
    for (size_t i = 0; i < posing->cones.count; i++) {
        const Cone data = input_parts(posing, loosest[i]);
        for (size_t row = 0; row <= data.rank; row++) {
            loosest[i].rows[row] =
                affine_within(loosest[i].rows[row], (Span){posing->plan->input_count, SIZE_MAX});
        }
        loosest[i].rows[0].constant = cone_magnitude(&data, posing->variables).size;
    }
    Lp *lp = lp_new(posing->scratch, loosest, posing->cones.count, posing->unknowns, TRUE_CIRCLES);
    for (size_t i = 0; i < 2 * posing->unknowns.count; i++) {
        const size_t unknown = posing->unknowns.items[i / 2];
        if (!lp_set_objective(lp, affine_variable(posing->scratch, i % 2 == 0 ? 1 : -1, unknown)) ||
            lp_solve_roughly(lp, -INFINITY, EXTENT_ROUGHNESS) != LP_OPTIMAL) {
            return false;
        }
        extents[i / 2] = fmaxf(extents[i / 2], (float)((1 + EXTENT_ROUGHNESS) * lp_value(lp)));
        posing->variables[unknown].size = extents[i / 2];
    }
    return true;
}

static float *in_single_precision(Arena *arena, const double *numbers, size_t count)
{
    float *rounded = NEW(arena, float, count);
    for (size_t i = 0; i < count; i++) {
        rounded[i] = (float)numbers[i];
    }
    return rounded;
}

static bool find_first_basis(Arena *arena, const Posing *posing, LaneProblem *problem)
{
    const size_t variable = posing->plan->point_size;
    const Clearance clearance = clearance_new(posing->scratch, posing->cones.items, posing->cones.count,
                                              posing->unknowns, variable, FIRST_POLYGON);
    Sum objective = {.arena = posing->scratch};
    for (size_t i = 0; i < posing->unknowns.count; i++) {
        sum_add_term(&objective, TIE_BREAK * cos((double)i), posing->unknowns.items[i]);
    }
    sum_add_term(&objective, 1, variable);
    if (clearance.unlimited || !lp_set_objective(clearance.lp, sum_finish(&objective)) ||
        lp_solve_roughly(clearance.lp, -INFINITY, EXTENT_ROUGHNESS) != LP_OPTIMAL) {
        return false;
    }
    const Basis *basis = &clearance.lp->basis;
    LaneTangent *tangents = NEW(arena, LaneTangent, problem->size);
    for (size_t k = 0; k < problem->size; k++) {
        const Cut *cut = &basis->cuts[k];
        if (cut->kind != CUT_TANGENT) {
            return false;
        }
        tangents[k] = (LaneTangent){
            cut->index, {(float)cut->direction[0], (float)cut->direction[1], (float)cut->direction[2]}};
    }
    problem->tangents = tangents;
    problem->inverse = in_single_precision(arena, basis->inverse, problem->size * problem->size);
    problem->multipliers = in_single_precision(arena, basis->multipliers, problem->size);
    return true;
}

/* A refutation rounds twice more for each unknown: in the sum of the cuts, and in the sum over the extents.
 */
static LaneConstraint constraint_of(Arena *arena, const Posing *posing, const Cone *cone)
{
    const Polygon polygon = cone->rank == 2 ? posing->plan->polygon : TRUE_CIRCLES;
    const Magnitude magnitude = cone_magnitude(cone, posing->variables);
    const double rounding = magnitude.error +
                            2 * (double)(posing->unknowns.count + 1) * FLT_EPSILON * magnitude.size +
                            LANE_UNDERFLOW;

    Cone data = input_parts(posing, *cone);
    data.rows[0].constant += rounding;
    return (LaneConstraint){lane_cone(arena, &data), moves_of(arena, posing, cone),
                            (float)(polygon.apothem / polygon_corner(polygon)),
                            (float)(2 * rounding + 2 * posing->plan->system->allowance)};
}

/* Returns none unless they are a mesh. A slab among them makes two. The last comes first, and so is in the
 * coarse mesh: it may be a probe's limit. */
static Cones half_spaces_of(Arena *arena, Cones cones)
{
    Cones halves = {0};
    size_t slabs = 0;
    for (size_t i = cones.count; i-- > 0;) {
        const Cone *cone = &cones.items[i];
        if (cone->rank > 1) {
            return (Cones){0};
        }
        for (int sign = 1; sign >= 1 - 2 * (int)cone->rank; sign -= 2) {
            const Affine offset = cone->rank > 0 ? cone->rows[1] : affine_constant(0);
            PUSH(arena, halves, (Cone){0, {affine_add(arena, cone->rows[0], sign, offset)}});
        }
        slabs += cone->rank;
    }
    return cones.count - slabs >= FEWEST_IN_MESH ? halves : (Cones){0};
}

/* Returns the number of those that make a coarse mesh, or zero if they are no mesh. */
static size_t take_cones(Posing *posing, Cones given)
{
    const Cones halves = half_spaces_of(posing->scratch, given);
    const bool is_mesh = halves.count > 0;
    const Cones cones = is_mesh ? halves : given;
    const size_t stride = is_mesh ? COARSENESS : 1;
    for (size_t turn = 0; turn < stride; turn++) {
        for (size_t i = turn; i < cones.count; i += stride) {
            PUSH(posing->scratch, posing->cones, widened(posing, cones.items[i]));
        }
    }
    while (is_mesh && posing->cones.count % MESH_RUN != 0) {
        PUSH(posing->scratch, posing->cones, widened(posing, cones.items[0]));
    }
    return is_mesh ? (cones.count / COARSENESS / MESH_RUN + 1) * MESH_RUN : 0;
}

static const LaneMesh *mesh_of(Arena *arena, const LaneProblem *problem, size_t coarse)
{
    const size_t unknowns = problem->size - 1;
    float *slopes = NEW(arena, float, problem->count *unknowns);
    float margin = 0;
    for (size_t i = 0; i < problem->count; i++) {
        for (size_t k = 0; k < unknowns; k++) {
            slopes[(i / MESH_RUN * unknowns + k) * MESH_RUN + i % MESH_RUN] =
                problem->constraints[i].moves[k][0];
        }
        margin = fmaxf(margin, problem->constraints[i].margin);
    }
    return KEEP(arena, LaneMesh, coarse, slopes, margin * (1 + 2 * MESH_RUN * FLT_EPSILON));
}

static const LaneProblem *pose(Arena *arena, Posing *posing, const Magnitude *inputs, Cones cones)
{
    const Plan *plan = posing->plan;
    posing->unknowns =
        cones_variables(posing->scratch, cones.items, cones.count, (Span){plan->input_count, SIZE_MAX});
    LaneProblem problem = {.size = posing->unknowns.count + 1};
    if (problem.size == 1 || problem.size > MOST_LANE_UNKNOWNS) {
        return NULL;
    }
    posing->variables = NEW(posing->scratch, Magnitude, plan->point_size);
    memcpy(posing->variables, inputs, plan->input_count * sizeof *inputs);
    const size_t coarse = take_cones(posing, cones);
    problem.count = posing->cones.count;
    float *extents = NEW(arena, float, problem.size);
    if (!find_extents(posing, extents) || !find_first_basis(arena, posing, &problem)) {
        return NULL;
    }
    LaneConstraint *constraints = NEW(arena, LaneConstraint, problem.count);
    for (size_t i = 0; i < posing->cones.count; i++) {
        constraints[i] = constraint_of(arena, posing, &posing->cones.items[i]);
    }
    problem.extents = extents;
    problem.constraints = constraints;
    problem.mesh = coarse > 0 ? mesh_of(arena, &problem, coarse) : NULL;
    return COPY(arena, LaneProblem, &problem, 1);
}

const LaneProblem *lane_problem(Arena *arena, const Plan *plan, const Magnitude *inputs, Cones cones)
{
    Posing posing = {.scratch = arena_new(arena), .plan = plan};
    const LaneProblem *problem = pose(arena, &posing, inputs, cones);
    arena_free(posing.scratch);
    return problem;
}
