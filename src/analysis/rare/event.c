#include "analysis/rare/event.h"

#include "base/parallel.h"
#include "base/team.h"
#include "system/scatter/derive.h"

const char *event_name(Arena *arena, const System *system, size_t event)
{
    return event == JAMMING ? "assembly" : text_format(arena, "'%s'", system->outputs.items[event].name);
}

bool event_has_limit(const Judge *judge, size_t event)
{
    if (event == JAMMING) {
        return judge->plan->system->contacts.count > 0 || derived_may_be_undefined(judge->plan->system);
    }
    return fmin(judge->sides[event][END_MIN].threshold, judge->sides[event][END_MAX].threshold) < INFINITY;
}

bool event_happens(Judge *judge, size_t event, const double *point)
{
    const bool jams = !judge_take_normals(judge, point) || judge_assemble(judge) == FIT_NONE;
    return event == JAMMING ? jams : !jams && !output_is_met(judge, event);
}

double deadline_for(double deadline, double share)
{
    const double now = clock_seconds();
    return now + share * (deadline - now);
}

bool time_is_up(Arena *arena, double deadline)
{
    return team_any(arena, is_interrupted(arena->context) || clock_seconds() > deadline);
}
