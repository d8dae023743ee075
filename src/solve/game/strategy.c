#include "solve/game/strategy.h"

#include <math.h>

#include "base/tolerances.h"
#include "solve/lp/interrupt.h"

enum { MOST_ROUNDS = 24 };
/* The price of moving a constant: too low to trade against the value, but it keeps idle ones in place. */
static const double MOVING_COST = 1e-7;

/* No affine reply g = K x + k does better than the best reply to each x, so the game's value is at most
 *
 *     max over wanted cones  max over x  |offset(x, K x + k)| - slack(x, K x + k).
 *
 * Each inner maximum is a peak. */
Strategy assess_reply(Arena *arena, const Game *game, Domain *domain, Affine *reply, PeakGoal goal)
{
    Strategy strategy = {reply, NEW(arena, Peak, game->wanted.count), -INFINITY, -INFINITY};
    goal.share = 1 / (double)game->wanted.count;
    for (size_t i = 0; i < game->wanted.count; i++) {
        const Cone cone = cone_prune(arena, cone_substitute(arena, game->wanted.items[i], game->reply, reply),
                                     CANCELLATION);
        strategy.peaks[i] = find_peak(arena, domain, &cone, goal);
        strategy.found = fmax(strategy.found, strategy.peaks[i].found);
        strategy.bound = fmax(strategy.bound, strategy.peaks[i].bound);
        goal.known = fmax(goal.known, strategy.found);
    }
    return strategy;
}

/* The choice of the constants, against the points met so far. Its unknowns are the changes from a reference
 * reply, under the reply's own variables, then their sizes, and then the value. */
typedef struct {
    Arena *arena;
    const Game *game;
    const Affine *reference;
    Indices variables;
    Cones trials;
} Trials;

static void add_trial(Trials *trials, const Cone *wanted, double *point)
{
    const Span span = trials->game->reply;
    for (size_t i = 0; i < trials->variables.count; i++) {
        const size_t variable = trials->variables.items[i];
        point[variable] = affine_value(trials->reference[variable - span.first], point);
    }
    Cone trial = {.rank = wanted->rank};
    for (size_t row = 0; row <= wanted->rank; row++) {
        trial.rows[row] = affine_within(wanted->rows[row], span);
        trial.rows[row].constant = affine_value(wanted->rows[row], point);
    }
    PUSH(trials->arena, trials->trials, trial);
}

/* Both ways along each axis, so that a symmetric problem keeps its symmetric answer. */
static void add_first_trials(Trials *trials, Domain *domain)
{
    const Game *game = trials->game;
    for (size_t i = 0; i < game->wanted.count; i++) {
        Arena *scratch = arena_new(trials->arena);
        const Cone cone = cone_substitute(scratch, game->wanted.items[i], game->reply, trials->reference);
        for (size_t way = 0; way < 2 * cone.rank; way++) {
            double direction[MOST_RANK] = {0};
            double *point = domain_point(scratch, domain);
            direction[way / 2] = way % 2 == 0 ? 1 : -1;
            domain_support(scratch, domain, cone_along(scratch, &cone, direction), LP_PRECISION, point);
            add_trial(trials, &game->wanted.items[i], point);
        }
        arena_free(scratch);
    }
}

/* Minimises, over the constants k, the largest excess of any trial, plus a slight price on |k - best|. The
 * trials are only some of the adversary's points, so no constants do better than `value`, but for that price.
 * Returns the reply, or NULL if the LP fails. */
static Affine *choose_constants(const Trials *trials, Domain *domain, const Affine *best, double *value)
{
    const Span span = trials->game->reply;
    const size_t count = trials->variables.count;
    const size_t value_variable = span.end + count;
    Arena *scratch = arena_new(trials->arena);
    const Affine excess = affine_variable(scratch, 1, value_variable);
    Cones cones = {0};
    Sum objective = {.arena = scratch};
    sum_add(&objective, -1, excess);
    for (size_t i = 0; i < trials->trials.count; i++) {
        PUSH(scratch, cones, trials->trials.items[i]);
        cones.items[i].rows[0] = affine_add(scratch, cones.items[i].rows[0], 1, excess);
    }
    /* Where the reply could clear everything without limit, it stops once it has cleared this much. */
    const double enough = 10 * fmax(cones_scale(cones.items, cones.count), trials->game->allowance);
    PUSH(scratch, cones, (Cone){0, {affine_add(scratch, excess, 1, affine_constant(enough))}});
    for (size_t i = 0; i < count; i++) {
        const size_t position = trials->variables.items[i] - span.first;
        Affine move = affine_variable(scratch, 1, trials->variables.items[i]);
        move.constant = trials->reference[position].constant - best[position].constant;
        PUSH(scratch, cones, (Cone){1, {affine_variable(scratch, 1, span.end + i), move}});
        sum_add_term(&objective, -MOVING_COST, span.end + i);
    }
    const Indices unknowns = cones_variables(scratch, cones.items, cones.count, (Span){0, SIZE_MAX});
    Lp *lp = lp_interruptible(scratch, lp_new(scratch, cones.items, cones.count, unknowns, TRUE_CIRCLES));
    double *solution = NEW(scratch, double, value_variable + 1);
    Affine *reply = NULL;
    if (lp_set_objective(lp, sum_finish(&objective)) && lp_solve(lp, lp_full_goal()) == LP_OPTIMAL) {
        lp_solution(lp, solution);
        *value = solution[value_variable];
        reply = COPY(trials->arena, Affine, trials->reference, span.end - span.first);
        for (size_t i = 0; i < count; i++) {
            reply[trials->variables.items[i] - span.first].constant += solution[trials->variables.items[i]];
        }
    }
    domain->effort += lp_effort(lp);
    arena_free(scratch);
    return reply;
}

/* Kelley's method: each round adds the points at which the last constants did worst. */
Strategy best_strategy(Arena *arena, const Game *game, Domain *domain, Strategy first, PeakGoal goal)
{
    Trials trials = {arena, game, first.reply, reply_variables(arena, game), {0}};
    const PeakGoal rough = {goal.known, -INFINITY, .rough = true};
    const double near =
        100 * LP_PRECISION * fmax(domain->scale, cones_scale(game->wanted.items, game->wanted.count));
    Strategy best = first;
    Strategy last = best;
    for (int round = 0; round < MOST_ROUNDS && isfinite(last.found) && best.found > goal.known + near;
         round++) {
        if (round == 0) {
            add_first_trials(&trials, domain);
        }
        for (size_t i = 0; i < game->wanted.count; i++) {
            Arena *scratch = arena_new(arena);
            add_trial(&trials, &game->wanted.items[i], peak_point(scratch, domain, &last.peaks[i]));
            arena_free(scratch);
        }
        double attainable = 0;
        Affine *next = choose_constants(&trials, domain, best.reply, &attainable);
        /* Away from the threshold, three digits of the bound are enough. */
        const double worthwhile = fmax(near, 1e-3 * fmin(domain->scale, fabs(best.found - goal.threshold)));
        if (next == NULL || best.found <= attainable + (round == 0 ? near : worthwhile)) {
            break;
        }
        last = assess_reply(arena, game, domain, next, rough);
        best = last.found < best.found ? last : best;
    }
    return best;
}
