/* The surfaces that a datum or a zone may stand on. */
#ifndef MODEL_IMPORT_HOSTS_H
#define MODEL_IMPORT_HOSTS_H

#include "model/import/draft.h"

/* Sets of shapes. */
enum {
    FLAT = 1U << SHAPE_FLAT,
    AXIS = 1U << SHAPE_AXIS,
    CENTRE = 1U << SHAPE_CENTRE,
    ANY = FLAT | AXIS | CENTRE | 1U << SHAPE_POINTS
};

/* Whether the model can give the surface an extent. */
bool is_writable(Arena *arena, const Drawing *drawing, const Surface *surface);
/* Those that are, and have one of the `shapes`. */
Positions writable_surfaces(const Draft *draft, const Drawing *drawing, Positions all, unsigned shapes);
/* What a callout on an axis or a median plane means by its faces. A hole's come with its floor and its
 * chamfers, and a slot's with its round ends. */
Positions features_of_size(Arena *arena, Drawing *drawing, Positions all);
bool all_have_size(const Drawing *drawing, Positions surfaces);
/* The model will have them, and they make a pattern only with others that have the same callouts. */
void mark_surfaces(Drawing *drawing, Positions surfaces, uint64_t callout);

#endif
