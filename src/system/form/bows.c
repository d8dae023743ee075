/* The closed forms keep the cylinder round a bowed axis within the zone T that holds the axis. A real axis
 * may instead run along the zone's edge at both ends, and be steeper between them. Forces at two points there
 * hold a moment as those at the ends do, but are larger, and each unit of force gains T / 2 and loses the
 * radial play. So such an axis is worse only if T is more than the clearance, and another joint resists its
 * tilt. */
#include "system/form/bows.h"

#include "solve/blocks.h"
#include "system/form/form.h"

/* How far apart the two ends of a stretch of its real axis can stand. Zero unless it bows within a zone. */
static double lean_over(const Form *form, double stretch)
{
    if (form == NULL || form->bow.count == 0 || form->axis_zones.count == 0 || form->feature->length == 0) {
        return 0;
    }
    double narrowest = INFINITY;
    for (size_t i = 0; i < form->axis_zones.count; i++) {
        narrowest = fmin(narrowest, 2 * form->axis_zones.items[i].width.half_width);
    }
    return narrowest * stretch / form->feature->length;
}

static bool leans_past_its_play(const System *system, const Block *block, size_t first)
{
    const Mechanism *mechanism = system->model->mechanism;
    const ContactOrigin *origins = system->contact_origins.items;
    const ContactOrigin *own = &origins[block->members.items[first]];
    double stretch = 0;
    bool resisted = false;
    for (size_t i = 0; i < block->members.count; i++) {
        const ContactOrigin *other = &origins[block->members.items[i]];
        resisted = resisted || other->joint != own->joint;
        stretch =
            other->joint == own->joint ? fmax(stretch, vector_distance(own->point, other->point)) : stretch;
    }
    double lean = 0;
    double clearance = 0;
    for (size_t side = 0; side < 2; side++) {
        const size_t index = mechanism->joints.items[own->joint].features[side];
        const Feature *feature = &mechanism->features.items[index];
        lean += lean_over(system->features[index].form, stretch);
        clearance += feature_class(feature)->material > 0 ? -feature->size.high : feature->size.low;
    }
    return resisted && lean > 0 && lean > clearance + system->allowance;
}

void warn_of_tilted_bows(Arena *arena, const System *system, Names *warnings)
{
    if (!system->has_form) {
        return;
    }
    Arena *scratch = arena_new(arena);
    const Blocks blocks =
        split_into_blocks(scratch, system->contacts.items, system->contacts.count, system->placements);
    Names joints = {0};
    for (const Block *block = blocks.list.items; block < blocks.list.items + blocks.list.count; block++) {
        for (size_t i = 0, last = SIZE_MAX; i < block->members.count; i++) {
            const ContactOrigin *origin = &system->contact_origins.items[block->members.items[i]];
            if (origin->joint != last && origin->lateral != 0 && leans_past_its_play(system, block, i)) {
                add_note(scratch, &joints, "%s", origin->callout);
            }
            last = origin->joint;
        }
    }
    note_callouts(
        arena, warnings, "A bowed axis may lean by more than its clearance in", joints,
        ". One that is also steep over a short stretch may jam, which the proof does not cover. Narrow "
        "its orientation zone to the clearance.");
    arena_free(scratch);
}
