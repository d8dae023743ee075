/* The mixture that importance sampling draws from. Along each lobe's direction it has two laws: the
 * normal's tail beyond a level, which wastes no sample on a flat boundary, and the whole normal shifted
 * there, which also reaches round a curved one. A wide normal about the origin bounds the weight of whatever
 * they miss. */
#ifndef ANALYSIS_RARE_ESTIMATORS_PROPOSAL_H
#define ANALYSIS_RARE_ESTIMATORS_PROPOSAL_H

#include "analysis/rare/modes/modes.h"

enum { LAW_TAIL, LAW_SHIFTED, LAWS };

typedef struct {
    Affine direction;
    double level, shift;
    double tail; /* the normal's mass beyond the level */
    double shares[LAWS];
    LaneRow lanes; /* the direction, for a kernel */
} Lobe;

typedef struct {
    size_t size;
    LIST(Lobe) lobes;
    double *ends; /* of each law's stretch of [0, 1]; the wide normal has the rest */
    double wide_share, spread;
    double least_exponent; /* of a term that counts in a weight */
} Proposal;

/* A failing sample and its weight. */
typedef struct {
    const double *point;
    double weight;
} Hit;

typedef LIST(Hit) Hits;

/* With shares by the modes' own probabilities, and then fitted to the hits, if there are any. */
Proposal proposal_new(Arena *arena, const Modes *modes, Hits hits);

/* With the shifted laws alone, which look round the modes. */
Proposal proposal_exploring(Arena *arena, const Modes *modes);

/* Turns independent normals into a sample. `chooser` is one more. */
void proposal_draw(const Proposal *proposal, double chooser, double *point);

/* The normal density over the proposal's, for the `asked` lanes of a batch. */
void proposal_weigh(const Proposal *proposal, const Kernel *kernel, const float *points, Mask asked,
                    double *weights);

#endif
