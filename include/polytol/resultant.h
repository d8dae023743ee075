/* The resultant polytope: every displacement of one feature relative to another that tolerances and contacts
 * allow. Torsors are (rx, ry, rz, tx, ty, tz) at the requirement's point. */
#ifndef POLYTOL_RESULTANT_H
#define POLYTOL_RESULTANT_H

#include "polytol/diagnose.h"
#include "polytol/model.h"
#include "polytol/polyhedron.h"
#include "polytol/results.h"

typedef struct ptol_resultant_options {
    size_t size;
    size_t facets;     /* of the outer polygon that stands for each circle; 0 to choose */
    double deflection; /* or the most, in millimetres, that a polygon may stand off its circle; 0 if unused */
    const ptol_polyhedron_options *limits; /* size, time and threads for all the steps; may be NULL */
    const ptol_diagnose_options *measured; /* one real assembly, in place of all within tolerance; or NULL */
} ptol_resultant_options;

#define ptol_resultant_defaults() ((ptol_resultant_options){.size = sizeof(ptol_resultant_options)})

typedef enum ptol_step_kind {
    PTOL_STEP_FEATURE = 0,    /* a geometric polytope */
    PTOL_STEP_JOINT = 1,      /* a contact polytope */
    PTOL_STEP_GROWTH = 2,     /* one point: the thermal growth between the two features */
    PTOL_STEP_PROJECTION = 3, /* features and joints that are coupled, or neither in series nor in parallel */
    PTOL_STEP_SUM = 4,
    PTOL_STEP_INTERSECTION = 5
} ptol_step_kind;

typedef struct ptol_step {
    const char *name; /* a letter for its kind, and a number */
    ptol_step_kind kind;
    const char *description;
    const ptol_polyhedron *polyhedron;
    double seconds; /* without the steps that it uses */
} ptol_step;

/* A displacement that nothing limits, in either sense. */
typedef struct ptol_free_motion {
    double torsor[6];
    const char *description;
} ptol_free_motion;

typedef enum ptol_containment {
    PTOL_INSIDE = 0,  /* then true circles meet the requirement too */
    PTOL_OUTSIDE = 1, /* perhaps only by the polygons' corners; ptol_check decides on true circles */
    PTOL_NOT_ASKED = 2
} ptol_containment;

typedef struct ptol_resultant_result {
    const ptol_summary *summary;
    const char *requirement, *of, *from;
    double point[3];
    size_t facets;     /* of each polygon; 0 if there is no circle */
    double deflection; /* the most that one stands off its circle, in the model's unit */
    const ptol_polyhedron *polyhedron;
    const char *expression; /* in the names of the steps */
    size_t step_count;
    const ptol_step *const *steps; /* each after those that it uses */
    size_t free_motion_count;
    const ptol_free_motion *const *free_motions;
    /* Against the functional polytope: the displacements that meet the requirement. */
    ptol_containment containment;
    const char *reason; /* why that was not asked, or else NULL */
    const char *unit;   /* of the requirement */
    double lower_limit, upper_limit;
    double min, max; /* of its value over the resultant; NaN where the vertices do not tell */
    /* 0, unless the polyhedron only encloses the resultant, which a warning then says. Each of its torsors is
     * this near a true one in every translation, and in every rotation. They are infinite if time ran out. */
    double translation_stand_off, rotation_stand_off;
} ptol_resultant_result;

/* Reduces the graph of features and joints by Minkowski sums in series and intersections in parallel, and
 * projects what is left or is coupled. The result is checked against a linear program on the whole mechanism.
 * Its size can grow as the third or fourth power of `facets`; beyond the limits, the call returns PTOL_LIMIT.
 *
 * `requirement` may be NULL if the model has only one, and `options` may be NULL. Free the result, which owns
 * its polyhedra, with ptol_resultant_free. */
PTOL_API ptol_status ptol_resultant(ptol_context *context, const ptol_model *model, const char *requirement,
                                    const ptol_resultant_options *options, ptol_resultant_result **result);

/* Free the text with ptol_text_free. */
PTOL_API ptol_status ptol_resultant_report(ptol_context *context, const ptol_resultant_result *result,
                                           ptol_format format, char **text);

PTOL_API void ptol_resultant_free(ptol_resultant_result *result);

#endif
