/* Puts a part's datums and their targets on its surfaces. */
#ifndef MODEL_IMPORT_DATUMS_H
#define MODEL_IMPORT_DATUMS_H

#include "model/import/draft.h"

/* Adds it to the drawing's, or says why it cannot. */
void place_datum(Draft *draft, Drawing *drawing, const CadDatum *source);

const DraftDatum *datum_labelled(const Drawing *drawing, const char *label);
/* Whether `surface` is among `datums`, or they are made from it. */
bool is_ancestor(Arena *arena, const Drawing *drawing, size_t surface, Positions datums);
/* That which the model can keep: it is the same for all, and all have a size. */
CadModifier compartment_modifier(const Drawing *drawing, CadCompartment compartment);

#endif
