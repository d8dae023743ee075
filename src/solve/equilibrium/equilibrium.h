/* Frictionless contact: the least strain energy that satisfies a set of cones.
 *
 *     minimise  stiffness |q|^2 / 2 + sum of give_i^2 / (2 compliance_i)
 *     where     |offset_i(g, q)| <= slack_i(g, q) + give_i
 *
 * The placements g cost nothing, the modes q strain the parts, and a contact with no compliance does not
 * give. This is a convex QP over true discs. Its multipliers are the contact forces, and the method of
 * multipliers finds them in a few rounds, each a few Newton steps on the energy with every contact a little
 * softer than it is. Tangent cuts would need a dozen steps for each disc that bears.
 *
 * An Equilibrium belongs to one thread, allocates nothing once made, and remembers nothing between solves. */
#ifndef SOLVE_EQUILIBRIUM_EQUILIBRIUM_H
#define SOLVE_EQUILIBRIUM_EQUILIBRIUM_H

#include "solve/cone.h"

typedef struct Equilibrium Equilibrium;

typedef struct {
    Cones cones;
    const double *compliances; /* one for each cone */
    Indices unknowns;          /* in rising order; any other variable is data */
    size_t mode_count;         /* the first unknowns are modes, and the rest placements */
    double stiffness;
    double ease;  /* added to every slack */
    size_t spare; /* a variable above all others */
} ContactProblem;

typedef enum {
    EQUILIBRIUM_FOUND,
    EQUILIBRIUM_NONE,   /* contacts that cannot give interfere, whatever the modes */
    EQUILIBRIUM_STALLED /* rounding kept the method from ending */
} EquilibriumStatus;

/* Borrows the problem's arrays. */
Equilibrium *equilibrium_new(Arena *arena, ContactProblem problem);

/* Takes the data and a first guess from `point`, and leaves the unknowns there. */
EquilibriumStatus equilibrium_solve(Equilibrium *solver, double *point);

/* The rest are for after EQUILIBRIUM_FOUND. The weight is the contact's force, and the pull its sideways
 * part, which is shorter only where the contact is tight all round. */
Multiplier equilibrium_force(const Equilibrium *solver, size_t cone);
/* Whether the contacts that bear load leave the placements no play. */
bool equilibrium_is_unique(Equilibrium *solver);

#endif
