/* A datum plane on real shapes. A feature of size needs nothing here: its ideal feature is its counterpart's.
 */
#include "system/form/hooks.h"
#include "system/form/seating.h"

static Vector load_of(const FeatureCompiler *compiler, Indices members)
{
    Arena *arena = compiler->arena;
    Vector load = {0};
    for (size_t i = 0; i < members.count; i++) {
        const Spots bounds = spots_of_feature(arena, compiler->mechanism, members.items[i]);
        load = vector_add(load, 1 / (double)members.count,
                          centre_of_feature(arena, bounds, feature_at(compiler, members.items[i])));
    }
    return load;
}

/* `ideal` is the counterpart that least squares give. One that could rock stands in the middle of that, as
 * ISO 5459 has it. */
static Motion rest_on_shapes(FeatureCompiler *compiler, Indices members, const Twists *twists, Motion ideal)
{
    Arena *arena = compiler->arena;
    Seating seating = {.load = load_of(compiler, members)};
    for (size_t i = 0; i < members.count; i++) {
        const FeatureState *state = &compiler->system->features[members.items[i]];
        const Spots bounds = spots_of_feature(arena, compiler->mechanism, members.items[i]);
        const Spots mesh =
            mesh_of_feature(arena, bounds, feature_at(compiler, members.items[i]), state->form);
        seating.outline = members.count == 1 ? bounds : (Spots){0};
        const Motion above = motion_add(arena, state->motion, -1, ideal);
        const Cones shape = form_heights(arena, state->form, elements_at(arena, mesh), 1);
        for (size_t k = 0; k < mesh.count; k++) {
            const Element *point = &mesh.items[k].element;
            Cone height = element_movement(arena, point, above, affine_constant(0), 0);
            height.rows[0] = affine_add(arena, height.rows[0], 1, shape.items[k].rows[0]);
            PUSH(arena, seating.points, *point);
            PUSH(arena, seating.heights, height);
        }
    }
    JointForm seat = seat_on_mesh(compiler, seating, twists);
    for (size_t i = 0; i < seat.rockings.count; i++) {
        seat.shift =
            motion_plus(arena, seat.shift, seat.rockings.items[i].middle, seat.rockings.items[i].twist);
    }
    return seat.shift;
}

/* Whether the counterpart can lie along a band. If so, it is no higher than that at the load. */
static bool can_follow(Arena *arena, const FittedDatum *datum, Spots bounds, Motion band)
{
    const Motion left = motion_add(arena, band, -1, fit_project(arena, datum->counterpart, band));
    size_t terms = 0;
    for (size_t i = 0; i < bounds.count; i++) {
        const Cone rows = element_movement(arena, &bounds.items[i].element, left, affine_constant(0), 0);
        for (size_t row = 0; row <= rows.rank; row++) {
            terms += affine_prune(arena, rows.rows[row], 1e-9).count;
        }
    }
    return terms == 0;
}

/* A datum's counterpart at worst case. */
typedef struct {
    const FittedDatum *datum;
    Motion motion;
    Vector load;
    Screw push; /* measures its height at the load */
} Counterpart;

static Cone gap_over(Arena *arena, const Spot *spot, Motion above)
{
    return element_movement(arena, &spot->element, above, affine_constant(0), 0);
}

/* It clears the lowest shape that each band allows. Over a lone face, it is no higher than the highest. */
static void keep_over_bands(FeatureCompiler *compiler, const Counterpart *counterpart, size_t index)
{
    Arena *arena = compiler->arena;
    const FittedDatum *datum = counterpart->datum;
    const FeatureState *state = &compiler->system->features[index];
    const Spots bounds = spots_of_feature(arena, compiler->mechanism, index);
    const Bands bands = state->form->bands;
    for (const Band *band = bands.items; band < bands.items + bands.count; band++) {
        const Motion middle = motion_add(arena, state->motion, 1, band->offset);
        const Motion above = motion_add(arena, counterpart->motion, -1, middle);
        for (size_t k = 0; k < bounds.count; k++) {
            Cone gap = gap_over(arena, &bounds.items[k], above);
            gap.rows[0].constant += band->half;
            add_margin(compiler, index, *band, gap);
        }
        if (datum->of->members.count == 1 &&
            can_follow(arena, datum, bounds, motion_add(arena, middle, -1, datum->before))) {
            const Affine height = motion_measure(arena, above, counterpart->push);
            add_margin(compiler, index, *band,
                       (Cone){0, {affine_add(arena, affine_constant(band->half), -1, height)}});
        }
    }
}

/* From now on, the face never passes it. */
static void note_tangent(Arena *arena, const Counterpart *counterpart, const FeatureState *state)
{
    const FittedDatum *datum = counterpart->datum;
    const Motion over = motion_add(arena, counterpart->motion, -1, state->motion);
    const bool alone = datum->of->members.count == 1;
    Form *form = state->form;
    form->carries |= form->tangents.count == 0 && alone && datum->counterpart->moving.count == 3;
    PUSH(arena, form->tangents, (Band){over, 0, form->bands.items[0].source});
    if (alone) {
        PUSH(arena, form->high_points,
             (HighPoint){counterpart->load, motion_measure(arena, over, counterpart->push)});
    }
}

/* How far any of the faces may stand out of its ideal one. A form zone that leans does so by its whole width.
 */
static Band highest_band(const FeatureCompiler *compiler, Indices members)
{
    Band highest = {.half = 0};
    for (size_t i = 0; i < members.count; i++) {
        const Band own =
            bands_of(compiler->arena, compiler->system->features[members.items[i]].form).items[0];
        const Affine *lean = own.offset.components;
        const double height = (lean[RX].count + lean[RY].count + lean[RZ].count > 0 ? 2 : 1) * own.half;
        highest = height > highest.half ? (Band){.half = height, .source = own.source} : highest;
    }
    return highest;
}

/* `ideal` is where the counterpart would rest on ideal features. Returns how far it may be from there. */
static Motion rest_in_bands(FeatureCompiler *compiler, const FittedDatum *datum, Indices members,
                            Motion ideal)
{
    Arena *arena = compiler->arena;
    const Motion extra =
        with_deviations(compiler, (Motion){0}, &datum->counterpart->moving, (Deviation){.source = NO_SOURCE});
    Counterpart counterpart = {datum, motion_add(arena, ideal, 1, extra), .load = load_of(compiler, members)};
    const Band highest = highest_band(compiler, members);
    for (const size_t *index = members.items; index < members.items + members.count; index++) {
        const FeatureState *state = &compiler->system->features[*index];
        const Spots bounds = spots_of_feature(arena, compiler->mechanism, *index);
        counterpart.push = wrench_along(counterpart.load, bounds.items[0].element.normal);
        if (state->form != NULL) {
            keep_over_bands(compiler, &counterpart, *index);
            note_tangent(arena, &counterpart, state);
        }
        for (size_t k = 0; k < bounds.count && state->form == NULL; k++) {
            const Motion over = motion_add(arena, counterpart.motion, -1, state->motion);
            add_margin(compiler, *index, highest, gap_over(arena, &bounds.items[k], over));
        }
    }
    const Affine rise = motion_measure(arena, extra, counterpart.push);
    add_margin(compiler, members.items[0], highest,
               (Cone){0, {affine_add(arena, affine_constant(highest.half), -1, rise)}});
    return extra;
}

Motion rest_datum(FeatureCompiler *compiler, const FittedDatum *datum)
{
    Arena *arena = compiler->arena;
    Indices members = {0};
    bool formed = false;
    bool flat = true;
    for (size_t k = 0; k < datum->of->members.count; k++) {
        const size_t i = datum->of->members.items[k].index;
        if (datum->of->members.items[k].targets != NULL && compiler->system->features[i].form != NULL) {
            add_note(arena, &compiler->system->warnings,
                     "The targets of %s are taken on the fitted shape of %s, so its form error does not move "
                     "that datum.",
                     datum->of->name, feature_at(compiler, i)->callout);
        }
        flat &= datum->of->members.items[k].targets == NULL;
        PUSH(arena, members, i);
        formed |= compiler->system->features[i].form != NULL;
        flat &= feature_class(feature_at(compiler, i))->size_key == NULL;
    }
    /* With one translation among its twists, all the normals are along that. */
    const Twists *twists = &datum->counterpart->moving;
    if (!formed || !flat || twists->count > MOST_SEAT_AMOUNTS ||
        (twists->count > 1 && vector_length(twists->items[1].angular) == 0)) {
        return rest_on_high_points(compiler, datum);
    }
    const Motion fitted = motion_add(arena, datum->before, 1, datum->fitted);
    if (compiler->system->shapes != SHAPES_AT_WORST) {
        return rest_on_shapes(compiler, members, twists, fitted);
    }
    FittedDatum lifted = *datum;
    lifted.locates = true;
    const Motion rest = rest_on_high_points(compiler, &lifted);
    return motion_add(arena, rest, 1,
                      rest_in_bands(compiler, datum, members, motion_add(arena, fitted, 1, rest)));
}
