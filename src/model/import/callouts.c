#include "model/import/callouts.h"

#include "base/tolerances.h"
#include "model/import/datums.h"
#include "model/import/hosts.h"
#include "model/import/outline.h"
#include "model/import/surfaces.h"

static const struct {
    const char *key;
    ToleranceFamily family;
    unsigned shapes;
} KINDS[] = {
    [CAD_POSITION] = {"position", FAMILY_LOCATION, ANY},
    [CAD_COAXIALITY] = {"coaxiality", FAMILY_LOCATION, AXIS},
    [CAD_CONCENTRICITY] = {"concentricity", FAMILY_LOCATION, AXIS | CENTRE},
    [CAD_SYMMETRY] = {"symmetry", FAMILY_LOCATION, FLAT},
    [CAD_SURFACE_PROFILE] = {"profile", FAMILY_PROFILE, ANY},
    [CAD_LINE_PROFILE] = {"profile", FAMILY_PROFILE, ANY},
    [CAD_RUNOUT] = {"runout", FAMILY_RUNOUT, FLAT | AXIS},
    [CAD_TOTAL_RUNOUT] = {"total_runout", FAMILY_RUNOUT, FLAT | AXIS},
    [CAD_PARALLELISM] = {"parallelism", FAMILY_ORIENTATION, FLAT | AXIS},
    [CAD_PERPENDICULARITY] = {"perpendicularity", FAMILY_ORIENTATION, FLAT | AXIS},
    [CAD_ANGULARITY] = {"angularity", FAMILY_ORIENTATION, FLAT | AXIS},
    [CAD_FLATNESS] = {"flatness", FAMILY_FORM, FLAT},
    [CAD_STRAIGHTNESS] = {"straightness", FAMILY_FORM, FLAT | AXIS},
    [CAD_ROUNDNESS] = {"roundness", FAMILY_FORM, AXIS | CENTRE},
    [CAD_CYLINDRICITY] = {"cylindricity", FAMILY_FORM, AXIS},
    [CAD_UNKNOWN_CHARACTERISTIC] = {"tolerance", FAMILY_FORM, 0},
};

const char *tolerance_title(Arena *arena, const CadTolerance *tolerance)
{
    return text_format(arena, "%s #%llu", KINDS[tolerance->characteristic].key,
                       (unsigned long long)tolerance->id);
}

const char *characteristic_key(CadCharacteristic characteristic)
{
    return KINDS[characteristic].key;
}

bool is_form(const DraftZone *zone)
{
    return KINDS[zone->source->characteristic].family == FAMILY_FORM;
}

bool is_placing(const DraftZone *zone)
{
    const ToleranceFamily family = KINDS[zone->source->characteristic].family;
    return family == FAMILY_LOCATION || family == FAMILY_PROFILE;
}

static const char *find_obstacle(const Drawing *drawing, const CadTolerance *source)
{
    if (source->obstacle != NULL) {
        return source->obstacle;
    }
    if (source->characteristic == CAD_UNKNOWN_CHARACTERISTIC || !(source->zone >= 0)) {
        return source->zone >= 0 ? "the file does not say what it controls"
                                 : "its zone has no value or no unit";
    }
    if (source->datums.count > 3) {
        return "it has more than three datums";
    }
    if (source->unequal && (source->outside < 0 || source->outside > source->zone + CAD_SAME_VERTEX)) {
        return "its zone does not hold the nominal surface";
    }
    for (size_t i = 0; i < source->datums.count; i++) {
        for (size_t j = 0; j < source->datums.items[i].count; j++) {
            if (datum_labelled(drawing, source->datums.items[i].items[j].label) == NULL) {
                return "one of its datums is on no face";
            }
        }
    }
    return KINDS[source->characteristic].family == FAMILY_RUNOUT && source->datums.count == 0
               ? "it is a run-out with no datum"
               : NULL;
}

static void doubt(Draft *draft, const DraftZone *zone, const char *clause)
{
    add_finding(draft->arena, &draft->doubts, tolerance_title(draft->arena, zone->source), clause);
}

/* Two planes on the round ends of a slot are square to its length. On a whole hole, the file must say. */
static void direct_zone(Draft *draft, const Drawing *drawing, DraftZone *zone)
{
    const CadTolerance *source = zone->source;
    const Surface *first = &drawing->surfaces.items[zone->surfaces.items[0]];
    Vector along = source->along;
    if (source->round_zone || shape_of(first) != SHAPE_AXIS ||
        (source->characteristic != CAD_POSITION && source->characteristic != CAD_SYMMETRY &&
         vector_length(along) == 0)) {
        return;
    }
    if (vector_length(along) == 0 && !encloses(drawing, first)) {
        wrap_of(drawing, first, &along);
    }
    bool square = vector_length(along) > 0;
    bool with_sides = false;
    along = square ? forwards(vector_normalise(along)) : along;
    for (size_t i = 0; i < zone->surfaces.count; i++) {
        const Surface *surface = &drawing->surfaces.items[zone->surfaces.items[i]];
        Vector own = along;
        if (vector_length(source->along) == 0 && shape_of(surface) == SHAPE_AXIS) {
            wrap_of(drawing, surface, &own);
        }
        with_sides = with_sides || shape_of(surface) == SHAPE_FLAT;
        square = square && shape_of(surface) == SHAPE_AXIS &&
                 fabs(vector_dot(along, surface->direction)) < CAD_PARALLEL &&
                 vector_length(vector_cross(along, own)) < CAD_NORMAL_SLACK * vector_length(own);
    }
    if (square) {
        zone->along = along;
    } else if (!with_sides) {
        doubt(draft, zone,
              "the file gives the zone of an axis no Ø and no direction; it is taken as round, which is "
              "stricter");
    }
}

static void project_zone(Draft *draft, const Drawing *drawing, DraftZone *zone)
{
    const CadTolerance *source = zone->source;
    Vector from = source->projected_from;
    bool sure = source->has_projected_from;
    if (!sure && source->datums.count > 0) {
        from = drawing->surfaces
                   .items[datum_labelled(drawing, source->datums.items->items->label)->surfaces.items[0]]
                   .at;
    }
    for (size_t i = 0; i < zone->surfaces.count; i++) {
        const Surface *surface = &drawing->surfaces.items[zone->surfaces.items[i]];
        if (surface->length < ALIGNMENT_MILLIMETRES) {
            zone->projected = 0;
            doubt(draft, zone, "its zone is projected from what has no axis, and is taken as not projected");
            return;
        }
        const double along = vector_dot(vector_from(surface->at, from), surface->direction);
        const double height = along < surface->length / 2 ? -source->projected : source->projected;
        sure = sure && (i == 0 || height == zone->projected);
        zone->projected = i == 0 ? height : zone->projected;
    }
    if (!sure) {
        doubt(draft, zone,
              "the file does not say from which end its zone is projected; check the sign of 'projected'");
    }
}

static void read_modifiers(Draft *draft, const Drawing *drawing, DraftZone *zone)
{
    const CadTolerance *source = zone->source;
    const ToleranceFamily family = KINDS[source->characteristic].family;
    const bool derived = family == FAMILY_LOCATION || family == FAMILY_ORIENTATION;
    zone->modifier = (derived || family == FAMILY_FORM) && all_have_size(drawing, zone->surfaces)
                         ? source->modifier
                         : CAD_REGARDLESS;
    bool dropped = zone->modifier != source->modifier;
    for (size_t i = 0; i < source->datums.count; i++) {
        const CadCompartment compartment = source->datums.items[i];
        for (size_t j = 0; j < compartment.count; j++) {
            dropped = dropped || compartment.items[j].modifier != compartment_modifier(drawing, compartment);
        }
    }
    if (dropped) {
        doubt(draft, zone,
              "a material modifier is on what cannot take it, and is dropped, which is stricter");
    }
    for (size_t i = 0; i < source->unread.count; i++) {
        doubt(draft, zone,
              text_format(draft->arena, "the modifier '%s' is not modelled", source->unread.items[i]));
    }
    if (source->characteristic == CAD_LINE_PROFILE) {
        doubt(draft, zone, "a profile of lines is taken as one of the surface, which is stricter");
    }
    if (source->separate && zone->surfaces.count > 1) {
        doubt(draft, zone, "its separate zones are taken to move as one, which is stricter");
    }
    if (derived) {
        direct_zone(draft, drawing, zone);
    }
    if (source->projected > 0) {
        project_zone(draft, drawing, zone);
    }
}

static void bind_zone(Draft *draft, Drawing *drawing, DraftZone *zone)
{
    const CadTolerance *source = zone->source;
    const ToleranceFamily family = KINDS[source->characteristic].family;
    Positions datums = {0};
    for (size_t i = 0; i < source->datums.count; i++) {
        for (size_t j = 0; j < source->datums.items[i].count; j++) {
            const Positions own = datum_labelled(drawing, source->datums.items[i].items[j].label)->surfaces;
            for (size_t k = 0; k < own.count; k++) {
                add_position(draft->arena, &datums, own.items[k]);
            }
        }
    }
    for (size_t i = 0; i < zone->surfaces.count; i++) {
        Surface *surface = &drawing->surfaces.items[zone->surfaces.items[i]];
        surface->located |= family == FAMILY_LOCATION || family == FAMILY_PROFILE ||
                            (family == FAMILY_RUNOUT && shape_of(surface) == SHAPE_AXIS);
        if (surface->is_datum && is_ancestor(draft->arena, drawing, zone->surfaces.items[i], datums)) {
            zone->closes_loop = true;
            continue;
        }
        for (size_t j = 0; j < datums.count; j++) {
            add_position(draft->arena, &surface->datums, datums.items[j]);
        }
    }
    read_modifiers(draft, drawing, zone);
}

static void place_zone(Draft *draft, Drawing *drawing, DraftZone *zone)
{
    Arena *arena = draft->arena;
    const CadTolerance *source = zone->source;
    const ToleranceFamily family = KINDS[source->characteristic].family;
    Positions named = surfaces_of(arena, drawing, source->faces);
    if (family == FAMILY_LOCATION || family == FAMILY_ORIENTATION || source->modifier != CAD_REGARDLESS) {
        named = features_of_size(arena, drawing, named);
    }
    zone->surfaces = writable_surfaces(draft, drawing, named, KINDS[source->characteristic].shapes);
    if (zone->surfaces.count < named.count &&
        family == FAMILY_LOCATION) { /* the same zone, by another name */
        zone->key = "position";
        zone->surfaces = writable_surfaces(draft, drawing, named, ANY);
    }
    if (zone->surfaces.count == 0) {
        zone->obstacle =
            named.count == 0 ? "the file ties it to no face" : "its faces are of a shape that it cannot hold";
        return;
    }
    if (zone->surfaces.count < named.count) {
        doubt(draft, zone, "some of its faces are of a shape that it cannot hold, and are left out");
    }
    mark_surfaces(drawing, zone->surfaces, 2 * (size_t)(zone - drawing->zones.items) + 2);
    bind_zone(draft, drawing, zone);
}

bool are_same_surfaces(Positions first, Positions second)
{
    bool same = first.count == second.count;
    for (size_t i = 0; i < first.count && same; i++) {
        same = first.items[i] == second.items[i] || has_position(second, first.items[i]);
    }
    return same;
}

static bool has_upper_segment(const Drawing *drawing, const DraftZone *lower)
{
    for (size_t i = 0; i < drawing->zones.count; i++) {
        const DraftZone *zone = &drawing->zones.items[i];
        if (zone->obstacle == NULL && !zone->source->lower_segment && text_equal(zone->key, lower->key) &&
            are_same_surfaces(zone->surfaces, lower->surfaces)) {
            return is_placing(lower);
        }
    }
    return false;
}

void place_tolerances(Draft *draft, Drawing *drawing)
{
    const CadPart *part = drawing->source;
    for (size_t i = 0; i < part->datums.count; i++) {
        place_datum(draft, drawing, &part->datums.items[i]);
    }
    for (size_t i = 0; i < part->tolerances.count; i++) {
        const CadTolerance *source = &part->tolerances.items[i];
        PUSH(draft->arena, drawing->zones,
             (DraftZone){.source = source,
                         .key = KINDS[source->characteristic].key,
                         .obstacle = find_obstacle(drawing, source)});
        DraftZone *zone = &drawing->zones.items[i];
        if (zone->obstacle == NULL && source->all_over &&
            KINDS[source->characteristic].family != FAMILY_PROFILE) {
            zone->obstacle = "it is on the whole part, and is not a profile";
        } else if (zone->obstacle == NULL && !source->all_over) {
            place_zone(draft, drawing, zone);
        }
    }
    for (size_t i = 0; i < drawing->zones.count; i++) {
        DraftZone *zone = &drawing->zones.items[i];
        if (zone->obstacle == NULL && zone->source->lower_segment && !has_upper_segment(drawing, zone)) {
            zone->obstacle = "it is the lower segment of a frame whose upper one is not on the same features";
        }
    }
}

void place_all_over(Draft *draft, Drawing *drawing)
{
    for (size_t i = 0; i < drawing->zones.count; i++) {
        const DraftZone *zone = &drawing->zones.items[i];
        if (zone->obstacle != NULL) {
            add_finding(draft->arena, &draft->left_out, tolerance_title(draft->arena, zone->source),
                        zone->obstacle);
        } else if (zone->source->all_over) {
            read_modifiers(draft, drawing, &drawing->zones.items[i]);
            for (size_t j = 0; j < drawing->surfaces.count; j++) {
                drawing->surfaces.items[j].located = true;
            }
        }
    }
}
