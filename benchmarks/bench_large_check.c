/* The worst case of large models, in CPU seconds from the text to the verdict. */
#include "support/large_models.h"
#include "support/models.h"
#include "support/timing.h"

static const double POSITION = 0.006, MOST_SECONDS = 10;

typedef struct {
    const char *members;
    const char *(*write)(Arena *arena, size_t size, double t);
    size_t sizes[3]; /* the first two are a factor of ten apart */
} Series;

/* A quick answer counts only if it is the closed form, and proven. */
static double time_check(Arena *arena, const Series *series, size_t size)
{
    Arena *scratch = arena_new(arena);
    const char *text = series->write(scratch, size, POSITION);
    const double start = processor_seconds();
    const ptol_check_result *result = checked(scratch, model_of(scratch, "%s", text));
    const double seconds = processor_seconds() - start;
    const double joints = series->write == ring_of_pins ? 1 : (double)size - 1;
    assert_int_equal(result->verdict, PTOL_PASS);
    assert_near(result->assembly->bound, 0.007 - POSITION, 1e-9);
    assert_near(result->requirements[1]->max->bound, joints * (0.02 + POSITION), joints * 1e-9);
    expect_at_most(text_format(scratch, "%zu %s", size, series->members), seconds, MOST_SECONDS, "s");
    arena_free(scratch);
    return seconds;
}

static void time_series(Arena *arena)
{
    static const Series ALL[] = {{"pins in a ring", ring_of_pins, {20, 200, 4990}},
                                 {"flanges in series", flanges_in_series, {10, 100, 830}}};
    puts("The worst case of large models");
    for (const Series *series = ALL; series < ALL + COUNT(ALL); series++) {
        const double small = time_check(arena, series, series->sizes[0]);
        const double large = time_check(arena, series, series->sizes[1]);
        show_figure("growth for ten times the size", large / small, "times");
        time_check(arena, series, series->sizes[2]);
    }
}

int main(void)
{
    run_guarded(time_series);
    return targets_missed();
}
