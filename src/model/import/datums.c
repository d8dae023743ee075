#include "model/import/datums.h"

#include "base/tolerances.h"
#include "model/import/hosts.h"
#include "model/import/outline.h"
#include "model/import/surfaces.h"

const DraftDatum *datum_labelled(const Drawing *drawing, const char *label)
{
    for (size_t i = 0; i < drawing->datums.count; i++) {
        if (text_equal(drawing->datums.items[i].source->label, label)) {
            return &drawing->datums.items[i];
        }
    }
    return NULL;
}

bool is_ancestor(Arena *arena, const Drawing *drawing, size_t surface, Positions datums)
{
    Arena *scratch = arena_new(arena);
    Positions met = LIST_COPY(scratch, datums);
    for (size_t i = 0; i < met.count; i++) {
        const Positions earlier = drawing->surfaces.items[met.items[i]].datums;
        for (size_t j = 0; j < earlier.count; j++) {
            add_position(scratch, &met, earlier.items[j]);
        }
    }
    const bool found = has_position(met, surface);
    arena_free(scratch);
    return found;
}

static bool lies_on(const Drawing *drawing, const Surface *surface, Vector point)
{
    const double along = vector_dot(vector_from(surface->at, point), surface->direction);
    if (surface->type == FEATURE_SURFACE || distance_from(drawing, surface, point) > CAD_EDGE_SLACK) {
        return false;
    }
    return surface->type == FEATURE_PLANE ? lies_within(drawing, surface, point)
                                          : shape_of(surface) != SHAPE_FLAT && along > -CAD_EDGE_SLACK &&
                                                along < surface->length + CAD_EDGE_SLACK;
}

static Vector onto(const Surface *surface, Vector point)
{
    const Vector arm = vector_from(surface->at, point);
    const double along = vector_dot(arm, surface->direction);
    if (surface->type == FEATURE_PLANE) {
        return vector_add(point, -along, surface->direction);
    }
    const Vector spoke = vector_across(arm, surface->direction);
    return vector_add(point, (surface->size / 2 + surface->taper * along) / vector_length(spoke) - 1, spoke);
}

/* Where a target lies on no one point of a face, as a ring round a shaft does, its whole face stands for it.
 */
static void place_targets(Draft *draft, Drawing *drawing, DraftDatum *datum)
{
    const CadDatum *source = datum->source;
    Positions whole = datum->surfaces;
    Positions hosts = {0};
    for (size_t i = 0; i < source->targets.count; i++) {
        const CadTarget *target = &source->targets.items[i];
        const Positions named = surfaces_of(draft->arena, drawing, target->faces);
        size_t host = NOWHERE;
        for (size_t j = 0; j < drawing->surfaces.count && host == NOWHERE; j++) {
            const Surface *surface = &drawing->surfaces.items[j];
            const bool told = has_position(named, j) && surface->type == FEATURE_PLANE &&
                              distance_from(drawing, surface, target->at) < CAD_EDGE_SLACK;
            host =
                (told || lies_on(drawing, surface, target->at)) && is_writable(draft->arena, drawing, surface)
                    ? j
                    : NOWHERE;
        }
        for (size_t j = 0; j < named.count; j++) {
            add_position(draft->arena, &whole, named.items[j]);
        }
        if (host != NOWHERE) {
            add_position(draft->arena, &hosts, host);
            add_position(draft->arena, &whole, host);
            PUSH(draft->arena, datum->targets,
                 (DraftTarget){host, onto(&drawing->surfaces.items[host], target->at)});
        }
    }
    datum->surfaces = hosts;
    if (datum->targets.count < source->targets.count) {
        datum->targets.count = 0;
        datum->surfaces = writable_surfaces(draft, drawing, whole, ANY);
    }
}

void place_datum(Draft *draft, Drawing *drawing, const CadDatum *source)
{
    Arena *arena = draft->arena;
    DraftDatum datum = {.source = source};
    datum.surfaces = writable_surfaces(
        draft, drawing, features_of_size(arena, drawing, surfaces_of(arena, drawing, source->faces)), ANY);
    if (source->targets.count > 0) {
        place_targets(draft, drawing, &datum);
    }
    const char *title = text_format(arena, "datum %s of %s", source->label, drawing->name);
    const DraftDatum *namesake = datum_labelled(drawing, source->label);
    if (namesake != NULL) { /* some exporters repeat a datum for each use */
        if (datum.surfaces.count > 0 && !has_position(namesake->surfaces, datum.surfaces.items[0])) {
            add_finding(arena, &draft->doubts, title,
                        "the file has two with this letter, and the first is taken");
        }
        return;
    }
    if (datum.surfaces.count == 0) {
        add_finding(arena, &draft->left_out, title, "the file ties it to no face");
        return;
    }
    if (datum.targets.count < source->targets.count) {
        add_finding(arena, &draft->doubts, title,
                    "its targets are not points of a face, so their whole faces stand for them");
    }
    mark_surfaces(drawing, datum.surfaces, 2 * drawing->datums.count + 1);
    for (size_t i = 0; i < datum.surfaces.count; i++) {
        Surface *surface = &drawing->surfaces.items[datum.surfaces.items[i]];
        surface->is_datum = true;
        surface->signature += datum.targets.count > 0 ? i : 0; /* a pattern cannot have targets */
    }
    PUSH(arena, drawing->datums, datum);
}

CadModifier compartment_modifier(const Drawing *drawing, CadCompartment compartment)
{
    for (size_t i = 0; i < compartment.count; i++) {
        const DraftDatum *datum = datum_labelled(drawing, compartment.items[i].label);
        if (compartment.items[i].modifier != compartment.items[0].modifier || datum->targets.count > 0 ||
            !all_have_size(drawing, datum->surfaces)) {
            return CAD_REGARDLESS;
        }
    }
    return compartment.items[0].modifier;
}
