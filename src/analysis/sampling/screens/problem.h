/* Poses a sample's linear program for the simplex in vector lanes. */
#ifndef ANALYSIS_SAMPLING_SCREENS_PROBLEM_H
#define ANALYSIS_SAMPLING_SCREENS_PROBLEM_H

#include "analysis/sampling/reach.h"
#include "analysis/sampling/screens/rounding.h"

/* Both return NULL where the lanes cannot serve: for no unknowns or too many, or for a part that can lift
 * off. `inputs` has the magnitude of each of the plan's inputs. */

/* Feasible if the contacts fit. */
const LaneProblem *problem_of_fitting(Arena *arena, const Plan *plan, const Magnitude *inputs,
                                      Cones contacts);
/* Feasible if the reach goes beyond `limit`. */
const LaneProblem *problem_of_exceeding(Arena *arena, const Reach *reach, const Magnitude *inputs,
                                        double limit);

#endif
