#include "analysis/sampling/runs/batch.h"

#include <string.h>

#include "analysis/sampling/runs/tally.h"

static float *whole_lines(Arena *arena, size_t floats)
{
    char *room = NEW(arena, char, floats * sizeof(float) + CACHE_LINE);
    return (float *)(room + CACHE_LINE - (uintptr_t)room % CACHE_LINE);
}

Batch *batch_new(Arena *arena, const Plan *plan, const Screens *screens, const Kernel *kernel)
{
    Batch *batch = NEW(arena, Batch, 1);
    *batch = (Batch){.screens = screens,
                     .kernel = kernel,
                     .judge = judge_new(arena, plan),
                     .fitter = screens->layout != NULL ? fitter_new(arena, screens->layout, kernel) : NULL,
                     .inputs = whole_lines(arena, screens->input_count * BATCH),
                     .room = whole_lines(arena, screens->room),
                     .fitting = NEW(arena, Mask, plan->blocks.list.count),
                     .strained = NEW(arena, Mask, plan->system->outputs.count + CACHE_LINE / sizeof(Mask))};
    batch->judge->fitter = screens->layout != NULL ? fitter_new(arena, screens->layout, kernel) : NULL;
    return batch;
}

static Mask any_holds(const Batch *batch, LaneCones cones, Mask asked)
{
    return batch->kernel->any_holds(cones.items, cones.count, batch->inputs, asked & batch->screened);
}

static Proofs solve(const Batch *batch, const LaneProblem *problem, Mask asked)
{
    return asked != 0 ? batch->kernel->solve(problem, batch->inputs, asked, batch->room) : (Proofs){0, 0};
}

static Proofs solve_in_lanes(const Batch *batch, const Screen *screen, Mask asked)
{
    asked &= screen->probes.count > 0 && batch->room != NULL ? batch->screened : 0;
    Proofs all = {0, asked};
    for (size_t i = 0; i < screen->probes.count && asked != 0; i++) {
        const LaneProbe probe = screen->probes.items[i];
        const Proofs proofs = solve(batch, probe.necessary, asked);
        all.infeasible &= proofs.infeasible;
        all.feasible |= probe.sufficient == probe.necessary
                            ? proofs.feasible
                            : solve(batch, probe.sufficient, proofs.feasible).feasible;
        asked &= ~all.feasible;
    }
    return all;
}

/* Fills in `fitting`. Returns the samples that are proven to jam. */
static Mask screen_fits(Batch *batch, Mask present)
{
    const Screen *fits = batch->screens->fits;
    const size_t blocks = batch->judge->plan->blocks.list.count;
    Mask open = 0;
    for (size_t i = 0; i < blocks; i++) {
        batch->fitting[i] = batch->kernel->all_hold(fits[i].cones.items, fits[i].cones.count, batch->inputs,
                                                    present & batch->screened);
        open |= present & ~batch->fitting[i];
    }
    Mask jammed = any_holds(batch, batch->screens->jams, open);
    batch->solved = open & ~jammed;
    for (size_t i = 0; i < blocks && (open & ~jammed) != 0; i++) {
        const Proofs proofs = solve_in_lanes(batch, &fits[i], open & ~jammed & ~batch->fitting[i]);
        batch->fitting[i] |= proofs.feasible;
        jammed |= proofs.infeasible;
    }
    return jammed;
}

static Mask fit_freely(Batch *batch, Mask present)
{
    const size_t blocks = batch->judge->plan->blocks.list.count;
    Mask open = present;
    if (batch->fitter != NULL) {
        open &= ~fitter_assemble(batch->fitter, batch->inputs, batch->judge->shaper, present, batch->fitting);
        batch->solved = batch->fitter->solved;
    } else {
        open &= ~screen_fits(batch, present);
    }
    Mask doubtful = 0;
    for (size_t i = 0; i < blocks; i++) {
        doubtful |= ~batch->fitting[i];
    }
    for (Mask left = open & doubtful; left != 0;) {
        const size_t lane = take_lane(&left);
        judge_take(batch->judge, batch->inputs, lane);
        size_t block = 0;
        while (block < blocks && (has_lane(batch->fitting[block], lane) || judge_fits(batch->judge, block))) {
            block++;
        }
        open &= ~((Mask)(block < blocks) << lane);
    }
    return open;
}

/* No screen speaks for a sample that is pressed home, so its outputs are judged here. */
static Mask press(Batch *batch, Mask interfering)
{
    Judge *judge = batch->judge;
    const size_t outputs = judge->plan->system->outputs.count;
    Mask forced = 0;
    memset(batch->strained, 0, outputs * sizeof(Mask));
    for (Mask left = interfering; left != 0;) {
        const size_t lane = take_lane(&left);
        judge_take(judge, batch->inputs, lane);
        if (judge_press(judge) == FIT_FORCED) {
            forced |= (Mask)1 << lane;
            for (size_t i = 0; i < outputs; i++) {
                const bool meets = judge_meets(judge, i, END_MIN) && judge_meets(judge, i, END_MAX);
                batch->strained[i] |= (Mask)!meets << lane;
            }
        }
    }
    batch->solved |= interfering;
    return forced;
}

void batch_assemble(Batch *batch, Mask present, Mask far)
{
    const Outliers outliers = screens_prepare(batch->screens, batch->kernel, batch->judge, batch->inputs);
    batch->screened = ~(outliers.far | far);
    batch->undefined = present & outliers.undefined;
    batch->assembled = batch->loose = fit_freely(batch, present & ~batch->undefined);
    if (system_yields(batch->judge->plan->system)) {
        batch->assembled |= press(batch, present & ~batch->undefined & ~batch->loose);
    }
}

static Mask break_end(Batch *batch, size_t output, End end, Mask asked)
{
    const ScreenList screens = batch->screens->meets[output][end];
    Mask broken = 0;
    Mask doubtful = 0;
    for (size_t i = 0; i < screens.count; i++) {
        const Mask open = asked & ~any_holds(batch, screens.items[i].cones, asked);
        const Proofs proofs = screens.items[i].wedge.objective != NULL
                                  ? wedge_exceeds(batch->fitter, screens.items[i].wedge,
                                                  batch->judge->sides[output][end].threshold, open & ~broken)
                                  : solve_in_lanes(batch, &screens.items[i], open & ~broken);
        batch->solved |= open;
        broken |= proofs.feasible;
        doubtful |= open & ~proofs.infeasible;
    }
    for (Mask left = doubtful & ~broken; left != 0;) {
        const size_t lane = take_lane(&left);
        judge_take(batch->judge, batch->inputs, lane);
        broken |= (Mask)!judge_meets(batch->judge, output, end) << lane;
    }
    return broken;
}

Mask batch_break(Batch *batch, size_t output, Mask asked)
{
    Mask broken = asked & batch->strained[output];
    for (End end = END_MIN; end <= END_MAX; end++) {
        broken |= break_end(batch, output, end, asked & batch->loose & ~broken);
    }
    return broken;
}

void batch_find_events(Batch *batch, Mask asked, Mask *events)
{
    const System *system = batch->judge->plan->system;
    memset(events, 0, event_count(system) * sizeof *events);
    for (size_t i = 0; i < system->outputs.count; i++) {
        const Mask broken = events[EVENT_OUTPUT + i] = batch_break(batch, i, asked);
        events[EVENT_BROKEN] |= broken;
        if (system->posed.count > 0) {
            events[event_at_any_pose(system, system->outputs.items[i].posed)] |= broken;
        }
    }
    events[EVENT_JAMMED] = asked & ~batch->assembled;
    events[EVENT_EITHER] = events[EVENT_JAMMED] | events[EVENT_BROKEN];
    events[EVENT_FORCED] = batch->assembled & ~batch->loose;
    events[EVENT_INTERFERING] = asked & ~batch->loose;
}

void batch_require_sound(const Arena *arena, const Batch *batch)
{
    if (judge_has_stalled(batch->judge)) {
        fail_on_rounding(arena);
    }
    shaper_require_yield(arena, batch->judge->shaper);
}
