#include "analysis/check/sizes.h"

#include "analysis/check/touching.h"
#include "solve/game/large/compact.h"
#include "system/choices/choices.h"

/* After these, what is left open goes into the bound. */
enum { MOST_GAMES = 2000 };
/* To which the bound and the value must meet, relative to their size. */
static const double BOUND_PRECISION = 1e-7;
/* Of a value: a bound so near it that the other sizes need only come under that bound. */
static const double NEAR_ENOUGH = 0.01;

typedef struct {
    Arena *arena;
    const System *system;
    LIST(const SizeChoice *) choices; /* those that bear on the question */
    Answer best;
    Arena *best_arena;
    double closed_bound;
    size_t games;
} SizeSearch;

/* The position of one of the system's zones among the question's, or their count. */
static size_t given_zone(const Question *question, size_t zone)
{
    size_t i = 0;
    while (i < question->zones.count && question->zones.items[i] != zone) {
        i++;
    }
    return i;
}

static bool has_no_more(const SizeSearch *search, double bound)
{
    const Outcome *best = &search->best.outcome;
    const double threshold = search->best.question.threshold;
    const bool decided = bound <= threshold || best->proven_found > threshold;
    return bound <= best->proven_bound || search->games >= MOST_GAMES ||
           (decided &&
            bound - best->found <= BOUND_PRECISION * fabs(best->found) + search->system->allowance);
}

static void explore(SizeSearch *search, const Question *question, size_t depth, Arena *arena);

static void branch(SizeSearch *search, const Question *question, size_t depth, double bound)
{
    const SizeChoice *choice = search->choices.items[depth];
    for (size_t size = 0; size < choice->adjustment->sizes.count; size++) {
        if (has_no_more(search, bound)) {
            search->closed_bound = fmax(search->closed_bound, bound);
            return;
        }
        /* The cones of a size outlive the branch, since the best answer keeps them. */
        Cone zones[2];
        if (zones_of_size(search->arena, choice, size, zones)) {
            Arena *arena = arena_new(search->arena);
            Question narrower = *question;
            const double found = search->best.outcome.found;
            if (question->game.reached == NULL && search->closed_bound - found <= NEAR_ENOUGH * fabs(found)) {
                narrower.game.reached = KEEP(search->arena, double, search->closed_bound);
            }
            narrower.game.given = cones_copy(arena, question->game.given);
            for (size_t k = 0; k < 2; k++) {
                narrower.game.given.items[given_zone(question, choice->zones[k])] = zones[k];
            }
            explore(search, &narrower, depth + 1, arena);
        }
    }
}

/* The first `depth` choices are settled, and the others are enclosed. Takes over the arena. */
static void explore(SizeSearch *search, const Question *question, size_t depth, Arena *arena)
{
    const bool settled = depth == search->choices.count;
    const Answer answer =
        settled && search->system->rests.count > 0
            ? answer_with_rests(arena, search->system, question)
            : (Answer){*question, game_solve_compactly(arena, &question->game, question->threshold)};
    const Outcome *outcome = &answer.outcome;
    search->games++;
    if (!outcome->empty && !settled) {
        branch(search, question, depth, outcome->proven_bound);
    } else if (!outcome->empty) {
        search->closed_bound = fmax(search->closed_bound, outcome->proven_bound);
        if (!isnan(outcome->found) && !(outcome->found <= search->best.outcome.found)) {
            arena_free(search->best_arena);
            search->best_arena = arena;
            search->best = answer;
            return;
        }
    }
    arena_free(arena);
}

static Answer answer_by_sizes(Arena *arena, const System *system, const Question *question)
{
    SizeSearch search = {.arena = arena,
                         .system = system,
                         .best = answer_not_yet_found(question),
                         .best_arena = arena_new(arena),
                         .closed_bound = -INFINITY};
    for (size_t i = 0; i < system->choices.count; i++) {
        if (given_zone(question, system->choices.items[i]->zones[0]) < question->zones.count) {
            PUSH(arena, search.choices, system->choices.items[i]);
        }
    }
    explore(&search, question, 0, arena_new(arena));
    search.best.question.game.reached = question->game.reached;
    return answer_of_branches(search.best, search.closed_bound);
}

Answer answer_mechanism(Arena *arena, const System *system, const Question *question)
{
    return (system->choices.count > 0 ? answer_by_sizes : answer_with_rests)(arena, system, question);
}
