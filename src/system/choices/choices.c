#include "system/choices/choices.h"

#include "system/choices/foresight.h"
#include "system/choices/wanted.h"
#include "system/scatter/operands.h"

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
        /* It is kept a place among the first zones, which are all that a step's assembly is given. */
        choice->zones[1] = add_zone(arena, system, choice, (Cone){0, {affine_constant(0)}});
        grow_feature(arena, system, choice);
    }
}

/* The choice's operands are all that it is derived from in the end, since some come after it. */
static void list_operands(Arena *arena, System *system, SizeChoice *choice)
{
    const size_t basic = system_basic_count(system);
    Cone wanted = {0, {choice->wanted}};
    const Indices behind = deviations_behind(arena, system, (Cones){&wanted, 1, 1});
    Sum operands = {.arena = arena};
    sum_add(&operands, 1, choice->wanted);
    for (size_t i = 0; i < behind.count; i++) {
        const size_t deviation = behind.items[i];
        if (affine_factor(choice->wanted, deviation) == 0) {
            sum_add_term(&operands, 1, deviation);
        }
        if (deviation > choice->deviation) {
            const Derived *derived = &system->derived.items[deviation - basic];
            const size_t first = derived->walk != NULL   ? walk_unknowns(derived->walk).first
                                 : derived->rest != NULL ? derived->rest->amounts.first
                                                         : deviation;
            PUSH(arena, choice->ahead, first - basic);
        }
    }
    choice->ahead = indices_sorted(choice->ahead);
    system->derived.items[choice->deviation - basic].left = sum_finish(&operands);
}

/* A step's zones take it that its parts assemble, which may be for the size to decide. */
static void bound_choice(Arena *arena, System *system, SizeChoice *choice)
{
    const NumberList sizes = choice->adjustment->sizes;
    System early = *system;
    if (system->stations.count > 0 && choice->ahead.count == 0) {
        early.zones.count = system->stations.items[0].zones.first;
    }
    choice->least = -most_within_zones(arena, &early, affine_scale(arena, -1, choice->wanted));
    choice->most = most_within_zones(arena, &early, choice->wanted);
    double miss = fmax(sizes.items[0] - choice->least, choice->most - sizes.items[sizes.count - 1]);
    for (size_t k = 1; k < sizes.count; k++) {
        miss = fmax(miss, (sizes.items[k] - sizes.items[k - 1]) / 2);
    }
    if (!isfinite(miss)) {
        fail_at(arena, choice->adjustment->place, "no bound was found on the size that '%s' may need",
                choice->adjustment->name);
    }
    add_note(arena, &system->notes, "Parts within tolerance call for '%s' from %.6g to %.6g%s.",
             choice->adjustment->name, choice->least, choice->most,
             choice->ahead.count > 0 ? ", at most" : "");
    system->zones.items[choice->zones[1]] =
        slab_of(arena, affine_add(arena, choice->wanted, -1, size_of(arena, choice)), -miss, miss);
}

void settle_choices(Arena *arena, System *system)
{
    for (size_t i = 0; i < system->choices.count; i++) {
        SizeChoice *choice = system->choices.items[i];
        choice->wanted = wanted_size(arena, system, i);
        list_operands(arena, system, choice);
        /* Form errors that scatter have no zones: the worst case has a system of its own. */
        if (system->no_worst_case.cause == NULL && !(system->has_form && system->shapes == SHAPES_SAMPLED)) {
            bound_choice(arena, system, choice);
        }
    }
}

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
