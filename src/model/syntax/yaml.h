/* A YAML document as a tree whose nodes know their place. */
#ifndef MODEL_SYNTAX_YAML_H
#define MODEL_SYNTAX_YAML_H

#include "base/context.h"

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    Place place;
    const char *text;         /* of a scalar; empty for the others */
    LIST(const Node *) items; /* a list's items, or a map's values */
    LIST(const Node *) keys;  /* a map's keys, all different */
    const size_t *order;      /* the positions of a large map's keys in alphabetical order; or NULL */
};

/* Resolves aliases and merge keys. Refuses repeated keys, tags and a second document. */
const Node *yaml_read(Arena *arena, const char *file, const char *text);

/* The position of a key in a map, or the number of keys if it has no such key. */
size_t node_position(const Node *map, const char *key);
/* NULL if the map has no such key. */
const Node *node_find(const Node *map, const char *key);

/* Whether one character alone, such as a comma, stands between two scalars. */
bool nodes_touch(const Node *first, const Node *second);

/* Ends the reading of a map. Its first `own_count` keys must differ. Of those merged in after them, the first
 * of each name stays. */
void node_close_map(Arena *arena, Node *map, size_t own_count);

#endif
