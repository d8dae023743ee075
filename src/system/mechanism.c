/* Writes every joint on the parts' motions, then eliminates first the equations and then the mobilities. */
#include "system/mechanism.h"

#include "base/tolerances.h"
#include "solve/elimination.h"
#include "system/choices/choices.h"
#include "system/elastic/strains.h"
#include "system/features/features.h"
#include "system/form/rocking.h"
#include "system/order/order.h"
#include "system/order/steps.h"
#include "system/poses.h"

/* A requirement that gains less than this from a unit of free motion does not measure along it. */
static const double FREE_MOTION_NOISE = 1e-6;
/* Of the allowance. Turning a model leaves less than this of a gap of zero, and no parts would then assemble.
 */
static const double GAP_NOISE = 0.01;

typedef struct {
    LIST(Affine) forms;
    Indices joints;
} JointEquations;

/* What becomes of each placement and of the outputs' own variables, in three steps. */
typedef struct {
    Span span;
    Elimination rigid; /* the equations give some placements by the others */
    Elimination held;  /* of those, the contacts limit some; the rest are mobilities, and stay at zero */
    Affine *numbered;
    Affine *held_strains; /* what each leftover equation asks of the parts that deform */
} Reduction;

static JointEquations write_joints(const Assembly *assembly)
{
    Arena *arena = assembly->arena;
    System *system = assembly->system;
    JointEquations equations = {0};
    size_t rocking = assembly->rockings.first;
    for (size_t position = 0; position < assembly->joints.count; position++) {
        const size_t j = assembly->joints.items[position];
        const Joint *joint = &assembly->mechanism->joints.items[j];
        const size_t first = system->contacts.count;
        const Motion relative = relative_motion(assembly, joint->features[1], joint->features[0]);
        const JointLaw law =
            applied_law(assembly, joint, let_rock(assembly, j, relative, &rocking), &assembly->laws[j]);
        for (size_t i = 0; i < law.equations.count; i++) {
            PUSH(arena, equations.forms, law.equations.items[i]);
            PUSH(arena, equations.joints, j);
        }
        for (size_t i = 0; i < law.contacts.count; i++) {
            PUSH(arena, system->contacts, law.contacts.items[i]);
            PUSH(arena, system->contact_origins, law.origins.items[i]);
        }
        for (size_t i = first; i < system->contacts.count; i++) {
            system->contact_origins.items[i].joint = j;
            system->contact_origins.items[i].step =
                assembly->mechanism->steps.count > 0 ? "the last step" : NULL;
        }
    }
    return equations;
}

/* An equation that is left over must hold whatever the deviations. Measured parts may happen to meet it. */
static void settle_leftover(const Assembly *assembly, const JointEquations *equations, Equation leftover,
                            Reading reading)
{
    Arena *arena = assembly->arena;
    System *system = assembly->system;
    if (leftover.form.count == 0 && fabs(leftover.form.constant) <= system->allowance) {
        return;
    }
    Names names = {0};
    size_t last = 0;
    for (size_t i = 0; i < leftover.sources.count; i++) {
        const size_t joint = equations->joints.items[leftover.sources.terms[i].variable];
        if (fabs(leftover.sources.terms[i].factor) > RANK_THRESHOLD && (names.count == 0 || joint != last)) {
            PUSH(arena, names, text_format(arena, "'%s'", assembly->mechanism->joints.items[joint].name));
            last = joint;
        }
    }
    const Joint *joint = &assembly->mechanism->joints.items[last];
    if (reading != AS_DRAWN) {
        PUSH(arena, system->closures, (Closure){leftover.form, joint->name, assembly->laws[last].centre});
        return;
    }
    fail_at(
        arena, joint->place,
        "%s %s %s the same motion more than once without play, which %s can never satisfy; make one of them "
        "'contact: floating', or remove it",
        names.count > 1 ? "the joints" : "the joint", text_join(arena, names.items, names.count, "and"),
        names.count > 1 ? "hold" : "holds",
        leftover.form.count > 0 ? "parts that deviate" : "these sizes and temperatures");
}

static Cone substitute(Arena *arena, Cone cone, Span span, const Affine *values)
{
    return cone_prune(arena, cone_substitute(arena, cone, span, values), COEFFICIENT_NOISE);
}

static const char *vector_text(Arena *arena, Vector vector, double step)
{
    const Vector steps = vector_scale(1 / step, vector);
    return text_format(arena, "[%.10g, %.10g, %.10g]", round(steps.x) * step + 0.0,
                       round(steps.y) * step + 0.0, round(steps.z) * step + 0.0);
}

/* A twist with the rotation r, which moves the point p by v, has its axis through p + r x v / |r|^2. */
static _Noreturn void refuse_free_motion(const Assembly *assembly, const Reduction *reduction,
                                         const Requirement *requirement, size_t variable)
{
    Arena *arena = assembly->arena;
    const size_t *features = requirement->features.items;
    const size_t last = features[requirement->features.count - 1];
    Motion motion = relative_motion(assembly, features[0], last);
    for (size_t i = 0; i < 6; i++) {
        motion.components[i] =
            affine_substitute(arena, motion.components[i], reduction->span, reduction->rigid.values);
        motion.components[i] =
            affine_substitute(arena, motion.components[i], reduction->span, reduction->held.values);
    }
    const Screw twist = motion_slope(&motion, variable);
    const double turn = vector_length(twist.angular);
    const char *freedom = "move";
    if (turn * assembly->mechanism->size > FREE_MOTION_NOISE) {
        const Vector swing = vector_cross(twist.angular, twist_at(twist, requirement->at));
        const Vector hub =
            vector_add(vector_add(requirement->at, 1 / (turn * turn), swing), 1, assembly->mechanism->origin);
        freedom = text_format(arena, "turn about %s through %s",
                              vector_text(arena, vector_normalise(twist.angular), 1e-4),
                              vector_text(arena, hub, 1e-3));
    } else if (vector_length(twist.linear) > FREE_MOTION_NOISE) {
        freedom =
            text_format(arena, "slide along %s", vector_text(arena, vector_normalise(twist.linear), 1e-4));
    }
    fail_at(arena, requirement->place,
            "the requirement '%s' measures along a free motion: '%s' is free, relative to '%s', to %s; add a "
            "joint that holds it, or measure in another direction",
            requirement->name, assembly->mechanism->features.items[features[0]].name,
            assembly->mechanism->features.items[last].name, freedom);
}

static void require_joined(const Assembly *assembly, const Requirement *requirement)
{
    const Feature *features = assembly->mechanism->features.items;
    for (size_t i = 1; i < requirement->features.count && requirement->type != REQUIREMENT_INTERFERENCE;
         i++) {
        const Feature *first = &features[requirement->features.items[0]];
        const Feature *other = &features[requirement->features.items[i]];
        if (assembly->parts[first->part].piece != assembly->parts[other->part].piece) {
            fail_at(assembly->arena, requirement->place,
                    "the requirement '%s' relates '%s' and '%s', which nothing holds together once the steps "
                    "have "
                    "let go; 'fasten' them, or leave their joints out of the steps",
                    requirement->name, first->name, other->name);
        }
    }
}

/* Setting the mobilities to zero loses nothing only if the output is the same along each of them. */
static void add_output(const Assembly *assembly, const Reduction *reduction, const Requirement *requirement)
{
    Arena *arena = assembly->arena;
    const Span span = reduction->span;
    require_joined(assembly, requirement);
    Output output = compile_requirement(assembly, requirement);
    for (size_t i = 0; i < output.pieces.count; i++) {
        const Cone piece = substitute(arena, output.pieces.items[i], span, reduction->rigid.values);
        for (size_t row = 0; row <= piece.rank; row++) {
            const Affine loose =
                affine_substitute(arena, affine_within(piece.rows[row], span), span, reduction->held.values);
            const Affine felt = affine_prune(arena, loose, FREE_MOTION_NOISE);
            if (felt.count > 0) {
                refuse_free_motion(assembly, reduction, requirement, felt.terms[0].variable);
            }
        }
        output.pieces.items[i] =
            substitute(arena, piece, (Span){span.first, span.end + MOST_OWN_VARIABLES}, reduction->numbered);
    }
    PUSH(arena, assembly->system->outputs, output);
}

/* The contacts' rows are A g + terms in the deviations. A motion g with A g = 0 changes no contact, and is a
 * mobility. The pivots of A are rank(A) placements that reach all that A g can be, so they are kept and the
 * others set to zero. */
static void reduce_contacts(const Assembly *assembly, Reduction *reduction)
{
    Arena *arena = assembly->arena;
    System *system = assembly->system;
    const Span span = reduction->span;
    LIST(Affine) rows = {0};
    for (size_t i = 0; i < system->contacts.count; i++) {
        Cone *contact = &system->contacts.items[i];
        *contact = substitute(arena, *contact, span, reduction->rigid.values);
        for (size_t row = 0; row <= contact->rank; row++) {
            PUSH(arena, rows, affine_within(contact->rows[row], span));
        }
    }
    reduction->held = eliminate(arena, rows.items, rows.count, span);

    const size_t count = span.end - span.first;
    reduction->numbered = NEW(arena, Affine, count + MOST_OWN_VARIABLES);
    system->placements = (Span){span.first, span.first + reduction->held.rank};
    for (size_t i = 0, next = span.first; i < count + MOST_OWN_VARIABLES; i++) {
        if (i >= count || reduction->held.solved[i]) {
            reduction->numbered[i] = affine_variable(arena, 1, next++);
        }
    }
    for (size_t i = 0; i < system->contacts.count; i++) {
        Cone *contact = &system->contacts.items[i];
        *contact = substitute(arena, *contact, span, reduction->numbered);
        for (Affine *row = contact->rows; row <= contact->rows + contact->rank; row++) {
            row->constant = fabs(row->constant) > GAP_NOISE * system->allowance ? row->constant : 0;
        }
    }
}

static void record_tree(const Assembly *assembly, const Reduction *reduction)
{
    Arena *arena = assembly->arena;
    const size_t count = assembly->mechanism->parts.count;
    for (size_t depth = 1; depth < count && assembly->system->tree.count + 1 < count; depth++) {
        for (size_t part = 0; part < count; part++) {
            if (assembly->parts[part].depth != depth) {
                continue;
            }
            Motion step = assembly->parts[part].step;
            for (Affine *form = step.components; form < step.components + 6; form++) {
                *form = affine_substitute(arena, *form, reduction->span, reduction->rigid.values);
                *form = affine_substitute(arena, affine_within(*form, reduction->span), reduction->span,
                                          reduction->numbered);
            }
            PUSH(arena, assembly->system->tree, (TreeEdge){part, assembly->parts[part].parent, step});
        }
    }
}

static Reduction reduce_joints(const Assembly *assembly, Reading reading)
{
    Arena *arena = assembly->arena;
    const JointEquations equations = write_joints(assembly);
    Reduction reduction = {
        .span = assembly->placements,
        .rigid = eliminate(arena, equations.forms.items, equations.forms.count, assembly->placements)};
    reduction.held_strains = NEW(arena, Affine, reduction.rigid.leftovers.count);
    for (size_t i = 0; i < reduction.rigid.leftovers.count && equations.joints.count > 0; i++) {
        reduction.held_strains[i] = split_strain(assembly, &reduction.rigid.leftovers.items[i].form);
        settle_leftover(assembly, &equations, reduction.rigid.leftovers.items[i], reading);
    }
    reduce_contacts(assembly, &reduction);
    return reduction;
}

/* A mobility stands for itself among the values of `held`, and any other placement is what the mobilities
 * add to it. */
static Placing placing_of(Arena *arena, const Reduction *reduction)
{
    const Span span = reduction->span;
    Affine *held = NEW(arena, Affine, span.end - span.first);
    Affine *idle = NEW(arena, Affine, span.end - span.first);
    for (size_t i = 0; i < span.end - span.first; i++) {
        const Affine value = reduction->rigid.values[i];
        held[i] = affine_substitute(arena, value, span, reduction->numbered);
        idle[i] = affine_substitute(arena, affine_within(value, span), span, reduction->held.values);
    }
    return (Placing){held, idle};
}

/* Takes the steps, and returns the assembly that is left for the last joints. */
static Assembly take_steps(Arena *arena, System *system, Reading reading)
{
    const Mechanism *mechanism = system->model->mechanism;
    system->laws = NEW(arena, JointLaw, mechanism->joints.count);
    open_line(arena, system);
    Line line = {0};
    for (size_t i = 0; i < mechanism->steps.count; i++) {
        Assembly assembly = assembly_new(arena, system, joints_of_step(arena, mechanism, i), false);
        open_rockings(&assembly);
        const Reduction reduction = reduce_joints(&assembly, reading);
        close_step(&assembly, &mechanism->steps.items[i], placing_of(arena, &reduction), reading, &line);
    }
    Assembly last =
        assembly_new(arena, system, joints_of_step(arena, mechanism, mechanism->steps.count), true);
    open_rockings(&last);
    close_line(&last, &line);
    return last;
}

/* With r the rank of all the joints' rows over the placements, the mobility is the number of placements less
 * r. The hyperstatic degree is the sum of the freedoms that each joint holds by itself, less r. */
void compile_mechanism(Arena *arena, System *system, Reading reading)
{
    const Mechanism *mechanism = system->model->mechanism;
    system->origin = mechanism->origin;
    compile_features(arena, system, reading);
    if (reading == AS_DRAWN) {
        open_choices(arena, system);
    }

    Assembly assembly = take_steps(arena, system, reading);
    strain_features(&assembly);

    const Reduction reduction = reduce_joints(&assembly, reading);
    if (mechanism->steps.count == 0) {
        record_tree(&assembly, &reduction);
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        add_output(&assembly, &reduction, &mechanism->requirements.items[i]);
    }
    gather_poses(arena, system);
    if (mechanism->yields) {
        system->elasticity =
            split_elasticity(&assembly, reduction.held_strains, reduction.rigid.leftovers.count);
    }
    system->joint_count = mechanism->joints.count;
    const size_t rank = reduction.rigid.rank + reduction.held.rank;
    system->mobility = assembly.placements.end - assembly.placements.first - rank;
    size_t held = assembly.earlier_placements + assembly.rockings.end - assembly.rockings.first;
    for (size_t i = 0; i < assembly.joints.count; i++) {
        held += count_held(arena, &assembly.laws[assembly.joints.items[i]]);
    }
    system->hyperstatic_degree = held > rank ? held - rank : 0;
}
