/* Parts, their features and tolerances, the joints between them, and what is required of the assembly. */
#ifndef MODEL_MECHANISM_MECHANISM_H
#define MODEL_MECHANISM_MECHANISM_H

#include "model/process.h"

typedef enum {
    FEATURE_PLANE,
    FEATURE_SHAFT,
    FEATURE_HOLE,
    FEATURE_TAB,
    FEATURE_SLOT,
    FEATURE_SPHERE,
    FEATURE_SOCKET,
    FEATURE_CONE,
    FEATURE_CONE_SEAT,
    FEATURE_POINT,
    FEATURE_LINE,
    FEATURE_SURFACE,
    FEATURE_FRAME
} FeatureType;

/* What a zone holds: the surface itself, or the axis, median plane or centre of a feature of size. */
typedef enum { SHAPE_FLAT, SHAPE_AXIS, SHAPE_CENTRE, SHAPE_POINTS, SHAPE_FRAME } Shape;

typedef struct {
    const char *name;
    Shape shape;
    const char *size_key; /* NULL if it has no size */
    double material;      /* 1 if a larger size has more material, -1 if less */
} FeatureClass;

extern const FeatureClass FEATURE_CLASSES[FEATURE_FRAME + 1];

typedef enum { REGARDLESS_OF_SIZE, MAXIMUM_MATERIAL, LEAST_MATERIAL } Modifier;

/* Location and orientation hold a feature's axis, centre or median plane; profile and run-out its surface. */
typedef enum {
    FAMILY_LOCATION,
    FAMILY_ORIENTATION,
    FAMILY_PROFILE,
    FAMILY_RUNOUT,
    FAMILY_FORM,
    FAMILY_DISTANCE, /* a plus-minus dimension from the one datum */
    FAMILY_ANGLE
} ToleranceFamily;

typedef enum { ZONE_LOCATES, ZONE_ORIENTS } ZoneRole;

/* One feature, or the members of a pattern. */
typedef struct {
    size_t first, count;
} FeatureRange;

/* A point at which a datum touches a feature. */
typedef struct {
    const char *datum;
    Vector at;
} DatumTarget;

typedef struct {
    size_t index;
    const char *targets; /* the datum whose targets stand for it; NULL for its whole surface */
} DatumFeature;

typedef struct {
    const char *name; /* shaft.A-B */
    LIST(DatumFeature) members;
    bool gathered; /* it is common, a group or targets: not one feature or pattern */
    Modifier modifier;
} Datum;

/* A zone may hold a feature on which its own datums stand. That feature is made within a stand-in, the same
 * zone with only the datums before those; the zone itself is added once they are all made. */
typedef enum { NO_LOOP, CLOSES_LOOP, STANDS_IN } Loop;

typedef struct {
    const char *key; /* as on the drawing: position, position[2], parallelism; or the name of a dimension */
    Place place;
    /* Among all the mechanism's tolerances. Zones that one gauge holds share theirs: those of a pattern, a
     * group, or a simultaneous requirement. */
    size_t index;
    ToleranceFamily family;
    ZoneRole role;
    double zone;
    double projected; /* how far the zone stands out beyond the far end, or if negative before `at` */
    Direction along;  /* square to a zone of two planes, or an angle's hinge; else zero */
    double offset;    /* of the zone's middle: out of the material, or else along or about `along` */
    Modifier modifier;
    bool holds_size;   /* it is a profile on a size that has no limits of its own */
    bool composite;    /* its datums only orient it */
    bool combined;     /* even as a profile without datums, it holds its features to each other */
    bool grouped;      /* it is written on a group */
    bool simultaneous; /* with the others of its part that have the same datums */
    Loop loop;
    LIST(Datum) datums;
    Process process;
    Dimension limits; /* of a dimension, whose zone is `lever` times as wide */
    double lever;
} Tolerance;

typedef enum { FORM_FLATNESS, FORM_STRAIGHTNESS, FORM_ROUNDNESS, FORM_CYLINDRICITY } FormKind;

/* Each is a few shapes that scatter alike. FORM_POINT moves each point of a `surface` alone. */
typedef enum { FORM_TWIST, FORM_BOW, FORM_WAVE, FORM_LOBES, FORM_POINT } ShapeKind;

typedef struct {
    ShapeKind kind;
    size_t lobes;
    double sigma;
} FormMode;

typedef LIST(FormMode) FormModes;

typedef struct {
    Tolerance tolerance;
    FormKind kind;
    FormModes modes; /* none, unless the user gives them */
} FormTolerance;

typedef enum { ENVELOPE_BY_STANDARD, ENVELOPE_HOLDS, ENVELOPE_INDEPENDENT } EnvelopeRule;

typedef enum { STANDARD_UNSTATED, STANDARD_ISO, STANDARD_ASME } Standard;

typedef struct {
    Vector at, normal;
} SurfacePoint;

typedef struct {
    const char *name;    /* lower.pin[2] */
    const char *callout; /* lower.pin */
    const char *drawing; /* the same, but shared by all the parts that are made to one drawing */
    Place place;
    const Node *node;
    size_t part;
    FeatureType type;

    Vector at;
    Direction direction; /* the normal or the axis */
    double length, radius;
    double taper;              /* of a cone: the radius gained over a unit of length */
    LIST(SurfacePoint) points; /* an outline, or the points of a surface */
    double normal_doubt;       /* the largest of a surface's normals */
    Vector axes[3];            /* of a frame */

    Dimension size;
    Dimension torsor[6];        /* of a frame: rx, ry, rz, tx, ty, tz */
    LIST(Tolerance) tolerances; /* but for those of form */
    struct {
        LIST(FormTolerance) tolerances;
        EnvelopeRule envelope;
        bool any_shape; /* it may take any shape that its other zones leave */
    } form;
    Dimension length_limits;
    LIST(DatumTarget) targets;
    Process process; /* which its size, its torsor and its tolerances start from */
    Process size_process, length_process, torsor_processes[6];
    struct {
        bool given;
        double translation, rotation;
    } scatter;
} Feature;

typedef struct Flexibility Flexibility;
typedef struct Instance Instance;

typedef struct {
    const char *name;
    Place place;
    FeatureRange features;
    const Instance *instance;
    const Node *feature_map;
    FeatureRange *callouts; /* one for each key of that map */
    Standard standard;
    double strain;                  /* thermal */
    const Flexibility *flexibility; /* NULL if it is rigid */

    uint64_t digest; /* of the numbers that describe it */
    /* At a later pose, it is the part `original` again, after a move of which this is the `turn`. */
    bool is_repeat;
    size_t original;
    Placement turn;
} Part;

typedef enum {
    CONTACT_FIXED,
    CONTACT_SLIDING,
    CONTACT_FLOATING,
    CONTACT_PRESS,
    CONTACT_TRANSITION,
    CONTACT_USUAL
} ContactType;

typedef struct {
    const char *name;    /* pins[2] */
    const char *callout; /* pins */
    Place place;
    size_t features[2];
    ContactType contact;
    bool loaded;
    Direction load;   /* on the second feature, against the first */
    double stiffness; /* force for a unit of penetration; zero if it is rigid */
    /* A pin that is relieved to two lands, which face along this direction. */
    struct {
        bool given;
        Direction along;
        double land; /* the width of each */
    } diamond;
    LIST(size_t) after; /* the joints that take their freedoms first */
} Joint;

/* A force on a part in service, which its joints share. Only its size beside the others counts. */
typedef struct {
    const char *name;
    Place place;
    size_t part, against;
    Vector force;
    Vector at; /* in the model's coordinates */
} PartLoad;

/* Its joints act, and then let go. */
typedef struct {
    const char *name; /* "step 2", unless it is given one */
    Place place;
    LIST(size_t) joints;
    LIST(size_t) fastened; /* parts that are from then on one body */
} AssemblyStep;

typedef enum {
    REQUIREMENT_SHIFT,
    REQUIREMENT_ROTATION,
    REQUIREMENT_RADIAL,
    REQUIREMENT_GAP,
    REQUIREMENT_COMMON_ZONE,
    REQUIREMENT_POLYTOPE,
    REQUIREMENT_CYLINDRICITY,
    REQUIREMENT_DISTANCE,
    REQUIREMENT_TRAVEL,
    REQUIREMENT_INTERFERENCE,
    REQUIREMENT_VALUE
} RequirementType;

/* See model/equations/equations.h. */
typedef struct Formula Formula;
typedef struct Variable Variable;

/* bound + normal . torsor >= 0 */
typedef struct {
    double bound, normal[6];
} TorsorLimit;

typedef struct {
    const char *name;
    Place place;
    RequirementType type;
    LIST(size_t)
    features; /* `of`, then `from`; or the cylinders of a common zone; or all that a value uses */
    Vector at;
    Direction direction;
    bool centres; /* a distance is between axes, centres and median planes */
    bool turns;   /* a travel is about its direction, and not along it */
    bool degrees; /* it is an angle whose limits were typed in degrees */
    /* Of a value. Its names are the variables, then the requirements; other values are written out. */
    const Formula *value;
    const char *text, *unit;
    LIST(TorsorLimit) polytope;
    double min, max; /* infinite where not given */
} Requirement;

/* A feature whose size is taken from a list at assembly, to bring a measured value nearest to `aim`. A face
 * moves along its normal by as much as its size differs from `drawn`. */
typedef struct {
    const char *name;
    Place place;
    size_t feature;
    NumberList sizes; /* rising */
    double drawn, aim;
    bool suits_joint; /* the value is the clearance of a joint, and not that of a requirement */
    size_t suits;
    Direction pushed; /* the way that `of` is pushed on `from` while it is measured; else zero */
} Adjustment;

/* Points are measured from `origin`, the mechanism's centre, so that being far away costs no digits. */
typedef struct {
    Vector origin;
    double size;     /* the distance from the centre to the farthest point */
    double rounding; /* the distance that typing a point to a few decimals may hide */
    LIST(Part) parts;
    LIST(const Instance *) assemblies; /* the sub-assemblies and then the model, at each pose */
    const Instance *scope;             /* the one whose names are in use: in the end, the model */
    LIST(Feature) features;
    LIST(Joint) joints;
    LIST(PartLoad) loads;
    LIST(AssemblyStep) steps; /* the joints in none of them act last */
    bool random_play;         /* unless a simulation is told otherwise */
    LIST(Requirement) requirements;
    LIST(Variable) variables;
    LIST(Adjustment) adjustments;
    size_t tolerance_count, pose_count;
    bool yields; /* some joint or part has a stiffness */
    /* Pressing home takes `friction` times the sum of the contact forces, and no more than `max_force`. */
    double friction, max_force;
} Mechanism;

/* `earlier` is NULL, or a reading of the same document whose condensed matrices may be borrowed. */
const Mechanism *read_mechanism(Reader *reader, const Node *document, const Mechanism *earlier);

static inline const FeatureClass *feature_class(const Feature *feature)
{
    return &FEATURE_CLASSES[feature->type];
}

/* The same feature at the first pose. */
static inline size_t original_feature(const Mechanism *mechanism, size_t feature)
{
    const Part *parts = mechanism->parts.items;
    const Part *part = &parts[mechanism->features.items[feature].part];
    return part->is_repeat ? parts[part->original].features.first + feature - part->features.first : feature;
}

/* Those of the first pose, which come first. */
static inline size_t count_original_features(const Mechanism *mechanism)
{
    size_t count = mechanism->features.count;
    while (count > 0 && original_feature(mechanism, count - 1) != count - 1) {
        count--;
    }
    return count;
}

static inline bool is_adjusted(const Mechanism *mechanism, size_t feature)
{
    bool adjusted = false;
    for (size_t i = 0; i < mechanism->adjustments.count; i++) {
        adjusted = adjusted || mechanism->adjustments.items[i].feature == feature;
    }
    return adjusted;
}

/* What one name stands for: a feature or a part, or in order the members of any patterns of them. */
typedef struct {
    LIST(size_t) members;
    bool numbered; /* the name leaves out the number of some pattern's member */
} Selection;

static inline bool is_dimension(const Tolerance *tolerance)
{
    return tolerance->family == FAMILY_DISTANCE || tolerance->family == FAMILY_ANGLE;
}

/* Whether it holds its feature in one direction only. */
static inline bool is_directed(const Tolerance *tolerance)
{
    return vector_length(tolerance->along.unit) > 0;
}

static inline bool is_datumless_profile(const Tolerance *tolerance)
{
    return tolerance->family == FAMILY_PROFILE && tolerance->datums.count == 0;
}

/* Whatever their modifiers. */
bool is_same_datum(const Datum *first, const Datum *second);
/* With the same modifiers too. */
bool have_same_datums(const Tolerance *first, const Tolerance *second);
/* Marks the datum's features by their place in their part, and theirs in turn, but for the datums of the
 * tolerance whose index is `ignored`. */
void mark_ancestors(Arena *arena, const Mechanism *mechanism, const Datum *datum, size_t ignored,
                    bool *marks);

/* Finds `part.feature`, where the part too may be a pattern, or fails with the nearest name. */
Selection select_features(Arena *arena, const Mechanism *mechanism, Place place, const char *name);
/* Finds a part, a pattern of them, or all those of a sub-assembly. */
Selection select_parts(Arena *arena, const Mechanism *mechanism, Place place, const char *name);

/* Finds `part.feature` or `part.pattern[2]` on one part, or fails with the nearest name. */
FeatureRange find_features(Arena *arena, const Mechanism *mechanism, Place place, const char *name);
/* The same, but refuses a whole pattern. */
size_t find_feature(Arena *arena, const Mechanism *mechanism, Place place, const char *name);

/* How far `point` may seem to be off the plane or axis of `feature` through rounded input alone. */
double rounding_at(const Mechanism *mechanism, const Feature *feature, Vector point);

#endif
