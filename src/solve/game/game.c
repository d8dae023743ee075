/* Closes in on a game's value from both sides, the cheap means first: the gauge test, a search for a
 * counterexample, an affine reply, and last, branching. */
#include "solve/game/game.h"

#include <math.h>

#include "base/tolerances.h"
#include "solve/game/adversary.h"
#include "solve/game/slopes/slopes.h"
#include "solve/game/strategy.h"

enum {
    ROUTINE_STARTS = 24,
    THOROUGH_STARTS = 200,
    FURTHER_SLOPES = 3,
    DEEPEST_BRANCH = 40,
    SMALL_BLOCK = 10,
    FEW_CONES = 128
};
/* Some seconds of work, in the units of lp_effort. */
static const double BRANCHING_EFFORT = 1.2e9;
/* For the climbs from one reply's peaks: a large game gets fewer. */
static const double CLIMBING_EFFORT = 1e8;
/* Bounds have met within this share of the largest constant. */
static const double BOUNDS_MEET = 1e3 * LP_PRECISION;
/* A search for slopes that leaves more than this share of the gap to the threshold is the last. */
static const double SLOW_PROGRESS = 0.8;
/* The precision of slopes that are chosen jointly: at first, and for a design that may be at its limit. */
static const double ROUTINE_SLOPES = 1e-7, FINEST_SLOPES = 1e-10;

typedef struct {
    Arena *arena;
    const Game *game;
    double threshold;
    double near; /* bounds this close have met */
    Adversary adversary;
    double effort;
    const char *method;
} Solver;

/* The verdict hangs on the bound. */
static bool is_open(const Solver *solver, double bound)
{
    return solver->adversary.found <= solver->threshold && bound > solver->threshold;
}

/* Nothing under this matters. */
static double known_value(const Solver *solver)
{
    const double *reached = solver->game->reached;
    return fmax(solver->adversary.found, reached != NULL ? *reached : -INFINITY);
}

/* The bound has not met the value found. */
static bool is_loose(const Solver *solver, double bound)
{
    return bound > known_value(solver) + solver->near && !solver->adversary.reply.unlimited;
}

/* Lets the adversary climb from the points at which a reply does worst. */
static void climb_from_peaks(Solver *solver, Domain *domain, const Strategy *strategy)
{
    const double most_effort = domain->effort + CLIMBING_EFFORT;
    for (size_t i = 0, climbs = 0;
         i < solver->game->wanted.count && climbs < ROUTINE_STARTS && domain->effort < most_effort; i++) {
        if (isfinite(strategy->bound) && strategy->peaks[i].found > solver->adversary.found + solver->near) {
            adversary_climb(&solver->adversary, domain,
                            peak_point(solver->arena, domain, &strategy->peaks[i]));
            climbs++;
        }
    }
}

/* Gives the reply its best constants. Its bound is made tight only where the verdict hangs on that. */
static Strategy try_reply(Solver *solver, Domain *domain, const Affine *reply)
{
    Arena *arena = solver->arena;
    const Game *game = solver->game;
    Affine *own = COPY(arena, Affine, reply, game->reply.end - game->reply.first);
    const Strategy first =
        assess_reply(arena, game, domain, own, (PeakGoal){known_value(solver), -INFINITY, .rough = true});
    climb_from_peaks(solver, domain, &first);
    const PeakGoal goal = {known_value(solver), solver->threshold, .rough = false};
    Strategy best = best_strategy(arena, game, domain, first, goal);
    if (best.found <= goal.threshold && best.bound > goal.threshold) {
        best = assess_reply(arena, game, domain, best.reply,
                            (PeakGoal){goal.known, goal.threshold, .rough = true});
    }
    if (best.peaks != first.peaks) {
        climb_from_peaks(solver, domain, &best);
    }
    return best;
}

/* Tightens the bound of the reply that was chosen. */
static Strategy tighten(Solver *solver, Domain *domain, Strategy rough)
{
    if (isinf(rough.bound) || rough.bound <= fmax(rough.found, known_value(solver)) + solver->near / 100) {
        return rough;
    }
    const PeakGoal goal = {fmax(rough.found, known_value(solver)), solver->threshold, .rough = false};
    const Strategy tight = assess_reply(solver->arena, solver->game, domain, rough.reply, goal);
    climb_from_peaks(solver, domain, &tight);
    return tight.bound < rough.bound ? tight : rough;
}

static Strategy better(const Solver *solver, Strategy first, Strategy second)
{
    if (is_open(solver, first.bound) != is_open(solver, second.bound)) {
        return is_open(solver, first.bound) ? second : first;
    }
    return second.found < first.found - solver->near ? second : first;
}

/* Seeks better slopes, from those of `best`, and of the `other` reply unless that is NULL. */
static Strategy improve(Solver *solver, Domain *domain, Strategy best, const Affine *other)
{
    if (!is_loose(solver, best.found) || isinf(best.bound)) {
        return best;
    }
    const Affine *const known[] = {best.reply, other};
    const Affine *reply = optimised_reply(solver->arena, solver->game, domain, known, other != NULL ? 2 : 1);
    return reply != NULL ? better(solver, best, try_reply(solver, domain, reply)) : best;
}

static Proof *leaf_of(Arena *arena, const Game *game, const Strategy *strategy)
{
    ConeProof *cones = NEW(arena, ConeProof, game->wanted.count);
    for (size_t i = 0; i < game->wanted.count; i++) {
        cones[i] = strategy->peaks[i].proof;
    }
    Proof *proof = NEW(arena, Proof, 1);
    *proof = (Proof){.reply = strategy->reply, .cones = cones};
    return proof;
}

/* The reply is a compromise between the cones that do worst under it. Splits, halfway between their worst
 * points, the variable on which those points disagree most. */
static Affine choose_split(const Solver *solver, const Domain *domain, const Strategy *strategy)
{
    Arena *arena = solver->arena;
    const Game *game = solver->game;
    const double binding = strategy->found - (strategy->found - solver->adversary.found) / 2;
    Cone *cones = NEW(arena, Cone, game->wanted.count);
    for (size_t i = 0; i < game->wanted.count; i++) {
        if (strategy->peaks[i].found >= binding) {
            cones[i] = cone_substitute(arena, game->wanted.items[i], game->reply, strategy->reply);
        }
    }
    const Indices variables = cones_variables(arena, cones, game->wanted.count, (Span){0, game->reply.first});
    Affine split = affine_constant(0);
    double strongest = solver->near;
    for (size_t k = 0; k < variables.count; k++) {
        double low = INFINITY;
        double high = -INFINITY;
        double influence = 0;
        for (size_t i = 0; i < game->wanted.count; i++) {
            double own = 0;
            for (size_t row = 0; row <= cones[i].rank; row++) {
                own = hypot(own, affine_factor(cones[i].rows[row], variables.items[k]));
            }
            const double value = domain->inside[variables.items[k]] +
                                 affine_factor(strategy->peaks[i].move, variables.items[k]);
            low = own > RANK_THRESHOLD ? fmin(low, value) : low;
            high = own > RANK_THRESHOLD ? fmax(high, value) : high;
            influence += own;
        }
        if ((high - low) * influence > strongest) {
            strongest = (high - low) * influence;
            split = affine_add(arena, affine_variable(arena, 1, variables.items[k]), -1,
                               affine_constant((high + low) / 2));
        }
    }
    return split;
}

/* The value over a domain is the larger of those over its two halves, and each half may have an affine reply
 * of its own. Together they make a reply that is piecewise affine, which can follow the adversary where no
 * single one does. */
static Proof *branch(Solver *solver, Domain *domain, Strategy strategy, size_t depth)
{
    Arena *arena = solver->arena;
    solver->effort += domain->effort;
    Proof *proof = leaf_of(arena, solver->game, &strategy);
    if (!is_open(solver, strategy.bound) || solver->effort > BRANCHING_EFFORT || depth == DEEPEST_BRANCH ||
        isinf(strategy.bound)) {
        return proof;
    }
    proof->split = choose_split(solver, domain, &strategy);
    for (size_t side = 0; side < 2 && proof->split.count > 0; side++) {
        solver->method = "branching";
        Cones cones = cones_copy(arena, domain->cones);
        PUSH(arena, cones, (Cone){0, {affine_scale(arena, side == 0 ? 1 : -1, proof->split)}});
        Domain *half = domain_new(arena, cones, domain->blocks.span.end, domain->point_size, TRUE_CIRCLES);
        if (half->empty) {
            return leaf_of(arena, solver->game, &strategy);
        }
        Strategy own = try_reply(solver, half, strategy.reply);
        if (is_open(solver, own.bound) && solver->effort <= BRANCHING_EFFORT) {
            own = improve(solver, half, own, NULL);
        }
        proof->sides[side] = branch(solver, half, own, depth + 1);
    }
    return proof;
}

/* Slopes that are priced move by move suit the zones of one feature, but not parts that are placed too. */
static bool has_large_block(const Domain *domain)
{
    bool large = false;
    for (size_t i = 0; i < domain->blocks.list.count; i++) {
        large |= domain->blocks.list.items[i].unknowns.count > SMALL_BLOCK;
    }
    return large;
}

static Strategy gauge_test(Solver *solver, Domain *domain)
{
    const Strategy best = try_reply(solver, domain, absorbing_reply(solver->arena, solver->game));
    /* Following some of the deviations can be worse than standing still, as on two long dowels. */
    return is_loose(solver, best.found)
               ? better(solver, best, try_reply(solver, domain, still_reply(solver->arena, solver->game)))
               : best;
}

/* Where the gauge test is loose, tries affine replies from the cheapest on. */
static Strategy seek_slopes(Solver *solver, Domain *domain, Strategy gauge)
{
    Arena *arena = solver->arena;
    const Game *game = solver->game;
    Adversary *adversary = &solver->adversary;
    Strategy best = gauge;
    if (is_loose(solver, best.found)) {
        adversary_explore(adversary, domain, ROUTINE_STARTS, best.found - solver->near);
    }
    /* A least-squares reply can tie every cone to every variable, which costs the square of their number. */
    const bool affordable = game->wanted.count <= FEW_CONES || is_open(solver, best.bound);
    if (is_loose(solver, best.found) && isfinite(adversary->found) && affordable) {
        const Affine *tangent = tangent_reply(arena, game, adversary->point, adversary->wanted);
        best = better(solver, best, try_reply(solver, domain, tangent));
    }
    const bool large = is_loose(solver, best.found) && has_large_block(domain);
    const Affine *joint = large ? joint_reply(arena, game, domain, ROUTINE_SLOPES) : NULL;
    best = joint != NULL ? better(solver, best, try_reply(solver, domain, joint)) : best;
    if (!is_open(solver, best.bound) && (joint != NULL || !is_loose(solver, best.found))) {
        return best;
    }
    if (is_loose(solver, best.found) && isfinite(adversary->found)) {
        const Affine *least_squares = least_squares_reply(arena, game);
        best = better(solver, best, improve(solver, domain, gauge, least_squares));
        if (is_open(solver, best.bound)) {
            best = better(solver, best, try_reply(solver, domain, least_squares));
        }
    }
    joint = is_open(solver, best.bound) ? joint_reply(arena, game, domain, FINEST_SLOPES) : NULL;
    return joint != NULL ? better(solver, best, try_reply(solver, domain, joint)) : best;
}

static Proof *play_with_reply(Solver *solver, Domain *domain)
{
    const Strategy gauge = gauge_test(solver, domain);
    Strategy best = seek_slopes(solver, domain, gauge);
    if (is_open(solver, best.bound)) {
        adversary_explore(&solver->adversary, domain, THOROUGH_STARTS, solver->threshold + solver->near);
    }
    /* Each search for slopes starts from the best so far, and gains less than the one before. */
    for (size_t round = 0; round < FURTHER_SLOPES && is_open(solver, best.bound); round++) {
        const double before = best.bound;
        best = improve(solver, domain, best, NULL);
        if (!(best.bound - solver->threshold < SLOW_PROGRESS * (before - solver->threshold))) {
            break;
        }
    }
    solver->method = best.reply != gauge.reply ? "affine placement" : "gauge test";
    best = tighten(solver, domain, best);
    domain->effort = 0;
    return branch(solver, domain, best, 0);
}

static Proof *play_without_reply(Solver *solver, Domain *domain)
{
    const Game *game = solver->game;
    Affine *none = still_reply(solver->arena, game);
    const Strategy strategy = assess_reply(solver->arena, game, domain, none,
                                           (PeakGoal){-INFINITY, solver->threshold, .rough = false});
    solver->method = "linear programming";
    for (size_t i = 0; i < game->wanted.count; i++) {
        if (isinf(strategy.found)) {
            solver->adversary.found = INFINITY;
        } else if (strategy.peaks[i].found == strategy.found) {
            adversary_try(&solver->adversary, domain, peak_point(solver->arena, domain, &strategy.peaks[i]));
        }
    }
    return leaf_of(solver->arena, game, &strategy);
}

Outcome game_solve(Arena *arena, const Game *game, double threshold)
{
    Domain *domain = domain_new(arena, game->given, game->reply.first, game->reply.end + 1, TRUE_CIRCLES);
    if (domain->empty) {
        return (Outcome){.empty = true};
    }
    Solver solver = {.arena = arena,
                     .game = game,
                     .threshold = threshold,
                     .near = BOUNDS_MEET * game_scale(game),
                     .adversary = adversary_new(arena, game)};
    const bool replies = reply_variables(arena, game).count > 0;
    const Proof *proof = replies ? play_with_reply(&solver, domain) : play_without_reply(&solver, domain);

    const Adversary *adversary = &solver.adversary;
    Outcome outcome = {
        .found = adversary->found, .proof = proof, .method = solver.method, .point = domain->inside};
    if (adversary->found == INFINITY) {
        outcome.proven_found = outcome.proven_bound = INFINITY;
        return outcome;
    }
    outcome.proven_bound = certify_bound(arena, game, proof);
    if (adversary->reply.unlimited || adversary->point == NULL) {
        outcome.found = outcome.proven_found = -INFINITY;
        return outcome;
    }
    outcome.point = adversary->point;
    outcome.wanted = adversary->wanted;
    outcome.proven_found = certify_witness(arena, game, outcome.point, outcome.wanted);
    outcome.given = domain_support(arena, domain, adversary_objective(arena, game, outcome.wanted),
                                   LP_PRECISION, domain_point(arena, domain))
                        .multipliers;
    return outcome;
}
