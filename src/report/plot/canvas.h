/* A drawing in SVG. Coordinates are pixels from the top left, and a `style` is some classes of plot.css. */
#ifndef REPORT_PLOT_CANVAS_H
#define REPORT_PLOT_CANVAS_H

#include "report/plot/markup.h"
#include "solve/hull.h"

/* A page holds one, two or three plots abreast. */
enum { FULL_WIDTH = 900, HALF_WIDTH = 440, THIRD_WIDTH = 290 };

typedef struct {
    Arena *arena;
    double width, height;
    Text body;
    Point next_key; /* where the legend goes on */
} Plot;

Plot *plot_new(Arena *arena, double width, double height);

void plot_line(Plot *plot, const char *style, Point from, Point to);
/* Between two opposite corners. */
void plot_box(Plot *plot, const char *style, Point from, Point to);
void plot_dot(Plot *plot, const char *style, Point at, double radius);
void plot_polygon(Plot *plot, const char *style, Points points);
void plot_polyline(Plot *plot, const char *style, Points points);
/* `at` is halfway up the letters. */
void plot_text(Plot *plot, const char *style, Point at, const char *text);
/* Adds a swatch, drawn as a box or a line, to a legend that runs along the top. */
void plot_key(Plot *plot, const char *style, const char *label);
void plot_line_key(Plot *plot, const char *style, const char *label);

/* Writes a list of points, as for an attribute. */
void add_points(Text *text, Points points);

/* An estimate, in pixels. */
double label_width(const char *text);
/* Cut to that many pixels, with an ellipsis. */
const char *label_within(Arena *arena, const char *text, double width);
/* The style of the colour for a part or a series. */
const char *colour_of(size_t index);

const char *plot_style_sheet(void);
/* An element for a page that has the style sheet. */
void plot_write_inline(Text *text, const Plot *plot, const char *title);
const char *plot_as_file(Arena *arena, const Plot *plot, const char *title);

#endif
