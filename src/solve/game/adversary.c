#include "solve/game/adversary.h"

#include <math.h>

#include "base/tolerances.h"
#include "solve/lp/interrupt.h"

enum { MOST_STEPS = 300 };
/* What the starts may cost on average, in the units of lp_effort. A large game gets fewer. */
static const double START_EFFORT = 4e7;

Adversary adversary_new(Arena *arena, const Game *game)
{
    const Cones wanted = game->wanted;
    const Indices unknowns = reply_variables(arena, game);
    return (Adversary){
        .arena = arena,
        .game = game,
        .reply = clearance_new(arena, wanted.items, wanted.count, unknowns, game->reply.end, TRUE_CIRCLES),
        .found = -INFINITY};
}

/* By duality, for the adversary's point x, the best reply g has the value
 *
 *     max over multipliers (w, p) of  the sum of p_i . offset_i(x, g) - w_i slack_i(x, g),
 *
 * where |p_i| <= w_i, the w_i sum to 1, and the terms in g cancel. So any such multipliers give an affine
 * function of x that is nowhere above the value, and equals it where they are the best. The value is convex
 * in x, and maximising that function never lowers it. */
Affine adversary_objective(Arena *arena, const Game *game, Multipliers wanted)
{
    const Affine combined = multipliers_combine(arena, wanted, game->wanted.items);
    const Affine objective = affine_scale(arena, -1, affine_within(combined, (Span){0, game->reply.first}));
    return affine_prune(arena, objective, CANCELLATION);
}

/* Without the cap of an unlimited clearance, which is not one of the wanted cones. */
static Multipliers binding_cones(Arena *arena, const Adversary *adversary)
{
    Multipliers multipliers = lp_multipliers(arena, adversary->reply.lp);
    size_t kept = 0;
    for (size_t i = 0; i < multipliers.count; i++) {
        if (multipliers.items[i].cone < adversary->game->wanted.count) {
            multipliers.items[kept++] = multipliers.items[i];
        }
    }
    multipliers.count = kept;
    return multipliers;
}

/* Writes our best reply into `point`, and keeps it if it is the adversary's best yet. Returns its value. */
static double answer(Adversary *adversary, const Domain *domain, double *point)
{
    Lp *lp = lp_interruptible(adversary->arena, adversary->reply.lp);
    lp_load(lp, point, 0);
    solve_or_fail(adversary->arena, lp, lp_full_goal());
    lp_solution(lp, point);
    const double value = -lp_value(lp);
    if (value > adversary->found) {
        adversary->found = value;
        adversary->point = COPY(adversary->arena, double, point, domain->point_size);
        adversary->wanted = binding_cones(adversary->arena, adversary);
    }
    return value;
}

void adversary_try(Adversary *adversary, const Domain *domain, const double *point)
{
    answer(adversary, domain, COPY(adversary->arena, double, point, domain->point_size));
}

void adversary_climb(Adversary *adversary, Domain *domain, const double *start)
{
    Arena *scratch = arena_new(adversary->arena);
    Lp *lp = adversary->reply.lp;
    const double effort_before = lp_effort(lp);
    double *point = COPY(scratch, double, start, domain->point_size);
    double value = answer(adversary, domain, point);
    for (int step = 0; step < MOST_STEPS; step++) {
        const Affine objective =
            adversary_objective(scratch, adversary->game, binding_cones(scratch, adversary));
        if (isinf(domain_support(scratch, domain, objective, LP_PRECISION, point).value)) {
            adversary->found = INFINITY;
            break;
        }
        const double before = value;
        value = answer(adversary, domain, point);
        /* A slow climb far under the best is not worth finishing. */
        if (value - before <= fmax(LP_PRECISION * domain->scale, (adversary->found - value) / 100)) {
            break;
        }
    }
    domain->effort += lp_effort(lp) - effort_before;
    arena_free(scratch);
}

/* Between -1 and 1, from Knuth's linear congruential generator: the starts need only be varied. */
static double draw(Adversary *adversary)
{
    adversary->draws = adversary->draws * 6364136223846793005U + 1442695040888963407U;
    return (double)(adversary->draws >> 11U) * 0x1p-52 - 1;
}

void adversary_explore(Adversary *adversary, Domain *domain, size_t starts, double enough)
{
    const Game *game = adversary->game;
    const double most_effort = domain->effort + START_EFFORT * (double)starts;
    for (size_t start = 0; start < starts && adversary->found < enough; start++) {
        if (domain->effort > most_effort) {
            return;
        }
        Arena *scratch = arena_new(adversary->arena);
        Multipliers mixture = {0};
        for (size_t i = 0; i < game->wanted.count; i++) {
            Multiplier multiplier = {.cone = i, .weight = fabs(draw(adversary))};
            for (size_t k = 0; k < game->wanted.items[i].rank; k++) {
                multiplier.pull[k] = multiplier.weight * draw(adversary);
            }
            PUSH(scratch, mixture, multiplier);
        }
        double *point = domain_point(scratch, domain);
        domain_support(scratch, domain, adversary_objective(scratch, game, mixture), LP_PRECISION, point);
        adversary_climb(adversary, domain, point);
        arena_free(scratch);
    }
}
