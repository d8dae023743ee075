/* The files of points that a diagnosis is given, sorted into assemblies. */
#ifndef ANALYSIS_DIAGNOSE_SHAPES_BATCH_H
#define ANALYSIS_DIAGNOSE_SHAPES_BATCH_H

#include "analysis/diagnose/shapes/shapes.h"

/* For each assembly. A feature has the same position in each. */
typedef LIST(Surveys) ScanBatch;

/* The shapes go into `arena`, and the rest into `work`. */
ScanBatch survey_batch(Arena *work, Arena *arena, const ptol_model *model,
                       const ptol_diagnose_options *options, TableOptions tables, Remarks remarks);
/* Adds the fitted features to the assemblies, or makes the assemblies if there are none. */
void add_surveyed(Arena *arena, const ScanBatch *batch, MeasuredAssemblies *assemblies, Remarks remarks);
/* For system_with_scans. */
const Scan *const *scans_of(Arena *arena, const ptol_model *model, Surveys surveys);

void add_form_breaches(Arena *arena, ptol_diagnosed_assembly *assembly);
void add_batch_modes(Arena *arena, const ptol_model *model, const ScanBatch *batch, ptol_diagnosis *result);

#endif
