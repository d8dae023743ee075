/* Sampling at real size, on one thread: assemblies whose joints make one block. */
#include "analysis/sampling/runs/run.h"
#include "support/assemblies.h"
#include "support/baseline.h"
#include "support/models.h"
#include "support/timing.h"

enum { SIZES = 3, TURNS = 3, SAMPLES = 16 * CHUNK, FACETS = 16, GLPK_LIMITS = 2, GLPK_SAMPLES = 8 };

/* GLPK solves one program for each limit. It is timed on the first few, which are like the rest. */
static double time_glpk(Arena *arena, Judge *judge)
{
    const Plan *plan = judge->plan;
    const SparseLayout *layout = sparse_layout_new(arena, judge);
    float *inputs = NEW(arena, float, floats_drawn(plan->input_count));
    kernel_at(0)->draw((Stream){1, SAMPLE_STREAM}, 0, plan->normal_count, inputs);
    double limits = 0;
    double seconds = 0;
    for (size_t i = 0; i < 2 * plan->system->outputs.count; i++) {
        if (judge->sides[i / 2][i % 2].threshold == INFINITY || ++limits > GLPK_LIMITS) {
            continue;
        }
        const Cones cones = layout->contacts.cones;
        Reference *problem =
            reference_new(arena, cones.items, cones.count, plan->system->placements, (Polygon){FACETS, 1});
        judge_take(judge, inputs, GLPK_SAMPLES);
        reference_maximum(problem,
                          affine_scale(arena, -1, layout->objectives[i / 2][i % 2].items[0].piece.rows[0]),
                          judge->point);
        for (size_t lane = 0; lane < GLPK_SAMPLES; lane++) {
            judge_take(judge, inputs, lane);
            baseline_solve(problem, judge->point, &seconds);
        }
    }
    return GLPK_SAMPLES * fmin(limits, GLPK_LIMITS) / (limits * seconds);
}

typedef struct {
    Judge *judge;
    Run run;
    double preparing, counting; /* seconds */
} Subject;

static Subject subject_of(Arena *arena, const char *text)
{
    const double start = processor_seconds();
    const Plan *plan =
        plan_new(arena, system_compile(arena, model_of(arena, "%s", text), AS_DRAWN), TRUE_CIRCLES);
    const Sampling sampling = {.samples = 1000000, .seed = 1, .threads = 1, .kernel = kernel_at(0)};
    Judge *judge = judge_new(arena, plan);
    const Run run =
        run_new(arena, plan, screens_new(arena, judge, pilot_samples(sampling.samples)), sampling, NULL);
    return (Subject){judge, run, processor_seconds() - start, 0};
}

/* The turns lie all along a run of a million samples, whose first jams cost more. */
static void take_turn(Arena *arena, Subject *subject, uint64_t turn)
{
    const uint64_t first = turn * 5 * SAMPLES;
    subject->counting -= processor_seconds();
    Tally *tally = run_tally(arena, &subject->run);
    tally->samples = first;
    assert_true(count_samples(arena, &subject->run, first + SAMPLES, 0, tally));
    subject->counting += processor_seconds();
}

/* The sizes take turns, because a shared machine's speed drifts. */
static void time_sizes(Arena *parent, const char *name, const char *const *texts, const double *most_growth)
{
    Arena *arena = arena_new(parent);
    Subject subjects[SIZES];
    for (size_t i = 0; i < SIZES; i++) {
        subjects[i] = subject_of(arena, texts[i]);
    }
    for (size_t i = 0; i < (size_t)TURNS * SIZES; i++) {
        take_turn(arena, &subjects[i % SIZES], i / SIZES);
    }
    for (size_t i = 0; i < SIZES; i++) {
        const Plan *plan = subjects[i].run.plan;
        const double speed = TURNS * SAMPLES / subjects[i].counting;
        printf("%s of %zu parts\n", name, plan->system->model->mechanism->parts.count);
        show_figure("preparing", subjects[i].preparing, "s");
        show_figure("ours, true circles", speed, "samples/s");
        show_figure("as a share of only drawing the normals",
                    100 * speed / time_drawing(arena, plan->normal_count, SAMPLES), "%");
        expect_at_least("ours over GLPK", speed / time_glpk(arena, subjects[i].judge), 100, "times");
        if (i > 0 && most_growth != NULL) {
            expect_at_most("cost over the last size", subjects[i].counting / subjects[i - 1].counting,
                           most_growth[i - 1], "times");
        }
    }
    arena_free(arena);
}

static double seconds_to_simulate(Arena *arena, const ptol_model *model)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.threads = 1;
    const double start = processor_seconds();
    expect_at_least("reaches its aim", simulated_with(arena, model, options)->reached, 1, "");
    return processor_seconds() - start;
}

static double seconds_to_allocate(Arena *arena, const ptol_model *model)
{
    const ptol_varied *varied = &(ptol_varied){"t", 0, INFINITY, NULL};
    ptol_allocate_options options = ptol_allocate_defaults();
    options.max_failure = 1e-4;
    ptol_allocation *result = NULL;
    const double start = processor_seconds();
    assert_ok(arena, ptol_allocate(arena->context, model, &varied, 1, &options, &result));
    const ptol_verdict verdict = result->verdict;
    ptol_allocation_free(result);
    assert_int_equal(verdict, PTOL_PASS);
    return processor_seconds() - start;
}

static void time_assemblies(Arena *arena)
{
    const char *gearboxes[] = {gearbox_text(arena, 3, 0.06), gearbox_text(arena, 12, 0.06),
                               gearbox_text(arena, 48, 0.06)};
    const char *ladders[] = {ladder_text(arena, 4, 0.02), ladder_text(arena, 16, 0.02),
                             ladder_text(arena, 64, 0.02)};
    const char *tilings[] = {tiles_text(arena, 4, 0.015, 0.27), tiles_text(arena, 5, 0.015, 0.39),
                             tiles_text(arena, 7, 0.015, 0.66)};
    time_sizes(arena, "A gearbox", gearboxes, (double[]){6, 6});
    time_sizes(arena, "A ladder", ladders, (double[]){20, 6});
    time_sizes(arena, "A tiling", tilings, NULL);

    const ptol_model *tight = model_of(arena, "%s", gearbox_text(arena, 12, 0.02));
    puts("The gearbox of 26 parts");
    expect_at_most("every rate to 2%, at t = 0.02", seconds_to_simulate(arena, tight), 10, "s");
    expect_at_most("allocating t for 100 ppm", seconds_to_allocate(arena, tight), 20, "s");
}

int main(void)
{
    run_guarded(time_assemblies);
    return targets_missed();
}
