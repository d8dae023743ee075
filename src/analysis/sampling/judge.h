/* The verdict on one sample, by linear programming. A Judge belongs to one thread, and allocates nothing once
 * made. Write the sample's inputs at the start of `point`, and then ask. */
#ifndef ANALYSIS_SAMPLING_JUDGE_H
#define ANALYSIS_SAMPLING_JUDGE_H

#include "analysis/extremes.h"
#include "analysis/sampling/curved.h"
#include "analysis/sampling/shaper.h"
#include "solve/lp/clearance.h"
#include "stats/lanes/lanes.h"

/* One end of an output is `scale` times the largest of some reaches, or of a curved search, and is within its
 * limit if that is no more than `threshold`. */
typedef struct {
    double scale, threshold;
    LIST(Reach) reaches;
    Curved *curved;
} Side;

typedef struct {
    const Plan *plan;
    double *point;
    Clearance *blocks;
    Side (*sides)[2]; /* for each output and End */
    bool stalled;
    Shaper *shaper; /* NULL if no input is shaped */
} Judge;

Judge *judge_new(Arena *arena, const Plan *plan);
/* Makes what follows independent of the samples judged so far. */
void judge_restart(Judge *judge);
/* Whether rounding has spoilt any answer. */
bool judge_has_stalled(const Judge *judge);

/* Tells of any output that is not judged exactly. */
void judge_add_notes(Arena *arena, const Judge *judge, Names *notes);

/* Takes the inputs from the plan's `normal_count` standard normals, in double precision. Returns false if an
 * expression then has no value: such parts count as not assembling, and nothing more may be asked of them. */
bool judge_take_normals(Judge *judge, const double *normals);

/* Takes the inputs of one sample of the batch that this judge's shaper saw last. */
static inline void judge_take(Judge *judge, const float *inputs, size_t lane)
{
    for (size_t i = 0; i < judge->plan->input_count; i++) {
        judge->point[i] = inputs[i * BATCH + lane];
    }
    if (judge->shaper != NULL) {
        shaper_recall(judge->shaper, lane, judge->point);
    }
}

bool judge_fits(Judge *judge, size_t block);
/* Leaves the block's LP at its optimum, for its multipliers to be read. */
double judge_clearance(Judge *judge, size_t block);

/* These two are for a sample that fits in every block. */
bool judge_meets(Judge *judge, size_t output, End end);
double judge_value(Judge *judge, size_t output, End end);

#endif
