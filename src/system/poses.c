#include "system/poses.h"

#include "model/mechanism/poses.h"
#include "system/form/form.h"

/* How a later pose has moved a feature, whose own point goes from `before` to `after`. */
typedef struct {
    Arena *arena;
    const Placement *turn;
    Vector before, after;
} PoseMove;

/* The feature turns about its own point, and shifts there, as it did before its part was moved. */
static Motion turned_motion(const PoseMove *move, Motion motion)
{
    Arena *arena = move->arena;
    Motion turned = {0};
    for (int axis = 0; axis < 3; axis++) {
        const Vector own = vector_unit(axis);
        turned = motion_plus(arena, turned, motion_measure(arena, motion, wrench_about(own)),
                             twist_about(move->after, move->turn->axes[axis]));
        turned = motion_plus(arena, turned, motion_measure(arena, motion, wrench_along(move->before, own)),
                             twist_along(move->turn->axes[axis]));
    }
    return turned;
}

static Bands turned_bands(const PoseMove *move, Bands bands)
{
    Bands turned = {0};
    for (size_t i = 0; i < bands.count; i++) {
        Band band = bands.items[i];
        band.offset = turned_motion(move, band.offset);
        PUSH(move->arena, turned, band);
    }
    return turned;
}

/* The same shape. Where it touches is found again at each pose. */
static Form *turned_form(const PoseMove *move, const Form *made, const Feature *feature)
{
    Form *form = COPY(move->arena, Form, made, 1);
    form->feature = feature;
    form->bands = turned_bands(move, made->bands);
    form->tangents = turned_bands(move, made->tangents);
    form->axis_zones.items = COPY(move->arena, AxisZone, made->axis_zones.items, made->axis_zones.count);
    for (size_t i = 0; i < form->axis_zones.count; i++) {
        form->axis_zones.items[i].stray = turned_motion(move, made->axis_zones.items[i].stray);
    }
    form->high_points.items = NULL;
    form->high_points.count = form->high_points.capacity = 0;
    form->centre =
        vector_add(move->after, 1, placed_direction(move->turn, vector_from(move->before, made->centre)));
    for (size_t k = 0; k < 2; k++) {
        form->axes[k] = placed_direction(move->turn, made->axes[k]);
    }
    return form;
}

void repeat_features(Arena *arena, System *system)
{
    const Mechanism *mechanism = system->model->mechanism;
    const Feature *features = mechanism->features.items;
    for (size_t i = count_original_features(mechanism); i < mechanism->features.count; i++) {
        const size_t original = original_feature(mechanism, i);
        const PoseMove move = {arena, &mechanism->parts.items[features[i].part].turn, features[original].at,
                               features[i].at};
        const FeatureState *made = &system->features[original];
        system->features[i] =
            (FeatureState){.motion = turned_motion(&move, made->motion),
                           .size = made->size,
                           .form = made->form != NULL ? turned_form(&move, made->form, &features[i]) : NULL};
    }
}

void gather_poses(Arena *arena, System *system)
{
    Names *posed = &system->posed;
    for (size_t i = 0; system->model->mechanism->pose_count > 1 && i < system->outputs.count; i++) {
        Output *output = &system->outputs.items[i];
        const char *name = name_without_pose(output->name);
        while (output->posed < posed->count && !text_equal(posed->items[output->posed], name)) {
            output->posed++;
        }
        if (output->posed == posed->count) {
            PUSH(arena, *posed, name);
        }
    }
}
