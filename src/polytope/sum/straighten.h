/* A short edge magnifies the noise of its ends, while the planes that hold it give its direction whatever its
 * length. This corrects a rounded edge by those planes. */
#ifndef POLYTOPE_SUM_STRAIGHTEN_H
#define POLYTOPE_SUM_STRAIGHTEN_H

#include "polytope/polyhedron.h"

typedef struct {
    const Polyhedron *polyhedron;
    const double *units, *extents;
    Rows *normals;
} Straightener;

Straightener straightener_new(Arena *arena, const Polyhedron *polyhedron);
/* `edge` is the difference of the vertices `to` and `from`. */
void straighten_edge(const Straightener *straightener, Row edge, size_t from, size_t to);

#endif
