#include "analysis/check/replay.h"

#include "analysis/check/exact/line.h"
#include "analysis/check/exact/values.h"
#include "analysis/results.h"

/* Shares of the range. Beyond the first, small displacements are off. A limit that is broken by less than the
 * second is broken only as rounding would break it. */
static const double OFF_SHARE = 0.01, ROUNDING_SHARE = 0.001;
/* A range may be zero. Whatever it is, a difference under this many millimetres does not count. */
static const double LEAST_DIFFERENCE = 1e-4;

/* The work is counted in joints, once for each extreme. An outline counts as a joint for each few points. */
enum { MOST_JOINTS = 100, MOST_WORK = 2000, POINTS_TO_A_JOINT = 16 };

typedef struct {
    Arena *arena, *scratch;
    const ptol_model *model;
    const ptol_check_result *ideal;
    const ExactLine *line;
    const Linkage *linkage; /* of its last joints */
    size_t extremes_left;
    Names warnings;
    Names too_large, unsettled, tied; /* the extremes that were not replayed */
} Replay;

/* What an extreme is of. */
typedef struct {
    const char *name, *unit;
    Seek seek;
    double limit, range;
    double lever; /* the length that one of its units stands for */
    bool is_value;
} Subject;

static size_t points_of(const Mechanism *mechanism, const size_t *features, size_t count)
{
    size_t points = 0;
    for (size_t i = 0; i < count; i++) {
        points += mechanism->features.items[features[i]].points.count;
    }
    return points;
}

static size_t weight_of(const Mechanism *mechanism)
{
    size_t points = 0;
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        points += points_of(mechanism, mechanism->joints.items[i].features, 2);
    }
    return mechanism->joints.count + points / POINTS_TO_A_JOINT;
}

static void judge(Replay *replay, const Subject *subject, ptol_extreme *extreme)
{
    const double least = LEAST_DIFFERENCE * replay->model->millimetre / subject->lever;
    const bool off = fabs(extreme->exact - extreme->value) > fmax(OFF_SHARE * subject->range, least);
    const double breach =
        extreme->verdict == PTOL_PASS ? (double)subject->seek * (extreme->exact - subject->limit) : 0;
    if (!off && breach <= fmax(ROUNDING_SHARE * subject->range, least)) {
        return;
    }
    const char *meaning =
        !off         ? "That is just past its limit, but by under 1% of the range, so the pass stands."
        : breach > 0 ? "That breaks its limit, so this is not a pass."
                     : "Small displacements are off by over 1% of the range here, so leave a margin.";
    add_note(replay->scratch, &replay->warnings,
             "In exact geometry, the parts that give %s reach %.6g %s, not %.6g. %s", subject->name,
             extreme->exact, subject->unit, extreme->value, meaning);
    extreme->verdict = off && breach > 0 ? PTOL_UNDECIDED : extreme->verdict;
}

static const ptol_extreme *with_exact(Replay *replay, const Subject *subject, const ptol_extreme *extreme,
                                      ExactValue exact)
{
    if (exact.status != EXACT_FOUND || !isfinite(exact.value)) {
        Names *skipped = exact.status == EXACT_TOO_LARGE                      ? &replay->too_large
                         : exact.status == EXACT_UNKNOWN && subject->is_value ? &replay->tied
                                                                              : &replay->unsettled;
        PUSH(replay->scratch, *skipped, subject->name);
        return extreme;
    }
    ptol_extreme *replayed = COPY(replay->arena, ptol_extreme, extreme, 1);
    replayed->exact = exact.value == 0 ? 0 : exact.value; /* never minus zero */
    judge(replay, subject, replayed);
    return replayed;
}

/* The actual parts, as the steps leave them. Perfect ones if `made` is NULL. Gives the steps' least
 * clearance. */
static ExactValue take_steps(const Replay *replay, const ptol_parts *made, ActualParts *parts)
{
    Arena *scratch = replay->scratch;
    const Mechanism *mechanism = replay->model->mechanism;
    *parts = made != NULL ? measured_parts(scratch, mechanism, made) : perfect_parts(scratch, mechanism);
    Pose *wanted =
        made != NULL && mechanism->steps.count > 0 ? NEW(scratch, Pose, mechanism->parts.count) : NULL;
    for (size_t i = 0; wanted != NULL && i < mechanism->parts.count; i++) {
        const Screw offset = offsets_as_fastened(made)[i];
        wanted[i] = pose_about((Vector){0}, offset.angular, offset.linear);
    }
    return exact_line_fasten(scratch, replay->line, parts, wanted);
}

static ExactValue least_clearance(const Replay *replay, const ptol_parts *made)
{
    ActualParts parts;
    const ExactValue steps = take_steps(replay, made, &parts);
    const ExactValue last =
        steps.status == EXACT_FOUND ? exact_clearance(replay->scratch, replay->linkage, &parts) : steps;
    return last.value > steps.value ? steps : last;
}

/* The range of the clearance runs from the worst parts' to the perfect parts', and takes in zero. */
static const ptol_extreme *replay_assembly(Replay *replay, const ptol_extreme *extreme)
{
    const ptol_extreme *ideal = replay->ideal->assembly;
    if (extreme->parts == NULL || ideal->parts == NULL) {
        return extreme;
    }
    const double usual = least_clearance(replay, NULL).value;
    const Subject subject = {"the least clearance", replay->model->unit, SEEK_MIN,
                             .range = fmax(usual, 0) - fmin(extreme->value, 0), .lever = 1};
    ExactValue exact = least_clearance(replay, ideal->parts);
    exact.value += extreme->value - ideal->value;
    return with_exact(replay, &subject, extreme, exact);
}

static const ptol_extreme *replay_end(Replay *replay, const Requirement *requirement,
                                      const ptol_requirement_check *check, Seek seek)
{
    const ptol_extreme *extreme = seek == SEEK_MIN ? check->min : check->max;
    const Mechanism *mechanism = replay->model->mechanism;
    const ptol_requirement_check *plain =
        replay->ideal->requirements[requirement - mechanism->requirements.items];
    const ptol_extreme *ideal = seek == SEEK_MIN ? plain->min : plain->max;
    if (extreme->parts == NULL || ideal->parts == NULL || is_interrupted(replay->arena->context)) {
        return extreme;
    }
    const double shown = shown_per_radian(replay->model, requirement->degrees);
    const double range = check->max->value - check->min->value;
    const Subject subject = {
        .name = text_format(replay->scratch, "the %s of '%s'", seek == SEEK_MIN ? "min" : "max", check->name),
        .unit = check->unit,
        .seek = seek,
        .limit = seek == SEEK_MIN ? check->lower_limit : check->upper_limit,
        .range = isfinite(range) ? range : fabs(extreme->value),
        .lever =
            (requirement->type == REQUIREMENT_ROTATION || requirement->turns ? replay->linkage->size : 1) /
            shown,
        .is_value = requirement->type == REQUIREMENT_VALUE};
    const size_t pieces = requirement->features.count + requirement->polytope.count +
                          points_of(mechanism, requirement->features.items, requirement->features.count);
    ExactValue exact = {EXACT_TOO_LARGE, NAN};
    if (replay->extremes_left > 0 && pieces <= (size_t)MOST_JOINTS * POINTS_TO_A_JOINT) {
        replay->extremes_left--;
        ActualParts parts;
        exact = take_steps(replay, ideal->parts, &parts);
        if (exact.status == EXACT_FOUND) {
            exact =
                exact_requirement(replay->scratch, replay->linkage, &parts, ideal->parts, requirement, seek);
        }
        exact.value *= shown;
        exact.value += extreme->value - ideal->value;
    }
    return with_exact(replay, &subject, extreme, exact);
}

/* The ends that have a limit go first, in case the work runs out. */
static void replay_requirements(Replay *replay, ptol_check_result *result)
{
    const size_t count = result->requirement_count;
    const Requirement *requirements = replay->model->mechanism->requirements.items;
    const ptol_requirement_check **checks = NEW(replay->arena, const ptol_requirement_check *, count);
    ptol_requirement_check *copies = NEW(replay->arena, ptol_requirement_check, count);
    for (size_t i = 0; i < count; i++) {
        copies[i] = *result->requirements[i];
        checks[i] = &copies[i];
    }
    for (int limited = 1; limited >= 0; limited--) {
        for (size_t i = 0; i < count; i++) {
            ptol_requirement_check *check = &copies[i];
            if ((isfinite(check->lower_limit) != 0) == limited) {
                check->min = replay_end(replay, &requirements[i], check, SEEK_MIN);
            }
            if ((isfinite(check->upper_limit) != 0) == limited) {
                check->max = replay_end(replay, &requirements[i], check, SEEK_MAX);
            }
            check->verdict = worse_verdict(check->min->verdict, check->max->verdict);
            result->verdict = worse_verdict(result->verdict, check->verdict);
        }
    }
    result->requirements = checks;
}

static Names names_of(Arena *arena, const char *const *texts, size_t count)
{
    return (Names){COPY(arena, const char *, texts, count), count, count};
}

static void note_skipped(Arena *arena, Names *notes, Names skipped, const char *reason)
{
    if (skipped.count > 0) {
        add_note(arena, notes, "Small displacements were not checked in exact geometry for %s: %s.",
                 text_join(arena, skipped.items, skipped.count, "and"), reason);
    }
}

void replay_extremes(Arena *arena, const ptol_model *model, const ptol_check_result *ideal,
                     ptol_check_result *result)
{
    if (model->mechanism == NULL) {
        return;
    }
    Arena *scratch = arena_new(arena);
    const ptol_summary *summary = result->summary;
    const size_t weight = weight_of(model->mechanism);
    const ExactLine *line = weight <= MOST_JOINTS ? exact_line_new(scratch, model->mechanism) : NULL;
    Replay replay = {.arena = arena,
                     .scratch = scratch,
                     .model = model,
                     .ideal = ideal,
                     .line = line,
                     .linkage = line != NULL ? exact_line_last(line) : NULL,
                     .extremes_left = MOST_WORK / (weight + 1),
                     .warnings = names_of(scratch, summary->warnings, summary->warning_count)};
    Names notes = names_of(scratch, summary->notes, summary->note_count);
    if (replay.linkage == NULL || replay.linkage->too_large) {
        PUSH(scratch, replay.too_large, "any extreme");
    } else {
        result->assembly = replay_assembly(&replay, result->assembly);
        result->verdict = worse_verdict(result->verdict, result->assembly->verdict);
        replay_requirements(&replay, result);
    }
    note_skipped(scratch, &notes, replay.too_large, "the model is too large to replay");
    note_skipped(scratch, &notes, replay.unsettled, "the replay found no position for those parts");
    note_skipped(scratch, &notes, replay.tied,
                 "several of its requirements move at once, and only each alone is replayed");
    result->summary = summary_with(arena, summary, notes, replay.warnings);
    arena_free(scratch);
}
