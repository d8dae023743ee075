/* The mixture that importance sampling draws from. Along each lobe's direction it has several laws: the
 * normal's tail beyond the tangent plane, which wastes no sample on a flat boundary; tails that start
 * earlier, for the slivers that a curved boundary leaves between planes; and the whole normal shifted there,
 * which reaches farther still. A wide normal about the origin bounds the weight of whatever they all miss. */
#ifndef ANALYSIS_RARE_PROPOSAL_H
#define ANALYSIS_RARE_PROPOSAL_H

#include "analysis/rare/modes/modes.h"
#include "base/digest.h"

enum { TAILS = 3, LAW_SHIFTED = TAILS, LAWS };

typedef struct {
    Affine direction;
    double levels[TAILS], shift;
    double rarities[TAILS]; /* 1 over the normal's mass beyond each level */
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

/* With shares by the modes' own probabilities, and then fitted to the hits, if there are any. `slivers` is
 * the share of the rate that is thought to lie beyond no tangent plane. */
Proposal proposal_new(Arena *arena, const Modes *modes, double slivers, Hits hits);

/* Equal for proposals that draw and weigh alike. */
Digest proposal_digest(const Proposal *proposal);

/* Turns independent normals into a sample. `chooser` is one more. */
void proposal_draw(const Proposal *proposal, double chooser, double *point);

/* The normal density over the proposal's, for the `asked` lanes of a batch. */
void proposal_weigh(const Proposal *proposal, const Kernel *kernel, const float *points, Mask asked,
                    double *weights);

#endif
