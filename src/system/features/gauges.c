/* A datum at a material boundary may stand wherever its gauge fits. */
#include "system/features/compiler.h"

static bool has_earlier_datums(const Tolerance *own, const Tolerance *referring, size_t position)
{
    for (size_t i = 0; i < own->datums.count; i++) {
        size_t earlier = 0;
        while (earlier < position && referring->datums.items[earlier].members.items[0].index !=
                                         own->datums.items[i].members.items[0].index) {
            earlier++;
        }
        if (earlier == position) {
            return false;
        }
    }
    return true;
}

/* With a `referring` tolerance, only among those to its datums before `position`. */
static const Tolerance *tightest_tolerance(const Feature *feature, ZoneRole role, const Tolerance *referring,
                                           size_t position)
{
    const Tolerance *tightest = NULL;
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        const Tolerance *tolerance = &feature->tolerances.items[i];
        if (tolerance->role == role && !is_directed(tolerance) && tolerance->loop == NO_LOOP &&
            (referring == NULL || has_earlier_datums(tolerance, referring, position)) &&
            (tightest == NULL || tolerance->zone < tightest->zone)) {
            tightest = tolerance;
        }
    }
    return tightest;
}

/* The datum feature's own tolerance that adds to its boundary: none if the frame is free to follow it whole,
 * its orientation if free to follow it along, and else its position. */
static const Tolerance *boundary_tolerance(const Feature *feature, const Footprint *footprint,
                                           const TwistFit *taken, const Tolerance *referring, size_t position)
{
    TwistFit whole = *taken;
    whole.idle.count = 0;
    fit_extend(&whole, footprint, all_translations());
    const bool follows_along =
        whole.moving.count == taken->moving.count && referring->datums.items[position].members.count == 1;
    fit_extend(&whole, footprint, rotations_about(footprint->centre));
    if (follows_along && whole.moving.count == taken->moving.count) {
        return NULL;
    }
    const Tolerance *own =
        follows_along ? tightest_tolerance(feature, ZONE_ORIENTS, referring, position) : NULL;
    own = own != NULL ? own : tightest_tolerance(feature, ZONE_LOCATES, NULL, 0);
    return own != NULL ? own : tightest_tolerance(feature, ZONE_ORIENTS, NULL, 0);
}

typedef LIST(ZoneWidth) Widths;

static Cones gauge_bounds(const FeatureCompiler *compiler, const ZoneWidth *widths, size_t count,
                          Motion frame)
{
    Arena *arena = compiler->arena;
    Cones bounds = {0};
    for (const ZoneWidth *width = widths; width < widths + count; width++) {
        const Cones own = element_bounds(
            compiler, *width,
            elements_of(arena, compiler->mechanism, (FeatureRange){width->feature, 1}, OF_DERIVED, 0),
            motion_add(arena, compiler->system->features[width->feature].motion, -1, frame));
        for (size_t i = 0; i < own.count; i++) {
            PUSH(arena, bounds, own.items[i]);
        }
    }
    return bounds;
}

/* The shifts on those datums that the gauge has earlier at a material boundary. It can follow them, and so
 * needs no room for them. Any other shift moves its datum feature. */
static Indices shifts_followed(const FeatureCompiler *compiler, const Tolerance *tolerance, size_t position)
{
    Indices followed = {0};
    for (size_t i = 0; i < compiler->shifts.count; i++) {
        const DatumShift shift = compiler->shifts.items[i];
        bool follows = false;
        for (const Datum *datum = tolerance->datums.items; datum < tolerance->datums.items + position;
             datum++) {
            follows = follows || (datum->modifier != REGARDLESS_OF_SIZE &&
                                  datum->members.items[0].index == shift.feature);
        }
        if (follows) {
            PUSH(compiler->arena, followed, shift.deviation);
        }
    }
    return followed;
}

/* A gauge takes every part whose datum feature is within its tolerances. Where those are not to the gauge's
 * earlier datums, it must be wider: by as much as they can be off at one of two places that it may stand. */
static double widening(const FeatureCompiler *compiler, Widths widths, const Motion places[2],
                       Indices followed)
{
    double least = INFINITY;
    for (size_t i = 0; i < 2 && least > compiler->system->allowance; i++) {
        const Cones bounds = gauge_bounds(compiler, widths.items, widths.count, places[i]);
        least = fmin(least, bounds.count > 0 ? largest_excess(&compiler->rests, bounds, followed) : 0);
    }
    return least > compiler->system->allowance && isfinite(least) ? least : 0;
}

Motion shift_in_gauge(FeatureCompiler *compiler, const Tolerance *tolerance, size_t position, Motion before,
                      Motion followed, const TwistFit *taken)
{
    Arena *arena = compiler->arena;
    const Datum *datum = &tolerance->datums.items[position];
    const Footprint footprint =
        datum_footprint(arena, compiler->mechanism, datum->members.items, datum->members.count, OF_DERIVED);
    const TwistFit shifts = fit_of(&footprint, taken->moving);
    Widths widths = {0};
    const Tolerance *own = NULL;
    const Feature *last = NULL;
    for (size_t i = 0; i < datum->members.count; i++) {
        const Feature *feature = feature_at(compiler, datum->members.items[i].index);
        if (last == NULL || last->tolerances.items != feature->tolerances.items) {
            own = boundary_tolerance(feature, &footprint, &shifts, tolerance, position);
        }
        last = feature;
        PUSH(arena, widths,
             (ZoneWidth){datum->members.items[i].index,
                         own != NULL && compiler->reading == AS_DRAWN ? own->key : "datum shift",
                         own != NULL ? own->zone / 2 : 0, datum->modifier});
    }
    /* A seated cone may be far from its true position, and its gauge must still allow that frame. Least
     * squares centre a round feature as well as can be, but not an uneven slot. */
    const bool seats = feature_at(compiler, datum->members.items[0].index)->taper != 0;
    Motion best = followed;
    for (size_t k = 0;
         k < shifts.moving.count && !seats && widths.count == 1 &&
         feature_class(feature_at(compiler, datum->members.items[0].index))->shape == SHAPE_FLAT;
         k++) {
        best = motion_plus(arena, best, affine_variable(arena, 1, FIRST_REPLY + k), shifts.moving.items[k]);
    }
    const double wider = widening(compiler, widths, (Motion[]){seats ? followed : before, best},
                                  shifts_followed(compiler, tolerance, position));

    for (size_t k = 0; k < shifts.moving.count; k++) {
        PUSH(arena, compiler->shifts,
             (DatumShift){compiler->system->deviations.count + k, datum->members.items[0].index});
    }
    const Motion shifted =
        with_deviations(compiler, followed, &shifts.moving, (Deviation){.source = NO_SOURCE});
    for (size_t i = 0; i < widths.count; i++) {
        widths.items[i].half_width += wider;
        add_zones(compiler, widths.items[i], gauge_bounds(compiler, &widths.items[i], 1, shifted));
    }
    return shifted;
}
