/* The CSV files that polytol can read back: measured parts, variables and a surrogate's runs. */
#ifndef REPORT_CSV_H
#define REPORT_CSV_H

#include "base/arena.h"

/* A name as a cell. One that a spreadsheet would run as a formula gets an apostrophe, which keeps it text
 * and which our readers drop. */
const char *name_for_csv(Arena *arena, const char *name);

#endif
