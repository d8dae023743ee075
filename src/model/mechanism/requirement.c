#include "model/limits.h"
#include "model/mechanism/polytope.h"
#include "model/mechanism/reading.h"

static const char *const *keys_of(RequirementType type)
{
    static const char *const KEYS[][9] = {
        [REQUIREMENT_SHIFT] = {"type", "of", "from", "at", "along", "min", "max"},
        [REQUIREMENT_ROTATION] = {"type", "of", "from", "at", "about", "min", "max"},
        [REQUIREMENT_RADIAL] = {"type", "of", "from", "at", "axis", "min", "max"},
        [REQUIREMENT_GAP] = {"type", "of", "from", "min", "max"},
        [REQUIREMENT_COMMON_ZONE] = {"type", "of", "min", "max"},
        [REQUIREMENT_POLYTOPE] = {"type", "of", "from", "at", "file"},
        [REQUIREMENT_CYLINDRICITY] = {"type", "of", "min", "max"},
    };
    return KEYS[type];
}

void add_requirement(Reader *reader, Mechanism *mechanism, Requirement requirement, const Node *limits)
{
    if (limits != NULL) {
        requirement.min = read_optional(reader, limits, "min", requirement.min);
        requirement.max = read_optional(reader, limits, "max", requirement.max);
    }
    if (requirement.min > requirement.max) {
        fail_at(reader->arena, requirement.place, "the 'min' of '%s', %g, is above its 'max', %g; swap them",
                requirement.name, requirement.min, requirement.max);
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        if (text_equal(mechanism->requirements.items[i].name, requirement.name)) {
            fail_at(reader->arena, requirement.place,
                    "a press fit already has a requirement '%s'; rename this one", requirement.name);
        }
    }
    PUSH(reader->arena, mechanism->requirements, requirement);
}

/* `of` and `from`, or for a gap or a common zone the list in `of`. */
static void read_features(const Reader *reader, const Mechanism *mechanism, const Node *node,
                          const char *what, Requirement *requirement)
{
    const Node *of = required(reader, node, "of", what);
    const bool form = requirement->type == REQUIREMENT_CYLINDRICITY;
    const bool zone = form || requirement->type == REQUIREMENT_COMMON_ZONE;
    if (zone ||
        (requirement->type == REQUIREMENT_GAP && node_find(node, "from") == NULL && of->kind == NODE_LIST)) {
        expect_list(reader, of, "'of'", zone ? 1 : 2, zone ? MOST_POINTS : 2);
        for (size_t i = 0; i < of->items.count; i++) {
            const Node *name = of->items.items[i];
            const FeatureRange range =
                zone ? find_features(reader->arena, mechanism, name->place, read_text(reader, name))
                     : (FeatureRange){
                           find_feature(reader->arena, mechanism, name->place, read_text(reader, name)), 1};
            for (size_t member = 0; member < range.count; member++) {
                PUSH(reader->arena, requirement->features, range.first + member);
            }
        }
    } else {
        const Node *from = required(reader, node, "from", what);
        PUSH(reader->arena, requirement->features,
             find_feature(reader->arena, mechanism, of->place, read_text(reader, of)));
        PUSH(reader->arena, requirement->features,
             find_feature(reader->arena, mechanism, from->place, read_text(reader, from)));
    }
    const size_t count = requirement->features.count;
    if (count == 0 ||
        (count == 1 ? !form : requirement->features.items[0] == requirement->features.items[1])) {
        fail_at(reader->arena, of->place, "%s compares a feature with itself; name two different ones", what);
    }
}

void read_requirement(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node)
{
    Requirement requirement = {
        .name = read_name(reader, key, ""), .place = key->place, .min = -INFINITY, .max = INFINITY};
    const char *what = text_format(reader->arena, "the requirement '%s'", requirement.name);
    expect_map(reader, node, what, NULL);
    requirement.type = (RequirementType)read_choice(
        reader, required(reader, node, "type", what), "requirement type",
        WORDS("shift", "rotation", "radial", "gap", "common_zone", "polytope", "cylindricity"));
    expect_map(reader, node, what, keys_of(requirement.type));
    read_features(reader, mechanism, node, what, &requirement);

    const Node *at = node_find(node, "at");
    requirement.at =
        at != NULL ? read_vector(reader, at) : mechanism->features.items[requirement.features.items[0]].at;
    if (requirement.type <= REQUIREMENT_RADIAL) {
        const char *const *direction_keys = WORDS("along", "about", "axis");
        requirement.direction =
            read_direction(reader, required(reader, node, direction_keys[requirement.type], what));
    } else if (requirement.type == REQUIREMENT_POLYTOPE) {
        read_functional_polytope(reader, required(reader, node, "file", what), &requirement);
    }
    add_requirement(reader, mechanism, requirement, node);
}
