#include "analysis/check/exact/line.h"

#include "analysis/check/exact/step.h"

/* Each leaves an error of the second order in the one before. */
enum { PLACING_STEPS = 6 };

typedef struct {
    const Linkage *linkage;
    const size_t *bodies; /* for each of the model's parts: the first part of its body, before this stage */
} Stage;

struct ExactLine {
    const Mechanism *mechanism;
    Stage *stages; /* one for each step, and the last */
};

static void unite(size_t *sets, size_t count, size_t first, size_t second)
{
    const size_t kept = sets[first] < sets[second] ? sets[first] : sets[second];
    const size_t gone = sets[first] + sets[second] - kept;
    for (size_t i = 0; i < count; i++) {
        sets[i] = sets[i] == gone ? kept : sets[i];
    }
}

static bool acts_in(const Mechanism *mechanism, size_t joint, size_t stage)
{
    bool own = false;
    bool any = false;
    for (size_t i = 0; i < mechanism->steps.count; i++) {
        for (size_t k = 0; k < mechanism->steps.items[i].joints.count; k++) {
            any = any || mechanism->steps.items[i].joints.items[k] == joint;
            own = own || (mechanism->steps.items[i].joints.items[k] == joint && i == stage);
        }
    }
    return stage < mechanism->steps.count ? own : !any;
}

/* Pieces that no joint ties together share a first part, which does them no harm. */
static const Linkage *stage_linkage(Arena *arena, const Mechanism *whole, const size_t *bodies, size_t stage)
{
    Mechanism *own = COPY(arena, Mechanism, whole, 1);
    own->features.items = COPY(arena, Feature, whole->features.items, whole->features.count);
    own->joints.items = NEW(arena, Joint, whole->joints.count);
    own->joints.count = 0;
    own->loads.count = stage < whole->steps.count ? 0 : whole->loads.count;
    size_t *pieces = COPY(arena, size_t, bodies, whole->parts.count);
    size_t *numbers = NEW(arena, size_t, whole->joints.count);
    for (size_t j = 0; j < whole->joints.count; j++) {
        const Joint *joint = &whole->joints.items[j];
        const size_t ends[] = {whole->features.items[joint->features[0]].part,
                               whole->features.items[joint->features[1]].part};
        if (!acts_in(whole, j, stage)) {
            continue;
        }
        if (bodies[ends[0]] == bodies[ends[1]]) {
            return KEEP(arena, Linkage, .mechanism = whole, .size = 1);
        }
        unite(pieces, whole->parts.count, ends[0], ends[1]);
        numbers[j] = own->joints.count;
        own->joints.items[own->joints.count++] = *joint;
    }
    for (Joint *joint = own->joints.items; joint < own->joints.items + own->joints.count; joint++) {
        joint->after.items = COPY(arena, size_t, joint->after.items, joint->after.count);
        for (size_t k = 0; k < joint->after.count; k++) {
            joint->after.items[k] = numbers[joint->after.items[k]];
        }
    }
    size_t *places = NEW(arena, size_t, whole->parts.count);
    own->parts.count = 1;
    for (size_t part = 0; part < whole->parts.count; part++) {
        places[part] = bodies[part] != part   ? places[bodies[part]]
                       : pieces[part] != part ? own->parts.count++
                                              : 0;
    }
    for (size_t i = 0; i < whole->features.count; i++) {
        own->features.items[i].part = places[whole->features.items[i].part];
    }
    return linkage_new(arena, own);
}

const ExactLine *exact_line_new(Arena *arena, const Mechanism *mechanism)
{
    const size_t count = mechanism->parts.count;
    ExactLine *line = KEEP(arena, ExactLine, mechanism, NEW(arena, Stage, mechanism->steps.count + 1));
    size_t *bodies = NEW(arena, size_t, count);
    for (size_t part = 0; part < count; part++) {
        bodies[part] = part;
    }
    for (size_t i = 0; i <= mechanism->steps.count; i++) {
        line->stages[i] = (Stage){mechanism->steps.count > 0 ? stage_linkage(arena, mechanism, bodies, i)
                                                             : linkage_new(arena, mechanism),
                                  COPY(arena, size_t, bodies, count)};
        for (size_t k = 1; i < mechanism->steps.count && k < mechanism->steps.items[i].fastened.count; k++) {
            unite(bodies, count, mechanism->steps.items[i].fastened.items[0],
                  mechanism->steps.items[i].fastened.items[k]);
        }
    }
    return line;
}

const Linkage *exact_line_last(const ExactLine *line)
{
    return line->stages[line->mechanism->steps.count].linkage;
}

/* A feature stands for its part, since the stage's own parts are numbered otherwise. */
static size_t feature_on(const ExactLine *line, size_t part)
{
    return line->mechanism->parts.items[part].features.first;
}

static Pose pose_of(const ExactLine *line, const Stance *stance, size_t part)
{
    return stance->poses[stance->linkage->mechanism->features.items[feature_on(line, part)].part];
}

/* Cones that hold while each body that is fastened lies within the ceiling of where it is wanted. */
static Cones misses(Arena *arena, const ExactLine *line, const Stage *stage, const Stance *stance,
                    const Pose *wanted)
{
    const Affine ceiling = affine_variable(arena, 1, ceiling_variable(stance->linkage));
    Cones cones = {0};
    PUSH(arena, cones, (Cone){0, {ceiling}});
    for (size_t part = 0; part < line->mechanism->parts.count; part++) {
        const size_t first = stage[1].bodies[part];
        if (stage->bodies[part] != part || first == part) {
            continue;
        }
        const Pose back = pose_inverse(wanted != NULL ? &wanted[first] : &POSE_AT_REST);
        const Pose relative = pose_compose(&back, wanted != NULL ? &wanted[part] : &POSE_AT_REST);
        const Pose base = pose_of(line, stance, first);
        const ActualFeature aim = {.pose = pose_compose(&base, &relative), .scale = 1};
        const ActualFeature body = {.pose = pose_of(line, stance, part), .scale = 1};
        const size_t features[] = {feature_on(line, first), feature_on(line, part)};
        for (int k = 0; k < PART_VARIABLES; k++) {
            const Gauging miss =
                k < 3 ? gauge_shift(&body, &aim, (Vector){0}, vector_unit(k))
                      : gauging_scale(stance->linkage->size, gauge_rotation(&body, &aim, vector_unit(k - 3)));
            PUSH(arena, cones, (Cone){1, {ceiling, stance_form(arena, stance, features, miss)}});
        }
    }
    return cones;
}

/* Sequential linear programming: each step minimises the largest miss, with the joints linearised where the
 * parts stand, and then moves them by finite rotations. */
static bool fasten_stage(Arena *arena, const ExactLine *line, const Stage *stage, ActualParts *parts,
                         const Pose *wanted)
{
    const Linkage *linkage = stage->linkage;
    Stance stance = stance_new(arena, linkage, parts);
    const StepLimits limits = {.groups = {0, linkage->groups.count},
                               .radius = INFINITY,
                               .reach = INFINITY,
                               .travelled = NEW(arena, double, variable_count(linkage))};
    for (int i = 0; i < PLACING_STEPS; i++) {
        const StepProgram program =
            step_program(arena, &stance, limits, misses(arena, line, stage, &stance, wanted));
        const Step step = step_solve(arena, &program, affine_variable(arena, -1, ceiling_variable(linkage)));
        if (step.status != STEP_FOUND) {
            return false;
        }
        stance_move(arena, &stance, step.point);
    }
    for (size_t i = 0; i < line->mechanism->features.count; i++) {
        const size_t part = line->mechanism->features.items[i].part;
        if (stage[1].bodies[part] != stage->bodies[part]) {
            const Pose base = pose_of(line, &stance, stage[1].bodies[part]);
            const Pose back = pose_inverse(&base);
            const Pose own = pose_of(line, &stance, part);
            const Pose relative = pose_compose(&back, &own);
            parts->features[i].pose = in_service(parts, i, &relative).pose;
        }
    }
    return true;
}

ExactValue exact_line_fasten(Arena *arena, const ExactLine *line, ActualParts *parts, const Pose *wanted)
{
    ExactValue least = {EXACT_FOUND, INFINITY};
    for (const Stage *stage = line->stages; stage < line->stages + line->mechanism->steps.count; stage++) {
        const ExactValue own = exact_clearance(arena, stage->linkage, parts);
        if (own.status != EXACT_FOUND) {
            return own;
        }
        least.value = fmin(least.value, own.value);
        if (!fasten_stage(arena, line, stage, parts, wanted)) {
            return (ExactValue){EXACT_UNSETTLED, NAN};
        }
    }
    return least;
}
