/* The extreme rays of a cone by cutting a simplicial one with row after row: the double description method
 * (Motzkin and others 1953; Fukuda and Prodon 1996). A Cutter keeps its memory from one solve to the next. */
#ifndef POLYTOPE_CONE_CUTTING_H
#define POLYTOPE_CONE_CUTTING_H

#include "polytope/cone/cone.h"

typedef struct Cutter Cutter;

Cutter *cutter_new(PointedCone *cone);

/* Gives the cone these rows. Steps then complete it. */
ConeProgress cutter_start(Cutter *cutter, const Row *rows, size_t count);
ConeProgress cutter_step(Cutter *cutter);
/* A start and all the steps. False if the cone is unsound. */
bool cutter_solve(Cutter *cutter, const Row *rows, size_t count);

#endif
