/* How long each command goes on after Ctrl-C, and after its time limit. The moments are spread over its
 * phases: reading, compiling, preparing and the work itself. These are times on the clock, so the machine
 * must be idle. */
#include "base/file.h"
#include "base/parallel.h"
#include "support/assemblies.h"
#include "support/large_models.h"
#include "support/program.h"
#include "support/resultants.h"
#include "support/step_writer.h"
#include "support/testing.h"
#include "support/timing.h"

enum { MOMENTS = 3, STOPPED_BY_TIMEOUT = 124, CUBE_DIMENSION = 19 };

typedef struct {
    const char *what, *arguments; /* in which $F is the folder of the inputs */
    double moments[MOMENTS];      /* in seconds from the start; 0 for none */
} Trial;

#define LONG_RUN " --precision 0.0005 --time-limit 1000"

static const Trial INTERRUPTS[] = {
    {"check, ladder of 192 parts", "check $F/ladder-64.yaml", {0.02, 0.2, 1.5}},
    {"check, 4,990 pins", "check $F/ring.yaml", {0.2, 0.7, 1.5}},
    {"simulate, ladder of 192 parts", "simulate $F/ladder-64.yaml" LONG_RUN, {0.2, 1.5, 4}},
    {"simulate, 4,990 pins", "simulate $F/ring.yaml" LONG_RUN, {0.7, 2, 3.5}},
    {"simulate, rare events", "simulate $F/gearbox.yaml --method rare" LONG_RUN, {0.3, 1.5}},
    {"simulate, subset simulation", "simulate polytopes/flange-flexible.yaml --method rare" LONG_RUN, {1}},
    {"simulate, FORM", "simulate $F/ladder-16.yaml --method form", {0.5, 3}},
    {"simulate, a bracket", "simulate $F/gearbox.yaml --polygon bracket --samples 1e9", {0.5, 2.5}},
    {"simulate, Sobol", "simulate $F/gearbox.yaml --sampling sobol --samples 4e9", {0.2, 1}},
    {"simulate, Latin hypercube", "simulate $F/gearbox.yaml --sampling lhs --samples 1e12", {1}},
    {"simulate, contributors", "simulate $F/ladder-16.yaml --contributors --samples 3e5", {0.5, 1.2}},
    {"simulate, a sweep", "simulate $F/gearbox.yaml --sweep t=0.02:0.06:100", {1}},
    {"surrogate", "surrogate polytopes/ishigami.yaml --method kriging --accuracy 1e-6", {0.1}},
    {"allocate", "allocate $F/gearbox.yaml --vary t --max-failure 1e-4", {0.02, 0.5}},
    {"diagnose", "diagnose $F/ring.yaml --measured $F/parts.csv", {0.1}},
    {"resultant", "resultant " COUPLING_FILE, {0.3}},
    {"report", "report $F/ladder-64.yaml -o $F/report.html", {0.2, 1}},
    {"import", "import $F/plates.stp -o $F/plates.yaml", {0.1}},
    {"poly", "poly info $F/cube.ine", {0.3}},
};

/* The moment follows the arguments. */
static const Trial LIMITS[] = {
    {"check, ladder of 192 parts", "check $F/ladder-64.yaml --time-limit", {0.1, 1}},
    {"simulate, ladder of 192 parts", "simulate $F/ladder-64.yaml --time-limit", {0.1, 1.5, 4}},
    {"simulate, rare events",
     "simulate $F/ladder-16.yaml --method rare --precision 0.001 --time-limit",
     {1.5}},
    {"simulate, FORM", "simulate $F/ladder-16.yaml --method form --time-limit", {2}},
    {"simulate, a bracket",
     "simulate $F/gearbox.yaml --polygon bracket --samples 1e9 --time-limit",
     {0.5, 2.5}},
    {"resultant", "resultant polytopes/spindle.yaml --requirement nose_side --facets 200 --max-seconds", {1}},
    {"poly", "poly info $F/cube.ine --max-seconds", {0.5}},
};

static const char *cube_text(Arena *arena)
{
    Text text = {.arena = arena};
    text_add(&text, "H-representation\nbegin\n%d %d integer\n", 2 * CUBE_DIMENSION, CUBE_DIMENSION + 1);
    for (int row = 0; row < 2 * CUBE_DIMENSION; row++) {
        text_add(&text, "1");
        for (int j = 0; j < CUBE_DIMENSION; j++) {
            text_add(&text, " %d", j == row / 2 ? 1 - 2 * (row % 2) : 0);
        }
        text_add(&text, "\n");
    }
    text_add(&text, "end\n");
    return text_string(&text);
}

static const char *write_inputs(Arena *arena)
{
    const char *folder = scratch_folder(arena);
    const char *const files[][2] = {{"ladder-16.yaml", ladder_text(arena, 16, 0.02)},
                                    {"ladder-64.yaml", ladder_text(arena, 64, 0.02)},
                                    {"gearbox.yaml", gearbox_text(arena, 12, 0.02)},
                                    {"ring.yaml", ring_of_pins(arena, 4990, 0.012)},
                                    {"parts.csv", "feature,dx\n"},
                                    {"plates.stp", bolted_plates(arena, 38)},
                                    {"cube.ine", cube_text(arena)}};
    for (size_t i = 0; i < COUNT(files); i++) {
        file_write_text(arena, text_format(arena, "%s/%s", folder, files[i][0]), files[i][1]);
    }
    return folder;
}

static double overrun(Arena *arena, const char *folder, const Trial *trial, double moment, bool interrupted)
{
    const char *line =
        interrupted ? text_format(arena, "timeout -s INT %g %s %s", moment, program_path(), trial->arguments)
                    : text_format(arena, "%s %s %g", program_path(), trial->arguments, moment);
    const double start = clock_seconds();
    const int status = run_shell(arena, "F=%s; %s >/dev/null", folder, line).status;
    const double seconds = clock_seconds() - start - moment;
    /* A run that ends by itself before Ctrl-C, or is refused, shows nothing. */
    if (interrupted ? status != STOPPED_BY_TIMEOUT : status != 0 && status != 3) {
        fail_msg("%s ended with %d", line, status);
    }
    return seconds;
}

static void time_trials(Arena *arena, const char *folder, const Trial *trials, size_t count, bool interrupted)
{
    for (const Trial *trial = trials; trial < trials + count; trial++) {
        double longest = 0;
        for (size_t i = 0; i < MOMENTS && trial->moments[i] > 0; i++) {
            longest = fmax(longest, overrun(arena, folder, trial, trial->moments[i], interrupted));
        }
        expect_at_most(trial->what, longest, 1, "s");
    }
}

static void time_stopping(Arena *arena)
{
    const char *folder = write_inputs(arena);
    puts("From Ctrl-C to the end");
    time_trials(arena, folder, INTERRUPTS, COUNT(INTERRUPTS), true);
    puts("From the time limit to the end");
    time_trials(arena, folder, LIMITS, COUNT(LIMITS), false);
}

int main(void)
{
    run_guarded(time_stopping);
    return targets_missed();
}
