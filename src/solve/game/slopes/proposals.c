/* The loads that a proposal puts on the wanted cones. */
#include "base/tolerances.h"
#include "solve/game/slopes/columns.h"

enum { CLIMBS = 3 };

Cone cone_without_constants(Cone cone)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        cone.rows[row].constant = 0;
    }
    return cone;
}

static bool is_proposed(const Columns *columns, const Group *group, const Affine *reply)
{
    for (size_t k = 0; k < group->proposals.count; k++) {
        double difference = 0;
        for (size_t i = 0; i < columns->reply_size; i++) {
            const Affine change =
                affine_add(columns->arena, reply[i], -1, group->proposals.items[k].reply[i]);
            difference = fmax(difference,
                              affine_largest_factor(change) + fabs(change.constant) / columns->domain->scale);
        }
        if (difference < LOAD_RESOLUTION) {
            return true;
        }
    }
    return false;
}

/* The load on a wanted cone is the most of its excess, under this reply, over the group's sample points. An
 * excess is convex and homogeneous in the rows, so that of a sum of moves is at most the sum of their
 * loads. */
void propose(Columns *columns, Group *group, Affine *reply)
{
    if (is_proposed(columns, group, reply)) {
        return;
    }
    const Game *game = columns->game;
    const bool constants = group->variables.count == 0;
    double *loads = NEW(columns->arena, double, game->wanted.count);
    size_t *worst = NEW(columns->arena, size_t, game->wanted.count);
    double *point = constants ? columns->centre : columns->point;
    for (size_t k = 0; k < group->points.count + constants; k++) {
        for (size_t i = 0; i < group->variables.count; i++) {
            point[group->variables.items[i]] = group->points.items[k][i];
        }
        for (size_t i = 0; i < columns->reply_size; i++) {
            point[game->reply.first + i] = affine_value(reply[i], point);
        }
        for (size_t i = 0; i < game->wanted.count; i++) {
            const Cone cone =
                constants ? game->wanted.items[i] : cone_without_constants(game->wanted.items[i]);
            const double load = cone_excess(&cone, point);
            if (k == 0 || load > loads[i]) {
                loads[i] = load;
                worst[i] = k;
            }
        }
    }
    for (size_t i = 0; i < group->variables.count; i++) {
        point[group->variables.items[i]] = 0;
    }
    PUSH(columns->arena, group->proposals, (ReplyProposal){reply, loads, worst, constants});
}

static double climb(Arena *arena, Domain *domain, const Cone *cone, double *heading, double *point)
{
    double load = -INFINITY;
    for (int step = 0; step < CLIMBS; step++) {
        const double along =
            domain_support(arena, domain, cone_along(arena, cone, heading), LOAD_PRECISION, point).value;
        load = cone_excess(cone, point);
        if (load - along < LOAD_RESOLUTION * domain->scale) {
            break;
        }
        cone_heading(cone, point, heading);
    }
    return load;
}

void climb_loads(const Columns *columns, const Group *group, ReplyProposal *proposal)
{
    Arena *scratch = arena_new(columns->arena);
    const Game *game = columns->game;
    double *point = domain_point(scratch, columns->domain);
    for (size_t i = 0; i < game->wanted.count; i++) {
        Cone cone = cone_substitute(scratch, game->wanted.items[i], game->reply, proposal->reply);
        for (size_t row = 0; row <= cone.rank; row++) {
            cone.rows[row] = affine_prune(
                scratch, affine_in_block(scratch, &columns->domain->blocks, group->block, cone.rows[row]),
                RANK_THRESHOLD);
            cone.rows[row].constant = -affine_value(cone.rows[row], columns->centre);
        }
        for (size_t k = 0; k < group->variables.count; k++) {
            const size_t variable = group->variables.items[k];
            point[variable] = columns->centre[variable] + group->points.items[proposal->worst[i]][k];
        }
        double heading[MOST_RANK] = {0};
        cone_heading(&cone, point, heading);
        proposal->loads[i] = fmax(proposal->loads[i], climb(scratch, columns->domain, &cone, heading, point));
        /* A sample covers a disc well, but may miss a corner of a larger block. */
        for (size_t way = 0; way < 2 * cone.rank && group->variables.count > 2; way++) {
            double axis[MOST_RANK] = {0};
            axis[way / 2] = way % 2 == 0 ? 1 : -1;
            proposal->loads[i] =
                fmax(proposal->loads[i], climb(scratch, columns->domain, &cone, axis, point));
        }
    }
    proposal->climbed = true;
    arena_free(scratch);
}

void propose_parts_of(Columns *columns, const Affine *whole)
{
    for (size_t j = 0; j < columns->groups.count; j++) {
        Group *group = &columns->groups.items[j];
        Affine *reply = NEW(columns->arena, Affine, columns->reply_size);
        for (size_t i = 0; i < columns->reply_size; i++) {
            Sum part = {.arena = columns->arena,
                        .constant = j == 0 ? affine_value(whole[i], columns->centre) : 0};
            for (size_t k = 0; k < group->variables.count; k++) {
                sum_add_term(&part, affine_factor(whole[i], group->variables.items[k]),
                             group->variables.items[k]);
            }
            reply[i] = sum_finish(&part);
        }
        propose(columns, group, reply);
    }
}
