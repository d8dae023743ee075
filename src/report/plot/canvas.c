#include "report/plot/canvas.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "embed.h"

EMBED(PLOT_CSS, "src/report/plot/plot.css");

enum { KEY_WIDTH = 16, KEY_HEIGHT = 17 };

Plot *plot_new(Arena *arena, double width, double height)
{
    const Plot plot = {arena, width, height, {.arena = arena}, {4, 10}};
    return COPY(arena, Plot, &plot, 1);
}

void plot_line(Plot *plot, const char *style, Point from, Point to)
{
    markup(&plot->body, "<line class=\"%s\" x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\"/>\n", style,
           from.x, from.y, to.x, to.y);
}

void plot_box(Plot *plot, const char *style, Point from, Point to)
{
    markup(&plot->body, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n", style,
           fmin(from.x, to.x), fmin(from.y, to.y), fabs(to.x - from.x), fabs(to.y - from.y));
}

void plot_dot(Plot *plot, const char *style, Point at, double radius)
{
    markup(&plot->body, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>\n", style, at.x, at.y,
           radius);
}

void add_points(Text *text, Points points)
{
    for (size_t i = 0; i < points.count; i++) {
        text_add(text, "%s%.1f,%.1f", i > 0 ? " " : "", points.items[i].x, points.items[i].y);
    }
}

static void add_outline(Plot *plot, const char *element, const char *style, Points points)
{
    markup(&plot->body, "<%s class=\"%s\" points=\"", element, style);
    add_points(&plot->body, points);
    markup(&plot->body, "\"/>\n");
}

void plot_polygon(Plot *plot, const char *style, Points points)
{
    add_outline(plot, "polygon", style, points);
}

void plot_polyline(Plot *plot, const char *style, Points points)
{
    add_outline(plot, "polyline", style, points);
}

void plot_text(Plot *plot, const char *style, Point at, const char *text)
{
    markup(&plot->body, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n", style, at.x, at.y + 4, text);
}

/* Writes the label, and returns where its swatch starts. */
static Point add_key_label(Plot *plot, const char *label)
{
    const char *shown = label_within(plot->arena, label, 200);
    const double width = KEY_WIDTH + 5 + label_width(shown);
    if (plot->next_key.x + width > plot->width) {
        plot->next_key = (Point){4, plot->next_key.y + KEY_HEIGHT};
    }
    const Point at = plot->next_key;
    plot_text(plot, "soft", (Point){at.x + KEY_WIDTH + 5, at.y}, shown);
    plot->next_key.x += width + 14;
    return at;
}

void plot_key(Plot *plot, const char *style, const char *label)
{
    const Point at = add_key_label(plot, label);
    plot_box(plot, style, (Point){at.x, at.y - 5}, (Point){at.x + KEY_WIDTH, at.y + 5});
}

void plot_line_key(Plot *plot, const char *style, const char *label)
{
    const Point at = add_key_label(plot, label);
    plot_line(plot, style, at, (Point){at.x + KEY_WIDTH, at.y});
}

/* Near enough for Arial and its like. A byte that goes on with a character has no width, and one that starts
 * a character of three or four bytes may be of a square script. */
static double byte_width(char byte)
{
    const unsigned char code = (unsigned char)byte;
    if (code >= 0x80) {
        return code < 0xC0 ? 0 : code < 0xE0 ? 8 : 12;
    }
    return strchr(" .,:;!|'()[]/-fijlrtI", byte) != NULL ? 3.7
           : strchr("mwMW%@", byte) != NULL              ? 10.7
           : isupper(code)                               ? 8.6
                                                         : 6.8;
}

double label_width(const char *text)
{
    double width = 0;
    for (; *text != '\0'; text++) {
        width += byte_width(*text);
    }
    return width;
}

const char *label_within(Arena *arena, const char *text, double width)
{
    if (label_width(text) <= width + 0.5) {
        return text;
    }
    const char *end = text;
    for (double used = label_width("…"); byte_width(*end) == 0 || used + byte_width(*end) <= width; end++) {
        used += byte_width(*end);
    }
    return text_format(arena, "%.*s…", (int)(end - text), text);
}

const char *colour_of(size_t index)
{
    static const char *const COLOURS[] = {"blue", "ochre", "teal", "violet", "olive", "slate", "brown"};
    return COLOURS[index % COUNT(COLOURS)];
}

const char *plot_style_sheet(void)
{
    return PLOT_CSS;
}

static void open_element(Text *text, const Plot *plot, const char *title)
{
    markup(text,
           "class=\"plot\" role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %.0f %.0f\" width=\"%.0f\" "
           "height=\"%.0f\">\n",
           title, plot->width, plot->height, plot->width, plot->height);
}

void plot_write_inline(Text *text, const Plot *plot, const char *title)
{
    markup(text, "<svg ");
    open_element(text, plot, title);
    text_add(text, "%s</svg>\n", text_string(&plot->body));
}

const char *plot_as_file(Arena *arena, const Plot *plot, const char *title)
{
    Text text = {.arena = arena};
    markup(&text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" ");
    open_element(&text, plot, title);
    markup(&text,
           "<title>%s</title>\n<style>\n%s</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
           title, PLOT_CSS);
    text_add(&text, "%s</svg>\n", text_string(&plot->body));
    return text_string(&text);
}
