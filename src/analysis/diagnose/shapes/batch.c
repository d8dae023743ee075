#include "analysis/diagnose/shapes/batch.h"

#include "base/tolerances.h"

ScanBatch survey_batch(Arena *work, Arena *arena, const ptol_model *model,
                       const ptol_diagnose_options *options, TableOptions tables, Remarks remarks)
{
    const PointsRequest request = {model->millimetre, tables, remarks, work};
    ScanBatch batch = {0};
    if (options->points_count > 0 && model->mechanism == NULL) {
        fail(work, PTOL_BAD_INPUT, "%s: only a mechanism has features that points can be of", model->name);
    }
    if (options->points_count > 0 && model->mechanism->pose_count > 1) {
        fail(work, PTOL_BAD_INPUT, "%s: points are of one pose; choose it with --set", model->name);
    }
    LIST(Surveys) features = {0};
    for (size_t i = 0; i < options->points_count; i++) {
        const ptol_points_file *file = &options->points[i];
        const size_t index = find_feature(work, model->mechanism, (Place){.file = file->path}, file->feature);
        size_t k = 0;
        while (k < features.count && features.items[k].items[0].ideal.feature != index) {
            k++;
        }
        if (k == features.count) {
            PUSH(work, features, (Surveys){0});
        }
        PUSH(work, features.items[k], survey_feature(work, arena, model, index, file->path, &request));
    }
    for (size_t k = 0; k < features.count; k++) {
        const Surveys own = features.items[k];
        if (own.count != features.items[0].count) {
            fail_at(work, own.items[0].ideal.place,
                    "'%s' has %zu file%s of points, and '%s' has %zu; give each one for each assembly",
                    own.items[0].axes.feature->name, own.count, own.count == 1 ? "" : "s",
                    features.items[0].items[0].axes.feature->name, features.items[0].count);
        }
        for (size_t i = 0; i < own.count; i++) {
            if (k == 0) {
                PUSH(work, batch, (Surveys){0});
            }
            PUSH(work, batch.items[i], own.items[i]);
        }
    }
    return batch;
}

static void add_survey(Arena *arena, const Survey *survey, MeasuredAssembly *assembly, Remarks remarks)
{
    for (size_t i = 0; i < assembly->measurements.count; i++) {
        if (assembly->measurements.items[i].feature == survey->ideal.feature) {
            add_note(arena, remarks.warnings,
                     "%s has both a row of measurements and points. Its points are used.",
                     survey->axes.feature->name);
            assembly->measurements.items[i] = survey->ideal;
            return;
        }
    }
    PUSH(arena, assembly->measurements, survey->ideal);
}

void add_surveyed(Arena *arena, const ScanBatch *batch, MeasuredAssemblies *assemblies, Remarks remarks)
{
    if (batch->count == 0) {
        return;
    }
    for (size_t i = assemblies->count == 0 ? 0 : batch->count; i < batch->count; i++) {
        PUSH(arena, *assemblies, (MeasuredAssembly){.name = text_format(arena, "scan %zu", i + 1)});
    }
    if (assemblies->count != batch->count) {
        fail_at(arena, batch->items[0].items[0].ideal.place,
                "the measured parts make %zu assemblies, and the points %zu; give a feature one file of "
                "points for each",
                assemblies->count, batch->count);
    }
    for (size_t i = 0; i < batch->count; i++) {
        assemblies->items[i].measurements.items =
            COPY(arena, Measurement, assemblies->items[i].measurements.items,
                 assemblies->items[i].measurements.count);
        assemblies->items[i].measurements.capacity = assemblies->items[i].measurements.count;
        for (size_t k = 0; k < batch->items[i].count; k++) {
            add_survey(arena, &batch->items[i].items[k], &assemblies->items[i], remarks);
        }
    }
    add_note(arena, remarks.notes,
             "A measured shape touches on a mesh, each point of which is as high as the highest measured "
             "near it. Its "
             "place and size are inspected on the feature that least squares fit to it.");
}

const Scan *const *scans_of(Arena *arena, const ptol_model *model, Surveys surveys)
{
    if (surveys.count == 0) {
        return NULL;
    }
    const Scan **scans = NEW(arena, const Scan *, model->mechanism->features.count);
    for (size_t i = 0; i < surveys.count; i++) {
        scans[surveys.items[i].ideal.feature] = &surveys.items[i].scan;
    }
    return scans;
}

void add_form_breaches(Arena *arena, ptol_diagnosed_assembly *assembly)
{
    LIST(const ptol_breach *)
    breaches = {COPY(arena, const ptol_breach *, assembly->breaches, assembly->breach_count),
                assembly->breach_count, assembly->breach_count};
    for (size_t i = 0; i < assembly->shape_count; i++) {
        const ptol_measured_shape *shape = assembly->shapes[i];
        for (size_t k = 0; k < shape->error_count; k++) {
            const ptol_form_error *error = shape->errors[k];
            if (error->value > error->allowed + LIMIT_ALLOWANCE) {
                PUSH(arena, breaches,
                     KEEP(arena, ptol_breach, shape->ideal->feature, error->name,
                          error->value - error->allowed));
            }
        }
    }
    assembly->breach_count = breaches.count;
    assembly->breaches = breaches.items;
}

void add_batch_modes(Arena *arena, const ptol_model *model, const ScanBatch *batch, ptol_diagnosis *result)
{
    if (batch->count < 2) {
        return;
    }
    const ptol_batch_modes **modes = NEW(arena, const ptol_batch_modes *, batch->items[0].count);
    const Survey **surveys = NEW(arena, const Survey *, batch->count);
    for (size_t k = 0; k < batch->items[0].count; k++) {
        for (size_t i = 0; i < batch->count; i++) {
            surveys[i] = &batch->items[i].items[k];
        }
        modes[k] = modes_of_batch(arena, model->mechanism, surveys, batch->count);
    }
    result->batch_count = batch->items[0].count;
    result->batches = modes;
}
