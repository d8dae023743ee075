#include "report/table.h"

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

void table_write(const Table *table, Text *text, int indent)
{
    const size_t columns = strlen(table->alignment);
    size_t *widths = NEW(table->arena, size_t, columns);
    for (size_t i = 0; i < table->cells.count; i++) {
        const size_t width = text_width(table->cells.items[i]);
        widths[i % columns] = width > widths[i % columns] ? width : widths[i % columns];
    }
    for (size_t first = 0; first < table->cells.count; first += columns) {
        int owed = indent; /* spaces are written only before a cell, so that no line ends in them */
        for (size_t column = 0; column < columns; column++) {
            const char *cell = table->cells.items[first + column];
            const int padding = (int)(widths[column] - text_width(cell));
            const bool right = table->alignment[column] == 'r';
            owed += right ? padding : 0;
            if (cell[0] != '\0') {
                text_add(text, "%*s%s", owed, "", cell);
                owed = 0;
            }
            owed += 2 + (right ? 0 : padding);
        }
        text_add(text, "\n");
    }
}
