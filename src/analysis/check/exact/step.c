#include "analysis/check/exact/step.h"

#include "base/tolerances.h"

/* What a unit of overlap costs: more than the levers of a mechanism could gain from it. */
static const double OVERLAP_PRICE = 1e4;
/* What a unit of stride costs. The first breaks ties. The second is for a part that can lift off without
 * limit, and must not do so for the slight gain that a tilted surface offers. */
static const double STRIDE_PRICES[] = {1e-6, 2e-2};
/* Of a program whose conditions give, since rounding has stopped it once. */
static const double GIVING_PRECISION = 1e-6;

size_t ceiling_variable(const Linkage *linkage)
{
    return PART_VARIABLES * linkage->mechanism->parts.count + MOST_FITTED_VARIABLES;
}

size_t overlap_variable(const Linkage *linkage, size_t group)
{
    return ceiling_variable(linkage) + 1 + 2 * group;
}

/* The most that any of a group's variables moves. */
static size_t stride_variable(const Linkage *linkage, size_t group)
{
    return overlap_variable(linkage, group) + 1;
}

size_t variable_count(const Linkage *linkage)
{
    return overlap_variable(linkage, linkage->groups.count);
}

static double overlap_unit(const StepProgram *program)
{
    return program->limits.clearing ? 1 : 1 / OVERLAP_PRICE;
}

typedef struct {
    Arena *arena;
    const Stance *stance;
    const double *rest; /* a step of zero */
    StepProgram *program;
    Cones cones;
} Builder;

static void add_within(Builder *builder, Affine form, Affine bound)
{
    PUSH(builder->arena, builder->cones, (Cone){1, {bound, form}});
}

/* Gaps give way by `overlap`, unless that is NULL. */
static void add_gaps(Builder *builder, const Joint *joint, Gaps gaps, const Affine *overlap)
{
    double *worst = overlap != NULL ? &builder->program->overlap : &builder->program->misfit;
    for (size_t i = 0; i < gaps.count; i++) {
        Cone cone = stance_cone(builder->arena, builder->stance, joint->features, &gaps.items[i]);
        *worst = fmax(*worst, cone_excess(&cone, builder->rest));
        cone.rows[0].constant += builder->program->limits.give;
        cone.rows[0] = overlap != NULL ? affine_add(builder->arena, cone.rows[0], 1, *overlap) : cone.rows[0];
        PUSH(builder->arena, builder->cones, cone);
    }
}

static void add_joint(Builder *builder, size_t index, Affine overlap)
{
    const Stance *stance = builder->stance;
    const Joint *joint = &stance->linkage->mechanism->joints.items[index];
    const ActualFeature pair[2] = {stance_feature(stance, joint->features[0]),
                                   stance_feature(stance, joint->features[1])};
    const Conditions conditions =
        coupling_conditions(builder->arena, stance->linkage->couplings[index], pair);
    for (size_t k = 0; k < conditions.held.count; k++) {
        if ((stance->linkage->repeated[index] >> k & 1) == 0) {
            const Affine held =
                stance_form(builder->arena, stance, joint->features, conditions.held.items[k]);
            builder->program->misfit = fmax(builder->program->misfit, fabs(held.constant));
            add_within(builder, held, affine_constant(builder->program->limits.give));
        }
    }
    add_gaps(builder, joint, conditions.clear, &overlap);
    const StepLimits *limits = &builder->program->limits;
    add_gaps(builder, joint, conditions.confined, limits->clearing && !limits->forcing ? NULL : &overlap);
    add_gaps(builder, joint, conditions.tight, limits->clearing ? NULL : &overlap);
    if (!limits->clearing) {
        add_gaps(builder, joint, conditions.resting, &overlap);
    }
}

static void add_group(Builder *builder, size_t index)
{
    Arena *arena = builder->arena;
    const Linkage *linkage = builder->stance->linkage;
    const StepLimits *limits = &builder->program->limits;
    const Group *group = &linkage->groups.items[index];
    const Affine overlap =
        affine_variable(arena, overlap_unit(builder->program), overlap_variable(linkage, index));
    const Affine stride = affine_variable(arena, 1, stride_variable(linkage, index));
    for (size_t i = 0; i < group->joints.count; i++) {
        add_joint(builder, group->joints.items[i], overlap);
    }
    for (size_t i = 0; i < group->idle.count; i++) {
        add_within(builder, group->idle.items[i], affine_constant(limits->give));
    }
    for (size_t i = 0; i < PART_VARIABLES * group->parts.count; i++) {
        const size_t variable = PART_VARIABLES * group->parts.items[i / PART_VARIABLES] + i % PART_VARIABLES;
        Affine move = affine_variable(arena, 1, variable);
        add_within(builder, move, stride);
        move.constant = limits->travelled[variable];
        if (fabs(move.constant) + limits->radius > limits->reach) {
            add_within(builder, move, affine_constant(limits->reach));
        }
    }
    if (isfinite(limits->radius)) {
        add_within(builder, stride, affine_constant(limits->radius));
    }
    if (!limits->clearing) {
        PUSH(arena, builder->cones, (Cone){0, {affine_variable(arena, 1, overlap_variable(linkage, index))}});
    }
}

StepProgram step_program(Arena *arena, const Stance *stance, StepLimits limits, Cones extra)
{
    const size_t count = variable_count(stance->linkage);
    StepProgram program = {
        .limits = limits, .linkage = stance->linkage, .overlap = limits.clearing ? -INFINITY : 0};
    Builder builder = {arena, stance, NEW(arena, double, count), &program, cones_copy(arena, extra)};
    for (size_t group = limits.groups.first; group < limits.groups.end; group++) {
        add_group(&builder, group);
    }
    program.blocks = split_into_blocks(arena, builder.cones.items, builder.cones.count, (Span){0, count});
    program.programs = NEW(arena, Lp *, program.blocks.list.count);
    for (size_t i = 0; i < program.blocks.list.count; i++) {
        const Block *block = &program.blocks.list.items[i];
        if (block->cones.count > 0) {
            program.programs[i] =
                lp_new(arena, block->cones.items, block->cones.count, block->unknowns, TRUE_CIRCLES);
        }
    }
    return program;
}

/* An exact penalty: while an overlap costs more than the multipliers of its contacts add up to, the optimum
 * has none that it could avoid. Unlike a constraint, it also allows a step from where the parts already
 * overlap. */
static Affine with_prices(Arena *arena, const StepProgram *program, Affine objective, double stride_price)
{
    Sum sum = {.arena = arena};
    sum_add(&sum, 1, objective);
    for (size_t group = program->limits.groups.first; group < program->limits.groups.end; group++) {
        sum_add_term(&sum, -1, overlap_variable(program->linkage, group));
        sum_add_term(&sum, -stride_price, stride_variable(program->linkage, group));
    }
    return sum_finish(&sum);
}

static StepStatus solve_block(Arena *arena, Lp *lp, const Affine objectives[2], double precision, Step *step)
{
    if (!lp_set_objective(lp, objectives[0]) && !lp_set_objective(lp, objectives[1])) {
        return STEP_UNBOUNDED;
    }
    if (lp_solve(lp, (LpGoal){-INFINITY, INFINITY, precision}) != LP_OPTIMAL) {
        return STEP_BLOCKED;
    }
    lp_solution(lp, step->point);
    const Multipliers multipliers = lp_multipliers(arena, lp);
    for (size_t i = 0; i < multipliers.count; i++) {
        step->price += multipliers.items[i].weight;
    }
    return STEP_FOUND;
}

Step step_solve(Arena *arena, const StepProgram *program, Affine objective)
{
    const Linkage *linkage = program->linkage;
    const Affine objectives[2] = {with_prices(arena, program, objective, STRIDE_PRICES[0]),
                                  with_prices(arena, program, objective, STRIDE_PRICES[1])};
    const double precision = program->limits.give > 0 ? GIVING_PRECISION : EXACT_STEP_PRECISION;
    Step step = {.point = NEW(arena, double, variable_count(linkage)),
                 .overlap = program->limits.clearing ? -INFINITY : 0};
    for (size_t i = 0; i < program->blocks.list.count && step.status == STEP_FOUND; i++) {
        step.status = program->programs[i] != NULL
                          ? solve_block(arena, program->programs[i], objectives, precision, &step)
                          : STEP_FOUND;
    }
    for (size_t group = program->limits.groups.first; group < program->limits.groups.end; group++) {
        step.length = fmax(step.length, step.point[stride_variable(linkage, group)]);
        step.overlap =
            fmax(step.overlap, overlap_unit(program) * step.point[overlap_variable(linkage, group)]);
    }
    return step;
}
