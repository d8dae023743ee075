/* What a measuring machine or a gauge says of some parts, in whatever format. Each format's reader gives the
 * same list, of one value a characteristic, and leaves it to the model to say what the names stand for. */
#ifndef EXCHANGE_INSPECTION_H
#define EXCHANGE_INSPECTION_H

#include <math.h>

#include "base/vector.h"
#include "exchange/table.h"

/* What was measured of a feature. The first six are in the order of a torsor. */
typedef enum {
    ASPECT_RX,
    ASPECT_RY,
    ASPECT_RZ,
    ASPECT_X,
    ASPECT_Y,
    ASPECT_Z,
    ASPECT_DIAMETER,
    ASPECT_WIDTH,
    ASPECT_RADIUS,
    ASPECT_POSITION, /* how far off it is, but not which way */
    ASPECT_OTHER,
    ASPECT_UNSAID
} Aspect;

typedef enum { AS_ACTUAL, AS_NOMINAL, AS_DEVIATION, AMOUNT_KINDS } AmountKind;

typedef struct {
    Cell cell;        /* as written; its text is NULL if the file has no such value */
    double number;    /* NaN unless that is a number */
    const char *unit; /* "" for the model's own */
} Amount;

/* In millimetres. The direction is a unit axis or normal, either way round; a ball has none. */
typedef struct {
    Vector at, direction;
    double size; /* NaN if it is not given */
} FittedShape;

/* A whole feature, as a machine fitted it to its points. */
typedef struct {
    enum { FITTED_CYLINDER, FITTED_CIRCLE, FITTED_PLANE, FITTED_MEDIAN_PLANE, FITTED_BALL } kind;
    FittedShape nominal, actual;
    double length;     /* of its axis, or zero */
    bool has_place;    /* else the actual place and direction are only the nominal ones */
    const char *fault; /* why the fit cannot be true, as a clause; or NULL */
} FittedFeature;

typedef struct {
    const char *serial;  /* of the part; NULL if the file is of one part, and does not name it */
    const char *name;    /* its own, or "" */
    const char *feature; /* that it is of, or "" */
    const char *axis;    /* its aspect as written, or "" */
    Aspect aspect;
    Place place;
    Amount amounts[AMOUNT_KINDS];
    const FittedFeature *fitted; /* in place of the amounts; or NULL */
} Characteristic;

typedef struct {
    LIST(Characteristic) characteristics;
    /* It was written for the model, so an unknown name is a mistake. A machine's report holds much else. */
    bool for_the_model;
    Cells unknown; /* headers over numbers, among headers that are the model's names */
} InspectionFile;

/* The limits of what a name stands for. */
typedef struct {
    double nominal, low, high;
} Expected;

/* What the reader may ask of the model, to tell how a table is laid out. */
typedef struct InspectionNames InspectionNames;
struct InspectionNames {
    bool has_features;
    const char *sole_name; /* of a file that gives values and no names; or NULL */
    /* Fills in `expected` where the model has limits for it. */
    bool (*knows)(const InspectionNames *names, Arena *arena, const char *name, Expected *expected);
};

typedef struct {
    const InspectionNames *names;
    TableOptions options;
    Remarks remarks;
    Arena *remarks_arena;
} InspectionRequest;

/* A table or a workbook, Calypso's table file, a PC-DMIS text report, a Q-DAS file or QIF results. */
InspectionFile read_inspection(Arena *arena, const char *path, const InspectionRequest *request);

/* QIF results, a Q-DAS file or a PC-DMIS report. */
bool is_machine_report(Tab tab);
/* The values of one characteristic in such a report, over all its parts. `name` is its own, with any axis as
 * in "LOC1.X"; or in QIF its feature's with its kind, as in "BORE diameter". */
InspectionFile read_reported_values(Arena *arena, Tab tab, const char *name,
                                    const InspectionRequest *request);

typedef struct {
    Aspect aspect;
    AmountKind kind;
} Measurand;

/* Reads "X", "Dev X", "dx", "Nominal diameter" and the like. What it does not know is ASPECT_OTHER. */
Measurand measurand_called(Arena *arena, const char *text);
/* As in a table's header: "dx", "x" or "nominal x". */
const char *measurand_name(Arena *arena, Measurand measurand);

static inline bool amount_is_filled(Amount amount)
{
    return amount.cell.text != NULL && amount.cell.text[0] != '\0';
}

#endif
