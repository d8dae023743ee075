/* What form errors make of a joint that holds its features together, or of one that encloses a feature of
 * size: the ideal features stand apart by a shift, and their mating sizes grow. */
#include "system/form/hooks.h"
#include "system/form/seating.h"

static const Deviation AT_WORST = {.source = NO_SOURCE};

typedef struct {
    FeatureCompiler *compiler;
    Arena *arena;
    const Joint *joint;
    const Feature *features[2];
    Form *forms[2];
    Spots bounds;  /* on the first feature */
    Twists twists; /* that move them */
} Mating;

static Twists twists_of(const Mating *mating, Elements elements)
{
    const Footprint footprint = footprint_of(mating->arena, mating->compiler->mechanism, elements);
    TwistFit fit = fit_of(&footprint, all_translations());
    fit_extend(&fit, &footprint, rotations_about(footprint.centre));
    return fit.moving;
}

/* The gap at an element, between the middles of two bands of features that are `apart`. */
static Cone gap_between(Arena *arena, const Element *element, Motion apart, const Band *first,
                        const Band *second)
{
    const Motion motion = motion_add(arena, motion_add(arena, apart, -1, first->offset), 1, second->offset);
    return element_movement(arena, element, motion, affine_constant(0), 0);
}

/* The lowest shapes that any two bands allow do not cross. */
static void keep_clear(const Mating *mating, Motion apart)
{
    System *system = mating->compiler->system;
    const Bands firsts = bands_of(mating->arena, mating->forms[0]);
    const Bands seconds = bands_of(mating->arena, mating->forms[1]);
    for (size_t i = 0; i < firsts.count * seconds.count * mating->bounds.count; i++) {
        const Band *a = &firsts.items[i % firsts.count];
        const Band *b = &seconds.items[i / firsts.count % seconds.count];
        Cone gap = gap_between(mating->arena, &mating->bounds.items[i / firsts.count / seconds.count].element,
                               apart, a, b);
        gap.rows[0].constant += a->half + b->half;
        PUSH(mating->arena, system->zones, gap);
        PUSH(mating->arena, system->zone_origins,
             (ZoneOrigin){mating->joint->features[0], a->source != NO_SOURCE ? a->source : b->source,
                          b->source != NO_SOURCE ? b->source : a->source, a->half});
    }
}

/* Whether the seat covers all of a face, so that it lies on the same high points as the face's datum. */
static bool covers(const Mating *mating, size_t side)
{
    const Spots face =
        spots_of_feature(mating->arena, mating->compiler->mechanism, mating->joint->features[side]);
    return !touch_at_points(mating->features) && spots_area(mating->bounds) >= (1 - 1e-6) * spots_area(face);
}

/* The surfaces meet about a point: the gap between the ideal features there is two heights, each within its
 * bands and under its datum planes. `push` measures along the first one's normal. */
static void touch_about(const Mating *mating, Motion apart, Vector point, Screw push)
{
    Arena *arena = mating->arena;
    const Affine gap = motion_measure(arena, apart, push);
    Affine heights[2] = {{0}};
    heights[0] = mating->forms[1] == NULL   ? gap
                 : mating->forms[0] != NULL ? new_deviation(mating->compiler, AT_WORST)
                                            : heights[0];
    heights[1] = affine_add(arena, gap, -1, heights[0]);
    for (size_t side = 0; side < 2; side++) {
        Form *form = mating->forms[side];
        const size_t feature = mating->joint->features[side];
        const Screw outward = screw_scale(side == 0 ? 1 : -1, push);
        for (size_t i = 0; form != NULL && i < form->bands.count; i++) {
            const Band band = form->bands.items[i];
            const Affine above =
                affine_add(arena, heights[side], -1, motion_measure(arena, band.offset, outward));
            add_margin(mating->compiler, feature, band, (Cone){1, {affine_constant(band.half), above}});
        }
        for (size_t i = 0; form != NULL && i < form->tangents.count; i++) {
            const Band plane = form->tangents.items[i];
            const Affine tangent = motion_measure(arena, plane.offset, outward);
            add_margin(mating->compiler, feature, plane,
                       (Cone){0, {affine_add(arena, tangent, -1, heights[side])}});
            /* The other face sinks below this one's datum only by as much as it is itself hollow. */
            const Bands others = bands_of(arena, mating->forms[1 - side]);
            for (size_t k = 0; i == 0 && form->carries && covers(mating, side) && k < others.count; k++) {
                Affine margin = affine_add(arena, affine_add(arena, gap, -1, tangent), 1,
                                           motion_measure(arena, others.items[k].offset, outward));
                margin.constant += others.items[k].half;
                add_margin(mating->compiler, feature, others.items[k].half > 0 ? others.items[k] : plane,
                           (Cone){0, {margin}});
            }
        }
        if (form != NULL) {
            PUSH(arena, form->high_points, (HighPoint){point, heights[side]});
        }
    }
}

/* For a convex region this is exactly the set of seatings: the surfaces clear each other at its bounds, and
 * meet about the load. Separate points meet each, where they can. */
static Motion seat_at_worst(const Mating *mating)
{
    const Motion apart = with_deviations(mating->compiler, (Motion){0}, &mating->twists, AT_WORST);
    const Spot *spots = mating->bounds.items;
    const size_t count = mating->bounds.count;
    keep_clear(mating, apart);
    bool flat = true;
    for (size_t i = 0; i < count; i++) {
        flat &= vector_distance(spots[i].element.normal, spots[0].element.normal) < 1e-9;
    }
    if (touch_at_points(mating->features) && (count <= mating->twists.count || !flat)) {
        for (size_t i = 0; i < count; i++) {
            touch_about(mating, apart, spots[i].element.centre, element_wrench(&spots[i].element, 0));
        }
    } else {
        const Vector load = spots_centre(mating->arena, mating->bounds, mating->features);
        touch_about(mating, apart, load, wrench_along(load, spots[0].element.normal));
    }
    return apart;
}

/* Over the joint, each real axis may wander from its ideal one. */
static JointForm fit_at_worst(const Mating *mating)
{
    Arena *arena = mating->arena;
    JointForm result = {0};
    for (size_t side = 0; side < 2; side++) {
        const Form *form = mating->forms[side];
        if (form == NULL) {
            continue;
        }
        const Motion wander = form->bow.count > 0
                                  ? with_deviations(mating->compiler, (Motion){0}, &mating->twists, AT_WORST)
                                  : (Motion){0};
        for (size_t i = 0; i < mating->bounds.count; i++) {
            const Element own = element_at(form->feature, mating->bounds.items[i].element.centre);
            bound_wander(mating->compiler, mating->joint->features[side], &own, wander);
        }
        result.shift = motion_add(arena, result.shift, side == 0 ? 1 : -1, wander);
        result.growths[side] = affine_scale(arena, feature_class(form->feature)->material,
                                            affine_add(arena, form->bow, 1, form->lobing));
    }
    return result;
}

/* Of both shapes together, at elements of the first. */
static Cones heights_at(const Mating *mating, Elements elements)
{
    Arena *arena = mating->arena;
    const Cones heights = form_heights(arena, mating->forms[0], elements, 1);
    const Cones second = form_heights(arena, mating->forms[1], elements_facing(arena, elements), 1);
    for (size_t i = 0; i < heights.count; i++) {
        for (size_t row = 0; row <= heights.items[i].rank; row++) {
            heights.items[i].rows[row] =
                affine_add(arena, heights.items[i].rows[row], 1, second.items[i].rows[row]);
        }
    }
    return heights;
}

/* Under a load, a feature of size lies along one line of its seat, so the mean height there takes from the
 * play. */
static Affine growth_under_load(const Mating *mating, Spots mesh)
{
    Arena *arena = mating->arena;
    Elements line = {0};
    for (size_t i = 0; i < mesh.count; i++) {
        const Element *element = &mesh.items[i].element;
        Vector u = {0};
        for (size_t k = 0; k < element->rank; k++) {
            u = vector_add(u, -element->lateral * vector_dot(mating->joint->load.unit, element->across[k]),
                           element->across[k]);
        }
        PUSH(arena, line, element_toward(element, vector_normalise(u)));
    }
    const Cones heights = heights_at(mating, line);
    Sum sum = {.arena = arena};
    for (size_t i = 0; i < heights.count; i++) {
        sum_add(&sum, 2 * feature_class(mating->features[0])->material / (double)heights.count,
                heights.items[i].rows[0]);
    }
    return sum_finish(&sum);
}

static JointForm joint_form(FeatureCompiler *compiler, const Joint *joint)
{
    Arena *arena = compiler->arena;
    Mating mating = {.compiler = compiler, .arena = arena, .joint = joint};
    for (size_t side = 0; side < 2; side++) {
        mating.features[side] = feature_at(compiler, joint->features[side]);
        mating.forms[side] = compiler->system->features[joint->features[side]].form;
    }
    if ((mating.forms[0] == NULL && mating.forms[1] == NULL) || mating.features[0]->type == FEATURE_FRAME ||
        mating.features[1]->type == FEATURE_FRAME) {
        return (JointForm){0};
    }
    const char *what = text_format(arena, "the joint '%s'", joint->callout);
    const bool holds = joint_law(arena, compiler->mechanism, joint, what, &(Names){0}).equations.count > 0;
    const Joint floating = {.place = joint->place,
                            .features = {joint->features[0], joint->features[1]},
                            .contact = CONTACT_FLOATING};
    const JointLaw law = joint_law(arena, compiler->mechanism, &floating, what, &(Names){0});
    mating.bounds = spots_of_law(arena, &law);
    mating.twists = twists_of(&mating, elements_at(arena, mating.bounds));
    const bool encloses = vector_length(mating.bounds.items[0].element.normal) == 0;
    if (compiler->system->shapes == SHAPES_AT_WORST && encloses) {
        return fit_at_worst(&mating);
    }
    if (!holds) {
        return (JointForm){.in_contacts = true};
    }
    if (compiler->system->shapes == SHAPES_AT_WORST) {
        return (JointForm){.shift = seat_at_worst(&mating)};
    }
    if (encloses && joint->loaded) {
        return (JointForm){.growths = {growth_under_load(&mating, mating.bounds)}};
    }
    const Elements mesh = elements_at(
        arena, mesh_spots(arena, mating.bounds, mating.features, (const Form *const *)mating.forms));
    const Twists twists = twists_of(&mating, mesh);
    const Cones heights = heights_at(&mating, mesh);
    if (encloses) {
        return (JointForm){.shift = fit_to_heights(arena, mesh, heights, &twists)};
    }
    const Vector load = spots_centre(arena, mating.bounds, mating.features);
    return seat_on_mesh(compiler, (Seating){mesh, heights, mating.bounds, load}, &twists);
}

void compile_joint_forms(FeatureCompiler *compiler)
{
    const Mechanism *mechanism = compiler->mechanism;
    JointForm *forms = NEW(compiler->arena, JointForm, mechanism->joints.count);
    for (size_t j = 0; j < mechanism->joints.count && compiler->system->has_form; j++) {
        forms[j] = joint_form(compiler, &mechanism->joints.items[j]);
    }
    compiler->system->joint_forms = forms;
}
