/* The steps of sheets_parse. */
#ifndef EXCHANGE_TABLE_STEPS_H
#define EXCHANGE_TABLE_STEPS_H

#include "exchange/table.h"

void sheet_expect_lines(const Arena *arena, const char *file, const char *text);
void sheet_expect_cells(const Arena *arena, const char *file, const char *text, char separator);

/* The rows on the first `most_lines` lines, without empty ones, and without the empty cells that end one.
 * `before` is the line before the text. If `most_lines` is SIZE_MAX, every quotation must be closed. */
CellRows sheet_split(Arena *arena, Place before, const char *text, char separator, size_t most_lines);

static inline CellRows rows_between(CellRows all, size_t first, size_t end)
{
    return (CellRows){all.items + first, end - first, end - first};
}

/* One table, from the rows above its header and those below. */
Sheet sheet_new(Arena *arena, const TableForm *form, CellRows above, Cells header, CellRows below,
                char separator);
/* Refuses a cell that has no header above it. */
void sheet_expect_headers(const Sheet *sheet, Cells row);

/* The bytes of the space that starts here, or 0. */
size_t space_length(const char *text);
/* Without the spaces round it, or the apostrophe by which spreadsheets keep a cell as text. */
const char *cell_trimmed(char *text);
/* The header as it is matched, and the unit in brackets after it. */
const char *header_key(Arena *arena, const char *header, const char **unit);

/* How many columns a row names, were it the header. */
size_t count_known(Arena *arena, const TableForm *form, Cells row);
void sheet_read_header(Sheet *sheet, const TableForm *form);

/* Finds the title, and any unit that the rows above the header give. */
void sheet_read_title(Sheet *sheet);
/* Returns false unless the row holds units and nothing else. */
bool sheet_take_units(Sheet *sheet, Cells row);
void sheet_find_decimal_marks(Sheet *sheet, char separator);

#endif
