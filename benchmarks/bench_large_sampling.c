/* How the time and the memory of `simulate` grow with a model, on one thread. Each run is a process of its
 * own. */
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/large_models.h"
#include "support/models.h"
#include "support/timing.h"

enum { SAMPLES = 1000000, SMALL_RUNS = 6 };

typedef struct {
    double seconds, megabytes;
} Cost;

typedef const char *Maker(Arena *arena, size_t size, double t);

static Cost cost_of(Arena *arena, Maker *make, size_t size, double t, uint64_t samples, uint64_t valued)
{
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        ptol_simulate_options options = ptol_simulate_defaults();
        options.samples = samples;
        options.threads = 1;
        options.statistics_samples = valued;
        _exit(simulated_with(arena, model_of(arena, "%s", make(arena, size, t)), options)->samples !=
              samples);
    }
    int status = -1;
    struct rusage usage;
    assert_true(wait4(child, &status, 0, &usage) == child && status == 0);
    return (Cost){seconds_used(&usage), megabytes_used(&usage)};
}

static void show_cost(Arena *arena, const char *what, size_t size, Cost cost)
{
    show_figure(text_format(arena, "%zu %s (%.0f MB)", size, what, cost.megabytes), cost.seconds, "s");
}

typedef struct {
    Cost small, large;
} Growth;

/* A shared machine's speed drifts, so the small model is the mean of runs on both sides of the large one. */
static Growth growth_of(Arena *arena, Maker *make, size_t size, double t, uint64_t valued)
{
    Growth growth = {0};
    for (size_t i = 0; i < SMALL_RUNS; i++) {
        if (i == SMALL_RUNS / 2) {
            growth.large = cost_of(arena, make, 10 * size, t, SAMPLES, valued);
        }
        const Cost small = cost_of(arena, make, size, t, SAMPLES, valued);
        growth.small.seconds += small.seconds / SMALL_RUNS;
        growth.small.megabytes += small.megabytes / SMALL_RUNS;
    }
    return growth;
}

static void measure_growth(Arena *arena, const char *what, Maker *make, size_t size, double t)
{
    const Growth whole = growth_of(arena, make, size, t, 0);
    const Growth verdicts = growth_of(arena, make, size, t, 1);
    printf("A million samples, t = %g\n", t);
    show_cost(arena, what, size, whole.small);
    show_cost(arena, what, 10 * size, whole.large);
    expect_at_most("growth in time", whole.large.seconds / whole.small.seconds, 15, "times");
    show_figure("growth in time, of the verdicts alone", verdicts.large.seconds / verdicts.small.seconds,
                "times");
    expect_at_most("growth in memory", whole.large.megabytes / whole.small.megabytes, 15, "times");
}

/* Hardly a joint jams at the first tolerance, and every model often does at the last. */
static void time_large_models(Arena *arena)
{
    const double tolerances[] = {0.012, 0.015, 0.02};
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        measure_growth(arena, "pins in a ring", ring_of_pins, 20, tolerances[i]);
        measure_growth(arena, "flanges in series", flanges_in_series, 10, tolerances[i]);
    }
    puts("The largest, with 100,000 samples at t = 0.012");
    show_cost(arena, "pins in a ring", 2000, cost_of(arena, ring_of_pins, 2000, 0.012, SAMPLES / 10, 0));
    show_cost(arena, "flanges in series", 500,
              cost_of(arena, flanges_in_series, 500, 0.012, SAMPLES / 10, 0));
}

int main(void)
{
    run_guarded(time_large_models);
    return targets_missed();
}
