#include "system/joints/sites.h"

#include "base/tolerances.h"
#include "system/joints/overlap.h"

typedef struct {
    Arena *arena;
    const Mechanism *mechanism;
    Place place;
    const char *what;
    const Feature *host, *guest;
    Meeting *meeting;
} Pair;

static double strain_of(const Mechanism *mechanism, const Feature *feature)
{
    return mechanism->parts.items[feature->part].strain;
}

static double height_over(const Feature *feature, Vector point)
{
    return vector_dot(vector_from(feature->at, point), feature->direction.unit);
}

static Vector nearest_on(const Feature *feature, Vector point)
{
    switch (feature_class(feature)->shape) {
    case SHAPE_FLAT:
        return vector_add(point, -height_over(feature, point), feature->direction.unit);
    case SHAPE_AXIS:
        return vector_add(feature->at, height_over(feature, point), feature->direction.unit);
    case SHAPE_POINTS:
        return point;
    default:
        return feature->at;
    }
}

Vector thermal_growth(const Mechanism *mechanism, const Feature *feature, Vector point)
{
    return vector_scale(strain_of(mechanism, feature), nearest_on(feature, point));
}

double warm_size(const Mechanism *mechanism, const Feature *feature)
{
    return dimension_middle(feature->size) * (1 + strain_of(mechanism, feature));
}

static _Noreturn void refuse(const Pair *pair, const char *cause)
{
    fail_at(pair->arena, pair->place, "in %s, '%s' and '%s' %s", pair->what, pair->host->name,
            pair->guest->name, cause);
}

static double margin_at(const Pair *pair, Vector point)
{
    return fmax(rounding_at(pair->mechanism, pair->host, point),
                rounding_at(pair->mechanism, pair->guest, point));
}

static void require_angle(const Pair *pair, double sine, const char *relation)
{
    if (fabs(sine) > ALIGNMENT_ANGLE) {
        const double angle = asin(fmin(1, fabs(sine)));
        refuse(pair, text_format(pair->arena, "are %.3g° (%.3g rad) from %s; correct a direction",
                                 angle * 180 / M_PI, angle, relation));
    }
}

static void require_parallel(const Pair *pair, Vector first, Vector second)
{
    require_angle(pair, vector_length(vector_cross(first, second)), "parallel");
}

static void require_facing(const Pair *pair, Vector first, Vector second)
{
    require_parallel(pair, first, second);
    if (vector_dot(first, second) > 0) {
        refuse(pair, "face the same way; a normal points out of the material, so reverse one");
    }
}

/* `point` is the guest's, and must lie on the host's plane, axis or centre. */
static void require_centred(const Pair *pair, Vector point)
{
    const double apart = vector_distance(point, nearest_on(pair->host, point));
    if (apart > margin_at(pair, point)) {
        refuse(
            pair,
            text_format(
                pair->arena,
                "are %.4g off centre; all coordinates are those of the nominal assembly, so correct an 'at'",
                apart));
    }
}

static void add_site(const Pair *pair, Site site)
{
    PUSH(pair->arena, pair->meeting->sites, site);
}

/* A feature of size inside another. Cones have their own diameters at each point. */
static void add_fit(const Pair *pair, Vector point, size_t rank, const Vector *across)
{
    const Feature *features[] = {pair->host, pair->guest};
    const double lateral = 1 / hypot(1, pair->host->taper);
    Site site = {.point = point, .rank = rank, .lateral = lateral, .by_size = {lateral / 2, -lateral / 2}};
    site.normal = vector_scale(pair->host->taper * lateral, pair->host->direction.unit);
    for (size_t side = 0; side < 2; side++) {
        const Feature *feature = features[side];
        const double widening =
            2 * feature->taper * height_over(feature, point) * (1 + strain_of(pair->mechanism, feature));
        site.play += site.by_size[side] * (warm_size(pair->mechanism, feature) + widening);
    }
    site.reach = pair->host->size.nominal / 2 + pair->host->taper * height_over(pair->host, point);
    for (size_t k = 0; k < rank; k++) {
        site.across[k] = across[k];
    }
    add_site(pair, site);
}

static void meet_in_bore(const Pair *pair)
{
    const Feature *host = pair->host;
    const Feature *guest = pair->guest;
    const Vector axis = host->direction.unit;
    const double way = vector_dot(axis, guest->direction.unit);
    require_parallel(pair, axis, guest->direction.unit);
    require_centred(pair, guest->at);
    require_angle(pair, sin(atan(host->taper) - atan(way * guest->taper)), "having the same taper");

    const double start = height_over(host, guest->at);
    const double low = fmax(0, fmin(start, start + way * guest->length));
    const double high = fmin(host->length, fmax(start, start + way * guest->length));
    const double margin = margin_at(pair, vector_add(host->at, low, axis));
    const bool short_by_design = fmin(host->length, guest->length) <= margin;
    if (high - low < (short_by_design ? -margin : margin)) {
        refuse(pair, text_format(pair->arena,
                                 "do not overlap: their ends are %.4g apart; check 'at', 'axis' and 'length'",
                                 fmax(0, low - high)));
    }
    Vector across[2];
    vector_complete(axis, across);
    if (short_by_design) {
        add_fit(pair, vector_add(host->at, guest->length <= host->length ? start : 0, axis), 2, across);
    } else {
        add_fit(pair, vector_add(host->at, low, axis), 2, across);
        add_fit(pair, vector_add(host->at, high, axis), 2, across);
    }
}

static void meet_in_socket(const Pair *pair)
{
    require_centred(pair, pair->guest->at);
    add_fit(pair, pair->host->at, 3, (Vector[]){vector_unit(0), vector_unit(1), vector_unit(2)});
}

/* What a flat host sees of its guest: an outline, an axis or a centre. */
static Patch flat_overlap(const Pair *pair)
{
    const Feature *guest = pair->guest;
    Patch patch = patch_of(pair->arena, guest);
    if (feature_class(guest)->shape != SHAPE_FLAT) {
        require_angle(pair, vector_dot(pair->host->direction.unit, guest->direction.unit), "parallel");
        PUSH(pair->arena, patch.corners, guest->at);
        PUSH(pair->arena, patch.corners, vector_add(guest->at, guest->length, guest->direction.unit));
    }
    const Patch overlap = patch_overlap(pair->arena, pair->host, patch, margin_at(pair, guest->at));
    const size_t fewest = pair->host->type == FEATURE_PLANE && guest->type == FEATURE_PLANE ? 3 : 1;
    if (overlap.radius == 0 && overlap.corners.count < fewest) {
        refuse(pair, "do not overlap; check their outlines, which are in the assembly's coordinates");
    }
    pair->meeting->approximate = overlap.approximate;
    return overlap;
}

static void meet_in_slot(const Pair *pair)
{
    if (pair->guest->type == FEATURE_TAB) {
        require_parallel(pair, pair->host->direction.unit, pair->guest->direction.unit);
    }
    const Patch overlap = flat_overlap(pair);
    require_centred(pair, pair->guest->at);
    for (size_t i = 0; i < overlap.corners.count; i++) {
        add_fit(pair, overlap.corners.items[i], 1, &pair->host->direction.unit);
    }
}

/* A size takes room from a site where its surface, not its axis, does the touching. */
static void count_size(const Pair *pair, size_t side, Site *site)
{
    const Feature *feature = side == 0 ? pair->host : pair->guest;
    site->by_size[side] = -feature_class(feature)->material / 2;
    site->play += site->by_size[side] * (warm_size(pair->mechanism, feature) - feature->size.nominal);
}

static void meet_on_plane(const Pair *pair)
{
    const Feature *guest = pair->guest;
    Site site = {.normal = pair->host->direction.unit,
                 .gap = height_over(pair->host, guest->at) - guest->size.nominal / 2};
    if (feature_class(guest)->shape == SHAPE_FLAT) {
        require_facing(pair, site.normal, guest->direction.unit);
    }
    count_size(pair, 1, &site);
    const Patch overlap = flat_overlap(pair);
    if (overlap.radius > 0) {
        site.point = overlap.centre;
        site.rim = site.reach = overlap.radius;
        site.rank = 2;
        vector_complete(site.normal, site.across);
        add_site(pair, site);
    }
    for (size_t i = 0; i < overlap.corners.count; i++) {
        site.point = overlap.corners.items[i];
        add_site(pair, site);
    }
}

static _Noreturn void refuse_point(const Pair *pair, size_t index)
{
    refuse(pair, text_format(pair->arena, "do not overlap at point %zu; check its 'at'", index + 1));
}

/* Finds the host's surface under one of the guest's points. */
static Site site_under(const Pair *pair, size_t index)
{
    const Feature *host = pair->host;
    const Vector point = pair->guest->points.items[index].at;
    Site site = {.point = point};
    if (feature_class(host)->size_key != NULL) {
        const Vector spoke = vector_from(nearest_on(host, point), point);
        const double along = height_over(host, point);
        if (vector_length(spoke) == 0 || along < -margin_at(pair, point) ||
            along > host->length + margin_at(pair, point)) {
            refuse_point(pair, index);
        }
        site.normal = vector_scale(feature_class(host)->material, vector_normalise(spoke));
        site.gap = feature_class(host)->material * (vector_length(spoke) - host->size.nominal / 2);
        count_size(pair, 0, &site);
        return site;
    }
    Vector under = nearest_on(host, point);
    site.normal = host->direction.unit;
    if (host->type != FEATURE_PLANE) {
        under = host->points.items[index].at;
        site.normal = host->points.items[index].normal;
    }
    const Patch spot = {.corners = {&site.point, 1, 1}};
    if (vector_length(vector_across(vector_from(under, point), site.normal)) > margin_at(pair, point) ||
        (host->type == FEATURE_PLANE &&
         patch_overlap(pair->arena, host, spot, margin_at(pair, point)).corners.count == 0)) {
        refuse_point(pair, index);
    }
    site.gap = vector_dot(vector_from(under, point), site.normal);
    return site;
}

static void meet_at_points(const Pair *pair)
{
    const size_t count = pair->guest->points.count;
    if (pair->host->type >= FEATURE_POINT && pair->host->points.count != count) {
        refuse(pair, "have different numbers of points; they are paired in order, so give both the same");
    }
    for (size_t i = 0; i < count; i++) {
        const Site site = site_under(pair, i);
        require_facing(pair, site.normal, pair->guest->points.items[i].normal);
        add_site(pair, site);
    }
}

#define TYPE(name) (1U << FEATURE_##name)
#define GIVEN_AS_POINTS (TYPE(POINT) | TYPE(LINE) | TYPE(SURFACE))

static const struct {
    unsigned hosts, guests;
    void (*meet)(const Pair *pair);
} PAIRINGS[] = {
    {TYPE(PLANE), TYPE(PLANE) | TYPE(POINT) | TYPE(LINE) | TYPE(SHAFT) | TYPE(SPHERE), meet_on_plane},
    {TYPE(HOLE), TYPE(SHAFT) | TYPE(SPHERE), meet_in_bore},
    {TYPE(CONE_SEAT), TYPE(CONE), meet_in_bore},
    {TYPE(SLOT), TYPE(TAB) | TYPE(SHAFT) | TYPE(SPHERE), meet_in_slot},
    {TYPE(SOCKET), TYPE(SPHERE), meet_in_socket},
    {TYPE(PLANE) | TYPE(SHAFT) | TYPE(HOLE) | TYPE(SPHERE) | TYPE(SOCKET) | GIVEN_AS_POINTS, GIVEN_AS_POINTS,
     meet_at_points},
};

static bool is_among(const Feature *feature, unsigned types)
{
    return (types >> feature->type & 1U) != 0;
}

/* The first pairing that suits the features, in either order, serves. */
Meeting features_meet(Arena *arena, const Mechanism *mechanism, const size_t features[2], Place place,
                      const char *what)
{
    Meeting meeting = {.swapped = false};
    Pair pair = {arena, mechanism, place, what, NULL, NULL, &meeting};
    for (size_t i = 0; i < 2 * COUNT(PAIRINGS); i++) {
        meeting.swapped = i % 2 == 1;
        pair.host = meeting.host = &mechanism->features.items[features[i % 2]];
        pair.guest = meeting.guest = &mechanism->features.items[features[1 - i % 2]];
        if (is_among(pair.host, PAIRINGS[i / 2].hosts) && is_among(pair.guest, PAIRINGS[i / 2].guests)) {
            PAIRINGS[i / 2].meet(&pair);
            return meeting;
        }
    }
    refuse(&pair,
           text_format(arena,
                       "do not mate: a %s cannot meet a %s; pair a plane with a plane, a shaft with a hole, "
                       "or another of the pairs in docs/model.md",
                       feature_class(pair.host)->name, feature_class(pair.guest)->name));
}
