/* A polyhedron in both descriptions, and how to build one. Rows are as in polytol/polyhedron.h.
 * A polyhedron does not change once built, and may share memory with those that it was made from. */
#ifndef POLYTOPE_POLYHEDRON_H
#define POLYTOPE_POLYHEDRON_H

#include "base/text.h"
#include "polytope/budget.h"
#include "polytope/kernel/rows.h"
#include "polytope/kernel/sets.h"

enum { LARGEST_POLYHEDRON_DIMENSION = 500 };

/* For each half-space, the caller's names for the half-spaces that it came from. */
typedef struct {
    Names names;
    Sets of_row;
} Origins;

typedef struct ptol_polyhedron Polyhedron;
struct ptol_polyhedron {
    ptol_polyhedron_info info;
    Rows *facets, *equations; /* the doubles have unit normals */
    Rows *generators, *lines; /* the doubles of a vertex start with 1; directions have unit length */
    Sets generators_on_facet, facets_at_generator;
    Origins origins;
    double noise;
};

/* One description, with any redundancy. */
typedef struct {
    ptol_description description;
    Rows *rows, *linear; /* half-spaces and equations, or points and rays and lines */
    Origins origins;     /* of half-spaces */
    const char *name;    /* unless NULL, the facets of generators get the origins "NAME facet N" */
    double noise;
    const double *units; /* of generators: from polyhedra_units, or NULL */
} PolyListing;

PolyListing poly_listing(Arena *arena, ptol_description description, size_t dimension, bool exact);
/* `origin` is borrowed, and may be NULL. */
void poly_listing_add(PolyListing *listing, const double *row, const char *origin);
void poly_listing_add_linear(PolyListing *listing, const double *row);

Polyhedron *polyhedron_build(Arena *arena, const PolyBudget *budget, const PolyListing *listing);
/* The same without the half-spaces whose planes pass farther than `distance` beyond the origin. */
Polyhedron *polyhedron_build_uncapped(Arena *arena, const PolyBudget *budget, const PolyListing *listing,
                                      double distance);

/* The dimension that is left without the equations and the lines. */
static inline size_t polyhedron_proper_dimension(const Polyhedron *polyhedron)
{
    return polyhedron->info.dimension - polyhedron->info.equations - polyhedron->info.lines;
}

/* The empty set. An operation fills in its rows, `generators_on_facet` and origins, and then finishes it. */
Polyhedron *polyhedron_blank(Arena *arena, size_t dimension, bool exact, double noise);
Polyhedron *polyhedron_finish(Polyhedron *polyhedron);

/* A copy that shares nothing, rounded unless `exact`. Only an exact polyhedron has an exact copy. */
Polyhedron *polyhedron_copy(Arena *arena, const Polyhedron *polyhedron, bool exact);
/* A copy for the caller of the library. Nothing may fail after it. */
ptol_polyhedron *polyhedron_publish(Arena *arena, const Polyhedron *polyhedron);

/* Checks that two operands share a space, and rounds one if the other is in floating point. */
void polyhedra_match(Arena *arena, const Polyhedron **first, const Polyhedron **second);

/* On each axis, the step that moves the polyhedra's planes by at most one. The errors of their rays and lines
 * are alike in these units, which those few directions could not tell by themselves. */
double *polyhedra_units(Arena *arena, const Polyhedron *const *polyhedra, size_t count);

/* Rows past the last that has origins have none. */
IndexSet origins_at(const Origins *origins, size_t row);
/* Gives the next row this one origin, which is borrowed, or none if it is NULL. */
void origins_add(Origins *origins, const char *name);
/* Adds another's names, and returns the offset to add to its indices. */
size_t origins_adopt_names(Origins *origins, const Origins *other);
/* Adds another's rows after one's own. */
void origins_append(Origins *origins, const Origins *other);

#endif
