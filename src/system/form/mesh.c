/* A contact is affine in its place, so that of any spot is a mixture of those at the bounds. */
#include "system/form/mesh.h"

#include "base/tolerances.h"
#include "system/surface/overlap.h"

/* A face has three loops round its centre, of 8, 16 and 24 points: on a rectangle, a grid of 7 by 7. */
enum { LOOPS = 3, LOOP_POINTS = 8, LINE_POINTS = 7 };
/* A measured shape has a finer mesh. */
enum { SCAN_LOOPS = 12, SCAN_LINE_POINTS = 25, SCAN_LOBES = 4, SCAN_SECTIONS = 7 };
enum { POINTS_PER_LOBE = 32, SECTIONS = 5, BALL_POINTS = 400 };

Spots spots_of_law(Arena *arena, const JointLaw *law)
{
    Spots spots = {0};
    for (size_t i = 0; i < law->contacts.count; i++) {
        const ContactOrigin *origin = &law->origins.items[i];
        const Element element = {.centre = origin->point,
                                 .normal = origin->normal,
                                 .rank = law->contacts.items[i].rank,
                                 .across = {origin->across[0], origin->across[1], origin->across[2]},
                                 .reach = origin->reach,
                                 .lateral = origin->lateral};
        PUSH(arena, spots, (Spot){element, law->contacts.items[i]});
    }
    return spots;
}

Spots spots_of_feature(Arena *arena, const Mechanism *mechanism, size_t feature)
{
    const Feature *own = &mechanism->features.items[feature];
    Elements elements = elements_of(arena, mechanism, (FeatureRange){feature, 1}, OF_SURFACE, 0);
    if (feature_class(own)->shape == SHAPE_FLAT && own->points.count > 2) {
        const Patch hull = patch_overlap(arena, own, patch_of(arena, own), GEOMETRY_NOISE * mechanism->size);
        for (elements.count = 0; elements.count < hull.corners.count; elements.count++) {
            elements.items[elements.count] = element_at(own, hull.corners.items[elements.count]);
        }
    }
    Spots spots = {0};
    for (size_t i = 0; i < elements.count; i++) {
        PUSH(arena, spots, (Spot){elements.items[i], {.rank = elements.items[i].rank}});
    }
    return spots;
}

Elements elements_at(Arena *arena, Spots spots)
{
    Elements elements = {0};
    for (size_t i = 0; i < spots.count; i++) {
        PUSH(arena, elements, spots.items[i].element);
    }
    return elements;
}

Element element_facing(Element element)
{
    element.normal = vector_scale(-1, element.normal);
    element.lateral = -element.lateral;
    return element;
}

Elements elements_facing(Arena *arena, Elements elements)
{
    Elements facing = {0};
    for (size_t i = 0; i < elements.count; i++) {
        PUSH(arena, facing, element_facing(elements.items[i]));
    }
    return facing;
}

bool touch_at_points(const Feature *const features[2])
{
    const bool on_plane = features[0]->type == FEATURE_PLANE || features[1]->type == FEATURE_PLANE;
    bool points = false;
    for (size_t side = 0; side < 2; side++) {
        const Feature *feature = features[side];
        points |=
            feature_class(feature)->shape == SHAPE_POINTS && !(feature->type == FEATURE_LINE && on_plane);
    }
    return points;
}

Vector spots_centre(Arena *arena, Spots bounds, const Feature *const features[2])
{
    Patch patch = {0};
    for (size_t i = 0; i < bounds.count; i++) {
        PUSH(arena, patch.corners, bounds.items[i].element.centre);
    }
    return patch_centre(patch, touch_at_points(features) ? (Vector){0} : bounds.items[0].element.normal);
}

double spots_area(Spots bounds)
{
    const Element *first = &bounds.items[0].element;
    Vector twice = {0};
    for (size_t i = 2; i < bounds.count; i++) {
        twice = vector_add(twice, 1,
                           vector_cross(vector_from(first->centre, bounds.items[i - 1].element.centre),
                                        vector_from(first->centre, bounds.items[i].element.centre)));
    }
    return vector_length(twice) / 2 + M_PI * first->reach * first->reach;
}

static Spot mix(Arena *arena, const Spot *a, const Spot *b, double share)
{
    Spot spot = *a;
    spot.element.centre =
        vector_add(a->element.centre, share, vector_from(a->element.centre, b->element.centre));
    spot.element.reach += share * (b->element.reach - a->element.reach);
    for (size_t row = 0; row <= a->contact.rank && share > 0; row++) {
        spot.contact.rows[row] = affine_add(arena, affine_scale(arena, 1 - share, a->contact.rows[row]),
                                            share, b->contact.rows[row]);
    }
    return spot;
}

static Spot toward(Arena *arena, const Spot *spot, const double heading[MOST_RANK])
{
    Vector u = {0};
    for (size_t k = 0; k < spot->element.rank; k++) {
        u = vector_add(u, heading[k], spot->element.across[k]);
    }
    return (Spot){element_toward(&spot->element, u),
                  {0, {affine_scale(arena, -1, cone_along(arena, &spot->contact, heading))}}};
}

/* Round a ring; or over a ball, on a spiral that turns by the golden angle. */
static void add_around(Arena *arena, Spots *spots, const Spot *spot, size_t count)
{
    const bool ball = spot->element.rank == 3;
    for (size_t k = 0; k < count; k++) {
        const double z = ball ? 1 - (2 * (double)k + 1) / (double)count : 0;
        const double angle = (double)k * M_PI * (ball ? 3 - sqrt(5) : 2 / (double)count);
        const double radius = sqrt(1 - z * z);
        PUSH(arena, *spots, toward(arena, spot, (double[]){radius * cos(angle), radius * sin(angle), z}));
    }
}

static Spots along_line(Arena *arena, Spots ends, size_t count)
{
    Spots spots = {0};
    for (size_t k = 0; k < count; k++) {
        PUSH(arena, spots, mix(arena, &ends.items[0], &ends.items[1], (double)k / (double)(count - 1)));
    }
    return spots;
}

static Spots over_polygon(Arena *arena, Spots corners, size_t loops)
{
    const size_t n = corners.count;
    Spot centre = corners.items[0];
    for (size_t i = 1; i < n; i++) {
        centre = mix(arena, &centre, &corners.items[i], 1 / (double)(i + 1));
    }
    Spots spots = {0};
    PUSH(arena, spots, centre);
    for (size_t loop = 1; loop <= loops; loop++) {
        const size_t least = loop * LOOP_POINTS;
        const size_t count = n <= LOOP_POINTS || loop == loops ? n * ((least + n - 1) / n) : least;
        for (size_t k = 0; k < count; k++) {
            const size_t corner = k * n / count;
            const Spot edge = mix(arena, &corners.items[corner], &corners.items[(corner + 1) % n],
                                  (double)(k * n % count) / (double)count);
            PUSH(arena, spots, mix(arena, &centre, &edge, (double)loop / (double)loops));
        }
    }
    return spots;
}

Spots mesh_spots(Arena *arena, Spots bounds, const Feature *const features[2], const Form *const forms[2])
{
    size_t lobes = 0;
    bool warps = false;
    bool scanned = false;
    for (size_t side = 0; side < 2; side++) {
        scanned |= forms[side] != NULL && forms[side]->scan != NULL;
        for (size_t i = 0; forms[side] != NULL && i < forms[side]->modes.count; i++) {
            const ShapeMode *mode = &forms[side]->modes.items[i];
            lobes = mode->kind == FORM_LOBES && mode->order > lobes ? mode->order : lobes;
            warps |= mode->kind != FORM_LOBES;
        }
    }
    const size_t loops = scanned ? SCAN_LOOPS : LOOPS;
    lobes = scanned ? SCAN_LOBES : lobes;
    const Element *first = &bounds.items[0].element;
    Spots spots = {0};
    if (touch_at_points(features)) {
        return bounds;
    }
    if (first->rank >= 2 && first->lateral != 0) {
        const Spots sections = (warps || scanned) && bounds.count == 2
                                   ? along_line(arena, bounds, scanned ? SCAN_SECTIONS : SECTIONS)
                                   : bounds;
        for (size_t i = 0; i < sections.count && lobes > 0; i++) {
            add_around(arena, &spots, &sections.items[i],
                       first->rank == 3 ? BALL_POINTS : POINTS_PER_LOBE * lobes);
        }
        return lobes > 0 ? spots : sections;
    }
    if (first->rank == 2) {
        add_around(arena, &spots, &bounds.items[0], loops * LOOP_POINTS);
        return over_polygon(arena, spots, loops);
    }
    spots = bounds.count > 2    ? over_polygon(arena, bounds, loops)
            : bounds.count == 2 ? along_line(arena, bounds, scanned ? SCAN_LINE_POINTS : LINE_POINTS)
                                : bounds;
    if (first->rank == 0 || lobes == 0) {
        return spots;
    }
    /* The two walls of a slot feel different lobes of a pin. */
    Spots walls = {0};
    for (size_t i = 0; i < 2 * spots.count; i++) {
        PUSH(arena, walls, toward(arena, &spots.items[i / 2], (double[MOST_RANK]){i % 2 == 0 ? 1 : -1}));
    }
    return walls;
}

Spots mesh_of_feature(Arena *arena, Spots bounds, const Feature *feature, const Form *form)
{
    return mesh_spots(arena, bounds, (const Feature *[]){feature, feature}, (const Form *[]){form, NULL});
}

Vector centre_of_feature(Arena *arena, Spots bounds, const Feature *feature)
{
    return spots_centre(arena, bounds, (const Feature *[]){feature, feature});
}
