#include "solve/game/proof/certificate.h"
#include "support/glpk_cones.h"
#include "support/testing.h"

static Affine random_form(Arena *arena, Dice *dice, Span span, double constant)
{
    Sum sum = {.arena = arena, .constant = constant};
    for (size_t i = span.first; i < span.end; i++) {
        sum_add_term(&sum, roll_between(dice, -1, 1), i);
    }
    return sum_finish(&sum);
}

/* The adversary has a cube, and every wanted slab feels all of it, which is where affine replies fall short.
 */
static Game cube_game(Arena *arena, uint64_t seed)
{
    Dice dice = {seed};
    const size_t sides = (size_t)roll_integer(&dice, 2, 3);
    Game game = {.reply = {sides, sides + (size_t)roll_integer(&dice, 1, 2)}, .allowance = 1e-9};
    for (size_t i = 0; i < sides; i++) {
        PUSH(arena, game.given, (Cone){1, {affine_constant(1), affine_variable(arena, 1, i)}});
    }
    for (int i = 0; i < 5; i++) {
        const Affine slack = affine_constant(roll_between(&dice, 1, 2));
        const double offset = roll_between(&dice, -0.3, 0.3);
        PUSH(arena, game.wanted,
             (Cone){1, {slack, random_form(arena, &dice, (Span){0, game.reply.end}, offset)}});
    }
    return game;
}

/* The excess is convex, so it peaks at a corner. */
static double value_at_worst_corner(Arena *arena, const Game *game)
{
    Reference *reference =
        reference_clearance_new(arena, game->wanted.items, game->wanted.count, game->reply, TRUE_CIRCLES);
    double worst = -INFINITY;
    for (size_t corner = 0; corner < (size_t)1 << game->reply.first; corner++) {
        const double point[] = {corner & 1U ? 1 : -1, corner & 2U ? 1 : -1, corner & 4U ? 1 : -1};
        worst = fmax(worst, -reference_maximum(reference, affine_variable(arena, 1, game->reply.end), point));
    }
    return worst;
}

TEST(games_on_a_cube_are_decided_just_above_and_below_their_value)
{
    size_t branched = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        Arena *scratch = arena_new(arena);
        const Game game = cube_game(scratch, seed);
        const double value = value_at_worst_corner(scratch, &game);
        const Outcome above = game_solve(scratch, &game, value + 0.002);
        const Outcome below = game_solve(scratch, &game, value - 0.002);
        assert_true(above.proven_bound <= value + 0.002 && above.proven_bound >= value - 1e-9);
        assert_true(below.proven_found > value - 0.002 && below.proven_found <= value + 1e-9);
        branched += above.proof->sides[0] != NULL;
        arena_free(scratch);
    }
    assert_true(branched > 0);
}

/* Each of two discs of radius 1 moves one end of a link whose ends have a play of 1.25: it fits by 0.25. A
 * third variable, in an interval, pushes both ends alike, and only an affine reply can follow it. */
static Game link_game(Arena *arena)
{
    Game game = {.reply = {5, 7}, .allowance = 1e-9};
    PUSH(arena, game.given, (Cone){1, {affine_constant(3), affine_variable(arena, 1, 4)}});
    for (size_t end = 0; end < 2; end++) {
        const Affine across[] = {affine_variable(arena, 1, 2 * end), affine_variable(arena, 1, 2 * end + 1)};
        PUSH(arena, game.given, (Cone){2, {affine_constant(1), across[0], across[1]}});
        const Affine pushed = affine_add(arena, across[0], 1, affine_variable(arena, 1, 4));
        PUSH(arena, game.wanted,
             (Cone){2,
                    {affine_constant(1.25), affine_add(arena, pushed, -1, affine_variable(arena, 1, 5)),
                     affine_add(arena, across[1], -1, affine_variable(arena, 1, 6))}});
    }
    return game;
}

TEST(a_corrupted_proof_of_a_bound_proves_nothing)
{
    const Game game = link_game(arena);
    const Outcome outcome = game_solve(arena, &game, 0);
    assert_near(outcome.proven_bound, -0.25, 1e-10);
    ConeProof *cone = (ConeProof *)outcome.proof->cones;
    assert_int_equal(cone->round.count, 1);
    Affine *reply = (Affine *)outcome.proof->reply;
    Sector *sector = cone->orthants[0];
    const struct {
        double *number, wrong;
    } corruptions[] = {
        {&cone->round.items[0].weight, 0.999999},
        {&cone->round.items[0].weight, -1},
        {&cone->round.items[0].matrix[0][0], 0.9},
        {&cone->round.items[0].matrix[1][0], NAN},
        {&sector->stretch[0], 1},
        {&sector->normal[1], 0.8},
        {&reply[0].constant, 0.3},
        {(double *)&reply[0].terms[0].factor, 0.5},
    };
    for (size_t i = 0; i < COUNT(corruptions); i++) {
        const double right = *corruptions[i].number;
        *corruptions[i].number = corruptions[i].wrong;
        assert_true(certify_bound(arena, &game, outcome.proof) > 0);
        *corruptions[i].number = right;
    }
    assert_true(certify_bound(arena, &game, outcome.proof) < 0);
    cone->orthants[0] = NULL;
    assert_true(certify_bound(arena, &game, outcome.proof) == INFINITY);
}

TEST(a_corrupted_witness_proves_nothing)
{
    Game game = link_game(arena);
    game.wanted.items[0].rows[0].constant = game.wanted.items[1].rows[0].constant = 0.75;
    const Outcome outcome = game_solve(arena, &game, 0);
    assert_near(outcome.proven_found, 0.25, 1e-9);

    double *point = COPY(arena, double, outcome.point, game.reply.end);
    point[0] *= 1 + 1e-8;
    point[1] *= 1 + 1e-8;
    assert_true(certify_witness(arena, &game, point, outcome.wanted) == -INFINITY);

    Multiplier *first = &outcome.wanted.items[0];
    first->weight *= 0.99;
    assert_true(certify_witness(arena, &game, outcome.point, outcome.wanted) == -INFINITY);
    first->pull[0] *= 0.9;
    first->pull[1] *= 0.9;
    assert_true(certify_witness(arena, &game, outcome.point, outcome.wanted) < 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(games_on_a_cube_are_decided_just_above_and_below_their_value),
        cmocka_unit_test(a_corrupted_proof_of_a_bound_proves_nothing),
        cmocka_unit_test(a_corrupted_witness_proves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
