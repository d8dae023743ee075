/* The common refinement of two normal fans, which is the normal fan of the Minkowski sum (Fukuda 2004; Delos
 * and Teissandier 2015).
 *
 * The normals c for which a vertex is lowest form the cone c.e >= 0 over its edges e. A vertex a + b of the
 * sum has the cone over the edges of both a and b. That cone's rays are the normals of the facets at a + b,
 * and across each of its walls lies a neighbour: a, b or both have moved along the wall's edge. */
#ifndef POLYTOPE_SUM_FAN_H
#define POLYTOPE_SUM_FAN_H

#include "polytope/cone/frame.h"
#include "polytope/polyhedron.h"

/* The operands' vertices are numbered together, the first's before the second's. */
typedef struct {
    Sets neighbours;  /* a position in `neighbours.members` numbers a directed edge */
    size_t first_ray; /* the sum's rays are numbered after the edges */
    size_t first_of_second;
    ConeFrame frame; /* its rows are the edges and the rays */
    bool *descends;  /* for each, under a generic normal for which the sum is bounded below */
    uint32_t lowest[2];
} EdgeGraph;

/* The operands must have the lines of `recession`, the sum's recession cone. False if signs are unsound. */
bool edge_graph_build(Arena *arena, const PolyBudget *budget, const Polyhedron *const operands[2],
                      const Polyhedron *recession, double tolerance, EdgeGraph *graph);

typedef struct {
    SetTable vertices; /* each a pair of the operands' */
    Rows *normals;     /* of the facets, in the graph's frame */
    Sets generators_on_facet;
    double largest_zero;
} SumFan;

/* False if, in floating point, the cones did not fit together. */
bool sum_fan_walk(Arena *arena, const PolyBudget *budget, const EdgeGraph *graph, double tolerance,
                  SumFan *fan);

#endif
