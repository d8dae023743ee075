#include "report/plot/plots.h"

enum { HEIGHT = 290, MOST_DOTS = 40 };
/* The decades of a rate that are shown, down from the largest. */
static const double RATE_RANGE = 1e-9;

static bool is_drawn(const Chart *chart, double value)
{
    return isfinite(value) && value >= chart->y.values.low;
}

static void extend_by(Extent *extent, const Curves *curves, const double *values)
{
    for (size_t i = 0; values != NULL && i < curves->count; i++) {
        extend(extent, !curves->rates || values[i] > 0 ? values[i] : NAN);
    }
}

/* The line breaks where a value is missing, or lies below the axis. */
static void draw_line(const Chart *chart, const Curves *curves, const char *style, const double *values)
{
    Points run = {0};
    for (size_t i = 0; values != NULL && i <= curves->count; i++) {
        if (i < curves->count && is_drawn(chart, values[i])) {
            PUSH(chart->plot->arena, run, chart_at(chart, curves->x[i], values[i]));
        } else if (run.count > 0) {
            plot_polyline(chart->plot, style, run);
            run.count = 0;
        }
    }
}

/* A rate of zero has no place on the axis, so only its interval shows. */
static void draw_curve(const Chart *chart, const Curves *curves, const Curve *curve, const char *colour)
{
    Arena *arena = chart->plot->arena;
    draw_line(chart, curves, text_format(arena, "%s line thick", colour), curve->values);
    for (size_t i = 0; i < curves->count && curves->count <= MOST_DOTS; i++) {
        const double x = curves->x[i];
        const bool drawn = is_drawn(chart, curve->values[i]);
        const bool bounded = curve->low != NULL && is_drawn(chart, curve->high[i]);
        if (bounded) {
            plot_line(chart->plot, text_format(arena, "%s %s", colour, drawn ? "" : "dotted"),
                      chart_at(chart, x, curve->low[i]), chart_at(chart, x, curve->high[i]));
        }
        if (drawn) {
            plot_dot(chart->plot, colour, chart_at(chart, x, curve->values[i]), 2.5);
        } else if (bounded && curve->values[i] == 0) {
            plot_dot(chart->plot, text_format(arena, "%s paper", colour), chart_at(chart, x, curve->high[i]),
                     2.5);
        }
    }
}

static Extent whole_decades(Extent rates)
{
    const double high = rates.high > 0 ? pow(10, ceil(log10(rates.high))) : 1;
    return (Extent){fmin(high / 10, pow(10, floor(log10(fmax(rates.low, RATE_RANGE * high)) - 0.1))), high};
}

Plot *plot_curves(Arena *arena, const Curves *curves)
{
    Plot *plot = plot_new(arena, HALF_WIDTH, HEIGHT);
    Extent across = NO_EXTENT;
    Extent up = NO_EXTENT;
    for (size_t i = 0; i < curves->count; i++) {
        extend(&across, curves->x[i]);
    }
    extend_by(&up, curves, curves->lower);
    extend_by(&up, curves, curves->upper);
    const bool limited = up.low <= up.high;
    for (size_t k = 0; k < curves->curves.count; k++) {
        const Curve *curve = &curves->curves.items[k];
        plot_line_key(plot, text_format(arena, "%s thick", colour_of(k)), curve->name);
        extend_by(&up, curves, curve->values);
        extend_by(&up, curves, curve->high);
    }
    if (limited) {
        plot_line_key(plot, "bad", "limit");
    }
    across = padded(across, 0.04);
    if (curves->as_drawn >= across.low && curves->as_drawn <= across.high) {
        plot_line_key(plot, "ink dashed", "as drawn");
    }
    const Axis y = {curves->y_title, curves->rates ? whole_decades(up) : padded(up, 0.08), curves->rates,
                    curves->rates ? show_rate : NULL};
    const Chart chart = chart_new(plot, (Axis){curves->x_title, .values = across}, y, FRAME_WIDE);
    chart_vertical(&chart, "ink dashed", curves->as_drawn);
    draw_line(&chart, curves, "bad line", curves->lower);
    draw_line(&chart, curves, "bad line", curves->upper);
    for (size_t k = 0; k < curves->curves.count; k++) {
        draw_curve(&chart, curves, &curves->curves.items[k], colour_of(k));
    }
    return plot;
}
