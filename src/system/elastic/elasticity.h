/* What gives way when rigid parts interfere: springs at the contacts, and modes in which the parts deform.
 *
 * The rest of a system never mentions these, so that an analysis which knows nothing of them is that of the
 * rigid parts. Nor do these mention a deviation or a placement, so they hold however those are renumbered. */
#ifndef SYSTEM_ELASTIC_ELASTICITY_H
#define SYSTEM_ELASTIC_ELASTICITY_H

#include "system/system.h"

struct Elasticity {
    /* The modes q are the first variables here. They are lengths, and store stiffness |q|^2 / 2. */
    size_t mode_count;
    double stiffness;
    double *compliances; /* of each contact's spring; zero if it has none */
    Cones contacts;      /* what the modes add to each contact's rows */
    Cones *outputs; /* the pieces of each on the deformed parts: over the modes, and then its rigid rows */
};

/* The variable that stands for a row of an output's rigid pieces, where those follow from `first`. */
static inline size_t piece_row_variable(size_t first, size_t piece, size_t row)
{
    return first + (1 + MOST_RANK) * piece + row;
}

#endif
