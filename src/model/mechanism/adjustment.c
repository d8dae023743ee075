/* Parts that are taken from a list of sizes at assembly: shims, and graded parts. */
#include <stdlib.h>

#include "model/limits.h"
#include "model/mechanism/reading.h"

static int compare_sizes(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

static NumberList read_sizes(Reader *reader, const Node *node)
{
    const NumberList sizes = read_series(reader, node, "'sizes'", MOST_SIZES);
    qsort(sizes.items, sizes.count, sizeof *sizes.items, compare_sizes);
    if (sizes.count < 2 || sizes.items[0] < 0) {
        fail_at(reader->arena, node->place, "'sizes' needs at least two, and none can be negative");
    }
    for (size_t i = 1; i < sizes.count; i++) {
        if (sizes.items[i] == sizes.items[i - 1]) {
            fail_at(reader->arena, node->place, "the size %g is listed twice; remove one", sizes.items[i]);
        }
    }
    return sizes;
}

static bool is_a_datum(const Mechanism *mechanism, size_t index)
{
    const FeatureRange part = mechanism->parts.items[mechanism->features.items[index].part].features;
    bool found = false;
    for (size_t i = part.first; i < part.first + part.count; i++) {
        const Feature *feature = &mechanism->features.items[i];
        for (size_t t = 0; t < feature->tolerances.count; t++) {
            const Tolerance *tolerance = &feature->tolerances.items[t];
            for (size_t k = 0; k < tolerance->datums.count; k++) {
                const Datum *datum = &tolerance->datums.items[k];
                for (size_t member = 0; member < datum->members.count; member++) {
                    found = found || datum->members.items[member].index == index;
                }
            }
        }
    }
    return found;
}

/* The size at which the model shows the feature. */
static double read_drawn(Reader *reader, const Mechanism *mechanism, const Node *node, size_t index)
{
    const Feature *feature = &mechanism->features.items[index];
    const Node *drawn = node_find(node, "drawn");
    if (feature_class(feature)->size_key != NULL) {
        if (drawn != NULL) {
            fail_at(reader->arena, drawn->place, "'%s' is drawn at its own %s; remove 'drawn'", feature->name,
                    feature_class(feature)->size_key);
        }
        return feature->size.nominal;
    }
    if (feature_class(feature)->shape != SHAPE_FLAT || is_a_datum(mechanism, index)) {
        fail_at(reader->arena, node->place,
                "'%s' cannot be adjusted; name a feature of size, or a face that is no datum", feature->name);
    }
    if (drawn == NULL) {
        fail_at(reader->arena, node->place, "give the size that puts '%s' where it is shown, as 'drawn'",
                feature->name);
    }
    return read_not_negative(reader, drawn, "'drawn'");
}

static void find_subject(const Reader *reader, const Mechanism *mechanism, const Node *node,
                         Adjustment *adjustment)
{
    const char *name = scoped_name(reader, read_text(reader, node));
    Names known = {0};
    for (size_t i = 0; i < mechanism->requirements.count + mechanism->joints.count; i++) {
        const bool joint = i >= mechanism->requirements.count;
        const size_t index = joint ? i - mechanism->requirements.count : i;
        PUSH(reader->arena, known,
             joint ? mechanism->joints.items[index].name : mechanism->requirements.items[index].name);
        if (text_equal(known.items[i], name)) {
            adjustment->suits_joint = joint;
            adjustment->suits = index;
            return;
        }
    }
    fail_at(reader->arena, node->place, "'%s' is neither a requirement nor a joint; %s", node->text,
            text_suggest(reader->arena, name, known.items, known.count));
}

static double read_aim(Reader *reader, const Mechanism *mechanism, const Node *node,
                       const Adjustment *adjustment)
{
    const Requirement *suited =
        adjustment->suits_joint ? NULL : &mechanism->requirements.items[adjustment->suits];
    const double aim =
        read_optional(reader, node, "aim", suited != NULL ? (suited->min + suited->max) / 2 : NAN);
    if (!isfinite(aim)) {
        fail_at(reader->arena, node->place,
                "what '%s' suits has no two limits to aim between; give its 'aim'", adjustment->name);
    }
    return aim;
}

static Direction read_push(Reader *reader, const Mechanism *mechanism, const Node *node,
                           const Adjustment *adjustment)
{
    const RequirementType type = adjustment->suits_joint
                                     ? REQUIREMENT_INTERFERENCE
                                     : mechanism->requirements.items[adjustment->suits].type;
    if (type != REQUIREMENT_SHIFT && type != REQUIREMENT_GAP && type != REQUIREMENT_DISTANCE) {
        fail_at(
            reader->arena, node->place,
            "only a shift, a gap or a distance is measured with the parts pushed one way; remove 'pushed'");
    }
    return read_direction(reader, node);
}

/* Whether a fit grips is settled from the limits of its sizes, before any size is chosen. */
static void refuse_tight_fits(const Reader *reader, const Mechanism *mechanism, const Adjustment *adjustment)
{
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        const Joint *joint = &mechanism->joints.items[i];
        const bool own =
            joint->features[0] == adjustment->feature || joint->features[1] == adjustment->feature;
        if (own && joint->contact != CONTACT_USUAL && joint->contact != CONTACT_FLOATING &&
            joint->contact != CONTACT_SLIDING && joint->contact != CONTACT_FIXED) {
            fail_at(reader->arena, adjustment->place,
                    "a size in the tight fit '%s' cannot be adjusted; make that joint 'floating' or 'fixed'",
                    joint->name);
        }
    }
}

void read_adjustment(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node)
{
    Adjustment adjustment = {.name = scoped_name(reader, read_name(reader, key, "")), .place = key->place};
    const char *what = text_format(reader->arena, "the adjustment '%s'", adjustment.name);
    expect_map(reader, node, what, WORDS("feature", "sizes", "drawn", "suits", "aim", "pushed"));
    const Node *feature = required(reader, node, "feature", what);
    adjustment.feature = find_feature(reader->arena, mechanism, feature->place, read_text(reader, feature));
    adjustment.sizes = read_sizes(reader, required(reader, node, "sizes", what));
    adjustment.drawn = read_drawn(reader, mechanism, node, adjustment.feature);
    find_subject(reader, mechanism, required(reader, node, "suits", what), &adjustment);
    adjustment.aim = read_aim(reader, mechanism, node, &adjustment);
    if (node_find(node, "pushed") != NULL) {
        adjustment.pushed = read_push(reader, mechanism, node_find(node, "pushed"), &adjustment);
    }
    refuse_tight_fits(reader, mechanism, &adjustment);
    for (size_t i = 0; i < mechanism->adjustments.count; i++) {
        const Adjustment *earlier = &mechanism->adjustments.items[i];
        if (earlier->feature == original_feature(mechanism, adjustment.feature)) {
            if (earlier->place.line == key->place.line && earlier->place.column == key->place.column) {
                return; /* the same one at a later pose: the first pose settles it */
            }
            fail_at(reader->arena, feature->place, "'%s' already adjusts this feature", earlier->name);
        }
    }
    if (mechanism->adjustments.count == MOST_ADJUSTMENTS) {
        fail_at(reader->arena, key->place, "the model has more than %d adjustments, the limit",
                MOST_ADJUSTMENTS);
    }
    PUSH(reader->arena, mechanism->adjustments, adjustment);
}
