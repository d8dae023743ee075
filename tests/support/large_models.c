#include "support/large_models.h"

#include <math.h>

static const double THICKNESS = 20, LIMIT_OF_A_JOINT = 0.03;

static void add_side(Text *text, bool top, double z, size_t pins)
{
    const double radius = fmax(58, 2 * (double)pins);
    text_add(text, "      %s: {type: plane, at: [0, 0, %g], normal: [0, 0, %d], radius: %g}\n",
             top ? "top" : "bottom", z, top ? 1 : -1, radius + 7);
    text_add(text,
             "      %s, at: [%g, 0, %g], axis: [0, 0, 1], length: 0, position: t,\n"
             "        pattern: {count: %zu, at: [0, 0, 0], axis: [0, 0, 1]}}\n",
             top ? "pin: {type: shaft, diameter: 6 f6" : "hole: {type: hole, diameter: 6 G8", radius, z,
             pins);
}

static const char *pinned_flanges(Arena *arena, size_t flanges, size_t pins, double t)
{
    Text text = {.arena = arena};
    text_add(&text, "polytol: 1\nname: %zu flanges on %zu pins\nparameters: {t: %.12g}\nparts:\n", flanges,
             pins, t);
    for (size_t i = 1; i <= flanges; i++) {
        text_add(&text, "  flange%zu:\n    features:\n", i);
        if (i > 1) {
            add_side(&text, false, THICKNESS * (double)(i - 2), pins);
        }
        if (i < flanges) {
            add_side(&text, true, THICKNESS * (double)(i - 1), pins);
        }
    }
    text_add(&text, "joints:\n");
    for (size_t i = 1; i < flanges; i++) {
        text_add(&text, "  face%zu: {between: [flange%zu.top, flange%zu.bottom]}\n", i, i, i + 1);
        text_add(&text, "  pins%zu: {between: [flange%zu.pin, flange%zu.hole]}\n", i, i, i + 1);
    }
    const double limit = LIMIT_OF_A_JOINT * (double)(flanges - 1);
    const char *ends = text_format(arena, "of: flange%zu.bottom, from: flange1.top", flanges);
    text_add(&text, "requirements:\n  shift: {type: shift, %s, along: [1, 0, 0], min: %.12g, max: %.12g}\n",
             ends, -limit, limit);
    text_add(&text, "  centring: {type: radial, %s, axis: [0, 0, 1], max: %.12g}\n", ends, limit);
    return text_string(&text);
}

const char *ring_of_pins(Arena *arena, size_t pins, double t)
{
    return pinned_flanges(arena, 2, pins, t);
}

const char *flanges_in_series(Arena *arena, size_t flanges, double t)
{
    return pinned_flanges(arena, flanges, 5, t);
}
