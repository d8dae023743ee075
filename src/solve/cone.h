/* The one form of constraint, and the multipliers by which constraints add up to a proof. */
#ifndef SOLVE_CONE_H
#define SOLVE_CONE_H

#include "solve/affine.h"

enum { MOST_RANK = 3 };

/* |offset| <= slack, where the offset has `rank` components. Rank 0 is a half-space, 1 a slab, 2 a disc and
 * 3 a ball. rows[0] is the slack, and the offset follows it. */
typedef struct {
    size_t rank;
    Affine rows[1 + MOST_RANK];
} Cone;

typedef LIST(Cone) Cones;

/* The cone of rank 0 whose excess is the form. */
Cone cone_of_excess(Arena *arena, Affine form);
/* |offset| - slack: by how much the point breaks the cone. */
double cone_excess(const Cone *cone, const double *point);
/* The direction of the offset at the point. Leaves `heading` alone where the offset is zero. */
void cone_heading(const Cone *cone, const double *point, double *heading);
/* direction . offset - slack */
Affine cone_along(Arena *arena, const Cone *cone, const double *direction);
Cone cone_substitute(Arena *arena, Cone cone, Span span, const Affine *replacements);
Cone cone_prune(Arena *arena, Cone cone, double noise);

/* These return a list of its own, which may be changed and may grow. */
Cones cones_copy(Arena *arena, Cones cones);
Cones cones_join(Arena *arena, Cones first, Cones second);
Cones cones_substitute(Arena *arena, Cones cones, Span span, const Affine *replacements);

Cones cones_renumber(Arena *arena, Cones cones, Indices variables);

bool cones_equal(Cones first, Cones second);
/* The variables of `span` that the cones use, in rising order. */
Indices cones_variables(Arena *arena, const Cone *cones, size_t count, Span span);
/* The largest constant, which is the size of the problem's solutions. */
double cones_scale(const Cone *cones, size_t count);

/* With |pull| <= weight, the form weight * slack - pull . offset is not negative on the cone. */
typedef struct {
    size_t cone;
    double weight, pull[MOST_RANK];
} Multiplier;

typedef LIST(Multiplier) Multipliers;

/* The same multiplier times `factor`, for the cone at another place. */
static inline Multiplier multiplier_scaled(Multiplier multiplier, size_t cone, double factor)
{
    const double *pull = multiplier.pull;
    return (Multiplier){
        cone, factor * multiplier.weight, {factor * pull[0], factor * pull[1], factor * pull[2]}};
}

/* The sum of those forms. */
Affine multipliers_combine(Arena *arena, Multipliers multipliers, const Cone *cones);
Multipliers multipliers_copy(Arena *arena, Multipliers multipliers);

#endif
