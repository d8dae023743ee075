/* The zones of one feature, which must all hold: where each stands, and how they carry the feature. */
#include "base/tolerances.h"
#include "system/features/compiler.h"
#include "system/features/features.h"
#include "system/form/hooks.h"
#include "system/scatter/scatter.h"

static bool orients(const Zone *zone)
{
    return zone->tolerance->role == ZONE_ORIENTS;
}

static Zone zone_of(FeatureCompiler *compiler, size_t index, size_t position)
{
    const Tolerance *tolerance = &feature_at(compiler, index)->tolerances.items[position];
    Zone zone = {.tolerance = tolerance,
                 .set = settled_set(compiler, compiler->sets[index][position]),
                 .datums = datum_frame(compiler, tolerance)};
    zone.footprint = zone.set->held.count == 1 ? zone.set->footprint
                                               : held_footprint(compiler, &(Held){index, tolerance}, 1);
    zone.floats = fit_of(&zone.footprint, orients(&zone) ? all_translations() : (Twists){0});
    const size_t by_role = zone.floats.moving.count;
    fit_extend(&zone.floats, &zone.footprint, zone.set->carries ? (Twists){0} : zone.set->floats.moving);
    zone.stands = zone.floats.moving.count == by_role;
    return zone;
}

/* An angle sets its own tilt. Then comes the leader, and then what stands, the tightest first. */
static bool carries_before(const Zones *zones, const Zone *zone, const Zone *other)
{
    const bool angles[] = {zone->tolerance->family == FAMILY_ANGLE, other->tolerance->family == FAMILY_ANGLE};
    if (angles[0] != angles[1]) {
        return angles[0];
    }
    if (zone == zones->leader || other == zones->leader) {
        return zone == zones->leader;
    }
    if (orients(zone) != orients(other)) {
        return orients(other);
    }
    return zone->stands != other->stands ? zone->stands : zone->tolerance->zone < other->tolerance->zone;
}

/* Each zone in turn takes the twists that it sees and those before it do not. */
static void share_out(Arena *arena, Zones *zones)
{
    Zone **order = zones->order = NEW(arena, Zone *, zones->list.count);
    for (size_t i = 0; i < zones->list.count; i++) {
        size_t k = i;
        for (; k > 0 && carries_before(zones, &zones->list.items[i], order[k - 1]); k--) {
            order[k] = order[k - 1];
        }
        order[k] = &zones->list.items[i];
    }
    zones->unseen = all_twists(zones->anchor->footprint.centre);
    for (size_t i = 0; i < zones->list.count; i++) {
        const TwistFit slides =
            fit_of(&order[i]->footprint, orients(order[i]) ? all_translations() : (Twists){0});
        const Footprint seen = footprint_beyond(arena, &order[i]->footprint, &slides);
        order[i]->takes = fit_of(&seen, zones->unseen);
        zones->unseen = order[i]->takes.idle;
    }
}

Zones zones_of(FeatureCompiler *compiler, size_t index)
{
    const Feature *feature = feature_at(compiler, index);
    Zones zones = {0};
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        if (compiler->sets[index][i] != NULL && feature->tolerances.items[i].loop != CLOSES_LOOP) {
            const Zone zone = zone_of(compiler, index, i);
            PUSH(compiler->arena, zones.list, zone);
            zones.directed = zones.directed || is_directed(zone.tolerance);
        }
    }
    if (zones.list.count == 0) {
        return zones;
    }
    const Zone *const end = zones.list.items + zones.list.count;
    zones.anchor = zones.list.items;
    for (const Zone *zone = zones.list.items; zone != end; zone++) {
        zones.anchor = set_comes_before(zone->set, zones.anchor->set) ? zone : zones.anchor;
    }
    zones.leader = zones.anchor;
    for (const Zone *zone = zones.list.items; zone != end; zone++) {
        if (zone->stands && orients(zone) == orients(zones.anchor) &&
            zone->tolerance->zone < zones.leader->tolerance->zone) {
            zones.leader = zone;
        }
    }
    share_out(compiler->arena, &zones);
    return zones;
}

/* Where a set that carries its features stands: it follows the first zone that holds it, and scatters there.
 */
static Motion carried_floating(FeatureCompiler *compiler, ZoneSet *set)
{
    Arena *arena = compiler->arena;
    const ZoneSet *holder = NULL;
    for (size_t i = 0; i < set->rivals.count; i++) {
        const ZoneSet *other = settled_set(compiler, set->rivals.items[i].set);
        holder = holder == NULL || set_comes_before(other, holder) ? other : holder;
    }
    const Motion own = datum_frame(compiler, set->tolerance)->frame.motion;
    const Motion held = holder != NULL ? datum_frame(compiler, holder->tolerance)->frame.motion : own;
    const Motion follows = fit_project(arena, &set->floats, motion_add(arena, held, -1, own));
    return motion_add(arena, follows, 1, scatter_set(compiler, set));
}

static Motion floating_of(FeatureCompiler *compiler, ZoneSet *set)
{
    if (set->floating == NULL) {
        const Motion motion = set->carries
                                  ? carried_floating(compiler, set)
                                  : with_deviations(compiler, (Motion){0}, &set->floats.moving,
                                                    (Deviation){.source = NO_SOURCE, .floats = true});
        set->floating = COPY(compiler->arena, Motion, &motion, 1);
    }
    return *set->floating;
}

/* What takes a feature from its nominal place to the middle of a dimension's limits. */
static Screw dimension_offset(const Zone *zone)
{
    const Tolerance *tolerance = zone->tolerance;
    const Vector offset =
        vector_scale(is_dimension(tolerance) ? tolerance->offset : 0, tolerance->along.unit);
    return tolerance->family == FAMILY_ANGLE ? twist_about(zone->footprint.centre, offset)
                                             : twist_along(offset);
}

/* How far out of the material a profile's middle lies from the elements, which are at the middle of the size.
 */
static double surface_offset(const Feature *feature, const Tolerance *tolerance)
{
    if (tolerance->family != FAMILY_PROFILE ||
        (feature_class(feature)->size_key != NULL && !tolerance->holds_size)) {
        return 0;
    }
    const double oversize = dimension_middle(feature->size) - feature->size.nominal;
    const double offset =
        tolerance->offset - feature_class(feature)->material * oversize / 2 / hypot(1, feature->taper);
    return fabs(offset) > GEOMETRY_NOISE * tolerance->zone ? offset : 0;
}

/* What takes a surface nearest to the middle of an unequal profile. */
static Screw profile_offset(const Feature *feature, const Zone *zone)
{
    Screw offset = {0};
    if (feature_class(feature)->size_key == NULL && surface_offset(feature, zone->tolerance) != 0) {
        const Twists moving = fit_of(&zone->footprint, all_twists(zone->footprint.centre)).moving;
        for (size_t i = 0; i < moving.count * zone->footprint.rows.count; i++) {
            const Screw twist = moving.items[i % moving.count];
            const Screw row = zone->footprint.rows.items[i / moving.count];
            offset = screw_add(offset, zone->tolerance->offset * screw_dot(row, twist), twist);
        }
    }
    return offset;
}

static Motion middle_of(FeatureCompiler *compiler, const Feature *feature, const Zone *zone)
{
    const Screw offset = screw_add(dimension_offset(zone), 1, profile_offset(feature, zone));
    const Motion middle =
        motion_plus(compiler->arena, zone->datums->frame.motion, affine_constant(1), offset);
    return zone->set->carries ? motion_add(compiler->arena, middle, 1, floating_of(compiler, zone->set))
                              : middle;
}

/* Where no zone can see it move, as a cone along its axis, it follows the anchor. */
Motion carrying_motion(FeatureCompiler *compiler, size_t index, const Zones *zones)
{
    Arena *arena = compiler->arena;
    const Feature *feature = feature_at(compiler, index);
    Motion motion = middle_of(compiler, feature, zones->anchor);
    for (size_t i = 0; i < zones->list.count; i++) {
        const Zone *zone = zones->order[i];
        if (zone->set->carries) {
            floating_of(compiler, zone->set);
        }
        if (zone->takes.moving.count > 0 && (i > 0 || zone != zones->anchor)) {
            const Motion apart = motion_add(arena, middle_of(compiler, feature, zone), -1, motion);
            motion = motion_add(arena, motion, 1, fit_project(arena, &zone->takes, apart));
        }
    }
    return motion;
}

void add_feature_zone(FeatureCompiler *compiler, size_t index, const Zone *zone)
{
    Arena *arena = compiler->arena;
    const Tolerance *tolerance = zone->tolerance;
    const Motion middle =
        motion_plus(arena, zone->datums->frame.motion, affine_constant(1), dimension_offset(zone));
    const Motion from_datums = motion_add(arena, compiler->system->features[index].motion, -1, middle);
    const Motion stray = motion_add(arena, from_datums, -1, floating_of(compiler, zone->set));
    const ZoneWidth width = {index, tolerance->key, tolerance->zone / 2, tolerance->modifier};
    const Elements elements =
        tolerance->holds_size
            ? elements_of(arena, compiler->mechanism, (FeatureRange){index, 1}, OF_SURFACE, 0)
            : zone_elements(arena, compiler->mechanism, (Held){index, tolerance});
    add_zones(compiler, width,
              offset_bounds(compiler, width, elements, stray,
                            surface_offset(feature_at(compiler, index), tolerance)));
    note_zone(
        compiler, tolerance, width,
        motion_plus(arena, stray, affine_constant(-1), profile_offset(feature_at(compiler, index), zone)));
}

void close_loops(FeatureCompiler *compiler, size_t index)
{
    const Feature *feature = feature_at(compiler, index);
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        if (feature->tolerances.items[i].loop == CLOSES_LOOP) {
            const Zone zone = zone_of(compiler, index, i);
            const size_t first = compiler->system->zones.count;
            add_feature_zone(compiler, index, &zone);
            inspect_zones(compiler->arena, compiler->system, (Span){first, compiler->system->zones.count},
                          &zone.tolerance->process);
        }
    }
}

/* A mixture of the twists in which no symmetry of a drawing will cancel one against another. */
static Screw generic_twist(const Twists *twists, size_t seed)
{
    Screw mixture = {0};
    for (size_t k = 0; k < twists->count; k++) {
        mixture = screw_add(mixture, 1.5 + sin((double)(7 * seed + k * k + 1)), twists->items[k]);
    }
    return mixture;
}

static const KnownFrame *with_drift(FeatureCompiler *compiler, KnownFrame *known)
{
    if (known->drift.count == 0) {
        Names names = {0};
        for (size_t k = 0; k < known->count; k++) {
            PUSH(compiler->arena, names, known->datums[k].name);
        }
        const char *name = text_join(compiler->arena, names.items, names.count, "and");
        known->drift = new_deviation(compiler, (Deviation){.source = NO_SOURCE, .name = name});
    }
    return known;
}

/* How all the features of the anchor's set may move together. */
static Motion unlimited_together(FeatureCompiler *compiler, size_t index, const Zone *anchor)
{
    Arena *arena = compiler->arena;
    const Tolerance *tolerance = anchor->tolerance;
    const TwistFit unlimited = fit_of(&anchor->set->footprint, unlimited_twists(arena, anchor->set));
    const char *key = orients(anchor)                   ? UNLIMITED_ORIENTED
                      : is_datumless_profile(tolerance) ? UNLIMITED_FORM
                                                        : UNLIMITED_IMPLIED;
    Deviation own = {.source = source_of(compiler, feature_at(compiler, index), key)};
    Motion motion = {0};
    if (unlimited.moving.count == 0) {
        return motion;
    }
    if (!orients(anchor) && tolerance->datums.count > 0) {
        const KnownFrame *datums = with_drift(compiler, anchor->datums);
        own.name = compiler->system->deviations.items[datums->drift.terms[0].variable].name;
        motion = motion_plus(arena, motion, datums->drift, generic_twist(&datums->frame.free, 0));
        motion = fit_project(arena, &unlimited, motion);
    }
    return motion_plus(arena, motion, new_deviation(compiler, own), generic_twist(&unlimited.moving, index));
}

/* A cone that slides along its axis grows. So its size is free if only profiles hold it, and all slide too.
 */
static bool slides_freely(FeatureCompiler *compiler, size_t index)
{
    const Feature *feature = feature_at(compiler, index);
    bool slides = false;
    for (size_t i = 0; i < feature->tolerances.count && feature->taper != 0; i++) {
        if (!feature->tolerances.items[i].holds_size) {
            continue;
        }
        const Footprint surface =
            features_footprint(compiler->arena, compiler->mechanism, (FeatureRange){index, 1}, OF_SURFACE, 0);
        TwistFit free = fit_of(&surface, datum_freedom(compiler, &feature->tolerances.items[i]));
        const size_t count = free.moving.count;
        fit_extend(&free, &surface, (Twists){1, {twist_along(feature->direction.unit)}});
        if (free.moving.count > count) {
            return false;
        }
        slides = true;
    }
    return slides;
}

Motion unlimited_motion(FeatureCompiler *compiler, size_t index, const Zones *zones)
{
    Arena *arena = compiler->arena;
    ZoneSet *set = zones->anchor->set;
    if (set->floating == NULL) {
        const Motion together = unlimited_together(compiler, index, zones->anchor);
        set->floating = COPY(arena, Motion, &together, 1);
    }
    const Feature *feature = feature_at(compiler, index);
    Twists unseen = {slides_freely(compiler, index), {twist_along(feature->direction.unit)}};
    if (zones->directed) {
        const Footprint whole =
            features_footprint(arena, compiler->mechanism, (FeatureRange){index, 1}, OF_DERIVED, 0);
        unseen = fit_of(&whole, zones->unseen).moving;
    }
    if (unseen.count == 0) {
        return *set->floating;
    }
    const Deviation own = {.source = source_of(compiler, feature, UNLIMITED_ACROSS)};
    return motion_plus(arena, *set->floating, new_deviation(compiler, own), generic_twist(&unseen, index));
}
