/* What can be done with polyhedra. Results live in the given arena; polytol/polyhedron.h has the meanings. */
#ifndef POLYTOPE_OPERATIONS_H
#define POLYTOPE_OPERATIONS_H

#include "polytope/polyhedron.h"

Polyhedron *polyhedron_sum(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                           const Polyhedron *second);
Polyhedron *polyhedron_intersect(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                                 const Polyhedron *second);
Polyhedron *polyhedron_erode(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                             const Polyhedron *second);

Polyhedron *polyhedron_project(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron,
                               const size_t *axes, size_t count);
/* Keeps the incidences, so it costs no conversion. */
Polyhedron *polyhedron_move(Arena *arena, const Polyhedron *torsors, const double offset[3]);

ptol_polyhedron_answer polyhedron_support(Arena *arena, const Polyhedron *polyhedron,
                                          const double *direction);
ptol_polyhedron_answer polyhedron_contains(Arena *arena, const PolyBudget *budget, const Polyhedron *outer,
                                           const Polyhedron *inner);
/* `weights` may be NULL. */
ptol_polyhedron_answer polyhedron_distance(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                                           const Polyhedron *second, const double *weights);
double polyhedron_volume(Arena *arena, const PolyBudget *budget, const Polyhedron *polyhedron);

typedef enum { SUPPORT_AT_POINT, SUPPORT_UNBOUNDED, SUPPORT_OF_NOTHING } SupportKind;

/* A polyhedron known only by its support, such as the projection of a linear program's feasible set.
 * Embed it as the first member of the struct that holds its data. */
typedef struct SupportOracle SupportOracle;
struct SupportOracle {
    size_t dimension;
    double noise; /* the error of an answer, as a share of its largest coordinate */
    /* Sets `found` to a point that maximises direction.x, or to a ray along which that grows; or fails.
     * `direction` has unit length or is zero. A slope within rounding of zero must count as zero. */
    SupportKind (*maximise)(SupportOracle *oracle, const double *direction, double *found);
};

/* In floating point, with about one question for each facet of the hulls on the way. It has no origins. */
Polyhedron *polyhedron_from_oracle(Arena *arena, const PolyBudget *budget, SupportOracle *oracle);

#endif
