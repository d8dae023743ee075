#include "support/drawings/climb.h"

#include "analysis/check/exact/values.h"
enum { MOST_STEPS = 4, ALL_DATUMS = 7 };

/* In units: the step that measures a slope, the slope that counts as none, and the excess that still
 * conforms. */
static const double STEP = 0.01, LEVEL = 1e-3, CONFORMING = 2e-3;

/* Parts are kept this far within their zones, so that no lever can make a fault of the excess above. */
static const double INSIDE = 0.997;

/* Its variables are the amounts of `limited`, and then its size if it has one. */
typedef struct {
    size_t first, end;
    const DatumSystem *datums; /* that carry it; may be NULL */
    TwistList limited, idle;
    Metric body;
} Deviating;

/* The variables of the features come first, and then the settings of each control. All are in units. */
struct Freedoms {
    const Inspector *inspector;
    Deviating *features;
    size_t deviation_count, count;
};

ExactValue quantity_of(Arena *arena, const Quantity *quantity, const ActualParts *parts)
{
    return quantity->requirement == NULL ? exact_clearance(arena, quantity->linkage, parts)
                                         : exact_requirement(arena, quantity->linkage, parts, NULL,
                                                             quantity->requirement, quantity->seek);
}

static bool is_among(size_t feature, FeatureRange range)
{
    return feature >= range.first && feature < range.first + range.count;
}

/* An axis that no zone locates tilts about the middle of its zone. */
static Metric projected_body(const Feature *feature, double projected)
{
    const double middle = (projected > 0 ? feature->length : 0) + projected / 2;
    return metric_of_body(vector_add(feature->at, middle, feature->direction.unit), fabs(projected) / 2);
}

static Deviating deviating_of(Arena *arena, const Inspector *inspector, size_t index)
{
    const Feature *feature = &inspector->mechanism->features.items[index];
    if (feature->type == FEATURE_FRAME) {
        bool deviates = false;
        for (size_t k = 0; k < 6; k++) {
            deviates = deviates || feature->torsor[k].low != 0 || feature->torsor[k].high != 0;
        }
        return (Deviating){.limited = deviates ? every_twist() : (TwistList){0}};
    }
    const FeatureRange one = {index, 1};
    const Metric skin = metric_of_points(ideal_skin(arena, inspector->mechanism, one));
    const Metric derived = metric_of_points(derived_skin(arena, inspector->mechanism, one));
    Deviating deviating = {.body = body_metric(arena, inspector->mechanism, one)};
    Metric limits = {0};
    Metric pivot = deviating.body;
    for (size_t i = 0; i < inspector->controls.count; i++) {
        const Control *zone = &inspector->controls.items[i];
        if (zone->tolerance == NULL || !is_among(index, zone->features)) {
            continue;
        }
        const Metric seen = metric_beyond(derived, &zone->floats);
        limits = metric_sum(limits, &seen);
        if (zone->leads) {
            deviating.datums = zone->datums;
            pivot =
                zone->tolerance->projected != 0 ? projected_body(feature, zone->tolerance->projected) : pivot;
        }
    }
    const TwistList unlimited = twists_split(&limits, every_twist()).idle;
    deviating.limited = twists_split(&skin, twists_apart(&pivot, every_twist(), &unlimited)).moving;
    deviating.idle = twists_split(&deviating.body, twists_split(&skin, every_twist()).idle).moving;
    return deviating;
}

const Freedoms *freedoms_new(Arena *arena, const Inspector *inspector)
{
    const Mechanism *mechanism = inspector->mechanism;
    Freedoms *freedoms =
        KEEP(arena, Freedoms, inspector, .features = NEW(arena, Deviating, mechanism->features.count));
    for (size_t i = 0; i < mechanism->features.count; i++) {
        Deviating *feature = &freedoms->features[i];
        *feature = deviating_of(arena, inspector, i);
        feature->first = freedoms->count;
        freedoms->count +=
            feature->limited.count + (feature_class(&mechanism->features.items[i])->size_key != NULL);
        feature->end = freedoms->count;
    }
    freedoms->deviation_count = freedoms->count;
    for (size_t i = 0; i < inspector->controls.count; i++) {
        freedoms->count += inspector->controls.items[i].setting_count;
    }
    return freedoms;
}

static bool differ(const ActualParts *first, const ActualParts *second, FeatureRange features)
{
    bool differs = false;
    for (size_t i = features.first; i < features.first + features.count && !differs; i++) {
        const Pose *a = &first->features[i].pose;
        const Pose *b = &second->features[i].pose;
        differs = first->features[i].size != second->features[i].size ||
                  vector_distance(a->shift, b->shift) > 0 || vector_distance(a->axes[0], b->axes[0]) > 0 ||
                  vector_distance(a->axes[1], b->axes[1]) > 0;
    }
    return differs;
}

static bool datums_differ(const ActualParts *first, const ActualParts *second, const DatumSystem *datums)
{
    bool differs = false;
    for (size_t i = 0; datums != NULL && i < datums->count; i++) {
        differs = differs || differ(first, second, datums->setups[i].features);
    }
    return differs;
}

static void make_feature(Arena *arena, const Freedoms *freedoms, const double *point, size_t index,
                         const ActualParts *parts)
{
    const Deviating *feature = &freedoms->features[index];
    const double unit = freedoms->inspector->unit;
    const Pose frame =
        feature->datums != NULL ? datum_system_frame(arena, feature->datums, parts) : POSE_AT_REST;
    const Twist twist =
        twist_sum(twist_of_pose(&frame), unit, twist_combined(&feature->limited, point + feature->first));
    ActualFeature *actual = &parts->features[index];
    actual->pose = pose_of_twist(twist_sum(twist, -1, twist_nearest(&feature->body, &feature->idle, twist)));
    if (feature->end > feature->first + feature->limited.count) {
        actual->size = dimension_middle(actual->drawn->size) + unit * point[feature->end - 1];
    }
}

static ActualParts make_parts(Arena *arena, const Freedoms *freedoms, const double *point)
{
    const ActualParts parts = perfect_parts(arena, freedoms->inspector->mechanism);
    for (size_t i = 0; i < parts.mechanism->features.count; i++) {
        make_feature(arena, freedoms, point, i, &parts);
    }
    return parts;
}

/* The parts at a point, and after a step in each deviation. */
typedef struct {
    const double *point;
    ActualParts parts, *stepped;
} Neighbourhood;

static Neighbourhood look_round(Arena *arena, const Freedoms *freedoms, const double *point)
{
    const Neighbourhood near = {point, make_parts(arena, freedoms, point),
                                NEW(arena, ActualParts, freedoms->deviation_count)};
    const size_t count = near.parts.mechanism->features.count;
    double *moved = COPY(arena, double, point, freedoms->count);
    for (size_t k = 0; k < freedoms->deviation_count; k++) {
        ActualParts *parts = &near.stepped[k];
        *parts = (ActualParts){near.parts.mechanism, COPY(arena, ActualFeature, near.parts.features, count)};
        moved[k] += STEP;
        for (size_t i = 0; i < count; i++) {
            const Deviating *feature = &freedoms->features[i];
            if (span_holds((Span){feature->first, feature->end}, k) ||
                datums_differ(parts, &near.parts, feature->datums)) {
                make_feature(arena, freedoms, moved, i, parts);
            }
        }
        moved[k] = point[k];
    }
    return near;
}

typedef struct {
    const Freedoms *freedoms;
    const Quantity *quantity;
    unsigned centred;
} Climber;

static double *settings_at(Arena *arena, const Freedoms *freedoms, const double *point)
{
    double *settings = NEW(arena, double, freedoms->count);
    for (size_t i = freedoms->deviation_count; i < freedoms->count; i++) {
        settings[i] = point[i] * freedoms->inspector->unit;
    }
    return settings;
}

static Cones linear_inspection(Arena *arena, const Climber *climber, const Neighbourhood *near)
{
    const Inspector *inspector = climber->freedoms->inspector;
    double *settings = settings_at(arena, climber->freedoms, near->point);
    Cones cones = {0};
    size_t first = climber->freedoms->deviation_count;
    for (size_t i = 0; i < inspector->controls.count; i++) {
        const Control *control = &inspector->controls.items[i];
        Measuring measuring = {arena, &near->parts, settings + first, .centred = climber->centred};
        Linearised linearised = linearised_new(arena, control_margins(control, measuring), inspector->unit);
        for (size_t k = first; k < first + control->setting_count; k++) {
            settings[k] += STEP * inspector->unit;
            linearised_add(&linearised, control_margins(control, measuring), k, near->point[k], STEP);
            settings[k] = near->point[k] * inspector->unit;
        }
        for (size_t k = 0; k < climber->freedoms->deviation_count; k++) {
            measuring.parts = &near->stepped[k];
            if (differ(measuring.parts, &near->parts, control->features) ||
                datums_differ(measuring.parts, &near->parts, control->datums)) {
                linearised_add(&linearised, control_margins(control, measuring), k, near->point[k], STEP);
            }
        }
        linearised_finish(arena, &linearised, &cones);
        first += control->setting_count;
    }
    return cones;
}

/* The point's own settings show it. */
static bool conforms(Arena *arena, const Climber *climber, const double *point, const ActualParts *parts)
{
    const Inspector *inspector = climber->freedoms->inspector;
    Measuring measuring = {arena, parts,
                           settings_at(arena, climber->freedoms, point) + climber->freedoms->deviation_count,
                           .centred = climber->centred};
    for (size_t i = 0; i < inspector->controls.count; i++) {
        const Control *control = &inspector->controls.items[i];
        if (margins_excess(control_margins(control, measuring)) > CONFORMING * inspector->unit) {
            return false;
        }
        measuring.settings += control->setting_count;
    }
    return true;
}

static bool matters(const Quantity *quantity, const ActualParts *first, const ActualParts *second)
{
    const Mechanism *mechanism = first->mechanism;
    bool differs = false;
    for (size_t i = 0; i < 2 * mechanism->joints.count; i++) {
        differs = differs ||
                  differ(first, second, (FeatureRange){mechanism->joints.items[i / 2].features[i % 2], 1});
    }
    for (size_t i = 0; quantity->requirement != NULL && i < quantity->requirement->features.count; i++) {
        differs =
            differs || differ(first, second, (FeatureRange){quantity->requirement->features.items[i], 1});
    }
    return differs;
}

/* The quantity's tangent, with the sign that makes it rise. Parts that jam have no value, and no slope. */
static Affine uphill(Arena *arena, const Climber *climber, const Neighbourhood *near)
{
    const Quantity *quantity = climber->quantity;
    const bool turns = quantity->requirement != NULL &&
                       (quantity->requirement->type == REQUIREMENT_ROTATION || quantity->requirement->turns);
    const double scale = (double)quantity->seek * (turns ? near->parts.mechanism->size : 1) /
                         climber->freedoms->inspector->unit;
    const double here = scale * quantity_of(arena, quantity, &near->parts).value;
    Sum tangent = {.arena = arena, .constant = here};
    for (size_t k = 0; k < climber->freedoms->deviation_count && isfinite(here); k++) {
        if (matters(quantity, &near->parts, &near->stepped[k])) {
            const double slope =
                (scale * quantity_of(arena, quantity, &near->stepped[k]).value - here) / STEP;
            if (isfinite(slope) && fabs(slope) > LEVEL) {
                sum_add_term(&tangent, slope, k);
                tangent.constant -= slope * near->point[k];
            }
        }
    }
    return sum_finish(&tangent);
}

typedef LIST(Affine) Tangents;

/* The earlier tangents that promised more than there is here are kept, since the summit may be a ridge. */
static double *best_promise(Arena *arena, const Climber *climber, const Neighbourhood *near,
                            Tangents *tangents)
{
    const size_t count = climber->freedoms->count;
    const Affine tangent = uphill(arena, climber, near);
    Cones cones = linear_inspection(arena, climber, near);
    if (!isfinite(tangent.constant)) {
        return cones_best_point(arena, cones, count, affine_constant(0));
    }
    Tangents kept = {0};
    PUSH(arena, kept, tangent);
    for (size_t i = 0; i < tangents->count; i++) {
        if (affine_value(tangents->items[i], near->point) > affine_value(tangent, near->point) + STEP) {
            PUSH(arena, kept, tangents->items[i]);
        }
    }
    *tangents = kept;
    const Affine height = affine_variable(arena, 1, count);
    for (size_t i = 0; i < kept.count; i++) {
        PUSH(arena, cones, (Cone){0, {affine_add(arena, kept.items[i], -1, height)}});
    }
    return cones_best_point(arena, cones, count + 1, height);
}

/* Goes as far from `start` toward `goal` as conforms and assembles, by halves. Returns the value there, with
 * `start` moved; or NaN. */
static double advance(Arena *arena, const Climber *climber, double *start, double *goal, Summit *summit)
{
    const Freedoms *freedoms = climber->freedoms;
    for (size_t k = 0; k < freedoms->count; k++) {
        goal[k] *= INSIDE;
    }
    for (int halving = 0; halving < 4; halving++) {
        const ActualParts parts = make_parts(arena, freedoms, goal);
        const double value = conforms(arena, climber, goal, &parts)
                                 ? quantity_of(arena, climber->quantity, &parts).value
                                 : NAN;
        if (!isnan(value)) {
            summit->tried++;
            if (!((double)climber->quantity->seek * (summit->value - value) >= 0)) {
                summit->value = value;
                memcpy(summit->parts.features, parts.features,
                       parts.mechanism->features.count * sizeof *parts.features);
            }
            memcpy(start, goal, freedoms->count * sizeof *start);
            return value;
        }
        for (size_t k = 0; k < freedoms->count; k++) {
            goal[k] = (goal[k] + start[k]) / 2;
        }
    }
    return NAN;
}

/* Slopes are measured a little off the point, since the best parts lie on kinks. */
static void climb_once(Arena *arena, const Climber *climber, Dice *dice, Summit *summit)
{
    const Freedoms *freedoms = climber->freedoms;
    double *point = NEW(arena, double, freedoms->count);
    double *probe = NEW(arena, double, freedoms->count);
    double last = NAN;
    Tangents tangents = {0};
    for (int step = 0; step < MOST_STEPS; step++) {
        for (size_t k = 0; k < freedoms->count; k++) {
            probe[k] = 0.95 * point[k] + roll_between(dice, -1, 1) * (step == 0 ? 0.3 : 0.05);
        }
        const Neighbourhood near = look_round(arena, freedoms, probe);
        double *goal = best_promise(arena, climber, &near, &tangents);
        const double value = goal != NULL ? advance(arena, climber, point, goal, summit) : NAN;
        if (fabs(value - last) <= 1e-3 * fabs(value)) {
            return;
        }
        last = value;
    }
}

/* Every other start leaves the modifiers on datums unused, which they allow. */
Summit climb(Arena *arena, const Freedoms *freedoms, const Quantity *quantity, int starts, Dice *dice)
{
    Summit summit = {NAN, perfect_parts(arena, freedoms->inspector->mechanism), 0};
    const int parity = roll_integer(dice, 0, 1);
    for (int start = 0; start < starts; start++) {
        Arena *scratch = arena_new(arena);
        const Climber climber = {freedoms, quantity, start % 2 == parity ? ALL_DATUMS : 0};
        climb_once(scratch, &climber, dice, &summit);
        arena_free(scratch);
    }
    return summit;
}
