/* Datum systems (ISO 5459). Each datum in turn has an ideal counterpart, which keeps the orientation that the
 * datums before it give, and is otherwise free to meet its feature. The frame follows that counterpart in the
 * freedoms that are left: first in those that turn it, and then in those that move it and keep its direction.
 * So a plane that stops a spin only orients. Unless the part says ISO, the counterpart of a feature of size
 * keeps its true position too, as a pin in a fixture does: a slot stops a spin by where it is. That of a cone
 * seats instead. */
#include "base/tolerances.h"
#include "system/features/compiler.h"
#include "system/form/hooks.h"

/* The least-squares motion of the features' surfaces relative to `before`, in the twists of `fit`. A cone's
 * size counts, as it seats its counterpart further along. */
static Motion fitted_motion(const FeatureCompiler *compiler, const Datum *datum, const TwistFit *fit,
                            Motion before)
{
    Arena *arena = compiler->arena;
    Motion fitted = {0};
    for (size_t member = 0; member < datum->members.count; member++) {
        const size_t i = datum->members.items[member].index;
        const FeatureState *state = &compiler->system->features[i];
        const Dimension size = feature_at(compiler, i)->size;
        const Affine oversize =
            affine_add(arena, state->size, 1, affine_constant(dimension_middle(size) - size.nominal));
        const Motion misfit = motion_add(arena, state->motion, -1, before);
        const Footprint own =
            datum_footprint(arena, compiler->mechanism, &datum->members.items[member], 1, OF_SURFACE);
        for (size_t k = 0; k < fit->moving.count; k++) {
            const Screw twist = fit->moving.items[k];
            const Affine amount =
                affine_add(arena, motion_measure(arena, misfit, footprint_reader(&own, twist)),
                           screw_dot(own.swell, twist), oversize);
            fitted = motion_plus(arena, fitted, affine_prune(arena, amount, COEFFICIENT_NOISE), twist);
        }
    }
    return fitted;
}

static Footprint whole_footprint(const FeatureCompiler *compiler, const Datum *datum)
{
    return datum_footprint(compiler->arena, compiler->mechanism, datum->members.items, datum->members.count,
                           OF_SURFACE);
}

/* A fixture holds targets, and features of size that do not seat. The standards differ on those only if the
 * feature's direction could turn the frame. */
static bool keeps_true_position(const FeatureCompiler *compiler, const Datum *datum, const TwistFit *turns)
{
    bool sized = false;
    for (size_t i = 0; i < datum->members.count; i++) {
        const Feature *feature = feature_at(compiler, datum->members.items[i].index);
        if (datum->members.items[i].targets != NULL) {
            return true;
        }
        sized = sized || (feature_class(feature)->size_key != NULL && feature->taper == 0);
    }
    if (!sized || turns->moving.count == 0) {
        return sized;
    }
    const size_t part = feature_at(compiler, datum->members.items[0].index)->part;
    const Standard standard = compiler->mechanism->parts.items[part].standard;
    if (standard == STANDARD_UNSTATED) {
        add_note(compiler->arena, &compiler->system->warnings,
                 "The datum %s turns its frame by where it is, as in ASME Y14.5. By ISO 5459 it would do so "
                 "by its "
                 "direction, which usually turns it more. Say 'standard: asme' or 'standard: iso'.",
                 datum->name);
    }
    return standard != STANDARD_ISO;
}

static DatumFrame follow_counterpart(FeatureCompiler *compiler, const Datum *of, const Footprint *footprint,
                                     DatumFrame frame)
{
    Arena *arena = compiler->arena;
    TwistFit counterpart = fit_of(footprint, all_translations());
    const Footprint directions = footprint_beyond(arena, footprint, &counterpart);
    const TwistFit turns = fit_of(&directions, frame.free);
    const TwistFit shifts = fit_of(footprint, turns.idle);
    if (turns.moving.count + shifts.moving.count == 0) {
        return frame;
    }
    fit_extend(&counterpart, footprint, turns.moving);
    const TwistFit taken = fit_of(footprint, frame.free);
    if (taken.moving.count < counterpart.moving.count && keeps_true_position(compiler, of, &turns)) {
        return (DatumFrame){
            motion_add(arena, frame.motion, 1, fitted_motion(compiler, of, &taken, frame.motion)),
            taken.idle};
    }
    const FittedDatum datum = {of, &counterpart, frame.motion,
                               fitted_motion(compiler, of, &counterpart, frame.motion),
                               shifts.moving.count > 0};
    const Motion rested = motion_add(arena, datum.fitted, 1, rest_datum(compiler, &datum));
    const Motion turned = fit_project(arena, &turns, rested);
    const Motion shifted = fit_project(arena, &shifts, motion_add(arena, rested, -1, turned));
    return (DatumFrame){motion_add(arena, frame.motion, 1, motion_add(arena, turned, 1, shifted)),
                        shifts.idle};
}

static DatumFrame apply_datum(FeatureCompiler *compiler, const Tolerance *tolerance, size_t position,
                              DatumFrame frame)
{
    const Datum *datum = &tolerance->datums.items[position];
    const Footprint footprint = whole_footprint(compiler, datum);
    if (datum->modifier == REGARDLESS_OF_SIZE) {
        return follow_counterpart(compiler, datum, &footprint, frame);
    }
    const TwistFit taken = fit_of(&footprint, frame.free);
    /* No gauge holds a cone along its axis: there it still seats. */
    const Motion followed = feature_at(compiler, datum->members.items[0].index)->taper != 0
                                ? follow_counterpart(compiler, datum, &footprint, frame).motion
                                : motion_add(compiler->arena, frame.motion, 1,
                                             fitted_motion(compiler, datum, &taken, frame.motion));
    return (DatumFrame){compiler->reading == AS_UNLIMITED
                            ? followed
                            : shift_in_gauge(compiler, tolerance, position, frame.motion, followed, &taken),
                        taken.idle};
}

/* Gauges shift separately on a datum at a material boundary, so its frame is not shared. */
static KnownFrame *find_known(const FeatureCompiler *compiler, const Datum *datums, size_t count)
{
    for (size_t i = 0; i < compiler->known.count; i++) {
        KnownFrame *known = compiler->known.items[i];
        bool same = known->count == count;
        for (size_t k = 0; k < count && same; k++) {
            const Datum *a = &known->datums[k];
            const Datum *b = &datums[k];
            same = (compiler->reading == AS_UNLIMITED ||
                    (a->modifier == REGARDLESS_OF_SIZE && b->modifier == REGARDLESS_OF_SIZE)) &&
                   is_same_datum(a, b);
        }
        if (same) {
            return known;
        }
    }
    return NULL;
}

Twists datum_freedom(FeatureCompiler *compiler, const Tolerance *tolerance)
{
    const Twists **own = &compiler->gauges[tolerance->index].free;
    if (*own == NULL) {
        const KnownFrame *known = find_known(compiler, tolerance->datums.items, tolerance->datums.count);
        Twists free = known != NULL ? known->frame.free : all_twists((Vector){0});
        for (size_t i = 0; i < tolerance->datums.count && known == NULL; i++) {
            const Footprint footprint = whole_footprint(compiler, &tolerance->datums.items[i]);
            free = fit_of(&footprint, free).idle;
        }
        *own = COPY(compiler->arena, Twists, &free, 1);
    }
    return **own;
}

KnownFrame *datum_frame(FeatureCompiler *compiler, const Tolerance *tolerance)
{
    Arena *arena = compiler->arena;
    const Datum *datums = tolerance->datums.items;
    KnownFrame **own = &compiler->gauges[tolerance->index].frame;
    if (*own != NULL) {
        return *own;
    }
    *own = KEEP(arena, KnownFrame, .frame.free = all_twists((Vector){0}));
    for (size_t position = 0; position < tolerance->datums.count; position++) {
        const DatumFrame before = (*own)->frame;
        *own = find_known(compiler, datums, position + 1);
        if (*own == NULL) {
            *own = KEEP(arena, KnownFrame, .datums = datums, .count = position + 1,
                        .frame = apply_datum(compiler, tolerance, position, before));
            PUSH(arena, compiler->known, *own);
        }
        if ((*own)->frame.free.count == before.free.count) {
            add_note(arena, &compiler->system->notes,
                     "The datum %s on line %zu holds nothing that the datums before it leave free.",
                     datums[position].name, tolerance->place.line);
        }
    }
    return *own;
}
