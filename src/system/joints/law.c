#include "system/joints/law.h"

#include "base/tolerances.h"
#include "solve/elimination.h"
#include "system/joints/overlap.h"
#include "system/joints/sites.h"

typedef struct {
    Arena *arena;
    const Mechanism *mechanism;
    const Joint *joint;
    const char *what;
    Meeting meeting;
    Motion motion; /* of the guest relative to the host */
    JointLaw law;
} Builder;

static Affine displacement(const Builder *builder, Vector point, Vector direction)
{
    Affine along = motion_measure(builder->arena, builder->motion, wrench_along(point, direction));
    along.constant =
        vector_dot(direction, vector_from(thermal_growth(builder->mechanism, builder->meeting.host, point),
                                          thermal_growth(builder->mechanism, builder->meeting.guest, point)));
    return along;
}

static Cone site_cone(const Builder *builder, const Site *site)
{
    Sum slack = {.arena = builder->arena, .constant = site->gap + site->play};
    sum_add(&slack, 1, displacement(builder, site->point, site->normal));
    for (size_t side = 0; side < 2; side++) {
        sum_add_term(&slack, site->by_size[side], LAW_FIRST_SIZE + (side ^ builder->meeting.swapped));
    }
    Cone cone = {site->rank, {sum_finish(&slack)}};
    for (size_t k = 0; k < site->rank; k++) {
        const Vector hinge = vector_scale(site->rim, vector_cross(site->normal, site->across[k]));
        cone.rows[1 + k] =
            site->rim > 0 ? motion_measure(builder->arena, builder->motion, wrench_about(hinge))
                          : displacement(builder, site->point, vector_scale(site->lateral, site->across[k]));
    }
    return cone;
}

static void add_contact(Builder *builder, const Site *site, Cone cone)
{
    /* Reports give the push on the second feature, and a host pushes its guest back against the offset. */
    const double sign = builder->meeting.swapped ? -1 : 1;
    ContactOrigin origin = {.name = builder->joint->name,
                            .callout = builder->joint->callout,
                            .point = site->point,
                            .normal = vector_scale(sign, site->normal),
                            .reach = site->reach,
                            .lateral = -sign * site->lateral};
    for (size_t k = 0; k < site->rank; k++) {
        origin.across[k] = site->across[k];
    }
    PUSH(builder->arena, builder->law.contacts, cone);
    PUSH(builder->arena, builder->law.origins, origin);
}

static bool is_one_sided(const Site *site)
{
    return vector_length(site->normal) > 0;
}

static void close_site(Builder *builder, const Site *site)
{
    const Cone cone = site_cone(builder, site);
    for (size_t row = is_one_sided(site) ? 0 : 1; row <= cone.rank; row++) {
        PUSH(builder->arena, builder->law.equations, cone.rows[row]);
    }
}

static void require_touching(const Builder *builder, Site *site)
{
    const Meeting *meeting = &builder->meeting;
    if (fabs(site->gap) > rounding_at(builder->mechanism, meeting->host, site->point) +
                              rounding_at(builder->mechanism, meeting->guest, site->point)) {
        fail_at(
            builder->arena, builder->joint->place,
            "in %s, '%s' and '%s' are %.4g apart, so they do not touch; correct an 'at', or use 'contact: "
            "floating' if that gap is meant",
            builder->what, meeting->host->name, meeting->guest->name, fabs(site->gap));
    }
    site->gap = 0;
}

/* A load closes a gap, or takes all the play up on one side; the parts must then still have some. */
static void load_site(Builder *builder, const Site *site)
{
    const Vector push = vector_scale(builder->meeting.swapped ? -1 : 1, builder->joint->load.unit);
    double squares = 0;
    for (size_t k = 0; k < site->rank; k++) {
        squares += pow(vector_dot(push, site->across[k]), 2);
    }
    if ((is_one_sided(site) ? -vector_dot(push, site->normal) : sqrt(squares)) <= ALIGNMENT_ANGLE) {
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
    for (size_t k = 0; k < site->rank; k++) {
        const double share = vector_dot(push, site->across[k]) / sqrt(squares);
        PUSH(builder->arena, builder->law.equations,
             affine_add(builder->arena, cone.rows[1 + k], -share, cone.rows[0]));
    }
    add_contact(builder, site, (Cone){0, {cone.rows[0]}});
}

static void weld(Builder *builder)
{
    for (int axis = 0; axis < 3; axis++) {
        const Screw turning = wrench_about(vector_scale(builder->mechanism->size, vector_unit(axis)));
        PUSH(builder->arena, builder->law.equations,
             motion_measure(builder->arena, builder->motion, turning));
        PUSH(builder->arena, builder->law.equations,
             displacement(builder, builder->law.centre, vector_unit(axis)));
    }
}

static void find_centre(Builder *builder)
{
    JointLaw *law = &builder->law;
    const size_t count = builder->meeting.sites.count;
    const Site *sites = builder->meeting.sites.items;
    law->centre = count == 0 ? builder->meeting.host->at : (Vector){0};
    for (size_t i = 0; i < count; i++) {
        law->centre = vector_add(law->centre, 1 / (double)count, sites[i].point);
    }
    for (size_t i = 0; i < count; i++) {
        law->extent = fmax(law->extent, vector_distance(law->centre, sites[i].point) + sites[i].reach);
    }
}

static size_t count_held(Arena *arena, const JointLaw *law)
{
    Arena *scratch = arena_new(arena);
    LIST(Affine) rows = {0};
    for (size_t i = 0; i < law->equations.count; i++) {
        PUSH(scratch, rows, law->equations.items[i]);
    }
    for (size_t i = 0; i < law->contacts.count; i++) {
        for (size_t row = 0; row <= law->contacts.items[i].rank; row++) {
            PUSH(scratch, rows, law->contacts.items[i].rows[row]);
        }
    }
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
        builder->meeting = (Meeting){.host = first, .guest = second};
        return CONTACT_FIXED;
    }
    builder->meeting =
        features_meet(builder->arena, builder->mechanism, joint->features, joint->place, builder->what);
    if (joint->contact != CONTACT_USUAL) {
        return joint->contact;
    }
    return is_one_sided(&builder->meeting.sites.items[0]) ? CONTACT_SLIDING : CONTACT_FLOATING;
}

JointLaw joint_law(Arena *arena, const Mechanism *mechanism, const Joint *joint, const char *what,
                   Names *notes)
{
    Builder builder = {.arena = arena, .mechanism = mechanism, .joint = joint, .what = what};
    const ContactType contact = meet(&builder);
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
    for (size_t i = 0; i < builder.meeting.sites.count; i++) {
        Site *site = &builder.meeting.sites.items[i];
        if (contact != CONTACT_FLOATING) {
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
    if (contact == CONTACT_FIXED || contact == CONTACT_PRESS) {
        weld(&builder);
    }
    if (builder.meeting.approximate && builder.law.contacts.count > 0) {
        add_note(arena, notes,
                 "In %s, a round edge that overlaps in part is taken as chords of %d°, which lie up to "
                 "0.004%% of its radius inside it.",
                 what, ARC_DEGREES);
    }
    builder.law.held = count_held(arena, &builder.law);
    return builder.law;
}
