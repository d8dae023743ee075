/* The faces of a polytope or a pointed cone, found from its incidences alone (Kaibel and Pfetsch 2002). */
#ifndef POLYTOPE_KERNEL_LATTICE_H
#define POLYTOPE_KERNEL_LATTICE_H

#include "polytope/budget.h"
#include "polytope/kernel/sets.h"

/* Finds the facets of one face after another. By duality, given the facets at a vertex and each facet's
 * vertices, it finds the vertex's neighbours. */
typedef struct {
    Arena *arena;
    const Sets *facets_at_vertex;
    IndexList local_of_facet;
    IndexList touching; /* the polytope's facets that touch the face */
    Sets touching_at_vertex;
    Sets meetings;     /* where each meets the face, as positions in it */
    IndexList leaders; /* position i leads itself if meeting i is a facet of the face */
} FaceSplitter;

FaceSplitter face_splitter(Arena *arena, const Sets *facets_at_vertex, size_t facet_count);
/* Meetings of fewer than `least` vertices are not considered. */
void face_split(FaceSplitter *splitter, IndexSet face, size_t least);

/* Faces are numbered as they are found. Face 0 is the whole. */
typedef struct {
    const PolyBudget *budget;
    FaceSplitter splitter;
    SetTable faces; /* as sets of vertices */
    Sets facet_lists;
    IndexList list_of_face, vertices;
} FaceLattice;

FaceLattice face_lattice(Arena *arena, const PolyBudget *budget, const Sets *facets_at_vertex,
                         size_t facet_count);
/* The facets of a face, in no order. The view lasts until the next call. */
IndexSet face_lattice_facets(FaceLattice *lattice, size_t face);

/* Whether, in every face, each ridge lies in exactly two facets. Then the boundary is a closed surface, which
 * it is not if a vertex or a facet is missing, doubled or misplaced. */
bool face_lattice_is_closed(FaceLattice *lattice);

#endif
