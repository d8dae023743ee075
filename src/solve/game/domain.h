/* The points that satisfy some cones, and its support function. A small block is one dense LP, and a
 * large one is taken apart where its shape allows. */
#ifndef SOLVE_GAME_DOMAIN_H
#define SOLVE_GAME_DOMAIN_H

#include "solve/blocks.h"
#include "solve/game/support.h"

typedef struct BlockSolver BlockSolver;

typedef struct {
    Cones cones;
    Blocks blocks;
    BlockSolver *solvers;
    Polygon polygon;
    double scale;
    bool empty;
    size_t point_size; /* the variables, and room after them for a reply and a clearance */
    double *inside;    /* a point of the domain */
    double effort;     /* as lp_effort counts it, for all that was solved on this domain or about it */
} Domain;

Domain *domain_new(Arena *arena, Cones cones, size_t variable_count, size_t point_size, Polygon polygon);

/* Maximises `objective`, ignoring any variable beyond the domain's. Changes `point` only in the blocks that
 * the objective uses. */
Support domain_support(Arena *arena, Domain *domain, Affine objective, double precision, double *point);

/* A copy of the point inside, to be changed by domain_support. */
double *domain_point(Arena *arena, const Domain *domain);

#endif
