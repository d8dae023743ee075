#include "system/surface/elements.h"

/* On a cone whose radius grows by t along its axis a, the normal at the spoke u is (u - t a) / sqrt(1 + t^2),
 * turned inward for a hole. A unit of diameter moves the point by u / 2, and so by half that cosine along its
 * normal. A cylinder, a sphere and a slot have t = 0. */
Element element_at(const Feature *feature, Vector point)
{
    const FeatureClass *class = feature_class(feature);
    const Vector direction = feature->direction.unit;
    const double height = vector_dot(vector_from(feature->at, point), direction);
    const double cosine = 1 / hypot(1, feature->taper);
    Element element = {.centre = feature->at,
                       .reach = dimension_middle(feature->size) / 2,
                       .lateral = class->material * cosine,
                       .by_size = class->material * cosine / 2};
    if (class->shape == SHAPE_FLAT) {
        element.centre = vector_add(point, -height, direction);
        element.rank = class->size_key != NULL;
        *(element.rank > 0 ? element.across : &element.normal) = direction;
    } else if (class->shape == SHAPE_AXIS) {
        element.centre = vector_add(feature->at, height, direction);
        element.normal = vector_scale(-feature->taper * element.lateral, direction);
        element.reach += feature->taper * height;
        element.rank = 2;
        vector_complete(direction, element.across);
    } else {
        for (element.rank = 0; element.rank < 3; element.rank++) {
            element.across[element.rank] = feature->axes[element.rank];
        }
    }
    return element;
}

Element element_rim(const Feature *plane, Vector centre, double radius)
{
    Element element = element_at(plane, centre);
    element.rank = 2;
    element.reach = radius;
    vector_complete(element.normal, element.across);
    return element;
}

Element element_toward(const Element *element, Vector u)
{
    return (Element){.centre = vector_add(element->centre, element->reach, u),
                     .normal = vector_add(element->normal, element->lateral, u),
                     .by_size = element->by_size};
}

static Element of_kind(Element element, ElementKind kind)
{
    if (kind == OF_SURFACE || element.lateral == 0) {
        return element;
    }
    if (kind == OF_RUNOUT) {
        element.centre = vector_add(element.centre, -element.reach / element.lateral, element.normal);
    }
    element.lateral = kind == OF_RUNOUT ? fabs(element.lateral) : 1;
    element.normal = (Vector){0};
    element.reach = element.by_size = 0;
    return element;
}

static void add_feature(Arena *arena, Elements *list, const Mechanism *mechanism, const Feature *feature,
                        double projected)
{
    const Shape shape = feature_class(feature)->shape;
    if (shape == SHAPE_AXIS) {
        const double start = projected > 0 ? feature->length : 0;
        const double end = projected != 0 ? start + projected : feature->length;
        PUSH(arena, *list, element_at(feature, vector_add(feature->at, start, feature->direction.unit)));
        if (end != start) {
            PUSH(arena, *list, element_at(feature, vector_add(feature->at, end, feature->direction.unit)));
        }
    } else if (shape == SHAPE_CENTRE) {
        PUSH(arena, *list, element_at(feature, feature->at));
    } else if (feature->radius > 0) {
        PUSH(arena, *list, element_rim(feature, feature->at, feature->radius));
    }
    /* A frame has no surface. It is held as a body would be, by a ball at each end of each of its axes. */
    for (size_t k = 0; k < 6 && shape == SHAPE_FRAME; k++) {
        Element ball = element_at(feature, feature->at);
        ball.centre =
            vector_add(feature->at, k < 3 ? mechanism->size : -mechanism->size, feature->axes[k % 3]);
        ball.lateral = 1;
        PUSH(arena, *list, ball);
    }
    for (size_t k = 0; k < feature->points.count; k++) {
        const SurfacePoint point = feature->points.items[k];
        PUSH(arena, *list,
             shape == SHAPE_FLAT ? element_at(feature, point.at)
                                 : (Element){.centre = point.at, .normal = point.normal});
    }
}

Elements elements_of(Arena *arena, const Mechanism *mechanism, FeatureRange features, ElementKind kind,
                     double projected)
{
    Elements list = {0};
    for (size_t i = features.first; i < features.first + features.count; i++) {
        add_feature(arena, &list, mechanism, &mechanism->features.items[i], projected);
    }
    for (size_t i = 0; i < list.count; i++) {
        list.items[i] = of_kind(list.items[i], kind);
    }
    return list;
}

static Element target_element(const Feature *feature, Vector at)
{
    if (feature->type == FEATURE_SURFACE) {
        const SurfacePoint *nearest = feature->points.items;
        for (const SurfacePoint *point = nearest; point < feature->points.items + feature->points.count;
             point++) {
            nearest = vector_distance(point->at, at) < vector_distance(nearest->at, at) ? point : nearest;
        }
        return (Element){.centre = nearest->at, .normal = nearest->normal};
    }
    const Element element = element_at(feature, at);
    return element.rank > 0 ? element_toward(&element, vector_normalise(vector_from(element.centre, at)))
                            : element;
}

Elements datum_elements(Arena *arena, const Mechanism *mechanism, DatumFeature member, ElementKind kind)
{
    if (member.targets == NULL) {
        return elements_of(arena, mechanism, (FeatureRange){member.index, 1}, kind, 0);
    }
    const Feature *feature = &mechanism->features.items[member.index];
    Elements list = {0};
    for (size_t i = 0; i < feature->targets.count; i++) {
        if (text_equal(feature->targets.items[i].datum, member.targets)) {
            PUSH(arena, list, target_element(feature, feature->targets.items[i].at));
        }
    }
    return list;
}

Elements elements_spread(Arena *arena, Elements elements, size_t count)
{
    Elements list = {0};
    for (const Element *element = elements.items; element < elements.items + elements.count; element++) {
        if (element->rank != 2 || vector_length(element->normal) == 0) {
            PUSH(arena, list, *element);
            continue;
        }
        const Vector axis = vector_cross(element->across[0], element->across[1]);
        for (size_t k = 0; k < count; k++) {
            const double angle = 2 * M_PI * (double)k / (double)count;
            PUSH(arena, list, element_toward(element, vector_turn(element->across[0], axis, angle)));
        }
    }
    return list;
}

/* The point c + reach u has the normal n + lateral u. Since u x u = 0, its wrench is linear in u:
 *
 *     (c x n, n)  +  (lateral c x u + reach u x n, lateral u).
 *
 * That is why a ring's movement is one cone, with no polygon. */
Screw element_wrench(const Element *element, size_t row)
{
    if (row == 0) {
        return wrench_along(element->centre, element->normal);
    }
    const Vector u = element->across[row - 1];
    return screw_add(wrench_along(element->centre, vector_scale(element->lateral, u)), element->reach,
                     wrench_about(vector_cross(u, element->normal)));
}

/* Warmth moves a point p by strain * p. */
Cone element_movement(Arena *arena, const Element *element, Motion motion, Affine size, double strain)
{
    Cone movement = {.rank = element->rank};
    for (size_t row = 0; row <= element->rank; row++) {
        const Screw wrench = element_wrench(element, row);
        movement.rows[row] = motion_measure(arena, motion, wrench);
        movement.rows[row].constant += strain * vector_dot(wrench.linear, element->centre);
    }
    movement.rows[0] = affine_add(arena, movement.rows[0], element->by_size, size);
    movement.rows[0].constant += strain * element->lateral * element->reach;
    return movement;
}
