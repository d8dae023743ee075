/* The verdict on one sample, by linear programming. A Judge belongs to one thread, and allocates nothing once
 * made. Write the sample's inputs at the start of `point`, and then ask. */
#ifndef ANALYSIS_SAMPLING_JUDGE_H
#define ANALYSIS_SAMPLING_JUDGE_H

#include "analysis/press.h"
#include "analysis/sampling/shaper.h"
#include "analysis/sampling/side.h"
#include "solve/lp/clearance.h"
#include "stats/lanes/lanes.h"

typedef enum {
    FIT_FREE,   /* the rigid parts fit */
    FIT_FORCED, /* they interfere, but yield enough to be pressed home */
    FIT_NONE
} Fit;

typedef struct Judge Judge;
typedef struct Fitter Fitter;

struct Judge {
    const Plan *plan;
    double *point;
    Clearance *blocks;
    Side (*sides)[2]; /* for each output and End */
    bool stalled;
    double pilot_deadline; /* after which screens learn no more from it; 0 for none */
    Fitter *fitter;        /* its own, for large blocks, once the plan has a sparse layout; else NULL */
    Shaper *shaper;        /* NULL if no input is shaped */
    /* To press the present sample home, in newtons: 0 until judge_press, and infinite if no force will do. */
    double force;
    bool pressed;    /* the present sample is FIT_FORCED */
    Press *press;    /* NULL unless the system yields */
    Judge *deformed; /* likewise: for the outputs of the parts as the press leaves them */
};

Judge *judge_new(Arena *arena, const Plan *plan);
/* Makes what follows independent of the samples judged so far. */
void judge_restart(Judge *judge);
/* Whether rounding has spoilt any answer. */
bool judge_has_stalled(const Judge *judge);

/* Tells of any output that is not judged exactly. */
void judge_add_notes(Arena *arena, const Judge *judge, Names *notes);

/* The samples whose values take as long as about 100,000 small LPs. It depends on the model alone. */
uint64_t values_affordable(Arena *arena, const Judge *judge);

/* Forgets that the present sample was pressed. Taking a sample does this, and so does judge_assemble. */
static inline void judge_release(Judge *judge)
{
    judge->force = 0;
    judge->pressed = false;
}

/* Takes the inputs from the plan's `normal_count` standard normals, in double precision. Returns false if an
 * expression then has no value: such parts count as not assembling, and nothing more may be asked of them. */
bool judge_take_normals(Judge *judge, const double *normals);

/* Takes the inputs of one sample of the batch that this judge's shaper saw last. */
static inline void judge_take(Judge *judge, const float *inputs, size_t lane)
{
    judge_release(judge);
    for (size_t i = 0; i < judge->plan->input_count; i++) {
        judge->point[i] = inputs[i * BATCH + lane];
    }
    if (judge->shaper != NULL) {
        shaper_recall(judge->shaper, lane, judge->point);
    }
}

/* The verdict on the whole sample: judge_fits on every block, and then judge_press if one does not fit. */
Fit judge_assemble(Judge *judge);
/* For rigid parts that are known to interfere. Never FIT_FREE, and FIT_NONE unless system_yields. */
Fit judge_press(Judge *judge);

/* The fitter, holding the present sample in lane 0, if it is quicker on this block than the simplex. Else
 * NULL. */
Fitter *judge_fitter(Judge *judge, size_t block);

/* These three are of the rigid parts, whether or not they yield. */
bool judge_fits(Judge *judge, size_t block);
/* Leaves the block's LP at its optimum, for its multipliers to be read. */
double judge_clearance(Judge *judge, size_t block);
/* Of all the blocks, to the precision of an LpGoal. */
double judge_least_clearance(Judge *judge, double precision);

/* These two are for a sample that fits. After FIT_FORCED, and until the next sample is taken, they answer for
 * the deformed parts. */
bool judge_meets(Judge *judge, size_t output, End end);
double judge_value(Judge *judge, size_t output, End end);

#endif
