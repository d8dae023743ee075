/* All that a design review wants to know of a model, gathered from the other analyses. */
#ifndef ANALYSIS_REVIEW_REVIEW_H
#define ANALYSIS_REVIEW_REVIEW_H

#include "analysis/review/graph.h"
#include "analysis/review/histograms.h"
#include "analysis/review/sketch.h"
#include "analysis/review/view.h"
#include "polytol/allocate.h"
#include "polytol/report.h"

/* A pointer is NULL where that finding does not exist. */
typedef struct {
    const char *name, *unit;
    double lower_limit, upper_limit;
    const ptol_rate *rate;             /* of the simulation, or else of the surrogate; never NULL */
    const ptol_statistics *statistics; /* likewise */
    const ptol_requirement_check *check;
    const ptol_requirement_simulation *simulation;
    const ptol_requirement_surrogate *surrogate;
    const ptol_contributors *contributors;
    const Histogram *histogram;
    const ResultantView *resultant;
    const char *no_resultant; /* why one that the model could have is left out */
} RequirementReview;

typedef struct {
    const ptol_sweep_result *simulated, *checked;
    const char *no_check; /* why some value has no worst case, though the model has */
} SweepReview;

typedef struct {
    const ptol_model *model;
    const ptol_summary *summary;
    const char *path;
    uint64_t seed;
    Names notes, warnings; /* of all the analyses */
    const Graph *graph;
    const Sketch *sketch;

    const ptol_check_result *check;
    const char *no_check;              /* why there is none */
    const ptol_simulation *simulation; /* NULL for a model that needs a solver */
    const ptol_rate *function;         /* breaks some requirement; never NULL */
    bool can_jam;
    size_t jam_count; /* the simulation's, or 0 if it examined too few jams for their shares to mean much */
    const Histogram *clearance, *force;
    const ptol_contributors *assembly_contributors;
    uint64_t contributor_samples;
    LIST(RequirementReview) requirements;
    size_t detailed; /* how many of the first are worth a section */

    LIST(SweepReview) sweeps;
    const char *measured_path;
    const ptol_diagnosis *diagnosis;
    const ptol_surrogate *surrogate;
} Review;

/* Borrows the model and the options. */
const Review *review_model(Arena *arena, const ptol_model *model, const ptol_report_options *options);

#endif
