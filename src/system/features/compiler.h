/* What the files of this folder share. */
#ifndef SYSTEM_FEATURES_COMPILER_H
#define SYSTEM_FEATURES_COMPILER_H

#include "system/rests.h"
#include "system/surface/fit.h"

/* Where datums put a zone. What they leave free stays as on the nominal part. */
typedef struct {
    Motion motion;
    Twists free;
} DatumFrame;

/* The frame of the first `count` datums of a tolerance. */
typedef struct {
    const Datum *datums;
    size_t count;
    DatumFrame frame;
    Affine drift; /* AS_UNLIMITED: how far the callouts to these datums move together */
} KnownFrame;

typedef struct ZoneSet ZoneSet;

/* What the zones of one index share. */
typedef struct {
    KnownFrame *frame;
    ZoneSet *set;
    const Twists *free;
} SharedGauge;

/* A deviation by which some gauge shifts on a datum, and that datum's first feature. */
typedef struct {
    size_t deviation, feature;
} DatumShift;

typedef struct {
    Arena *arena;
    System *system;
    const Mechanism *mechanism;
    Reading reading;
    RestMaker rests;
    LIST(KnownFrame *) known; /* of the part in hand, so that callouts to the same datums share their rests */
    SharedGauge *gauges;      /* for each index of a tolerance */
    ZoneSet ***sets;          /* for each tolerance of each feature; NULL if it bounds only the form */
    LIST(DatumShift) shifts;
    Names fitted; /* datums that are fitted by least squares */
} FeatureCompiler;

static inline const Feature *feature_at(const FeatureCompiler *compiler, size_t index)
{
    return &compiler->mechanism->features.items[index];
}

static inline Affine new_deviation(FeatureCompiler *compiler, Deviation deviation)
{
    PUSH(compiler->arena, compiler->system->deviations, deviation);
    return affine_variable(compiler->arena, 1, compiler->system->deviations.count - 1);
}

/* `motion`, and a new deviation along each twist. */
static inline Motion with_deviations(FeatureCompiler *compiler, Motion motion, const Twists *twists,
                                     Deviation deviation)
{
    for (size_t k = 0; k < twists->count; k++) {
        motion = motion_plus(compiler->arena, motion, new_deviation(compiler, deviation), twists->items[k]);
    }
    return motion;
}

/* bounds.c */

/* The position of a callout's tolerance among the sources. Adds it if it is new. */
size_t source_of(FeatureCompiler *compiler, const Feature *feature, const char *key);

/* One tolerance of one feature. */
typedef struct {
    size_t feature;
    const Tolerance *tolerance;
} Held;

/* The elements whose movement it bounds, but for a size that it holds. */
Elements zone_elements(Arena *arena, const Mechanism *mechanism, Held held);

/* Half the width of a zone, with its bonus, and what it is due to. */
typedef struct {
    size_t feature;
    const char *key;
    double half_width;
    Modifier modifier;
} ZoneWidth;

/* Half the width, and half the bonus: the size's departure from the limit that the modifier names. */
Affine zone_room(const FeatureCompiler *compiler, ZoneWidth width);
/* The cones that hold some elements of a feature within `width` of where they would be without `stray`. */
Cones element_bounds(const FeatureCompiler *compiler, ZoneWidth width, Elements elements, Motion stray);
/* The same, about a middle that lies `offset` out along their normals. */
Cones offset_bounds(const FeatureCompiler *compiler, ZoneWidth width, Elements elements, Motion stray,
                    double offset);
void add_zones(FeatureCompiler *compiler, ZoneWidth width, Cones cones);
/* Adds a zone that holds one quantity within `half_width` of zero. */
void add_interval_zone(FeatureCompiler *compiler, ZoneWidth width, Affine quantity);

/* high_points.c */

/* What the least-squares counterpart of a datum must still move by, to rest on the high points. `counterpart`
 * has the twists that it may take, and `fitted` is where it is. Unless it `locates`, its lift is left out. */
typedef struct {
    const Datum *of;
    const TwistFit *counterpart;
    Motion before, fitted; /* the frame of the earlier datums, and the counterpart relative to that */
    bool locates;
} FittedDatum;

Motion rest_on_high_points(FeatureCompiler *compiler, const FittedDatum *datum);

/* gauges.c */

/* Lets the frame, which has followed datum `position` from `before` in the twists `taken`, shift as far as
 * that datum's gauge allows. */
Motion shift_in_gauge(FeatureCompiler *compiler, const Tolerance *tolerance, size_t position, Motion before,
                      Motion followed, const TwistFit *taken);

/* datums.c */

/* What the tolerance's datums leave free. */
Twists datum_freedom(FeatureCompiler *compiler, const Tolerance *tolerance);
/* Its datum features must be compiled. */
KnownFrame *datum_frame(FeatureCompiler *compiler, const Tolerance *tolerance);

/* sets.c */

/* Another set that holds some of the same features. */
typedef struct {
    ZoneSet *set;
    LIST(Held) shared;
    Footprint footprint; /* of those */
    bool earlier;        /* the implied datum frame holds it first */
} Rival;

struct ZoneSet {
    const Tolerance *tolerance; /* the first */
    LIST(Held) held;
    double width; /* the widest */
    bool mixed;   /* it holds more than one feature or pattern */

    bool measured;
    Footprint footprint;
    Twists free; /* in which the standards let it float */

    bool settled;
    LIST(Rival) rivals;
    TwistFit floats; /* in which it does float: the implied datum frame holds it in the rest */
    bool carries;    /* its features follow its floating, which therefore scatters */

    const Motion *floating; /* once it is made */
    struct {
        const ZoneSet *by;
        size_t position; /* among the rivals of that */
    } last_met;
};

void gather_zone_sets(FeatureCompiler *compiler, FeatureRange features);
/* Returns the set, with its rivals and its floats found. */
ZoneSet *settled_set(FeatureCompiler *compiler, ZoneSet *set);
/* One that locates; then the one whose datums hold most; then the widest. */
bool set_comes_before(const ZoneSet *set, const ZoneSet *other);
Footprint held_footprint(const FeatureCompiler *compiler, const Held *held, size_t count);
/* The combinations of `twists` that a zone does not notice, if it floats in `floats`. */
Twists unseen_among(Arena *arena, const Footprint *footprint, Twists floats, Twists twists);
/* Those in which its features may move together, with no zone noticing. */
Twists unlimited_twists(Arena *arena, const ZoneSet *set);

/* zones.c */

typedef struct {
    const Tolerance *tolerance;
    ZoneSet *set;
    KnownFrame *datums;
    Footprint footprint;
    TwistFit floats; /* relative to its feature */
    bool stands;     /* it floats no more than its role makes it */
    TwistFit takes;  /* the twists in which the feature follows it */
    Span scattered;  /* if the zones are directed, the deviations whose sigma it sets */
} Zone;

typedef struct {
    LIST(Zone) list;
    Zone **order;       /* in which they take their twists */
    const Zone *anchor; /* the first that the implied datum frame holds; NULL if there are none */
    const Zone *leader; /* the one whose datums carry the feature, and which says how it scatters */
    bool directed;      /* some hold one direction only */
    Twists unseen;      /* by any */
} Zones;

Zones zones_of(FeatureCompiler *compiler, size_t index);
/* Where its zones put a feature that has some. */
Motion carrying_motion(FeatureCompiler *compiler, size_t index, const Zones *zones);
/* Adds the bounds of a zone on a feature whose motion is known. */
void add_feature_zone(FeatureCompiler *compiler, size_t index, const Zone *zone);
/* Adds the zones that are to datums which stand on the feature, once all its part is compiled. */
void close_loops(FeatureCompiler *compiler, size_t index);
/* AS_UNLIMITED: how the feature may move while it stays in the middle of every zone. */
Motion unlimited_motion(FeatureCompiler *compiler, size_t index, const Zones *zones);

/* scatter.c: new deviations, each with its sigma. */

/* How a feature strays from where its zones put it. */
Motion scatter_feature(FeatureCompiler *compiler, size_t index, const Zones *zones);
/* How a set that carries its features strays within its rivals, which must be settled. */
Motion scatter_set(FeatureCompiler *compiler, const ZoneSet *set);

#endif
