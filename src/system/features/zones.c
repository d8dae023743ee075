#include "system/features/features.h"

size_t source_of(FeatureCompiler *compiler, const Feature *feature, const char *key)
{
    System *system = compiler->system;
    for (size_t i = system->sources.count; i-- > 0;) {
        if (system->sources.items[i].feature == feature->callout &&
            text_equal(system->sources.items[i].key, key)) {
            return i;
        }
    }
    PUSH(compiler->arena, system->sources, (Source){feature->callout, key});
    return system->sources.count - 1;
}

/* Adds |offset| <= half width + bonus / 2 + slack, where the bonus is the size's departure from the limit
 * that the modifier names. */
static void add_zone(FeatureCompiler *compiler, ZoneWidth width, Cone cone)
{
    Arena *arena = compiler->arena;
    const Feature *feature = &compiler->mechanism->features.items[width.feature];
    size_t terms = 0;
    for (size_t row = 0; row <= cone.rank; row++) {
        terms += cone.rows[row].count;
    }
    if (terms == 0) {
        return;
    }
    ZoneOrigin origin = {width.feature, source_of(compiler, feature, width.key), 0, width.half_width};
    origin.size_source = origin.source;
    cone.rows[0].constant += width.half_width;
    if (width.modifier != REGARDLESS_OF_SIZE) {
        const double toward =
            (width.modifier == MAXIMUM_MATERIAL ? 1 : -1) * feature_class(feature)->material;
        cone.rows[0] =
            affine_add(arena, cone.rows[0], -toward / 2, compiler->system->features[width.feature].size);
        cone.rows[0].constant += (feature->size.high - feature->size.low) / 4;
        origin.size_source = source_of(compiler, feature, feature_class(feature)->size_key);
    }
    PUSH(arena, compiler->system->zones, cone);
    PUSH(arena, compiler->system->zone_origins, origin);
}

void add_interval_zone(FeatureCompiler *compiler, ZoneWidth width, Affine quantity)
{
    add_zone(compiler, width, (Cone){1, {affine_constant(0), quantity}});
}

/* A disc stays between two planes if |height of its centre| + radius * |tilt| does. */
static void add_rim_zones(FeatureCompiler *compiler, ZoneWidth width, const Feature *feature, Motion motion)
{
    Arena *arena = compiler->arena;
    Vector across[2];
    vector_complete(feature->direction.unit, across);
    const Affine height = motion_measure(arena, motion, wrench_along(feature->at, feature->direction.unit));
    Cone cone = {.rank = 2};
    for (size_t k = 0; k < 2; k++) {
        const Vector hinge = vector_cross(across[k], feature->direction.unit);
        cone.rows[1 + k] = motion_measure(arena, motion, wrench_about(vector_scale(feature->radius, hinge)));
    }
    for (int side = -1; side <= 1; side += 2) {
        cone.rows[0] = affine_scale(arena, side, height);
        add_zone(compiler, width, cone);
    }
}

void add_feature_zones(FeatureCompiler *compiler, ZoneWidth width, const Probes *probes, Motion motion)
{
    const Feature *feature = &compiler->mechanism->features.items[width.feature];
    if (feature->radius > 0) {
        add_rim_zones(compiler, width, feature, motion);
        return;
    }
    for (size_t i = 0; i < probes->list.count; i++) {
        Cone cone = {.rank = probes->list.items[i].rank};
        for (size_t k = 0; k < cone.rank; k++) {
            cone.rows[1 + k] = motion_measure(compiler->arena, motion, probes->list.items[i].rows[k]);
        }
        add_zone(compiler, width, cone);
    }
}
