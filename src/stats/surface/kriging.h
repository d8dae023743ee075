/* Ordinary kriging: the mean and the sigma of a Gaussian process that passes through the observations. */
#ifndef STATS_SURFACE_KRIGING_H
#define STATS_SURFACE_KRIGING_H

#include "stats/surface/covariance.h"

/* Costs the cube of the observations, of which it needs two, and then their square for each sigma. Borrows
 * their points and the covariance's scales. */
const Surface *kriging_fit(Arena *arena, Covariance covariance, const Observations *observations);

#endif
