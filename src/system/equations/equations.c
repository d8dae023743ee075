/* Compiles equations: the equalities give some gaps by the others, and those that the inequalities limit are
 * the placements. */
#include "base/tolerances.h"
#include "model/equations/loop.h"
#include "solve/elimination.h"
#include "system/equations/algebra.h"
#include "system/equations/compile.h"

/* The largest coefficient that a gap has in any constraint. */
typedef struct {
    double coefficient;
    Place place;
} Grip;

typedef struct {
    Algebra algebra;
    const Equations *equations;
    LIST(Affine) equalities;
    LIST(const Formula *) equality_origins;
    Grip *grips;
} Compiler;

/* The cone whose excess is the value, which must be convex. */
static Cone cone_of(Arena *arena, const Value *value)
{
    Cone cone = {value->rank, {affine_scale(arena, -1, value->linear)}};
    for (size_t k = 0; k < value->rank; k++) {
        cone.rows[1 + k] = affine_scale(arena, value->weight, value->offset[k]);
    }
    return cone;
}

static void note_grips(const Compiler *compiler, const Cone *cone, Place place)
{
    const Span gaps = compiler->algebra.gaps;
    for (size_t row = 0; row <= cone->rank; row++) {
        const Affine part = affine_within(cone->rows[row], gaps);
        for (size_t i = 0; i < part.count; i++) {
            Grip *grip = &compiler->grips[part.terms[i].variable - gaps.first];
            if (fabs(part.terms[i].factor) > grip->coefficient) {
                *grip = (Grip){fabs(part.terms[i].factor), place};
            }
        }
    }
}

/* Elimination would take such a gap for zero, though it is too large to be rounding error. */
static void refuse_faint_gaps(const Compiler *compiler)
{
    for (size_t i = 0; i < compiler->equations->gaps.count; i++) {
        const Grip grip = compiler->grips[i];
        if (grip.coefficient > COEFFICIENT_NOISE && grip.coefficient < RANK_THRESHOLD) {
            fail_at(
                compiler->algebra.arena, grip.place,
                "the gap '%s' has no coefficient over %.3g, which is too small to solve for; write it in a "
                "larger unit, or remove it if that is meant to be zero",
                compiler->equations->gaps.items[i], grip.coefficient);
        }
    }
}

/* A norm stays a cone, unless another constraint needs it as a term: then they share that term, so that a
 * bound knows them to move together. */
static Value constraint_value(Compiler *compiler, const Constraint *constraint)
{
    Algebra *algebra = &compiler->algebra;
    const Value value = formula_value(algebra, &constraint->formula);
    const bool flat = constraint->equality || value.weight < 0 || norm_is_derived(algebra, &value);
    return flat ? (Value){.linear = value_flatten(algebra, &value)} : value;
}

static void add_constraint(Compiler *compiler, const Constraint *constraint)
{
    Arena *arena = compiler->algebra.arena;
    System *system = compiler->algebra.system;
    const char *name = constraint->formula.name;
    const Value value = constraint_value(compiler, constraint);
    const Cone cone = cone_of(arena, &value);
    note_grips(compiler, &cone, constraint->formula.place);
    if (constraint->equality) {
        PUSH(arena, compiler->equalities, value.linear);
        PUSH(arena, compiler->equality_origins, &constraint->formula);
        return;
    }
    const size_t count = system->contacts.count;
    system->joint_count += count == 0 || system->contact_origins.items[count - 1].name != name;
    PUSH(arena, system->contacts, cone);
    PUSH(arena, system->contact_origins,
         (ContactOrigin){.joint = system->joint_count - 1, .name = name, .callout = name});
}

static void add_output(Compiler *compiler, const Condition *condition)
{
    Algebra *algebra = &compiler->algebra;
    Output output = output_within(algebra->system, &condition->limits);
    Value value = formula_value(algebra, &condition->value);
    if (!norm_has_gaps(algebra, &value)) {
        value = (Value){.linear = value_flatten(algebra, &value)};
    }
    if (value.rank > 0 && value.weight < 0) {
        output.scale = -1;
        value.linear = affine_scale(algebra->arena, -1, value.linear);
    }
    output_show_as_typed(algebra->system, condition->limits.degrees, &output);
    PUSH(algebra->arena, output.pieces, cone_of(algebra->arena, &value));
    PUSH(algebra->arena, algebra->system->outputs, output);
}

static void refuse_leftover(const Compiler *compiler, Equation leftover)
{
    Arena *arena = compiler->algebra.arena;
    if (leftover.form.count == 0 && fabs(leftover.form.constant) <= compiler->algebra.system->allowance) {
        return;
    }
    Names names = {0};
    Place place = {0};
    for (size_t i = 0; i < leftover.sources.count; i++) {
        const Formula *origin = compiler->equality_origins.items[leftover.sources.terms[i].variable];
        if (fabs(leftover.sources.terms[i].factor) > RANK_THRESHOLD) {
            PUSH(arena, names, text_format(arena, "'%s'", origin->name));
            place = origin->place;
        }
    }
    fail_at(arena, place, "no value of the gaps satisfies %s%s; add a gap, or write an inequality",
            text_join(arena, names.items, names.count, "and"),
            leftover.form.count > 0 ? " once the variables deviate" : "");
}

static Cone without_solved(Arena *arena, Cone cone, Span gaps, const Affine *values)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        const Affine whole = affine_substitute(arena, cone.rows[row], gaps, values);
        const Affine part = affine_within(whole, gaps);
        const double noise = COEFFICIENT_NOISE * affine_largest_factor(affine_within(cone.rows[row], gaps));
        cone.rows[row] =
            affine_add(arena, affine_add(arena, whole, -1, part), 1, affine_prune(arena, part, noise));
    }
    return cone;
}

static void refuse_free_gap(const Compiler *compiler, const Output *output, const Elimination *held)
{
    Arena *arena = compiler->algebra.arena;
    const Span gaps = compiler->algebra.gaps;
    const Cone *piece = &output->pieces.items[0];
    for (size_t row = 0; row <= piece->rank; row++) {
        const Affine part = affine_within(piece->rows[row], gaps);
        const Affine loose = affine_prune(arena, affine_substitute(arena, part, gaps, held->values),
                                          RANK_THRESHOLD * affine_largest_factor(part));
        if (loose.count > 0) {
            fail_at(arena, output->place,
                    "the requirement '%s' changes with the gap '%s', which no constraint holds; add one that "
                    "does",
                    output->name, compiler->equations->gaps.items[loose.terms[0].variable - gaps.first]);
        }
    }
}

/* Each placement is scaled so that its largest coefficient is 1, as the solvers expect. */
static const Affine *number_placements(const Compiler *compiler, const Affine *rows, size_t count,
                                       const bool *held)
{
    Arena *arena = compiler->algebra.arena;
    System *system = compiler->algebra.system;
    const Span gaps = compiler->algebra.gaps;
    double *largest = NEW(arena, double, gaps.end - gaps.first);
    for (size_t i = 0; i < count; i++) {
        for (const Term *term = rows[i].terms; term != NULL && term < rows[i].terms + rows[i].count; term++) {
            largest[term->variable - gaps.first] =
                fmax(largest[term->variable - gaps.first], fabs(term->factor));
        }
    }
    Affine *numbered = NEW(arena, Affine, gaps.end - gaps.first);
    system->placements = (Span){system->deviations.count, system->deviations.count};
    for (size_t i = 0; i < gaps.end - gaps.first; i++) {
        if (held[i]) {
            numbered[i] = affine_variable(arena, 1 / largest[i], system->placements.end++);
        }
    }
    return numbered;
}

/* The equalities are solved for as many gaps as their rank. Of the others, the pivots of the inequalities'
 * rows become the placements. Any further gap moves nothing that those cannot, and stays at zero; so no
 * requirement may change along it. */
static void reduce_gaps(const Compiler *compiler)
{
    Arena *arena = compiler->algebra.arena;
    System *system = compiler->algebra.system;
    const Span gaps = compiler->algebra.gaps;
    const Elimination solved = eliminate(arena, compiler->equalities.items, compiler->equalities.count, gaps);
    for (size_t i = 0; i < solved.leftovers.count && compiler->equality_origins.count > 0; i++) {
        refuse_leftover(compiler, solved.leftovers.items[i]);
    }
    LIST(Affine) rows = {0};
    for (size_t i = 0; i < system->contacts.count; i++) {
        Cone *contact = &system->contacts.items[i];
        *contact = without_solved(arena, *contact, gaps, solved.values);
        for (size_t row = 0; row <= contact->rank; row++) {
            PUSH(arena, rows, affine_within(contact->rows[row], gaps));
        }
    }
    const Elimination held = eliminate(arena, rows.items, rows.count, gaps);
    const Affine *numbered = number_placements(compiler, rows.items, rows.count, held.solved);
    for (size_t i = 0; i < system->contacts.count; i++) {
        system->contacts.items[i] = cone_substitute(arena, system->contacts.items[i], gaps, numbered);
    }
    for (size_t i = 0; i < system->outputs.count; i++) {
        Cone *piece = &system->outputs.items[i].pieces.items[0];
        *piece = without_solved(arena, *piece, gaps, solved.values);
        refuse_free_gap(compiler, &system->outputs.items[i], &held);
        *piece = cone_substitute(arena, *piece, gaps, numbered);
    }
    system->mobility = gaps.end - gaps.first - solved.rank - held.rank;
}

/* Each is a derived deviation, unless no variable of the loop deviates. Returns their number. */
static size_t add_unknowns(Arena *arena, System *system, const VectorLoop *loop, Value *names)
{
    Sum sum = {.arena = arena};
    for (size_t j = 0; j < loop->variables.count; j++) {
        sum_add(&sum, 1, system->variables[loop->variables.items[j]]);
    }
    const Affine operands = sum_finish(&sum);
    for (size_t k = 0; k < loop->count; k++) {
        if (operands.count > 0) {
            system->loop = loop;
            names[k].linear = affine_variable(arena, 1, system->deviations.count);
            PUSH(arena, system->derived,
                 (Derived){.operation = OPERATION_NAME,
                           .left = operands,
                           .centre = loop->middle[k],
                           .owner = loop->names[k],
                           .place = loop->equations.place});
            PUSH(arena, system->deviations, (Deviation){.source = NO_SOURCE});
        }
        names[k].linear.constant = loop->middle[k];
    }
    return loop->count;
}

void compile_equations(Arena *arena, System *system)
{
    const Equations *equations = system->model->equations;
    if (equations->solver != NULL) {
        fail_at(arena, equations->solver->place,
                "this model takes its outputs from a solver, which only a surrogate can stand in for; use "
                "'polytol surrogate'");
    }
    const size_t variables = equations->variables.count;
    const size_t gaps = equations->gaps.count;
    Value *names = NEW(arena, Value, variables + gaps + equations->definitions.count);
    Compiler compiler = {.algebra = {arena, system, {SIZE_MAX / 2, SIZE_MAX / 2 + gaps}, names, NULL},
                         .equations = equations,
                         .grips = NEW(arena, Grip, gaps)};
    system->variables = NEW(arena, Affine, variables);
    for (size_t i = 0; i < variables; i++) {
        const Variable *variable = &equations->variables.items[i];
        names[i].linear = system->variables[i] =
            add_variable(arena, system, variable, (Source){variable->name, ""});
    }
    for (size_t i = 0; i < gaps; i++) {
        names[variables + i].linear = affine_variable(arena, 1, compiler.algebra.gaps.first + i);
    }
    const size_t unknowns =
        equations->loop != NULL ? add_unknowns(arena, system, equations->loop, names + variables + gaps) : 0;
    for (size_t i = unknowns; i < equations->definitions.count; i++) {
        names[variables + gaps + i] = formula_value(&compiler.algebra, &equations->definitions.items[i]);
    }
    for (size_t i = 0; i < equations->constraints.count; i++) {
        constraint_value(&compiler,
                         &equations->constraints.items[i]); /* so that their order does not matter */
    }
    for (size_t i = 0; i < equations->constraints.count; i++) {
        add_constraint(&compiler, &equations->constraints.items[i]);
    }
    for (size_t i = 0; i < equations->requirements.count; i++) {
        add_output(&compiler, &equations->requirements.items[i]);
    }
    refuse_faint_gaps(&compiler);
    reduce_gaps(&compiler);
}
