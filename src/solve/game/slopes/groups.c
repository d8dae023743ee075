/* Samples each of the adversary's blocks, and finds the ways in which it moves. */
#include "base/tolerances.h"
#include "solve/elimination.h"
#include "solve/game/slopes/columns.h"

enum { MIXED_DIRECTIONS = 12 };
/* Points this close, as a share of the largest constant, are one. */
static const double SAME_POINT = 1e-4;

static void add_point(const Columns *columns, Group *group, const double *point)
{
    double *values = NEW(columns->arena, double, group->variables.count);
    for (size_t i = 0; i < group->variables.count; i++) {
        values[i] = point[group->variables.items[i]];
    }
    for (size_t k = 0; k < group->points.count; k++) {
        double distance = 0;
        for (size_t i = 0; i < group->variables.count; i++) {
            distance = fmax(distance, fabs(values[i] - group->points.items[k][i]));
        }
        if (distance <= SAME_POINT * columns->domain->scale) {
            return;
        }
    }
    PUSH(columns->arena, group->points, values);
}

/* A mixture of the wanted cones' rows that grows as they are broken. Directions 2 n and 2 n + 1 have opposite
 * offsets, so a symmetric block keeps its centre. */
static Affine mixed_direction(Arena *arena, const Columns *columns, size_t block, size_t number)
{
    const Cones wanted = columns->game->wanted;
    const size_t pair = number / 2 + 1;
    const double way = number % 2 == 0 ? 1 : -1;
    Sum direction = {.arena = arena};
    for (size_t i = 0, serial = 1; i < wanted.count; i++) {
        for (size_t row = 0; row <= wanted.items[i].rank; row++, serial++) {
            const double spread = sin((double)(serial * serial * pair));
            sum_add(&direction, row == 0 ? -fabs(spread) : way * spread,
                    affine_in_block(arena, &columns->domain->blocks, block, wanted.items[i].rows[row]));
        }
    }
    return sum_finish(&direction);
}

static void sample_block(const Columns *columns, Group *group)
{
    Arena *scratch = arena_new(columns->arena);
    double *point = domain_point(scratch, columns->domain);
    for (size_t k = 0; k < (size_t)2 * MIXED_DIRECTIONS; k++) {
        domain_support(scratch, columns->domain, mixed_direction(scratch, columns, group->block, k),
                       LP_PRECISION, point);
        add_point(columns, group, point);
        for (size_t i = 0; i < group->variables.count; i++) {
            columns->centre[group->variables.items[i]] +=
                point[group->variables.items[i]] / (2 * MIXED_DIRECTIONS);
        }
    }
    for (size_t k = 0; k < group->points.count; k++) {
        for (size_t i = 0; i < group->variables.count; i++) {
            group->points.items[k][i] -= columns->centre[group->variables.items[i]];
        }
    }
    arena_free(scratch);
}

static Moves moves_along_variables(Arena *arena, Indices variables)
{
    Moves moves = {0};
    for (size_t k = 0; k < variables.count; k++) {
        PUSH(arena, moves,
             (Move){NEW(arena, double, variables.count), affine_variable(arena, 1, variables.items[k])});
        moves.items[k].direction[k] = 1;
    }
    return moves;
}

/* Solves for the variables by the offsets of the block's cones. There are no moves unless those fix them all.
 */
static Moves moves_along_offsets(const Columns *columns, const Group *group)
{
    Arena *arena = columns->arena;
    const size_t size = group->variables.count;
    const Span adversary = columns->domain->blocks.span;
    const Cones cones = columns->domain->blocks.list.items[group->block].cones;
    LIST(Affine) offsets = {0};
    LIST(Affine) equations = {0};
    for (size_t i = 0; i < cones.count; i++) {
        for (size_t row = 1; row <= cones.items[i].rank; row++) {
            const Affine offset = affine_within(cones.items[i].rows[row], adversary);
            bool own = true;
            for (size_t k = 0; k < offset.count; k++) {
                own = own && indices_find(group->variables, offset.terms[k].variable) < size;
            }
            if (own) {
                const Affine equation = affine_add(arena, affine_renumber(arena, offset, group->variables),
                                                   -1, affine_variable(arena, 1, size + offsets.count));
                PUSH(arena, offsets, offset);
                PUSH(arena, equations, equation);
            }
        }
    }
    const Elimination inverse = eliminate(arena, equations.items, equations.count, (Span){0, size});
    Moves moves = {0};
    for (size_t k = 0; k < offsets.count && inverse.rank == size; k++) {
        const Move move = {NEW(arena, double, size), offsets.items[k]};
        double length = 0;
        for (size_t i = 0; i < size; i++) {
            move.direction[i] = affine_factor(inverse.values[i], size + k);
            length += fabs(move.direction[i]);
        }
        if (length > 0) {
            PUSH(arena, moves, move);
        }
    }
    return moves;
}

Columns columns_new(Arena *arena, const Game *game, Domain *domain)
{
    Columns columns = {.arena = arena,
                       .game = game,
                       .domain = domain,
                       .reply_size = game->reply.end - game->reply.first,
                       .centre = NEW(arena, double, domain->point_size),
                       .point = NEW(arena, double, domain->point_size)};
    const Blocks *blocks = &domain->blocks;
    const Indices used = cones_variables(arena, game->wanted.items, game->wanted.count, blocks->span);
    const Indices touched = blocks_touched(arena, blocks, game->wanted.items, game->wanted.count);
    PUSH(arena, columns.groups, (Group){.variables = {0}});
    for (size_t j = 0; j < touched.count; j++) {
        Group group = {.block = touched.items[j]};
        for (size_t i = 0; i < used.count; i++) {
            if (blocks->block_of[used.items[i]] == group.block) {
                PUSH(arena, group.variables, used.items[i]);
            }
        }
        sample_block(&columns, &group);
        /* A size that only takes room away has a single point that matters, and needs no slope. */
        if (group.points.count > 1) {
            group.along_variables = moves_along_variables(arena, group.variables);
            group.along_offsets = moves_along_offsets(&columns, &group);
            PUSH(arena, columns.groups, group);
        }
    }
    return columns;
}
