/* A surface in a sample: a sum of shapes, each with a normal amplitude. docs/form.md gives the rules. */
#include <complex.h>

#include "system/form/mesh.h"
#include "system/form/scan.h"
#include "system/scatter/scatter.h"

/* The Legendre polynomials, with the second scaled so that its sag is 1. */
static double legendre(size_t degree, double x)
{
    const double values[] = {1, x, 1.0 / 3 - x * x, (5 * x * x - 3) * x / 2};
    return values[degree];
}

size_t shape_count(const Feature *feature, ShapeKind kind)
{
    return kind == FORM_POINT ? feature->points.count : kind == FORM_TWIST ? 1 : kind == FORM_WAVE ? 4 : 2;
}

static size_t nearest_point(const Feature *feature, Vector point)
{
    size_t nearest = 0;
    for (size_t i = 1; i < feature->points.count; i++) {
        const SurfacePoint *points = feature->points.items;
        nearest =
            vector_distance(points[i].at, point) < vector_distance(points[nearest].at, point) ? i : nearest;
    }
    return nearest;
}

double mode_height(const Form *form, const ShapeMode *mode, Vector point, Vector normal)
{
    const Feature *feature = form->feature;
    const Vector arm = vector_from(form->centre, point);
    if (mode->kind == FORM_POINT) {
        return nearest_point(feature, point) == mode->which ? vector_length(normal) : 0;
    }
    if (mode->kind == FORM_LOBES) {
        const double complex radial =
            feature_class(feature)->material * hypot(1, feature->taper) *
            (vector_dot(normal, form->axes[0]) + I * vector_dot(normal, form->axes[1]));
        const double complex wave = cabs(radial) > 0 ? cpow(radial, (double)mode->order) : 0;
        return mode->which == 0 ? creal(wave) : cimag(wave);
    }
    if (feature_class(feature)->shape == SHAPE_AXIS) {
        const double along = 2 * vector_dot(arm, feature->direction.unit) / feature->length;
        return (0.5 - along * along) * vector_dot(normal, form->axes[mode->which]);
    }
    const size_t degree = mode->kind == FORM_WAVE ? 3 : 2;
    const size_t across = mode->kind == FORM_TWIST ? 1
                          : mode->kind == FORM_BOW ? 2 * mode->which
                                                   : mode->which;
    return legendre(degree - across, vector_dot(arm, form->axes[0])) *
           legendre(across, vector_dot(arm, form->axes[1])) * vector_dot(normal, feature->direction.unit);
}

/* With `only`, of the modes of that limit alone. */
static Cone heights_of(Arena *arena, const Form *form, const Element *element, const FormLimit *only)
{
    Cone heights = {.rank = element->rank};
    for (size_t row = 0; row <= element->rank && form != NULL; row++) {
        const Vector normal =
            row == 0 ? element->normal : vector_scale(element->lateral, element->across[row - 1]);
        Sum sum = {.arena = arena};
        for (const ShapeMode *mode = form->modes.items; mode < form->modes.items + form->modes.count;
             mode++) {
            const double height =
                only == NULL || mode->limit == only ? mode_height(form, mode, element->centre, normal) : 0;
            sum_add(&sum, fabs(height) > 1e-9 ? height : 0, mode->amplitude);
        }
        sum_add(&sum, row == 0 && only == NULL ? -1 : 0, form->sink);
        heights.rows[row] = sum_finish(&sum);
    }
    return heights;
}

Cones form_heights(Arena *arena, const Form *form, Elements mesh, double sign)
{
    const double *scanned = form != NULL && form->scan != NULL
                                ? scan_heights(arena, form->feature, form->scan, mesh, sign)
                                : NULL;
    Cones heights = {0};
    for (size_t i = 0; i < mesh.count; i++) {
        PUSH(arena, heights,
             scanned != NULL ? (Cone){0, {affine_constant(scanned[i])}}
                             : heights_of(arena, form, &mesh.items[i], NULL));
    }
    return heights;
}

/* A face's first axis is along the longest side of its outline. */
void find_form_axes(Form *form, Spots bounds)
{
    const Feature *feature = form->feature;
    const Shape shape = feature_class(feature)->shape;
    const Vector normal =
        shape == SHAPE_CENTRE || shape == SHAPE_POINTS ? vector_unit(2) : feature->direction.unit;
    form->centre = vector_add(feature->at, feature->length / 2, normal);
    vector_complete(normal, form->axes);
    double longest = 0;
    for (size_t i = 0; i < bounds.count && shape == SHAPE_FLAT; i++) {
        const Vector side =
            vector_from(bounds.items[i].element.centre, bounds.items[(i + 1) % bounds.count].element.centre);
        if (vector_length(side) > 1.000001 * longest) {
            longest = vector_length(side);
            form->axes[0] = vector_normalise(side);
            form->axes[1] = vector_cross(normal, form->axes[0]);
        }
    }
    for (size_t k = 0; k < 2 && shape == SHAPE_FLAT; k++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t i = 0; i < bounds.count; i++) {
            const double along =
                vector_dot(vector_from(form->centre, bounds.items[i].element.centre), form->axes[k]);
            low = fmin(low, along - feature->radius);
            high = fmax(high, along + feature->radius);
        }
        form->centre = vector_add(form->centre, (low + high) / 2, form->axes[k]);
        form->axes[k] = vector_scale(high - low > 1e-6 * longest ? 2 / (high - low) : 0, form->axes[k]);
    }
}

static FormModes usual_modes(Arena *arena, const Form *form, const FormLimit *limit)
{
    const Shape shape = feature_class(form->feature)->shape;
    const bool both = limit == &form->limits.both;
    FormModes modes = {0};
    if (limit == &form->limits.lobes || (both && form->limits.lobes.key == NULL)) {
        PUSH(arena, modes, (FormMode){FORM_LOBES, 2, 1});
        PUSH(arena, modes, (FormMode){FORM_LOBES, 3, 1});
    }
    if (limit == &form->limits.warp || (both && form->limits.warp.key == NULL && form->feature->length > 0)) {
        PUSH(arena, modes,
             (FormMode){shape == SHAPE_POINTS ? FORM_POINT : FORM_BOW, 0, shape == SHAPE_AXIS ? 2 : 1.5});
    }
    if (shape == SHAPE_FLAT) {
        PUSH(arena, modes, (FormMode){FORM_TWIST, 0, 1});
        PUSH(arena, modes, (FormMode){FORM_WAVE, 0, 1});
    }
    return modes;
}

/* Scales the sigmas of a limit's modes, so that the largest at any point is zone / (6 Cp). */
static void scale_to_zone(FeatureCompiler *compiler, const Form *form, const FormLimit *limit, Spots bounds,
                          size_t first)
{
    Deviation *deviations = compiler->system->deviations.items;
    const Spots mesh = mesh_of_feature(compiler->arena, bounds, form->feature, form);
    double largest = 0;
    for (size_t i = 0; i < mesh.count; i++) {
        const Cone heights = heights_of(compiler->arena, form, &mesh.items[i].element, limit);
        const Affine height = heights.rows[heights.rank > 0];
        double variance = 0;
        for (size_t k = 0; k < height.count; k++) {
            variance += pow(height.terms[k].factor * deviations[height.terms[k].variable].sigma, 2);
        }
        largest = fmax(largest, sqrt(variance));
    }
    for (size_t i = first; i < compiler->system->deviations.count; i++) {
        deviations[i].sigma *= largest > 0 ? limit->zone / (6 * limit->process->cp) / largest : 0;
    }
}

/* A shape passes if its zone can float, and grow if it is round, to where it holds it. */
static void inspect_shape(FeatureCompiler *compiler, size_t index, const Form *form, const FormLimit *limit,
                          Spots bounds)
{
    Arena *arena = compiler->arena;
    const Deviation floats = {.source = NO_SOURCE, .floats = true};
    const Spots mesh = mesh_of_feature(compiler->arena, bounds, form->feature, form);
    const Footprint footprint = footprint_of(arena, compiler->mechanism, elements_at(arena, mesh));
    const TwistFit fit = fit_of(&footprint, all_twists(footprint.centre));
    const Motion floating = with_deviations(compiler, (Motion){0}, &fit.moving, floats);
    const bool round = limit != &form->limits.warp;
    const Affine growth = round ? new_deviation(compiler, floats) : affine_constant(0);
    const ZoneWidth width = {
        .feature = index, .key = limit->key, .half_width = limit->zone / 2, .modifier = limit->modifier};
    Cones cones = {0};
    for (size_t i = 0; i < mesh.count; i++) {
        const Element *element = &mesh.items[i].element;
        const Cone heights = heights_of(arena, form, element, limit);
        Cone cone = element_movement(arena, element, floating, affine_constant(0), 0);
        for (size_t row = 0; row <= cone.rank; row++) {
            cone.rows[row] = affine_add(arena, cone.rows[row], 1, heights.rows[row]);
        }
        cone = cone.rank > 0 ? cone
                             : (Cone){1, {affine_constant(0), affine_add(arena, cone.rows[0], 1, growth)}};
        cone.rows[0] = zone_room(compiler, width);
        PUSH(arena, cones, cone);
    }
    const size_t first = compiler->system->zones.count;
    add_zones(compiler, width, cones);
    inspect_zones(arena, compiler->system, (Span){first, compiler->system->zones.count}, limit->process);
}

static void add_modes(FeatureCompiler *compiler, Form *form, const FormLimit *limit, Spots bounds)
{
    const FormModes modes = limit->modes.count > 0 ? limit->modes : usual_modes(compiler->arena, form, limit);
    const size_t first = compiler->system->deviations.count;
    const size_t source = source_of(compiler, form->feature, limit->key);
    for (size_t i = 0; i < modes.count; i++) {
        const FormMode *mode = &modes.items[i];
        for (size_t which = 0; which < shape_count(form->feature, mode->kind); which++) {
            const Affine amplitude =
                new_deviation(compiler, (Deviation){.sigma = mode->sigma, .source = source});
            PUSH(compiler->arena, form->modes, (ShapeMode){mode->kind, mode->lobes, which, amplitude, limit});
        }
    }
    if (limit->modes.count == 0) {
        scale_to_zone(compiler, form, limit, bounds, first);
    }
}

/* Within an envelope, the size that scatters is the mating size. So the surface sinks by the heights of its
 * lobes and its bow, each of which is a pair of modes. */
static Affine sink_of(FeatureCompiler *compiler, const Form *form, Spots bounds)
{
    Arena *arena = compiler->arena;
    Support support = {.in_samples_only = true};
    Affine sink = {0};
    if (feature_class(form->feature)->shape == SHAPE_FLAT) {
        support.points = form_heights(
            arena, form, elements_at(arena, mesh_of_feature(compiler->arena, bounds, form->feature, form)),
            1);
        add_rest(&compiler->rests, &support, &sink);
        return sink;
    }
    for (const ShapeMode *mode = form->modes.items; mode < form->modes.items + form->modes.count; mode += 2) {
        Cone pair = {2, {affine_constant(0), mode[0].amplitude, mode[1].amplitude}};
        support.points = (Cones){&pair, 1, 1};
        Affine length;
        add_rest(&compiler->rests, &support, &length);
        sink = affine_add(arena, sink, mode->kind == FORM_BOW ? 0.5 : 1, length);
    }
    return sink;
}

void scatter_form(FeatureCompiler *compiler, size_t index, Form *form)
{
    const FormLimit *const limits[] = {&form->limits.warp, &form->limits.lobes, &form->limits.both};
    const Spots bounds = spots_of_feature(compiler->arena, compiler->mechanism, index);
    find_form_axes(form, bounds);
    for (size_t i = 0; i < COUNT(limits); i++) {
        if (limits[i]->key != NULL) {
            add_modes(compiler, form, limits[i], bounds);
        }
    }
    for (size_t i = 0; i < COUNT(limits); i++) {
        if (limits[i]->key != NULL && process_scraps(limits[i]->process)) {
            inspect_shape(compiler, index, form, limits[i], bounds);
        }
    }
    if (form->limits.envelope && form->modes.count > 0) {
        form->sink = sink_of(compiler, form, bounds);
    }
}
