/* Random polyhedra, and an independent account of their support. */
#ifndef SUPPORT_POLYHEDRA_H
#define SUPPORT_POLYHEDRA_H

#include "base/vector.h"
#include "polytope/operations.h"
#include "support/testing.h"

enum { MOST_TEST_AXES = 8 };

/* Small whole numbers, so that ties, repeats, flat, empty and unbounded sets all come up often. */
PolyListing roll_listing(Arena *arena, Dice *dice, size_t dimension);
/* The same rows in floating point. */
PolyListing rounded_listing(Arena *arena, const PolyListing *listing);
PolyListing listing_of(Arena *arena, const Polyhedron *polyhedron, ptol_description description);
void roll_direction(Dice *dice, size_t dimension, double *direction);

const PolyBudget *usual_budget(Arena *arena);
/* With the default limits. */
Polyhedron *built(Arena *arena, const PolyListing *listing);
/* Reads a file, in the arithmetic that it asks for. */
Polyhedron *read_set(Arena *arena, const char *path);
/* Reads the text of an .ine or .ext file. */
Polyhedron *parsed(Arena *arena, const char *text);

/* GLPK's optimum over the listing as it stands: infinity if unbounded, and minus infinity if empty. */
double glpk_support(const PolyListing *listing, const double *direction);

/* Torsors that keep both ends of an axis within a prism of `sides` faces and of apothem `play`. */
typedef struct {
    Vector at, axis;
    double length, play;
    size_t sides;
} AxisZone;

PolyListing axis_zone(Arena *arena, AxisZone zone);
/* Torsors that keep the rim of a disc, square to `axis` and of radius `length`, within `play` of its plane.
 */
PolyListing disc_zone(Arena *arena, AxisZone zone);

/* First rounds the listing's numbers, in place, to this many significant digits, as a file would. */
Polyhedron *built_from_digits(Arena *arena, PolyListing listing, int digits);

#define assert_same_sizes(first, second) check_same_sizes(first, second, __FILE__, __LINE__)
#define assert_same_support(actual, expected, margin)                                                        \
    check_same_support(actual, expected, margin, __FILE__, __LINE__)

/* The same sizes, and each inside the other. */
void assert_same_set(Arena *arena, const Polyhedron *first, const Polyhedron *second);
void check_same_sizes(const Polyhedron *first, const Polyhedron *second, const char *file, int line);
void check_same_support(double actual, double expected, double margin, const char *file, int line);

#endif
