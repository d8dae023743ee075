#include "support/pressing.h"

#include "support/program.h"

const char TWO_PINS[] =
    "polytol: 1\n"
    "parameters: {sigma: 0.01, k1: 10000, k2: 30000}\n"
    "parts:\n"
    "  base:\n"
    "    # BASE\n"
    "    features:\n"
    "      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 60}\n"
    "      pin: {type: shaft, at: [-50, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6,\n"
    "            pattern: {also_at: [[50, 0, 0]]}}\n"
    "  cover:\n"
    "    features:\n"
    "      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 60}\n"
    "      hole: {type: hole, at: [-50, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6.02,\n"
    "             scatter: {translation: sigma}, pattern: {also_at: [[50, 0, 0]]}}\n"
    "  # MORE PARTS\n"
    "joints:\n"
    "  face: {between: [base.face, cover.face]}\n"
    "  left: {between: ['base.pin[1]', 'cover.hole[1]'], stiffness: k1}\n"
    "  right: {between: ['base.pin[2]', 'cover.hole[2]'], stiffness: k2}\n"
    "  # MORE JOINTS\n"
    "assembly: {friction: 0.2, max_force: 100}\n"
    "requirements:\n"
    "  pull: {type: shift, of: 'cover.hole[1]', from: 'base.pin[1]', along: [1, 0, 0], min: -0.0199}\n";

const char HOLE_OUT[] = "feature,dx\ncover.hole[2],0.05\n";

static void release_model(void *model)
{
    ptol_model_free(*(ptol_model **)model);
}

const ptol_model *model_in_file(Arena *arena, const char *path)
{
    ptol_model **model = NEW_RESOURCE(arena, ptol_model *, release_model);
    assert_ok(arena, ptol_model_read(arena->context, path, NULL, model));
    return *model;
}

static void release_diagnosis(void *diagnosis)
{
    ptol_diagnosis_free(*(ptol_diagnosis **)diagnosis);
}

const ptol_diagnosis *diagnosed_file(Arena *arena, const ptol_model *model, const char *path,
                                     const char *rework)
{
    ptol_diagnose_options options = ptol_diagnose_defaults();
    options.rework = &rework;
    options.rework_count = rework != NULL;
    ptol_diagnosis **result = NEW_RESOURCE(arena, ptol_diagnosis *, release_diagnosis);
    assert_ok(arena, ptol_diagnose(arena->context, model, path, &options, result));
    return *result;
}

const ptol_diagnosed_assembly *first_diagnosed(Arena *arena, const ptol_model *model, const char *csv)
{
    return diagnosed_file(arena, model, scratch_file(arena, "parts.csv", csv), NULL)->assemblies[0];
}

const char *export_calculix_flange(Arena *arena)
{
    const char *folder = scratch_folder(arena);
    const Run run = run_shell(arena, "python3 -B polytopes/flange-calculix/export.py '%s'", folder);
    if (run.status != 0) {
        fail_msg("export.py failed: %s", run.errors);
    }
    return folder;
}
