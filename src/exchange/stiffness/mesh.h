/* Reads the nodes that a stiffness matrix acts on, and which row is which. Throughout, `file` stands for the
 * text in messages. */
#ifndef MODEL_STIFFNESS_FILES_MESH_H
#define MODEL_STIFFNESS_FILES_MESH_H

#include "base/text.h"
#include "base/vector.h"
#include "exchange/table/options.h"
#include "exchange/workbook.h"

enum { MOST_MESH_BYTES = 256 << 20, MOST_MESH_NODES = 2000000, LARGEST_NODE_NUMBER = 2000000000 };

typedef struct {
    size_t number, line;
    Vector at;
} MeshNode;

/* Some members of a set: the numbers from `first` to `last` by `step`, or else those of an earlier set. */
typedef struct {
    const char *set, *other_set;
    size_t first, last, step;
} SetMembers;

typedef struct {
    const char *file;
    LIST(MeshNode) nodes; /* as the file lists them */
    const MeshNode **by_number;
    LIST(SetMembers) members;
} Mesh;

/* The *NODE and *NSET cards of a CalculiX or Abaqus deck, or just lines of number, x, y and z. */
Mesh parse_mesh(Arena *arena, const char *file, const char *text);
/* A table with the columns node, x, y and z. Without a header, they are in that order. */
Mesh parse_node_table(Arena *arena, Tab tab, double millimetre, TableOptions options, Remarks remarks);
/* The last step of both. Refuses a number that is given twice. */
void mesh_sort(Arena *arena, Mesh *mesh);

/* The node's position in the list, or the list's count. */
size_t mesh_find(const Mesh *mesh, size_t number);
/* For each node, whether the set holds it. Fails at `place` if there is no such set. */
const bool *mesh_set(Arena *arena, const Mesh *mesh, const char *name, Place place);

/* What one row of the matrix stands for. Directions 0 to 2 are along x, y and z, and 3 to 5 about them. */
typedef struct {
    size_t node_number, direction, line;
} Freedom;

typedef LIST(Freedom) Freedoms;

/* A line for each row, as in CalculiX's .dof files: "12.3" is node 12 along z. */
Freedoms parse_freedoms(Arena *arena, const char *file, const char *text);

#endif
