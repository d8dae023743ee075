/* From text to rows of cells, by libcsv. */
#include <csv.h>
#include <string.h>

#include "exchange/limits.h"
#include "exchange/table/steps.h"

typedef struct {
    Arena *arena;
    struct csv_parser parser;
    Place place;
    Cells row;
    CellRows rows;
} Splitter;

static void release_splitter(void *splitter)
{
    csv_free(&((Splitter *)splitter)->parser);
}

static void take_cell(void *bytes, size_t size, void *data)
{
    Splitter *splitter = data;
    if (splitter->row.count == MOST_TABLE_COLUMNS) {
        fail_at(splitter->arena, splitter->place, "this row has more than %d cells, the limit",
                MOST_TABLE_COLUMNS);
    }
    Place place = splitter->place;
    place.column = splitter->row.count + 1;
    const char *text = size > 0 ? cell_trimmed(COPY(splitter->arena, char, bytes, size + 1)) : "";
    PUSH(splitter->arena, splitter->row, (Cell){text, place});
}

static void take_row(int ending, void *data)
{
    (void)ending;
    Splitter *splitter = data;
    while (splitter->row.count > 0 && splitter->row.items[splitter->row.count - 1].text[0] == '\0') {
        splitter->row.count--;
    }
    if (splitter->row.count > 0) {
        PUSH(splitter->arena, splitter->rows, splitter->row);
        splitter->row = (Cells){0};
    }
}

/* Fed a line at a time, so that each cell knows its own. */
CellRows sheet_split(Arena *arena, Place before, const char *text, char separator, size_t most_lines)
{
    Splitter *splitter = NEW_RESOURCE(arena, Splitter, release_splitter);
    *splitter = (Splitter){.arena = arena, .place = before};
    csv_init(&splitter->parser, CSV_APPEND_NULL);
    csv_set_delim(&splitter->parser, (unsigned char)separator);
    while (*text != '\0' && splitter->place.line - before.line < most_lines) {
        const size_t length = strcspn(text, "\n");
        splitter->place.line++;
        if (csv_parse(&splitter->parser, text, length, take_cell, take_row, splitter) != length ||
            csv_parse(&splitter->parser, "\n", 1, take_cell, take_row, splitter) != 1) {
            fail_without_memory(arena);
        }
        text += length + (text[length] == '\n');
    }
    if (most_lines == SIZE_MAX) {
        const size_t closed = splitter->rows.count;
        const size_t last_line =
            closed > 0 ? splitter->rows.items[closed - 1].items[0].place.line : before.line;
        csv_fini(&splitter->parser, take_cell, take_row, splitter);
        if (splitter->rows.count > closed) {
            fail_at(arena, (Place){before.file, last_line + 1, 0},
                    "a quotation mark from this line on is never closed; close it, or remove it");
        }
    }
    return splitter->rows;
}
