#include "report/html/words.h"

/* `moving` is as in "of the cover relative to the base". */
static const char *define_measure(Arena *arena, MeasureType type, const char *moving, Vector at,
                                  Vector direction)
{
    if (type == MEASURE_ROTATION) {
        return text_format(arena, "This is the rotation %s, about %s.", moving, show_point(arena, direction));
    }
    return text_format(arena, "This is the shift %s, at %s and %s %s.", moving, show_point(arena, at),
                       type == MEASURE_RADIAL ? "square to" : "along", show_point(arena, direction));
}

static const char *define_on_features(Arena *arena, const Mechanism *mechanism,
                                      const Requirement *requirement)
{
    Names names = {0};
    for (size_t i = 0; i < requirement->features.count; i++) {
        PUSH(arena, names, mechanism->features.items[requirement->features.items[i]].name);
    }
    const char *all = text_join(arena, names.items, names.count, "and");
    const char *moving =
        text_format(arena, "of %s", text_join(arena, names.items, names.count, "relative to"));
    const Vector at = vector_add(mechanism->origin, 1, requirement->at);
    switch (requirement->type) {
    case REQUIREMENT_SHIFT:
        return define_measure(arena, MEASURE_SHIFT, moving, at, requirement->direction.unit);
    case REQUIREMENT_ROTATION:
        return define_measure(arena, MEASURE_ROTATION, moving, at, requirement->direction.unit);
    case REQUIREMENT_RADIAL:
        return define_measure(arena, MEASURE_RADIAL, moving, at, requirement->direction.unit);
    case REQUIREMENT_GAP:
        return text_format(arena, "This is the smallest gap between %s.", all);
    case REQUIREMENT_COMMON_ZONE:
        return text_format(arena, "This is the diameter of the smallest cylinder that holds the axes of %s.",
                           all);
    case REQUIREMENT_POLYTOPE:
        return text_format(
            arena, "This is how far the displacement %s reaches beyond its functional polytope.", moving);
    case REQUIREMENT_CYLINDRICITY:
        return text_format(arena, "This is the cylindricity of %s.", all);
    case REQUIREMENT_INTERFERENCE:
        break;
    }
    return text_format(arena, "This is the interference of the press fit between %s.", all);
}

const char *define_requirement(Arena *arena, const ptol_model *model, size_t index)
{
    if (model->mechanism != NULL) {
        return define_on_features(arena, model->mechanism, &model->mechanism->requirements.items[index]);
    }
    if (model->chain != NULL) {
        const Measure *measure = &model->chain->requirements.items[index];
        return define_measure(arena, measure->type, "of the chain's end", measure->at, measure->direction);
    }
    if (model->stack != NULL) {
        return "This is the sum of the rows, each times its sensitivity.";
    }
    const Node *requirements = node_find(model->document, "requirements");
    const Node *own = node_find(requirements, model->equations->requirements.items[index].limits.name);
    const Node *value = own != NULL ? node_find(own, "value") : NULL;
    return value != NULL ? text_format(arena, "This is %s.", value->text) : "";
}
