/* Form errors by the minimum zone (ISO 1101), and the modes of a batch. */
#include "analysis/diagnose/shapes/fitting.h"
#include "analysis/diagnose/shapes/shapes.h"

/* A round surface is cut into bands along its axis. One is a section if it has enough points all round. */
enum { BANDS = 40, FEWEST_IN_SECTION = 6, MOST_BATCH_LOBES = 7 };

typedef LIST(const ptol_form_error *) FormErrors;

/* The rows of the twists and the size, with room for `extra` more. */
static Observations observe(Arena *arena, const Mechanism *mechanism, const Survey *survey,
                            Residuals residuals, size_t extra)
{
    const Footprint footprint =
        features_footprint(arena, mechanism, (FeatureRange){survey->ideal.feature, 1}, OF_DERIVED, 0);
    const Twists twists = fit_of(&footprint, all_twists(footprint.centre)).moving;
    const bool sized = feature_class(survey->axes.feature)->size_key != NULL;
    const Observations seen = observations_new(arena, residuals.count, 1, twists.count + sized + extra);
    for (size_t i = 0; i < residuals.count; i++) {
        const ScanPoint *point = &residuals.points[i];
        for (size_t k = 0; k < twists.count + sized; k++) {
            seen.rows[i * seen.columns + k] =
                k < twists.count ? screw_dot(wrench_along(point->at, point->normal), twists.items[k]) : 1;
        }
        seen.values[i] = point->height;
    }
    return seen;
}

/* With the widest zone of that kind that the drawing allows at this size. */
static void add_error(Arena *arena, FormErrors *errors, const Survey *survey, FormKind kind, const char *name,
                      double value)
{
    const Feature *feature = survey->axes.feature;
    double allowed = NAN;
    for (size_t i = 0; i < feature->form.tolerances.count; i++) {
        const Tolerance *tolerance = &feature->form.tolerances.items[i].tolerance;
        const double toward =
            (tolerance->modifier == MAXIMUM_MATERIAL ? 1 : -1) * feature_class(feature)->material;
        const double bonus = (feature->size.high - feature->size.low) / 2 - toward * survey->ideal.size;
        if (feature->form.tolerances.items[i].kind == kind) {
            allowed = fmin(allowed, tolerance->zone +
                                        (tolerance->modifier != REGARDLESS_OF_SIZE ? fmax(0, bonus) : 0));
        }
    }
    PUSH(arena, *errors, KEEP(arena, ptol_form_error, name, value, allowed));
}

/* Returns its roundness, or NaN if the band is no section. `centre` takes its offsets, and its place along
 * the axis. */
static double measure_section(Arena *arena, const Survey *survey, Residuals residuals, Indices band,
                              double centre[3])
{
    const Observations seen = observations_new(arena, band.count, 1, 3);
    unsigned quarters = 0;
    centre[2] = 0;
    for (size_t i = 0; i < band.count; i++) {
        const ScanPoint *point = &residuals.points[band.items[i]];
        double place[2];
        map_place(survey, point->at, point->normal, place);
        quarters |= 1U << (unsigned)fmin(3, 4 * place[0]);
        centre[2] += place[1] / (double)band.count;
        seen.rows[3 * i] = vector_dot(point->normal, survey->axes.axes[0]);
        seen.rows[3 * i + 1] = vector_dot(point->normal, survey->axes.axes[1]);
        seen.rows[3 * i + 2] = 1;
        seen.values[i] = point->height;
    }
    if (band.count < FEWEST_IN_SECTION || quarters != 15) {
        return NAN;
    }
    double solution[MOST_FITTED];
    const double roundness = minimum_zone(arena, &seen, solution);
    fit_least_squares(&seen, solution);
    centre[0] = solution[0];
    centre[1] = solution[1];
    return roundness;
}

/* The points are cut into bands along the axis. Roundness is the worst of any band, and straightness the
 * narrowest cylinder that holds the bands' centres. */
static void measure_sections(Arena *arena, FormErrors *errors, const Survey *survey, Residuals residuals)
{
    Arena *scratch = arena_new(arena);
    Indices bands[BANDS + 1] = {{0}};
    for (size_t i = 0; i < residuals.count; i++) {
        double place[2];
        map_place(survey, residuals.points[i].at, residuals.points[i].normal, place);
        PUSH(scratch, bands[(size_t)(place[1] * BANDS + 0.4321)], i);
    }
    Observations centres = observations_new(scratch, BANDS + 1, 2, 4);
    centres.count = 0;
    double roundness = NAN;
    for (size_t b = 0; b <= BANDS; b++) {
        double centre[3] = {0};
        const double own = measure_section(scratch, survey, residuals, bands[b], centre);
        for (size_t k = 0; k < 2 && !isnan(own); k++) {
            const size_t row = 2 * centres.count + k;
            centres.rows[4 * row + 2 * k] = 1;
            centres.rows[4 * row + 2 * k + 1] = 2 * centre[2] - 1;
            centres.values[row] = centre[k];
        }
        centres.count += isnan(own) ? 0 : 1;
        roundness = fmax(roundness, own);
    }
    double solution[MOST_FITTED];
    add_error(arena, errors, survey, FORM_ROUNDNESS, "roundness", roundness);
    add_error(arena, errors, survey, FORM_STRAIGHTNESS, "straightness",
              centres.count > 2 ? minimum_zone(scratch, &centres, solution) : NAN);
    arena_free(scratch);
}

void measure_form(Arena *arena, const Mechanism *mechanism, Survey *survey, Residuals residuals)
{
    Arena *scratch = arena_new(arena);
    const Feature *feature = survey->axes.feature;
    const Observations seen = observe(scratch, mechanism, survey, residuals, 0);
    double solution[MOST_FITTED];
    const double zone = minimum_zone(scratch, &seen, solution);
    arena_free(scratch);
    FormErrors errors = {0};
    if (feature_class(feature)->shape == SHAPE_FLAT) {
        add_error(arena, &errors, survey, FORM_FLATNESS, "flatness", zone);
    } else if (feature->length == 0) {
        add_error(arena, &errors, survey, FORM_ROUNDNESS, "roundness", zone);
    } else {
        add_error(arena, &errors, survey, FORM_CYLINDRICITY, feature->taper == 0 ? "cylindricity" : "profile",
                  zone);
        measure_sections(arena, &errors, survey, residuals);
    }
    survey->shape->error_count = errors.count;
    survey->shape->errors = errors.items;
}

/* Each sigma is the root mean square of the amplitudes, so that what all the scans share counts too. A shape
 * that the points cannot tell from the others has none. */
const ptol_batch_modes *modes_of_batch(Arena *arena, const Mechanism *mechanism, const Survey *const *batch,
                                       size_t count)
{
    const Form *axes = &batch[0]->axes;
    const bool flat = feature_class(axes->feature)->shape == SHAPE_FLAT;
    Arena *scratch = arena_new(arena);
    FormModes kinds = {0};
    for (ShapeKind kind = FORM_TWIST; kind < FORM_LOBES; kind++) {
        if (flat || (kind == FORM_BOW && axes->feature->length > 0)) {
            PUSH(scratch, kinds, (FormMode){.kind = kind});
        }
    }
    for (size_t lobes = 2; lobes <= MOST_BATCH_LOBES && !flat; lobes++) {
        PUSH(scratch, kinds, (FormMode){FORM_LOBES, lobes, 0});
    }
    LIST(ShapeMode) shapes = {0};
    Indices owners = {0};
    for (size_t i = 0; i < kinds.count; i++) {
        for (size_t which = 0; which < shape_count(axes->feature, kinds.items[i].kind); which++) {
            PUSH(scratch, shapes,
                 (ShapeMode){.kind = kinds.items[i].kind, .order = kinds.items[i].lobes, .which = which});
            PUSH(scratch, owners, i);
        }
    }
    for (size_t b = 0; b < count; b++) {
        const Residuals residuals = {batch[b]->scan.points.count, batch[b]->scan.points.items};
        const Observations seen = observe(scratch, mechanism, batch[b], residuals, shapes.count);
        const size_t first = seen.columns - shapes.count;
        for (size_t i = 0; i < residuals.count * shapes.count; i++) {
            const ScanPoint *point = &residuals.points[i / shapes.count];
            seen.rows[i / shapes.count * seen.columns + first + i % shapes.count] =
                mode_height(axes, &shapes.items[i % shapes.count], point->at, point->normal);
        }
        double solution[MOST_FITTED];
        fit_least_squares(&seen, solution);
        for (size_t k = 0; k < shapes.count; k++) {
            kinds.items[owners.items[k]].sigma +=
                pow(solution[first + k], 2) /
                (double)(count * shape_count(axes->feature, shapes.items[k].kind));
        }
    }
    const char **names = NEW(arena, const char *, kinds.count);
    double *sigmas = NEW(arena, double, kinds.count);
    for (size_t i = 0; i < kinds.count; i++) {
        static const char *const NAMES[] = {[FORM_TWIST] = "twist", [FORM_BOW] = "bow", [FORM_WAVE] = "wave"};
        const FormMode *mode = &kinds.items[i];
        names[i] =
            mode->kind == FORM_LOBES ? text_format(arena, "lobes_%zu", mode->lobes) : NAMES[mode->kind];
        sigmas[i] = sqrt(mode->sigma);
    }
    const ptol_batch_modes *modes = KEEP(arena, ptol_batch_modes, text_copy(arena, axes->feature->name),
                                         count, kinds.count, names, sigmas);
    arena_free(scratch);
    return modes;
}
