/* The lowest face of a polyhedron along one normal after another: the step that support, inclusion, erosion,
 * tracing and the check of a sum share. */
#ifndef POLYTOPE_OPERATIONS_PROBE_H
#define POLYTOPE_OPERATIONS_PROBE_H

#include "polytope/kernel/sign.h"
#include "polytope/polyhedron.h"

typedef struct {
    Arena *arena;
    const Polyhedron *polyhedron; /* not empty */
    SignJudge judge;
    double *extents, *reaches; /* of the vertices on each axis: their range, and their largest size */
    double *heights;
    Rows *plane;

    /* What the last normal met. */
    Row vertex;     /* where normal.x is least among the vertices */
    double height;  /* that value */
    IndexList face; /* the generators of the lowest face */
    Row escape;     /* a ray or a line along which normal.x changes without bound */
    int escape_way; /* the factor on `escape` that makes it fall, or 0 if there is none */
} FaceProbe;

FaceProbe probe_new(Arena *arena, const Polyhedron *polyhedron, double tolerance);

/* `normal` is in the polyhedron's arithmetic. */
void probe_lowest(FaceProbe *probe, Row normal);

/* The sign of normal.direction, for a direction of unit length. */
int probe_slope(FaceProbe *probe, Row normal, Row direction);

/* By how much heights along `normal` may differ and be equal, at this share of the polyhedron's size. */
double probe_slack(const FaceProbe *probe, Row normal, double tolerance);

/* Adds to the open set the origins of the facets around the lowest face, each raised by `offset`. */
void probe_add_origins(const FaceProbe *probe, Sets *origins, size_t offset);

#endif
