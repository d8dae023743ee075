/* Measured shapes: a feature's points, its form, and where it touches or interferes. */
#ifndef ANALYSIS_DIAGNOSE_SHAPES_SHAPES_H
#define ANALYSIS_DIAGNOSE_SHAPES_SHAPES_H

#include "exchange/points.h"
#include "model/measured.h"
#include "polytol/diagnose.h"
#include "system/form/form.h"
#include "system/form/scan.h"

/* One feature's points, once they are fitted. */
typedef struct {
    Measurement ideal; /* the fitted feature */
    Scan scan;
    Form axes;                  /* whose coordinates lay the surface flat */
    ptol_measured_shape *shape; /* in the result's arena, with no spots yet */
} Survey;

typedef LIST(Survey) Surveys;

/* survey.c. Fails unless the points are enough, and are of the feature with that index. */
Survey survey_feature(Arena *work, Arena *arena, const ptol_model *model, size_t index, const char *path,
                      const PointsRequest *request);

/* forms.c */

/* All of a feature's points, with their heights over the fitted feature. */
typedef struct {
    size_t count;
    const ScanPoint *points;
} Residuals;

/* Fills in the shape's form errors. */
void measure_form(Arena *arena, const Mechanism *mechanism, Survey *survey, Residuals residuals);
/* The modes of a batch of scans of one feature, for `simulate`. */
const ptol_batch_modes *modes_of_batch(Arena *arena, const Mechanism *mechanism, const Survey *const *batch,
                                       size_t count);

/* map.c */

/* Where a point lies on the surface laid flat, from 0 to 1 each way. */
void map_place(const Survey *survey, Vector at, Vector normal, double place[2]);
/* Fills in the scan, and the shape's map. */
void map_surface(Arena *work, Arena *arena, Survey *survey, Residuals residuals);

/* spots.c: fills in where the surveyed features touch and interfere, and their local rework. `point` has the
 * parts. */
void find_spots(Arena *arena, const System *system, const double *point, Surveys surveys,
                ptol_diagnosed_assembly *assembly);

#endif
