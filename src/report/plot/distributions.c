#include <gsl/gsl_randist.h>

#include "report/plot/plots.h"

enum { HEIGHT = 280, CURVE_POINTS = 96 };
/* A limit farther off than this many times the samples' range would squeeze them to a spike. */
static const double FARTHEST_MARK = 4;

static void draw_bins(const Chart *chart, const Histogram *histogram, const BinnedSeries *series,
                      const char *colour)
{
    for (size_t i = 0; i < histogram->bin_count; i++) {
        const double middle = histogram->start + ((double)i + 0.5) * histogram->step;
        const bool outside = middle < histogram->lower_limit || middle > histogram->upper_limit;
        const Point foot = chart_at(chart, middle - 0.46 * histogram->step, 0);
        const Point top = chart_at(chart, middle + 0.46 * histogram->step, series->shares[i]);
        if (series->shares[i] > 0) {
            plot_box(chart->plot, text_format(chart->plot->arena, "%s strong", outside ? "bad" : colour),
                     foot, (Point){top.x, fmin(top.y, foot.y - 1)});
        }
    }
}

static void draw_bell(const Chart *chart, const Histogram *histogram, const BinnedSeries *series)
{
    const double low = fmax(chart->x.values.low, series->mean - 4.5 * series->sigma);
    const double high = fmin(chart->x.values.high, series->mean + 4.5 * series->sigma);
    Points curve = {0};
    for (size_t i = 0; series->sigma > histogram->step / 2 && i <= CURVE_POINTS; i++) {
        const double x = low + (high - low) * (double)i / CURVE_POINTS;
        PUSH(chart->plot->arena, curve,
             chart_at(chart, x, histogram->step * gsl_ran_gaussian_pdf(x - series->mean, series->sigma)));
    }
    plot_polyline(chart->plot, "ink line", curve);
}

/* Widens the view to hold those of two marks that are near enough, and returns whether there are any. */
static bool admit(Extent *view, Extent samples, const double marks[2])
{
    const Extent near = padded(samples, FARTHEST_MARK);
    bool any = false;
    for (size_t i = 0; i < 2; i++) {
        if (marks[i] >= near.low && marks[i] <= near.high) {
            extend(view, marks[i]);
            any = true;
        }
    }
    return any;
}

Plot *plot_histogram(Arena *arena, const Histogram *histogram, const char *title, const double worst[2])
{
    Plot *plot = plot_new(arena, HALF_WIDTH, HEIGHT);
    const BinnedSeries *ends = histogram->ends;
    const bool both = ends[END_MIN].shares != NULL && ends[END_MAX].shares != NULL;
    const double limits[] = {histogram->lower_limit, histogram->upper_limit};
    const Extent samples = {histogram->start,
                            histogram->start + (double)histogram->bin_count * histogram->step};
    Extent view = samples;
    if (both) {
        plot_key(plot, "teal strong", "lowest");
        plot_key(plot, "blue strong", "highest");
    }
    if (ends[END_MIN].sigma + ends[END_MAX].sigma > 0) {
        plot_line_key(plot, "ink", "normal");
    }
    if (admit(&view, samples, limits)) {
        plot_line_key(plot, "bad thick", "limit");
    }
    if (admit(&view, samples, worst)) {
        plot_line_key(plot, "ink dashed", "worst case");
    }
    double tallest = 0;
    for (size_t i = 0; i < 2 * histogram->bin_count; i++) {
        tallest = ends[i % 2].shares != NULL ? fmax(tallest, ends[i % 2].shares[i / 2]) : tallest;
    }
    const Chart chart =
        chart_new(plot, (Axis){title, .values = padded(view, 0.05)},
                  (Axis){"share of samples", {0, 1.15 * tallest}, .show = show_tick_percent}, FRAME_WIDE);
    for (End end = END_MIN; end <= END_MAX; end++) {
        if (ends[end].shares != NULL) {
            draw_bins(&chart, histogram, &ends[end], both && end == END_MIN ? "teal" : "blue");
            draw_bell(&chart, histogram, &ends[end]);
        }
    }
    for (End end = END_MIN; end <= END_MAX; end++) {
        chart_vertical(&chart, "bad thick", limits[end]);
        chart_vertical(&chart, "ink dashed", worst[end]);
    }
    return plot;
}

/* Points against the line between two others. */
static void draw_scatter(Plot *plot, const char *const titles[2], const double *x, const double *y,
                         size_t count, const Point line[2])
{
    Extent across = NO_EXTENT;
    Extent up = NO_EXTENT;
    for (size_t i = 0; i < count + 2; i++) {
        extend(&across, i < count ? x[i] : line[i - count].x);
        extend(&up, i < count ? y[i] : line[i - count].y);
    }
    const Chart chart = chart_new(plot, (Axis){titles[0], .values = padded(across, 0.05)},
                                  (Axis){titles[1], .values = padded(up, 0.05)}, FRAME_WIDE);
    plot_line(plot, "ink", chart_at(&chart, line[0].x, line[0].y), chart_at(&chart, line[1].x, line[1].y));
    for (size_t i = 0; i < count; i++) {
        plot_dot(plot, "blue strong", chart_at(&chart, x[i], y[i]), count > 50 ? 2.2 : 3.2);
    }
}

Plot *plot_henry_line(Arena *arena, const ptol_normality *normality, const char *title)
{
    Plot *plot = plot_new(arena, HALF_WIDTH, HEIGHT);
    plot_key(plot, "blue strong", "samples");
    plot_line_key(plot, "ink", text_format(arena, "Henry line, R² = %.4f", normality->r_squared));
    const double first = normality->scores[0];
    const double last = normality->scores[normality->point_count - 1];
    draw_scatter(plot, (const char *[]){title, "normal score"}, normality->values, normality->scores,
                 normality->point_count,
                 (Point[]){{normality->intercept + normality->slope * first, first},
                           {normality->intercept + normality->slope * last, last}});
    return plot;
}

Plot *plot_agreement(Arena *arena, const ptol_requirement_surrogate *fit)
{
    Plot *plot = plot_new(arena, HALF_WIDTH, HEIGHT);
    plot_key(plot, "blue strong", "runs");
    plot_line_key(plot, "ink", "perfect agreement");
    Extent all = NO_EXTENT;
    for (size_t i = 0; i < fit->point_count; i++) {
        extend(&all, fit->observed[i]);
    }
    all = padded(all, 0);
    draw_scatter(plot,
                 (const char *[]){axis_title(arena, "the model", fit->unit),
                                  axis_title(arena, "the surrogate", fit->unit)},
                 fit->observed, fit->predicted, fit->point_count,
                 (Point[]){{all.low, all.low}, {all.high, all.high}});
    return plot;
}
