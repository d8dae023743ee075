/* How often do parts fail to assemble, or assemble and fail a requirement? */
#ifndef POLYTOL_SIMULATE_H
#define POLYTOL_SIMULATE_H

#include "polytol/model.h"
#include "polytol/results.h"
#include "polytol/samples.h"

/* Where a polygon stands to its circle: outside it, inside it, or halfway between the two. A bracket judges
 * the same samples with inner and outer polygons; with no number of facets, it doubles them until the two
 * rates are within `precision` of each other. */
typedef enum ptol_polygon {
    PTOL_POLYGON_OUTER = 0,
    PTOL_POLYGON_INNER = 1,
    PTOL_POLYGON_MID = 2,
    PTOL_POLYGON_BRACKET = 3
} ptol_polygon;

/* docs/rare-events.md says which to trust when. */
typedef enum ptol_method {
    /* Counts what is common and weighs what is rare. Plain Monte Carlo if the options need it: a number of
     * samples or a checkpoint with no precision, a design, a bracket, contributors or failed samples. */
    PTOL_METHOD_AUTOMATIC = 0,
    PTOL_METHOD_MONTE_CARLO = 1,
    PTOL_METHOD_RARE = 2, /* importance sampling on the failure modes, or else subset simulation */
    PTOL_METHOD_FORM = 3  /* FORM-system, an approximation */
} ptol_method;

/* The last two spread the samples evenly, which gains most on common failures and with few dimensions. */
typedef enum ptol_sampling {
    PTOL_SAMPLING_RANDOM = 0,
    PTOL_SAMPLING_LATIN_HYPERCUBE = 1,
    PTOL_SAMPLING_SOBOL = 2
} ptol_sampling;

/* Whether a requirement must hold everywhere in the play, or at one place drawn evenly from it. */
typedef enum ptol_play { PTOL_PLAY_AS_MODELLED = 0, PTOL_PLAY_WORST = 1, PTOL_PLAY_RANDOM = 2 } ptol_play;

typedef struct ptol_simulate_options {
    size_t size;
    uint64_t samples; /* 0 to choose; with a precision, the most for each rate */
    uint64_t seed;
    size_t threads; /* 0 for every core */
    size_t facets;  /* of the polygons that stand for round contacts; 0 for true circles */
    ptol_polygon polygon;
    uint64_t statistics_samples; /* the first samples, whose values are kept; 0 to choose by their cost */
    size_t failures_kept;        /* how many failed samples to return the parts of */
    ptol_sampling sampling;
    bool contributors; /* costs one more run for each tolerance */
    ptol_method method;
    /* The relative standard error that each rate should reach; 0 for 2%, or to draw all `samples`. */
    double precision;
    /* After which to stop short of that; 0 for 10 with neither method nor precision, or else 120. */
    double seconds;
    const char *checkpoint; /* a file that the run saves its sums in and resumes from, or NULL */
    ptol_play play;
    /* How many of the first plain samples to return in `kept`, at a full solve each, and whether to leave out
     * their inputs. */
    bool without_inputs;
    uint64_t samples_kept;
} ptol_simulate_options;

#define ptol_simulate_defaults() ((ptol_simulate_options){.size = sizeof(ptol_simulate_options), .seed = 1})

typedef enum ptol_estimator {
    PTOL_ESTIMATOR_COUNT = 0, /* with Clopper and Pearson's interval, or a design's from 16 replicates */
    PTOL_ESTIMATOR_IMPORTANCE = 1,
    PTOL_ESTIMATOR_SUBSET = 2,
    PTOL_ESTIMATOR_FORM = 3,
    PTOL_ESTIMATOR_BOUND = 4,  /* no failure was found; if `high` is 0, there is none */
    PTOL_ESTIMATOR_BRACKET = 5 /* halfway between `inner` and `outer`; the interval holds for true circles */
} ptol_estimator;

/* A share of all assemblies, with a 95% interval unless its estimator is PTOL_ESTIMATOR_BOUND. */
typedef struct ptol_rate {
    uint64_t count; /* of the samples that failed; it gives the rate only with PTOL_ESTIMATOR_COUNT */
    double failure, low, high;
    uint64_t samples;
    ptol_estimator estimator; /* of a sum, that of its largest part */
    double error;             /* the relative standard error, if it is finite */
    bool doubtful;            /* not to be trusted; a warning says why */
    double inner, outer;      /* of a bracket alone; of the overall rate, the least and the most */
} ptol_rate;

typedef struct ptol_statistics {
    double mean, sigma;
    size_t quantile_count;
    const double *probabilities, *quantiles;
} ptol_statistics;

/* Whether the values could be normal, as Cp and Cpk assume. */
typedef struct ptol_normality {
    bool normal; /* Anderson and Darling's test does not reject it at 1% */
    uint64_t samples;
    double skewness, excess_kurtosis;
    double anderson_darling, p_value;
    /* The Henry line, value = intercept + slope * score, and some of the points that it is fitted to. */
    double intercept, slope, r_squared;
    size_t point_count;
    const double *scores, *values;
} ptol_normality;

/* One tolerance of the drawing. docs/contributors.md defines the shares; one that does not exist is NaN. */
typedef struct ptol_contributor {
    const char *name, *tolerance;
    double worst_case_share;
    double variance_share;   /* for assembly, of the clearance */
    const ptol_rate *halved; /* with this tolerance alone halved about its middle */
    double change;           /* of that rate, relative to `as_drawn` */
    double lever;            /* at the worst case: see ptol_contribution */
} ptol_contributor;

typedef struct ptol_contributors {
    const ptol_rate *as_drawn; /* on the same samples as the others, which may not be the simulation's own */
    size_t count;
    const ptol_contributor *const *list; /* the one that takes off most failures first */
} ptol_contributors;

typedef struct ptol_requirement_simulation {
    const char *name, *unit;
    double lower_limit, upper_limit;
    const ptol_rate *rate; /* assembles, and breaks this requirement in some position */
    /* With play, each assembly has a range of values: these are its two ends. An end that no limit needs and
     * that says little, such as the least radial offset, is NULL. */
    const ptol_statistics *lowest, *highest;
    /* One figure for each assembly: the only end that is limited or given, or else the middle of the two. */
    const ptol_statistics *value;
    double cp, cpk;
    const ptol_normality *normality;       /* of `value`; NULL if it does not vary, or few samples assemble */
    const ptol_contributors *contributors; /* NULL unless asked for */
} ptol_requirement_simulation;

typedef struct ptol_jam {
    const char *joint;
    double share;     /* of the jams examined, those in which it bears load */
    const char *step; /* in which it acts; NULL if the model has no steps, or it acts in several */
} ptol_jam;

/* One tolerance's share of a mode's variance. */
typedef struct ptol_factor {
    const char *name, *tolerance;
    double share;
} ptol_factor;

/* One way to fail, at its most likely. */
typedef struct ptol_mode {
    const char *requirement; /* NULL for a jam */
    bool upper;              /* which limit of the requirement it breaks */
    double index;            /* of reliability, in sigmas; negative if the nominal assembly fails */
    double probability;      /* the normal's tail beyond the index. Modes overlap, so these do not add up. */
    const ptol_parts *design_point;
    size_t contact_count;
    const ptol_contact *const *contacts;
    size_t factor_count;
    const ptol_factor *const *factors; /* the largest first */
} ptol_mode;

typedef struct ptol_bracket_step {
    size_t facets;
    uint64_t examined, doubtful; /* the samples judged with these polygons, and those that they leave open */
    const ptol_rate *assembly, *function;
} ptol_bracket_step;

typedef struct ptol_size_demand {
    double size;
    double share, low, high; /* of all sets of parts, those that take it; with its 95% interval */
} ptol_size_demand;

/* A shim or a graded part, whose size is chosen at assembly. */
typedef struct ptol_adjustment {
    const char *name;
    uint64_t samples; /* the sets of parts behind the shares, which are not the simulation's own */
    size_t size_count;
    const ptol_size_demand *const *sizes; /* the smallest first */
} ptol_adjustment;

/* One requirement of a mechanism that has several poses. */
typedef struct ptol_posed_requirement {
    const char *name;      /* without the pose */
    const ptol_rate *rate; /* one set of parts assembles at all the poses, and breaks it at any */
} ptol_posed_requirement;

typedef struct ptol_simulation {
    const ptol_summary *summary;
    uint64_t samples, seed; /* of every kind; fewer than asked for if interrupted */
    bool interrupted;
    size_t facets;
    ptol_polygon polygon;
    const ptol_rate *assembly; /* cannot be assembled */
    const ptol_rate *function; /* assembles, and breaks some requirement */
    const ptol_rate *overall;  /* either */
    size_t requirement_count;
    const ptol_requirement_simulation *const *requirements;
    uint64_t statistics_samples; /* the assemblies behind the statistics */
    uint64_t jams_examined;
    size_t jam_count;
    const ptol_jam *const *jams; /* the most frequent first */
    size_t failure_count;
    const ptol_parts *const *failures; /* the first failed samples */
    ptol_sampling sampling;
    const ptol_contributors *assembly_contributors; /* NULL unless asked for */
    /* Where joints or parts yield; otherwise NULL. What does not interfere fits freely. */
    const ptol_rate *interfering; /* the rigid parts do not fit: `forced` and `assembly` together */
    const ptol_rate *forced;      /* pressed home, within `max_force` */
    const ptol_statistics *force; /* newtons, of the first samples that interfere, even over `max_force` */
    double max_force;
    ptol_method method;
    double precision, time_limit; /* that were set; 0 if none */
    bool reached;                 /* every rate is that precise, or is a bound too small to matter */
    size_t mode_count;
    const ptol_mode *const *modes; /* of the rates that were not counted; for each, the likeliest first */
    size_t step_count;
    const ptol_bracket_step *const *steps;
    /* How it ran. Unlike all above, these may differ between machines. */
    uint64_t solved; /* samples that needed a linear program */
    size_t threads;
    const char *instructions;
    double seconds;
    /* These do not differ between machines. */
    size_t adjustment_count;
    const ptol_adjustment *const *adjustments;
    const ptol_samples *kept; /* NULL unless asked for */
    size_t any_pose_count;
    const ptol_posed_requirement *const *any_pose;
} ptol_simulation;

/* Draws each sample from a generator keyed by the seed and the sample's number, so the counts depend on
 * neither threads nor machines, and memory does not grow with the samples. Screens that are proofs settle
 * most samples in vector lanes, and a dual simplex the rest. Reports progress, and when
 * interrupted returns the result so far. A time limit that is reached makes the result depend on the machine.
 *
 * `options` may be NULL. Free the result with ptol_simulation_free. */
PTOL_API ptol_status ptol_simulate(ptol_context *context, const ptol_model *model,
                                   const ptol_simulate_options *options, ptol_simulation **result);

/* Free the text with ptol_text_free. */
PTOL_API ptol_status ptol_simulation_report(ptol_context *context, const ptol_simulation *result,
                                            ptol_format format, char **text);

PTOL_API void ptol_simulation_free(ptol_simulation *result);

#endif
