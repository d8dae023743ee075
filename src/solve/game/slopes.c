/* A good affine reply, by column generation (Dantzig-Wolfe).
 *
 * The adversary's blocks are independent, so the worst excess of cone i is at most the sum over blocks j of
 * the load that block j puts on it. A proposal is one set of slopes for one block, with its loads. A small LP
 * mixes each block's proposals to make the largest sum least, and its prices on the cones suggest the next
 * proposals: for each variable, the reply that puts the least priced load on them. The reply's constants are
 * one more block.
 *
 * Loads are taken on a sample of extreme points, so best_strategy must say what the result is really worth.
 */
#include <math.h>

#include "base/tolerances.h"
#include "solve/game/strategy.h"

enum { MIXED_DIRECTIONS = 24, MOST_ROUNDS = 24, MOST_UNKNOWNS = 400 };
static const double MOST_EFFORT = 3e8;

typedef struct {
    Affine *reply; /* of the block's variables; for the constants, only those */
    double *loads;
} Proposal;

typedef struct {
    Indices variables;     /* those that the wanted cones use; none for the constants */
    LIST(double *) points; /* less the centre, over those variables */
    LIST(Proposal) proposals;
} Group;

typedef struct {
    Arena *arena;
    const Game *game;
    Domain *domain;
    size_t reply_size;
    LIST(Group) groups;
    double *centre, *point;
    double *prices;
    Lp *pricers[2]; /* for the constants, and for a slope */
} Problem;

static void add_point(const Problem *problem, Group *group, const double *point)
{
    double *values = NEW(problem->arena, double, group->variables.count);
    for (size_t i = 0; i < group->variables.count; i++) {
        values[i] = point[group->variables.items[i]];
    }
    for (size_t k = 0; k < group->points.count; k++) {
        double distance = 0;
        for (size_t i = 0; i < group->variables.count; i++) {
            distance = fmax(distance, fabs(values[i] - group->points.items[k][i]));
        }
        if (distance <= 1e-4 * problem->domain->scale) {
            return;
        }
    }
    PUSH(problem->arena, group->points, values);
}

/* Directions come in pairs with opposite offsets, so a symmetric block keeps its centre. A size that only
 * takes room away has a single point that matters, and then needs no slope. */
static void sample_block(const Problem *problem, size_t block, Group *group)
{
    Arena *scratch = arena_new(problem->arena);
    const Cones wanted = problem->game->wanted;
    double *point = domain_point(scratch, problem->domain);
    for (size_t k = 0; k < (size_t)2 * MIXED_DIRECTIONS; k++) {
        Sum direction = {.arena = scratch};
        for (size_t i = 0, serial = 1; i < wanted.count; i++) {
            for (size_t row = 0; row <= wanted.items[i].rank; row++, serial++) {
                const size_t pair = k / 2 + 1;
                const double spread = pow(sin((double)(serial * serial * pair)), 3);
                sum_add(&direction,
                        row == 0     ? -fabs(spread)
                        : k % 2 == 0 ? spread
                                     : -spread,
                        affine_in_block(scratch, &problem->domain->blocks, block, wanted.items[i].rows[row]));
            }
        }
        domain_support(scratch, problem->domain, sum_finish(&direction), LP_PRECISION, point);
        add_point(problem, group, point);
        for (size_t i = 0; i < group->variables.count; i++) {
            problem->centre[group->variables.items[i]] +=
                point[group->variables.items[i]] / (2 * MIXED_DIRECTIONS);
        }
    }
    for (size_t k = 0; k < group->points.count; k++) {
        for (size_t i = 0; i < group->variables.count; i++) {
            group->points.items[k][i] -= problem->centre[group->variables.items[i]];
        }
    }
    arena_free(scratch);
}

static void find_groups(Problem *problem)
{
    const Cones wanted = problem->game->wanted;
    const Blocks *blocks = &problem->domain->blocks;
    const Indices used = cones_variables(problem->arena, wanted.items, wanted.count, blocks->span);
    const Indices touched = blocks_touched(problem->arena, blocks, wanted.items, wanted.count);
    PUSH(problem->arena, problem->groups, (Group){.variables = {0}});
    for (size_t j = 0; j < touched.count; j++) {
        Group group = {.variables = {0}};
        for (size_t i = 0; i < used.count; i++) {
            if (blocks->block_of[used.items[i]] == touched.items[j]) {
                PUSH(problem->arena, group.variables, used.items[i]);
            }
        }
        sample_block(problem, touched.items[j], &group);
        if (group.points.count > 1) {
            PUSH(problem->arena, problem->groups, group);
        }
    }
}

static Cone without_constants(Cone cone)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        cone.rows[row].constant = 0;
    }
    return cone;
}

static void propose(Problem *problem, Group *group, Affine *reply)
{
    const Game *game = problem->game;
    const bool constants = group->variables.count == 0;
    double *loads = NEW(problem->arena, double, game->wanted.count);
    double *point = constants ? problem->centre : problem->point;
    for (size_t k = 0; k < group->points.count + constants; k++) {
        for (size_t i = 0; i < group->variables.count; i++) {
            point[group->variables.items[i]] = group->points.items[k][i];
        }
        for (size_t i = 0; i < problem->reply_size; i++) {
            point[game->reply.first + i] = affine_value(reply[i], point);
        }
        for (size_t i = 0; i < game->wanted.count; i++) {
            const Cone cone = constants ? game->wanted.items[i] : without_constants(game->wanted.items[i]);
            loads[i] = k == 0 ? cone_excess(&cone, point) : fmax(loads[i], cone_excess(&cone, point));
        }
    }
    for (size_t i = 0; i < group->variables.count; i++) {
        point[group->variables.items[i]] = 0;
    }
    PUSH(problem->arena, group->proposals, (Proposal){reply, loads});
}

static void propose_parts_of(Problem *problem, const Affine *whole)
{
    for (size_t j = 0; j < problem->groups.count; j++) {
        Group *group = &problem->groups.items[j];
        Affine *reply = NEW(problem->arena, Affine, problem->reply_size);
        for (size_t i = 0; i < problem->reply_size; i++) {
            Sum part = {.arena = problem->arena,
                        .constant = j == 0 ? affine_value(whole[i], problem->centre) : 0};
            for (size_t k = 0; k < group->variables.count; k++) {
                sum_add_term(&part, affine_factor(whole[i], group->variables.items[k]),
                             group->variables.items[k]);
            }
            reply[i] = sum_finish(&part);
        }
        propose(problem, group, reply);
    }
}

/* Its unknowns are the reply, and after it a load for each cone. A slope must serve a move either way. */
static Lp *pricer_new(const Problem *problem, bool for_slopes)
{
    Arena *arena = problem->arena;
    const Game *game = problem->game;
    Cones cones = {0};
    for (size_t i = 0; i < game->wanted.count; i++) {
        const Affine load = affine_variable(arena, 1, game->reply.end + i);
        const Cone wanted = for_slopes ? without_constants(game->wanted.items[i]) : game->wanted.items[i];
        for (int way = 1; way >= (for_slopes && wanted.rows[0].count > 0 ? -1 : 1); way -= 2) {
            PUSH(arena, cones, wanted);
            cones.items[cones.count - 1].rows[0] = affine_add(arena, load, way, wanted.rows[0]);
        }
        const double lightest = for_slopes ? 0 : 10 * cones_scale(game->wanted.items, game->wanted.count);
        PUSH(arena, cones, (Cone){0, {affine_add(arena, load, 1, affine_constant(lightest))}});
    }
    const Indices unknowns =
        cones_variables(arena, cones.items, cones.count, (Span){game->reply.first, SIZE_MAX});
    return lp_new(arena, cones.items, cones.count, unknowns, TRUE_CIRCLES);
}

static void propose_at_prices(Problem *problem)
{
    Arena *arena = problem->arena;
    const Span span = problem->game->reply;
    Sum cost = {.arena = arena};
    for (size_t i = 0; i < problem->game->wanted.count; i++) {
        sum_add_term(&cost, -problem->prices[i], span.end + i);
    }
    const Affine objective = sum_finish(&cost);
    const LpGoal goal = {-INFINITY, INFINITY, 1e-6};
    double *solution = NEW(arena, double, span.end + problem->game->wanted.count);
    for (size_t j = 0; j < problem->groups.count; j++) {
        Group *group = &problem->groups.items[j];
        Lp *pricer = problem->pricers[j > 0];
        Affine *reply = NEW(arena, Affine, problem->reply_size);
        bool solved = j > 1 || lp_set_objective(pricer, objective);
        for (size_t k = 0; solved && k < group->variables.count + (j == 0); k++) {
            const Affine factor =
                j == 0 ? affine_constant(1) : affine_variable(arena, 1, group->variables.items[k]);
            double *move = &problem->point[j == 0 ? 0 : group->variables.items[k]];
            *move = 1;
            lp_load(pricer, j == 0 ? problem->centre : problem->point, 0);
            *move = 0;
            solved = lp_solve(pricer, goal) == LP_OPTIMAL;
            lp_solution(pricer, solution);
            for (size_t i = 0; i < problem->reply_size; i++) {
                reply[i] = affine_add(arena, reply[i], solution[span.first + i], factor);
            }
        }
        if (solved) {
            propose(problem, group, reply);
        }
    }
}

static Affine *mix(Arena *arena, const Problem *problem, const Lp *master)
{
    Affine *reply = NEW(arena, Affine, problem->reply_size);
    for (size_t i = 0; i < problem->reply_size; i++) {
        Sum sum = {.arena = arena};
        for (size_t j = 0, cone = 0; j < problem->groups.count; j++) {
            for (size_t k = 0; k < problem->groups.items[j].proposals.count; k++, cone++) {
                const Affine part = problem->groups.items[j].proposals.items[k].reply[i];
                const double share = part.count > 0 || j == 0 ? lp_weight(master, cone) : 0;
                sum_add(&sum, share, part);
                sum.constant -= j > 0 ? share * affine_value(part, problem->centre) : 0;
            }
        }
        reply[i] = affine_prune(arena, sum_finish(&sum), COEFFICIENT_NOISE);
    }
    return reply;
}

/* The mixing LP in its dual form, which is the smaller: prices that sum to 1, and for each group the
 * least priced load of its proposals. Its multipliers are the mixture. Returns NULL if it cannot be solved.
 */
static Lp *solve_master(Arena *arena, const Problem *problem)
{
    const size_t count = problem->game->wanted.count;
    const double scale = fmax(problem->domain->scale, cones_scale(problem->game->wanted.items, count));
    Cones cones = {0};
    Sum total = {.arena = arena};
    for (size_t j = 0; j < problem->groups.count; j++) {
        for (size_t k = 0; k < problem->groups.items[j].proposals.count; k++) {
            Sum room = {.arena = arena};
            for (size_t i = 0; i < count; i++) {
                sum_add_term(&room, problem->groups.items[j].proposals.items[k].loads[i] / scale, i);
            }
            sum_add_term(&room, -1, count + j);
            PUSH(arena, cones, (Cone){0, {affine_prune(arena, sum_finish(&room), RANK_THRESHOLD)}});
        }
        sum_add_term(&total, 1, count + j);
    }
    Sum surplus = {.arena = arena, .constant = -1};
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, cones, (Cone){0, {affine_variable(arena, 1, i)}});
        sum_add_term(&surplus, 1, i);
    }
    PUSH(arena, cones, (Cone){1, {affine_constant(0), sum_finish(&surplus)}});
    Lp *lp = lp_new(arena, cones.items, cones.count,
                    cones_variables(arena, cones.items, cones.count, (Span){0, SIZE_MAX}), TRUE_CIRCLES);
    const bool solved =
        lp_set_objective(lp, sum_finish(&total)) && lp_solve(lp, lp_full_goal()) == LP_OPTIMAL;
    problem->domain->effort += lp_effort(lp);
    return solved ? lp : NULL;
}

Affine *optimised_reply(Arena *arena, const Game *game, Domain *domain, const Strategy *known,
                        size_t known_count)
{
    const size_t count = game->wanted.count;
    if (count > MOST_UNKNOWNS) {
        return NULL;
    }
    Arena *scratch = arena_new(arena);
    Problem problem = {.arena = scratch,
                       .game = game,
                       .domain = domain,
                       .reply_size = game->reply.end - game->reply.first,
                       .centre = NEW(scratch, double, domain->point_size),
                       .point = NEW(scratch, double, domain->point_size),
                       .prices = NEW(scratch, double, count)};
    find_groups(&problem);
    problem.pricers[0] = pricer_new(&problem, false);
    problem.pricers[1] = pricer_new(&problem, true);
    for (size_t i = 0; i < known_count; i++) {
        propose_parts_of(&problem, known[i].reply);
    }
    for (size_t i = 0; i < count; i++) {
        problem.prices[i] = 1 / (double)count;
    }
    const Lp *master = NULL;
    const double effort_before = domain->effort;
    double *asked = NEW(scratch, double, count + problem.groups.count);
    double effort = 0;
    for (int round = 0;
         round < MOST_ROUNDS && effort < MOST_EFFORT && count + problem.groups.count <= MOST_UNKNOWNS;
         round++) {
        propose_at_prices(&problem);
        const Lp *next = solve_master(scratch, &problem);
        if (next == NULL) {
            break;
        }
        master = next;
        /* Prices that follow the master at once swing between extremes. */
        lp_solution(master, asked);
        for (size_t i = 0; i < count; i++) {
            problem.prices[i] = 0.7 * problem.prices[i] + 0.3 * asked[i];
        }
        effort = domain->effort - effort_before + lp_effort(problem.pricers[1]);
    }
    domain->effort += lp_effort(problem.pricers[0]) + lp_effort(problem.pricers[1]);
    Affine *reply = master != NULL ? mix(arena, &problem, master) : NULL;
    arena_free(scratch);
    return reply;
}
