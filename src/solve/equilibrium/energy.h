/* The energy that one round of the method of multipliers minimises. Each contact is softened by a compliance
 * m in every row, and preloaded by its force (f, p) of the round before: with s = slack - m f and u = offset
 * + m p, it stores the least of
 *
 *     ds^2 / (2 (compliance + m)) + |du|^2 / (2 m)     where  |u - du| <= s + ds.
 *
 * That is convex and has a continuous gradient, which is the contact's new force. */
#ifndef SOLVE_EQUILIBRIUM_ENERGY_H
#define SOLVE_EQUILIBRIUM_ENERGY_H

#include "solve/cone.h"

typedef struct {
    size_t rank, first_row;
    double compliance;
} SoftContact;

typedef struct {
    size_t size, mode_count, contact_count, row_count;
    double stiffness, softening;
    SoftContact *contacts;
    double *slopes; /* of each row, by the unknowns */

    double *unknowns;
    double *values;     /* of each row, with its preload */
    double *forces;     /* on each row: the energy's slope there */
    double *imbalances; /* on each unknown: the force that is left over */

    double *hessian, *step, *changes, *work; /* `changes` are those of the rows along `step` */
} Energy;

Energy energy_new(Arena *arena, Cones cones, Indices unknowns, size_t mode_count, double stiffness);

/* Brings the forces and the imbalances up to date with the values. */
void energy_find_forces(Energy *energy);
/* One Newton step, with a line search. A disc resists sliding round its rim by its force, which is taken from
 * `expected`. Returns how far the full step would have moved any row. */
double energy_descend(Energy *energy, const double *expected);
/* Whether the contacts whose force is over `least` hold every unknown that is not a mode. */
bool energy_holds_placements(Energy *energy, double least);

#endif
