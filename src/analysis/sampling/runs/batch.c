#include "analysis/sampling/runs/batch.h"

#include <string.h>

Batch *batch_new(Arena *arena, const Plan *plan, const Screens *screens, const Kernel *kernel)
{
    const size_t bytes = screens->input_count * BATCH * sizeof(float);
    char *room = NEW(arena, char, bytes + CACHE_LINE);
    Batch *batch = NEW(arena, Batch, 1);
    *batch = (Batch){.screens = screens,
                     .kernel = kernel,
                     .judge = judge_new(arena, plan),
                     .inputs = (float *)(room + CACHE_LINE - (uintptr_t)room % CACHE_LINE),
                     .fitting = NEW(arena, Mask, plan->blocks.list.count),
                     .strained = NEW(arena, Mask, plan->system->outputs.count + CACHE_LINE / sizeof(Mask))};
    return batch;
}

static Mask fit_freely(Batch *batch, Mask present)
{
    const Screens *screens = batch->screens;
    const size_t blocks = batch->judge->plan->blocks.list.count;
    Mask loose = present;
    for (size_t i = 0; i < blocks; i++) {
        batch->fitting[i] = batch->kernel->all_hold(screens->fits[i].items, screens->fits[i].count,
                                                    batch->inputs, present & batch->screened);
        loose &= batch->fitting[i];
    }
    Mask doubtful = present & ~loose;
    if (doubtful != 0) {
        doubtful &= ~batch->kernel->any_holds(screens->jams.items, screens->jams.count, batch->inputs,
                                              doubtful & batch->screened);
    }
    for (Mask left = doubtful; left != 0;) {
        const size_t lane = take_lane(&left);
        judge_take(batch->judge, batch->inputs, lane);
        size_t block = 0;
        while (block < blocks && (has_lane(batch->fitting[block], lane) || judge_fits(batch->judge, block))) {
            block++;
        }
        loose |= (Mask)(block == blocks) << lane;
    }
    batch->solved = doubtful;
    return loose;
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

Mask batch_break(Batch *batch, size_t output, Mask asked)
{
    Mask broken = asked & batch->strained[output];
    for (End end = END_MIN; end <= END_MAX; end++) {
        const LaneTests tests = batch->screens->meets[output][end];
        const Mask open = asked & batch->loose & ~broken;
        Mask proven = open & (tests.count > 0 ? batch->screened : ~(Mask)0);
        for (size_t i = 0; i < tests.count && proven != 0; i++) {
            proven =
                batch->kernel->any_holds(tests.items[i].items, tests.items[i].count, batch->inputs, proven);
        }
        for (Mask left = open & ~proven; left != 0;) {
            const size_t lane = take_lane(&left);
            judge_take(batch->judge, batch->inputs, lane);
            broken |= (Mask)!judge_meets(batch->judge, output, end) << lane;
        }
        batch->solved |= open & ~proven;
    }
    return broken;
}

void batch_require_sound(const Arena *arena, const Batch *batch)
{
    if (judge_has_stalled(batch->judge)) {
        fail_on_rounding(arena);
    }
    shaper_require_yield(arena, batch->judge->shaper);
}
