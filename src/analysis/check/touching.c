/* The zones let a counterpart stand anywhere clear of its points and under its caps, so the question's own
 * game gives a bound. Where its answer has a counterpart off its points, let d be the move that would bring
 * it to rest. At any true rest, d is barred, since it lowers the lift: so one of the gaps that d narrows is
 * closed. Each of those is a branch. Closing the gaps that truly carry each rest gives real parts, and so a
 * value. */
#include "analysis/check/touching.h"

#include "base/tolerances.h"
#include "solve/game/large/compact.h"

/* Games, while the verdict is open and once it is known. */
enum { MOST_GAMES = 4000, MOST_GAMES_IF_DECIDED = 200 };
/* To which the bound and the value must meet, relative to their size. */
static const double BOUND_PRECISION = 1e-7;

/* A gap that is closed; if it is a ring's, somewhere within `spread` of the direction `angle`. */
typedef struct Touch Touch;
struct Touch {
    size_t gap;
    double angle, spread;
    const Touch *earlier;
};

typedef struct {
    const Touch *touches;
    double bound;
} Branch;

typedef struct {
    Arena *arena;
    const System *system;
    const Question *question;
    LIST(const Rest *) rests; /* those that bear on the question */
    LIST(Branch) open;
    Answer best;
    Arena *best_arena;
    double closed_bound;
    size_t games;
} Brancher;

static double along(const Cone *ring, double angle, const double *point)
{
    return cos(angle) * affine_value(ring->rows[1], point) + sin(angle) * affine_value(ring->rows[2], point);
}

/* Within a sector, the offset along its middle is at least cos(spread) of its length, which is the slack. */
static void add_touch(Arena *arena, const System *system, const Touch *touch, Cones *given)
{
    const Cone *gap = &system->zones.items[touch->gap];
    Affine margin = affine_scale(arena, -cos(touch->spread), gap->rows[0]);
    if (gap->rank > 0) {
        margin = affine_add(arena, margin, cos(touch->angle), gap->rows[1]);
        margin = affine_add(arena, margin, sin(touch->angle), gap->rows[2]);
    }
    PUSH(arena, *given, (Cone){0, {margin}});
    if (gap->rank > 0 && touch->spread == 0) {
        const Affine aside = affine_add(arena, affine_scale(arena, -sin(touch->angle), gap->rows[1]),
                                        cos(touch->angle), gap->rows[2]);
        PUSH(arena, *given, (Cone){1, {affine_constant(0), aside}});
    }
}

static ptol_status try_to_solve(Arena *arena, Answer *answer)
{
    ENTER(arena->context, unused);
    (void)unused;
    answer->outcome = game_solve_compactly(arena, &answer->question.game, answer->question.threshold);
    return LEAVE();
}

/* Closed gaps can leave a set so thin that rounding stops its programs. Nothing is then found or proven. */
static Answer play(Arena *arena, Brancher *brancher, Question question, const Touch *touches)
{
    question.game.given = cones_copy(arena, question.game.given);
    for (const Touch *touch = touches; touch != NULL; touch = touch->earlier) {
        add_touch(arena, brancher->system, touch, &question.game.given);
    }
    brancher->games++;
    Answer answer = {question, {.found = -INFINITY, .proven_found = -INFINITY, .proven_bound = INFINITY}};
    const ptol_status status = try_to_solve(arena, &answer);
    if (status != PTOL_OK && (status != PTOL_LIMIT || touches == NULL || is_interrupted(arena->context))) {
        fail(arena, status, "%s", text_copy(arena, ptol_context_error(arena->context)));
    }
    return answer;
}

/* The point, with the rest's amounts where its points put them. */
static double *at_rest(Arena *arena, const System *system, const Rest *rest, const double *point,
                       Carriers *carriers)
{
    double *rested = COPY(arena, double, point, system->deviations.count);
    const size_t count = rest->gaps.end - rest->gaps.first;
    double *heights = NEW(arena, double, count);
    for (size_t k = rest->amounts.first; k < rest->amounts.end; k++) {
        rested[k] = 0;
    }
    *carriers = (Carriers){{0, SIZE_MAX, SIZE_MAX}};
    for (size_t i = 0; i < count; i++) {
        heights[i] = cone_excess(&system->zones.items[rest->gaps.first + i], rested);
        carriers->points[0] = heights[i] > heights[carriers->points[0]] ? i : carriers->points[0];
    }
    rested[rest->amounts.first] = heights[carriers->points[0]];
    if (rest->seat.count > 0) {
        *carriers = seat_solve(&rest->seat, heights, rested + rest->amounts.first);
    }
    return rested;
}

/* Takes over the answer's arena. */
static void keep_if_better(Brancher *brancher, const Answer *answer, Arena *arena)
{
    if (answer->outcome.empty || answer->outcome.point == NULL ||
        answer->outcome.found <= brancher->best.outcome.found) {
        arena_free(arena);
        return;
    }
    arena_free(brancher->best_arena);
    brancher->best_arena = arena;
    brancher->best = *answer;
}

/* Plays with the gaps closed that carry each rest at `point`. The caps are then idle, and are slackened so
 * that the blame goes to the zones behind them. */
static void try_resting(Brancher *brancher, const double *point)
{
    const System *system = brancher->system;
    Arena *arena = arena_new(brancher->arena);
    Question question = *brancher->question;
    question.game.given = cones_copy(arena, question.game.given);
    const Touch *touches = NULL;
    for (size_t r = 0; r < brancher->rests.count; r++) {
        const Rest *rest = brancher->rests.items[r];
        Carriers carriers;
        point = at_rest(arena, system, rest, point, &carriers);
        for (size_t k = 0; k < MOST_SEAT_AMOUNTS; k++) {
            if (carriers.points[k] != SIZE_MAX) {
                const size_t gap = rest->gaps.first + carriers.points[k];
                const Cone *ring = &system->zones.items[gap];
                touches = KEEP(arena, Touch, gap, atan2(along(ring, M_PI / 2, point), along(ring, 0, point)),
                               0, touches);
            }
        }
        for (size_t i = 0; i < question.zones.count; i++) {
            Affine *slack = &question.game.given.items[i].rows[0];
            slack->constant += span_holds(rest->caps, question.zones.items[i]) ? fabs(slack->constant) : 0;
        }
    }
    const Answer answer = play(arena, brancher, question, touches);
    keep_if_better(brancher, &answer, arena);
}

static void add_branch(Brancher *brancher, Touch touch, double bound)
{
    PUSH(brancher->arena, brancher->open, (Branch){COPY(brancher->arena, Touch, &touch, 1), bound});
}

/* A ring is first quartered, and a sector of it is then halved. */
static void branch_on_gap(Brancher *brancher, Branch branch, size_t gap)
{
    const Touch *sector = branch.touches;
    while (sector != NULL && sector->gap != gap) {
        sector = sector->earlier;
    }
    if (brancher->system->zones.items[gap].rank == 0) {
        if (sector == NULL) {
            add_branch(brancher, (Touch){gap, 0, 0, branch.touches}, branch.bound);
        }
        return;
    }
    const double spread = sector != NULL ? sector->spread / 2 : M_PI / 4;
    const double first = sector != NULL ? sector->angle - spread : 0;
    for (int i = 0; i < (sector != NULL ? 2 : 4); i++) {
        add_branch(brancher, (Touch){gap, first + 2 * spread * i, spread, branch.touches}, branch.bound);
    }
}

/* How hard the bound leans on the cones that hold the rest's lift down. */
static double leaning(const Answer *answer, const Rest *rest)
{
    double weight = 0;
    for (size_t i = 0; i < answer->outcome.given.count; i++) {
        const Multiplier *multiplier = &answer->outcome.given.items[i];
        const Affine slack = answer->question.game.given.items[multiplier->cone].rows[0];
        weight += affine_factor(slack, rest->amounts.first) < 0 ? multiplier->weight : 0;
    }
    return weight;
}

static bool leans_on_lifts(const Brancher *brancher, const Answer *answer)
{
    double weight = 0;
    for (size_t r = 0; r < brancher->rests.count; r++) {
        weight += leaning(answer, brancher->rests.items[r]);
    }
    return weight > 0;
}

/* The rest that stands furthest off its points, by what that may cost. NULL if all are at rest. */
static const Rest *furthest_off(Arena *arena, const Brancher *brancher, const Answer *loose)
{
    const double *point = loose->outcome.point;
    const Rest *furthest = NULL;
    double most = 0;
    for (size_t r = 0; r < brancher->rests.count; r++) {
        const Rest *rest = brancher->rests.items[r];
        const double *rested = at_rest(arena, brancher->system, rest, point, &(Carriers){{0}});
        const double off = point[rest->amounts.first] - rested[rest->amounts.first];
        const double cost = off * (leaning(loose, rest) + NEGLIGIBLE_SHARE);
        if (off > brancher->system->allowance / 2 && cost > most) {
            most = cost;
            furthest = rest;
        }
    }
    return furthest;
}

static void split(Arena *arena, Brancher *brancher, Branch branch, const Rest *rest, const double *point)
{
    const double *lowered = at_rest(arena, brancher->system, rest, point, &(Carriers){{0}});
    for (size_t gap = rest->gaps.first; gap < rest->gaps.end; gap++) {
        const Cone *cone = &brancher->system->zones.items[gap];
        if (cone_excess(cone, lowered) > cone_excess(cone, point)) {
            branch_on_gap(brancher, branch, gap);
        }
    }
}

static bool is_decided(const Brancher *brancher, double bound)
{
    const double threshold = brancher->question->threshold;
    return bound <= threshold || brancher->best.outcome.proven_found > threshold;
}

/* Whether a branch with this bound has nothing more to give. */
static bool is_beaten(const Brancher *brancher, double bound)
{
    const Outcome *best = &brancher->best.outcome;
    const double precision = BOUND_PRECISION * fabs(best->found) + brancher->system->allowance / 2;
    const double *reached = brancher->question->game.reached;
    return bound <= best->proven_bound || (reached != NULL && bound <= *reached) ||
           (bound - best->found <= precision && is_decided(brancher, bound));
}

static void explore(Brancher *brancher, Branch branch)
{
    Arena *arena = arena_new(brancher->arena);
    const Answer loose = play(arena, brancher, *brancher->question, branch.touches);
    branch.bound = loose.outcome.empty ? -INFINITY : fmin(branch.bound, loose.outcome.proven_bound);
    const bool promising = !loose.outcome.empty && !is_beaten(brancher, branch.bound);
    const bool bounded = promising && isfinite(loose.outcome.found);
    const Rest *rest = bounded ? furthest_off(arena, brancher, &loose) : NULL;
    if (rest != NULL) {
        split(arena, brancher, branch, rest, loose.outcome.point);
    } else {
        brancher->closed_bound = fmax(brancher->closed_bound, branch.bound);
    }
    if (rest != NULL || (bounded && leans_on_lifts(brancher, &loose))) {
        try_resting(brancher, loose.outcome.point);
    }
    /* A counterpart that rocks is at rest on other points than those that were just tried. */
    if (rest == NULL && promising && !is_beaten(brancher, branch.bound)) {
        keep_if_better(brancher, &loose, arena);
        return;
    }
    arena_free(arena);
}

/* The latest of those with the highest bound, so that ties are followed to their end. */
static Branch take_highest(Brancher *brancher)
{
    Branch *open = brancher->open.items;
    size_t highest = 0;
    for (size_t i = 1; i < brancher->open.count; i++) {
        highest = open[i].bound >= open[highest].bound ? i : highest;
    }
    const Branch branch = open[highest];
    open[highest] = open[--brancher->open.count];
    return branch;
}

Answer answer_not_yet_found(const Question *question)
{
    return (Answer){*question,
                    {.found = NAN, .proven_found = -INFINITY, .proven_bound = -INFINITY, .method = "none"}};
}

Answer answer_of_branches(Answer best, double bound)
{
    best.outcome.empty = isnan(best.outcome.found) && bound == -INFINITY;
    best.outcome.proven_bound = fmax(best.outcome.proven_bound, bound);
    return best;
}

static Answer branch_on_rests(Arena *arena, const System *system, const Question *question)
{
    Brancher brancher = {.arena = arena,
                         .system = system,
                         .question = question,
                         .best = answer_not_yet_found(question),
                         .best_arena = arena_new(arena),
                         .closed_bound = -INFINITY};
    const Indices derived = question_derived(arena, system, question);
    for (size_t i = 0; i < system->rests.count; i++) {
        if (indices_find(derived, system->rests.items[i]->amounts.first) < derived.count) {
            PUSH(arena, brancher.rests, system->rests.items[i]);
        }
    }
    PUSH(arena, brancher.open, (Branch){NULL, INFINITY});
    while (brancher.open.count > 0) {
        const Branch branch = take_highest(&brancher);
        const size_t most_games = is_decided(&brancher, branch.bound) ? MOST_GAMES_IF_DECIDED : MOST_GAMES;
        if (is_beaten(&brancher, branch.bound) || brancher.games >= most_games) {
            brancher.closed_bound = fmax(brancher.closed_bound, branch.bound);
            break;
        }
        explore(&brancher, branch);
    }
    return answer_of_branches(brancher.best, brancher.closed_bound);
}

Answer answer_with_rests(Arena *arena, const System *system, const Question *question)
{
    if (system->rests.count > 0 && question_derived(arena, system, question).count > 0) {
        return branch_on_rests(arena, system, question);
    }
    return (Answer){*question, game_solve_compactly(arena, &question->game, question->threshold)};
}
