/* A site is a station on the core of one feature: its plane, median plane, axis or centre. Its distance is
 * that from the other's core, plus or minus each radius, with the signs that make it positive as drawn. */
#include "analysis/check/exact/distances.h"

#include "base/tolerances.h"

typedef struct {
    Arena *arena;
    const Mechanism *mechanism;
    size_t side; /* the guest's */
    const Feature *host, *guest;
    bool centres;
    double sense; /* 1 for the least, -1 for the greatest */
    Sites sites;
} Survey;

/* From the nearest place on the core, as drawn. */
static Vector off_core(const Feature *feature, Vector point)
{
    const Vector arm = vector_from(feature->at, point);
    const Vector across = vector_across(arm, feature->direction.unit);
    const Shape shape = feature_class(feature)->shape;
    return shape == SHAPE_FLAT ? vector_from(across, arm) : shape == SHAPE_AXIS ? across : arm;
}

static double along_axis(const Feature *feature, Vector point)
{
    return vector_dot(feature->direction.unit, vector_from(feature->at, point));
}

/* Of an actual point from the actual core. A flat core has two sides, of which `front` is the positive one.
 */
static Gauging from_core(const ActualFeature *host, Vector point, Vector front)
{
    const Vector unmoved = pose_point_back(&host->pose, vector_scale(1 / host->scale, point));
    const Vector spoke = off_core(host->drawn, unmoved);
    const Vector way = feature_class(host->drawn)->shape == SHAPE_FLAT ? front : vector_normalise(spoke);
    return gauging_at(host->scale * vector_dot(way, spoke), point, actual_direction(host, way));
}

static Gap weighed(const Site *site, Gauging between, const ActualFeature *guest, const ActualFeature *host)
{
    Gauging distance = gauging_scale(site->weights.cores, between);
    distance.value +=
        site->weights.host * actual_radius(host, 0) + site->weights.guest * actual_radius(guest, 0);
    return (Gap){0, {distance}};
}

static Gap between_cores(const Site *site, const ActualFeature *guest, const ActualFeature *host)
{
    return weighed(site, from_core(host, actual_point(guest, site->at), site->weights.front), guest, host);
}

/* Along the common perpendicular. */
static Gap between_crossed_axes(const Site *site, const ActualFeature *guest, const ActualFeature *host)
{
    const Vector own = actual_direction(guest, guest->drawn->direction.unit);
    const Vector other = actual_direction(host, host->drawn->direction.unit);
    const Vector start = actual_point(guest, guest->drawn->at);
    const Vector lean = vector_across(own, other);
    const Vector arm = vector_from(start, actual_point(host, host->drawn->at));
    const Vector nearest = vector_add(start, vector_dot(arm, lean) / vector_dot(lean, lean), own);
    return weighed(site, from_core(host, nearest, site->weights.front), guest, host);
}

/* A ball in a cylinder or a ball, or anything between two walls: the difference of the radii, and the offset.
 */
static Gap about_one_core(const Site *site, const ActualFeature *guest, const ActualFeature *host)
{
    Gap gap = body_on_walls(site, guest, host);
    gap.rows[0] = weighed(site, (Gauging){0}, guest, host).rows[0];
    return gap;
}

static double drawn_radius(const Survey *survey, const Feature *feature, Vector station)
{
    return survey->centres ? 0 : feature->size.nominal / 2 + feature->taper * along_axis(feature, station);
}

/* The sign of a distance as drawn. Where that is zero, `level` gives it. */
static double sign_of(const Survey *survey, double drawn, double level)
{
    return survey->sense * (fabs(drawn) > survey->mechanism->rounding ? copysign(1, drawn) : level);
}

/* Which way a feature's outward normal points on the side `radial` of its core, along `front`. */
static double facing_of(const Survey *survey, const Feature *feature, double radial, Vector front)
{
    const FeatureClass *class = feature_class(feature);
    return class->size_key == NULL ? copysign(1, vector_dot(feature->direction.unit, front))
                                   : radial * (survey->centres ? 1 : class->material);
}

/* Each side is 1 for the surface that lies toward `front` from its core, and -1 for the other. */
static void add_sides(Survey *survey, GapRule *rule, Vector station, Vector front, const double sides[2])
{
    const double cores = vector_dot(front, off_core(survey->host, station));
    const double drawn = cores - sides[0] * drawn_radius(survey, survey->host, station) +
                         sides[1] * drawn_radius(survey, survey->guest, station);
    const double level = survey->side == 1 ? facing_of(survey, survey->host, sides[0], front)
                                           : -facing_of(survey, survey->guest, sides[1], front);
    const double sign = sign_of(survey, drawn, level);
    const double sized = survey->centres ? 0 : sign;
    PUSH(survey->arena, survey->sites,
         (Site){rule, survey->side, station, .weights = {sign, -sized * sides[0], sized * sides[1], front}});
}

/* For the rules that measure from the host's surface, where `drawn` is the separation as drawn. */
static void add_on_surface(Survey *survey, GapRule *rule, Vector at, double drawn, bool alike)
{
    const double sign = sign_of(survey, drawn, survey->side == 1 || !alike ? 1 : -1);
    PUSH(survey->arena, survey->sites, (Site){rule, survey->side, at, .reversed = sign < 0});
}

static void add_station(Survey *survey, GapRule *rule, Vector station)
{
    const Feature *host = survey->host;
    const Vector spoke = off_core(host, station);
    const double apart = vector_length(spoke);
    const bool centred = apart <= survey->mechanism->rounding;
    const bool sized = feature_class(host)->size_key != NULL;
    const Vector front = centred ? host->direction.unit : vector_normalise(spoke);
    const double excess = drawn_radius(survey, survey->guest, station) - drawn_radius(survey, host, station);
    const double material = feature_class(host)->material;
    if (sized && centred && !survey->centres && feature_class(host)->shape == SHAPE_AXIS &&
        feature_class(survey->guest)->shape == SHAPE_AXIS) {
        add_on_surface(survey, circle_on_surface, station, material * excess,
                       material == feature_class(survey->guest)->material);
    } else if (sized && centred) {
        add_sides(survey, survey->centres ? rule : about_one_core, station, front, (double[]){1, 1});
    } else if (sized && rule == between_cores && apart <= fabs(excess) + survey->mechanism->rounding) {
        add_sides(survey, rule, station, front, (double[]){1, 1});
        add_sides(survey, rule, station, front, (double[]){-1, -1});
    } else {
        add_sides(survey, rule, station, front, (double[]){1, -1});
    }
}

static void over_flat(Survey *survey)
{
    const Feature *features[2] = {survey->host, survey->guest};
    const Sites corners = sites_over_outlines(survey->arena, survey->mechanism, survey->host, survey->guest);
    const Vector normal = survey->host->direction.unit;
    const double height = along_axis(survey->host, survey->guest->at);
    const bool alike = vector_dot(normal, survey->guest->direction.unit) > 0;
    for (const Site *corner = corners.items; corner < corners.items + corners.count; corner++) {
        const bool own = features[corner->guest] == survey->guest;
        if (corner->rule != circle_on_surface) {
            add_station(survey, between_cores, vector_add(corner->at, own ? 0 : height, normal));
        } else if (own) {
            add_on_surface(survey, circle_on_surface, corner->at, height, alike);
        } else {
            Survey turned = *survey;
            turned.side = 1 - survey->side;
            add_on_surface(&turned, circle_on_surface, corner->at, alike ? -height : height, alike);
            survey->sites = turned.sites;
        }
    }
}

/* Axes that cross are measured where they come nearest: p + t a, with t = (q - p) . l / |l|^2 for the part l
 * of a that is square to the other axis. Parallel ones are measured at both ends of the length that they
 * share, or else at the guest's ends. */
static void along_axes(Survey *survey)
{
    const Feature *host = survey->host;
    const Feature *guest = survey->guest;
    const Vector axis = guest->direction.unit;
    const Vector square = vector_cross(axis, host->direction.unit);
    if (vector_length(square) > ALIGNMENT_ANGLE) {
        const Vector lean = vector_across(axis, host->direction.unit);
        const double along = vector_dot(vector_from(guest->at, host->at), lean) / vector_dot(lean, lean);
        add_station(survey, between_crossed_axes, vector_add(guest->at, along, axis));
        return;
    }
    const double ends[] = {along_axis(guest, host->at),
                           along_axis(guest, vector_add(host->at, host->length, host->direction.unit))};
    const double shared[] = {fmax(0, fmin(ends[0], ends[1])), fmin(guest->length, fmax(ends[0], ends[1]))};
    const double rounding = survey->mechanism->rounding;
    const bool overlap =
        shared[1] - shared[0] >= (fmin(host->length, guest->length) > rounding ? rounding : -rounding);
    for (int end = 0; end < 2; end++) {
        add_station(survey, between_cores,
                    vector_add(guest->at, overlap ? shared[end] : end * guest->length, axis));
    }
}

static void at_points(Survey *survey)
{
    const Feature *host = survey->host;
    const ActualFeature drawn = {host, POSE_AT_REST, host->size.nominal, 1};
    for (size_t i = 0; i < survey->guest->points.count; i++) {
        const SurfacePoint point = survey->guest->points.items[i];
        const bool paired = feature_class(host)->shape == SHAPE_POINTS;
        const Site site = {.at = point.at, .index = i};
        const ActualFeature own = {survey->guest, POSE_AT_REST, 0, 1};
        if (survey->centres && feature_class(host)->size_key != NULL) {
            add_station(survey, between_cores, point.at);
            continue;
        }
        GapRule *rule = paired ? point_on_point : point_on_surface;
        const Gauging apart = rule(&site, &own, &drawn).rows[0];
        add_on_surface(survey, rule, point.at, apart.value, vector_dot(apart.force, point.normal) > 0);
        survey->sites.items[survey->sites.count - 1].index = i;
    }
}

/* The larger core is measured from. */
static int rank_of(const Feature *feature)
{
    static const int RANKS[] = {[SHAPE_FLAT] = 1, [SHAPE_AXIS] = 2, [SHAPE_CENTRE] = 3, [SHAPE_POINTS] = 4};
    return feature->type == FEATURE_PLANE ? 0 : RANKS[feature_class(feature)->shape];
}

Sites distance_sites(Arena *arena, const Mechanism *mechanism, const Requirement *requirement, bool greatest)
{
    const Feature *pair[] = {&mechanism->features.items[requirement->features.items[1]],
                             &mechanism->features.items[requirement->features.items[0]]};
    const size_t side = rank_of(pair[1]) >= rank_of(pair[0]);
    Survey survey = {.arena = arena,
                     .mechanism = mechanism,
                     .side = side,
                     .host = pair[1 - side],
                     .guest = pair[side],
                     .centres = requirement->centres,
                     .sense = greatest ? -1 : 1};
    const Shape shape = feature_class(survey.guest)->shape;
    if (shape == SHAPE_POINTS) {
        at_points(&survey);
    } else if (feature_class(survey.host)->shape == SHAPE_FLAT) {
        over_flat(&survey);
    } else if (shape == SHAPE_AXIS) {
        along_axes(&survey);
    } else {
        add_station(&survey, between_cores, survey.guest->at);
    }
    return survey.sites;
}
