/* Each step is exact to first order, so what it leaves is of the second. The first goes to the optimum of
 * small displacements; the later ones stay within a radius, which shrinks when they gain less than they
 * promised. */
#include "analysis/check/exact/assemble.h"

#include "analysis/check/exact/ascent.h"
#include "base/tolerances.h"

enum { MOST_STEPS = 80, MOST_TIED_PARTS = 24 };
/* The search goes no farther from nominal than this many times its first step. */
static const double REACH = 4;
/* Joints without play leave a single point, which rounding can lose. They then get this share of the
 * precision. */
static const double GIVE = 0.01;

typedef struct {
    Stance stance;
    StepLimits limits;
    double *travelled;
    const Gauge *gauge; /* NULL in a search for clearance */
    double sense;       /* 1 to make the greatest excess large, -1 to make it small */
} Search;

/* Where the parts stand, and where a step would take them. The height is what the search makes large. */
typedef struct {
    double height, fault; /* the fault is the most by which a condition is missed */
    Step step;
    double next_height, next_fault;
} Outlook;

static Outlook look_for_clearance(Arena *arena, const Search *search)
{
    const StepProgram program = step_program(arena, &search->stance, search->limits, (Cones){0});
    if (program.overlap == -INFINITY) {
        return (Outlook){.step.status = STEP_UNBOUNDED};
    }
    const Step step = step_solve(arena, &program, affine_constant(0));
    return (Outlook){-program.overlap, program.misfit, step, -step.overlap, 0};
}

static Outlook look_for_extreme(Arena *arena, const Search *search)
{
    const Linkage *linkage = search->stance.linkage;
    const Measure measure = gauge_read(arena, search->gauge, &search->stance);
    const Affine tangent = tangent_at(arena, linkage, &measure, NEW(arena, double, variable_count(linkage)));
    const bool pressed_down = search->sense < 0 && !measure_is_linear(&measure);
    const StepProgram program =
        step_program(arena, &search->stance, search->limits,
                     pressed_down ? under_ceiling(arena, linkage, &measure) : (Cones){0});
    const Affine objective = affine_scale(
        arena, search->sense, pressed_down ? affine_variable(arena, 1, ceiling_variable(linkage)) : tangent);
    Outlook outlook = {.height = search->sense * tangent.constant,
                       .fault = fmax(program.misfit, program.overlap)};
    outlook.step = search->sense > 0 && isinf(search->limits.radius) ? step_to_peak(arena, &program, &measure)
                                                                     : step_solve(arena, &program, objective);
    if (outlook.step.status == STEP_FOUND) {
        const double *point = outlook.step.point;
        outlook.next_height =
            affine_value(search->sense > 0 ? tangent_at(arena, linkage, &measure, point) : objective, point);
        outlook.next_fault = outlook.step.overlap;
    }
    return outlook;
}

static bool has_settled(const Search *search, const Outlook *outlook)
{
    const double precision = EXACT_PRECISION * search->stance.linkage->size;
    return fabs(outlook->next_height - outlook->height) <= precision &&
           outlook->fault - outlook->next_fault <= precision;
}

/* Whether the last step gained half of what it promised, with faults at their price. */
static bool kept_promise(const Outlook *last, const Outlook *now)
{
    const double price = 2 * last->step.price;
    const double promised = last->next_height - last->height + price * (last->fault - last->next_fault);
    return now->height - last->height + price * (last->fault - now->fault) >= promised / 2;
}

static void take_step(Arena *arena, Search *search, const Outlook *last, const Outlook *now)
{
    stance_move(arena, &search->stance, now->step.point);
    for (size_t i = 0; i < variable_count(search->stance.linkage); i++) {
        search->travelled[i] += now->step.point[i];
    }
    const double length = fmax(now->step.length, EXACT_PRECISION * search->stance.linkage->size);
    if (isinf(search->limits.radius)) {
        search->limits.reach = REACH * length;
        search->limits.radius = length;
    } else {
        search->limits.radius = kept_promise(last, now) ? 2 * length : length / 4;
    }
}

/* Ends with the height found, and sets the overlap that is left. */
static ExactValue run_search(Arena *arena, Search *search, double *overlap)
{
    search->limits.travelled = search->travelled = NEW(arena, double, variable_count(search->stance.linkage));
    search->limits.radius = search->limits.reach = INFINITY;
    Arena *scratch = arena_new(arena);
    Outlook last = {0};
    for (int i = 0; i < MOST_STEPS; i++) {
        arena_clear(scratch);
        const Outlook now = (search->gauge != NULL ? look_for_extreme : look_for_clearance)(scratch, search);
        if (now.step.status == STEP_UNBOUNDED) {
            return (ExactValue){EXACT_FOUND, INFINITY};
        }
        if (now.step.status == STEP_BLOCKED && isinf(search->limits.radius)) {
            if (search->limits.give > 0) {
                break;
            }
            search->limits.give = GIVE * EXACT_PRECISION * search->stance.linkage->size;
        } else if (now.step.status == STEP_BLOCKED) {
            search->limits.radius *= REACH;
            search->limits.reach = fmax(search->limits.reach, search->limits.radius);
        } else if (has_settled(search, &now)) {
            *overlap = now.next_fault;
            return (ExactValue){EXACT_FOUND, now.next_height};
        } else {
            take_step(scratch, search, &last, &now);
            last = now;
        }
    }
    return (ExactValue){EXACT_UNSETTLED, NAN};
}

static ExactStatus status_of(const Linkage *linkage)
{
    return !linkage->known ? EXACT_UNKNOWN : linkage->too_large ? EXACT_TOO_LARGE : EXACT_FOUND;
}

/* Parts that just assemble to first order may overlap by this much: the square of their largest movement. */
static double second_order(const Stance *stance)
{
    const double size = stance->linkage->size;
    double angle = 0;
    for (size_t i = 0; i < stance->linkage->mechanism->features.count; i++) {
        const ActualFeature placed = stance_feature(stance, i);
        const Pose *poses[] = {&placed.pose, &stance->parts->features[i].pose};
        for (size_t k = 0; k < COUNT(poses); k++) {
            const double shift = vector_distance(pose_point(poses[k], placed.drawn->at), placed.drawn->at);
            angle =
                fmax(angle, vector_length(pose_rotation(poses[k])) + shift / size + fabs(placed.scale - 1));
        }
    }
    return (2 * angle * angle + EXACT_PRECISION) * size;
}

/* Fits that may be tight count only where they jam each other. */
static ExactValue group_clearance(Arena *arena, const Linkage *linkage, const ActualParts *parts,
                                  size_t group)
{
    const StepLimits limits = {.groups = {group, group + 1}, .clearing = true};
    double overlap = 0;
    const ExactValue plain =
        run_search(arena, &(Search){stance_new(arena, linkage, parts), .limits = limits}, &overlap);
    if (isfinite(plain.value)) {
        return plain;
    }
    Search search = {stance_new(arena, linkage, parts), .limits = limits};
    search.limits.forcing = true;
    const ExactValue forced = run_search(arena, &search, &overlap);
    return forced.value < -second_order(&search.stance) ? forced : plain;
}

ExactValue exact_clearance(Arena *arena, const Linkage *linkage, const ActualParts *parts)
{
    ExactValue least = {status_of(linkage), INFINITY};
    for (size_t group = 0; group < linkage->groups.count && least.status == EXACT_FOUND; group++) {
        Arena *scratch = arena_new(arena);
        const ExactValue own = group_clearance(scratch, linkage, parts, group);
        least = own.value >= least.value ? least : own;
        arena_free(scratch);
    }
    return least.status == EXACT_FOUND ? least : (ExactValue){least.status, NAN};
}

ExactValue exact_extreme(Arena *arena, const Linkage *linkage, const ActualParts *parts,
                         const Requirement *requirement, Seek seek)
{
    if (status_of(linkage) != EXACT_FOUND) {
        return (ExactValue){status_of(linkage), NAN};
    }
    Arena *scratch = arena_new(arena);
    Gauge gauge;
    ExactValue found = {EXACT_UNKNOWN, NAN};
    if (gauge_prepare(scratch, linkage->mechanism, requirement, seek, &gauge)) {
        Search search = {.stance = stance_new(scratch, linkage, parts),
                         .limits.groups = {0, linkage->groups.count},
                         .gauge = &gauge};
        const Measure measure = gauge_read(scratch, &gauge, &search.stance);
        search.sense = copysign(1, (double)seek * measure.scale);
        const Span moving = {0, measure.fitted.first};
        const bool ties = search.sense < 0 && !measure_is_linear(&measure) &&
                          cones_variables(scratch, measure.pieces.items, measure.pieces.count, moving).count >
                              (size_t)PART_VARIABLES * MOST_TIED_PARTS;
        double overlap = 0;
        found = ties ? (ExactValue){EXACT_TOO_LARGE, NAN} : run_search(scratch, &search, &overlap);
        found.value *= search.sense * measure.scale;
        found = overlap > second_order(&search.stance) ? (ExactValue){EXACT_JAMMED, NAN} : found;
    }
    arena_free(scratch);
    return found;
}
