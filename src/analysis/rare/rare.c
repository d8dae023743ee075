/* Chooses an estimator for each event, and shares the time between them. */
#include "analysis/rare/rare.h"

#include "analysis/rare/estimators/importance.h"
#include "analysis/rare/estimators/subset.h"
#include "base/parallel.h"

/* An estimate this many times under a count's interval is wrong. */
static const double CONTRADICTED = 10;
/* Importance sampling is given up if its trial was this far off. */
static const double HOPELESS_ERROR = 0.35;
/* Of the time, for finding the modes. */
static const double SURVEY_SHARE = 0.5;

typedef struct {
    bool open; /* its count does not meet the goal */
    bool surveyed, complete;
    Modes modes;
    Importance importance;
    Estimate estimate;
} Target;

const char *event_name(Arena *arena, const System *system, size_t event)
{
    return event == JAMMING ? "assembly" : text_format(arena, "'%s'", system->outputs.items[event].name);
}

static double deadline_for(double deadline, double share)
{
    const double now = clock_seconds();
    return now + share * (deadline - now);
}

/* Modes need slopes, and those of an output are of rigid parts. */
static void survey(Arena *arena, const Run *run, size_t event, double deadline, Target *target)
{
    const System *system = run->plan->system;
    Judge *judge = run->batches[0]->judge;
    const bool possible = event == JAMMING ? run->plan->blocks.list.count + system->derived.count > 0
                                           : fmin(judge->sides[event][END_MIN].threshold,
                                                  judge->sides[event][END_MAX].threshold) < INFINITY;
    if (possible && (!scatter_is_continuous(system) || (event != JAMMING && system_yields(system)))) {
        return;
    }
    judge_restart(judge);
    target->surveyed = true;
    target->complete = modes_seek(&target->modes, arena, judge, event, deadline_for(deadline, 0.7));
    if (target->complete && target->modes.list.count > 0) {
        target->importance = importance_prepare(arena, run, &target->modes, COVER_HEAVY, deadline);
        target->complete = !target->modes.crowded;
    }
}

static Estimate estimate_target(Arena *arena, const Run *run, size_t event, Goal goal, Target *target)
{
    const Modes *modes = &target->modes;
    if (target->complete && modes->list.count == 0 && (modes->impossible || modes->space.linear)) {
        return estimate_under(modes->impossible ? 0 : LEAST_RATE);
    }
    Estimate weighted = {.rate = target->importance.trial, .share = target->importance.trial};
    if (target->complete && modes->list.count > 0 && weighted.rate.error < HOPELESS_ERROR) {
        weighted = importance_estimate(&target->importance, goal);
        if (!weighted.rate.doubtful || clock_seconds() > goal.deadline || is_interrupted(arena->context)) {
            return weighted;
        }
    }
    Estimate estimate = subset_estimate(arena, run, event, goal);
    if (estimate.rate.failure == 0 && modes->list.count > 0) {
        /* It has missed failures that are known. */
        estimate = weighted.rate.failure > 0 ? weighted : estimate_under(1);
        estimate.rate.doubtful = estimate.share.doubtful = true;
    }
    return estimate;
}

/* A count is kept where it says more, or where it shows the search to have missed something. */
static void adopt(Estimate *estimate, ptol_rate *rate)
{
    const ptol_rate *found = &estimate->rate;
    if (found->estimator == PTOL_ESTIMATOR_BOUND) {
        estimate->rate.high = estimate->share.high = fmin(found->high, rate->high);
    }
    const bool borne_out = !found->doubtful && found->failure > rate->low / CONTRADICTED;
    if ((rate->count == 0 || borne_out) && found->high - found->low <= rate->high - rate->low) {
        *rate = *found;
    }
}

static void add_up(const Target *targets, size_t count, Findings *findings)
{
    ptol_rate *function = &findings->rates[EVENT_BROKEN];
    ptol_rate *overall = &findings->rates[EVENT_EITHER];
    ptol_rate sum = estimate_under(0).rate;
    bool whole = true;
    for (size_t i = 1; i < count; i++) {
        whole = whole && rate_at(findings, i)->estimator != PTOL_ESTIMATOR_COUNT;
        sum = rates_add(sum, targets[i].estimate.share);
    }
    if (whole) {
        *function = sum;
    }
    const ptol_rate either = rates_add(findings->rates[EVENT_JAMMED], *function);
    if (whole || findings->rates[EVENT_JAMMED].estimator != PTOL_ESTIMATOR_COUNT) {
        *overall = either;
    }
}

static void explain(Arena *arena, const System *system, size_t event, const Target *target,
                    Findings *findings)
{
    const ptol_rate *rate = rate_at(findings, event + 1);
    const char *name = event_name(arena, system, event);
    if (rate->doubtful && rate->estimator != PTOL_ESTIMATOR_BOUND) {
        add_note(arena, findings->notes,
                 "Do not trust the rate of %s or its interval: a few samples carry most of its weight. Give "
                 "it more "
                 "time, or count with --method mc.",
                 name);
    } else if (rate->estimator == PTOL_ESTIMATOR_BOUND && rate->high > 0 &&
               (event != JAMMING || system->contacts.count > 0)) {
        add_note(arena, findings->notes,
                 "No failure of %s was found%s. Its bound comes from that search, and is not a proof.", name,
                 rate->doubtful ? " in the time given" : "");
    }
    if (target->surveyed && !target->complete && rate->estimator == PTOL_ESTIMATOR_SUBSET) {
        add_note(arena, findings->notes, "There are too many ways for %s to fail to list them all.", name);
    }
}

void sample_rare_rates(Arena *arena, const Run *run, Goal goal, Concern concern, Findings *findings)
{
    const System *system = run->plan->system;
    const size_t count = 1 + system->outputs.count;
    Arena *scratch = arena_new(arena);
    Target *targets = NEW(scratch, Target, count);
    size_t open = 0;
    for (size_t i = 0; i < count; i++) {
        open += targets[i].open = !goal_is_met(goal, rate_at(findings, i));
    }
    const double survey_deadline = deadline_for(goal.deadline, SURVEY_SHARE);
    double overall = findings->rates[EVENT_EITHER].low;
    for (size_t i = 0, left = open; i < count; i++) {
        if (targets[i].open) {
            survey(scratch, run, event_at(i), deadline_for(survey_deadline, fmin(1, 2 / (double)left--)),
                   &targets[i]);
            overall = fmax(overall, targets[i].importance.trial.low);
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (targets[i].open) {
            Goal own = goal;
            own.deadline = deadline_for(goal.deadline, 1 / sqrt((double)open--));
            own.too_small =
                fmax(LEAST_RATE, overall * (concern == OVERALL_RATE ? goal.precision : TOO_SMALL_TO_MATTER));
            if (concern == OVERALL_RATE && targets[i].importance.trial.high > 0) {
                own.precision *= sqrt(fmax(1, overall / targets[i].importance.trial.high));
            }
            targets[i].estimate = estimate_target(scratch, run, event_at(i), own, &targets[i]);
            findings->samples += targets[i].estimate.rate.samples;
            adopt(&targets[i].estimate, rate_at(findings, i));
            describe_modes(arena, &targets[i].modes, findings);
            explain(arena, system, event_at(i), &targets[i], findings);
        }
    }
    add_up(targets, count, findings);
    arena_free(scratch);
}
