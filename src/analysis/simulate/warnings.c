#include "analysis/simulate/warnings.h"

#include "analysis/rare/event.h"

static bool has_bonus_or_shift(const Feature *feature, const Tolerance *tolerance)
{
    bool modified = tolerance->modifier != REGARDLESS_OF_SIZE && feature->size.high > feature->size.low;
    for (size_t i = 0; i < tolerance->datums.count; i++) {
        modified = modified || tolerance->datums.items[i].modifier != REGARDLESS_OF_SIZE;
    }
    return modified;
}

void warn_of_zero_zones(Arena *arena, const ptol_model *model, Names *warnings)
{
    for (size_t i = 0; model->mechanism != NULL && i < model->mechanism->features.count; i++) {
        const Feature *feature = &model->mechanism->features.items[i];
        for (size_t k = 0; k < feature->tolerances.count && !feature->scatter.given; k++) {
            const Tolerance *tolerance = &feature->tolerances.items[k];
            if (tolerance->zone == 0 && has_bonus_or_shift(feature, tolerance)) {
                add_note(arena, warnings,
                         "The %s of %s has a zone of zero, so it is perfect in every sample. Real parts use "
                         "the room that its modifier gives, and may fail more often; give the feature a "
                         "'scatter'.",
                         tolerance->key, feature->callout);
            }
        }
    }
}

typedef enum { UNBROKEN, BROKEN_IN_SOME_PLACES, BROKEN_EVERYWHERE } Breach;

/* Parts that do not go together break no requirement. */
static Breach breach_at(Judge *judge, size_t index, const double *normals)
{
    if (!judge_take_normals(judge, normals) || judge_assemble(judge) == FIT_NONE ||
        output_is_met(judge, index)) {
        return UNBROKEN;
    }
    const Output *output = &judge->plan->outputs[index];
    return judge_value(judge, index, END_MIN) <= output->max &&
                   judge_value(judge, index, END_MAX) >= output->min
               ? BROKEN_IN_SOME_PLACES
               : BROKEN_EVERYWHERE;
}

/* Whether most of the samples that fail also have a place within the limits. One batch tells a common failure
 * well enough, and is the same for every seed. */
static bool failures_have_good_places(Arena *arena, Judge *judge, size_t index)
{
    const size_t count = judge->plan->normal_count;
    float *batch = NEW(arena, float, floats_drawn(count));
    double *normals = NEW(arena, double, count);
    size_t breaches[BROKEN_EVERYWHERE + 1] = {0};
    kernel_at(0)->draw((Stream){0, PILOT_STREAM}, 0, count, batch);
    for (size_t lane = 0; lane < BATCH && !is_interrupted(arena->context); lane++) {
        for (size_t i = 0; i < count; i++) {
            normals[i] = batch[i * BATCH + lane];
        }
        breaches[breach_at(judge, index, normals)]++;
    }
    return breaches[BROKEN_IN_SOME_PLACES] > breaches[BROKEN_EVERYWHERE];
}

/* The joints or constraints that bound the play of an output. */
static Names bounds_of_play(Arena *arena, const Plan *plan, const Output *output)
{
    const Indices blocks = blocks_touched(arena, &plan->blocks, output->pieces.items, output->pieces.count);
    Names names = {0};
    for (size_t i = 0; i < blocks.count; i++) {
        const Indices contacts = plan->blocks.list.items[blocks.items[i]].members;
        for (size_t k = 0; k < contacts.count; k++) {
            add_note(arena, &names, "'%s'", plan->system->contact_origins.items[contacts.items[k]].callout);
        }
    }
    return names;
}

void warn_of_play(Arena *arena, Judge *judge, const ptol_rate *rates, Names *warnings)
{
    const Plan *plan = judge->plan;
    const double *middle = NEW(arena, double, plan->normal_count);
    judge_restart(judge);
    for (size_t i = 0; i < plan->system->outputs.count && !is_interrupted(arena->context); i++) {
        if (!(rates[i].failure > 0)) {
            continue;
        }
        const Names bounds = bounds_of_play(arena, plan, &plan->outputs[i]);
        if (bounds.count > 0 && breach_at(judge, i, middle) == BROKEN_IN_SOME_PLACES &&
            failures_have_good_places(arena, judge, i)) {
            add_note(arena, warnings,
                     "The play in %s alone decides the rate of '%s': even parts without scatter can move "
                     "beyond its limits, and each assembly counts at its worst place. Real ones may rest "
                     "within them.%s",
                     text_join(arena, bounds.items, bounds.count, "and"), plan->outputs[i].name,
                     plan->system->model->mechanism != NULL
                         ? " If something holds the parts to one side, give the joint a 'load'; if they are "
                           "fastened as they lie, use 'play: random'."
                         : "");
        }
    }
}
