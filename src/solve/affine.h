/* Sparse affine forms over numbered variables, and the constraints made of them. Forms never change once
 * made, so they share their terms freely. */
#ifndef SOLVE_AFFINE_H
#define SOLVE_AFFINE_H

#include "base/arena.h"

typedef LIST(size_t) Indices;

/* The position of `value` in a rising list, or the list's count. */
size_t indices_find(Indices indices, size_t value);

/* The variables from `first` up to but not including `end`. */
typedef struct {
    size_t first, end;
} Span;

static inline bool span_holds(Span span, size_t variable)
{
    return variable >= span.first && variable < span.end;
}

typedef struct {
    size_t variable;
    double factor;
} Term;

typedef struct {
    double constant;
    const Term *terms; /* by rising variable, none with a zero factor */
    size_t count;
} Affine;

/* A form being added up. Start from `(Sum){.arena = arena}`. */
typedef struct {
    Arena *arena;
    double constant;
    LIST(Term) terms;
} Sum;

void sum_add(Sum *sum, double factor, Affine form);
void sum_add_term(Sum *sum, double factor, size_t variable);
/* Gathers like terms, and drops those that have cancelled. */
Affine sum_finish(Sum *sum);

static inline Affine affine_constant(double constant)
{
    return (Affine){.constant = constant};
}

Affine affine_variable(Arena *arena, double factor, size_t variable);
/* a + factor * b */
Affine affine_add(Arena *arena, Affine a, double factor, Affine b);
Affine affine_scale(Arena *arena, double factor, Affine form);
/* Without the terms whose factor is under `noise`. */
Affine affine_prune(Arena *arena, Affine form, double noise);
/* The terms in `span`, without the constant. */
Affine affine_within(Affine form, Span span);
/* Puts replacements[v - span.first] for each variable v of `span`. */
Affine affine_substitute(Arena *arena, Affine form, Span span, const Affine *replacements);

bool affine_equal(Affine a, Affine b);
double affine_value(Affine form, const double *point);
double affine_factor(Affine form, size_t variable);
double affine_largest_factor(Affine form);

/* These take a form's factors as a vector, and leave its constant out. */
double affine_length(Affine form);
double affine_dot(Affine a, Affine b);
Affine affine_of_factors(Arena *arena, const double *factors, size_t count);
/* point += step * factors */
void affine_move(Affine form, double step, double *point);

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
