/* Fits the ideal feature to its points, by least squares. */
#include "analysis/diagnose/shapes/fitting.h"
#include "analysis/diagnose/shapes/shapes.h"
#include "system/form/mesh.h"

/* Each takes the fit off the points and fits again, so that large offsets leave no second order. */
enum { FITS = 3, SAMPLED_POINTS = 200 };
/* Shares of the feature's size: how far its points may lie from it as drawn, and from the fitted surface. */
static const double MOST_MISPLACED = 0.1, MOST_MISSHAPEN = 0.05;

/* The nearest point of the surface at the middle of its limits, and the height over it. */
static ScanPoint foot_of(const Feature *feature, Vector point)
{
    Element element = element_at(feature, point);
    if (element.rank > 0) {
        const Vector spoke = vector_from(element.centre, point);
        element =
            element_toward(&element, vector_length(spoke) > 0 ? vector_normalise(spoke) : element.across[0]);
    }
    return (ScanPoint){element.centre, element.normal,
                       vector_dot(element.normal, vector_from(element.centre, point))};
}

typedef struct {
    Arena *arena;
    const Mechanism *mechanism;
    const Feature *feature;
    Place place;
    Footprint footprint;
    double size; /* its radius, or the like */
} Subject;

/* The share of the points that are off the feature, if they are multiplied by `scale`. */
static double share_off(const Subject *subject, PointCloud cloud, double scale)
{
    const Feature *feature = subject->feature;
    const double margin = MOST_MISPLACED * subject->size;
    const double reach =
        feature_class(feature)->shape == SHAPE_FLAT ? subject->footprint.extent : feature->length / 2;
    const size_t stride = cloud.count / SAMPLED_POINTS + 1;
    double off = 0;
    double seen = 0;
    for (size_t i = 0; i < cloud.count; i += stride) {
        const Vector point = vector_from(subject->mechanism->origin, vector_scale(scale, cloud.items[i]));
        const double along = vector_distance(element_at(feature, point).centre, subject->footprint.centre);
        off += fabs(foot_of(feature, point).height) > margin ||
               along > (reach > 0 ? reach + margin : 2 * subject->size);
        seen++;
    }
    return off / seen;
}

/* Whether the points span as much of the feature as they would in the right unit. */
static double spread_of(PointCloud cloud)
{
    double spread = 0;
    for (size_t i = 1; i < cloud.count; i++) {
        spread = fmax(spread, vector_distance(cloud.items[0], cloud.items[i]));
    }
    return spread;
}

static void require_this_feature(const Subject *subject, PointCloud cloud, const char *unit)
{
    static const struct {
        double scale;
        const char *name;
    } UNITS[] = {{25.4, "inches"},
                 {1 / 25.4, "millimetres"},
                 {1000, "metres"},
                 {1e-3, "micrometres"},
                 {10, "centimetres"}};
    const double spread = spread_of(cloud) / subject->size;
    const double off = share_off(subject, cloud, 1);
    if (off == 0 && spread > 0.3) {
        return;
    }
    for (size_t i = 0; i < COUNT(UNITS); i++) {
        if (share_off(subject, cloud, UNITS[i].scale) == 0 && spread * UNITS[i].scale > 0.5) {
            fail_at(subject->arena, subject->place,
                    "these points would cover '%s' if they were in %s; say so in a header, or write them in "
                    "the model's unit, %s",
                    subject->feature->name, UNITS[i].name, unit);
        }
    }
    if (off == 0) {
        fail_at(subject->arena, subject->place,
                "these points cover too little of '%s' to show its shape; spread them over it",
                subject->feature->name);
    }
    for (size_t i = 0; i < subject->mechanism->features.count; i++) {
        Subject other = *subject;
        other.feature = &subject->mechanism->features.items[i];
        other.footprint =
            features_footprint(subject->arena, subject->mechanism, (FeatureRange){i, 1}, OF_DERIVED, 0);
        if (feature_class(other.feature)->shape < SHAPE_POINTS &&
            other.feature->part == subject->feature->part && share_off(&other, cloud, 1) == 0) {
            fail_at(subject->arena, subject->place, "these points are not on '%s'; did you mean '%s'?",
                    subject->feature->name, other.feature->name);
        }
    }
    fail_at(subject->arena, subject->place,
            "%.0f%% of these points are not on '%s'; give the points of that feature alone, in the model's "
            "coordinates",
            ceil(100 * off), subject->feature->name);
}

/* Returns the twist, and the size from the middle of its limits. Leaves the heights over that fit in `feet`.
 */
static Screw fit_points(const Subject *subject, PointCloud cloud, ScanPoint *feet, double *size)
{
    const Feature *feature = subject->feature;
    const Twists twists = fit_of(&subject->footprint, all_twists(subject->footprint.centre)).moving;
    const double by_size = element_at(feature, feature->at).by_size;
    const size_t columns = twists.count + (by_size != 0);
    Arena *scratch = arena_new(subject->arena);
    const Observations seen = observations_new(scratch, cloud.count, 1, columns);
    Screw twist = {0};
    for (int round = 0; round <= FITS; round++) {
        for (size_t i = 0; i < cloud.count; i++) {
            const Vector point = vector_from(subject->mechanism->origin, cloud.items[i]);
            feet[i] = foot_of(feature, vector_add(point, -1, twist_at(twist, point)));
            seen.values[i] = feet[i].height -= by_size * *size;
            for (size_t k = 0; k < columns; k++) {
                seen.rows[i * columns + k] =
                    k < twists.count ? screw_dot(wrench_along(feet[i].at, feet[i].normal), twists.items[k])
                                     : by_size;
            }
        }
        double step[MOST_FITTED] = {0};
        if (round < FITS && (fit_least_squares(&seen, step) < columns || cloud.count <= columns)) {
            fail_at(subject->arena, subject->place,
                    "%zu points are too few, or too much in line, to show the form of '%s'; it needs at "
                    "least %zu, spread over it",
                    cloud.count, feature->name, columns + 1);
        }
        for (size_t k = 0; k < twists.count; k++) {
            twist = screw_add(twist, step[k], twists.items[k]);
        }
        *size += step[twists.count];
    }
    arena_free(scratch);
    return twist;
}

Survey survey_feature(Arena *work, Arena *arena, const ptol_model *model, size_t index, const char *path,
                      const PointsRequest *request)
{
    const Mechanism *mechanism = model->mechanism;
    const Feature *feature = &mechanism->features.items[index];
    Arena *scratch = arena_new(work);
    Subject subject = {scratch,
                       mechanism,
                       feature,
                       {.file = path},
                       features_footprint(scratch, mechanism, (FeatureRange){index, 1}, OF_DERIVED, 0),
                       0};
    if (feature_class(feature)->shape >= SHAPE_POINTS) {
        fail_at(work, subject.place,
                "'%s' is a %s, and points can be fitted only to a plane or a feature of size; measure it "
                "with --measured",
                feature->name, feature_class(feature)->name);
    }
    subject.size =
        feature_class(feature)->shape == SHAPE_FLAT ? subject.footprint.extent : feature->size.nominal / 2;
    const PointCloud cloud = read_points(scratch, path, request);
    if (cloud.count > 3) {
        require_this_feature(&subject, cloud, model->unit);
    }
    ScanPoint *feet = NEW(scratch, ScanPoint, cloud.count);
    Survey survey = {.ideal = {.feature = index, .place = subject.place}, .axes.feature = feature};
    const Screw twist = fit_points(&subject, cloud, feet, &survey.ideal.size);
    for (size_t i = 0; i < cloud.count; i++) {
        if (fabs(feet[i].height) > MOST_MISSHAPEN * subject.size) {
            fail_at(work, subject.place,
                    "point %zu is %.3g off the surface that fits the rest, so it is not of '%s'; remove it",
                    i + 1, fabs(feet[i].height), feature->name);
        }
    }
    vector_store(twist.angular, survey.ideal.components);
    vector_store(twist_at(twist, feature->at), survey.ideal.components + 3);
    const char *size_name = feature_class(feature)->size_key;
    ptol_measurement *ideal =
        KEEP(arena, ptol_measurement, .feature = text_copy(arena, feature->name), .size_name = size_name,
             .size = size_name != NULL ? dimension_middle(feature->size) + survey.ideal.size : NAN,
             .mating_size = NAN);
    vector_store(twist.angular, ideal->rotation);
    vector_store(twist_at(twist, feature->at), ideal->shift);
    survey.shape = KEEP(arena, ptol_measured_shape, .ideal = ideal, .point_count = cloud.count);
    find_form_axes(&survey.axes, spots_of_feature(scratch, mechanism, index));
    map_surface(work, arena, &survey, (Residuals){cloud.count, feet});
    measure_form(arena, mechanism, &survey, (Residuals){cloud.count, feet});
    arena_free(scratch);
    return survey;
}
