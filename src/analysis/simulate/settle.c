#include "analysis/simulate/settle.h"

#include <inttypes.h>

#include "base/parallel.h"
#include "stats/design.h"

enum { MOST_FACETS = 100000, MOST_FAILURES_KEPT = 100000, USUAL_SAMPLES = 1000000 };
static const uint64_t MOST_SAMPLES = (uint64_t)1 << 53U;
static const double USUAL_PRECISION = 0.02, USUAL_BRACKET = 0.01, SHORT_SECONDS = 10, LONG_SECONDS = 120;

static void check_options(const Arena *arena, const ptol_simulate_options *options)
{
    if (options->samples > MOST_SAMPLES) {
        fail(arena, PTOL_BAD_INPUT, "the number of samples can be at most %" PRIu64, MOST_SAMPLES);
    }
    if (options->facets != 0 && (options->facets < 3 || options->facets > MOST_FACETS)) {
        fail(arena, PTOL_BAD_INPUT, "a polygon needs from 3 to %d facets, not %zu", MOST_FACETS,
             options->facets);
    }
    if ((unsigned)options->polygon > PTOL_POLYGON_BRACKET) {
        fail(arena, PTOL_BAD_INPUT, "unknown kind of polygon");
    }
    if ((unsigned)options->sampling > PTOL_SAMPLING_SOBOL) {
        fail(arena, PTOL_BAD_INPUT, "unknown kind of sampling");
    }
    if (options->sampling == PTOL_SAMPLING_SOBOL && options->samples > MOST_SOBOL_SAMPLES) {
        fail(arena, PTOL_BAD_INPUT, "Sobol sampling gives at most %" PRIu64 " samples", MOST_SOBOL_SAMPLES);
    }
    if (options->threads > MOST_THREADS) {
        fail(arena, PTOL_BAD_INPUT, "at most %d threads can be used, not %zu", MOST_THREADS,
             options->threads);
    }
    if (options->failures_kept > MOST_FAILURES_KEPT) {
        fail(arena, PTOL_BAD_INPUT, "at most %d failed samples can be kept", MOST_FAILURES_KEPT);
    }
    if ((unsigned)options->play > PTOL_PLAY_RANDOM) {
        fail(arena, PTOL_BAD_INPUT, "unknown kind of play");
    }
    if ((unsigned)options->method > PTOL_METHOD_FORM) {
        fail(arena, PTOL_BAD_INPUT, "unknown method");
    }
    if (!(options->precision >= 0 && options->precision < 1)) {
        fail(arena, PTOL_BAD_INPUT, "the precision is a relative error under 1, such as 0.01 for 1%%, not %g",
             options->precision);
    }
    if (!(options->seconds >= 0)) {
        fail(arena, PTOL_BAD_INPUT, "the time limit is a number of seconds, not %g", options->seconds);
    }
}

/* What needs a set number of plain samples, or NULL. */
static const char *needs_plain_samples(const ptol_simulate_options *options)
{
    return options->sampling != PTOL_SAMPLING_RANDOM ? "--sampling"
           : options->contributors                   ? "--contributors"
           : options->failures_kept > 0              ? "--failures"
                                                     : NULL;
}

static void refuse_conflicts(const Arena *arena, const System *system, const ptol_simulate_options *options)
{
    const char *plain = needs_plain_samples(options);
    const bool bracket = options->polygon == PTOL_POLYGON_BRACKET;
    const bool weighs = options->method == PTOL_METHOD_RARE || options->method == PTOL_METHOD_FORM;
    if (plain != NULL && (weighs || bracket || options->precision > 0)) {
        fail(arena, PTOL_BAD_INPUT, "%s is for a set number of plain Monte Carlo samples; leave out %s",
             plain,
             weighs    ? "--method"
             : bracket ? "--polygon bracket"
                       : "--precision");
    }
    if (bracket && (weighs || system_yields(system))) {
        fail(arena, PTOL_BAD_INPUT,
             "a bracket needs %s; use true circles, or inner and outer polygons in two runs",
             weighs ? "plain Monte Carlo" : "rigid parts");
    }
    if (options->method == PTOL_METHOD_FORM && (options->samples > 0 || options->precision > 0)) {
        fail(arena, PTOL_BAD_INPUT,
             "FORM takes neither samples nor a precision; for those, use --method rare");
    }
}

ptol_simulate_options settle_options(const Arena *arena, const System *system, ptol_simulate_options options)
{
    check_options(arena, &options);
    refuse_conflicts(arena, system, &options);
    const bool bracket = options.polygon == PTOL_POLYGON_BRACKET;
    const bool unhurried = options.method != PTOL_METHOD_AUTOMATIC || options.precision > 0;
    if (options.method == PTOL_METHOD_AUTOMATIC &&
        (bracket || needs_plain_samples(&options) != NULL ||
         ((options.samples > 0 || options.checkpoint != NULL) && options.precision == 0))) {
        options.method = PTOL_METHOD_MONTE_CARLO;
    }
    if (options.method == PTOL_METHOD_MONTE_CARLO && (bracket || options.precision == 0)) {
        options.samples = options.samples > 0 ? options.samples : USUAL_SAMPLES;
        options.precision = !bracket || options.facets > 0 ? 0
                            : options.precision > 0        ? options.precision
                                                           : USUAL_BRACKET;
    } else {
        const bool open =
            options.samples == 0 && options.precision == 0 && options.method != PTOL_METHOD_FORM;
        options.precision = open ? USUAL_PRECISION : options.precision;
        options.samples = options.samples > 0 ? options.samples : MOST_SAMPLES;
        options.seconds = options.seconds > 0 ? options.seconds : unhurried ? LONG_SECONDS : SHORT_SECONDS;
    }
    options.threads = options.threads > 0 ? options.threads : available_cores();
    return options;
}
