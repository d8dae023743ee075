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
    size_t weight;            /* the nodes under this one, were its aliases written out */
};

/* Resolves aliases and merge keys. Refuses repeated keys, tags and a second document. */
const Node *yaml_read(Arena *arena, const char *file, const char *text);

/* NULL if the map has no such key. */
const Node *node_find(const Node *map, const char *key);

#endif
