/* Datum systems (ISO 5459). Each datum in turn takes the freedoms that those before it left, and follows its
 * feature in them by least squares. One at a material boundary may instead stand wherever its gauge fits. */
#include "system/features/features.h"

static bool has_earlier_datums(const Tolerance *own, const Tolerance *referring, size_t position)
{
    for (size_t i = 0; i < own->datums.count; i++) {
        size_t earlier = 0;
        while (earlier < position &&
               referring->datums.items[earlier].features.first != own->datums.items[i].features.first) {
            earlier++;
        }
        if (earlier == position) {
            return false;
        }
    }
    return true;
}

/* What the datum feature's own tolerance adds to its boundary: nothing if the frame is free to follow it
 * whole, its orientation if free to follow it along, and else its position. */
static double boundary_allowance(const Feature *feature, const Probes *probes, const ProbeFit *taken,
                                 const Tolerance *referring, size_t position)
{
    ProbeFit whole = *taken;
    whole.idle.count = 0;
    fit_extend(&whole, probes, all_translations());
    const bool follows_along =
        whole.moving.count == taken->moving.count && referring->datums.items[position].features.count == 1;
    fit_extend(&whole, probes, rotations_about(probes->centre));
    if (follows_along && whole.moving.count == taken->moving.count) {
        return 0;
    }
    const Tolerance *location = tightest_tolerance(feature, ZONE_LOCATES);
    const Tolerance *orientation = tightest_tolerance(feature, ZONE_ORIENTS);
    if (orientation != NULL &&
        (location == NULL || (follows_along && has_earlier_datums(orientation, referring, position)))) {
        return orientation->zone;
    }
    return location != NULL ? location->zone : 0;
}

static void let_shift(FeatureCompiler *compiler, const Tolerance *tolerance, size_t position,
                      const Probes *probes, const ProbeFit *taken, DatumFrame *frame)
{
    Arena *arena = compiler->arena;
    const Datum *datum = &tolerance->datums.items[position];
    const double allowance = boundary_allowance(&compiler->mechanism->features.items[datum->features.first],
                                                probes, taken, tolerance, position);
    for (size_t k = 0; k < taken->moving.count; k++) {
        frame->motion = motion_plus(arena, frame->motion, new_deviation(compiler, 0), taken->moving.items[k]);
    }
    for (size_t i = datum->features.first; i < datum->features.first + datum->features.count; i++) {
        const Probes own = probes_of(arena, compiler->mechanism, (FeatureRange){i, 1}, 0);
        add_feature_zones(compiler, (ZoneWidth){i, "datum shift", allowance / 2, datum->modifier}, &own,
                          motion_add(arena, compiler->system->features[i].motion, -1, frame->motion));
    }
}

static void apply_datum(FeatureCompiler *compiler, const Tolerance *tolerance, size_t position,
                        DatumFrame *frame)
{
    Arena *arena = compiler->arena;
    const Datum *datum = &tolerance->datums.items[position];
    const Feature *first = &compiler->mechanism->features.items[datum->features.first];
    const Probes probes = probes_of(arena, compiler->mechanism, datum->features, 0);
    ProbeFit taken = {0};
    fit_extend(&taken, &probes, frame->free);
    if (taken.moving.count == 0) {
        add_note(arena, &compiler->system->notes,
                 "The datum %s on line %zu holds nothing that the datums before it leave free.",
                 first->callout, tolerance->place.line);
    }
    const Motion before = frame->motion;
    for (size_t i = datum->features.first; i < datum->features.first + datum->features.count; i++) {
        const Motion misfit =
            motion_add(arena, feature_state(compiler, i, tolerance->place)->motion, -1, before);
        const Probes own = probes_of(arena, compiler->mechanism, (FeatureRange){i, 1}, 0);
        for (size_t k = 0; k < taken.moving.count; k++) {
            const Screw twist = taken.moving.items[k];
            frame->motion = motion_plus(arena, frame->motion,
                                        motion_measure(arena, misfit, probes_reader(&own, twist)), twist);
        }
    }
    frame->free = taken.idle;
    if (datum->modifier != REGARDLESS_OF_SIZE) {
        let_shift(compiler, tolerance, position, &probes, &taken, frame);
    } else if (position > 0 && first->type == FEATURE_PLANE && first->tolerances.count > 0) {
        mention(compiler, &compiler->fitted, first->callout);
    }
}

const DatumFrame *datum_frame(FeatureCompiler *compiler, const Tolerance *tolerance)
{
    DatumFrame *known = &compiler->frames[tolerance->index];
    if (!known->known) {
        DatumFrame frame = {.known = true, .free = all_translations()};
        const Twists rotations = rotations_about((Vector){0});
        for (size_t k = 0; k < rotations.count; k++) {
            frame.free.items[frame.free.count++] = rotations.items[k];
        }
        for (size_t position = 0; position < tolerance->datums.count; position++) {
            apply_datum(compiler, tolerance, position, &frame);
        }
        *known = frame;
    }
    return known;
}
