#include "analysis/rare/proposal.h"

#include <float.h>

#include "analysis/sampling/runs/batch.h"

enum { FITTING_STEPS = 4, CENTRES_TRIED = 64 };
static const double WIDE_SHARE = 0.04;
/* With fewer hits than this for each mode, a fit would be mostly noise. */
enum { HITS_FOR_A_MODE = 4 };
/* The tails go by the modes' probabilities. The shifted laws go by this power of them, which favours the far
 * flanks: each stands for many that were not found. */
static const double SHIFTED_SHARE = 0.25, EVENING = 0.25;
/* By how many e-folds of probability each tail starts early, and the most that the earlier ones get. */
static const double EARLY_STARTS[TAILS] = {0.25, 2, 4}, MOST_EARLY_SHARE = 0.6;
/* This much stays as the modes give it, however the hits fall. */
static const double UNFITTED_SHARE = 0.4;
/* A centre taken from the hits is off by their noise: it needs this many for each dimension. */
static const double HITS_FOR_A_DIMENSION = 2, FEWEST_HITS = 20;
/* A term this many e-folds under the nearest mode's own is left out of a weight. */
static const double NEGLIGIBLE_EXPONENT = -18;

/* The density of each law over the normal's, at a point that is `along` the lobe's direction. */
static inline void law_ratios(const Proposal *proposal, const Lobe *lobe, double along, double ratios[LAWS])
{
    const double exponent = lobe->shift * (along - lobe->shift / 2);
    for (size_t law = 0; law < TAILS; law++) {
        ratios[law] = along >= lobe->levels[law] ? lobe->rarities[law] : 0;
    }
    ratios[LAW_SHIFTED] = exponent > proposal->least_exponent ? exp(exponent) : 0;
}

void proposal_weigh(const Proposal *proposal, const Kernel *kernel, const float *points, Mask asked,
                    double *weights)
{
    const double spread = proposal->spread;
    double sums[BATCH];
    for (Mask left = asked; left != 0;) {
        const size_t lane = take_lane(&left);
        double squares = 0;
        for (size_t i = 0; i < proposal->size; i++) {
            squares += (double)points[i * BATCH + lane] * points[i * BATCH + lane];
        }
        sums[lane] = proposal->wide_share *
                     exp(squares * (1 - 1 / (spread * spread)) / 2 - (double)proposal->size * log(spread));
    }
    for (size_t k = 0; k < proposal->lobes.count && asked != 0; k++) {
        const Lobe *lobe = &proposal->lobes.items[k];
        float along[BATCH];
        kernel->evaluate(&lobe->lanes, points, along);
        /* Short of this, every law of the lobe is nothing. */
        const double least =
            fmin(lobe->levels[TAILS - 1],
                 lobe->shift / 2 + proposal->least_exponent / fmax(lobe->shift, DBL_EPSILON));
        for (Mask left = asked; left != 0;) {
            const size_t lane = take_lane(&left);
            if (along[lane] < least) {
                continue;
            }
            double ratios[LAWS];
            law_ratios(proposal, lobe, along[lane], ratios);
            for (size_t law = 0; law < LAWS; law++) {
                sums[lane] += lobe->shares[law] * ratios[law];
            }
        }
    }
    for (Mask left = asked; left != 0;) {
        const size_t lane = take_lane(&left);
        weights[lane] = 1 / sums[lane];
    }
}

Digest proposal_digest(const Proposal *proposal)
{
    Digest digest = digest_numbers(EMPTY_DIGEST, &proposal->spread, 1);
    for (const Lobe *lobe = proposal->lobes.items; lobe != proposal->lobes.items + proposal->lobes.count;
         lobe++) {
        digest = digest_numbers(digest, lobe->levels, TAILS);
        digest = digest_numbers(digest, &lobe->shift, 1);
        digest = digest_numbers(digest, lobe->shares, LAWS);
        for (size_t k = 0; k < lobe->direction.count; k++) {
            const Term term = lobe->direction.terms[k];
            digest = digest_numbers(digest, (const double[]){(double)term.variable, term.factor}, 2);
        }
    }
    return digest;
}

void proposal_draw(const Proposal *proposal, double chooser, double *point)
{
    const double share = normal_tail(chooser);
    size_t law = 0;
    for (size_t end = LAWS * proposal->lobes.count; law < end;) {
        const size_t middle = (law + end) / 2;
        law = proposal->ends[middle] <= share ? middle + 1 : law;
        end = proposal->ends[middle] <= share ? end : middle;
    }
    if (law == LAWS * proposal->lobes.count) {
        for (size_t i = 0; i < proposal->size; i++) {
            point[i] *= proposal->spread;
        }
        return;
    }
    const Lobe *lobe = &proposal->lobes.items[law / LAWS];
    const double along = affine_value(lobe->direction, point);
    affine_move(lobe->direction,
                law % LAWS < TAILS ? normal_within(along, lobe->levels[law % LAWS], INFINITY) - along
                                   : lobe->shift,
                point);
}

static Lobe lobe_of(Affine direction, double level, double shift)
{
    Lobe lobe = {.direction = direction, .shift = fmax(shift, 0)};
    for (size_t law = 0; law < TAILS; law++) {
        lobe.levels[law] = level - EARLY_STARTS[law] / fmax(level, 1);
        lobe.rarities[law] = 1 / normal_tail(lobe.levels[law]);
    }
    return lobe;
}

/* Where a mode's set is a narrow wedge, its mass lies well inside the design point. So each mode with enough
 * hits gets a second lobe, at their centre. */
static void add_centre(Arena *arena, Proposal *proposal, size_t mode, Hits hits, const size_t *owners,
                       double total)
{
    double *centre = NEW(arena, double, proposal->size);
    double sum = 0;
    double squares = 0;
    for (size_t h = 0; h < hits.count; h++) {
        const double weight = owners[h] == mode ? hits.items[h].weight / total : 0;
        sum += weight;
        squares += weight * weight;
        for (size_t i = 0; i < proposal->size && weight > 0; i++) {
            centre[i] += weight * hits.items[h].point[i];
        }
    }
    const double length = dense_length(centre, proposal->size);
    if (!(sum * sum > squares * (FEWEST_HITS + HITS_FOR_A_DIMENSION * (double)proposal->size)) ||
        length == 0) {
        return;
    }
    const Affine direction =
        affine_scale(arena, 1 / length, affine_of_factors(arena, centre, proposal->size));
    double level = INFINITY;
    for (size_t h = 0; h < hits.count; h++) {
        level = owners[h] == mode ? fmin(level, affine_value(direction, hits.items[h].point)) : level;
    }
    Lobe lobe = lobe_of(direction, level, length / sum);
    lobe.shares[0] = lobe.shares[LAW_SHIFTED] = sum / 2;
    PUSH(arena, proposal->lobes, lobe);
}

static void add_centres(Arena *arena, Proposal *proposal, Hits hits, double total)
{
    const size_t modes = proposal->lobes.count;
    size_t *owners = NEW(arena, size_t, hits.count);
    size_t *owned = NEW(arena, size_t, modes);
    for (size_t h = 0; h < hits.count; h++) {
        double most = -INFINITY;
        for (size_t k = 0; k < modes; k++) {
            const Lobe *lobe = &proposal->lobes.items[k];
            const double depth = affine_value(lobe->direction, hits.items[h].point) - lobe->levels[0];
            owners[h] = depth > most ? k : owners[h];
            most = fmax(most, depth);
        }
        owned[owners[h]]++;
    }
    for (size_t k = 0; k < modes; k++) {
        if (owned[k] > hits.count / CENTRES_TRIED) {
            add_centre(arena, proposal, k, hits, owners, total);
        }
    }
}

/* One step of expectation-maximisation: each hit's weight goes to the laws by their part in its density. */
static void fit_shares(Arena *arena, Proposal *proposal, Hits hits, double total)
{
    const size_t count = proposal->lobes.count;
    Lobe *lobes = proposal->lobes.items;
    double *parts = NEW(arena, double, LAWS *count);
    double *fitted = NEW(arena, double, LAWS *count);
    for (size_t h = 0; h < hits.count; h++) {
        double density = 0;
        for (size_t k = 0; k < count; k++) {
            law_ratios(proposal, &lobes[k], affine_value(lobes[k].direction, hits.items[h].point),
                       parts + LAWS * k);
        }
        for (size_t law = 0; law < LAWS * count; law++) {
            density += parts[law] *= lobes[law / LAWS].shares[law % LAWS];
        }
        for (size_t law = 0; law < LAWS * count && density > 0; law++) {
            fitted[law] += hits.items[h].weight / total * (parts[law] / density);
        }
    }
    for (size_t law = 0; law < LAWS * count; law++) {
        lobes[law / LAWS].shares[law % LAWS] = fitted[law];
    }
}

/* The share of the samples to spend on slivers, which is ample because each hit there weighs much. */
static double sliver_share(double slivers)
{
    return 3 * sqrt(slivers);
}

static Proposal proposal_of_modes(Arena *arena, const Modes *modes, double slivers)
{
    const double early = fmin(MOST_EARLY_SHARE, sliver_share(slivers));
    const double nearest = fmin(fmax(modes->nearest, 0), FARTHEST_INDEX);
    Proposal proposal = {.size = modes->space.size,
                         .spread = sqrt(1 + nearest * nearest / fmax((double)modes->space.size, 1)),
                         .least_exponent =
                             NEGLIGIBLE_EXPONENT + (modes->space.linear ? nearest * nearest / 2 : 0)};
    double evened = 0;
    for (size_t k = 0; k < modes->list.count; k++) {
        evened += pow(normal_tail(modes->list.items[k].index), EVENING);
    }
    for (size_t k = 0; k < modes->list.count; k++) {
        const Mode *mode = &modes->list.items[k];
        const double tail = normal_tail(mode->index);
        Lobe lobe = lobe_of(mode->direction, mode->index, mode->index);
        for (size_t law = 0; law < TAILS; law++) {
            lobe.shares[law] =
                (law == 0 ? 1 - SHIFTED_SHARE - early : early / (TAILS - 1)) * tail / modes->mass;
        }
        lobe.shares[LAW_SHIFTED] = SHIFTED_SHARE * pow(tail, EVENING) / evened;
        PUSH(arena, proposal.lobes, lobe);
    }
    return proposal;
}

/* Takes the wide normal's share out of the others. */
static Proposal finished(Arena *arena, Proposal proposal)
{
    proposal.ends = NEW(arena, double, LAWS *proposal.lobes.count);
    double end = 0;
    for (size_t law = 0; law < LAWS * proposal.lobes.count; law++) {
        proposal.ends[law] = end += proposal.lobes.items[law / LAWS].shares[law % LAWS] *= 1 - WIDE_SHARE;
    }
    proposal.wide_share = 1 - end;
    for (size_t k = 0; k < proposal.lobes.count; k++) {
        const Affine direction = proposal.lobes.items[k].direction;
        LaneTerm *terms = NEW(arena, LaneTerm, direction.count);
        for (size_t i = 0; i < direction.count; i++) {
            terms[i] = (LaneTerm){(uint32_t)direction.terms[i].variable, (float)direction.terms[i].factor};
        }
        proposal.lobes.items[k].lanes = (LaneRow){0, (uint32_t)direction.count, terms};
    }
    return proposal;
}

Proposal proposal_new(Arena *arena, const Modes *modes, double slivers, Hits hits)
{
    Proposal proposal = proposal_of_modes(arena, modes, slivers);
    const size_t count = modes->list.count;
    if (hits.count <= HITS_FOR_A_MODE * count || count == 0) {
        return finished(arena, proposal);
    }
    const Lobe *unfitted = COPY(arena, Lobe, proposal.lobes.items, count);
    double total = 0;
    for (size_t h = 0; h < hits.count; h++) {
        total += hits.items[h].weight;
    }
    add_centres(arena, &proposal, hits, total);
    for (int step = 0; step < FITTING_STEPS; step++) {
        fit_shares(arena, &proposal, hits, total);
    }

    const double kept = fmax(fmin(1, UNFITTED_SHARE + sliver_share(slivers)),
                             1 / (1 + (double)hits.count / (HITS_FOR_A_MODE * (double)count)));
    for (size_t law = 0; law < LAWS * proposal.lobes.count; law++) {
        double *share = &proposal.lobes.items[law / LAWS].shares[law % LAWS];
        *share =
            (1 - kept) * *share + (law / LAWS < count ? kept * unfitted[law / LAWS].shares[law % LAWS] : 0);
    }
    return finished(arena, proposal);
}
