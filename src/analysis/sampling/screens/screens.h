/* Tests that settle most samples without the judge. Each is a proof, never a guess:
 *   - a placement that satisfies every contact of a block proves that it fits;
 *   - a dual solution of the clearance LP bounds the clearance of every sample, and so can prove a jam;
 *   - a dual solution of an output's LP bounds it for every sample, and so can prove its limit met;
 *   - the simplex in vector lanes finds such a placement or such a dual solution for most of the rest.
 * A large plan has a sparse layout for the first two and the last. The others run in single precision, so
 * each is tightened by the most that rounding could move it. */
#ifndef ANALYSIS_SAMPLING_SCREENS_SCREENS_H
#define ANALYSIS_SAMPLING_SCREENS_SCREENS_H

#include "analysis/sampling/screens/probes.h"
#include "analysis/sampling/sparse/objectives.h"

typedef LIST(LaneCone) LaneCones;

/* A question about a sample: cones that may answer it at once, and else any probes or a sparse layout's
 * wedge. */
typedef struct {
    LaneCones cones;
    LaneProbes probes;
    Wedge wedge; /* without an objective if there is none */
} Screen;

typedef LIST(Screen) ScreenList;

typedef struct {
    size_t input_count; /* the plan's inputs, padded, and then the placements of its guess */
    size_t first_placement;
    LIST(LaneRow) placements; /* none if the guess is the same for every sample */
    Screen *fits;             /* for each block: it fits if all the cones hold */
    LaneCones jams;           /* the sample jams if any holds */
    ScreenList (
        *meets)[2]; /* for each output and End: its limit is met if each screen has a cone that holds */
    size_t room;    /* the floats that the largest problem needs */
    const SparseLayout
        *layout; /* NULL unless the plan is large. It then places the parts, and finds the jams */
} Screens;

/* Learns the dual solutions from a pilot run of at most `pilot_samples`, the same for every seed.
 * A run too short for a pilot gets no probes either. */
Screens *screens_new(Arena *arena, Judge *judge, uint64_t pilot_samples);
/* Screens that prove nothing, so that the LP judges every sample. */
Screens *screens_none(Arena *arena, const Judge *judge);

/* Turns a batch of normals into its inputs. */
Outliers screens_prepare(const Screens *screens, const Kernel *kernel, Judge *judge, float *inputs);

#endif
