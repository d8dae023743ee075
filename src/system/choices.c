#include "system/choices.h"

#include "system/rests.h"

/* A size that gains less than this from a unit of some variable does not depend on it. */
static const double CHOICE_NOISE = 1e-9;

static Cone slab_of(Arena *arena, Affine form, double low, double high)
{
    return (Cone){
        1,
        {affine_constant((high - low) / 2), affine_add(arena, form, -1, affine_constant((low + high) / 2))}};
}

static size_t add_zone(Arena *arena, System *system, const SizeChoice *choice, Cone cone)
{
    PUSH(arena, system->zones, cone);
    PUSH(arena, system->zone_origins,
         (ZoneOrigin){choice->adjustment->feature, choice->source, choice->source, 0});
    return system->zones.count - 1;
}

static Affine size_of(Arena *arena, const SizeChoice *choice)
{
    Affine size = affine_variable(arena, 1, choice->deviation);
    size.constant = choice->adjustment->drawn;
    return size;
}

/* At every pose. */
static void grow_feature(Arena *arena, System *system, const SizeChoice *choice)
{
    const Mechanism *mechanism = system->model->mechanism;
    const Affine growth = affine_variable(arena, 1, choice->deviation);
    const Feature *features = mechanism->features.items;
    for (size_t i = 0; i < mechanism->features.count; i++) {
        FeatureState *state = &system->features[i];
        if (state->form != NULL && features[i].part == features[choice->adjustment->feature].part) {
            fail_at(
                arena, features[i].place,
                "'%s' is on a part that is chosen from a list, which can have no form error; allow for it in "
                "its position or its size",
                features[i].callout);
        }
        if (original_feature(mechanism, i) != choice->adjustment->feature) {
            continue;
        }
        if (feature_class(&features[i])->size_key != NULL) {
            state->size = affine_add(arena, state->size, 1, growth);
        } else {
            state->motion =
                motion_plus(arena, state->motion, growth, twist_along(features[i].direction.unit));
        }
    }
}

void open_choices(Arena *arena, System *system)
{
    const Mechanism *mechanism = system->model->mechanism;
    for (size_t i = 0; i < mechanism->adjustments.count; i++) {
        const Adjustment *adjustment = &mechanism->adjustments.items[i];
        SizeChoice *choice = KEEP(arena, SizeChoice, .adjustment = adjustment,
                                  .deviation = system->deviations.count, .source = system->sources.count);
        PUSH(arena, system->sources, (Source){adjustment->name, "sizes"});
        PUSH(arena, system->derived, (Derived){.centre = adjustment->drawn, .choice = choice});
        PUSH(arena, system->deviations, (Deviation){.source = NO_SOURCE});
        PUSH(arena, system->choices, choice);
        const NumberList sizes = adjustment->sizes;
        choice->zones[0] =
            add_zone(arena, system, choice,
                     slab_of(arena, size_of(arena, choice), sizes.items[0], sizes.items[sizes.count - 1]));

        grow_feature(arena, system, choice);
    }
}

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
static Affine measured_value(Arena *arena, const System *system, const SizeChoice *choice)
{
    const Adjustment *adjustment = choice->adjustment;
    if (adjustment->suits_joint) {
        return clearance_of(arena, system, choice);
    }
    const Output *output = &system->outputs.items[adjustment->suits];
    const Requirement *suited = &system->model->mechanism->requirements.items[adjustment->suits];
    const RequirementType type = suited->type;
    const double scale = output->scale / shown_per_radian(system->model, suited->degrees);
    if (!output_is_linear(output) && type != REQUIREMENT_GAP && type != REQUIREMENT_DISTANCE) {
        fail_at(arena, adjustment->place,
                "no size can be worked out from '%s'; suit a shift, a gap or a distance", output->name);
    }
    Sum sum = {.arena = arena};
    for (size_t i = 0; i < output->pieces.count; i++) {
        sum_add(&sum, -scale / (double)output->pieces.count, output->pieces.items[i].rows[0]);
    }
    return sum_finish(&sum);
}

static void mark_terms(Affine form, size_t count, bool *marks)
{
    for (size_t i = 0; i < form.count && form.terms[i].variable < count; i++) {
        marks[form.terms[i].variable] = true;
    }
}

/* The deviations that nobody knows when the size is chosen: those of its own part, and of later choices. */
static const bool *find_unknown(Arena *arena, const System *system, size_t position)
{
    const Mechanism *mechanism = system->model->mechanism;
    const size_t count = system->deviations.count;
    bool *unknown = NEW(arena, bool, count);
    for (size_t k = position; k < system->choices.count; k++) {
        const size_t part = mechanism->features.items[system->choices.items[k]->adjustment->feature].part;
        const FeatureRange features = mechanism->parts.items[part].features;
        for (size_t i = features.first; i < features.first + features.count; i++) {
            mark_terms(system->features[i].size, count, unknown);
            for (size_t c = 0; c < 6; c++) {
                mark_terms(system->features[i].motion.components[c], count, unknown);
            }
        }
    }
    return unknown;
}

/* The measured value is m + k (size - drawn), so the size that meets the aim is drawn + (aim - m) / k. */
static Affine wanted_size(Arena *arena, const System *system, size_t position)
{
    const SizeChoice *choice = system->choices.items[position];
    const Adjustment *adjustment = choice->adjustment;
    const Affine measured = affine_prune(arena, measured_value(arena, system, choice), CHOICE_NOISE);
    const bool *unknown = find_unknown(arena, system, position);
    const double gain = affine_factor(measured, choice->deviation);
    if (measured.count > 0 && measured.terms[measured.count - 1].variable >
                                  system->choices.items[system->choices.count - 1]->deviation) {
        fail_at(arena, adjustment->place,
                "what '%s' suits has no one value to measure: it depends on play, on a loose fit or on a "
                "stop. Suit "
                "a requirement that only 'sliding' and 'fixed' joints lead to, with limits of its own or an "
                "'aim'",
                adjustment->name);
    }
    if (gain == 0) {
        fail_at(arena, adjustment->place,
                "the size of '%s' has no effect on what it suits; name another there", adjustment->name);
    }
    Sum wanted = {.arena = arena,
                  .constant = adjustment->drawn + (adjustment->aim - measured.constant) / gain};
    for (size_t i = 0; i < measured.count; i++) {
        if (!unknown[measured.terms[i].variable]) {
            sum_add_term(&wanted, -measured.terms[i].factor / gain, measured.terms[i].variable);
        }
    }
    return sum_finish(&wanted);
}

static double most_of(Arena *arena, System *system, Affine form)
{
    Cone excess = cone_of_excess(arena, form);
    return form.count == 0
               ? form.constant
               : largest_excess(&(RestMaker){arena, system, 0, 0}, (Cones){&excess, 1, 1}, (Indices){0});
}

/* The size taken is the nearest on the list to the one wanted. It misses that by at most half the widest step
 * of the list, or by as far as the wanted size can run past either end. That slab is the second zone. */
void settle_choices(Arena *arena, System *system)
{
    for (size_t i = 0; i < system->choices.count; i++) {
        SizeChoice *choice = system->choices.items[i];
        const NumberList sizes = choice->adjustment->sizes;
        choice->wanted = wanted_size(arena, system, i);
        system->derived.items[choice->deviation - system_basic_count(system)].left = choice->wanted;
        if (system->no_worst_case.cause != NULL) {
            continue;
        }
        choice->least = -most_of(arena, system, affine_scale(arena, -1, choice->wanted));
        choice->most = most_of(arena, system, choice->wanted);
        add_note(arena, &system->notes, "Parts within tolerance call for '%s' from %.6g to %.6g.",
                 choice->adjustment->name, choice->least, choice->most);
        double miss = fmax(sizes.items[0] - choice->least, choice->most - sizes.items[sizes.count - 1]);
        for (size_t k = 1; k < sizes.count; k++) {
            miss = fmax(miss, (sizes.items[k] - sizes.items[k - 1]) / 2);
        }
        const Affine missed = affine_add(arena, choice->wanted, -1, size_of(arena, choice));
        if (!isfinite(miss)) {
            fail_at(arena, choice->adjustment->place, "no bound was found on the size that '%s' may need",
                    choice->adjustment->name);
        }
        choice->zones[1] = add_zone(arena, system, choice, slab_of(arena, missed, -miss, miss));
    }
}

/* A size is taken while the wanted one lies between the midpoints to its neighbours on the list. */
bool zones_of_size(Arena *arena, const SizeChoice *choice, size_t size, Cone zones[2])
{
    const NumberList sizes = choice->adjustment->sizes;
    const double own = sizes.items[size];
    const double beyond = choice->most - choice->least + sizes.items[sizes.count - 1] - sizes.items[0];
    const double low = size > 0 ? (sizes.items[size - 1] + own) / 2 : fmin(own, choice->least) - beyond;
    const double high =
        size + 1 < sizes.count ? (own + sizes.items[size + 1]) / 2 : fmax(own, choice->most) + beyond;
    zones[0] = slab_of(arena, size_of(arena, choice), own, own);
    zones[1] = slab_of(arena, choice->wanted, low, high);
    return low <= choice->most && high >= choice->least;
}
