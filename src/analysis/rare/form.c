/* FORM-system: each mode is a polyhedron of standard normals, and a rate is the probability of their union.
 * That has no interval of its own, so a short importance sampling supplies one, and checks the figure. */
#include "analysis/rare/importance.h"
#include "analysis/rare/rare.h"
#include "analysis/rare/subset.h"

enum { CHECKING_SAMPLES = 8192, FACE_TRIALS = 2048, FEWEST_FACE_TRIALS = 32 };
/* A figure this many times outside the check's interval gets a warning. */
static const double PLAINLY_OFF = 1.1;

static void refuse_rough_models(const Arena *arena, const System *system)
{
    if (system->choices.count > 0) {
        fail(arena, PTOL_BAD_INPUT,
             "FORM needs values that do not jump, as they do from one size of an adjustment to the next; use "
             "--method rare");
    }
    if (!scatter_is_continuous(system) || system_yields(system)) {
        fail(arena, PTOL_BAD_INPUT, "FORM needs %s; use --method rare",
             system_yields(system)
                 ? "rigid parts, and here some yield"
                 : "smooth distributions, and here values are drawn from measurements or parts are scrapped");
    }
    for (const Output *output = system->outputs.items; output < system->outputs.items + system->outputs.count;
         output++) {
        if (!output_is_direct(output) && (isfinite(output->min) || isfinite(output->max))) {
            fail(arena, PTOL_BAD_INPUT, "FORM has no design point for '%s', which is %s; use --method rare",
                 output->name,
                 output->kind == OUTPUT_TRAVEL ? "a travel" : "not linear in other requirements");
        }
    }
}

static void add_regions(Arena *arena, Modes *modes, double deadline, Regions *regions)
{
    for (size_t k = 0; k < modes->list.count && !time_is_up(arena, deadline); k++) {
        const Mode *mode = &modes->list.items[k];
        const size_t trials =
            (size_t)(FACE_TRIALS * normal_tail(mode->index) / modes->mass) + FEWEST_FACE_TRIALS;
        PUSH(arena, *regions, mode_region(arena, modes, mode, trials, deadline));
    }
}

/* The check's interval, stretched to hold the figure. */
static ptol_rate checked_rate(double figure, ptol_rate check)
{
    return (ptol_rate){
        .failure = figure,
        .low = fmin(check.low, figure),
        .high = fmax(check.high, figure),
        .samples = check.samples,
        .estimator = figure > 0 || check.failure > 0 ? PTOL_ESTIMATOR_FORM : PTOL_ESTIMATOR_BOUND,
        .error = NAN,
        .doubtful = check.doubtful || figure > PLAINLY_OFF * check.high || figure * PLAINLY_OFF < check.low};
}

/* Lists the event's regions, and returns the check. */
static Estimate approximate_event(Arena *arena, Arena *scratch, const Run *run, size_t event, double deadline,
                                  Regions *regions, Findings *findings)
{
    const char *name = event_name(arena, run->plan->system, event);
    Judge *judge = run->batches[0]->judge;
    Modes modes;
    const bool complete = modes_seek(&modes, scratch, judge, event, LEAST_RATE, deadline);
    const Goal goal = {.too_small = LEAST_RATE, .most_samples = CHECKING_SAMPLES, .deadline = deadline};
    Estimate check = estimate_under(modes.impossible ? 0 : LEAST_RATE);
    if (modes.list.count > 0) {
        Importance importance = importance_prepare(scratch, run, &modes, deadline);
        check = importance_estimate(&importance, goal);
        /* The bases that sampling leaves depend on which thread took which piece. */
        judge_restart(judge);
        add_regions(scratch, &modes, deadline, regions);
    } else if (!modes.impossible && !modes.space.linear) {
        check = subset_estimate(scratch, run, event, goal);
    }
    const double figure =
        regions->count > 0 ? multinormal_union(scratch, regions->items, regions->count, modes.space.size) : 0;
    ptol_rate *rate = rate_at(findings, event_position(event));
    *rate = checked_rate(figure, check.rate);
    const bool late = !modes.impossible && time_is_up(arena, deadline);
    if (late || !complete || modes.crowded) {
        rate->doubtful = true;
        rate->high = check.share.high = check.pose_share.high = 1;
        add_note(arena, findings->warnings,
                 late ? "FORM was stopped before it had finished with %s, so do not trust that rate."
                      : "The modes of %s are too many to find, so FORM's rate is too low; use --method rare.",
                 name);
    } else if (rate->doubtful) {
        add_note(arena, findings->warnings,
                 "FORM's rate of %s is not borne out by sampling, which gives about %.2g; use --method rare.",
                 name, check.rate.failure);
    }
    findings->samples += check.rate.samples;
    describe_modes(arena, &modes, findings);
    return check;
}

/* The failure of any of several outputs. */
typedef struct {
    Regions regions;
    ptol_rate check;
    bool doubtful;
} Union;

static void unite(Arena *arena, Union *any, Regions regions, ptol_rate share, bool doubtful)
{
    for (size_t k = 0; k < regions.count; k++) {
        PUSH(arena, any->regions, regions.items[k]);
    }
    any->check = rates_add(any->check, share);
    any->doubtful = any->doubtful || doubtful;
}

static ptol_rate rate_of_union(Arena *arena, const Union *any, size_t size)
{
    ptol_rate rate =
        checked_rate(multinormal_union(arena, any->regions.items, any->regions.count, size), any->check);
    rate.doubtful = rate.doubtful || any->doubtful || time_is_up(arena, INFINITY);
    return rate;
}

void approximate_rates(Arena *arena, const Run *run, double deadline, Findings *findings)
{
    const System *system = run->plan->system;
    refuse_rough_models(arena, system);
    Arena *scratch = arena_new(arena);
    approximate_event(arena, scratch, run, JAMMING, deadline, &(Regions){0}, findings);
    Union all = {0};
    Union *posed = NEW(scratch, Union, system->posed.count);
    for (size_t i = 0; i < system->outputs.count; i++) {
        Regions regions = {0};
        const Estimate check = approximate_event(arena, scratch, run, i, deadline, &regions, findings);
        const bool doubtful = rate_at(findings, event_position(i))->doubtful;
        unite(scratch, &all, regions, check.share, doubtful);
        if (system->posed.count > 0) {
            unite(scratch, &posed[system->outputs.items[i].posed], regions, check.pose_share, doubtful);
        }
    }
    for (size_t i = 0; i < system->posed.count; i++) {
        findings->rates[event_at_any_pose(system, i)] =
            rate_of_union(scratch, &posed[i], run->plan->normal_count);
    }
    ptol_rate *function = &findings->rates[EVENT_BROKEN];
    *function = system->outputs.count == 1 ? *rate_at(findings, event_position(0))
                                           : rate_of_union(scratch, &all, run->plan->normal_count);
    findings->rates[EVENT_EITHER] = rates_add(findings->rates[EVENT_JAMMED], *function);
    add_note(arena, findings->notes,
             "FORM is an approximation. Each interval comes from a short sampling that checks it, "
             "and is stretched to hold FORM's figure.");
    arena_free(scratch);
}
