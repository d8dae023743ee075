#include "system/choices/wanted.h"

#include "base/tolerances.h"
#include "system/assembly.h"
#include "system/choices/push.h"
#include "system/order/play.h"

static Affine clearance_of(Arena *arena, const System *system, const SizeChoice *choice)
{
    const Mechanism *mechanism = system->model->mechanism;
    const Joint *joint = &mechanism->joints.items[choice->adjustment->suits];
    Sum sum = {.arena = arena};
    double product = 1;
    for (size_t side = 0; side < 2; side++) {
        const Feature *feature = &mechanism->features.items[joint->features[side]];
        const double material = feature_class(feature)->material;
        sum_add(&sum, -material, system->features[joint->features[side]].size);
        sum.constant -= material * dimension_middle(feature->size);
        product *= material;
    }
    if (product >= 0) {
        fail_at(arena, choice->adjustment->place,
                "the joint '%s' has no size inside another, and so no clearance to suit; name a requirement",
                joint->name);
    }
    return sum_finish(&sum);
}

/* A gap or a distance is taken as its mean over the surfaces. */
static Affine mean_of(Arena *arena, const System *system, const Requirement *requirement,
                      const Output *output)
{
    const double scale = output->scale / shown_per_radian(system->model, requirement->degrees);
    Sum sum = {.arena = arena};
    for (size_t i = 0; i < output->pieces.count; i++) {
        sum_add(&sum, -scale / (double)output->pieces.count, output->pieces.items[i].rows[0]);
    }
    return affine_prune(arena, sum_finish(&sum), CHOICE_NOISE);
}

static Push *start_push(const Foresight *foresight, Vector direction)
{
    const Adjustment *adjustment = foresight->choice->adjustment;
    if (system_yields(foresight->system)) {
        fail_at(foresight->arena, adjustment->place,
                "parts that yield have no one place to be pushed to for '%s'; remove the 'stiffness'",
                adjustment->name);
    }
    add_note(foresight->arena, &foresight->system->notes,
             "For '%s', the parts are measured as they slide from the middle of their play, without tilting, "
             "until "
             "they touch.",
             adjustment->name);
    return push_new(foresight, direction);
}

static size_t part_measured(const Mechanism *mechanism, const Requirement *requirement, size_t side)
{
    return mechanism->features.items[requirement->features.items[side]].part;
}

static Affine end_play(const Foresight *foresight, const Requirement *travel)
{
    const Mechanism *mechanism = foresight->system->model->mechanism;
    const size_t of = part_measured(mechanism, travel, 0);
    const size_t from = part_measured(mechanism, travel, 1);
    Push *push = start_push(foresight, travel->direction.unit);
    const Affine ahead = push_slide(push, of, from, 1);
    return affine_add(foresight->arena, ahead, 1, push_slide(push, of, from, -1));
}

/* What the requirement gains as its `of` slides by one, in an assembly where nothing else moves. */
static double gain_by_slide(Arena *arena, System system, const Requirement *requirement, Vector direction)
{
    const Mechanism *mechanism = system.model->mechanism;
    system.has_form = false;
    const Span slide = {system.placements.end, system.placements.end + 1};
    const Assembly assembly = {.arena = arena,
                               .system = &system,
                               .mechanism = mechanism,
                               .laws = system.laws,
                               .parts = NEW(arena, PlacedPart, mechanism->parts.count),
                               .placements = slide};
    const size_t of = part_measured(mechanism, requirement, 0);
    for (size_t part = 1; part < mechanism->parts.count; part++) {
        const double amount = of == 0 ? -1 : part == of;
        assembly.parts[part] = (PlacedPart){
            .depth = 1,
            .step = motion_plus(arena, assembly.parts[0].step, affine_variable(arena, 1, slide.first),
                                twist_along(vector_scale(amount, direction)))};
    }
    const Output output = compile_requirement(&assembly, requirement);
    return affine_factor(mean_of(arena, &system, requirement, &output), slide.first);
}

static Affine pushed_value(const Foresight *foresight, const Requirement *suited, Affine value)
{
    const Adjustment *adjustment = foresight->choice->adjustment;
    const Mechanism *mechanism = foresight->system->model->mechanism;
    const double gain = gain_by_slide(foresight->arena, *foresight->system, suited, adjustment->pushed.unit);
    if (fabs(gain) <= ALIGNMENT_ANGLE) {
        fail_at(foresight->arena, adjustment->place,
                "pushing that way does not change '%s', which '%s' suits; push along it", suited->name,
                adjustment->name);
    }
    Push *push = start_push(foresight, adjustment->pushed.unit);
    const Affine start = as_foreseen(foresight, push_start(push, value));
    return affine_add(
        foresight->arena, start, gain,
        push_slide(push, part_measured(mechanism, suited, 0), part_measured(mechanism, suited, 1), 1));
}

static Affine measured_value(const Foresight *foresight)
{
    Arena *arena = foresight->arena;
    const System *system = foresight->system;
    const Adjustment *adjustment = foresight->choice->adjustment;
    if (adjustment->suits_joint) {
        return as_foreseen(foresight, clearance_of(arena, system, foresight->choice));
    }
    const Requirement *suited = &system->model->mechanism->requirements.items[adjustment->suits];
    if (suited->type == REQUIREMENT_TRAVEL && !suited->turns) {
        return end_play(foresight, suited);
    }
    const Output *output = &system->outputs.items[adjustment->suits];
    if (!output_is_linear(output) && suited->type != REQUIREMENT_GAP &&
        suited->type != REQUIREMENT_DISTANCE) {
        fail_at(
            arena, adjustment->place,
            "no size can be worked out from '%s'; suit a shift, a gap, a distance or a travel 'along' a line",
            output->name);
    }
    const Affine value = mean_of(arena, system, suited, output);
    if (vector_length(adjustment->pushed.unit) > 0) {
        return pushed_value(foresight, suited, value);
    }
    if (affine_within(value, system->placements).count > 0) {
        fail_at(arena, adjustment->place,
                "what '%s' suits has no one value to measure, since it depends on play; say which way its "
                "'of' is "
                "pushed meanwhile, as in 'pushed: [0, 0, -1]'",
                adjustment->name);
    }
    return as_foreseen(foresight, value);
}

/* The measured value is m + k (size - drawn), so the size that meets the aim is drawn + (aim - m) / k. */
Affine wanted_size(Arena *arena, System *system, size_t position)
{
    const Foresight foresight = foresight_new(arena, system, position);
    const Adjustment *adjustment = foresight.choice->adjustment;
    const Affine measured = affine_prune(arena, measured_value(&foresight), CHOICE_NOISE);
    const double gain = affine_factor(measured, foresight.choice->deviation);
    if (gain == 0) {
        fail_at(arena, adjustment->place,
                "the size of '%s' has no effect on what it suits; name another there", adjustment->name);
    }
    if (system->deviations.count > foresight.count) {
        renumber_placements(arena, system);
    }
    const Affine as_drawn =
        affine_add(arena, measured, -gain, affine_variable(arena, 1, foresight.choice->deviation));
    return affine_add(arena, affine_constant(adjustment->drawn + adjustment->aim / gain), -1 / gain,
                      as_drawn);
}
