#include <float.h>
#include <math.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/game/peak.h"

Affine cone_along(Arena *arena, const Cone *cone, const double *direction)
{
    Sum sum = {.arena = arena};
    sum_add(&sum, -1, cone->rows[0]);
    for (size_t k = 0; k < cone->rank; k++) {
        sum_add(&sum, direction[k], cone->rows[1 + k]);
    }
    return affine_prune(arena, sum_finish(&sum), CANCELLATION);
}

/* Gershgorin's bound, as the certificate's check takes it, with room for rounding. */
static double norm_bound(const RoundMultiplier *round)
{
    double largest = 0;
    for (size_t i = 0; i < MOST_RANK; i++) {
        double sum = 0;
        for (size_t k = 0; k < MOST_RANK; k++) {
            const double *a = round->matrix[i];
            const double *b = round->matrix[k];
            sum += fabs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
        }
        largest = fmax(largest, sum);
    }
    return sqrt(largest) * (1 + 32 * DBL_EPSILON);
}

static Cone without(Arena *arena, const Domain *domain, Cone cone, const RoundMultiplier *rounds,
                    size_t count)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        Sum sum = {.arena = arena};
        sum_add(&sum, 1, cone.rows[row]);
        for (size_t i = 0; i < count; i++) {
            const Cone *given = &domain->cones.items[rounds[i].cone];
            sum_add(&sum, row == 0 ? -rounds[i].weight : 0, given->rows[0]);
            for (size_t k = 0; k < given->rank && row > 0; k++) {
                sum_add(&sum, -rounds[i].matrix[row - 1][k], given->rows[1 + k]);
            }
        }
        cone.rows[row] = affine_prune(arena, sum_finish(&sum), CANCELLATION);
    }
    return cone;
}

/* The dual solution along each axis of the offset gives one row of the matrices. */
static void add_matrix_row(Arena *arena, const Domain *domain, Multipliers multipliers, size_t row,
                           ConeProof *trial)
{
    for (size_t i = 0; i < multipliers.count; i++) {
        const Multiplier *multiplier = &multipliers.items[i];
        if (domain->cones.items[multiplier->cone].rank < 2) {
            continue;
        }
        size_t at = 0;
        while (at < trial->round.count && trial->round.items[at].cone != multiplier->cone) {
            at++;
        }
        if (at == trial->round.count) {
            PUSH(arena, trial->round, (RoundMultiplier){.cone = multiplier->cone});
        }
        memcpy(trial->round.items[at].matrix[row], multiplier->pull, sizeof multiplier->pull);
        trial->round.items[at].weight = norm_bound(&trial->round.items[at]);
    }
}

/* A block is round if the matrices leave it no offset, and cost nothing along the axes and a diagonal. */
static bool is_round(Arena *arena, Domain *domain, const Cone *part, ConeProof *trial)
{
    double *point = domain_point(arena, domain);
    double least = INFINITY;
    for (size_t row = 0; row < part->rank; row++) {
        double axis[MOST_RANK] = {0};
        axis[row] = 1;
        const Support support =
            domain_support(arena, domain, cone_along(arena, part, axis), LP_PRECISION, point);
        add_matrix_row(arena, domain, support.multipliers, row, trial);
        least = fmin(least, support.value);
    }
    const Cone rest = without(arena, domain, *part, trial->round.items, trial->round.count);
    for (size_t row = 1; row <= rest.rank; row++) {
        if (trial->round.count == 0 || affine_largest_factor(rest.rows[row]) > COEFFICIENT_NOISE) {
            return false;
        }
    }
    const double slant = -1 / sqrt((double)part->rank);
    const Affine diagonal = cone_along(arena, part, (double[]){slant, slant, slant});
    least = fmin(least, domain_support(arena, domain, diagonal, LP_PRECISION, point).value);
    const Affine cost = affine_scale(arena, -1, rest.rows[0]);
    return domain_support(arena, domain, cost, LP_PRECISION, point).value <=
           least + 10 * LP_PRECISION * domain->scale;
}

Cone take_out_round_blocks(Arena *arena, Domain *domain, const Cone *cone, ConeProof *proof)
{
    if (cone->rank < 2) {
        return *cone;
    }
    Arena *scratch = arena_new(arena);
    Cone offset = *cone;
    offset.rows[0] = affine_constant(0);
    const Indices touched = blocks_touched(scratch, &domain->blocks, &offset, 1);
    for (size_t i = 0; i < touched.count; i++) {
        Cone part = {.rank = cone->rank};
        for (size_t row = 0; row <= cone->rank; row++) {
            part.rows[row] = affine_in_block(scratch, &domain->blocks, touched.items[i], cone->rows[row]);
        }
        ConeProof trial = {.round = {0}};
        const bool round = is_round(scratch, domain, &part, &trial);
        for (size_t k = 0; round && k < trial.round.count; k++) {
            PUSH(arena, proof->round, trial.round.items[k]);
        }
    }
    arena_free(scratch);
    return without(arena, domain, *cone, proof->round.items, proof->round.count);
}
