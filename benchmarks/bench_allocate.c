/* Allocation, in CPU seconds on all threads, each with its verification. */
#include "support/models.h"
#include "support/timing.h"

static double seconds_to_allocate(Arena *arena, const char *file, const char *const *names, size_t count,
                                  double max_failure)
{
    const ptol_model *model = example_model(arena, file, "");
    const ptol_varied **varied = NEW(arena, const ptol_varied *, count);
    for (size_t i = 0; i < count; i++) {
        varied[i] = COPY(arena, ptol_varied, &((ptol_varied){names[i], 0, INFINITY, NULL}), 1);
    }
    ptol_allocate_options options = ptol_allocate_defaults();
    options.max_failure = max_failure;
    ptol_allocation *result = NULL;
    const double start = processor_seconds();
    assert_ok(arena, ptol_allocate(arena->context, model, varied, count, &options, &result));
    const double seconds = processor_seconds() - start;
    const ptol_verdict verdict = result->verdict;
    ptol_allocation_free(result);
    assert_int_equal(verdict, PTOL_PASS);
    return seconds;
}

static void time_allocations(Arena *arena)
{
    const char *const flange[] = {"t"};
    const char *const mount[] = {"dowels", "seat"};
    puts("Allocation");
    expect_at_most("the flange, for 1% of failures",
                   seconds_to_allocate(arena, "flange.yaml", flange, 1, 0.01), 2, "s");
    show_figure("the flange, for 1 ppm", seconds_to_allocate(arena, "flange.yaml", flange, 1, 1e-6), "s");
    show_figure("the flange, at worst case", seconds_to_allocate(arena, "flange.yaml", flange, 1, 0), "s");
    show_figure("the lens mount's two cheapest tolerances, at worst case",
                seconds_to_allocate(arena, "lens-mount.yaml", mount, 2, 0), "s");
}

int main(void)
{
    run_guarded(time_allocations);
    return targets_missed();
}
