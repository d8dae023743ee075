/* Chooses an estimator for each event, and shares the time between them. */
#include "analysis/rare/rare.h"

#include "analysis/rare/importance.h"
#include "analysis/rare/subset.h"

/* An estimate this many times under a count's interval is wrong. */
static const double CONTRADICTED = 10;
/* However little an event matters beside the others, a search for its modes goes this far. */
static const double LOOSEST_BOUND = 1e-9;
/* Importance sampling is given up if its trial was this far off. */
static const double HOPELESS_ERROR = 0.35;
/* Of the time, the surveys of all events get the first share; and of one survey's, the search gets the
 * second. */
static const double SURVEY_SHARE = 0.6, SEEKING_SHARE = 0.8;
/* Most surveys end early, so each may take this many times an equal part of the time that is left. */
static const double SURVEY_OVERDRAFT = 2.5;
/* The ways to jam grow with an assembly, as its requirements do. So their survey may take at least this. */
static const double JAMMING_SHARE = 0.6;

typedef struct {
    bool open;               /* its count does not meet the goal */
    bool surveyed, complete; /* its modes were sought, and all were found */
    Goal goal;
    Modes modes;
    Importance importance;
    Estimate estimate;
} Target;

/* Modes need slopes, and are of rigid parts and direct outputs. */
static void survey(Arena *arena, const Run *run, size_t event, Target *target)
{
    const System *system = run->plan->system;
    Judge *judge = run->batches[0]->judge;
    const bool direct = event == JAMMING || output_is_direct(&system->outputs.items[event]);
    if (event_has_limit(judge, event) &&
        (!scatter_is_continuous(system) || system_yields(system) || system->choices.count > 0 || !direct)) {
        return;
    }
    target->surveyed = true;
    target->complete = modes_seek(&target->modes, arena, judge, event, target->goal.too_small,
                                  deadline_for(target->goal.deadline, SEEKING_SHARE));
    if (target->complete && target->modes.list.count > 0) {
        target->importance = importance_prepare(arena, run, &target->modes, target->goal.deadline);
        target->complete = !target->modes.crowded;
    }
}

/* Where the space is curved, a search that finds no mode may have been misled. */
static bool is_dismissed(const Target *target)
{
    return target->complete && target->modes.list.count == 0 &&
           (target->modes.impossible || target->modes.space.linear);
}

static Estimate estimate_target(Arena *arena, const Run *run, size_t event, Target *target)
{
    const Goal goal = target->goal;
    const Modes *modes = &target->modes;
    if (is_dismissed(target)) {
        return estimate_under(modes->impossible ? 0 : goal.too_small);
    }
    const ptol_rate trial = target->importance.trial;
    Estimate weighted = {trial, trial, trial};
    if (target->complete && modes->list.count > 0 && weighted.rate.error < HOPELESS_ERROR) {
        weighted = importance_estimate(&target->importance, goal);
        if (!weighted.rate.doubtful || time_is_up(arena, goal.deadline)) {
            return weighted;
        }
    }
    Estimate estimate = subset_estimate(arena, run, event, goal);
    if (estimate.rate.failure == 0 && modes->list.count > 0) {
        /* It has missed failures that are known. */
        estimate = estimate_doubted(weighted.rate.failure > 0 ? weighted : estimate_under(1));
    }
    return estimate;
}

/* A count is kept where it says more, or where it shows the search to have missed something. */
static void adopt(Estimate *estimate, ptol_rate *rate)
{
    const ptol_rate *found = &estimate->rate;
    if (found->estimator == PTOL_ESTIMATOR_BOUND) {
        estimate->rate.high = estimate->share.high = estimate->pose_share.high =
            fmin(found->high, rate->high);
    }
    const bool borne_out = !found->doubtful && found->failure > rate->low / CONTRADICTED;
    if ((rate->count == 0 || borne_out) && found->high - found->low <= rate->high - rate->low) {
        *rate = *found;
    }
}

/* A count of the function stays unless every output has an estimate, for only those come with shares. */
static void add_up(const Target *targets, size_t count, Findings *findings)
{
    ptol_rate *function = &findings->rates[EVENT_BROKEN];
    ptol_rate sum = estimate_under(0).rate;
    bool whole = true;
    for (size_t i = 1; i < count; i++) {
        whole = whole && rate_at(findings, i)->estimator != PTOL_ESTIMATOR_COUNT;
        sum = rates_add(sum, targets[i].estimate.share);
    }
    if (whole) {
        *function = sum;
    }
    if (whole || findings->rates[EVENT_JAMMED].estimator != PTOL_ESTIMATOR_COUNT) {
        findings->rates[EVENT_EITHER] = rates_add(findings->rates[EVENT_JAMMED], *function);
    }
}

/* The same goes for the rate of a requirement at any pose. */
static void add_up_poses(const System *system, const Target *targets, Findings *findings)
{
    for (size_t posed = 0; posed < system->posed.count; posed++) {
        ptol_rate sum = estimate_under(0).rate;
        bool whole = true;
        for (size_t i = 0; i < system->outputs.count; i++) {
            if (system->outputs.items[i].posed == posed) {
                whole = whole && rate_at(findings, event_position(i))->estimator != PTOL_ESTIMATOR_COUNT;
                sum = rates_add(sum, targets[event_position(i)].estimate.pose_share);
            }
        }
        if (whole) {
            findings->rates[event_at_any_pose(system, posed)] = sum;
        }
    }
}

static void explain(Arena *arena, const System *system, size_t event, const Target *target,
                    Findings *findings)
{
    const ptol_rate *rate = rate_at(findings, event_position(event));
    const char *name = event_name(arena, system, event);
    if (rate->doubtful && rate->estimator != PTOL_ESTIMATOR_BOUND) {
        add_note(arena, findings->warnings,
                 "Do not trust the rate of %s or its interval: a few samples carry most of its weight. "
                 "Give it more time, or count with --method mc.",
                 name);
    } else if (rate->estimator == PTOL_ESTIMATOR_BOUND && rate->high > 0 &&
               (event != JAMMING || system->contacts.count > 0)) {
        add_note(arena, rate->doubtful ? findings->warnings : findings->notes,
                 "No failure of %s was found%s. Its bound comes from that search, and is not a proof.", name,
                 rate->doubtful ? " in the time given" : "");
    }
    if (target->surveyed && !target->complete && rate->estimator == PTOL_ESTIMATOR_SUBSET) {
        add_note(arena, findings->notes, "There are too many ways for %s to fail to list them all.", name);
    }
}

/* Returns a rate that the overall one is known to reach. */
static double survey_all(Arena *arena, const Run *run, Goal goal, Concern concern, const Findings *findings,
                         Target *targets)
{
    const size_t count = 1 + run->plan->system->outputs.count;
    const double deadline = deadline_for(goal.deadline, SURVEY_SHARE);
    double overall = findings->rates[EVENT_EITHER].low;
    for (size_t i = 0; i < count; i++) {
        Target *target = &targets[i];
        target->goal = goal;
        target->goal.too_small =
            fmin(fmax(LEAST_RATE, overall * concern.negligible), concern.only_overall ? 1 : LOOSEST_BOUND);
        const double share = fmax(i == 0 ? JAMMING_SHARE : 0, SURVEY_OVERDRAFT / (double)(count - i));
        target->goal.deadline = deadline_for(deadline, fmin(1, share));
        target->open = rate_at(findings, i)->count == 0 || !goal_is_met(target->goal, rate_at(findings, i));
        if (target->open) {
            survey(arena, run, event_at(i), target);
            overall = fmax(overall, target->importance.trial.low);
        }
    }
    return overall;
}

void sample_rare_rates(Arena *arena, const Run *run, Goal goal, Concern concern, Findings *findings)
{
    const System *system = run->plan->system;
    const size_t count = 1 + system->outputs.count;
    Arena *scratch = arena_new(arena);
    Target *targets = NEW(scratch, Target, count);
    const double overall = survey_all(scratch, run, goal, concern, findings, targets);
    double sampled = 0;
    for (size_t i = 0; i < count; i++) {
        sampled += targets[i].open && !is_dismissed(&targets[i]);
    }
    for (size_t i = 0; i < count; i++) {
        Target *target = &targets[i];
        if (!target->open) {
            continue;
        }
        if (!is_dismissed(target)) {
            target->goal.deadline = deadline_for(goal.deadline, 1 / sqrt(sampled--));
            target->goal.too_small = fmax(LEAST_RATE, overall * concern.negligible);
        }
        if (concern.only_overall && target->importance.trial.high > 0) {
            target->goal.precision *= sqrt(fmax(1, overall / target->importance.trial.high));
        }
        target->estimate = estimate_target(scratch, run, event_at(i), target);
        findings->samples += target->estimate.rate.samples;
        adopt(&target->estimate, rate_at(findings, i));
        describe_modes(arena, &target->modes, findings);
        explain(arena, system, event_at(i), target, findings);
    }
    add_up(targets, count, findings);
    add_up_poses(system, targets, findings);
    arena_free(scratch);
}
