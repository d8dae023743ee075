#include "polytope/kernel/lattice.h"

/* There are far more faces than vertices, and each takes far less room. */
enum { FACES_PER_UNIT_OF_SIZE = 8 };

FaceSplitter face_splitter(Arena *arena, const Sets *facets_at_vertex, size_t facet_count)
{
    FaceSplitter splitter = {.arena = arena,
                             .facets_at_vertex = facets_at_vertex,
                             .touching_at_vertex.arena = arena,
                             .meetings.arena = arena};
    indices_reset(arena, &splitter.local_of_facet, facet_count);
    return splitter;
}

/* The facets of a face are the maximal proper parts of it that lie in a facet of the polytope. */
void face_split(FaceSplitter *splitter, IndexSet face, size_t least)
{
    uint32_t *local_of_facet = splitter->local_of_facet.items;
    splitter->touching.count = 0;
    sets_clear(&splitter->touching_at_vertex);
    for (size_t i = 0; i < face.count; i++) {
        const IndexSet facets = sets_at(splitter->facets_at_vertex, face.items[i]);
        for (size_t k = 0; k < facets.count; k++) {
            if (local_of_facet[facets.items[k]] == 0) {
                indices_push(splitter->arena, &splitter->touching, facets.items[k]);
                local_of_facet[facets.items[k]] = (uint32_t)splitter->touching.count;
            }
            sets_add(&splitter->touching_at_vertex, local_of_facet[facets.items[k]] - 1);
        }
        sets_close(&splitter->touching_at_vertex);
    }
    for (size_t i = 0; i < splitter->touching.count; i++) {
        local_of_facet[splitter->touching.items[i]] = 0;
    }
    sets_transpose(&splitter->touching_at_vertex, splitter->touching.count, &splitter->meetings);
    sets_find_maximal(&splitter->meetings, &splitter->touching_at_vertex, least, &splitter->leaders);
}

static uint32_t add_face(FaceLattice *lattice)
{
    const uint32_t face = set_table_intern(&lattice->faces, indices_view(&lattice->vertices));
    if (face == lattice->list_of_face.count) {
        indices_push(lattice->splitter.arena, &lattice->list_of_face, NO_INDEX);
    }
    return face;
}

FaceLattice face_lattice(Arena *arena, const PolyBudget *budget, const Sets *facets_at_vertex,
                         size_t facet_count)
{
    FaceLattice lattice = {.budget = budget,
                           .splitter = face_splitter(arena, facets_at_vertex, facet_count),
                           .faces.sets.arena = arena,
                           .facet_lists.arena = arena};
    for (size_t i = 0; i < sets_count(facets_at_vertex); i++) {
        indices_push(arena, &lattice.vertices, i);
    }
    add_face(&lattice);
    return lattice;
}

static void list_facets(FaceLattice *lattice, size_t face)
{
    FaceSplitter *splitter = &lattice->splitter;
    poly_budget_check(splitter->arena, lattice->budget, lattice->list_of_face.count / FACES_PER_UNIT_OF_SIZE);
    face_split(splitter, sets_at(&lattice->faces.sets, face), 0);
    for (size_t i = 0; i < splitter->leaders.count; i++) {
        if (splitter->leaders.items[i] == i) {
            const IndexSet whole = sets_at(&lattice->faces.sets, face);
            const IndexSet meeting = sets_at(&splitter->meetings, i);
            lattice->vertices.count = 0;
            for (size_t k = 0; k < meeting.count; k++) {
                indices_push(splitter->arena, &lattice->vertices, whole.items[meeting.items[k]]);
            }
            sets_add(&lattice->facet_lists, add_face(lattice));
        }
    }
    lattice->list_of_face.items[face] = (uint32_t)sets_count(&lattice->facet_lists);
    sets_close(&lattice->facet_lists);
}

IndexSet face_lattice_facets(FaceLattice *lattice, size_t face)
{
    if (lattice->list_of_face.items[face] == NO_INDEX) {
        list_facets(lattice, face);
    }
    return sets_at(&lattice->facet_lists, lattice->list_of_face.items[face]);
}

/* `uses` has a zero for each face, before and after. An edge needs two ends instead, and a point nothing. */
static bool ridges_pair_up(FaceLattice *lattice, size_t face, uint32_t *uses)
{
    const IndexSet facets = face_lattice_facets(lattice, face);
    size_t points = 0;
    for (size_t i = 0; i < facets.count; i++) {
        const IndexSet ridges = face_lattice_facets(lattice, facets.items[i]);
        points += ridges.count == 0;
        for (size_t k = 0; k < ridges.count; k++) {
            uses[ridges.items[k]]++;
        }
    }
    size_t open = 0;
    for (size_t i = 0; i < facets.count; i++) {
        const IndexSet ridges = face_lattice_facets(lattice, facets.items[i]);
        for (size_t k = 0; k < ridges.count; k++) {
            open += uses[ridges.items[k]] != 0 && uses[ridges.items[k]] != 2;
            uses[ridges.items[k]] = 0;
        }
    }
    const size_t vertices = sets_at(&lattice->faces.sets, face).count;
    if (vertices <= 2) {
        return vertices < 2 || points == 2;
    }
    return open == 0 && points == 0 && facets.count > 2;
}

bool face_lattice_is_closed(FaceLattice *lattice)
{
    for (size_t face = 0; face < lattice->list_of_face.count; face++) {
        face_lattice_facets(lattice, face);
    }
    uint32_t *uses = NEW(lattice->splitter.arena, uint32_t, lattice->list_of_face.count);
    size_t points = 0;
    for (size_t face = 0; face < lattice->list_of_face.count; face++) {
        if (!ridges_pair_up(lattice, face, uses)) {
            return false;
        }
        points += sets_at(&lattice->faces.sets, face).count == 1;
    }
    return points == sets_count(lattice->splitter.facets_at_vertex);
}
