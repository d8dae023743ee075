#include "model/import/sizes.h"

#include "base/tolerances.h"
#include "model/import/datums.h"
#include "model/import/hosts.h"
#include "model/import/surfaces.h"

/* A drawing may round a size by this share, as 0.187 for 3/16. */
static const double ROUNDED_SIZE = 0.02;

/* Catches the refusal of a class that the standard does not have at this size. */
static ptol_status parse_size(const Draft *draft, const char *text, Dimension *size)
{
    ENTER(draft->arena->context, arena);
    Reader reader = {.arena = arena, .millimetre = draft->inches ? 1 / MILLIMETRES_PER_INCH : 1};
    *size = dimension_parse(&reader, (Place){.file = ""}, text);
    return LEAVE();
}

static bool give_size(const Draft *draft, Surface *surface, const char *text)
{
    Dimension size = {0};
    const ptol_status status = parse_size(draft, text, &size);
    if (status == PTOL_NO_MEMORY) {
        fail_without_memory(draft->arena);
    }
    const bool solid = FEATURE_CLASSES[surface->type].material > 0;
    if (status != PTOL_OK || size.low <= 0 ||
        size.form == (solid ? DIMENSION_HOLE_CLASS : DIMENSION_SHAFT_CLASS)) {
        return false;
    }
    const double unit = draft->inches ? MILLIMETRES_PER_INCH : 1;
    surface->limits = (SizeLimits){scalar_text(draft->arena, text), unit * size.low, unit * size.high,
                                   size.form != DIMENSION_LIMITED};
    return true;
}

bool give_limits(const Draft *draft, Surface *surface, double nominal, const char *limits)
{
    return give_size(draft, surface, text_format(draft->arena, "%s %s", length_text(draft, nominal), limits));
}

static const char *value_text(const Draft *draft, const CadDimension *source, double value)
{
    return source->measure == CAD_ANGLE ? decimal_text(draft->arena, value * 180 / M_PI, 5)
                                        : length_text(draft, value);
}

static const char *deviations_text(const Draft *draft, const CadDimension *source, double low, double high)
{
    const char *upper = value_text(draft, source, high);
    if (text_equal(upper, value_text(draft, source, -low))) {
        return text_format(draft->arena, "±%s", upper);
    }
    return text_format(draft->arena, "%s%s/%s%s", high > CAD_SAME_VERTEX ? "+" : "", upper,
                       low > CAD_SAME_VERTEX ? "+" : "", value_text(draft, source, low));
}

/* How far the drawn value is from what the dimension says, beyond its limits. */
static double mismatch(const CadDimension *source, double drawn)
{
    if (source->limits == CAD_LIMITS) {
        return fmax(0, fmax(source->low - drawn, drawn - source->high));
    }
    if (isnan(source->nominal) || source->limits == CAD_FIT) {
        return isnan(source->nominal) ? 0 : fabs(drawn - source->nominal);
    }
    const double off = drawn - fabs(source->nominal);
    return fmax(0, fmax(fmin(source->low, 0) - off, off - fmax(source->high, 0)));
}

static bool suits(const CadDimension *source, double drawn)
{
    return mismatch(source, drawn) <= ROUNDED_SIZE * drawn + CAD_COINCIDENCE;
}

static bool place_size(Draft *draft, const CadDimension *source, Surface *surface)
{
    const double scale = source->measure == CAD_RADIUS ? 2 : 1;
    if (!suits(source, surface->size / scale)) {
        return false;
    }
    const SizeLimits before = surface->limits;
    const double nominal = isnan(source->nominal) ? surface->size : scale * source->nominal;
    if (source->limits == CAD_LIMITS) {
        const double low = scale * fmin(source->low, source->high);
        const double high = scale * fmax(source->low, source->high);
        if (low < CAD_COINCIDENCE) {
            return false;
        }
        surface->limits = (SizeLimits){
            text_format(draft->arena, "[%s, %s]", length_text(draft, low), length_text(draft, high)), low,
            high, false};
    } else if (!give_limits(draft, surface, nominal,
                            source->limits == CAD_FIT ? source->fit
                                                      : deviations_text(draft, source, scale * source->low,
                                                                        scale * source->high))) {
        return false;
    }
    if (before.text != NULL && !text_equal(before.text, surface->limits.text)) {
        add_finding(draft->arena, &draft->doubts,
                    text_format(draft->arena, "size #%llu", (unsigned long long)source->id),
                    "its feature has other limits too, and these replace them");
    }
    surface->envelope = source->envelope == CAD_ENVELOPE      ? "true"
                        : source->envelope == CAD_INDEPENDENT ? "false"
                                                              : NULL;
    surface->wanted = true;
    return true;
}

static const char *place_sizes(Draft *draft, Drawing *drawing, const CadDimension *source, Positions surfaces)
{
    bool round = false;
    bool placed = false;
    for (size_t i = 0; i < surfaces.count; i++) {
        Surface *surface = &drawing->surfaces.items[surfaces.items[i]];
        if (has_size(surface) && surface->taper == 0) {
            round = true;
            placed = place_size(draft, source, surface) || placed;
        }
    }
    return placed  ? NULL
           : round ? "its value or its class does not suit its faces"
                   : "it is the size of a cone or a free form";
}

/* The distance or the angle that the model would measure, or NAN if it would not. */
static double drawn_distance(const Surface *from, const Surface *to, Vector *along)
{
    const Vector arm = vector_from(from->at, to->at);
    if (shape_of(from) == SHAPE_FLAT || shape_of(to) == SHAPE_FLAT) {
        *along = shape_of(from) == SHAPE_FLAT ? from->direction : to->direction;
    } else if (vector_length(*along) == 0) {
        const Vector square = vector_cross(from->direction, to->direction);
        const Vector way =
            vector_length(square) > CAD_PARALLEL
                ? square
                : vector_across(arm, vector_length(from->direction) > 0 ? from->direction : to->direction);
        if (vector_length(way) < 10 * CAD_COINCIDENCE) {
            return NAN;
        }
        *along = vector_normalise(way);
    }
    for (size_t i = 0; i < 2; i++) {
        const Surface *end = i == 0 ? from : to;
        if (shape_of(end) == SHAPE_FLAT ? !directions_agree(end->direction, *along)
                                        : fabs(vector_dot(end->direction, *along)) > CAD_PARALLEL) {
            return NAN;
        }
    }
    const double distance = fabs(vector_dot(arm, *along));
    return distance > 10 * CAD_COINCIDENCE ? distance : (double)NAN;
}

static double drawn_angle(const CadDimension *source, const Surface *from, const Surface *to)
{
    const double sine = vector_length(vector_cross(from->direction, to->direction));
    if (sine <= ALIGNMENT_ANGLE) {
        return NAN;
    }
    const double quarter = (shape_of(from) == SHAPE_FLAT) != (shape_of(to) == SHAPE_FLAT) ? M_PI / 2 : 0;
    const double acute = fabs(quarter - asin(fmin(sine, 1)));
    return mismatch(source, acute) <= mismatch(source, M_PI - acute) ? acute : M_PI - acute;
}

/* The model wants the nominal value as drawn. The limits stay those of the file. */
static const char *dimension_text(const Draft *draft, const CadDimension *source, double drawn)
{
    const double nominal = isnan(source->nominal) ? drawn : fabs(source->nominal);
    const double start = source->limits == CAD_LIMITS ? 0 : nominal;
    return text_format(
        draft->arena, "%s %s%s", value_text(draft, source, drawn),
        deviations_text(draft, source, start + source->low - drawn, start + source->high - drawn),
        source->measure == CAD_ANGLE ? " deg" : "");
}

static bool is_end(const Draft *draft, const Drawing *drawing, size_t surface)
{
    return drawing->surfaces.items[surface].type != FEATURE_SURFACE &&
           is_writable(draft->arena, drawing, &drawing->surfaces.items[surface]);
}

/* The end that nothing else locates follows the other. False if either way makes a loop. */
static bool add_dimension(Draft *draft, Drawing *drawing, DraftDimension dimension)
{
    Surface *surfaces = drawing->surfaces.items;
    const int lead = (2 * surfaces[dimension.to].located + surfaces[dimension.to].is_datum) -
                     (2 * surfaces[dimension.from].located + surfaces[dimension.from].is_datum);
    for (int attempt = 0; attempt < 2; attempt++) {
        if (attempt > 0 || lead > 0) {
            dimension = (DraftDimension){dimension.source, dimension.to, dimension.from, dimension.value,
                                         dimension.along};
        }
        if (!is_ancestor(draft->arena, drawing, dimension.to, (Positions){&dimension.from, 1, 1})) {
            surfaces[dimension.from].wanted = surfaces[dimension.to].wanted = true;
            surfaces[dimension.to].located |= dimension.source->measure != CAD_ANGLE;
            add_position(draft->arena, &surfaces[dimension.to].datums, dimension.from);
            PUSH(draft->arena, drawing->dimensions, dimension);
            return true;
        }
    }
    return false;
}

/* Each surface of the larger side goes with the nearest of the other that is at the stated distance. */
static const char *place_between(Draft *draft, Drawing *drawing, const CadDimension *source, Positions from,
                                 Positions to)
{
    enum { MOST_PAIRS = 40000 };
    const char *obstacle = "its faces are not that far apart, or not as planes, axes or centres";
    const Positions few = from.count <= to.count ? from : to;
    const Positions many = from.count <= to.count ? to : from;
    Positions done = {0};
    for (size_t i = 0; i < many.count && many.count * few.count <= MOST_PAIRS; i++) {
        DraftDimension best = {.source = source, .from = NOWHERE, .to = many.items[i]};
        const Surface *end = &drawing->surfaces.items[best.to];
        double least = INFINITY;
        for (size_t j = 0; j < few.count && !has_position(done, best.to); j++) {
            const Surface *start = &drawing->surfaces.items[few.items[j]];
            Vector along = source->along;
            const double drawn = source->measure == CAD_ANGLE ? drawn_angle(source, start, end)
                                                              : drawn_distance(start, end, &along);
            if (!isnan(drawn) && suits(source, drawn) && vector_distance(start->at, end->at) < least &&
                is_end(draft, drawing, few.items[j]) && is_end(draft, drawing, best.to)) {
                least = vector_distance(start->at, end->at);
                best.from = few.items[j];
                best.value = dimension_text(draft, source, drawn);
                best.along = shape_of(start) == SHAPE_FLAT || shape_of(end) == SHAPE_FLAT ||
                                     source->measure == CAD_ANGLE
                                 ? (Vector){0}
                                 : source->along;
            }
        }
        if (best.from != NOWHERE) {
            PUSH(draft->arena, done, best.from);
            if (!add_dimension(draft, drawing, best)) {
                return "each of its ends is already located from the other";
            }
            obstacle = NULL;
        }
    }
    return obstacle;
}

static bool all_in_slots(const Drawing *drawing, Positions planes)
{
    bool all = true;
    for (size_t i = 0; i < planes.count; i++) {
        all = all && drawing->surfaces.items[planes.items[i]].in_slot;
    }
    return all;
}

/* A width is a slot's if a callout made the faces one. Else they stay planes, which other parts can rest on.
 */
static const char *place_dimension(Draft *draft, Drawing *drawing, const CadDimension *source)
{
    Arena *arena = draft->arena;
    if (source->obstacle != NULL || source->measure == CAD_OTHER_SIZE) {
        return source->obstacle != NULL ? source->obstacle
                                        : "it is not a diameter, a radius, a width, a distance or an angle";
    }
    if (source->limits != CAD_FIT && (isnan(source->low) || isnan(source->high))) {
        return "it has only one limit";
    }
    const Positions from = surfaces_of(arena, drawing, source->faces);
    const Positions to = surfaces_of(arena, drawing, source->other_faces);
    Positions planes = {0};
    Positions all = LIST_COPY(arena, from);
    for (size_t i = 0; i < to.count; i++) {
        add_position(arena, &all, to.items[i]);
    }
    for (size_t i = 0; i < all.count; i++) {
        if (drawing->surfaces.items[all.items[i]].type == FEATURE_PLANE) {
            PUSH(arena, planes, all.items[i]);
        }
    }
    if (source->measure == CAD_ANGLE) {
        return planes.count == 0 && to.count == 0 ? "it is the angle of a cone, which the model holds exact"
               : source->limits == CAD_FIT
                   ? "it is an angle with the class of a fit"
                   : place_between(draft, drawing, source, from, to.count > 0 ? to : from);
    }
    if (source->measure == CAD_DIAMETER || source->measure == CAD_RADIUS || all.count == 1) {
        return place_sizes(draft, drawing, source, all);
    }
    if ((source->limits == CAD_FIT || all_in_slots(drawing, planes)) &&
        place_sizes(draft, drawing, source, pair_planes(arena, drawing, planes)) == NULL) {
        return NULL;
    }
    return source->limits == CAD_FIT ? "it has the class of a fit, and is not a size"
                                     : place_between(draft, drawing, source, from, to.count > 0 ? to : from);
}

void place_dimensions(Draft *draft, Drawing *drawing)
{
    for (size_t i = 0; i < drawing->source->dimensions.count; i++) {
        const CadDimension *source = &drawing->source->dimensions.items[i];
        if (source->limits == CAD_UNTOLERANCED) {
            draft->dimensions.untoleranced++;
            continue;
        }
        const char *obstacle = place_dimension(draft, drawing, source);
        draft->dimensions.imported += obstacle == NULL;
        draft->dimensions.left_out += obstacle != NULL;
        if (obstacle != NULL) {
            add_finding(draft->arena, &draft->left_out,
                        text_format(draft->arena, "dimension #%llu", (unsigned long long)source->id),
                        obstacle);
        }
    }
}
