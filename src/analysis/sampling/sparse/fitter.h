/* Puts the parts of a batch together, on a sparse layout. A Fitter belongs to one thread, and allocates
 * nothing once made. What it finds is the same with every kernel. */
#ifndef ANALYSIS_SAMPLING_SPARSE_FITTER_H
#define ANALYSIS_SAMPLING_SPARSE_FITTER_H

#include "analysis/sampling/sparse/layout.h"

struct Fitter {
    const SparseLayout *layout;
    const Kernel *kernel;
    LaneColumn *columns;
    double *sample;          /* one lane of those, to work in */
    LaneColumn *steps;       /* by variable */
    LaneColumn *multipliers; /* by row of the contacts */
    Mask *outside;           /* by contact: the samples that break it, as their parts now lie */
    double *room;
    Mask placed; /* the samples whose columns hold a placement that fits every block */
    Mask solved; /* those whose guess did not */
};

/* Along a very long chain, rounding stops the bounds early. So many times the gap that was asked will then
 * do. */
enum { STALLED_GAPS = 100 };

Fitter *fitter_new(Arena *arena, const SparseLayout *layout, const Kernel *kernel);

/* From the inputs in the columns, as far as the layout's `placing` goes. */
void fitter_guess(Fitter *fitter);

/* Takes the batch that the shaper, which may be NULL, saw last. Leaves, for each block, the `asked` samples
 * that are proven to fit it. Returns those that are proven to jam. */
Mask fitter_assemble(Fitter *fitter, const float *inputs, const Shaper *shaper, Mask asked, Mask *fitting);

/* Takes one sample's inputs into lane 0, and forgets the others. */
void fitter_take(Fitter *fitter, const double *inputs);
/* Of the samples taken. Moves the parts of those that fit. */
Proofs fitter_fit(Fitter *fitter, size_t block, Mask asked);

/* Adds the contacts' data, times the multipliers that were left for a program. With those, the placements
 * cancel. */
void fitter_add_dual(Sum *sum, const Fitter *fitter, const SparseProgram *program, size_t lane);

/* Bounds on a block's clearance, as eased, with the steps and the multipliers that prove them. Returns the
 * samples for which they are within `gap` times the block's scale. */
Mask fitter_clearance(Fitter *fitter, size_t block, Mask asked, double gap, LaneBounds *bounds);

/* The same for samples that fitter_assemble found to jam, but only the upper bound and its multipliers. */
Mask fitter_worst_jam(Fitter *fitter, size_t block, Mask asked, double gap, LaneBounds *bounds);

/* From minus to plus infinity. */
void bounds_open(LaneBounds *bounds);

#endif
