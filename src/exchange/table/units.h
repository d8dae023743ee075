/* The units that tables are written in. */
#ifndef EXCHANGE_TABLE_UNITS_H
#define EXCHANGE_TABLE_UNITS_H

#include "base/text.h"

typedef enum { QUANTITY_LENGTH, QUANTITY_ANGLE, QUANTITY_PLAIN, QUANTITY_ANY } Quantity;

bool unit_is_known(const char *unit);
bool unit_is_length(const char *unit);
/* Inches, or their thousandths. */
bool unit_is_imperial(const char *unit);

/* What a number in `unit` is multiplied by, to give radians or the unit in which a millimetre is
 * `millimetre`; 1 for "". Refuses a unit of another quantity. */
double unit_factor(const Arena *arena, Place place, const char *unit, Quantity quantity, double millimetre);
_Noreturn void refuse_unit(const Arena *arena, Place place, const char *unit, Quantity quantity);

/* Splits a unit off the end of "nominal_mm", "dx/µm" or "Tolerance in µm". Returns the rest, or NULL. */
const char *split_unit_suffix(Arena *arena, const char *header, const char **unit);

#endif
