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
#include "base/tolerances.h"
#include "solve/game/slopes/columns.h"
#include "solve/game/slopes/slopes.h"

enum { MOST_ROUNDS = 40, MOST_IDLE_ROUNDS = 8, MOST_UNKNOWNS = 400 };
static const double MOST_EFFORT = 3e8;
/* The share of the prices that a round keeps: those that follow the master at once swing between extremes. */
static const double PRICE_INERTIA = 0.6;

typedef enum { FOR_CONSTANTS, FOR_SLOPES } Purpose;

/* Finds the replies that put the least priced load on the wanted cones. */
typedef struct {
    Lp *for_constants, *for_slopes;
    double *prices, *solution;
} Pricing;

/* Its unknowns are the reply, and after it a load for each cone. A slope must serve a move either way. */
static Lp *pricer_new(const Columns *columns, Purpose purpose)
{
    Arena *arena = columns->arena;
    const bool for_slopes = purpose == FOR_SLOPES;
    const Game *game = columns->game;
    Cones cones = {0};
    for (size_t i = 0; i < game->wanted.count; i++) {
        const Affine load = affine_variable(arena, 1, game->reply.end + i);
        const Cone wanted =
            for_slopes ? cone_without_constants(game->wanted.items[i]) : game->wanted.items[i];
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

/* Adds `amount` times the best reply: to the centre for the constants, and to the point for a slope. */
static bool add_best_reply(const Columns *columns, const Pricing *pricing, Purpose purpose, Affine amount,
                           Affine *reply)
{
    const Span span = columns->game->reply;
    Lp *pricer = purpose == FOR_SLOPES ? pricing->for_slopes : pricing->for_constants;
    lp_load(pricer, purpose == FOR_SLOPES ? columns->point : columns->centre, 0);
    if (lp_solve(pricer, (LpGoal){-INFINITY, INFINITY, LOAD_PRECISION}) != LP_OPTIMAL) {
        return false;
    }
    lp_solution(pricer, pricing->solution);
    for (size_t i = 0; i < columns->reply_size; i++) {
        reply[i] = affine_add(columns->arena, reply[i], pricing->solution[span.first + i], amount);
    }
    return true;
}

static void propose_slopes(Columns *columns, const Pricing *pricing, Group *group, Moves moves)
{
    Affine *reply = NEW(columns->arena, Affine, columns->reply_size);
    bool solved = moves.count > 0;
    for (size_t k = 0; solved && k < moves.count; k++) {
        for (size_t i = 0; i < group->variables.count; i++) {
            columns->point[group->variables.items[i]] = moves.items[k].direction[i];
        }
        solved = add_best_reply(columns, pricing, FOR_SLOPES, moves.items[k].amount, reply);
    }
    for (size_t i = 0; i < group->variables.count; i++) {
        columns->point[group->variables.items[i]] = 0;
    }
    if (solved) {
        propose(columns, group, reply);
    }
}

static void propose_at_prices(Columns *columns, const Pricing *pricing)
{
    Sum cost = {.arena = columns->arena};
    for (size_t i = 0; i < columns->game->wanted.count; i++) {
        sum_add_term(&cost, -pricing->prices[i], columns->game->reply.end + i);
    }
    const Affine objective = sum_finish(&cost);
    Affine *constants = NEW(columns->arena, Affine, columns->reply_size);
    if (!lp_set_objective(pricing->for_constants, objective) ||
        !lp_set_objective(pricing->for_slopes, objective)) {
        return;
    }
    if (add_best_reply(columns, pricing, FOR_CONSTANTS, affine_constant(1), constants)) {
        propose(columns, &columns->groups.items[0], constants);
    }
    for (size_t j = 1; j < columns->groups.count; j++) {
        Group *group = &columns->groups.items[j];
        propose_slopes(columns, pricing, group, group->along_variables);
        propose_slopes(columns, pricing, group, group->along_offsets);
    }
}

static Affine *mix(Arena *arena, const Columns *columns, const Lp *master)
{
    Affine *reply = NEW(arena, Affine, columns->reply_size);
    for (size_t i = 0; i < columns->reply_size; i++) {
        Sum sum = {.arena = arena};
        for (size_t j = 0, cone = 0; j < columns->groups.count; j++) {
            for (size_t k = 0; k < columns->groups.items[j].proposals.count; k++, cone++) {
                const Affine part = columns->groups.items[j].proposals.items[k].reply[i];
                const double share = part.count > 0 || j == 0 ? lp_weight(master, cone) : 0;
                sum_add(&sum, share, part);
                sum.constant -= j > 0 ? share * affine_value(part, columns->centre) : 0;
            }
        }
        reply[i] = affine_prune(arena, sum_finish(&sum), COEFFICIENT_NOISE);
    }
    return reply;
}

/* The mixing LP in its dual form, which is the smaller: prices that sum to 1, and for each group the
 * least priced load of its proposals. Its multipliers are the mixture. Returns NULL if it cannot be solved.
 */
static Lp *solve_master(Arena *arena, const Columns *columns)
{
    const size_t count = columns->game->wanted.count;
    const double scale = fmax(columns->domain->scale, cones_scale(columns->game->wanted.items, count));
    Cones cones = {0};
    Sum total = {.arena = arena};
    for (size_t j = 0; j < columns->groups.count; j++) {
        for (size_t k = 0; k < columns->groups.items[j].proposals.count; k++) {
            Sum room = {.arena = arena};
            for (size_t i = 0; i < count; i++) {
                sum_add_term(&room, columns->groups.items[j].proposals.items[k].loads[i] / scale, i);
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
    columns->domain->effort += lp_effort(lp);
    return solved ? lp : NULL;
}

/* Solves again until the mixture uses only loads that have been climbed. */
static Lp *solve_master_firmly(const Columns *columns)
{
    for (;;) {
        Arena *own = arena_new(columns->arena);
        Lp *master = solve_master(own, columns);
        bool firm = true;
        for (size_t j = 0, cone = 0; master != NULL && j < columns->groups.count; j++) {
            const Group *group = &columns->groups.items[j];
            for (size_t k = 0; k < group->proposals.count; k++, cone++) {
                if (!group->proposals.items[k].climbed && lp_weight(master, cone) > 0) {
                    climb_loads(columns, group, &group->proposals.items[k]);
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

/* Returns the last master that could be solved, or NULL. */
static const Lp *generate(Columns *columns, const Pricing *pricing)
{
    const size_t count = columns->game->wanted.count;
    const double most_effort = columns->domain->effort + MOST_EFFORT;
    double *asked = NEW(columns->arena, double, count + columns->groups.count);
    for (size_t i = 0; i < count; i++) {
        pricing->prices[i] = 1 / (double)count;
    }
    const Lp *master = NULL;
    for (int round = 0, idle = 0; round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS &&
                                  columns->domain->effort + lp_effort(pricing->for_slopes) < most_effort;
         round++) {
        propose_at_prices(columns, pricing);
        const Lp *next = solve_master_firmly(columns);
        if (next == NULL) {
            break;
        }
        idle = master != NULL && lp_value(next) > lp_value(master) - LOAD_RESOLUTION ? idle + 1 : 0;
        master = next;

        lp_solution(master, asked);
        for (size_t i = 0; i < count; i++) {
            pricing->prices[i] = PRICE_INERTIA * pricing->prices[i] + (1 - PRICE_INERTIA) * asked[i];
        }
    }
    return master;
}

Affine *optimised_reply(Arena *arena, const Game *game, Domain *domain, const Affine *const *known,
                        size_t known_count)
{
    const size_t count = game->wanted.count;
    if (count > MOST_UNKNOWNS) {
        return NULL;
    }
    Arena *scratch = arena_new(arena);
    Columns columns = columns_new(scratch, game, domain);
    if (count + columns.groups.count > MOST_UNKNOWNS) {
        arena_free(scratch);
        return NULL;
    }
    const Pricing pricing = {.for_constants = pricer_new(&columns, FOR_CONSTANTS),
                             .for_slopes = pricer_new(&columns, FOR_SLOPES),
                             .prices = NEW(scratch, double, count),
                             .solution = NEW(scratch, double, game->reply.end + count)};
    for (size_t i = 0; i < known_count; i++) {
        propose_parts_of(&columns, known[i]);
    }
    const Lp *master = generate(&columns, &pricing);
    domain->effort += lp_effort(pricing.for_constants) + lp_effort(pricing.for_slopes);
    Affine *reply = master != NULL ? mix(arena, &columns, master) : NULL;
    arena_free(scratch);
    return reply;
}
