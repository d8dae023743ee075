/* Finds features by name, through the document's maps, which are searched by bisection. */
#include <stdlib.h>
#include <string.h>

#include "model/mechanism/reading.h"

static FeatureRange callout_named(const Mechanism *mechanism, const char *part_name, const char *name)
{
    const size_t position = node_position(mechanism->part_map, part_name);
    if (position >= mechanism->parts.count) {
        return (FeatureRange){0};
    }
    const Part *part = &mechanism->parts.items[position];
    const size_t callout = node_position(part->feature_map, name);
    return callout < part->feature_map->keys.count ? part->callouts[callout] : (FeatureRange){0};
}

/* A part's name holds no point, and a callout's no bracket. */
FeatureRange features_named(Arena *arena, const Mechanism *mechanism, const char *name)
{
    const char *point = strchr(name, '.');
    if (point == NULL) {
        return (FeatureRange){0};
    }
    const char *bracket = strchrnul(point, '[');
    Arena *scratch = arena_new(arena);
    const FeatureRange callout = callout_named(mechanism, text_between(scratch, name, point),
                                               text_between(scratch, point + 1, bracket));
    arena_free(scratch);
    if (*bracket == '\0') {
        return callout;
    }
    const size_t member = strtoul(bracket + 1, NULL, 10) - 1;
    return member < callout.count && text_equal(mechanism->features.items[callout.first + member].name, name)
               ? (FeatureRange){callout.first + member, 1}
               : (FeatureRange){0};
}

Names names_like(Arena *arena, const Mechanism *mechanism, const char *prefix, const char *name)
{
    Names known = {0};
    const char *last = "";
    for (size_t i = 0; i < mechanism->features.count; i++) {
        const Feature *feature = &mechanism->features.items[i];
        const char *own = strchr(name, '[') != NULL ? feature->name : feature->callout;
        if (text_starts_with(own, prefix) && !text_equal(own, last)) {
            PUSH(arena, known, own + strlen(prefix));
        }
        last = own;
    }
    return known;
}

FeatureRange find_features(Arena *arena, const Mechanism *mechanism, Place place, const char *name)
{
    const FeatureRange range = features_named(arena, mechanism, name);
    if (range.count > 0) {
        return range;
    }
    const Names known = names_like(arena, mechanism, "", name);
    fail_at(arena, place, "unknown feature '%s'; %s", name,
            strchr(name, '.') == NULL ? "name it with its part, as in 'part.feature'"
                                      : text_suggest(arena, name, known.items, known.count));
}

size_t find_feature(Arena *arena, const Mechanism *mechanism, Place place, const char *name)
{
    const FeatureRange range = find_features(arena, mechanism, place, name);
    if (range.count > 1) {
        fail_at(arena, place, "'%s' is a pattern of %zu; name one member, such as \"%s[1]\"", name,
                range.count, name);
    }
    return range.first;
}
