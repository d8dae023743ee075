#include "system/joints/law.h"

#include "base/tolerances.h"
#include "solve/elimination.h"
#include "system/joints/sites.h"
#include "system/surface/fit.h"
#include "system/surface/overlap.h"

/* A face has an equation at each point of its outline, and a round edge has hundreds. Three say it all. */
enum { FEW_EQUATIONS = 16 };

typedef struct {
    Arena *arena;
    const Mechanism *mechanism;
    const Joint *joint;
    const char *what;
    Names *notes;
    Meeting meeting;
    const Feature *host, *guest;
    Motion motion; /* of the guest relative to the host */
    JointLaw law;
} Builder;

static double strain_of(const Builder *builder, const Feature *feature)
{
    return builder->mechanism->parts.items[feature->part].strain;
}

/* The gap at the point u is m + u . v: the gap as drawn, and the guest's movement along the host's normal,
 * less what their sizes take. It is nowhere negative if |v| <= m. The offset is -v, which points at the
 * nearest place. */
static Cone site_cone(const Builder *builder, const Site *site)
{
    Arena *arena = builder->arena;
    const size_t swapped = builder->meeting.swapped;
    const double strain = strain_of(builder, builder->guest);
    Cone cone = element_movement(arena, &site->host, builder->motion,
                                 affine_variable(arena, -1, LAW_FIRST_SIZE + swapped),
                                 strain - strain_of(builder, builder->host));
    cone.rows[0] = affine_add(arena, cone.rows[0], -site->guest_by_size,
                              affine_variable(arena, 1, LAW_FIRST_SIZE + 1 - swapped));
    cone.rows[0].constant += site->gap * (1 + strain);
    for (size_t row = 1; row <= cone.rank; row++) {
        cone.rows[row] = affine_scale(arena, -1, cone.rows[row]);
    }
    return cone;
}

/* Reports give the point on the nominal surface, and the push on the second feature. */
static ContactOrigin origin_of(const Builder *builder, const Site *site)
{
    const double sign = builder->meeting.swapped ? -1 : 1;
    const Dimension size = builder->host->size;
    const double oversize = site->host.lateral != 0 ? dimension_middle(size) - size.nominal : 0;
    ContactOrigin origin = {.name = builder->joint->name,
                            .callout = builder->joint->callout,
                            .point = site->host.centre,
                            .normal = vector_scale(sign, site->host.normal),
                            .reach = site->host.reach - oversize / 2,
                            .lateral = sign * site->host.lateral};
    for (size_t k = 0; k < site->host.rank; k++) {
        origin.across[k] = site->host.across[k];
    }
    return origin;
}

static void add_contact(Builder *builder, const Site *site, Cone cone)
{
    PUSH(builder->arena, builder->law.contacts, cone);
    PUSH(builder->arena, builder->law.origins, origin_of(builder, site));
}

static void close_site(Builder *builder, const Site *site)
{
    const Cone cone = site_cone(builder, site);
    for (size_t row = is_one_sided(site) ? 0 : 1; row <= cone.rank; row++) {
        PUSH(builder->arena, builder->law.equations, cone.rows[row]);
    }
    if (is_one_sided(site)) {
        PUSH(builder->arena, builder->law.gaps, cone);
        PUSH(builder->arena, builder->law.gap_origins, origin_of(builder, site));
    }
}

/* How far the limits of both sizes take a site's gap from its middle. */
static double gap_spread(const Builder *builder, const Site *site)
{
    return (fabs(site->host.by_size) * (builder->host->size.high - builder->host->size.low) +
            fabs(site->guest_by_size) * (builder->guest->size.high - builder->guest->size.low)) /
           2;
}

/* Surfaces that do not enclose each other must touch as drawn, at their nominal sizes or at some within their
 * limits. A gap that only rounding can have made is closed. */
static void require_touching(const Builder *builder, Site *site)
{
    const Feature *host = builder->host;
    const Feature *guest = builder->guest;
    const double nominal = site->gap +
                           site->host.by_size * (dimension_middle(host->size) - host->size.nominal) +
                           site->guest_by_size * (dimension_middle(guest->size) - guest->size.nominal);
    const double spread = gap_spread(builder, site);
    if (fabs(nominal) > spread + rounding_at(builder->mechanism, host, site->host.centre) +
                            rounding_at(builder->mechanism, guest, site->host.centre)) {
        fail_at(
            builder->arena, builder->joint->place,
            "in %s, '%s' and '%s' are %.4g apart, so they do not touch; correct an 'at', or use 'contact: "
            "floating' if that gap is meant",
            builder->what, host->name, guest->name, fabs(nominal));
    }
    if (spread == 0 && fabs(nominal) > GEOMETRY_NOISE * builder->mechanism->size) {
        add_note(builder->arena, builder->notes,
                 "In %s, a gap of %.2g as drawn is taken as rounding, and closed.", builder->what,
                 fabs(nominal));
    }
    site->gap -= spread == 0 ? nominal : 0;
}

/* A load closes a gap, or takes all the play up on one side: the offset is then slack d, for the unit d along
 * the push's part across the site. The parts must still have some play, which is slack >= 0. */
static void load_site(Builder *builder, const Site *site)
{
    const Vector push = vector_scale(builder->meeting.swapped ? -1 : 1, builder->joint->load.unit);
    double squares = 0;
    for (size_t k = 0; k < site->host.rank; k++) {
        squares += pow(vector_dot(push, site->host.across[k]), 2);
    }
    if ((is_one_sided(site) ? -vector_dot(push, site->host.normal) : sqrt(squares)) <= ALIGNMENT_ANGLE) {
        fail_at(builder->arena, builder->joint->place,
                "the load of %s does not press its features together; it is the direction in which the "
                "second is pushed",
                builder->what);
    }
    if (is_one_sided(site)) {
        close_site(builder, site);
        return;
    }
    const Cone cone = site_cone(builder, site);
    for (size_t k = 0; k < site->host.rank; k++) {
        const double share = vector_dot(push, site->host.across[k]) / sqrt(squares);
        PUSH(builder->arena, builder->law.equations,
             affine_add(builder->arena, cone.rows[1 + k], -share, cone.rows[0]));
    }
    add_contact(builder, site, (Cone){0, {cone.rows[0]}});
}

/* The sites' points, each with the gap there. */
static Elements site_points(const Builder *builder, Cones *gaps)
{
    Elements points = {0};
    for (size_t i = 0; i < builder->meeting.sites.count; i++) {
        Site site = builder->meeting.sites.items[i];
        const Elements own = elements_spread(builder->arena, (Elements){&site.host, 1, 1}, RIM_POINTS);
        for (size_t k = 0; k < own.count; k++) {
            site.host = own.items[k];
            PUSH(builder->arena, points, site.host);
            PUSH(builder->arena, *gaps, site_cone(builder, &site));
        }
    }
    return points;
}

/* The gaps close by least squares: for each moving twist, the sum of (row . twist) gap is zero. So a size
 * counts wherever it moves the guest: along a taper, or off a flat. */
static void close_gaps(Builder *builder, const Footprint *footprint, Cones gaps, const Twists *twists)
{
    for (size_t k = 0; k < twists->count; k++) {
        Sum sum = {.arena = builder->arena};
        const Screw *row = footprint->rows.items;
        for (const Cone *gap = gaps.items; gap < gaps.items + gaps.count; gap++) {
            for (size_t r = gap->rank > 0; r <= gap->rank; r++) {
                sum_add(&sum, (r > 0 ? -1 : 1) * screw_dot(*row++, twists->items[k]), gap->rows[r]);
            }
        }
        PUSH(builder->arena, builder->law.equations, sum_finish(&sum));
    }
}

/* In the motions that open no gap, the features stay together at their centre. Frames, which do not touch,
 * each grow to their own place. */
static void lock_freedoms(Builder *builder, const Footprint *footprint, const Twists *twists)
{
    Arena *arena = builder->arena;
    const bool touch = builder->meeting.sites.count > 0;
    const Vector growth = vector_from(
        vector_scale(strain_of(builder, builder->host), touch ? footprint->centre : builder->host->at),
        vector_scale(strain_of(builder, builder->guest), touch ? footprint->centre : builder->guest->at));
    const Motion warm = motion_plus(arena, builder->motion, affine_constant(1), twist_along(growth));
    for (size_t k = 0; k < twists->count; k++) {
        PUSH(arena, builder->law.equations,
             motion_measure(arena, warm, footprint_idle_reader(footprint, twists->items[k])));
    }
}

/* A press or transition fit whose sizes may leave it loose has that play, and is centred where they do not.
 */
static bool take_looseness(Builder *builder)
{
    const Site *sites = builder->meeting.sites.items;
    const Affine play = site_cone(builder, &sites[0]).rows[0];
    const double spread = gap_spread(builder, &sites[0]);
    if (play.constant + spread <= GEOMETRY_NOISE * builder->mechanism->rounding) {
        return false;
    }
    builder->law.play = play;
    builder->law.play_spread = spread;
    for (size_t i = 0; i < builder->meeting.sites.count; i++) {
        Cone cone = site_cone(builder, &sites[i]);
        cone.rows[0] = affine_variable(builder->arena, 1, LAW_LOOSENESS);
        add_contact(builder, &sites[i], cone);
        builder->law.origins.items[i].confines = true;
    }
    return true;
}

static void fasten(Builder *builder, ContactType contact)
{
    Cones gaps = {0};
    Footprint footprint = footprint_of(builder->arena, builder->mechanism, site_points(builder, &gaps));
    footprint.centre = builder->law.centre;
    footprint.slide = feature_class(builder->guest)->shape == SHAPE_POINTS ? SURFACE_SLIDE : footprint.slide;
    const TwistFit fit = fit_of(&footprint, all_twists(footprint.centre));
    if (contact != CONTACT_FIXED && builder->law.one_sided) {
        fail_at(builder->arena, builder->joint->place,
                "in %s, '%s' touches '%s' on one side only, so it is no fit; remove the 'contact'",
                builder->what, builder->guest->name, builder->host->name);
    }
    if (contact == CONTACT_FIXED || !take_looseness(builder)) {
        close_gaps(builder, &footprint, gaps, &fit.moving);
    }
    if (contact != CONTACT_TRANSITION) {
        lock_freedoms(builder, &footprint, &fit.idle);
        builder->law.lock_count = contact == CONTACT_PRESS ? fit.idle.count : 0;
    }
}

static void find_centre(Builder *builder)
{
    JointLaw *law = &builder->law;
    const size_t count = builder->meeting.sites.count;
    const Site *sites = builder->meeting.sites.items;
    law->centre = count == 0 ? builder->host->at : (Vector){0};
    for (size_t i = 0; i < count; i++) {
        law->centre = vector_add(law->centre, 1 / (double)count, sites[i].host.centre);
    }
    for (size_t i = 0; i < count; i++) {
        law->extent =
            fmax(law->extent, vector_distance(law->centre, sites[i].host.centre) + sites[i].host.reach);
    }
}

Forms law_rows(Arena *arena, const JointLaw *law, size_t spared)
{
    Forms rows = {0};
    for (size_t i = 0; i + spared < law->equations.count; i++) {
        PUSH(arena, rows, law->equations.items[i]);
    }
    for (size_t i = 0; i < law->contacts.count; i++) {
        for (size_t row = 0; row <= law->contacts.items[i].rank; row++) {
            PUSH(arena, rows, law->contacts.items[i].rows[row]);
        }
    }
    return rows;
}

size_t count_held(Arena *arena, const JointLaw *law)
{
    Arena *scratch = arena_new(arena);
    const Forms rows = law_rows(scratch, law, 0);
    const size_t rank = eliminate(scratch, rows.items, rows.count, (Span){0, LAW_FIRST_SIZE}).rank;
    arena_free(scratch);
    return rank;
}

static ContactType meet(Builder *builder)
{
    const Joint *joint = builder->joint;
    const Feature *first = &builder->mechanism->features.items[joint->features[0]];
    const Feature *second = &builder->mechanism->features.items[joint->features[1]];
    if (first->type == FEATURE_FRAME || second->type == FEATURE_FRAME) {
        if (joint->contact != CONTACT_FIXED && joint->contact != CONTACT_USUAL) {
            fail_at(builder->arena, joint->place, "a frame has no surface to touch, so %s can only be fixed",
                    builder->what);
        }
        builder->meeting = (Meeting){.host = joint->features[0], .guest = joint->features[1]};
        return CONTACT_FIXED;
    }
    builder->meeting =
        features_meet(builder->arena, builder->mechanism, joint->features, joint->place, builder->what);
    if (joint->diamond.given) {
        relieve_pin(builder->arena, builder->mechanism, joint, &builder->meeting);
    }
    if (joint->contact != CONTACT_USUAL) {
        return joint->contact;
    }
    return is_one_sided(&builder->meeting.sites.items[0]) ? CONTACT_SLIDING : CONTACT_FLOATING;
}

JointLaw joint_law(Arena *arena, const Mechanism *mechanism, const Joint *joint, const char *what,
                   Names *notes)
{
    Builder builder = {.arena = arena,
                       .mechanism = mechanism,
                       .joint = joint,
                       .what = what,
                       .notes = notes,
                       .law.least_gap = INFINITY};
    const ContactType contact = builder.law.contact = meet(&builder);
    builder.host = &mechanism->features.items[builder.meeting.host];
    builder.guest = &mechanism->features.items[builder.meeting.guest];
    if (joint->stiffness > 0 && (contact != CONTACT_FLOATING || joint->loaded)) {
        fail_at(
            arena, joint->place,
            "only a floating contact without a 'load' can yield; remove the 'stiffness' of %s, or give it "
            "'contact: floating' alone",
            what);
    }
    for (size_t i = 0; i < 6; i++) {
        builder.motion.components[i] = affine_variable(arena, builder.meeting.swapped ? -1 : 1, i);
    }
    find_centre(&builder);
    builder.law.one_sided = builder.meeting.sites.count > 0 && is_one_sided(&builder.meeting.sites.items[0]);
    for (size_t i = 0; i < builder.meeting.sites.count; i++) {
        Site *site = &builder.meeting.sites.items[i];
        builder.law.least_gap = fmin(builder.law.least_gap, site->gap + gap_spread(&builder, site));
        if (site->host.lateral == 0 && contact != CONTACT_FLOATING) {
            require_touching(&builder, site);
        }
        if (contact == CONTACT_SLIDING) {
            close_site(&builder, site);
        } else if (joint->loaded) {
            load_site(&builder, site);
        } else if (contact == CONTACT_FLOATING) {
            add_contact(&builder, site, site_cone(&builder, site));
        }
    }
    if (contact != CONTACT_SLIDING && contact != CONTACT_FLOATING) {
        fasten(&builder, contact);
    } else if (builder.law.equations.count > FEW_EQUATIONS) {
        builder.law.equations = spanning_forms(arena, builder.law.equations, LAW_LOOSENESS);
    }
    if (builder.meeting.approximate && builder.law.contacts.count > 0) {
        add_note(arena, notes,
                 "In %s, a round edge that overlaps in part is taken as chords of %d°, which lie up to "
                 "0.004%% of its radius inside it.",
                 what, ARC_DEGREES);
    }
    return builder.law;
}
