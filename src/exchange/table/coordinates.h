/* Tables of coordinates, as scanners and meshers write them. They are read as any other, but spaces may part
 * their cells, they may have comments and no header, and they are too long to hold: rows come in batches. */
#ifndef EXCHANGE_TABLE_COORDINATES_H
#define EXCHANGE_TABLE_COORDINATES_H

#include "base/vector.h"
#include "exchange/table.h"

/* The first three columns of such a table are x, y and z, and are required. */
enum { COORDINATE_COLUMNS = 3 };
#define COORDINATE_NAMES(axis)                                                                               \
    WORDS(axis, axis "meas", axis "measured", axis "actual", axis "act", axis "ist", "meas" axis,            \
          "measured" axis, "actual" axis, "act" axis, "ist" axis, "ist-" axis, axis "coord",                 \
          axis "coordinate", axis "-coordinate", "coord" axis, "coordinate" axis, axis "-koordinate",        \
          axis "location", axis "pos", "pos" axis, "position" axis, "point" axis)

typedef struct {
    TableForm table;
    /* The first headers of rows that have none. The rest are called "column 5" and so on. */
    const char *const *(*implied_header)(Arena *arena, CellRows rows);
    const char *lead; /* of the note that lists the columns which are not read */
} CoordinateForm;

typedef struct {
    Sheet sheet; /* its rows are the batch in hand */
    Tab unread;
    size_t lines; /* before that */
    char separator;
    bool counts_cells; /* their places alone say what they are, so no row may be short */
    Arena *kept;
    Remarks remarks;
} CoordinateTable;

/* Reads the first batch. The remarks go in `kept`, and all else in `arena`. */
CoordinateTable coordinates_open(Arena *arena, Tab tab, const CoordinateForm *form, Arena *kept,
                                 Remarks remarks);
/* Returns false at the end of the table. */
bool coordinates_advance(CoordinateTable *table);
/* In the unit in which a millimetre is `millimetre`. */
Vector coordinates_at(const CoordinateTable *table, size_t row, double millimetre);

#endif
