/* Models of any size, built like polytopes/flange.yaml: short pins 6 f6 in holes 6 G8, all with the position
 * tolerance t. They always assemble if t <= 0.007, and each joint then lets its parts move by up to
 * 0.02 + t in any direction. Their requirements, across the whole, are `shift` and `centring` (radial),
 * and allow 0.03 for each joint. */
#ifndef SUPPORT_LARGE_MODELS_H
#define SUPPORT_LARGE_MODELS_H

#include "base/text.h"

/* Two flanges, with three pins or more. The ring grows to leave the pins room. */
const char *ring_of_pins(Arena *arena, size_t pins, double t);

/* Two flanges or more, with a five-pin joint between each and the next. */
const char *flanges_in_series(Arena *arena, size_t flanges, double t);

#endif
