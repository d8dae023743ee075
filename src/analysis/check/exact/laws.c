/* A new kind of contact is one function here, and one line of LAWS. */
#include "analysis/check/exact/laws.h"

#include <string.h>

#include "analysis/check/exact/touch.h"
#include "base/tolerances.h"
#include "solve/dense.h"

enum { FREEDOMS = 6, LAND_POINTS = 9 };
/* Of the whole load: a force under this is rounding. */
static const double SLIGHT_FORCE = 1e-4;

/* Rates, over a turn about the joint's centre times its lever, and a shift. They are orthonormal. */
typedef struct {
    size_t count;
    double axes[FREEDOMS][FREEDOMS];
} Basis;

/* What a law asks for, before the gaps that it closes are fitted. */
typedef struct {
    Arena *arena;
    const Coupling *coupling;
    Gaugings closed;
    Conditions conditions;
} Demands;

typedef struct {
    void (*at_site)(Demands *demands, Gap gap, const Gap *drawn);
    bool locks; /* the motions that change no gap */
} Law;

struct Coupling {
    const Joint *joint;
    Law law;
    Sites sites;
    Gaps drawn; /* one for each site */
    Vector centre;
    double lever, rank_threshold;
    double play_spread; /* how far the limits of size take a gap from its middle */
    Basis motions;      /* the first `felt` change some gap, and the rest do not */
    size_t felt;
    size_t fitted;   /* how many motions the closed gaps hold */
    double *weights; /* for each of those, over the closed gaps: its misfit, by least squares */
    Gaugings restraints, holds;
    Basis guided;         /* the motions that other joints have taken first */
    Gaugings pushes;      /* the motions along which a face is then pushed, unless it has all that it feels */
    const double *forces; /* unless NULL, as coupling_loaded takes them */
};

static void keep_clear(Demands *demands, Gap gap, const Gap *drawn)
{
    (void)drawn;
    PUSH(demands->arena, demands->conditions.clear, gap);
}

/* The mean square of the gap all round is the play's square, plus the offset's over the rank. */
static void close_gap(Demands *demands, Gap gap, const Gap *drawn)
{
    (void)drawn;
    for (size_t k = 0; k <= gap.rank; k++) {
        PUSH(demands->arena, demands->closed,
             gauging_scale(k == 0 ? 1 : 1 / sqrt((double)gap.rank), gap.rows[k]));
    }
}

static void grip(Demands *demands, Gap gap, const Gap *drawn)
{
    const Coupling *coupling = demands->coupling;
    Gaps *list = drawn->rows[0].value + coupling->play_spread > GEOMETRY_NOISE * ALIGNMENT_MILLIMETRES
                     ? &demands->conditions.confined
                     : &demands->conditions.tight;
    gap.rows[0] = gap.rows[0].value > 0 ? gap.rows[0] : (Gauging){0};
    PUSH(demands->arena, *list, gap);
}

static bool is_one_sided(const Gap *drawn)
{
    return vector_length(drawn->rows[0].force) > RANK_THRESHOLD;
}

/* Between walls, the offset takes all the play along the force. Gives what is left to ask of the gap. */
static Gap press_to_wall(Demands *demands, Gap gap, const double *force)
{
    const double length = dense_length(force, gap.rank);
    for (size_t k = 0; k < gap.rank; k++) {
        PUSH(demands->arena, demands->closed, gauging_add(gap.rows[1 + k], -force[k] / length, gap.rows[0]));
    }
    return (Gap){0, {{.value = gap.rows[0].value}}};
}

/* A gap that the joint's own load narrows is closed. */
static void take_up_play(Demands *demands, Gap gap, const Gap *drawn)
{
    const Vector load = demands->coupling->joint->load.unit;
    if (is_one_sided(drawn)) {
        const bool narrows = vector_dot(drawn->rows[0].force, load) < -RANK_THRESHOLD;
        (narrows ? close_gap : keep_clear)(demands, gap, drawn);
        return;
    }
    double force[MOST_RANK] = {0};
    for (size_t k = 0; k < gap.rank; k++) {
        force[k] = vector_dot(drawn->rows[1 + k].force, load);
    }
    keep_clear(demands, press_to_wall(demands, gap, force), drawn);
}

/* A fit that is tight has no play to take up. */
static void bear_force(Demands *demands, Gap gap, const Gap *drawn, const double *force)
{
    if (is_one_sided(drawn)) {
        close_gap(demands, gap, drawn);
    } else if (demands->coupling->law.at_site == grip) {
        gap.rows[0] = gap.rows[0].value > 0 ? gap.rows[0] : (Gauging){0};
        press_to_wall(demands, gap, force + 1);
    } else {
        keep_clear(demands, press_to_wall(demands, gap, force + 1), drawn);
    }
}

static const Law LAWS[] = {[CONTACT_FIXED] = {close_gap, true},
                           [CONTACT_SLIDING] = {close_gap, false},
                           [CONTACT_FLOATING] = {keep_clear, false},
                           [CONTACT_PRESS] = {grip, true},
                           [CONTACT_TRANSITION] = {grip, false}};

static Law law_of(const Joint *joint, Sites sites, const Feature *first, const Feature *second)
{
    if (joint->loaded) {
        return (Law){take_up_play, false};
    }
    const bool inside = feature_class(first)->material * feature_class(second)->material < 0 &&
                        sites.count > 0 && sites.items[0].rule != round_on_round;
    const ContactType usual = first->type == FEATURE_FRAME || second->type == FEATURE_FRAME ? CONTACT_FIXED
                              : inside && first->taper == 0                                 ? CONTACT_FLOATING
                                                                                            : CONTACT_SLIDING;
    return LAWS[joint->contact == CONTACT_USUAL ? usual : joint->contact];
}

static void local_rates(const Coupling *coupling, Gauging gauging, double rates[FREEDOMS])
{
    const Vector moment = vector_add(gauging.moment, -1, vector_cross(coupling->centre, gauging.force));
    vector_store(vector_scale(1 / coupling->lever, moment), rates);
    vector_store(gauging.force, rates + 3);
}

/* How far the second feature has made this motion, from the first. */
static Gauging motion_made(const Coupling *coupling, const double axis[FREEDOMS], const ActualFeature pair[2])
{
    const Vector about = {axis[0], axis[1], axis[2]};
    const Vector along = {axis[3], axis[4], axis[5]};
    return gauging_add(gauge_shift(&pair[1], &pair[0], coupling->centre, along), coupling->lever,
                       gauge_rotation(&pair[1], &pair[0], about));
}

/* Adds axes until they span the rates of `rows`, the one that they miss most first. */
static void extend_basis(const Coupling *coupling, Basis *basis, Gaugings rows)
{
    while (basis->count < FREEDOMS) {
        double longest = coupling->rank_threshold;
        for (size_t i = 0; i < rows.count; i++) {
            double rest[FREEDOMS];
            double parts[FREEDOMS];
            local_rates(coupling, rows.items[i], rest);
            dense_orthogonalise(rest, FREEDOMS, (const double *)basis->axes, basis->count, parts);
            const double length = dense_length(rest, FREEDOMS);
            for (size_t k = 0; k < FREEDOMS && length > longest; k++) {
                basis->axes[basis->count][k] = rest[k] / length;
            }
            longest = fmax(longest, length);
        }
        if (longest == coupling->rank_threshold) {
            return;
        }
        basis->count++;
    }
}

static void place_centre(Coupling *coupling, const ActualFeature pair[2], double size)
{
    const Sites sites = coupling->sites;
    coupling->centre = sites.count == 0 ? pair[0].drawn->at : (Vector){0};
    for (const Site *site = sites.items; site < sites.items + sites.count; site++) {
        const Feature *host = pair[1 - site->guest].drawn;
        const Vector on_plane =
            vector_add(host->at, 1, vector_across(vector_from(host->at, site->at), host->direction.unit));
        coupling->centre = vector_add(coupling->centre, 1 / (double)sites.count,
                                      host->type == FEATURE_PLANE ? on_plane : site->at);
    }
    for (const Site *site = sites.items; site < sites.items + sites.count; site++) {
        coupling->lever = fmax(coupling->lever, vector_distance(coupling->centre, site->at));
    }
    coupling->lever = coupling->lever > GEOMETRY_NOISE * size ? coupling->lever : size;
}

/* A diamond pin has only the points of its circle that are on its lands: each with the one opposite. */
static Gaps gaps_of(Arena *arena, const Coupling *coupling, const ActualFeature pair[2])
{
    const Joint *joint = coupling->joint;
    const size_t pin = pair[1].drawn->type == FEATURE_SHAFT;
    Gaps gaps = {0};
    for (size_t i = 0; i < coupling->sites.count; i++) {
        const Gap gap = gap_at(&coupling->sites.items[i], pair);
        if (!joint->diamond.given) {
            PUSH(arena, gaps, gap);
            continue;
        }
        const Vector along = actual_direction(&pair[pin], joint->diamond.along.unit);
        const double middle =
            atan2(vector_dot(gap.rows[2].force, along), vector_dot(gap.rows[1].force, along));
        const double half = asin(joint->diamond.land / dimension_middle(pair[pin].drawn->size));
        const int each_side = half > 0 ? LAND_POINTS / 2 : 0;
        for (int k = -each_side; k <= each_side; k++) {
            const Gauging point = gap_toward(&gap, middle + 2 * half * k / (LAND_POINTS - 1));
            PUSH(arena, gaps, (Gap){1, {gap.rows[0], gauging_add(gap.rows[0], -1, point)}});
        }
    }
    return gaps;
}

static void sort_motions(Arena *arena, Coupling *coupling, const ActualFeature pair[2])
{
    Demands all = {.arena = arena};
    coupling->drawn = gaps_of(arena, coupling, pair);
    for (size_t i = 0; i < coupling->drawn.count; i++) {
        close_gap(&all, coupling->drawn.items[i], NULL);
    }
    extend_basis(coupling, &coupling->motions, all.closed);
    coupling->felt = coupling->motions.count;
    Gaugings every = {0};
    for (size_t k = 0; k < FREEDOMS && coupling->law.locks; k++) {
        double axis[FREEDOMS] = {0};
        axis[k] = 1;
        PUSH(arena, every, motion_made(coupling, axis, pair));
    }
    extend_basis(coupling, &coupling->motions, every);
    for (size_t k = 0; k < coupling->motions.count; k++) {
        PUSH(arena, coupling->restraints, motion_made(coupling, coupling->motions.axes[k], pair));
    }
}

static Demands demands_of(Arena *arena, const Coupling *coupling, const ActualFeature pair[2])
{
    Demands demands = {.arena = arena, .coupling = coupling};
    const Gaps gaps = gaps_of(arena, coupling, pair);
    for (size_t i = 0, row = 0; i < gaps.count; row += 1 + gaps.items[i++].rank) {
        const double *force = coupling->forces != NULL ? coupling->forces + row : NULL;
        if (force != NULL && dense_length(force, 1 + gaps.items[i].rank) > SLIGHT_FORCE) {
            bear_force(&demands, gaps.items[i], &coupling->drawn.items[i], force);
        } else {
            coupling->law.at_site(&demands, gaps.items[i], &coupling->drawn.items[i]);
        }
    }
    return demands;
}

/* With the closed gaps' rates over the motions that they hold written as Q R, the weights are R^-1 Q'. */
static Basis prepare_fit(Arena *arena, Coupling *coupling, Gaugings closed)
{
    Basis all = coupling->guided;
    extend_basis(coupling, &all, closed);
    Basis held = {.count = all.count - coupling->guided.count};
    memcpy(held.axes, all.axes + coupling->guided.count, held.count * sizeof *held.axes);
    const size_t count = closed.count;
    double *weights = coupling->weights = NEW(arena, double, held.count *count);
    double triangle[FREEDOMS][FREEDOMS];
    for (size_t k = 0; k < held.count; k++) {
        double *column = weights + k * count;
        for (size_t i = 0; i < count; i++) {
            double rates[FREEDOMS];
            local_rates(coupling, closed.items[i], rates);
            column[i] = dense_dot(rates, held.axes[k], FREEDOMS);
        }
        dense_orthogonalise(column, count, weights, k, triangle[k]);
        triangle[k][k] = dense_length(column, count);
        dense_divide(column, triangle[k][k], count);
    }
    for (size_t k = held.count; k-- > 0;) {
        for (size_t later = k + 1; later < held.count; later++) {
            dense_add(weights + k * count, -triangle[later][k], weights + later * count, count);
        }
        dense_divide(weights + k * count, triangle[k][k], count);
    }
    coupling->fitted = held.count;
    return held;
}

static ActualFeature as_drawn(const Mechanism *mechanism, size_t feature)
{
    const Feature *drawn = &mechanism->features.items[feature];
    return (ActualFeature){drawn, POSE_AT_REST, dimension_middle(drawn->size), 1};
}

const Coupling *coupling_new(Arena *arena, const Mechanism *mechanism, const Joint *joint)
{
    Coupling *coupling = KEEP(arena, Coupling, .joint = joint, .rank_threshold = EXACT_RANK_THRESHOLD);
    if (!find_sites(arena, mechanism, joint->features, &coupling->sites)) {
        return NULL;
    }
    ActualFeature pair[2];
    for (size_t side = 0; side < 2; side++) {
        pair[side] = as_drawn(mechanism, joint->features[side]);
        coupling->play_spread += (pair[side].drawn->size.high - pair[side].drawn->size.low) / 4;
        coupling->rank_threshold =
            pair[side].drawn->type == FEATURE_SURFACE ? SURFACE_SLIDE : coupling->rank_threshold;
    }
    coupling->law = law_of(joint, coupling->sites, pair[0].drawn, pair[1].drawn);
    place_centre(coupling, pair, mechanism->size > 0 ? mechanism->size : 1);
    sort_motions(arena, coupling, pair);
    prepare_fit(arena, coupling, demands_of(arena, coupling, pair).closed);
    coupling->holds = coupling_conditions(arena, coupling, pair).held;
    return coupling;
}

bool coupling_is_a_face(const Coupling *coupling)
{
    return coupling->guided.count == 0 && coupling->fitted > 0 && !coupling->law.locks &&
           is_one_sided(&coupling->drawn.items[0]);
}

const Coupling *coupling_after(Arena *arena, const Mechanism *mechanism, const Coupling *coupling,
                               Gaugings guides)
{
    const ActualFeature pair[] = {as_drawn(mechanism, coupling->joint->features[0]),
                                  as_drawn(mechanism, coupling->joint->features[1])};
    Coupling *later = COPY(arena, Coupling, coupling, 1);
    extend_basis(later, &later->guided, guides);
    const Basis left = prepare_fit(arena, later, demands_of(arena, later, pair).closed);
    if (left.count == 0 || left.count == coupling->fitted) {
        return coupling;
    }
    if (coupling_is_a_face(coupling) && left.count > 2) {
        return NULL;
    }
    later->holds = coupling_conditions(arena, later, pair).held;
    for (size_t k = 0; k < left.count && coupling_is_a_face(coupling); k++) {
        const double *axis = left.axes[k];
        const Vector turn = vector_scale(1 / later->lever, (Vector){axis[0], axis[1], axis[2]});
        const Vector shift =
            vector_add((Vector){axis[3], axis[4], axis[5]}, 1, vector_cross(later->centre, turn));
        PUSH(arena, later->pushes, (Gauging){.force = shift, .moment = turn});
    }
    return later;
}

Gaps coupling_play(const Coupling *coupling)
{
    return coupling->law.at_site == keep_clear || coupling->law.at_site == grip ? coupling->drawn : (Gaps){0};
}

const Coupling *coupling_loaded(Arena *arena, const Mechanism *mechanism, const Coupling *coupling,
                                const double *forces)
{
    const ActualFeature pair[] = {as_drawn(mechanism, coupling->joint->features[0]),
                                  as_drawn(mechanism, coupling->joint->features[1])};
    Coupling *loaded = COPY(arena, Coupling, coupling, 1);
    loaded->forces = forces;
    prepare_fit(arena, loaded, demands_of(arena, loaded, pair).closed);
    loaded->holds = coupling_conditions(arena, loaded, pair).held;
    return loaded;
}

size_t coupling_locks(const Coupling *coupling)
{
    return coupling->joint->contact == CONTACT_PRESS ? coupling->motions.count - coupling->felt : 0;
}

Vector coupling_centre(const Coupling *coupling)
{
    return coupling->centre;
}

Gaugings coupling_restraints(const Coupling *coupling)
{
    return coupling->restraints;
}

Gaugings coupling_holds(const Coupling *coupling)
{
    return coupling->holds;
}

Conditions coupling_conditions(Arena *arena, const Coupling *coupling, const ActualFeature pair[2])
{
    if (coupling->pushes.count > 0) {
        const Gaps gaps = gaps_of(arena, coupling, pair);
        return (Conditions){.held = touching_gaps(arena, gaps, coupling->pushes), .resting = gaps};
    }
    Demands demands = demands_of(arena, coupling, pair);
    const double *weight = coupling->weights;
    for (size_t k = 0; k < coupling->fitted; k++) {
        Gauging misfit = {0};
        for (size_t i = 0; i < demands.closed.count; i++) {
            misfit = gauging_add(misfit, *weight++, demands.closed.items[i]);
        }
        PUSH(arena, demands.conditions.held, misfit);
    }
    for (size_t k = coupling->felt; k < coupling->motions.count; k++) {
        PUSH(arena, demands.conditions.held, motion_made(coupling, coupling->motions.axes[k], pair));
    }
    return demands.conditions;
}
