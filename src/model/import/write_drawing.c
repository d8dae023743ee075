#include <string.h>

#include "model/import/callouts.h"
#include "model/import/datums.h"
#include "model/import/features.h"
#include "model/import/name_set.h"
#include "model/import/outline.h"
#include "model/import/surfaces.h"
#include "model/import/write.h"
#include "model/standards.h"

enum { LINE_WIDTH = 110 };

typedef struct {
    const Draft *draft;
    const Drawing *drawing;
    Text *text;
    bool *grouped; /* for each zone: it is written on a group */
} Writer;

static void write_key(const Writer *writer, const char *key, const char *value)
{
    text_add(writer->text, "        %s: %s\n", key, value);
}

static const char *list_text(Arena *arena, Names items)
{
    Text text = {.arena = arena};
    size_t line_start = 0;
    for (size_t i = 0; i < items.count; i++) {
        const bool full = i > 0 && text.length - line_start + strlen(items.items[i]) > LINE_WIDTH - 30;
        line_start = full ? text.length : line_start;
        text_add(&text, "%s%s", i == 0 ? "" : full ? ",\n          " : ", ", items.items[i]);
    }
    return text_format(arena, "[%s]", text_string(&text));
}

static const char *points_text(const Draft *draft, Points points)
{
    Names items = {0};
    for (size_t i = 0; i < points.count; i++) {
        PUSH(draft->arena, items, point_text(draft, points.items[i]));
    }
    return list_text(draft->arena, items);
}

static void write_flat(const Writer *writer, const Surface *surface)
{
    const Draft *draft = writer->draft;
    Arena *scratch = arena_new(draft->arena);
    const Outline outline = outline_of(scratch, surface, edge_points(scratch, writer->drawing, surface));
    write_key(writer, "at", point_text(draft, outline.centre));
    write_key(writer, "normal", direction_text(draft, surface->direction));
    if (outline.radius > 0) {
        write_key(writer, "radius", length_text(draft, outline.radius));
    } else {
        write_key(writer, "outline", points_text(draft, outline.corners));
    }
    arena_free(scratch);
}

static void write_samples(const Writer *writer, const Surface *surface)
{
    const Draft *draft = writer->draft;
    const CadFace *face = &writer->drawing->source->faces.items[surface->faces.items[0]];
    NameSet written = {.arena = draft->arena};
    write_key(writer, "at", point_text(draft, face->samples.items[0].at));
    text_add(writer->text, "        points:\n");
    for (size_t i = 0; i < face->samples.count; i++) {
        const char *at = point_text(draft, face->samples.items[i].at);
        if (name_set_add(&written, at)) {
            text_add(writer->text, "          - {at: %s, normal: %s}\n", at,
                     direction_text(draft, face->samples.items[i].normal));
        }
    }
}

/* A size outside the table of the general tolerances has to say that it is exact. */
static const char *size_text(const Writer *writer, const Surface *surface)
{
    const char *general = writer->drawing->general;
    const char *size = length_text(writer->draft, surface->size);
    if (surface->limits.text != NULL) {
        return surface->limits.text;
    }
    const GeneralClass class =
        general != NULL ? (GeneralClass)strcspn("fmcv", strchr(general, '-') + 1) : GENERAL_NONE;
    return general == NULL || iso2768_linear(surface->size, class) > 0
               ? size
               : text_format(writer->draft->arena, "{limits: %s}", size);
}

static void write_shape(const Writer *writer, const DraftFeature *feature)
{
    const Draft *draft = writer->draft;
    const Surface *surface = &writer->drawing->surfaces.items[feature->members.items[0]];
    write_key(writer, "type", FEATURE_CLASSES[surface->type].name);
    if (shape_of(surface) == SHAPE_FLAT) {
        write_flat(writer, surface);
    } else if (surface->type == FEATURE_SURFACE) {
        write_samples(writer, surface);
    } else {
        write_key(writer, "at", point_text(draft, surface->at));
    }
    if (shape_of(surface) == SHAPE_AXIS) {
        write_key(writer, "axis", direction_text(draft, surface->direction));
        write_key(writer, "length", length_text(draft, surface->length));
    }
    if (has_size(surface)) {
        write_key(writer, FEATURE_CLASSES[surface->type].size_key, size_text(writer, surface));
    }
    if (surface->taper != 0) {
        write_key(writer, "angle",
                  text_format(draft->arena, "%s deg",
                              decimal_text(draft->arena, 360 / M_PI * atan(surface->taper), 6)));
    }
    if (surface->envelope != NULL) {
        write_key(writer, "envelope", surface->envelope);
    }
    Points others = {0};
    for (size_t i = 1; i < feature->members.count; i++) {
        PUSH(draft->arena, others, writer->drawing->surfaces.items[feature->members.items[i]].at);
    }
    if (others.count > 0) {
        write_key(writer, "pattern", text_format(draft->arena, "{also_at: %s}", points_text(draft, others)));
    }
}

static void write_targets(const Writer *writer, size_t surface)
{
    Arena *arena = writer->draft->arena;
    Text targets = {.arena = arena};
    for (size_t i = 0; i < writer->drawing->datums.count; i++) {
        const DraftDatum *datum = &writer->drawing->datums.items[i];
        Points points = {0};
        for (size_t j = 0; j < datum->targets.count; j++) {
            if (datum->targets.items[j].surface == surface) {
                PUSH(arena, points, datum->targets.items[j].at);
            }
        }
        if (points.count > 0) {
            text_add(&targets, "%s%s: %s", targets.length > 0 ? ", " : "", datum->name,
                     points_text(writer->draft, points));
        }
    }
    if (targets.length > 0) {
        write_key(writer, "targets", text_format(arena, "{%s}", text_string(&targets)));
    }
}

static const char *datums_text(const Writer *writer, const CadTolerance *source)
{
    static const char *const SIGNS[] = {"", "(M)", "(L)"};
    Text text = {.arena = writer->draft->arena};
    for (size_t i = 0; i < source->datums.count; i++) {
        const CadCompartment compartment = source->datums.items[i];
        for (size_t j = 0; j < compartment.count; j++) {
            text_add(&text, "%s%s%s",
                     j > 0   ? "-"
                     : i > 0 ? ", "
                             : "",
                     datum_labelled(writer->drawing, compartment.items[j].label)->name,
                     SIGNS[compartment_modifier(writer->drawing, compartment)]);
        }
    }
    return text_string(&text);
}

static const char *zone_text(const Writer *writer, const DraftZone *zone, bool listed)
{
    const Draft *draft = writer->draft;
    const CadTolerance *source = zone->source;
    Text more = {.arena = draft->arena};
    if (source->datums.count > 0 && !is_form(zone)) {
        text_add(&more, ", datums: [%s]", datums_text(writer, source));
    }
    if (zone->modifier != CAD_REGARDLESS) {
        text_add(&more, ", modifier: %s", zone->modifier == CAD_MAXIMUM_MATERIAL ? "mmc" : "lmc");
    }
    if (zone->projected != 0) {
        text_add(&more, ", projected: %s", length_text(draft, zone->projected));
    }
    if (vector_length(zone->along) > 0) {
        text_add(&more, ", along: %s", direction_text(draft, zone->along));
    }
    if (source->unequal && text_equal(zone->key, "profile")) {
        text_add(&more, ", unequal: %s", length_text(draft, fmin(source->outside, source->zone)));
    }
    if (source->lower_segment) {
        text_add(&more, ", composite: true");
    } else if (source->separate_requirement && is_placing(zone) && draft->cad->standard == CAD_ASME) {
        text_add(&more, ", simultaneous: false");
    }
    const char *width = length_text(draft, source->zone);
    return more.length > 0 || listed ? text_format(draft->arena, "{zone: %s%s}", width, text_string(&more))
                                     : width;
}

/* Zones with one key make a list, in which the lower segments of a frame come last. */
static void write_zones(const Writer *writer, Positions chosen)
{
    Arena *arena = writer->draft->arena;
    const DraftZone *zones = writer->drawing->zones.items;
    NameSet keys = {.arena = arena};
    for (size_t i = 0; i < chosen.count; i++) {
        const char *key = zones[chosen.items[i]].key;
        if (!name_set_add(&keys, key)) {
            continue;
        }
        Positions own = {0};
        for (size_t j = 0; j < 2 * chosen.count; j++) {
            const DraftZone *zone = &zones[chosen.items[j % chosen.count]];
            if (text_equal(zone->key, key) && zone->source->lower_segment == (j >= chosen.count)) {
                PUSH(arena, own, chosen.items[j % chosen.count]);
            }
        }
        if (own.count == 1) {
            write_key(writer, key, zone_text(writer, &zones[own.items[0]], false));
            continue;
        }
        text_add(writer->text, "        %s:\n", key);
        for (size_t j = 0; j < own.count; j++) {
            text_add(writer->text, "          - %s\n", zone_text(writer, &zones[own.items[j]], true));
        }
    }
}

static void write_feature(const Writer *writer, const DraftFeature *feature)
{
    const Drawing *drawing = writer->drawing;
    const Surface *surface = &drawing->surfaces.items[feature->members.items[0]];
    text_add(writer->text, "      %s:\n", feature->name);
    write_shape(writer, feature);
    write_targets(writer, feature->members.items[0]);
    Positions own = {0};
    for (size_t i = 0; i < drawing->zones.count; i++) {
        const DraftZone *zone = &drawing->zones.items[i];
        if (zone->obstacle == NULL && !writer->grouped[i] &&
            has_position(zone->surfaces, feature->members.items[0])) {
            PUSH(writer->draft->arena, own, i);
        }
    }
    write_zones(writer, own);
    if (surface->general_zone != NULL) {
        text_add(writer->text, "        %s: %s  # by a rule\n", surface->general_key,
                 scalar_text(writer->draft->arena, surface->general_zone));
    }
}

static bool share_a_group(const DraftZone *first, const DraftZone *second)
{
    return second->obstacle == NULL && !is_form(second) &&
           are_same_surfaces(first->surfaces, second->surfaces);
}

/* A zone on several features needs a group. So does one that holds its own datums. */
static bool *find_grouped(Arena *arena, const Drawing *drawing)
{
    const DraftZone *zones = drawing->zones.items;
    bool *grouped = NEW(arena, bool, drawing->zones.count);
    for (size_t i = 0; i < drawing->zones.count; i++) {
        if (share_a_group(&zones[i], &zones[i]) && !grouped[i] &&
            (zones[i].closes_loop || feature_names(arena, drawing, zones[i].surfaces).count != 1)) {
            for (size_t j = 0; j < drawing->zones.count; j++) {
                grouped[j] = grouped[j] || share_a_group(&zones[i], &zones[j]);
            }
        }
    }
    return grouped;
}

static void write_groups(const Writer *writer, NameSet *names)
{
    Arena *arena = writer->draft->arena;
    const Drawing *drawing = writer->drawing;
    for (size_t i = 0; i < drawing->datums.count; i++) {
        const DraftDatum *datum = &drawing->datums.items[i];
        if (name_set_add(names, datum->name) && datum->targets.count == 0) {
            text_add(writer->text, "      %s:\n", datum->name);
            write_key(writer, "features", list_text(arena, feature_names(arena, drawing, datum->surfaces)));
        }
    }
    for (size_t i = 0; i < drawing->zones.count; i++) {
        const DraftZone *zone = &drawing->zones.items[i];
        if (!writer->grouped[i]) {
            continue;
        }
        Positions own = {0};
        for (size_t j = i; j < drawing->zones.count; j++) {
            if (share_a_group(zone, &drawing->zones.items[j])) {
                PUSH(arena, own, j);
                writer->grouped[j] = false;
            }
        }
        const Names members = feature_names(arena, drawing, zone->surfaces);
        text_add(writer->text, "      %s:\n",
                 name_set_take(names, members.count > 0 ? text_format(arena, "%s_group", members.items[0])
                                                        : "all_over"));
        write_key(writer, "features", members.count > 0 ? list_text(arena, members) : "all");
        write_zones(writer, own);
    }
}

static void write_dimensions(const Writer *writer)
{
    Arena *arena = writer->draft->arena;
    NameSet names = {.arena = arena};
    for (size_t i = 0; i < writer->drawing->dimensions.count; i++) {
        const DraftDimension *dimension = &writer->drawing->dimensions.items[i];
        const char *from = surface_name(arena, writer->drawing, dimension->from);
        const char *to = surface_name(arena, writer->drawing, dimension->to);
        text_add(writer->text, "%s      %s: {from: %s, to: %s, %s: %s%s%s}\n",
                 i == 0 ? "    dimensions:\n" : "",
                 name_set_take(&names, text_format(arena, "%s_to_%s", plain_name(arena, from, ""),
                                                   plain_name(arena, to, ""))),
                 scalar_text(arena, from), scalar_text(arena, to),
                 dimension->source->measure == CAD_ANGLE ? "angle" : "value", dimension->value,
                 vector_length(dimension->along) > 0 ? ", along: " : "",
                 vector_length(dimension->along) > 0 ? direction_text(writer->draft, dimension->along) : "");
    }
}

void write_drawing(const Draft *draft, const Drawing *drawing, Text *text)
{
    Writer writer = {draft, drawing, text, find_grouped(draft->arena, drawing)};
    NameSet names = {.arena = draft->arena};
    if (drawing->general != NULL) {
        text_add(text, "    general_tolerances: %s\n", drawing->general);
    }
    text_add(text, "    features:\n%s",
             drawing->needs_origin ? "      origin: {type: frame, at: [0, 0, 0]}\n" : "");
    for (size_t i = 0; i < drawing->features.count; i++) {
        name_set_add(&names, drawing->features.items[i].name);
        write_feature(&writer, &drawing->features.items[i]);
    }
    Text groups = {.arena = draft->arena};
    writer.text = &groups;
    write_groups(&writer, &names);
    text_add(text, "%s%s", groups.length > 0 ? "    groups:\n" : "", text_string(&groups));
    writer.text = text;
    write_dimensions(&writer);
}
