/* Random drawings of a few parts, for fits, stops, rollers, diamond pins, loads and steps. */
#ifndef SUPPORT_DRAWINGS_FITS_H
#define SUPPORT_DRAWINGS_FITS_H

#include "support/testing.h"

size_t fit_kind_count(void);
/* Its widths, limits, choices, measures and place are random. */
const char *random_fits(Arena *arena, size_t kind, Dice *dice);

#endif
