/* Values jump from one size of an adjustment to the next, so no slope leads from the usual parts to those
 * that want a rare size. Those are sought apart. The sizes and the points halfway between them cut the wanted
 * size into stretches, along each of which a value only rises or only falls. The first stratum has the parts
 * that are in usual stretches alone, and each other has those whose first rare stretch is a given one. */
#ifndef ANALYSIS_RARE_STRATA_H
#define ANALYSIS_RARE_STRATA_H

#include "analysis/sampling/judge.h"

/* Of the size that is wanted: above `low`, and up to `high`. */
typedef struct {
    const SizeChoice *choice;
    double low, high;
} Stretch;

typedef LIST(Stretch) Stratum;

typedef struct {
    LIST(Stratum) list;
    /* For each normal: how many times less it moves any wanted size than the normal that moves that most.
     * NULL without adjustments. */
    double *leeway;
} Strata;

/* They hold each set of parts once. Without adjustments there is one, which asks nothing. */
Strata strata_of(Arena *arena, Judge *judge);

/* Whether the judge's sample is outside. Sets how far its wanted sizes are from those inside. */
bool stratum_excludes(Stratum stratum, const Judge *judge, double *distance);

#endif
