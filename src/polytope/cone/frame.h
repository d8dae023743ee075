/* Coordinates in which a cone { x : A x >= 0, E x = 0 } has neither equations nor lines. In floating point
 * they also make it round, so that one tolerance serves for any units and any origin. */
#ifndef POLYTOPE_CONE_FRAME_H
#define POLYTOPE_CONE_FRAME_H

#include "polytope/budget.h"
#include "polytope/kernel/rows.h"
#include "polytope/kernel/sets.h"

typedef enum {
    ROWS_ARE_HALF_SPACES, /* (b, a); the only row that is not primary is the half-space x0 >= 0 */
    ROWS_ARE_GENERATORS,  /* primary points (1, x), the first at the origin if rounded; then rays (0, r) */
    ROWS_ARE_DIRECTIONS   /* no leading entry: edges, which are primary, then rays */
} RowMeaning;

/* Half-spaces do not show the size of their set. These are guesses at it from their distances: each row's own
 * from an inner origin, the greatest from their centre, or the median from the origin. */
typedef enum { SIZE_OF_EACH_ROW, SIZE_OF_FARTHEST_ROW, SIZE_OF_MEDIAN_ROW, SIZE_UNKNOWN } SizeGuess;

typedef struct {
    RowMeaning meaning;
    const Rows *inequalities, *equations;
    size_t primary; /* this many inequalities, the first, have sizes that tell the scale */
    double noise;
    const double *units; /* a typical size on each axis, or NULL to judge by the rows */
} ConeSystem;

typedef struct {
    Rows *rows;            /* the inequalities in the frame; in floating point of unit length, or zero */
    Rows *to_space;        /* the matrix that takes a vector of the frame back */
    Rows *lines;           /* a basis of { x : A x = 0, E x = 0 } */
    IndexList independent; /* equations that imply the rest */
    bool is_affine;        /* the last axis is a point and the others are directions */
    double noise;          /* of the data, with what was dropped to find the lines */
    double rounding;       /* the error that doubles put into `rows` */
} ConeFrame;

ConeFrame cone_frame(Arena *arena, const PolyBudget *budget, const ConeSystem *system, SizeGuess guess);

/* Adds a vector of the frame to `rows`, in the coordinates of the space. Entries within `error` of zero, for
 * a vector of unit length, become zero. */
void cone_frame_leave(const ConeFrame *frame, Rows *rows, Row vector, double error);

/* The floating-point half of cone_frame. The first returns the frame's axes as vectors of the space, fills in
 * what it learns of lines and equations, and marks the inequalities that the equations make void. The second
 * then changes those axes. */
Rows *frame_find_axes(Arena *arena, const ConeSystem *system, ConeFrame *frame, bool *is_void);
void frame_make_round(Arena *arena, const ConeSystem *system, SizeGuess guess, const bool *is_void,
                      Rows *axes);

#endif
