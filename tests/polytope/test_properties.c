/* Identities on seeded random polyhedra of every kind, in both arithmetics. */
#include "support/polyhedra.h"

enum { ROUNDS = 200, DIRECTIONS = 6 };

typedef struct {
    Arena *arena;
    Dice *dice;
    const PolyBudget *budget;
    size_t dimension;
    PolyListing listings[2];
    const Polyhedron *exact[2], *rounded[2];
} Pair;

static void for_random_pairs(Arena *arena, uint64_t seed, void (*check)(Pair *pair))
{
    Dice dice = {seed};
    for (int round = 0; round < ROUNDS; round++) {
        Pair pair = {.arena = arena_new(arena), .dice = &dice, .budget = usual_budget(arena)};
        pair.dimension = (size_t)roll_integer(&dice, 1, 5);
        for (size_t k = 0; k < 2; k++) {
            pair.listings[k] = roll_listing(pair.arena, &dice, pair.dimension);
            const PolyListing rounded = rounded_listing(pair.arena, &pair.listings[k]);
            pair.exact[k] = built(pair.arena, &pair.listings[k]);
            pair.rounded[k] = built(pair.arena, &rounded);
        }
        check(&pair);
        arena_free(pair.arena);
    }
}

/* Random directions mostly escape an unbounded set, so every other one is the normal of a facet. */
static void choose_direction(const Pair *pair, const Polyhedron *polyhedron, double *direction)
{
    roll_direction(pair->dice, pair->dimension, direction);
    if (polyhedron->info.facets > 0 && roll_integer(pair->dice, 0, 1) == 0) {
        const Row facet = rows_at(polyhedron->facets,
                                  (size_t)roll_integer(pair->dice, 0, (int)polyhedron->info.facets - 1));
        for (size_t j = 0; j < pair->dimension; j++) {
            direction[j] = -mpz_get_d(facet.integers + j + 1);
        }
    }
}

static void assert_support(const Pair *pair, const Polyhedron *polyhedron, const double *direction,
                           double expected)
{
    double size = 1;
    for (size_t j = 0; j < polyhedron->info.dimension; j++) {
        size += fabs(direction[j]);
    }
    assert_same_support(polyhedron_support(pair->arena, polyhedron, direction).value, expected, 1e-9 * size);
}

static void check_conversion(Pair *pair)
{
    const Polyhedron *const both[] = {pair->exact[0], pair->rounded[0]};
    assert_same_set(pair->arena, both[0], both[1]);
    for (size_t k = 0; k < 2; k++) {
        for (ptol_description description = PTOL_HALF_SPACES; description <= PTOL_GENERATORS; description++) {
            const PolyListing listing = listing_of(pair->arena, both[k], description);
            assert_same_set(pair->arena, built(pair->arena, &listing), both[k]);
        }
        for (int i = 0; i < DIRECTIONS; i++) {
            double direction[MOST_TEST_AXES];
            choose_direction(pair, both[0], direction);
            assert_support(pair, both[k], direction, glpk_support(&pair->listings[0], direction));
        }
    }
}

TEST(both_descriptions_round_trip_and_agree_with_glpk)
{
    for_random_pairs(arena, 1, check_conversion);
}

static const Polyhedron *hull_of_pairwise_sums(const Pair *pair)
{
    PolyListing listing = poly_listing(pair->arena, PTOL_GENERATORS, pair->dimension, EXACT_ROWS);
    for (size_t i = 0; i < pair->exact[0]->info.vertices; i++) {
        for (size_t k = 0; k < pair->exact[1]->info.vertices; k++) {
            rows_add_point_sum(listing.rows, rows_at(pair->exact[0]->generators, i), 1,
                               rows_at(pair->exact[1]->generators, k));
        }
    }
    for (size_t k = 0; k < 2; k++) {
        const Rows *generators = pair->exact[k]->generators;
        rows_add_range(listing.rows, generators, pair->exact[k]->info.vertices, generators->count);
        rows_add_all(listing.linear, pair->exact[k]->lines);
    }
    return built(pair->arena, &listing);
}

static void check_sum(Pair *pair)
{
    const Polyhedron *exact = polyhedron_sum(pair->arena, pair->budget, pair->exact[0], pair->exact[1]);
    const Polyhedron *rounded = polyhedron_sum(pair->arena, pair->budget, pair->rounded[0], pair->rounded[1]);
    assert_same_set(pair->arena, exact, hull_of_pairwise_sums(pair));
    assert_same_set(pair->arena, exact, rounded);
    for (int i = 0; i < DIRECTIONS && !exact->info.empty; i++) {
        double direction[MOST_TEST_AXES];
        choose_direction(pair, exact, direction);
        const double expected =
            glpk_support(&pair->listings[0], direction) + glpk_support(&pair->listings[1], direction);
        assert_support(pair, exact, direction, expected);
        assert_support(pair, rounded, direction, expected);
    }
}

TEST(a_sum_is_the_hull_of_all_pairs_and_its_supports_add)
{
    for_random_pairs(arena, 2, check_sum);
}

/* (A + B) - B = A for bounded B, and (A - B) + B lies in A. */
static void check_erosion(Pair *pair)
{
    const Polyhedron *const *const arithmetics[] = {pair->exact, pair->rounded};
    const Polyhedron *eroded[2];
    for (size_t k = 0; k < 2; k++) {
        const Polyhedron *a = arithmetics[k][0];
        const Polyhedron *b = arithmetics[k][1];
        eroded[k] = polyhedron_erode(pair->arena, pair->budget, a, b);
        assert_true(polyhedron_contains(pair->arena, pair->budget, a,
                                        polyhedron_sum(pair->arena, pair->budget, eroded[k], b))
                        .holds);
        if (!b->info.empty && b->info.rays + b->info.lines == 0) {
            const Polyhedron *sum = polyhedron_sum(pair->arena, pair->budget, a, b);
            assert_same_set(pair->arena, polyhedron_erode(pair->arena, pair->budget, sum, b), a);
        }
    }
    assert_same_set(pair->arena, eroded[0], eroded[1]);
}

TEST(erosion_undoes_a_sum)
{
    for_random_pairs(arena, 3, check_erosion);
}

/* Points are nearest exactly if the planes through them, square to their difference, part the sets. */
static void check_meeting(Pair *pair)
{
    Arena *arena = pair->arena;
    const Polyhedron *common = polyhedron_intersect(arena, pair->budget, pair->exact[0], pair->exact[1]);
    assert_same_set(arena, common,
                    polyhedron_intersect(arena, pair->budget, pair->rounded[0], pair->rounded[1]));
    const ptol_polyhedron_answer answer =
        polyhedron_distance(arena, pair->budget, pair->exact[0], pair->exact[1], NULL);
    assert_int_equal(answer.holds, !common->info.empty);
    if (answer.holds || isinf(answer.value)) {
        return;
    }
    double across[MOST_TEST_AXES];
    double back[MOST_TEST_AXES];
    for (size_t j = 0; j < pair->dimension; j++) {
        across[j] = (answer.other_point[j] - answer.point[j]) / answer.value;
        back[j] = -across[j];
    }
    assert_near(glpk_support(&pair->listings[0], across) + glpk_support(&pair->listings[1], back),
                -answer.value, 1e-8);
}

TEST(sets_intersect_exactly_if_no_distance_parts_them)
{
    for_random_pairs(arena, 4, check_meeting);
}

typedef struct {
    SupportOracle oracle;
    Arena *arena;
    const Polyhedron *lifted;
} ShadowOracle;

static SupportKind maximise_shadow(SupportOracle *oracle, const double *direction, double *found)
{
    const ShadowOracle *shadow = (const ShadowOracle *)oracle;
    double padded[MOST_TEST_AXES] = {0};
    memcpy(padded, direction, oracle->dimension * sizeof(double));
    const ptol_polyhedron_answer answer = polyhedron_support(shadow->arena, shadow->lifted, padded);
    if (shadow->lifted->info.empty) {
        return SUPPORT_OF_NOTHING;
    }
    memcpy(found, answer.holds ? answer.point : answer.direction, oracle->dimension * sizeof(double));
    return answer.holds ? SUPPORT_AT_POINT : SUPPORT_UNBOUNDED;
}

static void check_projection(Pair *pair)
{
    static const size_t AXES[] = {0, 1, 2, 3, 4};
    const size_t kept = (size_t)roll_integer(pair->dice, 1, (int)pair->dimension);
    const Polyhedron *shadow = polyhedron_project(pair->arena, pair->budget, pair->exact[0], AXES, kept);
    assert_same_set(pair->arena, shadow,
                    polyhedron_project(pair->arena, pair->budget, pair->rounded[0], AXES, kept));
    ShadowOracle oracle = {{kept, 1e-14, maximise_shadow}, pair->arena, pair->rounded[0]};
    assert_same_set(pair->arena, shadow, polyhedron_from_oracle(pair->arena, pair->budget, &oracle.oracle));
    for (int i = 0; i < DIRECTIONS; i++) {
        double direction[MOST_TEST_AXES] = {0};
        roll_direction(pair->dice, kept, direction);
        assert_support(pair, shadow, direction, glpk_support(&pair->listings[0], direction));
    }
}

TEST(a_projection_is_the_same_from_generators_and_from_an_oracle)
{
    for_random_pairs(arena, 5, check_projection);
}

/* Scales each axis by a power of two and moves the origin, both without rounding: y = scale (x + shift). */
static const Polyhedron *disguised(const Pair *pair, size_t which, const double *scales, const double *shifts)
{
    PolyListing listing = rounded_listing(pair->arena, &pair->listings[which]);
    const Rows *const lists[] = {listing.rows, listing.linear};
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; i < lists[k]->count; i++) {
            double *row = rows_at(lists[k], i).values;
            for (size_t j = 0; j < pair->dimension; j++) {
                if (listing.description == PTOL_GENERATORS) {
                    row[j + 1] = scales[j] * (row[j + 1] + row[0] * shifts[j]);
                } else {
                    row[0] -= row[j + 1] * shifts[j];
                    row[j + 1] /= scales[j];
                }
            }
        }
    }
    return built(pair->arena, &listing);
}

static void check_disguise(Pair *pair)
{
    double scales[MOST_TEST_AXES];
    double shifts[MOST_TEST_AXES];
    const int far = roll_integer(pair->dice, 0, 1) * 100000;
    for (size_t j = 0; j < pair->dimension; j++) {
        scales[j] = ldexp(1, roll_integer(pair->dice, -20, 7));
        shifts[j] = roll_integer(pair->dice, -far, far);
    }
    const Polyhedron *first = disguised(pair, 0, scales, shifts);
    const Polyhedron *second = disguised(pair, 1, scales, shifts);
    assert_same_sizes(first, pair->exact[0]);
    assert_same_sizes(polyhedron_sum(pair->arena, pair->budget, first, second),
                      polyhedron_sum(pair->arena, pair->budget, pair->exact[0], pair->exact[1]));
    assert_same_sizes(polyhedron_intersect(pair->arena, pair->budget, first, second),
                      polyhedron_intersect(pair->arena, pair->budget, pair->exact[0], pair->exact[1]));
}

TEST(units_and_a_far_origin_change_nothing_in_floating_point)
{
    for_random_pairs(arena, 6, check_disguise);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_descriptions_round_trip_and_agree_with_glpk),
        cmocka_unit_test(a_sum_is_the_hull_of_all_pairs_and_its_supports_add),
        cmocka_unit_test(erosion_undoes_a_sum),
        cmocka_unit_test(sets_intersect_exactly_if_no_distance_parts_them),
        cmocka_unit_test(a_projection_is_the_same_from_generators_and_from_an_oracle),
        cmocka_unit_test(units_and_a_far_origin_change_nothing_in_floating_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
