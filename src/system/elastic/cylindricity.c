#include "system/elastic/cylindricity.h"

#include "system/elastic/strains.h"
#include "system/surface/fit.h"

typedef struct {
    double height; /* along the common axis */
    Cone place;    /* its radius, and its offset across that axis */
} Circle;

typedef LIST(Circle) Circles;

static const Feature *listed(const Assembly *assembly, const Requirement *requirement, size_t position)
{
    return &assembly->mechanism->features.items[requirement->features.items[position]];
}

static Affine mean_bulge(const Assembly *assembly, size_t feature)
{
    const FeatureStrain *strain = feature_strain(assembly, feature);
    Sum sum = {.arena = assembly->arena};
    for (size_t i = 0; strain != NULL && i < strain->form.count; i++) {
        sum_add(&sum, 1 / (double)strain->form.count, strain->form.items[i].bulge);
    }
    return strain_in_assembly(assembly, assembly->mechanism->features.items[feature].part, sum_finish(&sum));
}

static Circles end_circles(const Assembly *assembly, const Requirement *requirement)
{
    Arena *arena = assembly->arena;
    const Feature *first = listed(assembly, requirement, 0);
    Circles circles = {0};
    for (size_t i = 0; i < requirement->features.count; i++) {
        const size_t index = requirement->features.items[i];
        const Feature *feature = listed(assembly, requirement, i);
        const Motion motion = motion_on_part(assembly, index, first->part);
        Affine radius =
            affine_add(arena, mean_bulge(assembly, index), 0.5, assembly->system->features[index].size);
        radius.constant += (warm_size(assembly->mechanism, feature) - feature->size.nominal) / 2;
        for (size_t end = 0; end <= (feature->length > 0); end++) {
            const Vector centre =
                vector_add(feature->at, (double)end * feature->length, feature->direction.unit);
            Circle circle = {vector_dot(centre, first->direction.unit),
                             offset_across(arena, motion, centre, first->direction.unit)};
            circle.place.rows[0] = radius;
            PUSH(arena, circles, circle);
        }
    }
    return circles;
}

/* What is left of one circle once the mean radius, and the line through the offsets, are taken off. For n
 * circles at the heights h, measured from their mean, that line gives circle k the sum over i of
 *
 *     (1 / n + h_k h_i / |h|^2) offset_i. */
static Cone residue_of(const Assembly *assembly, Circles circles, size_t index)
{
    const double count = (double)circles.count;
    double middle = 0;
    double squares = 0;
    for (size_t i = 0; i < circles.count; i++) {
        middle += circles.items[i].height / count;
    }
    for (size_t i = 0; i < circles.count; i++) {
        squares += pow(circles.items[i].height - middle, 2);
    }
    const double lean =
        sqrt(squares) > assembly->mechanism->rounding ? (circles.items[index].height - middle) / squares : 0;
    Cone residue = {.rank = 2};
    for (size_t row = 0; row <= residue.rank; row++) {
        Sum sum = {.arena = assembly->arena};
        for (size_t i = 0; i < circles.count; i++) {
            const double share = 1 / count + (row > 0 ? lean * (circles.items[i].height - middle) : 0);
            sum_add(&sum, (i == index) - share, circles.items[i].place.rows[row]);
        }
        residue.rows[row] = sum_finish(&sum);
    }
    return residue;
}

Cones cylindricity_pieces(const Assembly *assembly, const Requirement *requirement)
{
    const Circles circles = end_circles(assembly, requirement);
    Cones pieces = {0};
    for (size_t i = 0; i < circles.count; i++) {
        Cone residue = residue_of(assembly, circles, i);
        PUSH(assembly->arena, pieces, residue);
        residue.rows[0] = affine_scale(assembly->arena, -1, residue.rows[0]);
        PUSH(assembly->arena, pieces, residue);
    }
    return pieces;
}

/* Between the feature's end circles, the rigid part of the residue is linear. */
static Affine rigid_residue(Arena *arena, const Feature *feature, const Cone *ends[2], const Vector across[2],
                            Vector node)
{
    const Vector arm = vector_from(feature->at, node);
    const Vector spoke = vector_normalise(vector_across(arm, feature->direction.unit));
    const double along = feature->length > 0 ? vector_dot(arm, feature->direction.unit) / feature->length : 0;
    Sum sum = {.arena = arena};
    for (size_t end = 0; end < 2; end++) {
        const double share = end == 0 ? 1 - along : along;
        sum_add(&sum, share, ends[end]->rows[0]);
        sum_add(&sum, share * vector_dot(spoke, across[0]), ends[end]->rows[1]);
        sum_add(&sum, share * vector_dot(spoke, across[1]), ends[end]->rows[2]);
    }
    return sum_finish(&sum);
}

Cones cylindricity_at_nodes(const Assembly *assembly, const Requirement *requirement, Cones pieces)
{
    Arena *arena = assembly->arena;
    Vector across[2];
    vector_complete(listed(assembly, requirement, 0)->direction.unit, across);
    Cones at_nodes = {0};
    const Cone *own = pieces.items;
    for (size_t i = 0; i < requirement->features.count; i++) {
        const Feature *feature = listed(assembly, requirement, i);
        const FeatureStrain *strain = feature_strain(assembly, requirement->features.items[i]);
        const size_t node_count = strain != NULL ? strain->form.count : 0;
        const size_t piece_count = feature->length > 0 ? 4 : 2;
        const Affine swell = mean_bulge(assembly, requirement->features.items[i]);
        for (size_t k = 0; k < piece_count && node_count == 0; k++) {
            PUSH(arena, at_nodes, own[k]);
        }
        for (size_t k = 0; k < node_count; k++) {
            const FormNode *node = &strain->form.items[k];
            const Affine rigid =
                rigid_residue(arena, feature, (const Cone *[]){own, own + piece_count - 2}, across, node->at);
            const Affine form =
                affine_add(arena, strain_in_assembly(assembly, feature->part, node->bulge), -1, swell);
            PUSH(arena, at_nodes, (Cone){1, {affine_constant(0), affine_add(arena, rigid, 1, form)}});
        }
        own += piece_count;
    }
    return at_nodes;
}
