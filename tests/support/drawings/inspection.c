#include "support/drawings/inspection.h"

#include "support/testing.h"

/* In units: how far any variable may go, the slopes that only the second order makes, and an excess that is
 * not worth lowering. */
static const double BOX = 2000, FLAT_SLOPE = 1e-4, TOUCHING = 5e-3;

static void add_margin(Measuring *measuring, double room, Vector offset)
{
    PUSH(measuring->arena, measuring->margins, (Margin){room, offset});
}

static void add_limits(Measuring *measuring, double value, Dimension limits, double lever)
{
    add_margin(measuring, lever * (limits.high - limits.low) / 2,
               (Vector){lever * (value - dimension_middle(limits)), 0, 0});
}

static void measure_size(const Control *control, Measuring *measuring)
{
    for (size_t i = 0; i < control->features.count; i++) {
        const ActualFeature *feature = &measuring->parts->features[control->features.first + i];
        add_limits(measuring, feature->size, feature->drawn->size, 1);
    }
}

static void measure_torsor(const Control *control, Measuring *measuring)
{
    for (size_t i = 0; i < control->features.count; i++) {
        const ActualFeature *feature = &measuring->parts->features[control->features.first + i];
        const Feature *drawn = feature->drawn;
        const Vector turn = pose_rotation(&feature->pose);
        const Vector shift = vector_from(drawn->at, actual_point(feature, drawn->at));
        for (size_t k = 0; k < 3; k++) {
            add_limits(measuring, vector_dot(turn, drawn->axes[k]), drawn->torsor[k],
                       measuring->parts->mechanism->size);
            add_limits(measuring, vector_dot(shift, drawn->axes[k]), drawn->torsor[3 + k], 1);
        }
    }
}

/* The size's departure from the limit that the modifier names. */
static double bonus(const ActualFeature *feature, Modifier modifier)
{
    if (modifier == REGARDLESS_OF_SIZE) {
        return 0;
    }
    const bool from_high = (modifier == MAXIMUM_MATERIAL) == (feature_class(feature->drawn)->material > 0);
    return from_high ? feature->drawn->size.high - feature->size : feature->size - feature->drawn->size.low;
}

/* The axis, centre or median plane, as `feature` stands in the zone's frame. */
static void hold_derived(Measuring *measuring, const ActualFeature *feature, double width, double projected)
{
    const Feature *drawn = feature->drawn;
    const Vector direction = drawn->direction.unit;
    const Shape shape = feature_class(drawn)->shape;
    if (shape == SHAPE_CENTRE) {
        add_margin(measuring, width / 2, vector_from(drawn->at, actual_point(feature, drawn->at)));
    }
    const double near = projected > 0 ? drawn->length : 0;
    const double ends[] = {near, projected == 0 ? drawn->length : near + projected};
    for (size_t i = 0; i < COUNT(ends) && shape == SHAPE_AXIS; i++) {
        const Vector end = actual_point(feature, vector_add(drawn->at, ends[i], direction));
        add_margin(measuring, width / 2, vector_across(vector_from(drawn->at, end), direction));
    }
    for (size_t i = 0; i < drawn->points.count; i++) {
        const Vector corner = actual_point(feature, drawn->points.items[i].at);
        add_margin(measuring, width / 2,
                   (Vector){vector_dot(vector_from(drawn->at, corner), direction), 0, 0});
    }
}

/* A band about the ideal surface. Where the size is free, the dial is set to zero on each circle. */
static void hold_surface(Measuring *measuring, size_t index, const Pose *frame, double width, double middle,
                         bool zeroed)
{
    const FeatureRange one = {index, 1};
    const size_t group = points_to_a_dial(measuring->parts->features[index].drawn);
    const size_t count = ideal_skin(measuring->arena, measuring->parts->mechanism, one).count;
    const double *heights = skin_heights(measuring->arena, measuring->parts, one, frame);
    for (size_t first = 0; first < count; first += group) {
        const Dial dial = dial_of(heights + first, group);
        add_margin(measuring, width / 2 - (zeroed ? 0 : dial.mean - middle), dial.swing);
        add_margin(measuring, width / 2 + (zeroed ? 0 : dial.mean - middle), dial.swing);
    }
}

static void measure_perfection(const Control *control, Measuring *measuring)
{
    for (size_t i = control->features.first; i < control->features.first + control->features.count; i++) {
        if (feature_class(measuring->parts->features[i].drawn)->size_key != NULL) {
            hold_derived(measuring, &measuring->parts->features[i], 0, 0);
        } else {
            hold_surface(measuring, i, &POSE_AT_REST, 0, 0, false);
        }
    }
}

static size_t shift_count(const DatumSetup *setup)
{
    return setup->datum.modifier == REGARDLESS_OF_SIZE ? 0 : setup->play.count;
}

/* Takes the settings that it uses off the front. */
static Pose shifted_frame(const DatumSystem *system, Measuring *measuring)
{
    Pose frame = POSE_AT_REST;
    for (size_t position = 0; position < system->count; position++) {
        const DatumSetup *setup = &system->setups[position];
        const FeatureRange features = setup->features;
        frame = datum_settle(measuring->arena, setup, measuring->parts, &frame);
        if (shift_count(setup) > 0 && (measuring->centred >> position & 1U) == 0) {
            frame = datum_shift(setup, measuring->settings, &frame);
            for (size_t i = features.first; i < features.first + features.count; i++) {
                const VirtualCondition gauge = setup->gauges[i - features.first];
                const double allowance = gauge.allowance + (gauge.plain ? 0 : measuring->widening);
                const ActualFeature seen = seen_from(&frame, measuring->parts->features[i]);
                hold_derived(measuring, &seen, allowance + bonus(&seen, setup->datum.modifier), 0);
            }
        }
        measuring->settings += shift_count(setup);
    }
    return frame;
}

/* The distance, or the angle, as it is read off the part with its start on the surface plate. */
static void hold_dimension(Measuring *measuring, const Tolerance *tolerance, const ActualFeature *seen)
{
    const Feature *from = measuring->parts->features[tolerance->datums.items[0].members.items[0].index].drawn;
    const Feature *to = seen->drawn;
    const Vector along = tolerance->along.unit;
    if (tolerance->family == FAMILY_ANGLE) {
        const Vector turned = actual_direction(seen, to->direction.unit);
        const double turn = asin(vector_dot(vector_cross(to->direction.unit, turned), along));
        add_limits(measuring, tolerance->limits.nominal + turn, tolerance->limits, tolerance->lever);
        return;
    }
    const size_t ends = feature_class(to)->shape == SHAPE_FLAT ? 0 : 2;
    for (size_t k = 0; k < ends + to->points.count; k++) {
        const Vector drawn = k < ends ? vector_add(to->at, (double)k * to->length, to->direction.unit)
                                      : to->points.items[k].at;
        add_limits(measuring, vector_dot(vector_from(from->at, actual_point(seen, drawn)), along),
                   tolerance->limits, 1);
    }
}

static void hold_in_zone(Measuring *measuring, size_t index, const Tolerance *tolerance, const Pose *frame)
{
    const ActualFeature seen = seen_from(frame, measuring->parts->features[index]);
    const FeatureClass *class = feature_class(seen.drawn);
    const bool on_surface = tolerance->family == FAMILY_PROFILE || tolerance->family == FAMILY_RUNOUT;
    const size_t first = measuring->margins.count;
    if (is_dimension(tolerance)) {
        hold_dimension(measuring, tolerance, &seen);
    } else if (class->size_key == NULL || tolerance->holds_size) {
        hold_surface(measuring, index, frame, tolerance->zone, tolerance->offset, false);
    } else if (on_surface && class->shape != SHAPE_FLAT) {
        hold_surface(measuring, index, frame, tolerance->zone, 0, true);
    } else {
        hold_derived(measuring, &seen, tolerance->zone + bonus(&seen, tolerance->modifier),
                     tolerance->projected);
        for (size_t k = first; k < measuring->margins.count && is_directed(tolerance); k++) {
            Vector *offset = &measuring->margins.items[k].offset;
            *offset = (Vector){vector_dot(*offset, tolerance->along.unit), 0, 0};
        }
    }
}

static void measure_zone(const Control *control, Measuring *measuring)
{
    const Pose datums = shifted_frame(control->datums, measuring);
    for (size_t i = control->features.first; i < control->features.first + control->features.count; i++) {
        const Pose floating = pose_of_twist(twist_combined(&control->floats, measuring->settings));
        const Pose frame = pose_compose(&datums, &floating);
        const Feature *drawn = measuring->parts->features[i].drawn;
        for (size_t k = 0; k < drawn->tolerances.count; k++) {
            if (drawn->tolerances.items[k].index == control->tolerance->index) {
                hold_in_zone(measuring, i, &drawn->tolerances.items[k], &frame);
            }
        }
        measuring->settings += control->floats_apart ? control->floats.count : 0;
    }
}

static bool bounds_form_alone(const Feature *feature, const Tolerance *tolerance)
{
    return is_datumless_profile(tolerance) && feature->tolerances.count > 1 && !tolerance->combined;
}

/* The datums of a composite frame's lower segment leave it free to slide. */
static TwistList freedom_of(const Control *zone)
{
    const Metric body = metric_of_body((Vector){0}, 1);
    return zone->tolerance->composite
               ? twists_split(&body, twists_joined(every_slide(), &zone->datums->free)).moving
               : zone->datums->free;
}

/* The anchor locates if any zone does. Among those, its datums hold most; and then it is the widest. */
static bool leads_before(const Feature *feature, const Control *zone, const Control *other)
{
    const Tolerance *a = zone->tolerance;
    const Tolerance *b = other->tolerance;
    if (bounds_form_alone(feature, a) || bounds_form_alone(feature, b)) {
        return bounds_form_alone(feature, b);
    }
    if (a->loop == CLOSES_LOOP || b->loop == CLOSES_LOOP) {
        return a->loop != CLOSES_LOOP;
    }
    if (a->role != b->role) {
        return a->role == ZONE_LOCATES;
    }
    const size_t free = freedom_of(zone).count;
    return free != freedom_of(other).count ? free < freedom_of(other).count : a->zone > b->zone;
}

/* The anchor stands in the part's nominal frame wherever its datums leave it free. */
static void let_float(Arena *arena, const Mechanism *mechanism, Control *zone)
{
    const bool orients = zone->tolerance->role == ZONE_ORIENTS;
    TwistList free = freedom_of(zone);
    if (is_dimension(zone->tolerance) || (orients ? zone->datums->count == 0 : zone->leads)) {
        free.count = 0;
    }
    zone->floats_apart =
        orients || bounds_form_alone(&mechanism->features.items[zone->features.first], zone->tolerance);
    const FeatureRange together = {zone->features.first, zone->floats_apart ? 1 : zone->features.count};
    const Metric metric = metric_of_points(ideal_skin(arena, mechanism, together));
    zone->floats = twists_split(&metric, orients ? twists_joined(every_slide(), &free) : free).moving;
    zone->setting_count = zone->floats.count * (zone->floats_apart ? zone->features.count : 1);
    for (size_t i = 0; i < zone->datums->count; i++) {
        zone->setting_count += shift_count(&zone->datums->setups[i]);
    }
}

static bool has_gauge(const Feature *feature, size_t index)
{
    bool found = false;
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        found = found || feature->tolerances.items[i].index == index;
    }
    return found;
}

/* The features that one gauge holds must follow each other. Its control is made at the first of them. */
static size_t control_for(Arena *arena, Inspector *inspector, size_t first, const Tolerance *tolerance)
{
    const Mechanism *mechanism = inspector->mechanism;
    for (size_t i = 0; i < inspector->controls.count; i++) {
        const Control *known = &inspector->controls.items[i];
        if (known->tolerance != NULL && known->tolerance->index == tolerance->index &&
            first < known->features.first + known->features.count) {
            return i;
        }
    }
    FeatureRange held = {first, 0};
    while (first + held.count < mechanism->features.count &&
           has_gauge(&mechanism->features.items[first + held.count], tolerance->index)) {
        held.count++;
    }
    PUSH(arena, inspector->controls,
         (Control){tolerance->key, held, measure_zone, .tolerance = tolerance,
                   .datums = datum_system_new(arena, mechanism, tolerance)});
    return inspector->controls.count - 1;
}

static void add_controls(Arena *arena, Inspector *inspector, FeatureRange callout)
{
    const Feature *feature = &inspector->mechanism->features.items[callout.first];
    const size_t first = inspector->controls.count;
    bool has_limits = feature_class(feature)->size_key != NULL;
    size_t anchor = SIZE_MAX;
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        const Tolerance *tolerance = &feature->tolerances.items[i];
        has_limits = has_limits && !tolerance->holds_size;
        const size_t own = control_for(arena, inspector, callout.first, tolerance);
        const Control *zones = inspector->controls.items;
        anchor = anchor == SIZE_MAX || leads_before(feature, &zones[own], &zones[anchor]) ? own : anchor;
    }
    for (size_t i = first; i < inspector->controls.count; i++) {
        inspector->controls.items[i].leads =
            i == anchor && inspector->controls.items[i].tolerance->loop != CLOSES_LOOP;
        let_float(arena, inspector->mechanism, &inspector->controls.items[i]);
    }
    if (feature->type == FEATURE_FRAME) {
        PUSH(arena, inspector->controls, (Control){"torsor", callout, .measure = measure_torsor});
    } else if (feature->tolerances.count == 0) {
        PUSH(arena, inspector->controls, (Control){"no tolerance", callout, .measure = measure_perfection});
    }
    /* A profile that floats cannot tell a cone's size from a slide. That size is assumed, with a warning. */
    if (has_limits || (feature->taper != 0 && !inspector->controls.items[anchor].tolerance->holds_size)) {
        PUSH(arena, inspector->controls, (Control){"size", callout, .measure = measure_size});
    }
}

const Inspector *inspector_new(Arena *arena, const Mechanism *mechanism, double unit)
{
    Inspector *inspector = KEEP(arena, Inspector, .mechanism = mechanism, .unit = unit);
    const Feature *features = mechanism->features.items;
    for (size_t first = 0, end = 0; first < mechanism->features.count; first = end) {
        while (end < mechanism->features.count && features[end].callout == features[first].callout) {
            end++;
        }
        add_controls(arena, inspector, (FeatureRange){first, end - first});
    }
    return inspector;
}

Margins control_margins(const Control *control, Measuring measuring)
{
    control->measure(control, &measuring);
    return measuring.margins;
}

double margins_excess(Margins margins)
{
    double excess = -INFINITY;
    for (size_t i = 0; i < margins.count; i++) {
        excess = fmax(excess, vector_length(margins.items[i].offset) - margins.items[i].room);
    }
    return excess;
}

static double margin_row(const Margin *margin, size_t row)
{
    return row == 0 ? margin->room : vector_dot(margin->offset, vector_unit((int)row - 1));
}

Linearised linearised_new(Arena *arena, Margins base, double unit)
{
    const Linearised linearised = {base, NEW(arena, Sum, 4 * base.count), unit};
    for (size_t i = 0; i < 4 * base.count; i++) {
        linearised.rows[i] = (Sum){.arena = arena, .constant = margin_row(&base.items[i / 4], i % 4) / unit};
    }
    return linearised;
}

void linearised_add(Linearised *linearised, Margins moved, size_t variable, double value, double step)
{
    for (size_t i = 0; i < 4 * moved.count; i++) {
        const double change =
            margin_row(&moved.items[i / 4], i % 4) - margin_row(&linearised->base.items[i / 4], i % 4);
        const double slope = change / (step * linearised->unit);
        if (fabs(slope) > FLAT_SLOPE) {
            sum_add_term(&linearised->rows[i], slope, variable);
            linearised->rows[i].constant -= slope * value;
        }
    }
}

void linearised_finish(Arena *arena, const Linearised *linearised, Cones *cones)
{
    for (size_t i = 0; i < linearised->base.count; i++) {
        Cone cone = {0, {sum_finish(&linearised->rows[4 * i])}};
        size_t terms = cone.rows[0].count;
        for (size_t row = 1; row < 4; row++) {
            const Affine offset = sum_finish(&linearised->rows[4 * i + row]);
            terms += offset.count;
            if (offset.count > 0 || fabs(offset.constant) > FLAT_SLOPE) {
                cone.rows[++cone.rank] = offset;
            }
        }
        if (terms > 0) {
            PUSH(arena, *cones, cone);
        }
    }
}

double *cones_best_point(Arena *arena, Cones cones, size_t count, Affine objective)
{
    Indices unknowns = {0};
    cones = cones_copy(arena, cones);
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, unknowns, i);
        PUSH(arena, cones, (Cone){1, {affine_constant(BOX), affine_variable(arena, 1, i)}});
    }
    double *point = NEW(arena, double, count);
    Lp *lp = lp_new(arena, cones.items, cones.count, unknowns, TRUE_CIRCLES);
    if (!lp_set_objective(lp, objective)) {
        return NULL;
    }
    lp_load(lp, point, FLAT_SLOPE);
    if (lp_solve(lp, (LpGoal){-INFINITY, INFINITY, 5 * FLAT_SLOPE / BOX}) != LP_OPTIMAL) {
        return NULL;
    }
    lp_solution(lp, point);
    return point;
}

/* One linear step toward the settings with the least excess. It keeps to the cones of the steps before, which
 * is how it finds a kink. */
static void improve_settings(const Control *control, Measuring measuring, double unit, double *settings,
                             Cones *cones)
{
    const double step = 0.01;
    Arena *arena = measuring.arena;
    const size_t count = control->setting_count;
    Linearised linearised = linearised_new(arena, control_margins(control, measuring), unit);
    for (size_t i = 0; i < count; i++) {
        const double setting = settings[i];
        settings[i] += step * unit;
        linearised_add(&linearised, control_margins(control, measuring), i, setting / unit, step);
        settings[i] = setting;
    }
    for (size_t i = 0; i < linearised.base.count; i++) {
        sum_add_term(&linearised.rows[4 * i], -1, count);
    }
    linearised_finish(arena, &linearised, cones);
    const double *best = cones_best_point(arena, *cones, count + 1, affine_variable(arena, 1, count));
    for (size_t i = 0; i < count && best != NULL; i++) {
        settings[i] = best[i] * unit;
    }
}

/* The high points of later datums make the margins only piecewise linear in a datum's shift, and not convex.
 * So the step is taken a few times, and from several starts until the parts conform. */
static double least_excess(const Inspector *inspector, const Control *control, Measuring measuring)
{
    enum { STEPS = 4, STARTS = 16 };
    const size_t count = control->setting_count;
    double *settings = NEW(measuring.arena, double, count);
    measuring.settings = settings;
    double least = margins_excess(control_margins(control, measuring));
    Dice dice = {1};
    Cones cones = {0};
    for (int round = 0; round < STEPS * STARTS && count > 0 && least > TOUCHING * inspector->unit; round++) {
        for (size_t i = 0; i < count && round > 0 && round % STEPS == 0; i++) {
            settings[i] = roll_between(&dice, -5, 5) * inspector->unit;
        }
        cones.count = round % STEPS == 0 ? 0 : cones.count;
        improve_settings(control, measuring, inspector->unit, settings, &cones);
        least = fmin(least, margins_excess(control_margins(control, measuring)));
    }
    return least;
}

/* A modifier on a datum is a permission, so a part may also conform without it. */
Finding inspect(Arena *arena, const Inspector *inspector, const ActualParts *parts, double widening)
{
    Finding worst = {-INFINITY, NULL};
    Arena *scratch = arena_new(arena);
    for (size_t i = 0; i < inspector->controls.count; i++) {
        const Control *control = &inspector->controls.items[i];
        unsigned modified = 0;
        for (size_t k = 0; control->datums != NULL && k < control->datums->count; k++) {
            modified |= shift_count(&control->datums->setups[k]) > 0 ? 1U << k : 0;
        }
        double excess = INFINITY;
        for (unsigned centred = 0; centred <= modified && excess > TOUCHING * inspector->unit; centred++) {
            if ((centred & ~modified) == 0) {
                const Measuring measuring = {
                    .arena = scratch, .parts = parts, .centred = centred, .widening = widening};
                excess = fmin(excess, least_excess(inspector, control, measuring));
            }
        }
        worst = excess > worst.excess ? (Finding){excess, control} : worst;
        arena_clear(scratch);
    }
    arena_free(scratch);
    return worst;
}
