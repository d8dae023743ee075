#include "analysis/review/histograms.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "analysis/results.h"

enum { MOST_BINS = 48, FEWEST_BINS = 8, FEWEST_SAMPLES = 2000, MOST_SAMPLES = 50000 };
/* Samples x rows x questions, for about a second of linear programs. */
static const double EFFORT = 2e5;
/* What keeping a value costs, in rows: all the cost of a model without contacts. */
static const double KEEPING_EFFORT = 0.1;
/* A value that lies this share of a bin beyond the last one opens no other. */
static const double BIN_OVERHANG = 1e-9;
/* Values that differ by less than this share of their size do not vary. */
static const double VALUE_NOISE = 1e-11;

typedef struct {
    double lower, upper, allowance;
} Bounds;

typedef LIST(double) Numbers;

/* A value that meets a limit by its allowance is moved inside, so that it falls in a good bin. */
static Numbers kept_values(Arena *arena, const double *values, size_t count, Bounds bounds)
{
    Numbers kept = {0};
    for (size_t i = 0; values != NULL && i < count; i++) {
        if (fabs(values[i] - bounds.upper) <= bounds.allowance) {
            PUSH(arena, kept, bounds.upper - bounds.allowance);
        } else if (fabs(values[i] - bounds.lower) <= bounds.allowance) {
            PUSH(arena, kept, bounds.lower + bounds.allowance);
        } else if (!isnan(values[i])) {
            PUSH(arena, kept, values[i]);
        }
    }
    return kept;
}

static void lay_bins(Histogram *histogram, double least, double greatest)
{
    const double bins = fmax(FEWEST_BINS, fmin(MOST_BINS, round(sqrt((double)histogram->samples))));
    histogram->step = (greatest - least) / bins;
    /* Values that start at zero, as a force or a distance does, start their bins there. */
    const bool from_zero = isinf(histogram->lower_limit) && least >= 0 && least < histogram->step;
    const double lower = from_zero ? 0 : histogram->lower_limit;
    const double upper = histogram->upper_limit;
    const bool cuts_below = from_zero || (lower >= least && lower <= greatest);
    const bool cuts_above = upper >= least && upper <= greatest;
    if (cuts_below && cuts_above && upper - lower > histogram->step / MOST_BINS) {
        histogram->step = (upper - lower) / ceil((upper - lower) / histogram->step);
    }
    const double edge = cuts_below ? lower : cuts_above ? upper : least;
    histogram->start = edge - histogram->step * ceil((edge - least) / histogram->step);
    histogram->bin_count =
        (size_t)fmax(1, ceil((greatest - histogram->start) / histogram->step - BIN_OVERHANG));
}

static BinnedSeries series_of(Arena *arena, const Histogram *histogram, Numbers values)
{
    double *shares = NEW(arena, double, histogram->bin_count);
    for (size_t i = 0; i < values.count; i++) {
        const double bin = floor((values.items[i] - histogram->start) / histogram->step);
        shares[(size_t)fmax(0, fmin(bin, (double)histogram->bin_count - 1))] += 1 / (double)values.count;
    }
    const double mean = gsl_stats_mean(values.items, 1, values.count);
    return (BinnedSeries){shares, mean, gsl_stats_sd_m(values.items, 1, values.count, mean)};
}

static Histogram *histogram_of(Arena *arena, const double *lowest, const double *highest, size_t count,
                               Bounds bounds)
{
    const bool no_play =
        lowest != NULL && highest != NULL && memcmp(lowest, highest, count * sizeof(double)) == 0;
    Arena *scratch = arena_new(arena);
    Numbers ends[2] = {kept_values(scratch, no_play ? NULL : lowest, count, bounds),
                       kept_values(scratch, highest, count, bounds)};
    Histogram *histogram = KEEP(arena, Histogram, .lower_limit = bounds.lower, .upper_limit = bounds.upper);
    double least = INFINITY;
    double greatest = -INFINITY;
    for (End end = END_MIN; end <= END_MAX; end++) {
        double range[2] = {NAN, NAN};
        if (ends[end].count > 1) {
            gsl_stats_minmax(&range[0], &range[1], ends[end].items, 1, ends[end].count);
        }
        if (!isfinite(range[1] - range[0])) {
            ends[end].count = 0;
            continue;
        }
        least = fmin(least, range[0]);
        greatest = fmax(greatest, range[1]);
        histogram->samples = ends[end].count;
    }
    const bool varies = greatest - least > fmax(bounds.allowance, VALUE_NOISE * fabs(greatest));
    if (varies) {
        lay_bins(histogram, least, greatest);
    }
    for (End end = END_MIN; varies && end <= END_MAX; end++) {
        histogram->ends[end] =
            ends[end].count > 0 ? series_of(arena, histogram, ends[end]) : (BinnedSeries){0};
    }
    arena_free(scratch);
    return varies ? histogram : NULL;
}

uint64_t histogram_samples(const System *system)
{
    const double work =
        fmax(KEEPING_EFFORT, (double)system->contacts.count) * (double)(system->outputs.count + 1);
    return (uint64_t)fmax(FEWEST_SAMPLES, fmin(MOST_SAMPLES, 1000 * round(EFFORT / 1000 / work)));
}

Histograms sample_histograms(Arena *arena, const System *system, Sampling sampling)
{
    Arena *scratch = arena_new(arena);
    const Plan *plan = plan_new(scratch, system, TRUE_CIRCLES);
    const Screens *screens = screens_new(scratch, judge_new(scratch, plan), pilot_samples(sampling.samples));
    sampling.valued = sampling.samples;
    sampling.keeps_clearances = system->contacts.count > 0;
    const Tally tally = run_samples(scratch, plan, screens, sampling);

    Histograms histograms = {.clearance = histogram_of(arena, NULL, tally.clearances, tally.samples,
                                                       (Bounds){0, INFINITY, system->allowance}),
                             .outputs = NEW(arena, const Histogram *, system->outputs.count)};
    Histogram *force = tally.forces == NULL
                           ? NULL
                           : histogram_of(arena, NULL, tally.forces, tally.samples,
                                          (Bounds){-INFINITY, system->model->mechanism->max_force, 0});
    if (force != NULL) {
        force->ends[END_MAX].sigma = 0; /* it is one tail of a distribution */
        histograms.force = force;
    }
    for (size_t i = 0; i < system->outputs.count; i++) {
        const Output *output = &system->outputs.items[i];
        histograms.outputs[i] =
            histogram_of(arena, tally.values[i][END_MIN], tally.values[i][END_MAX], tally.samples,
                         (Bounds){output->min, output->max, output->allowance});
    }
    arena_free(scratch);
    return histograms;
}
