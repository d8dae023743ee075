/* The work that is done on a batch of samples at once, in vector lanes and single precision: drawing normal
 * numbers, testing cones on them, and solving small linear programs. A batch's inputs lie one after another,
 * each as BATCH floats. Large programs are solved in double precision, on columns. */
#ifndef STATS_LANES_LANES_H
#define STATS_LANES_LANES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "solve/seat.h"
#include "solve/sparse/program.h"
#include "stats/streams.h"

enum { BATCH = 64 };

/* One bit for each sample of a batch. */
typedef uint64_t Mask;

static inline bool has_lane(Mask mask, size_t lane)
{
    return (mask >> lane & 1U) != 0;
}

/* Removes the first sample from a mask that is not empty, and returns its lane. */
static inline size_t take_lane(Mask *mask)
{
    const size_t lane = (size_t)__builtin_ctzll(*mask);
    *mask &= *mask - 1;
    return lane;
}

static inline uint64_t count_lanes(Mask mask)
{
    return mask != 0 ? (uint64_t)__builtin_popcountll(mask) : 0;
}

/* Box-Muller on 31 bits reaches no farther; the normal distribution has 3e-11 beyond it. */
#define NORMAL_REACH 6.67

/* Sample s has its numbers 4 k to 4 k + 3 from Philox4x32-10, with the seed for key and (s, k, stream) for
 * counter. So they depend on nothing else, and every kernel gives the same bits. */
typedef struct {
    uint64_t seed;
    uint32_t stream;
} Stream;

/* The floats that so many inputs take, since they are drawn four at a time. */
static inline size_t floats_drawn(size_t count)
{
    return (count + 3) / 4 * 4 * BATCH;
}

typedef struct {
    uint32_t input;
    float factor;
} LaneTerm;

typedef struct {
    float constant;
    uint32_t count;
    const LaneTerm *terms;
} LaneRow;

/* |rows[1..rank]| <= rows[0] */
typedef struct {
    size_t rank;
    LaneRow rows[4];
} LaneCone;

/* Of one unknown, in each row of a cone. */
typedef float LaneFactors[4];

/* A cone that unknowns can move: each row is the sum of one over the inputs and one over the unknowns.
 * It holds the true cone, with room for rounding. With its slack times `shrink`, less `margin`, it lies
 * inside. */
typedef struct {
    LaneCone data;
    const LaneFactors *moves; /* for each unknown */
    float shrink, margin;
} LaneConstraint;

/* direction . offset <= slack */
typedef struct {
    size_t constraint;
    float direction[3];
} LaneTangent;

enum { MOST_LANE_UNKNOWNS = 32 };
/* A length under this may come out as zero, since its square is too small for a float. */
#define LANE_UNDERFLOW 1e-18F

enum { MESH_RUN = 8 };

/* The half-spaces come in whole runs. */
typedef struct {
    size_t coarse;       /* the first so many are spread over the whole mesh */
    const float *slopes; /* for each run and unknown, the factors of its half-spaces */
    float margin;        /* serves for all */
} LaneMesh;

/* Can the unknowns satisfy every constraint? The last unknown is the clearance, which is in no row. */
typedef struct {
    size_t size, count; /* of the unknowns and of the constraints */
    const LaneConstraint *constraints;
    const float *extents; /* no solution of any sample has a larger unknown */
    /* The basis to start from, as in solve/lp/basis.h: one tangent for each unknown. */
    const LaneTangent *tangents;
    const float *inverse, *multipliers;
    const LaneMesh *mesh; /* NULL unless the constraints are many, and all half-spaces */
} LaneProblem;

/* The floats that solving it needs to work in. */
static inline size_t lane_problem_room(const LaneProblem *problem)
{
    return (2 * problem->size * problem->size + 4 * problem->count) * BATCH;
}

/* The samples that are proven to have a solution, and to have none. */
typedef struct {
    Mask feasible, infeasible;
} Proofs;

/* One quantity, for each sample of a batch. */
typedef struct {
    double lanes[BATCH];
} LaneColumn;

/* A column becomes a form of the columns, which may include itself. */
typedef struct {
    size_t column;
    Affine form;
} LaneAssignment;

enum { PANEL_ROWS = 4 };

typedef struct {
    size_t variable;
    double factors[PANEL_ROWS];
} PanelTerm;

/* Several assignments of much the same columns, each of which is then read once. None is among its own. */
typedef struct {
    size_t columns[PANEL_ROWS];
    double constants[PANEL_ROWS];
    const PanelTerm *terms;
    size_t count;
} LanePanel;

/* How high can a step take base + the weighted sum of the forms? */
typedef struct {
    const SparseProgram *program;
    const LaneColumn *rows; /* of all the cones, before the step */
    const Affine *forms;    /* over the program's positions */
    size_t form_count;
    const double *weights;
    const LaneColumn *base; /* NULL for zero */
    double scale, force;    /* a usual room in a cone, and a usual multiplier */
    double imbalance;       /* by which multipliers may miss the objective */
    /* It stops when the answer is proven under the floor, over the ceiling, or to within the gap. */
    double floor, ceiling, gap;
    /* Unless NULL, these get the proofs of the lower bound, by variable, and of the upper one, by row. */
    LaneColumn *steps, *multipliers;
} LaneAscent;

static inline bool ascent_is_settled(const LaneAscent *ascent, double lower, double upper)
{
    return lower > ascent->ceiling || upper < ascent->floor || upper - lower <= ascent->gap;
}

typedef struct {
    LaneColumn lower, upper;
} LaneBounds;

/* The doubles that an ascent needs to work in, on vectors of up to eight. */
static inline size_t ascent_room(const SparseProgram *program)
{
    const FillPattern *pattern = program->pattern;
    return 8 * (5 * (program->row_count + pattern->size) + 4 * program->cone_count +
                pattern->starts[pattern->size]);
}

typedef struct {
    const char *name;
    /* Draws `count` inputs, rounded up to a multiple of 4, for the samples from BATCH * batch. */
    void (*draw)(Stream stream, uint64_t batch, size_t count, float *inputs);
    void (*evaluate)(const LaneRow *row, const float *inputs, float *values);
    /* Those of the `asked` samples for which every cone holds, or any does. */
    Mask (*all_hold)(const LaneCone *cones, size_t count, const float *inputs, Mask asked);
    Mask (*any_holds)(const LaneCone *cones, size_t count, const float *inputs, Mask asked);
    /* Leaves out the `asked` samples that are too near the boundary for single precision. */
    Proofs (*solve)(const LaneProblem *problem, const float *inputs, Mask asked, float *room);

    /* These are in double precision, and every kernel gives the same bits. */
    void (*widen)(const float *inputs, size_t count, LaneColumn *columns);
    void (*assign)(const LaneAssignment *assignments, size_t count, LaneColumn *columns);
    void (*assign_panel)(const LanePanel *panel, LaneColumn *columns);
    /* For each cone, by its source: the samples whose rows are not strictly inside it. Returns all those. */
    Mask (*outside)(const SparseProgram *program, const LaneColumn *rows, Mask *by_cone);
    /* Narrows the bounds that it is given. */
    void (*ascend)(const LaneAscent *ascent, Mask asked, LaneBounds *bounds, double *room);
    /* As seat_solve, from a column for each point into one for each amount. */
    void (*solve_seats)(const Seat *seat, const LaneColumn *heights, LaneColumn *amounts);
} Kernel;

/* The kernels that this processor can run, the fastest first. Returns NULL after the last. */
const Kernel *kernel_at(size_t position);

#endif
