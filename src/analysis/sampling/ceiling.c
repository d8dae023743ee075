/* The offsets v_i of the contacts give the placement back, by least squares. So a piece's offset is
 * r + sum of M_i v_i, where r depends on the inputs alone.
 * Its length is at most |r| + sum of |M_i| slack_i. */
#include "analysis/sampling/ceiling.h"

#include <string.h>

#include "analysis/sampling/coordinates.h"
#include "base/tolerances.h"
#include "solve/least_squares.h"

/* Gershgorin's bound on the norm of the matrix that takes the variables of `span` to the rows. */
static double norm_bound(const Affine *rows, size_t count, Span span)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        for (size_t k = 0; k < count; k++) {
            double product = 0;
            for (size_t variable = span.first; variable < span.end; variable++) {
                product += affine_factor(rows[i], variable) * affine_factor(rows[k], variable);
            }
            sum += fabs(product);
        }
        largest = fmax(largest, sum);
    }
    return sqrt(largest);
}

typedef struct {
    Cones contacts;    /* those whose slack does not depend on the placement */
    Span offsets;      /* new variables, MOST_RANK for each of those contacts */
    Affine *placement; /* by those variables */
    Affine *actual;    /* what they stand for */
} Inverse;

static void invert_block(Arena *arena, const Plan *plan, const Block *block, Inverse *inverse)
{
    const Span placements = plan->system->placements;
    const size_t before = inverse->contacts.count;
    for (size_t i = 0; i < block->cones.count; i++) {
        const Cone *contact = &block->cones.items[i];
        if (affine_within(contact->rows[0], placements).count == 0) {
            memcpy(inverse->actual + MOST_RANK * inverse->contacts.count, contact->rows + 1,
                   MOST_RANK * sizeof(Affine));
            PUSH(arena, inverse->contacts, *contact);
        }
    }
    if (inverse->contacts.count == before) {
        return;
    }
    const Affine *response =
        least_squares_inverse(arena, inverse->contacts.items + before, inverse->contacts.count - before,
                              block->unknowns, inverse->offsets.end);
    inverse->offsets.end = inverse->offsets.first + MOST_RANK * inverse->contacts.count;
    for (size_t i = 0; i < block->unknowns.count; i++) {
        inverse->placement[block->unknowns.items[i] - placements.first] = response[i];
    }
}

static bool bound_piece(Arena *arena, const Plan *plan, const Inverse *inverse, Cone *piece)
{
    const Span placements = plan->system->placements;
    Affine by_offsets[1 + MOST_RANK];
    for (size_t row = 0; row <= piece->rank; row++) {
        by_offsets[row] = affine_substitute(arena, affine_within(piece->rows[row], placements), placements,
                                            inverse->placement);
        const Affine same = affine_substitute(arena, by_offsets[row], inverse->offsets, inverse->actual);
        if (!keep_inputs(plan, affine_add(arena, piece->rows[row], -1, same), &piece->rows[row])) {
            return false;
        }
    }
    const double corner = polygon_corner(plan->polygon);
    Sum slack = {.arena = arena};
    sum_add(&slack, 1, piece->rows[0]);
    for (size_t i = 0; i < inverse->contacts.count; i++) {
        const Cone *contact = &inverse->contacts.items[i];
        const Span own = {inverse->offsets.first + i * MOST_RANK,
                          inverse->offsets.first + (i + 1) * MOST_RANK};
        const double norm = norm_bound(by_offsets, 1, own) + norm_bound(by_offsets + 1, piece->rank, own);
        sum_add(&slack, -norm * (contact->rank == 2 ? corner : 1), contact->rows[0]);
    }
    piece->rows[0] = sum_finish(&slack);
    return true;
}

bool curved_screen(Arena *arena, const Plan *plan, const Output *output, double threshold, Cones *screen)
{
    const System *system = plan->system;
    Inverse inverse = {.offsets = {plan->point_size, plan->point_size},
                       .placement = NEW(arena, Affine, system->placements.end - system->placements.first),
                       .actual = NEW(arena, Affine, system->contacts.count * MOST_RANK)};
    const Indices touched = blocks_touched(arena, &plan->blocks, output->pieces.items, output->pieces.count);
    for (size_t i = 0; i < touched.count; i++) {
        invert_block(arena, plan, &plan->blocks.list.items[touched.items[i]], &inverse);
    }
    *screen = pieces_followed(arena, plan, output);
    for (size_t i = 0; i < screen->count; i++) {
        if (!bound_piece(arena, plan, &inverse, &screen->items[i])) {
            return false;
        }
        screen->items[i].rows[0].constant += threshold;
    }
    return true;
}
