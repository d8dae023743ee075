#include "analysis/diagnose/diagnosis.h"
#include "analysis/diagnose/parts.h"
#include "analysis/diagnose/shapes/batch.h"
#include "model/measured/memory.h"
#include "system/form/form.h"

/* Of a requirement's range, relative to its size. */
static const double RANGE_GAP = 1e-6;

static Diagnoser diagnoser_new(Arena *work, Arena *arena, const ptol_model *model,
                               const ptol_diagnose_options *options, Surveys surveys)
{
    const Mechanism *mechanism = model->mechanism;
    if (mechanism != NULL && mechanism->joints.count + mechanism->requirements.count == 0) {
        fail(work, PTOL_BAD_INPUT, "%s: only a mechanism with joints or requirements has parts to diagnose",
             model->name);
    }
    if (mechanism == NULL && options->rework_count > 0) {
        fail(work, PTOL_BAD_INPUT, "%s: only a mechanism has features to rework", model->name);
    }
    System *system = system_with_scans(work, model, scans_of(work, model, surveys));
    if (options->rework_count > 0 && system->stations.count > 0) {
        fail(work, PTOL_BAD_INPUT,
             "%s: rework would move where its steps fasten the parts, which is not followed; diagnose that "
             "step as "
             "a model of its own",
             model->name);
    }
    Plan *plan = plan_of_deviations(work, system, TRUE_CIRCLES);
    plan->value_gap = RANGE_GAP;
    Diagnoser diagnoser = {.work = work,
                           .arena = arena,
                           .system = system,
                           .judge = judge_new(work, plan),
                           .jammed = NEW(work, bool, plan->blocks.list.count)};
    if (mechanism != NULL) {
        diagnoser.inspection = inspection_new(work, system);
        diagnoser.separation = separation_new(work, plan);
        diagnoser.measured = NEW(work, bool, mechanism->features.count);
    }
    for (size_t i = 0; mechanism != NULL && i < mechanism->adjustments.count; i++) {
        add_note(
            work, &system->warnings,
            "No size is chosen for '%s' here: it is as measured, or else as drawn, and is not inspected.",
            mechanism->adjustments.items[i].name);
    }
    if (options->rework_count > 0) {
        diagnoser.reworking = reworking_new(work, system, options->rework, options->rework_count);
    }
    return diagnoser;
}

/* With points alone, each file of a feature is an assembly. */
/* What all the files say: of whole features, and of their points. */
typedef struct {
    Measured files;
    ScanBatch scans;
} Inspected;

/* The shapes go into `arena`, and the rest into `work`. */
static Inspected read_inspected(Arena *work, Arena *arena, const ptol_model *model, const char *path,
                                const InspectionFile *given, const ptol_diagnose_options *options,
                                Remarks remarks)
{
    const TableOptions tables = measured_tables(work, model, options);
    Inspected read = {.scans = survey_batch(work, arena, model, options, tables, remarks)};
    if (path != NULL || given != NULL || options->file_count > 0 || read.scans.count == 0) {
        read.files = read_measured_with(work, model, path, given, options, tables, remarks);
    } else {
        expect_renamings_used(work, options->points[0].path, &tables);
    }
    add_surveyed(work, &read.scans, &read.files.assemblies, remarks);
    return read;
}

/* Shapes are constants of the system, so each such assembly has a system of its own. */
static ptol_diagnosed_assembly *diagnose_shapes(const Diagnoser *plain, const ptol_diagnose_options *options,
                                                Surveys surveys, const MeasuredAssembly *measured)
{
    Arena *work = arena_new(plain->work);
    const Diagnoser diagnoser = diagnoser_new(work, plain->arena, plain->system->model, options, surveys);
    take_parts(&diagnoser, measured);
    const double *parts = COPY(work, double, diagnoser.judge->point, diagnoser.system->deviations.count);
    ptol_diagnosed_assembly *assembly = diagnose_parts(&diagnoser, measured);
    if (judge_has_stalled(diagnoser.judge)) {
        fail_on_rounding(work);
    }
    find_spots(plain->arena, diagnoser.system, parts, surveys, assembly);
    add_form_breaches(plain->arena, assembly);
    arena_free(work);
    return assembly;
}

const System *system_of_parts(Arena *arena, const ptol_model *model, const ptol_diagnose_options *options,
                              const double **parts)
{
    if (model->mechanism == NULL) {
        fail(arena, PTOL_BAD_INPUT, "%s: only a mechanism has measured parts", model->name);
    }
    Names notes = {0};
    Names warnings = {0};
    const Inspected read =
        read_inspected(arena, arena, model, NULL, NULL, options, (Remarks){&notes, &warnings});
    const ScanBatch scans = read.scans;
    const MeasuredAssemblies all = read.files.assemblies;
    Names names = {0};
    for (size_t i = 0; i < all.count; i++) {
        PUSH(arena, names, all.items[i].name);
        if (options->assembly != NULL ? text_equal(options->assembly, names.items[i]) : all.count == 1) {
            const Diagnoser diagnoser =
                diagnoser_new(arena, arena, model, options, scans.count > 0 ? scans.items[i] : (Surveys){0});
            take_parts(&diagnoser, &all.items[i]);
            for (size_t k = 0; k < notes.count + warnings.count; k++) {
                const bool note = k < notes.count;
                add_note(arena, note ? &diagnoser.system->notes : &diagnoser.system->warnings, "%s",
                         note ? notes.items[k] : warnings.items[k - notes.count]);
            }
            *parts = diagnoser.judge->point;
            return diagnoser.system;
        }
    }
    fail(arena, PTOL_BAD_INPUT, "a resultant is of one of the measured assemblies, so name it; %s",
         text_suggest(arena, options->assembly != NULL ? options->assembly : "", names.items, names.count));
}

/* Sizes and places say nothing of a shape, which may jam parts that they let fit. */
static void warn_of_unmeasured_form(Arena *arena, System *system, ScanBatch batch)
{
    const Mechanism *mechanism = system->model->mechanism;
    const Scan *const *scans = batch.count > 0 ? scans_of(arena, system->model, batch.items[0]) : NULL;
    Names callouts = {0};
    for (size_t i = 0; mechanism != NULL && i < 2 * mechanism->joints.count; i++) {
        const size_t index = mechanism->joints.items[i / 2].features[i % 2];
        const FormLimits limits = form_limits(mechanism, &mechanism->features.items[index]);
        if (limits_leave_form(&limits) && (scans == NULL || scans[index] == NULL)) {
            add_note(arena, &callouts, "%s", mechanism->features.items[index].callout);
        }
    }
    note_callouts(arena, &system->warnings, "No points give the shape of", callouts,
                  ", so form is taken as perfect there. Give them with --points, or measure mating sizes.");
}

static ptol_diagnosis *diagnose(Arena *work, const ptol_model *model, const char *path,
                                const InspectionFile *given, const ptol_diagnose_options *asked)
{
    ptol_diagnose_options chosen = ptol_diagnose_defaults();
    copy_options(work, &chosen, asked);
    const ptol_diagnose_options *options = &chosen;
    const Diagnoser diagnoser = diagnoser_new(work, arena_new(work), model, options, (Surveys){0});
    System *system = diagnoser.system;
    const bool has_parts = model->mechanism != NULL;
    const Inspected read = read_inspected(work, diagnoser.arena, model, path, given, options,
                                          (Remarks){&system->notes, &system->warnings});
    const ScanBatch scans = read.scans;
    const Measured files = read.files;
    const MeasuredAssemblies measured = files.assemblies;
    ptol_diagnosis *result = NEW_HANDLE(diagnoser.arena, ptol_diagnosis);
    const ptol_diagnosed_assembly **assemblies =
        NEW(diagnoser.arena, const ptol_diagnosed_assembly *, measured.count);
    const char **names = NEW(work, const char *, measured.count);
    for (size_t i = 0; i < measured.count; i++) {
        names[i] = measured.items[i].name;
        if (options->assembly == NULL || text_equal(options->assembly, names[i])) {
            assemblies[result->assembly_count] =
                scans.count > 0
                    ? diagnose_shapes(&diagnoser, options, scans.items[i], &measured.items[i])
                    : (has_parts ? diagnose_parts : diagnose_values)(&diagnoser, &measured.items[i]);
            result->fitting_count += assemblies[result->assembly_count++]->fits;
        }
    }
    if (judge_has_stalled(diagnoser.judge)) {
        fail_on_rounding(work);
    }
    if (result->assembly_count == 0 && options->assembly != NULL) {
        fail_at(work,
                (Place){.file = path != NULL              ? path
                                : options->file_count > 0 ? options->files[0].path
                                                          : options->points[0].path},
                "there is no assembly '%s'; %s", options->assembly,
                text_suggest(work, options->assembly, names, measured.count));
    }
    result->assemblies = assemblies;
    if (options->pairing == PTOL_PAIR_ALL && files.lots.count > 1 && options->assembly == NULL) {
        result->selection = select_assemblies(diagnoser.arena, &files, assemblies);
    }
    add_batch_modes(diagnoser.arena, model, &scans, result);
    warn_of_unmeasured_form(work, system, scans);
    result->yields = system_yields(system);
    result->max_force = has_parts ? model->mechanism->max_force : INFINITY;
    judge_add_notes(work, diagnoser.judge, &system->notes);
    result->summary = summarise(diagnoser.arena, system);
    return result;
}

ptol_status ptol_diagnose(ptol_context *context, const ptol_model *model, const char *measured_path,
                          const ptol_diagnose_options *options, ptol_diagnosis **result)
{
    ENTER(context, arena);
    *result = diagnose(arena, model, measured_path, NULL, options);
    handle_release(*result);
    return LEAVE();
}

ptol_status ptol_diagnose_table(ptol_context *context, const ptol_model *model,
                                const ptol_measured_table *table, const ptol_diagnose_options *options,
                                ptol_diagnosis **result)
{
    ENTER(context, arena);
    *result = diagnose(arena, model, PARTS_IN_MEMORY, inspection_of_table(arena, table), options);
    handle_release(*result);
    return LEAVE();
}

ptol_status ptol_diagnose_parts(ptol_context *context, const ptol_model *model,
                                const ptol_parts *const *assemblies, size_t count,
                                const ptol_diagnose_options *options, ptol_diagnosis **result)
{
    ENTER(context, arena);
    *result = diagnose(arena, model, PARTS_IN_MEMORY, inspection_of_parts(arena, assemblies, count), options);
    handle_release(*result);
    return LEAVE();
}

void ptol_diagnosis_free(ptol_diagnosis *result)
{
    handle_free(result);
}
