#include "analysis/sampling/judge.h"

#include "analysis/sampling/sparse/fitter.h"
#include "base/tolerances.h"
#include "system/confined.h"

/* A contact that only confines gets back what the clearance takes from it. */
static const Cone *cones_to_clear(Arena *arena, const Plan *plan, const Block *block)
{
    if (!confined_never_jam(arena, plan->system, block->members)) {
        return block->cones.items;
    }
    Affine given_back = affine_variable(arena, 1, plan_spare_variable(plan));
    given_back.constant = plan->system->allowance;
    const Cones cones = cones_copy(arena, block->cones);
    for (size_t i = 0; i < cones.count; i++) {
        if (plan->system->contact_origins.items[block->members.items[i]].confines) {
            cones.items[i].rows[0] = affine_add(arena, cones.items[i].rows[0], 1, given_back);
        }
    }
    return cones.items;
}

Judge *judge_new(Arena *arena, const Plan *plan)
{
    const size_t outputs = plan->system->outputs.count;
    Judge *judge = NEW(arena, Judge, 1);
    *judge = (Judge){.plan = plan,
                     .point = NEW(arena, double, plan->point_size),
                     .blocks = NEW(arena, Clearance, plan->blocks.list.count),
                     .sides = arena_allocate(arena, outputs, sizeof *judge->sides, NULL)};
    judge->shaper = plan->shaped.count > 0 ? shaper_new(arena, plan) : NULL;
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        const Block *block = &plan->blocks.list.items[i];
        judge->blocks[i] = clearance_new(arena, cones_to_clear(arena, plan, block), block->cones.count,
                                         block->unknowns, plan_spare_variable(plan), plan->polygon);
    }
    SharedLp *shared = NEW(arena, SharedLp, plan->blocks.list.count);
    for (size_t i = 0; i < outputs; i++) {
        sides_new(arena, plan, &plan->outputs[i], shared, judge->sides[i]);
    }
    if (system_yields(plan->system)) {
        judge->press = press_new(arena, plan);
        judge->deformed = judge_new(arena, press_deformed_plan(judge->press));
    }
    return judge;
}

bool judge_take_normals(Judge *judge, const double *normals)
{
    judge_release(judge);
    for (size_t i = 0; i < judge->plan->normal_count; i++) {
        judge->point[i] = normals[i];
    }
    return judge->shaper == NULL || shape_sample(judge->shaper, judge->point);
}

void judge_restart(Judge *judge)
{
    for (size_t i = 0; i < judge->plan->blocks.list.count; i++) {
        lp_restart(judge->blocks[i].lp);
    }
    for (size_t i = 0; i < 2 * judge->plan->system->outputs.count; i++) {
        side_restart(&judge->sides[i / 2][i % 2]);
    }
    if (judge->deformed != NULL) {
        judge_restart(judge->deformed);
    }
}

bool judge_has_stalled(const Judge *judge)
{
    bool stalled = judge->stalled || (judge->deformed != NULL && judge_has_stalled(judge->deformed));
    for (size_t i = 0; i < 2 * judge->plan->system->outputs.count; i++) {
        stalled = stalled || side_has_stalled(&judge->sides[i / 2][i % 2]);
    }
    return stalled;
}

/* Whether the same contacts place more than one of a formula's terms. */
static bool terms_share_play(Arena *arena, const Plan *plan, const Output *output)
{
    size_t touches = 0;
    Cones placed = {0};
    for (size_t k = 0; k < output->compound->terms.count; k++) {
        const Output term = output_term(output, k);
        if (term.kind == OUTPUT_TRAVEL) {
            continue;
        }
        touches += blocks_touched(arena, &plan->blocks, term.pieces.items, term.pieces.count).count;
        placed = cones_join(arena, placed, term.pieces);
    }
    return touches > blocks_touched(arena, &plan->blocks, placed.items, placed.count).count;
}

void judge_add_notes(Arena *arena, const Judge *judge, Names *notes)
{
    for (size_t i = 0; i < judge->plan->system->outputs.count; i++) {
        const Output *output = &judge->plan->outputs[i];
        if (output->kind == OUTPUT_FORMULA && terms_share_play(arena, judge->plan, output)) {
            add_note(arena, notes,
                     "The requirements in '%s' share play, and each is taken anywhere in its own range. One "
                     "position may not give all that, so real assemblies may do better.",
                     output->name);
        }
    }
    for (size_t i = 0; i < 2 * judge->plan->system->outputs.count; i++) {
        if (side_is_searched_locally(&judge->sides[i / 2][i % 2])) {
            add_note(arena, notes,
                     "The worst position for '%s' is found by a local search from several starts, which "
                     "could miss it slightly.",
                     judge->plan->outputs[i / 2].name);
        }
    }
    if (judge->press != NULL && judge->plan->polygon.facets > 0) {
        add_note(arena, notes,
                 "Polygons decide only which parts fit freely. The rest are pressed with true circles.");
    }
}

static double solve_clearance(Judge *judge, size_t block, LpGoal goal)
{
    Lp *lp = judge->blocks[block].lp;
    if (judge->blocks[block].unlimited) {
        return INFINITY;
    }
    lp_load(lp, judge->point, 0);
    const LpStatus status = lp_solve(lp, goal);
    /* A stop has no room behind a fit that jams. The value is still a bound, and so proves that jam. */
    judge->stalled |=
        status == LP_STALLED || (status == LP_INFEASIBLE && lp_value(lp) >= -judge->plan->system->allowance);
    return lp_value(lp);
}

Fitter *judge_fitter(Judge *judge, size_t block)
{
    if (judge->fitter == NULL || judge->plan->polygon.facets > 0 || judge->blocks[block].unlimited ||
        judge->plan->blocks.list.items[block].unknowns.count < MOST_LANE_UNKNOWNS) {
        return NULL;
    }
    fitter_take(judge->fitter, judge->point);
    return judge->fitter;
}

bool judge_fits(Judge *judge, size_t block)
{
    Fitter *fitter = judge_fitter(judge, block);
    const Proofs proofs = fitter != NULL ? fitter_fit(fitter, block, 1) : (Proofs){0, 0};
    if (proofs.feasible != proofs.infeasible) {
        return proofs.feasible != 0;
    }
    const double least = -judge->plan->system->allowance;
    return solve_clearance(judge, block, (LpGoal){least, least, LP_PRECISION}) >= least;
}

uint64_t values_affordable(Arena *arena, const Judge *judge)
{
    enum { LINEAR_SOLVES_FOR_A_CURVE = 12, CONES_OF_A_SMALL_PROBLEM = 250 };
    const size_t outputs = judge->plan->system->outputs.count;
    const bool yields = system_yields(judge->plan->system);
    uint64_t solves = yields ? 5 : 1;
    for (size_t i = 0; i < 2 * outputs; i++) {
        solves += side_cost(arena, judge->plan, &judge->sides[i / 2][i % 2], LINEAR_SOLVES_FOR_A_CURVE);
    }
    size_t largest = 0;
    size_t widest = 0;
    for (size_t i = 0; i < judge->plan->blocks.list.count; i++) {
        const size_t cones = judge->plan->blocks.list.items[i].cones.count;
        largest = cones > largest ? cones : largest;
        const size_t unknowns = judge->plan->blocks.list.items[i].unknowns.count;
        widest = unknowns > widest ? unknowns : widest;
    }
    solves *= 1 + largest / CONES_OF_A_SMALL_PROBLEM + widest / MOST_LANE_UNKNOWNS;
    const uint64_t least = solves < 40 ? 10000 : solves < 2000 ? 512 : 128;
    return 100000 / solves > least ? 100000 / solves : least;
}

double judge_clearance(Judge *judge, size_t block)
{
    return solve_clearance(judge, block, lp_full_goal());
}

double judge_least_clearance(Judge *judge, double precision)
{
    double least = INFINITY;
    for (size_t i = 0; i < judge->plan->blocks.list.count; i++) {
        least = fmin(least, solve_clearance(judge, i, (LpGoal){-INFINITY, INFINITY, precision}));
    }
    return least;
}

Fit judge_press(Judge *judge)
{
    judge->force = INFINITY;
    judge->pressed = false;
    if (judge->press != NULL) {
        const EquilibriumStatus status = press_solve(judge->press, judge->point, judge->deformed->point);
        judge->stalled |= status == EQUILIBRIUM_STALLED;
        if (status == EQUILIBRIUM_FOUND) {
            judge->force = press_force(judge->press);
            judge->pressed = judge->force <= judge->plan->system->model->mechanism->max_force;
        }
    }
    return judge->pressed ? FIT_FORCED : FIT_NONE;
}

Fit judge_assemble(Judge *judge)
{
    judge_release(judge);
    for (size_t i = 0; i < judge->plan->blocks.list.count; i++) {
        if (!judge_fits(judge, i)) {
            return judge_press(judge);
        }
    }
    return FIT_FREE;
}

bool judge_meets(Judge *judge, size_t output, End end)
{
    Side *side = &judge->sides[output][end];
    if (side->threshold == INFINITY) {
        return true;
    }
    if (judge->pressed) {
        return press_holds_output(judge->press, output)
                   ? side_in_place(judge->deformed->sides[output], end, judge->deformed->point) <=
                         side->threshold
                   : judge_meets(judge->deformed, output, end);
    }
    return side_meets(side, judge->point);
}

double judge_value(Judge *judge, size_t output, End end)
{
    Side *side = &judge->sides[output][end];
    if (judge->pressed) {
        return press_holds_output(judge->press, output)
                   ? side->scale * side_in_place(judge->deformed->sides[output], end, judge->deformed->point)
                   : judge_value(judge->deformed, output, end);
    }
    return side->scale * side_most(side, judge->point);
}
