/* The one system that every model compiles to, and that every analysis reads.
 *
 * Its variables are numbered in one run, and all are lengths: first the deviations, which manufacture fixes;
 * then the placements, which the contacts leave free; then any that an output needs for itself. Zones limit
 * the deviations, contacts limit the placements, and each remembers where it came from. */
#ifndef SYSTEM_SYSTEM_H
#define SYSTEM_SYSTEM_H

#include "model/model.h"
#include "solve/seat.h"
#include "solve/walk.h"
#include "system/surface/elements.h"

#define NO_SOURCE SIZE_MAX

/* A basic deviation with no sigma acts only at worst case: it is where a floating zone or a shifting datum
 * stands, or a bonus tolerance. */
typedef struct {
    double mean, sigma;
    const Distribution *distribution; /* of deviation / lever; NULL if it is normal */
    /* The standard normal behind it, over independent ones numbered as the deviations are. With no terms, its
     * own. */
    Affine normal;
    size_t source; /* the tolerance that makes it scatter, or NO_SOURCE */
    bool floats;   /* it is where a zone stands, and moves no feature */

    /* Of a dimension, which is middle + deviation / lever. The other deviations have no name. */
    const char *name;
    double lever, middle;
    double half_width; /* of the deviation's limits; infinite if it has none */
    double drift;
} Deviation;

/* An ideal counterpart that rests on the highest of some points: a datum plane on its feature, say. Its
 * amounts are derived deviations. They are its lift at the load, which is as small as the points allow, and
 * then any tilts. So no gap is negative, and as many are closed as there are amounts. */
typedef struct {
    Span amounts;
    Span gaps, caps; /* among the zones. The caps follow from the other zones, and keep the lift bounded */
    Seat seat;       /* if it may tilt. The points' heights are then the deviations just before its amounts */
} Rest;

/* The size that an adjustment takes: see system/choices/choices.h. */
typedef struct {
    const Adjustment *adjustment;
    size_t deviation, source;
    Affine wanted;      /* the size that would meet the aim */
    double least, most; /* of that, over parts within tolerance */
    size_t zones[2];    /* on the size, and on how it differs from the one wanted */
    Indices ahead;      /* the later derived deviations that it needs, by their place among the derived */
} SizeChoice;

/* The position of the size that is nearest to the one wanted at `point`. */
size_t chosen_size(const SizeChoice *choice, const double *point);

/* A deviation that is operation(left, right) - centre, for operands made of the deviations before it. It is
 * zero when they are. */
typedef struct {
    Operation operation;
    Affine left, right;
    double centre;
    const char *owner; /* the first constraint, definition or requirement that uses it */
    Place place;
    const Rest *rest; /* unless NULL, it is instead an amount of this, and `left` only lists its operands */
    /* The same goes for an unknown of the loop, whose operation is OPERATION_NAME. */
    const SizeChoice *choice; /* likewise: it is the size that this takes, less `centre` */
    const Walk *walk;         /* likewise: it is where parts lie in their play, which this draws */
} Derived;

/* Normal deviations that keep their direction, but are scaled until the smallest zone that holds them has a
 * width drawn from `error`. Half that width is the excess of the gauge. */
typedef struct {
    Span deviations;
    Cones gauge;
    Distribution error;
    bool round;  /* the zone is one disc or slab; only then are the deviations' sigmas still their own */
    Span within; /* the zones that it never leaves */
} Radial;

typedef struct {
    size_t first, second;
    double coefficient;
} CorrelatedPair;

/* A tolerance as the drawing gives it: the members of a pattern share theirs. */
typedef struct {
    const char *feature, *key; /* a variable has no key: "" */
} Source;

/* Of the constant in a zone's slack, `own` is due to `source`, and the rest is bonus from `size_source`. */
typedef struct {
    size_t feature;
    size_t source, size_source;
    double own;
} ZoneOrigin;

/* With the offset pointing along the unit d, which is made of `across`, the parts touch at
 * point + reach * d, and the second feature is pushed along normal + lateral * d. */
typedef struct {
    size_t joint;
    const char *name, *callout;
    Vector point, normal, across[MOST_RANK];
    double reach, lateral;
    bool confines; /* it may have no play by design, as a tight fit has, and so is no part of the clearance */
    const char *step; /* in which it acts; NULL if the model has none */
} ContactOrigin;

/* A step's contacts have placements of their own, by which its parts must assemble. Where those parts then
 * lie is a deviation for the later steps, within zones that repeat the contacts. */
typedef struct {
    Span contacts, zones;
} Station;

/* Where a part lies on the first part of the body that it has been fastened into. */
typedef struct {
    size_t body;
    Motion offset;
} Fastening;

/* Of measured parts: what rigid joints that hold the same motion twice need to be zero. */
typedef struct {
    Affine misfit;
    const char *joint;
    Vector point;
} Closure;

/* Those of a common zone's axis. */
enum { MOST_OWN_VARIABLES = 4 };

/* What an output makes of its pieces. Its value is `scale` times that. */
typedef enum {
    /* The largest |offset| - slack among them, made as small as the output's own variables can make it. So it
     * is convex; a linear output is one piece of rank 0. */
    OUTPUT_EXCESS,
    /* Every u . offset - slack at once, for each piece and each unit u: a distance, all over its surfaces. */
    OUTPUT_LOCAL,
    /* How far the excess of its one linear piece can go in one assembly, from its least to its greatest. */
    OUTPUT_TRAVEL,
    /* A formula of other outputs, whose pieces it has. */
    OUTPUT_FORMULA
} OutputKind;

typedef struct Compound Compound;

typedef struct {
    OutputKind kind;
    const char *name, *unit;
    Place place;
    double min, max, allowance;
    double scale;
    Cones pieces;
    size_t own_variable_count;
    const Compound *compound; /* of a formula: see system/compound.h */
    size_t posed;             /* its requirement's place among the system's `posed`; zero without poses */
} Output;

typedef struct Form Form;
typedef struct Scan Scan;

typedef enum { SHAPES_SAMPLED, SHAPES_AT_WORST, SHAPES_IDEAL } Shapes;

/* A seat may turn by an amount of `twist` that is within `half` of `middle`: see system/form/rocking.h. */
typedef struct {
    Screw twist;
    Affine middle, half;
    Vector load;
} Rocking;

typedef LIST(Rocking) Rockings;

/* What form errors make of a joint. Its law holds for its features less `shift`, with their sizes grown. */
typedef struct {
    Motion shift;
    Affine growths[2];
    bool in_contacts; /* they are instead felt by each contact */
    const Rest *rest; /* of a seat that tilts on a mesh, and that mesh */
    const Element *mesh;
    Rockings rockings;
} JointForm;

typedef struct {
    Motion motion; /* from its nominal place on its part */
    Affine size;   /* from the middle of its limits */
    Form *form;    /* NULL if its shape is ideal */
    /* Of a system for measured parts: how each of its deviations is read from a measured twist. */
    Span variables;
    Screw readers[6];
} FeatureState;

/* A part's motion relative to its parent in a spanning tree, as far as the placements make it. */
typedef struct {
    size_t part, parent;
    Motion step;
} TreeEdge;

typedef struct Elasticity Elasticity;
typedef struct JointLaw JointLaw;

typedef struct {
    const ptol_model *model;
    double allowance;
    Vector origin;  /* of the points in here, in the model's coordinates */
    Names notes;    /* assumptions that are harmless here */
    Names warnings; /* why an answer may not be true of the real parts */

    LIST(Deviation) deviations; /* the basic ones, and then one for each of `derived` */
    LIST(Derived) derived;
    LIST(const Rest *) rests;
    LIST(SizeChoice *) choices;
    LIST(Radial) radials;
    LIST(CorrelatedPair) correlated;
    Cones inspected; /* zones outside which a feature is scrapped and made again */
    LIST(Source) sources;
    Cones zones;
    LIST(ZoneOrigin) zone_origins;
    struct {
        const char *cause; /* NULL if the zones bound every deviation */
        Place place;
    } no_worst_case;

    Span placements;
    LIST(TreeEdge) tree; /* of a mechanism, from the ground up */
    Cones contacts;
    LIST(ContactOrigin) contact_origins;
    LIST(Station) stations; /* one for each step. Their contacts come first */
    Fastening *fastenings;  /* for each part; NULL if there are no steps */
    Span spare_normals;     /* basic deviations that are left for walks to take */
    bool random_play;       /* the outputs are at one place in the play */
    /* Unless NULL: where all these hold, no place in the play breaks a limit. So the deviations from
     * `first_drawn` on, which give that place, may be left at zero for a verdict. */
    const Cones *sure;
    size_t first_drawn;
    LIST(Closure) closures;
    LIST(Output) outputs;
    Names posed; /* the requirements that have an output at each of several poses */
    size_t joint_count, mobility, hyperstatic_degree;

    FeatureState *features; /* NULL unless the model is a mechanism */
    JointLaw *laws;         /* for each joint, as it acts beside the others */
    Affine *variables;      /* the value of each of a mechanism's, or of equations' */
    const VectorLoop *loop; /* unless NULL, its unknowns are the first derived deviations */
    const JointForm *joint_forms;
    const Scan *const *scans; /* of measured parts: NULL, or for each feature its shape or NULL */
    Shapes shapes;            /* how it takes form errors */
    bool has_form;
    Motion chain; /* the sum of a chain's torsors */

    /* All above is of rigid parts. This is what gives way when they interfere, or NULL if nothing does. */
    const Elasticity *elasticity;
} System;

typedef enum {
    AS_DRAWN,    /* features deviate as their tolerances allow, from their datums */
    AS_MEASURED, /* every feature has deviations of its own, from its nominal place, whatever its tolerances
                  */
    AS_UNLIMITED /* features deviate only in the freedoms that no tolerance limits */
} Reading;

/* Borrows the model. */
System *system_compile(Arena *arena, const ptol_model *model, Reading reading);

/* For measured parts, of which some features have measured shapes. Borrows those too. */
System *system_with_scans(Arena *arena, const ptol_model *model, const Scan *const *scans);

/* A system as drawn takes form errors as modes that scatter. This one takes them as any shapes within their
 * zones, and is for the worst case alone. Without form errors, it is the same system. */
const System *system_at_worst(Arena *arena, const System *system);
const System *system_with_ideal_shapes(Arena *arena, const System *system);

/* The same mechanism as drawn, with its outputs at one place drawn evenly from its play. */
const System *with_random_play(Arena *arena, const System *system);

/* Fills in the derived deviations of `point` from the basic ones. False if one has no finite value. */
bool system_derive(const System *system, double *point);

/* Adds a note that lists some callouts between two texts, unless there are none. */
static inline void note_callouts(Arena *arena, Names *notes, const char *before, Names callouts,
                                 const char *after)
{
    if (callouts.count > 0) {
        add_note(arena, notes, "%s %s%s", before, text_join(arena, callouts.items, callouts.count, "and"),
                 after);
    }
}

/* The deviations that are not derived. They come first. */
static inline size_t system_basic_count(const System *system)
{
    return system->deviations.count - system->derived.count;
}

/* Whether parts that interfere may still be pressed home. */
static inline bool system_yields(const System *system)
{
    return system->elasticity != NULL;
}

/* Whether each end is the extreme of some pieces, so that one game, or one program in a sample, gives it. */
static inline bool output_is_direct(const Output *output)
{
    return output->kind == OUTPUT_EXCESS || output->kind == OUTPUT_LOCAL;
}

/* What an angle is multiplied by to be shown in the unit in which its limits were typed. */
static inline double shown_per_radian(const ptol_model *model, bool typed_in_degrees)
{
    return model->typed_units && typed_in_degrees ? 180 / M_PI : 1;
}

/* For an output in radians, or in no stated unit. */
void output_show_as_typed(const System *system, bool typed_in_degrees, Output *output);

static inline bool output_is_linear(const Output *output)
{
    return output->kind == OUTPUT_EXCESS && output->pieces.count == 1 && output->pieces.items[0].rank == 0 &&
           output->own_variable_count == 0;
}

static inline Span system_deviations(const System *system)
{
    return (Span){0, system->deviations.count};
}

#endif
