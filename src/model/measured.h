/* Measured parts: a CSV file with a row for each feature of each assembly. */
#ifndef MODEL_MEASURED_H
#define MODEL_MEASURED_H

#include "model/model.h"

typedef struct {
    size_t feature;
    Place place;
    double components[6]; /* rx, ry, rz, dx, dy, dz at the feature's `at`; NaN where a cell is empty */
    size_t cells[6];      /* the column of each, for messages */
    double size;          /* from the middle of its limits */
} Measurement;

typedef struct {
    const char *name;
    LIST(Measurement) measurements;
} MeasuredAssembly;

typedef LIST(MeasuredAssembly) MeasuredAssemblies;

/* In the order of their first rows. */
MeasuredAssemblies read_measured(Arena *arena, const ptol_model *model, const char *path, Names *notes);

#endif
