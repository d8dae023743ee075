#include "solve/game/certificate.h"

#include <math.h>

#include "solve/game/rational.h"

/* Rays are averages of doubles, which stay exact down to this depth. */
enum { DEEPEST_SECTOR = 50 };

typedef struct {
    double ray[MOST_RANK][MOST_RANK];
    size_t depth;
} Rays;

typedef struct {
    Arena *arena;
    const Game *game;
    double reach;
    Cones given; /* with the splits above the present leaf */
    size_t rank;
    RationalForm
        *rows[1 + MOST_RANK]; /* the wanted cone, with the reply put in and the round part taken out */
    RationalForm *form;
    mpq_t *numbers;
} Checker;

double game_reach(const Game *game)
{
    return 1000 * fmax(cones_scale(game->given.items, game->given.count),
                       cones_scale(game->wanted.items, game->wanted.count));
}

static Checker checker_new(Arena *arena, const Game *game)
{
    Checker checker = {.arena = arena,
                       .game = game,
                       .reach = game_reach(game),
                       .given = {COPY(arena, Cone, game->given.items, game->given.count), game->given.count,
                                 game->given.count},
                       .form = rational_form_new(arena, game->reply.end),
                       .numbers = rationals_new(arena, 4)};
    for (size_t row = 0; row <= MOST_RANK; row++) {
        checker.rows[row] = rational_form_new(arena, game->reply.end);
    }
    return checker;
}

/* Sets numbers[0] to a . b. Returns false if an entry is not finite. */
static bool dot(const Checker *checker, const double *a, const double *b, size_t size)
{
    mpq_t *numbers = checker->numbers;
    mpq_set_ui(numbers[0], 0, 1);
    for (size_t i = 0; i < size; i++) {
        if (!isfinite(a[i]) || !isfinite(b[i])) {
            return false;
        }
        mpq_set_d(numbers[1], a[i]);
        mpq_set_d(numbers[2], b[i]);
        mpq_mul(numbers[1], numbers[1], numbers[2]);
        mpq_add(numbers[0], numbers[0], numbers[1]);
    }
    return true;
}

/* Whether a matrix M has a norm of at most `limit`, by Gershgorin's bound on M M'. For one row it is exact.
 */
static bool norm_at_most(const Checker *checker, const double *matrix, size_t rows, size_t columns,
                         double limit)
{
    mpq_t *numbers = checker->numbers;
    for (size_t i = 0; i < rows; i++) {
        mpq_set_ui(numbers[3], 0, 1);
        for (size_t k = 0; k < rows; k++) {
            if (!dot(checker, matrix + i * MOST_RANK, matrix + k * MOST_RANK, columns)) {
                return false;
            }
            mpq_abs(numbers[0], numbers[0]);
            mpq_add(numbers[3], numbers[3], numbers[0]);
        }
        if (limit < 0 || !dot(checker, &limit, &limit, 1) || mpq_cmp(numbers[3], numbers[0]) > 0) {
            return false;
        }
    }
    return true;
}

/* Adds forms that are not negative wherever the cones hold. */
static bool add_multipliers(const Checker *checker, Cones cones, Multipliers multipliers)
{
    for (size_t i = 0; i < multipliers.count; i++) {
        const Multiplier *multiplier = &multipliers.items[i];
        if (multiplier->cone >= cones.count) {
            return false;
        }
        const Cone *cone = &cones.items[multiplier->cone];
        if (!norm_at_most(checker, multiplier->pull, 1, cone->rank, multiplier->weight)) {
            return false;
        }
        rational_form_add_scaled(checker->form, multiplier->weight, cone->rows[0]);
        for (size_t k = 0; k < cone->rank; k++) {
            rational_form_add_scaled(checker->form, -multiplier->pull[k], cone->rows[1 + k]);
        }
    }
    return true;
}

/* Bounds stretch * ray . offset - slack. */
static double corner_bound(const Checker *checker, const double *ray, double stretch, Multipliers multipliers)
{
    mpq_t *numbers = checker->numbers;
    rational_form_clear(checker->form);
    mpq_set_si(numbers[0], -1, 1);
    rational_form_add_form(checker->form, numbers[0], checker->rows[0]);
    for (size_t k = 0; k < checker->rank; k++) {
        dot(checker, &stretch, &ray[k], 1);
        rational_form_add_form(checker->form, numbers[0], checker->rows[1 + k]);
    }
    if (!add_multipliers(checker, checker->given, multipliers) || checker->form->faulty) {
        return INFINITY;
    }
    rational_form_most(checker->form, checker->reach, numbers[0]);
    return rational_round(numbers[0], INFINITY);
}

static bool reaches_plane(const Checker *checker, const double *ray, double stretch, const double *normal)
{
    mpq_t *numbers = checker->numbers;
    if (!(stretch > 0) || !isfinite(stretch) || !dot(checker, ray, normal, checker->rank)) {
        return false;
    }
    mpq_set_d(numbers[1], stretch);
    mpq_mul(numbers[0], numbers[0], numbers[1]);
    return mpq_cmp_ui(numbers[0], 1, 1) >= 0;
}

static double halves_bound(const Checker *checker, const Sector *sector, const Rays *rays);

static double sector_bound(const Checker *checker, const Sector *sector, const Rays *rays)
{
    if (sector == NULL) {
        return INFINITY;
    }
    if (sector->halves[0] != NULL) {
        return halves_bound(checker, sector, rays);
    }
    if (checker->rank == 0) {
        return corner_bound(checker, rays->ray[0], 0, sector->corners[0]);
    }
    double bound = norm_at_most(checker, sector->normal, 1, checker->rank, 1) ? -INFINITY : INFINITY;
    for (size_t k = 0; k < checker->rank; k++) {
        if (!reaches_plane(checker, rays->ray[k], sector->stretch[k], sector->normal)) {
            return INFINITY;
        }
        bound = fmax(bound, corner_bound(checker, rays->ray[k], sector->stretch[k], sector->corners[k]));
    }
    return bound;
}

static double halves_bound(const Checker *checker, const Sector *sector, const Rays *rays)
{
    const size_t *edge = sector->edge;
    if (edge[0] >= checker->rank || edge[1] >= checker->rank || rays->depth == DEEPEST_SECTOR) {
        return INFINITY;
    }
    double bound = -INFINITY;
    for (size_t half = 0; half < 2; half++) {
        Rays narrower = *rays;
        narrower.depth++;
        for (size_t i = 0; i < checker->rank; i++) {
            narrower.ray[edge[half]][i] = (rays->ray[edge[0]][i] + rays->ray[edge[1]][i]) / 2;
        }
        bound = fmax(bound, sector_bound(checker, sector->halves[half], &narrower));
    }
    return bound;
}

/* Returns false if the reply depends on anything but the adversary's variables. */
static bool put_reply_in(const Checker *checker, const Cone *cone, const Affine *reply)
{
    const Span span = checker->game->reply;
    for (size_t row = 0; row <= cone->rank; row++) {
        Affine adversary = affine_within(cone->rows[row], (Span){0, span.first});
        adversary.constant = cone->rows[row].constant;
        rational_form_clear(checker->rows[row]);
        rational_form_add_scaled(checker->rows[row], 1, adversary);
        const Affine ours = affine_within(cone->rows[row], span);
        for (size_t i = 0; i < ours.count; i++) {
            const Affine value = reply[ours.terms[i].variable - span.first];
            if (affine_within(value, (Span){0, span.first}).count != value.count) {
                return false;
            }
            rational_form_add_scaled(checker->rows[row], ours.terms[i].factor, value);
        }
    }
    return true;
}

/* |u| - s <= |u - M v| - (s - w t) wherever |v| <= t, if M has a norm of at most w. */
static bool take_round_part_out(const Checker *checker, const RoundMultiplier *round)
{
    if (round->cone >= checker->given.count) {
        return false;
    }
    const Cone *cone = &checker->given.items[round->cone];
    if (!(round->weight >= 0) ||
        !norm_at_most(checker, round->matrix[0], checker->rank, cone->rank, round->weight)) {
        return false;
    }
    rational_form_add_scaled(checker->rows[0], -round->weight, cone->rows[0]);
    for (size_t row = 0; row < checker->rank; row++) {
        for (size_t k = 0; k < cone->rank; k++) {
            rational_form_add_scaled(checker->rows[1 + row], -round->matrix[row][k], cone->rows[1 + k]);
        }
    }
    return true;
}

static double cone_bound(Checker *checker, const Cone *cone, const Affine *reply, const ConeProof *proof)
{
    checker->rank = cone->rank;
    bool sound = put_reply_in(checker, cone, reply);
    for (size_t i = 0; i < proof->round.count; i++) {
        sound = sound && take_round_part_out(checker, &proof->round.items[i]);
    }
    double bound = sound ? -INFINITY : INFINITY;
    for (size_t orthant = 0; sound && orthant < (size_t)1 << cone->rank; orthant++) {
        Rays rays = {.depth = 0};
        for (size_t k = 0; k < cone->rank; k++) {
            rays.ray[k][k] = (orthant >> k & 1U) != 0 ? -1 : 1;
        }
        bound = fmax(bound, sector_bound(checker, proof->orthants[orthant], &rays));
    }
    return bound;
}

static double proof_bound(Checker *checker, const Proof *proof)
{
    double bound = proof != NULL ? -INFINITY : INFINITY;
    if (proof != NULL && proof->sides[0] != NULL) {
        for (size_t side = 0; side < 2; side++) {
            PUSH(checker->arena, checker->given,
                 (Cone){0, {affine_scale(checker->arena, side == 0 ? 1 : -1, proof->split)}});
            bound = fmax(bound, proof_bound(checker, proof->sides[side]));
            checker->given.count--;
        }
    } else if (proof != NULL) {
        const Cones wanted = checker->game->wanted;
        for (size_t i = 0; i < wanted.count; i++) {
            bound = fmax(bound, cone_bound(checker, &wanted.items[i], proof->reply, &proof->cones[i]));
        }
    }
    return bound;
}

double certify_bound(Arena *arena, const Game *game, const Proof *proof)
{
    Arena *scratch = arena_new(arena);
    Checker checker = checker_new(scratch, game);
    const double bound = proof_bound(&checker, proof);
    arena_free(scratch);
    return bound;
}

/* Compares squares, so that no root is taken. */
static bool cone_holds(const Checker *checker, const Cone *cone, const double *point)
{
    RationalForm *form = checker->form;
    mpq_t *numbers = checker->numbers;
    for (size_t row = 0; row <= cone->rank; row++) {
        rational_form_clear(form);
        rational_form_add_scaled(form, 1, cone->rows[row]);
        rational_form_add_scaled(form, row == 0, affine_constant(checker->game->allowance));
        rational_form_fix(form, (Span){0, checker->game->reply.first}, point);
        if (form->faulty || (row == 0 && mpq_sgn(form->constant) < 0)) {
            return false;
        }
        mpq_mul(numbers[row == 0 ? 0 : 1], form->constant, form->constant);
        if (row > 0) {
            mpq_sub(numbers[0], numbers[0], numbers[1]);
        }
    }
    return mpq_sgn(numbers[0]) >= 0;
}

/* Whatever the reply, the worst excess is at least the weighted mean of pull . offset - weight * slack. */
static double witness_value(const Checker *checker, const double *point, Multipliers wanted)
{
    const Game *game = checker->game;
    mpq_t *numbers = checker->numbers;
    for (size_t i = 0; i < game->given.count; i++) {
        if (!cone_holds(checker, &game->given.items[i], point)) {
            return -INFINITY;
        }
    }
    rational_form_clear(checker->form);
    if (!add_multipliers(checker, game->wanted, wanted)) {
        return -INFINITY;
    }
    mpq_set_ui(numbers[1], 0, 1);
    for (size_t i = 0; i < wanted.count; i++) {
        mpq_set_d(numbers[2], wanted.items[i].weight);
        mpq_sub(numbers[1], numbers[1], numbers[2]);
    }
    rational_form_fix(checker->form, (Span){0, game->reply.first}, point);
    if (checker->form->faulty || mpq_sgn(numbers[1]) == 0) {
        return -INFINITY;
    }
    rational_form_most(checker->form, checker->reach, numbers[0]);
    mpq_div(numbers[0], numbers[0], numbers[1]);
    return rational_round(numbers[0], -INFINITY);
}

double certify_witness(Arena *arena, const Game *game, const double *point, Multipliers wanted)
{
    Arena *scratch = arena_new(arena);
    const Checker checker = checker_new(scratch, game);
    const double value = witness_value(&checker, point, wanted);
    arena_free(scratch);
    return value;
}
