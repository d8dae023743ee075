#include "system/form/witness.h"

#include "system/form/mesh.h"

typedef LIST(const ptol_shape_point *) ShapePoints;

static void add_point(Arena *arena, ShapePoints *points, const System *system, Vector at, double height)
{
    ptol_shape_point *point = KEEP(arena, ptol_shape_point, .height = height + 0.0);
    vector_store(vector_add(at, 1, system->origin), point->at);
    PUSH(arena, *points, point);
}

/* The lowest that all the bands allow. */
static double floor_at(Arena *arena, const Form *form, const Element *element, const double *point)
{
    double height = -INFINITY;
    for (const Band *band = form->bands.items; band < form->bands.items + form->bands.count; band++) {
        const Cone middle = element_movement(arena, element, band->offset, affine_constant(0), 0);
        height = fmax(height, affine_value(middle.rows[0], point) - band->half);
    }
    return height;
}

static Elements points_of(Arena *arena, Spots spots)
{
    Elements points = {0};
    for (const Spot *spot = spots.items; spot < spots.items + spots.count; spot++) {
        if (spot->element.rank == 0) {
            PUSH(arena, points, spot->element);
        }
        for (size_t k = 0; k < 2 * spot->element.rank; k++) {
            PUSH(arena, points,
                 element_toward(&spot->element,
                                vector_scale(k % 2 == 0 ? 1 : -1, spot->element.across[k / 2])));
        }
    }
    return points;
}

/* A face that carries something is low round its outline, and rises to its high points. Any other stands out
 * evenly. */
static void add_worst_shape(Arena *arena, ShapePoints *points, const System *system, const Form *form,
                            Elements outline, const double *point)
{
    Arena *scratch = arena_new(arena);
    for (size_t i = 0; i < form->high_points.count; i++) {
        add_point(arena, points, system, form->high_points.items[i].at,
                  affine_value(form->high_points.items[i].height, point));
    }
    for (size_t i = 0; i < outline.count && feature_class(form->feature)->size_key == NULL; i++) {
        const Element *element = &outline.items[i];
        const Cone raised =
            element_movement(scratch, element, form->bands.items[form->raised].offset, affine_constant(0), 0);
        const double forward = affine_value(raised.rows[0], point) + affine_value(form->raise, point);
        add_point(
            arena, points, system, element->centre,
            fmax(floor_at(scratch, form, element, point), form->high_points.count > 0 ? -INFINITY : forward));
    }
    arena_free(scratch);
}

void describe_shape(Arena *arena, const System *system, size_t feature, const double *point,
                    ptol_measurement *measurement)
{
    const Form *form = system->features[feature].form;
    measurement->mating_size = NAN;
    if (form == NULL) {
        return;
    }
    Arena *scratch = arena_new(arena);
    const Spots bounds = spots_of_feature(scratch, system->model->mechanism, feature);
    const double material = feature_class(form->feature)->material;
    ShapePoints points = {0};
    double growth = fabs(affine_value(form->lobing, point)) + affine_value(form->bow, point);
    if (system->shapes == SHAPES_AT_WORST) {
        add_worst_shape(arena, &points, system, form, points_of(scratch, bounds), point);
    } else {
        const Elements own = points_of(scratch, mesh_of_feature(scratch, bounds, form->feature, form));
        const Cones heights = form_heights(scratch, form, own, 1);
        for (size_t i = 0; i < own.count; i++) {
            add_point(arena, &points, system, own.items[i].centre,
                      affine_value(heights.items[i].rows[0], point));
        }
        growth = NAN;
    }
    arena_free(scratch);
    measurement->mating_size = measurement->size + material * growth;
    measurement->shape_count = points.count;
    measurement->shape = points.items;
}
