/* The columns of a table of measured parts. */
#ifndef EXCHANGE_INSPECTION_COLUMNS_H
#define EXCHANGE_INSPECTION_COLUMNS_H

#include "exchange/inspection.h"

enum {
    INSPECTED_ACTUAL = AS_ACTUAL,
    INSPECTED_NOMINAL = AS_NOMINAL,
    INSPECTED_DEVIATION = AS_DEVIATION,
    INSPECTED_SERIAL,
    INSPECTED_NAME,
    INSPECTED_FEATURE,
    INSPECTED_AXIS,
    INSPECTED_UNIT,
    /* Headers with several meanings, between which the others and the cells decide. */
    INSPECTED_ID,
    INSPECTED_PART,
    INSPECTED_TYPE,
    INSPECTED_RESULT,
    /* Read as measurands, as are dx and the rest. They are listed so that a slip of them is caught. */
    INSPECTED_DIAMETER,
    INSPECTED_WIDTH,
    INSPECTED_ASIDE,
    INSPECTED_COLUMNS
};

/* Each table of the file, with its columns found. */
Sheets parse_inspection_tables(Arena *arena, Tab tab, const InspectionRequest *request);

typedef struct {
    const char *name, *unit;
    Expected expected;
} Named;

/* Whether a heading is one of the model's names, with or without a unit. */
bool heading_is_named(Arena *arena, const InspectionNames *names, Heading heading, Named *named);
/* ASPECT_OTHER unless it is of a feature's place or size. */
Measurand heading_measurand(Arena *arena, Heading heading, const char **unit);

typedef struct {
    Arena *arena;
    const InspectionRequest *request;
    Sheet *sheet;
    InspectionFile *file;
    const char *serial; /* that the rows above the header give, or NULL */
} InspectionTable;

/* Gives a column another meaning, or none if that is taken. */
void inspected_move(Sheet *sheet, size_t from, size_t to);
/* In the unit of its cell, or else of its column, its row or the title. `position` may be SIZE_MAX. */
Amount inspected_amount(const InspectionTable *table, size_t row, size_t position, const char *unit,
                        Measurand measurand);
const char *inspected_serial(const InspectionTable *table, size_t row);

/* "Part" may be a part of the model, a drawing's number or a serial number. It is the last if a feature comes
 * again under it, as is the first column, whatever it is called. Any other that might be one is named, since
 * its parts are merged. */
void settle_serials(const InspectionTable *table);

/* The two layouts. The first returns false if the table is not of it. */
bool read_named_rows(const InspectionTable *table);
void read_part_rows(const InspectionTable *table);

#endif
