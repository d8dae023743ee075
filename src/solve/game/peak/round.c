/* A block of round zones moves an offset equally far in every direction. Sectors would never close on such a
 * ridge, so one RoundMultiplier for each of its discs takes the block out of the search. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/dense.h"
#include "solve/game/peak/peak.h"
#include "solve/game/peak/turning.h"
#include "solve/least_squares.h"

enum { SMALL_BLOCK = 100 };

/* Gershgorin's bound, as the certificate's check takes it, with room for rounding. */
static double norm_bound(const RoundMultiplier *round)
{
    double largest = 0;
    for (size_t i = 0; i < MOST_RANK; i++) {
        double sum = 0;
        for (size_t k = 0; k < MOST_RANK; k++) {
            sum += fabs(dense_dot(round->matrix[i], round->matrix[k], MOST_RANK));
        }
        largest = fmax(largest, sum);
    }
    return sqrt(largest) * (1 + 32 * DBL_EPSILON);
}

/* |u - sum of M v| <= s - sum of w t, for the cone |u| <= s and the given cones |v| <= t. */
static Cone without(Arena *arena, const Domain *domain, Cone cone, RoundMultipliers rounds)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        Sum sum = {.arena = arena};
        sum_add(&sum, 1, cone.rows[row]);
        for (size_t i = 0; i < rounds.count; i++) {
            const Cone *given = &domain->cones.items[rounds.items[i].cone];
            sum_add(&sum, row == 0 ? -rounds.items[i].weight : 0, given->rows[0]);
            for (size_t k = 0; k < given->rank && row > 0; k++) {
                sum_add(&sum, -rounds.items[i].matrix[row - 1][k], given->rows[1 + k]);
            }
        }
        cone.rows[row] = affine_prune(arena, sum_finish(&sum), CANCELLATION);
    }
    return cone;
}

/* The dual solution along each axis of the offset gives one row of the matrices. */
static void add_matrix_row(Arena *arena, const Domain *domain, Multipliers multipliers, size_t row,
                           RoundMultipliers *trial)
{
    for (size_t i = 0; i < multipliers.count; i++) {
        const Multiplier *multiplier = &multipliers.items[i];
        if (domain->cones.items[multiplier->cone].rank < 2) {
            continue;
        }
        size_t at = 0;
        while (at < trial->count && trial->items[at].cone != multiplier->cone) {
            at++;
        }
        if (at == trial->count) {
            PUSH(arena, *trial, (RoundMultiplier){.cone = multiplier->cone});
        }
        memcpy(trial->items[at].matrix[row], multiplier->pull, sizeof multiplier->pull);
        trial->items[at].weight = norm_bound(&trial->items[at]);
    }
}

/* Where joints are redundant, the duals along two axes need not belong together. Spreading the offset evenly
 * over the block's discs is then exact for a symmetric pattern. */
static void spread_evenly(Arena *arena, const Domain *domain, const Block *block, const Cone *part,
                          RoundMultipliers *trial)
{
    Cones discs = {0};
    trial->count = 0;
    for (size_t i = 0; i < block->cones.count; i++) {
        if (block->cones.items[i].rank >= 2) {
            PUSH(arena, discs, block->cones.items[i]);
            PUSH(arena, *trial, (RoundMultiplier){.cone = block->members.items[i]});
        }
    }
    const size_t first = domain->point_size;
    const Affine *inverse = least_squares_inverse(arena, discs.items, discs.count, block->unknowns, first);
    for (size_t row = 0; row < part->rank && discs.count > 0; row++) {
        const Affine offset = part->rows[1 + row];
        for (size_t i = 0; i < offset.count; i++) {
            const Affine by_discs = inverse[indices_find(block->unknowns, offset.terms[i].variable)];
            for (size_t k = 0; k < by_discs.count; k++) {
                const Term term = by_discs.terms[k];
                RoundMultiplier *round = &trial->items[(term.variable - first) / MOST_RANK];
                round->matrix[row][(term.variable - first) % MOST_RANK] +=
                    offset.terms[i].factor * term.factor;
                round->weight = norm_bound(round);
            }
        }
    }
}

/* Whether the matrices leave the block no offset, and bound it by no more than `most`. */
static bool bounds_by(Arena *arena, Domain *domain, const Cone *part, const RoundMultipliers *trial,
                      double most, double *point)
{
    const Cone rest = without(arena, domain, *part, *trial);
    for (size_t row = 1; row <= rest.rank; row++) {
        if (trial->count == 0 || affine_largest_factor(rest.rows[row]) > COEFFICIENT_NOISE) {
            return false;
        }
    }
    const Affine cost = affine_scale(arena, -1, rest.rows[0]);
    return domain_support(arena, domain, cost, LP_PRECISION, point).value <= most;
}

static size_t offset_terms(const Cone *cone)
{
    size_t terms = 0;
    for (size_t row = 1; row <= cone->rank; row++) {
        terms += cone->rows[row].count;
    }
    return terms;
}

/* A block is round if its matrices cost nothing along the axes and a diagonal. */
static bool is_round(Arena *arena, Domain *domain, const Block *block, const Cone *part,
                     RoundMultipliers *trial, double *point)
{
    const double margin = 10 * LP_PRECISION * domain->scale;
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t row = 0; row <= part->rank; row++) {
        double direction[MOST_RANK] = {0};
        for (size_t k = 0; k < part->rank; k++) {
            direction[k] = row < part->rank ? k == row : -1 / sqrt((double)part->rank);
        }
        const Support support =
            domain_support(arena, domain, cone_along(arena, part, direction), LP_PRECISION, point);
        least = fmin(least, support.value);
        most = fmax(most, support.value);
        if (!(most <= least + margin) || isinf(most)) {
            return false;
        }
        if (row < part->rank) {
            add_matrix_row(arena, domain, support.multipliers, row, trial);
        }
    }
    if (bounds_by(arena, domain, part, trial, least + margin, point)) {
        return true;
    }
    /* Least squares are dense. So is the LP for turning multipliers, where the offset has terms all over. */
    const bool small = block->unknowns.count <= SMALL_BLOCK;
    const bool all_over = 10 * offset_terms(part) > block->unknowns.count;
    if (small || all_over) {
        spread_evenly(arena, domain, block, part, trial);
        if (bounds_by(arena, domain, part, trial, least + margin, point)) {
            return true;
        }
    }
    if (part->rank != 2 || (all_over && !small)) {
        return false;
    }
    *trial = turning_multipliers(arena, domain, block, part);
    for (size_t i = 0; i < trial->count; i++) {
        trial->items[i].weight = norm_bound(&trial->items[i]);
    }
    return bounds_by(arena, domain, part, trial, least + margin, point);
}

Cone take_out_round_blocks(Arena *arena, Domain *domain, const Cone *cone, RoundMultipliers *rounds)
{
    if (cone->rank < 2) {
        return *cone;
    }
    Arena *scratch = arena_new(arena);
    double *point = domain_point(scratch, domain);
    const BlockParts parts = cone_by_blocks(scratch, &domain->blocks, cone);
    for (const BlockPart *part = parts.items; part < parts.items + parts.count; part++) {
        Arena *own = arena_new(scratch);
        RoundMultipliers trial = {0};
        const bool round =
            offset_terms(&part->cone) > 0 &&
            is_round(own, domain, &domain->blocks.list.items[part->block], &part->cone, &trial, point);
        for (size_t k = 0; round && k < trial.count; k++) {
            PUSH(arena, *rounds, trial.items[k]);
        }
        arena_free(own);
    }
    arena_free(scratch);
    return without(arena, domain, *cone, *rounds);
}
