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
/* A key without the hyphens inside it, or a question mark. */
const char *without_hyphens(Arena *arena, const char *word);

/* How many columns a row names, were it the header. */
size_t count_known(Arena *arena, const TableForm *form, Cells row);
/* The header that two rows make, where cells of the upper one span several of the lower. */
Cells join_headers(Arena *arena, const TableForm *form, Cells upper, Cells lower);
void sheet_read_header(Sheet *sheet, const TableForm *form);

/* Finds the title, and any unit that the rows above the header, or a note at the foot, give. */
void sheet_read_title(Sheet *sheet);
/* Returns false unless the row holds units and nothing else. */
bool sheet_take_units(Sheet *sheet, Cells row);
/* Gives the cells of "Tol" the units under "Tol unit". */
void sheet_take_unit_columns(Sheet *sheet);
void sheet_find_decimal_marks(Sheet *sheet, char separator);

#endif
