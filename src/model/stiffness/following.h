/* The rigid motion that best follows some nodes, by least squares. Read backwards, the same forms spread a
 * force over those nodes without stiffening them. */
#ifndef MODEL_STIFFNESS_FOLLOWING_H
#define MODEL_STIFFNESS_FOLLOWING_H

#include "model/stiffness/selection.h"
#include "solve/affine.h"

typedef struct {
    Vector centre;
    double lever;
    Affine motion[6]; /* over the matrix's rows: the turns about x, y and z times `lever`, and the centre's
                         shifts */
    /* Axes through the centre that the nodes do not show a turn about. The motion has none. */
    size_t unseen_count;
    Vector unseen[3];
} Following;

/* Where the nodes have normals, what they do along those comes first: sliding within a surface does not move
 * it. */
Following follow_nodes(Arena *arena, const Body *body, FeatureNodes nodes);

/* How far a node moves along a direction, over the matrix's rows. */
Affine node_shift(Arena *arena, const Body *body, size_t node, Vector direction);
/* What each term of the motion adds to the shift of a point along a direction. */
void following_slopes(const Following *following, Vector point, Vector direction, double slopes[6]);

#endif
