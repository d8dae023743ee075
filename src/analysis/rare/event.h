/* The events whose rates are sought, and what every search for one shares. */
#ifndef ANALYSIS_RARE_EVENT_H
#define ANALYSIS_RARE_EVENT_H

#include "analysis/sampling/judge.h"
#include "polytol/simulate.h"

/* An event is the breaking of an output, by its number, or this. */
#define JAMMING SIZE_MAX

/* No event is followed below this rate. */
#define LEAST_RATE 1e-20

/* The events in turn: jamming, and then each output. */
static inline size_t event_at(size_t position)
{
    return position == 0 ? JAMMING : position - 1;
}

static inline size_t event_position(size_t event)
{
    return event == JAMMING ? 0 : event + 1;
}

/* "assembly", or a requirement's name in quotes. */
const char *event_name(Arena *arena, const System *system, size_t event);

/* False if nothing can bring it about: no limit, or no contact and no expression that may lack a value. */
bool event_has_limit(const Judge *judge, size_t event);

/* At a point of the standard normals, which the judge then holds. */
bool event_happens(Judge *judge, size_t event, const double *point);

/* For the judge's sample, which must fit. */
static inline bool output_is_met(Judge *judge, size_t output)
{
    return judge_meets(judge, output, END_MIN) && judge_meets(judge, output, END_MAX);
}

/* Whether two outputs differ only in their pose. */
static inline bool same_requirement(const System *system, size_t first, size_t second)
{
    return system->posed.count > 0 &&
           system->outputs.items[first].posed == system->outputs.items[second].posed;
}

static inline Stream event_stream(uint64_t seed, size_t event, ptol_estimator estimator)
{
    return (Stream){seed, FIRST_EVENT_STREAM + 2 * (uint32_t)event_position(event) +
                              (estimator == PTOL_ESTIMATOR_SUBSET)};
}

/* The end of that share of the time that is left. */
double deadline_for(double deadline, double share);

/* Whether the deadline has passed, or the call is interrupted. Each member of a team makes every search
 * itself, and this is all that a search asks of the world outside; so they agree on it, and find the same. */
bool time_is_up(Arena *arena, double deadline);

#endif
