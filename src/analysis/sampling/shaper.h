/* Shapes the inputs that are not normal from the normals behind them. A Shaper belongs to one thread. */
#ifndef ANALYSIS_SAMPLING_SHAPER_H
#define ANALYSIS_SAMPLING_SHAPER_H

#include "analysis/sampling/plan.h"
#include "stats/lanes/lanes.h"

typedef struct Shaper Shaper;

Shaper *shaper_new(Arena *arena, const Plan *plan);

/* Turns the normals at the start of `point` into the inputs. Returns false if an expression has no value. */
bool shape_sample(Shaper *shaper, double *point);

/* Those of the sample that it shaped last, as far as any verdict depends on them. */
const double *shaper_deviations(const Shaper *shaper);

/* After that: the derived inputs as they would be if one product's input were greater by `step`. Writes them
 * into `moved`, which is indexed as `point` is. Returns false if one then has no value. */
bool shaper_nudge(Shaper *shaper, size_t product, double step, double *moved);

/* Leaves normals whose parts all pass inspection, as workshop_replace_scrap does. The shaper may be NULL. */
bool shaper_replace_scrap(Shaper *shaper, double *point, const double *spare);

/* Samples that the screens must leave alone. */
typedef struct {
    Mask undefined; /* an expression has no value */
    Mask far;       /* an input is beyond NORMAL_REACH, for which the screens' margins were set */
} Outliers;

/* As shape_sample, for a batch. Its inputs are rounded for the screens, and kept in full for shaper_recall.
 */
Outliers shape_batch(Shaper *shaper, float *inputs);
void shaper_recall(const Shaper *shaper, size_t lane, double *point);
/* The same for every sample, into a column for each input. */
void shaper_recall_batch(const Shaper *shaper, LaneColumn *columns);

/* Until it is given NO_SOURCE, each batch has the parts that were made and inspected last, but with this
 * source's deviations halved. Inputs that are their own normals are the caller's. The shaper may be NULL. */
void shaper_halve(Shaper *shaper, size_t source);

/* While only verdicts are asked of its batches, their outputs' values may be wrong. The shaper may be NULL.
 */
void shaper_serve_verdicts(Shaper *shaper, bool only);

/* Fails if inspection has scrapped nearly every part. */
void shaper_require_yield(const Arena *arena, const Shaper *shaper);

#endif
