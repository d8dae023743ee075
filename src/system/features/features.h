/* From features and their tolerances to deviations and zones. */
#ifndef SYSTEM_FEATURES_FEATURES_H
#define SYSTEM_FEATURES_FEATURES_H

#include "system/features/probes.h"
#include "system/system.h"

/* Fills in the system's deviations, sources, zones and features. */
void compile_features(Arena *arena, System *system, Reading reading);

/* What follows is shared by the files of this folder. */

/* Where a tolerance's zone stands. What its datums leave free stays as on the nominal part. */
typedef struct {
    bool known;
    Motion motion;
    Twists free;
} DatumFrame;

typedef enum { FEATURE_WAITING, FEATURE_STARTED, FEATURE_DONE } FeatureProgress;

typedef struct {
    Arena *arena;
    System *system;
    const Mechanism *mechanism;
    Reading reading;
    FeatureProgress *progress;
    DatumFrame *frames; /* for each tolerance, so that the members of a pattern share a datum's shift */
    size_t depth;
    Names implied, fitted, unlocated; /* callouts to mention in the notes */
} FeatureCompiler;

/* Compiles the feature, if that is still to do. `place` is where it is wanted as a datum. */
const FeatureState *feature_state(FeatureCompiler *compiler, size_t index, Place place);
const DatumFrame *datum_frame(FeatureCompiler *compiler, const Tolerance *tolerance);

Affine new_deviation(FeatureCompiler *compiler, double sigma);
/* The position of a callout's tolerance among the sources. Adds it if it is new. */
size_t source_of(FeatureCompiler *compiler, const Feature *feature, const char *key);
/* The tightest tolerance of a role, or NULL. */
const Tolerance *tightest_tolerance(const Feature *feature, ZoneRole role);
void mention(FeatureCompiler *compiler, Names *callouts, const char *callout);

/* Half the width of a zone, with its bonus, and what it is due to. */
typedef struct {
    size_t feature;
    const char *key;
    double half_width;
    Modifier modifier;
} ZoneWidth;

/* Adds a zone that holds one quantity within `half_width` of zero. */
void add_interval_zone(FeatureCompiler *compiler, ZoneWidth width, Affine quantity);
/* Adds the zones that hold a feature, which has moved by `motion` from where they stand. */
void add_feature_zones(FeatureCompiler *compiler, ZoneWidth width, const Probes *probes, Motion motion);

/* The twists by which an orientation zone may float. */
ProbeFit floating_twists(FeatureCompiler *compiler, const Feature *feature, const Tolerance *tolerance,
                         const Probes *probes);
/* How a feature strays from where its datums put it: new deviations, each with its sigma. */
Motion scatter_feature(FeatureCompiler *compiler, size_t index, const Probes *probes, const ProbeFit *fit);

#endif
