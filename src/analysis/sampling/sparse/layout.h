/* Sampling where a block is too large for the simplex in the lanes. This folder takes the place of the guess
 * and the probes there, at a cost that grows as the contacts do:
 *   - sparse least squares places the parts of a whole batch, and most fit so;
 *   - an interior-point method places the others, or proves that they jam, on small patches if it can;
 *   - a limit is decided near its requirement if it can be, and else on all the blocks that it touches.
 *
 * A SparseLayout is what all threads share: the plan's contacts and outputs, over placements that keep them
 * sparse. A batch lies in columns: one for each of the plan's variables, one for each row of the
 * contacts, a few for those of one piece, and one for each partial sum. */
#ifndef ANALYSIS_SAMPLING_SPARSE_LAYOUT_H
#define ANALYSIS_SAMPLING_SPARSE_LAYOUT_H

#include "analysis/sampling/judge.h"

typedef enum {
    WINDOW_HELD,  /* the parts outside stay where they fit, so what is reached is reached in the whole */
    WINDOW_FREED, /* the contacts outside are left out, so what is out of reach is so in the whole */
    WINDOW_WHOLE
} WindowKind;

typedef struct {
    WindowKind kind;
    const SparseProgram *program;
    Affine forms[1 + MOST_RANK]; /* the piece's rows, over the program's positions */
} Window;

/* How high can the excess of one piece of an output go? */
typedef struct {
    Cone piece;
    double force;         /* its largest factor of a placement */
    LIST(Window) windows; /* the smallest first, and the whole last; none if no placement moves it */
} Objective;

typedef LIST(Objective) Objectives;

/* The clearance of the contacts round a `core`, through a window of each kind. */
typedef struct {
    Indices core;
    const SparseProgram *held, *freed;
} Patch;

typedef struct {
    const SparseProgram *program; /* of its clearance */
    LIST(Patch) patches;          /* the smallest first */
    double scale;                 /* a usual room in its tighter contacts */
    bool unlimited;
} LayoutBlock;

typedef struct {
    const Plan *plan;
    ConeTable contacts;          /* by block, each eased by half the allowance; a polygon is its sides */
    Indices members;             /* of each, its place among the system's contacts */
    Indices *users;              /* for each placement, from the first: the contacts that it moves */
    size_t hub_contacts;         /* a placement with more users is a hub's, and no window moves it */
    size_t row_count;            /* of the contacts */
    LayoutBlock *blocks;         /* as the plan's */
    Objectives (*objectives)[2]; /* for each output and End; none where only the judge can tell */
    double scale;
    /* These three lead in turn from the inputs to a guess, and to the contacts' rows there. */
    LIST(LaneAssignment) partial_sums;
    LIST(LanePanel) panels;
    LIST(LaneAssignment) placing;
    size_t room; /* the doubles that the largest program needs */
} SparseLayout;

enum { MOST_LAYOUT_FACETS = 64 };

/* Whether the plan is large enough to gain by a sparse layout. */
bool layout_is_wanted(Arena *arena, const Plan *plan);
/* With whole windows only, and no guess or patches. NULL if the contacts are too densely tied for it. */
SparseLayout *sparse_layout_new(Arena *arena, const Judge *judge);

static inline size_t row_column(const SparseLayout *layout, size_t row)
{
    return layout->plan->point_size + row;
}

enum { PIECE_COLUMNS = 1 + MOST_RANK };

static inline size_t column_count(const SparseLayout *layout)
{
    return row_column(layout, layout->row_count) + PIECE_COLUMNS + layout->partial_sums.count;
}

/* As sparse_program_new, but NULL too if it would need more room than the whole. */
const SparseProgram *layout_part(Arena *arena, const SparseLayout *layout, Indices contacts, Indices unknowns,
                                 size_t clearance);

/* Adds a window to an objective, unless it would need more room than the whole. */
void add_window(Arena *arena, const SparseLayout *layout, Objective *objective, WindowKind kind,
                Indices contacts, Indices unknowns);

#endif
