/* Poses the questions about a sample for the simplex in vector lanes. */
#ifndef ANALYSIS_SAMPLING_SCREENS_PROBES_H
#define ANALYSIS_SAMPLING_SCREENS_PROBES_H

#include "analysis/sampling/reach.h"
#include "analysis/sampling/screens/rounding.h"

/* The answer to a question is yes if some probe's `sufficient` problem is feasible, and no if every probe's
 * `necessary` one is infeasible. For a linear question the two are the same problem. */
typedef struct {
    const LaneProblem *necessary, *sufficient;
} LaneProbe;

typedef LIST(LaneProbe) LaneProbes;

/* A disc's circle lies between two polygons, and each of their sides is a reach. Each side costs a solve;
 * with these, the judge is left the samples within 2% of the radius. */
enum { DISC_SIDES = 16 };

/* The largest of these is no less than the disc's excess. */
Affine disc_side(Arena *arena, const Cone *disc, size_t side);

/* These return no probes where the lanes cannot serve. `inputs` has the magnitude of each of the plan's
 * inputs. */

/* Do the contacts fit? */
LaneProbes probes_of_fit(Arena *arena, const Plan *plan, const Magnitude *inputs, Cones contacts);
/* Does the reach go beyond `limit`? */
LaneProbes probes_of_reach(Arena *arena, const Reach *reach, const Magnitude *inputs, double limit);
/* The same for the excess of a disc, over some of its sides. */
LaneProbes probes_of_sides(Arena *arena, const Plan *plan, const Magnitude *inputs, Cone disc, Span sides,
                           double limit);

#endif
