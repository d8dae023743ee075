#include "report/format/table.h"

#include <string.h>

void table_row(Table *table, const char *format, ...)
{
    Text row = {.arena = table->arena};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&row, format, arguments);
    va_end(arguments);
    char *rest = row.bytes;
    for (size_t column = 0; table->alignment[column] != '\0'; column++) {
        PUSH(table->arena, table->cells, rest != NULL ? strsep(&rest, "\t") : "");
    }
}

/* Of a cell in a column that is aligned on the decimal point: what follows its whole part. */
static size_t tail_width(const Table *table, size_t cell)
{
    const size_t columns = strlen(table->alignment);
    const char *text = table->cells.items[cell];
    return table->alignment[cell % columns] == 'd' ? strlen(text + strcspn(text, ".")) : 0;
}

/* The spaces that follow each cell to bring the decimal points into line. The heading needs none. */
static size_t *decimal_padding(const Table *table)
{
    const size_t columns = strlen(table->alignment);
    size_t *longest = NEW(table->arena, size_t, columns);
    size_t *padding = NEW(table->arena, size_t, table->cells.count);
    for (size_t i = columns; i < table->cells.count; i++) {
        const size_t tail = tail_width(table, i);
        longest[i % columns] = tail > longest[i % columns] ? tail : longest[i % columns];
    }
    for (size_t i = columns; i < table->cells.count; i++) {
        padding[i] = longest[i % columns] - tail_width(table, i);
    }
    return padding;
}

void table_write(const Table *table, Text *text, int indent)
{
    const size_t columns = strlen(table->alignment);
    const size_t *after = decimal_padding(table);
    size_t *widths = NEW(table->arena, size_t, columns);
    for (size_t i = 0; i < table->cells.count; i++) {
        const size_t width = text_width(table->cells.items[i]) + after[i];
        widths[i % columns] = width > widths[i % columns] ? width : widths[i % columns];
    }
    for (size_t first = 0; first < table->cells.count; first += columns) {
        int owed = indent; /* spaces are written only before a cell, so that no line ends in them */
        for (size_t column = 0; column < columns; column++) {
            const char *cell = table->cells.items[first + column];
            const int padding = (int)(widths[column] - text_width(cell));
            const int before = table->alignment[column] == 'l' ? 0 : padding - (int)after[first + column];
            owed += before;
            if (cell[0] != '\0') {
                text_add(text, "%*s%s", owed, "", cell);
                owed = 0;
            }
            owed += 2 + padding - before;
        }
        text_add(text, "\n");
    }
}
