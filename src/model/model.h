/* A model as read: every expression evaluated, every name resolved, every pattern written out. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "model/mechanism/mechanism.h"
#include "polytol/model.h"

struct ptol_model {
    const char *name, *unit;
    double millimetre; /* in that unit */
    Names notes;
    const Node *document;
    const Mechanism *mechanism;
};

/* Reads a model from a parsed document, which must outlive it. The arena must be the model's own. */
ptol_model *model_from_document(Arena *arena, const Node *document, const ptol_model_options *options);

#endif
