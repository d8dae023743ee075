/* Both descriptions of a cone from one: half-spaces give generators and, by duality, the reverse. */
#ifndef POLYTOPE_CONE_DESCRIBE_H
#define POLYTOPE_CONE_DESCRIBE_H

#include "polytope/cone/frame.h"

typedef struct {
    Rows *rays, *lines;
    Rows *equations;  /* independent, and with those that the inequalities implied */
    IndexList facets; /* the inequalities that are needed, in order */
    Sets rays_at_row; /* for every inequality */
    double noise;
} ConeDescription;

/* Floating-point data is tried with several tolerances, and computed exactly if none gives a sound result. */
ConeDescription cone_describe(Arena *arena, const PolyBudget *budget, const ConeSystem *system);

#endif
