#include "base/tolerances.h"
#include "model/mechanism/poses.h"
#include "model/mechanism/reading.h"

/* Sizes on a drawing hold at this temperature, in degrees Celsius (ISO 1). */
static const double REFERENCE_TEMPERATURE = 20;
/* Per kelvin. More is a figure in parts per million. */
static const double MOST_EXPANSION = 1e-3;

static double read_expansion(Reader *reader, const Node *node)
{
    const double per_kelvin = read_number(reader, node);
    if (fabs(per_kelvin) > MOST_EXPANSION) {
        fail_at(reader->arena, node->place, "no solid grows by %g per kelvin; did you mean %ge-6?",
                per_kelvin, per_kelvin);
    }
    return per_kelvin;
}

static Defaults usual_defaults(void)
{
    return (Defaults){.process = USUAL_PROCESS,
                      .temperature = REFERENCE_TEMPERATURE,
                      .expansion = NAN,
                      .general = GENERAL_NONE};
}

static Defaults read_defaults(Reader *reader, const Node *map, Defaults defaults)
{
    const Node *general = node_find(map, "general_tolerances");
    defaults.process = read_inherited_process(reader, map, defaults.process);
    if (general != NULL) {
        defaults.general =
            (GeneralClass)read_choice(reader, general, "general tolerance",
                                      WORDS("ISO 2768-f", "ISO 2768-m", "ISO 2768-c", "ISO 2768-v"));
    }
    defaults.any_shape = read_any_shape(reader, map, defaults.any_shape);
    const Node *standard = node_find(map, "standard");
    if (standard != NULL) {
        defaults.standard =
            (Standard)(STANDARD_ISO + read_choice(reader, standard, "standard", WORDS("iso", "asme")));
    }
    defaults.temperature = read_optional(reader, map, "temperature", defaults.temperature);
    if (node_find(map, "expansion") != NULL) {
        defaults.expansion = read_expansion(reader, node_find(map, "expansion"));
    }
    return defaults;
}

static double read_strain(Reader *reader, const Part *part, Defaults defaults)
{
    const double warming = defaults.temperature - REFERENCE_TEMPERATURE;
    if (isnan(defaults.expansion)) {
        if (warming != 0) {
            fail_at(reader->arena, part->place,
                    "the part '%s' is at %g °C but has no 'expansion'; give it per kelvin, such as 11.5e-6 "
                    "for steel",
                    part->name, defaults.temperature);
        }
        return 0;
    }
    if (warming == 0) {
        add_note(reader->arena, &reader->notes, "'expansion' has no effect on a part at 20 °C.");
    }
    return defaults.expansion * warming;
}

static void read_part(Reader *reader, Mechanism *mechanism, Defaults defaults, Instance *instance)
{
    const Node *node = instance->node;
    instance->part = mechanism->parts.count;
    Part part = {.name = instance->name,
                 .place = instance->place,
                 .instance = instance,
                 .features.first = mechanism->features.count};
    const char *what = text_format(reader->arena, "the part '%s'", part.name);
    expect_map(reader, node, what,
               WORDS("features", HANDED_DOWN_KEYS, "expansion", "stiffness", PLACING_KEYS, "use", "parts",
                     "parameters", "groups", "dimensions"));
    defaults = read_defaults(reader, node, defaults);
    part.standard = defaults.standard;
    part.strain = read_strain(reader, &part, defaults);

    const Node *features = part.feature_map = required(reader, node, "features", what);
    expect_map(reader, features, "'features'", NULL);
    FeatureRange *callouts = part.callouts = NEW(reader->arena, FeatureRange, features->keys.count);
    for (size_t i = 0; i < features->keys.count; i++) {
        const Node *name = features->keys.items[i];
        Feature feature = {
            .place = name->place, .node = features->items.items[i], .part = mechanism->parts.count};
        feature.name = feature.callout =
            text_format(reader->arena, "%s.%s", part.name, read_name(reader, name, "[]"));
        feature.drawing = text_format(reader->arena, "%s.%s", instance->drawing, name->text);
        read_feature(reader, mechanism, defaults, &feature);
        callouts[i].first = mechanism->features.count;
        add_pattern(reader, mechanism, &feature);
        callouts[i].count = mechanism->features.count - callouts[i].first;
    }
    part.features.count = mechanism->features.count - part.features.first;
    PUSH(reader->arena, mechanism->parts, part);
    read_callouts(reader, mechanism, &part, node, defaults);
}

/* A file is a drawing by itself: it is made and used as the model says, but states its own tolerances. */
static Defaults defaults_for_file(Defaults handed_down)
{
    Defaults defaults = usual_defaults();
    defaults.process = handed_down.process;
    defaults.temperature = handed_down.temperature;
    defaults.expansion = handed_down.expansion;
    return defaults;
}

/* The reading of the parts at one pose. */
typedef struct {
    Reader *reader;
    Mechanism *mechanism;
    const Poses *poses;
    size_t pose, count;
} PartReading;

/* At a later pose, the part that stays still is read only to see that it is the same. */
static void read_posed_part(PartReading *reading, Defaults defaults, Instance *instance)
{
    Mechanism *mechanism = reading->mechanism;
    const size_t position = reading->count++;
    const bool shared = reading->pose > 0 && position == reading->poses->still;
    Mechanism *list =
        shared ? &(Mechanism){.rounding = mechanism->rounding, .scope = mechanism->scope} : mechanism;
    read_part(reading->reader, list, defaults, instance);
    Part *part = &list->parts.items[instance->part];
    part->digest = reading->reader->digest;
    if (reading->pose > 0) {
        repeat_part(reading->reader, mechanism, part, position);
    }
    instance->part = shared ? position : instance->part;
}

static void read_parts(PartReading *reading, Defaults defaults, Instance *instance)
{
    Reader *reader = reading->reader;
    reader_enter(reader, &instance->scope);
    if (instance->kind == INSTANCE_PART) {
        read_posed_part(reading, defaults, instance);
        return;
    }
    defaults =
        read_defaults(reader, instance->node, instance->is_file ? defaults_for_file(defaults) : defaults);
    if (instance->kind == INSTANCE_USE) {
        read_parts(reading, defaults, instance->inner);
        return;
    }
    for (size_t i = 0; i < instance->part_map->keys.count; i++) {
        for (size_t k = 0; k < instance->entries[i].count; k++) {
            read_parts(reading, defaults, &instance->entries[i].members[k]);
        }
    }
}

typedef void EntryReader(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node);

/* Reads the entries under `key` of each sub-assembly in its own scope, and then those of the model. */
static void read_section(Reader *reader, Mechanism *mechanism, const char *key, EntryReader *read_entry)
{
    for (size_t i = 0; i < mechanism->assemblies.count; i++) {
        const Instance *assembly = mechanism->scope = mechanism->assemblies.items[i];
        reader_enter(reader, &assembly->scope);
        const Node *section = optional_section(reader, assembly->node, key);
        for (size_t k = 0; k < section->keys.count; k++) {
            read_entry(reader, mechanism, section->keys.items[k], section->items.items[k]);
        }
    }
}

const Mechanism *read_mechanism(Reader *reader, const Node *document, const Mechanism *earlier)
{
    Mechanism *mechanism = NEW(reader->arena, Mechanism, 1);
    mechanism->rounding = reader->millimetre == 1 ? ALIGNMENT_MILLIMETRES : ALIGNMENT_INCHES;
    read_mechanism_variables(reader, mechanism, document);
    const Reader drawn = *reader;
    const Poses poses = read_poses(reader, mechanism, document);
    for (size_t i = 0; i < poses.count; i++) {
        mechanism->scope = poses.list[i].model;
        reader->digest = 0;
        read_parts(&(PartReading){reader, mechanism, &poses, i, 0}, usual_defaults(), poses.list[i].model);
    }
    const Instance *model = poses.list[0].model;
    if (mechanism->features.count == 0) {
        fail_at(reader->arena, model->part_map->place, "the model has no features; add a part that has some");
    }
    read_section(reader, mechanism, "joints", read_joint);
    read_afters(reader, mechanism);
    read_section(reader, mechanism, "loads", read_load);
    read_steps(reader, mechanism, document);
    read_section(reader, mechanism, "requirements", read_requirement);
    read_section(reader, mechanism, "requirements", read_value);
    note_unused_variables(reader, mechanism);
    read_section(reader, mechanism, "adjustments", read_adjustment);
    mechanism->scope = model;
    reader_enter(reader, &drawn);
    align_mechanism(reader, mechanism);
    read_yielding(reader, mechanism, document, earlier);
    return mechanism;
}
