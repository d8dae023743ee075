/* A good affine reply, by column generation (Dantzig-Wolfe).
 *
 * The adversary's blocks are independent, so the worst excess of cone i is at most the sum over blocks j of
 * the load that block j puts on it. A proposal is one set of slopes for one block, with its loads. A small LP
 * mixes each block's proposals to make the largest sum least, and its prices on the cones suggest the next
 * proposals: for each variable, the reply that puts the least priced load on them. The reply's constants are
 * one more block.
 *
 * Loads are first taken on a sample of extreme points, and climbed to a local peak once the mixture uses
 * them. So best_strategy must still say what the result is really worth.
 */
#include <math.h>

#include "base/tolerances.h"
#include "solve/elimination.h"
#include "solve/game/strategy.h"

enum { MIXED_DIRECTIONS = 12, MOST_ROUNDS = 40, MOST_IDLE_ROUNDS = 8, CLIMBS = 3, MOST_UNKNOWNS = 400 };
static const double MOST_EFFORT = 3e8, CLIMB_PRECISION = 1e-6;

typedef struct {
    Affine *reply; /* of the block's variables; for the constants, only those */
    double *loads;
    size_t *worst; /* for each cone, the point that gave the load */
    bool climbed;
} Proposal;

/* A way for a block to move, over its variables, and the form that tells how much of it a point holds. */
typedef struct {
    double *direction;
    Affine amount;
} Move;

typedef LIST(Move) Moves;

typedef struct {
    size_t block;
    Moves bases[2]; /* slopes are priced move by move: along the variables, and along the offsets of its cones
                     */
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
    double *prices, *solution;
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
static void sample_block(const Problem *problem, Group *group)
{
    Arena *scratch = arena_new(problem->arena);
    const Cones wanted = problem->game->wanted;
    double *point = domain_point(scratch, problem->domain);
    for (size_t k = 0; k < (size_t)2 * MIXED_DIRECTIONS; k++) {
        Sum direction = {.arena = scratch};
        for (size_t i = 0, serial = 1; i < wanted.count; i++) {
            for (size_t row = 0; row <= wanted.items[i].rank; row++, serial++) {
                const size_t pair = k / 2 + 1;
                const double spread = sin((double)(serial * serial * pair));
                sum_add(&direction,
                        row == 0     ? -fabs(spread)
                        : k % 2 == 0 ? spread
                                     : -spread,
                        affine_in_block(scratch, &problem->domain->blocks, group->block,
                                        wanted.items[i].rows[row]));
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

/* For an axis, the second basis moves one end at a time, which is how its zone lets it move. */
static void find_bases(const Problem *problem, Group *group)
{
    Arena *arena = problem->arena;
    const size_t size = group->variables.count;
    const Span adversary = problem->domain->blocks.span;
    const Cones cones = problem->domain->blocks.list.items[group->block].cones;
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
    for (size_t k = 0; k < size + (inverse.rank == size ? offsets.count : 0); k++) {
        Move move = {NEW(arena, double, size), k < size ? affine_variable(arena, 1, group->variables.items[k])
                                                        : offsets.items[k - size]};
        double length = 0;
        for (size_t i = 0; i < size; i++) {
            move.direction[i] = k < size ? i == k : affine_factor(inverse.values[i], k);
            length += fabs(move.direction[i]);
        }
        if (length > 0) {
            PUSH(arena, group->bases[k >= size], move);
        }
    }
}

static void find_groups(Problem *problem)
{
    const Cones wanted = problem->game->wanted;
    const Blocks *blocks = &problem->domain->blocks;
    const Indices used = cones_variables(problem->arena, wanted.items, wanted.count, blocks->span);
    const Indices touched = blocks_touched(problem->arena, blocks, wanted.items, wanted.count);
    PUSH(problem->arena, problem->groups, (Group){.variables = {0}});
    for (size_t j = 0; j < touched.count; j++) {
        Group group = {.block = touched.items[j]};
        for (size_t i = 0; i < used.count; i++) {
            if (blocks->block_of[used.items[i]] == touched.items[j]) {
                PUSH(problem->arena, group.variables, used.items[i]);
            }
        }
        sample_block(problem, &group);
        if (group.points.count > 1) {
            find_bases(problem, &group);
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
    size_t *worst = NEW(problem->arena, size_t, game->wanted.count);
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
    for (size_t k = 0; k < group->proposals.count; k++) {
        double difference = 0;
        for (size_t i = 0; i < problem->reply_size; i++) {
            const Affine change =
                affine_add(problem->arena, reply[i], -1, group->proposals.items[k].reply[i]);
            difference = fmax(difference,
                              affine_largest_factor(change) + fabs(change.constant) / problem->domain->scale);
        }
        if (difference < 100 * CLIMB_PRECISION) {
            return;
        }
    }
    PUSH(problem->arena, group->proposals, (Proposal){reply, loads, worst, constants});
}

static double climb(Arena *arena, Domain *domain, const Cone *cone, double *heading, double *point)
{
    double load = -INFINITY;
    for (int step = 0; step < CLIMBS; step++) {
        const double along =
            domain_support(arena, domain, cone_along(arena, cone, heading), CLIMB_PRECISION, point).value;
        load = cone_excess(cone, point);
        if (load - along < 100 * CLIMB_PRECISION * domain->scale) {
            break;
        }
        cone_heading(cone, point, heading);
    }
    return load;
}

static void climb_loads(const Problem *problem, const Group *group, Proposal *proposal)
{
    Arena *scratch = arena_new(problem->arena);
    const Game *game = problem->game;
    double *point = domain_point(scratch, problem->domain);
    for (size_t i = 0; i < game->wanted.count; i++) {
        Cone cone = cone_substitute(scratch, game->wanted.items[i], game->reply, proposal->reply);
        for (size_t row = 0; row <= cone.rank; row++) {
            cone.rows[row] = affine_prune(
                scratch, affine_in_block(scratch, &problem->domain->blocks, group->block, cone.rows[row]),
                RANK_THRESHOLD);
            cone.rows[row].constant = -affine_value(cone.rows[row], problem->centre);
        }
        for (size_t k = 0; k < group->variables.count; k++) {
            const size_t variable = group->variables.items[k];
            point[variable] = problem->centre[variable] + group->points.items[proposal->worst[i]][k];
        }
        double heading[MOST_RANK] = {0};
        cone_heading(&cone, point, heading);
        proposal->loads[i] = fmax(proposal->loads[i], climb(scratch, problem->domain, &cone, heading, point));
        /* A sample covers a disc well, but may miss a corner of a larger block. */
        for (size_t way = 0; way < 2 * cone.rank && group->variables.count > 2; way++) {
            double axis[MOST_RANK] = {0};
            axis[way / 2] = way % 2 == 0 ? 1 : -1;
            proposal->loads[i] =
                fmax(proposal->loads[i], climb(scratch, problem->domain, &cone, axis, point));
        }
    }
    proposal->climbed = true;
    arena_free(scratch);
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

/* Adds the best reply to the data in `point`, times `amount`. */
static bool add_best_reply(const Problem *problem, Lp *pricer, const double *point, Affine amount,
                           Affine *reply)
{
    const Span span = problem->game->reply;
    lp_load(pricer, point, 0);
    if (lp_solve(pricer, (LpGoal){-INFINITY, INFINITY, CLIMB_PRECISION}) != LP_OPTIMAL) {
        return false;
    }
    lp_solution(pricer, problem->solution);
    for (size_t i = 0; i < problem->reply_size; i++) {
        reply[i] = affine_add(problem->arena, reply[i], problem->solution[span.first + i], amount);
    }
    return true;
}

static void propose_slopes(Problem *problem, Group *group, Moves moves)
{
    Affine *reply = NEW(problem->arena, Affine, problem->reply_size);
    bool solved = moves.count > 0;
    for (size_t k = 0; solved && k < moves.count; k++) {
        for (size_t i = 0; i < group->variables.count; i++) {
            problem->point[group->variables.items[i]] = moves.items[k].direction[i];
        }
        solved = add_best_reply(problem, problem->pricers[1], problem->point, moves.items[k].amount, reply);
    }
    for (size_t i = 0; i < group->variables.count; i++) {
        problem->point[group->variables.items[i]] = 0;
    }
    if (solved) {
        propose(problem, group, reply);
    }
}

static void propose_at_prices(Problem *problem)
{
    Sum cost = {.arena = problem->arena};
    for (size_t i = 0; i < problem->game->wanted.count; i++) {
        sum_add_term(&cost, -problem->prices[i], problem->game->reply.end + i);
    }
    const Affine objective = sum_finish(&cost);
    Affine *constants = NEW(problem->arena, Affine, problem->reply_size);
    if (!lp_set_objective(problem->pricers[0], objective) ||
        !lp_set_objective(problem->pricers[1], objective)) {
        return;
    }
    if (add_best_reply(problem, problem->pricers[0], problem->centre, affine_constant(1), constants)) {
        propose(problem, &problem->groups.items[0], constants);
    }
    for (size_t j = 1; j < problem->groups.count; j++) {
        propose_slopes(problem, &problem->groups.items[j], problem->groups.items[j].bases[0]);
        propose_slopes(problem, &problem->groups.items[j], problem->groups.items[j].bases[1]);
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

/* Solves again until the mixture uses only loads that have been climbed. */
static Lp *solve_master_firmly(const Problem *problem)
{
    for (;;) {
        Arena *own = arena_new(problem->arena);
        Lp *master = solve_master(own, problem);
        bool firm = true;
        for (size_t j = 0, cone = 0; master != NULL && j < problem->groups.count; j++) {
            const Group *group = &problem->groups.items[j];
            for (size_t k = 0; k < group->proposals.count; k++, cone++) {
                if (!group->proposals.items[k].climbed && lp_weight(master, cone) > 0) {
                    climb_loads(problem, group, &group->proposals.items[k]);
                    firm = false;
                }
            }
        }
        if (firm) {
            return master;
        }
        arena_free(own);
    }
}

static const Lp *generate(Problem *problem)
{
    const size_t count = problem->game->wanted.count;
    const double most_effort = problem->domain->effort + MOST_EFFORT;
    double *asked = NEW(problem->arena, double, count + problem->groups.count);
    for (size_t i = 0; i < count; i++) {
        problem->prices[i] = 1 / (double)count;
    }
    const Lp *master = NULL;
    for (int round = 0, idle = 0; round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS &&
                                  problem->domain->effort + lp_effort(problem->pricers[1]) < most_effort;
         round++) {
        propose_at_prices(problem);
        const Lp *next = solve_master_firmly(problem);
        if (next == NULL) {
            break;
        }
        idle = master != NULL && lp_value(next) > lp_value(master) - 100 * CLIMB_PRECISION ? idle + 1 : 0;
        master = next;
        /* Prices that follow the master at once swing between extremes. */
        lp_solution(master, asked);
        for (size_t i = 0; i < count; i++) {
            problem->prices[i] = 0.6 * problem->prices[i] + 0.4 * asked[i];
        }
    }
    return master;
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
                       .prices = NEW(scratch, double, count),
                       .solution = NEW(scratch, double, game->reply.end + count)};
    find_groups(&problem);
    if (count + problem.groups.count > MOST_UNKNOWNS) {
        arena_free(scratch);
        return NULL;
    }
    problem.pricers[0] = pricer_new(&problem, false);
    problem.pricers[1] = pricer_new(&problem, true);
    for (size_t i = 0; i < known_count; i++) {
        propose_parts_of(&problem, known[i].reply);
    }
    const Lp *master = generate(&problem);
    domain->effort += lp_effort(problem.pricers[0]) + lp_effort(problem.pricers[1]);
    Affine *reply = master != NULL ? mix(arena, &problem, master) : NULL;
    arena_free(scratch);
    return reply;
}
