#include "solve/equilibrium/energy.h"

#include <math.h>
#include <string.h>

#include "solve/dense.h"
#include "solve/equilibrium/ldl.h"

enum { MOST_SEARCH_STEPS = 60 };
/* A line search ends where the slope is this share of what it was. */
static const double FLAT_ENOUGH = 0.05;
/* A placement that no contact holds gets this share of the largest stiffness, so that it stays put. */
static const double ANCHORING = 1e-12;
/* The square of how little a placement may move the contacts that bear, and still count as held. */
static const double LEAST_HOLD = 1e-6;

typedef enum { CONTACT_OPEN, CONTACT_TOUCHES, CONTACT_TIGHT_ALL_ROUND } ContactState;

/* How a contact answers to its rows' values. It resists a change along its normal (-1, heading) by `normal`,
 * and one of the offset across the heading by `across`. If it is tight all round, the heading is zero. */
typedef struct {
    ContactState state;
    double force, heading[MOST_RANK];
    double normal, across;
} Response;

Energy energy_new(Arena *arena, Cones cones, Indices unknowns, size_t mode_count, double stiffness)
{
    const size_t size = unknowns.count;
    Energy energy = {.size = size,
                     .mode_count = mode_count,
                     .contact_count = cones.count,
                     .stiffness = stiffness,
                     .contacts = NEW(arena, SoftContact, cones.count),
                     .unknowns = NEW(arena, double, size),
                     .imbalances = NEW(arena, double, size),
                     .hessian = NEW(arena, double, size *size),
                     .step = NEW(arena, double, size),
                     .work = NEW(arena, double, 2 * size)};
    for (size_t i = 0; i < cones.count; i++) {
        energy.contacts[i] = (SoftContact){.rank = cones.items[i].rank, .first_row = energy.row_count};
        energy.row_count += 1 + cones.items[i].rank;
    }
    energy.slopes = NEW(arena, double, energy.row_count *size);
    energy.values = NEW(arena, double, energy.row_count);
    energy.forces = NEW(arena, double, energy.row_count);
    energy.changes = NEW(arena, double, energy.row_count);
    for (size_t i = 0; i < cones.count; i++) {
        for (size_t row = 0; row <= cones.items[i].rank; row++) {
            for (size_t k = 0; k < size; k++) {
                energy.slopes[(energy.contacts[i].first_row + row) * size + k] =
                    affine_factor(cones.items[i].rows[row], unknowns.items[k]);
            }
        }
    }
    return energy;
}

/* The least energy of energy.h in closed form, for the slack s, the offset u and the softening m. With
 * C = compliance + m, the contact is
 *
 *     open             if |u| <= s         no force
 *     tight all round  if |u| C <= -s m    f = -s / C, and a pull of u / m
 *     touching         otherwise           f = (|u| - s) / (C + m), and a pull of f u / |u|
 *
 * A touching contact gives by ds = C f and |du| = m f. It is tight once that du would pass u itself. */
static inline Response respond(const SoftContact *contact, double softening, const double *values)
{
    double squares = 0;
    for (size_t k = 1; k <= contact->rank; k++) {
        squares += values[k] * values[k];
    }
    if (values[0] >= 0 && squares <= values[0] * values[0]) {
        return (Response){.state = CONTACT_OPEN};
    }
    const double length = sqrt(squares);
    const double compliance = contact->compliance + softening;
    if (length * compliance <= -values[0] * softening) {
        return (Response){
            CONTACT_TIGHT_ALL_ROUND, -values[0] / compliance, {0}, 1 / compliance, 1 / softening};
    }
    Response response = {.state = CONTACT_TOUCHES, .normal = 1 / (compliance + softening)};
    const double inverse = 1 / length;
    response.force = (length - values[0]) * response.normal;
    response.across = response.force * inverse;
    for (size_t k = 0; k < contact->rank; k++) {
        response.heading[k] = values[1 + k] * inverse;
    }
    return response;
}

void energy_find_forces(Energy *energy)
{
    const size_t size = energy->size;
    for (size_t k = 0; k < size; k++) {
        energy->imbalances[k] = k < energy->mode_count ? -energy->stiffness * energy->unknowns[k] : 0;
    }
    for (size_t i = 0; i < energy->contact_count; i++) {
        const SoftContact *contact = &energy->contacts[i];
        const Response response = respond(contact, energy->softening, energy->values + contact->first_row);
        for (size_t row = contact->first_row; row <= contact->first_row + contact->rank; row++) {
            const double force =
                row == contact->first_row ? -response.force : response.across * energy->values[row];
            energy->forces[row] = force;
            for (size_t k = 0; k < size && force != 0; k++) {
                energy->imbalances[k] -= force * energy->slopes[row * size + k];
            }
        }
    }
}

/* Only the lower triangle is kept. */
static void add_square(Energy *energy, double weight, const double *restrict vector)
{
    for (size_t i = 0; i < energy->size; i++) {
        const double factor = weight * vector[i];
        double *restrict row = energy->hessian + i * energy->size;
        for (size_t k = 0; k <= i && factor != 0; k++) {
            row[k] += factor * vector[k];
        }
    }
}

/* With the heading h, and the slopes S of the slack and U of the offset, the Hessian gains
 *
 *     normal (U'h - S) (U'h - S)' + across U' (I - h h') U.
 *
 * The second term is the curvature of the rim. On a disc that touches, I - h h' is the square of one
 * tangent. */
static void add_contact(Energy *energy, const SoftContact *contact, const Response *response)
{
    const size_t size = energy->size;
    const double *slack = energy->slopes + contact->first_row * size;
    const double *heading = response->heading;
    double *along = energy->work;
    double *vector = energy->work + size;
    for (size_t i = 0; i < size; i++) {
        along[i] = 0;
        for (size_t k = 0; k < contact->rank; k++) {
            along[i] += heading[k] * slack[(1 + k) * size + i];
        }
        vector[i] = along[i] - slack[i];
    }
    add_square(energy, response->normal, vector);
    if (contact->rank == 2 && response->state == CONTACT_TOUCHES) {
        for (size_t i = 0; i < size; i++) {
            vector[i] = heading[0] * slack[2 * size + i] - heading[1] * slack[size + i];
        }
        add_square(energy, response->across, vector);
        return;
    }
    for (size_t k = 0; k < contact->rank; k++) {
        for (size_t i = 0; i < size; i++) {
            vector[i] = slack[(1 + k) * size + i] - heading[k] * along[i];
        }
        add_square(energy, response->across, vector);
    }
}

/* Solves H step = imbalances, where H is the modes' stiffness plus the Hessian of each contact that bears. */
static void find_newton_step(Energy *energy, const double *expected)
{
    const size_t size = energy->size;
    memset(energy->hessian, 0, size * size * sizeof(double));
    for (size_t i = 0; i < energy->contact_count; i++) {
        const SoftContact *contact = &energy->contacts[i];
        if (energy->forces[contact->first_row] != 0) {
            Response response = respond(contact, energy->softening, energy->values + contact->first_row);
            if (response.state == CONTACT_TOUCHES && expected[contact->first_row] != 0) {
                response.across *= expected[contact->first_row] / energy->forces[contact->first_row];
            }
            add_contact(energy, contact, &response);
        }
    }
    double stiffest = energy->stiffness;
    for (size_t i = 0; i < size; i++) {
        stiffest = energy->hessian[i * size + i] > stiffest ? energy->hessian[i * size + i] : stiffest;
    }
    for (size_t i = 0; i < size; i++) {
        energy->hessian[i * size + i] += i < energy->mode_count ? energy->stiffness : ANCHORING * stiffest;
        energy->step[i] = energy->imbalances[i];
    }
    ldl_factor(energy->hessian, size, 0, ANCHORING * stiffest / 2, energy->work);
    ldl_solve(energy->hessian, size, energy->step);
}

typedef struct {
    double slope, curvature;
} Profile;

/* Of the energy, this far along the step. */
static Profile profile_at(const Energy *energy, double share)
{
    Profile profile = {0, 0};
    for (size_t i = 0; i < energy->mode_count; i++) {
        profile.slope +=
            energy->stiffness * (energy->unknowns[i] + share * energy->step[i]) * energy->step[i];
        profile.curvature += energy->stiffness * energy->step[i] * energy->step[i];
    }
    for (size_t i = 0; i < energy->contact_count; i++) {
        const SoftContact *contact = &energy->contacts[i];
        const double *changes = energy->changes + contact->first_row;
        double values[1 + MOST_RANK] = {0};
        for (size_t k = 0; k <= contact->rank; k++) {
            values[k] = energy->values[contact->first_row + k] + share * changes[k];
        }
        const Response response = respond(contact, energy->softening, values);
        if (response.state == CONTACT_OPEN) {
            continue;
        }
        double along = 0;
        double squares = 0;
        for (size_t k = 1; k <= contact->rank; k++) {
            along += response.heading[k - 1] * changes[k];
            squares += changes[k] * changes[k];
            profile.slope += response.across * values[k] * changes[k];
        }
        profile.slope -= response.force * changes[0];
        profile.curvature += response.normal * (along - changes[0]) * (along - changes[0]) +
                             response.across * (squares - along * along);
    }
    return profile;
}

/* Newton's method on the slope, which only rises, with bisection where that leaves the bracket. */
static double search_line(const Energy *energy)
{
    double descent = 0;
    for (size_t k = 0; k < energy->size; k++) {
        descent += energy->imbalances[k] * energy->step[k];
    }
    double low = 0;
    double high = 1;
    double share = 1;
    for (int steps = 0; steps < MOST_SEARCH_STEPS && descent > 0; steps++) {
        const Profile profile = profile_at(energy, share);
        if (fabs(profile.slope) <= FLAT_ENOUGH * descent || (steps == 0 && profile.slope < 0)) {
            return share;
        }
        *(profile.slope > 0 ? &high : &low) = share;
        share -= profile.slope / profile.curvature;
        share = share > low && share < high ? share : (low + high) / 2;
    }
    /* Rounding hides the minimum. Just past it, the contact that stops the step takes part in the next. */
    return descent > 0 ? high : 0;
}

double energy_descend(Energy *energy, const double *expected)
{
    const size_t size = energy->size;
    find_newton_step(energy, expected);
    double farthest = 0;
    for (size_t row = 0; row < energy->row_count; row++) {
        double change = 0;
        for (size_t k = 0; k < size; k++) {
            change += energy->slopes[row * size + k] * energy->step[k];
        }
        energy->changes[row] = change;
        farthest = fabs(change) <= farthest ? farthest : fabs(change);
    }
    const double share = search_line(energy);
    dense_add(energy->unknowns, share, energy->step, size);
    dense_add(energy->values, share, energy->changes, energy->row_count);
    energy_find_forces(energy);
    return farthest;
}

/* With a unit stiffness at each of those contacts, the Hessian over the placements is definite just if every
 * motion of theirs moves one. */
bool energy_holds_placements(Energy *energy, double least)
{
    memset(energy->hessian, 0, energy->size * energy->size * sizeof(double));
    for (size_t i = 0; i < energy->contact_count; i++) {
        const SoftContact *contact = &energy->contacts[i];
        Response response = respond(contact, energy->softening, energy->values + contact->first_row);
        if (response.force > least) {
            response.normal = response.across = 1;
            add_contact(energy, contact, &response);
        }
    }
    return ldl_factor(energy->hessian, energy->size, energy->mode_count, LEAST_HOLD, energy->work);
}
