#include "system/order/sure.h"

#include "base/tolerances.h"
#include "solve/blocks.h"
#include "solve/least_squares.h"
#include "system/order/rims.h"

/* Each piece, as a cone that holds while its excess is within the limits. */
static bool add_limits(Arena *arena, const Output *output, Cones *limits)
{
    const double most = (output->scale > 0 ? output->max : output->min) / output->scale;
    const double least = (output->scale > 0 ? output->min : output->max) / output->scale;
    if (isinf(most) && isinf(least)) {
        return true;
    }
    if (output->kind != OUTPUT_EXCESS || output->own_variable_count > 0 ||
        (isfinite(least) && !output_is_linear(output))) {
        return false;
    }
    for (size_t i = 0; i < output->pieces.count && isfinite(most); i++) {
        Cone piece = output->pieces.items[i];
        piece.rows[0].constant += most;
        PUSH(arena, *limits, piece);
    }
    if (isfinite(least)) {
        PUSH(arena, *limits,
             (Cone){0, {affine_add(arena, affine_constant(-least), -1, output->pieces.items[0].rows[0])}});
    }
    return true;
}

/* As by_offsets, but each wall has a share, which is greater the tighter it is. Five pins round a flange then
 * hold its centre to the mean of their play, where the first two would need a lever. */
static const Affine *by_all_offsets(Arena *arena, const System *system, Cones walls)
{
    const Span placements = system->placements;
    const Span offsets = {TRIAL_OFFSETS, TRIAL_OFFSETS + MOST_RANK * walls.count};
    Affine *uncentred = NEW(arena, Affine, MOST_RANK * walls.count);
    Cone *misses = NEW(arena, Cone, walls.count);
    for (size_t i = 0; i < walls.count; i++) {
        const double weight = 1 / fmax(walls.items[i].rows[0].constant, system->model->mechanism->rounding);
        misses[i].rank = walls.items[i].rank;
        for (size_t k = 0; k < misses[i].rank; k++) {
            Affine *offset = &uncentred[MOST_RANK * i + k];
            *offset = affine_variable(arena, 1, offsets.first + MOST_RANK * i + k);
            misses[i].rows[1 + k] =
                affine_scale(arena, weight, affine_add(arena, walls.items[i].rows[1 + k], -1, *offset));
            offset->constant = -walls.items[i].rows[1 + k].constant;
        }
    }
    const Blocks blocks = split_into_blocks(arena, misses, walls.count, placements);
    Affine *values = NEW(arena, Affine, placements.end - placements.first);
    for (const Block *block = blocks.list.items; block < blocks.list.items + blocks.list.count; block++) {
        const Affine *fitted = least_squares_response(arena, block->cones.items, block->cones.count, NULL,
                                                      block->unknowns, (Span){0, SIZE_MAX});
        for (size_t i = 0; i < block->unknowns.count; i++) {
            values[block->unknowns.items[i] - placements.first] =
                affine_substitute(arena, fitted[i], offsets, uncentred);
        }
    }
    return values;
}

const Cones *sure_to_meet(Arena *arena, const System *system, const Affine *guess)
{
    const Span placements = system->placements;
    Cones limits = {0};
    for (size_t i = 0; i < system->outputs.count; i++) {
        if (!add_limits(arena, &system->outputs.items[i], &limits)) {
            return NULL;
        }
    }
    Cones walls = {0};
    Forms plays = {0};
    for (const Cone *wall = system->contacts.items; wall < system->contacts.items + system->contacts.count;
         wall++) {
        if (wall->rank > 0 && affine_within(wall->rows[0], placements).count == 0) {
            PUSH(arena, walls, *wall);
            PUSH(arena, plays, wall->rows[0]);
        }
    }
    Cones held = cones_substitute(arena, limits, placements, by_offsets(arena, walls, placements));
    for (size_t i = 0; i < held.count; i++) {
        held.items[i] = cone_prune(arena, held.items[i], RANK_THRESHOLD);
    }
    if (cones_variables(arena, held.items, held.count, placements).count > 0) {
        return NULL;
    }
    const Affine *values = by_all_offsets(arena, system, walls);
    Cones sure = cones_substitute(arena, limits, placements, guess);
    for (size_t i = 0; i < limits.count; i++) {
        PUSH(arena, sure,
             at_longest(arena, cone_substitute(arena, limits.items[i], placements, values), plays.items,
                        plays.count));
    }
    return COPY(arena, Cones, &sure, 1);
}
