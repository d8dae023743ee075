/* Columns of text, aligned for a terminal. */
#ifndef REPORT_FORMAT_TABLE_H
#define REPORT_FORMAT_TABLE_H

#include "base/text.h"

/* Start from `(Table){.arena = arena, .alignment = "ldr"}`: a letter a column, for left, right, or on the
 * decimal point below a heading. */
typedef struct {
    Arena *arena;
    const char *alignment;
    Names cells;
} Table;

/* Adds a row whose cells are parted by tabs. Missing cells are empty. */
void table_row(Table *table, const char *format, ...) PRINTF_LIKE(2, 3);
void table_write(const Table *table, Text *text, int indent);

#endif
