/* A requirement that is given as a polytope file. */
#ifndef MODEL_MECHANISM_POLYTOPE_H
#define MODEL_MECHANISM_POLYTOPE_H

#include "model/mechanism/mechanism.h"

/* Reads the file that `name` gives, from beside the model, into the requirement's half-spaces. */
void read_functional_polytope(const Reader *reader, const Node *name, Requirement *requirement);

#endif
