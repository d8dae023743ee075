/* Static condensation, in the form that needs one solve for each force that can act. */
#ifndef MODEL_STIFFNESS_CONDENSE_H
#define MODEL_STIFFNESS_CONDENSE_H

#include "model/stiffness/following.h"

typedef struct {
    size_t mode_count;
    double compliance; /* the largest of any loaded reading */
    Affine *readings;  /* over the modes */
} Condensed;

/* `readings` are forms over the matrix's rows, and forces act along the first `loaded` of them. On a free
 * body they are taken from the motion that follows the `frame`, which must hold all their nodes. The result
 * goes into `arena`. */
Condensed condense_body(Arena *arena, const Body *body, FeatureNodes frame, const Affine *readings,
                        size_t count, size_t loaded);

#endif
