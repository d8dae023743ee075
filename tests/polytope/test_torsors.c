/* Polyhedra as tolerancing makes them: six dimensions, free motions, oblique axes and rounded numbers. */
#include "support/polyhedra.h"

static AxisZone roll_zone(Dice *dice, Vector axis)
{
    AxisZone zone = {.axis = axis, .length = roll_between(dice, 5, 80)};
    zone.play = roll_between(dice, 0.005, 0.1);
    zone.sides = (size_t)roll_integer(dice, 3, 7);
    zone.at.x = roll_between(dice, -50, 50);
    zone.at.y = roll_between(dice, -50, 50);
    zone.at.z = roll_between(dice, -50, 50);
    return zone;
}

/* (axis + axis) & (disc + disc) + axis, all along one oblique direction. Rounds unless `digits` is 0. */
static const Polyhedron *oblique_rotor(Arena *arena, Dice dice, int digits)
{
    Vector axis = {0, 0, 1};
    axis.x = roll_between(&dice, -2, 2);
    axis.y = roll_between(&dice, -2, 2);
    const Polyhedron *zones[5];
    for (size_t k = 0; k < COUNT(zones); k++) {
        const PolyListing listing = (k == 2 || k == 3 ? disc_zone : axis_zone)(arena, roll_zone(&dice, axis));
        zones[k] = digits > 0 ? built_from_digits(arena, listing, digits) : built(arena, &listing);
        assert_int_equal(zones[k]->info.lines, k == 2 || k == 3 ? 3 : 2);
    }
    const Polyhedron *loop = polyhedron_intersect(
        arena, usual_budget(arena), polyhedron_sum(arena, usual_budget(arena), zones[0], zones[1]),
        polyhedron_sum(arena, usual_budget(arena), zones[2], zones[3]));
    return polyhedron_sum(arena, usual_budget(arena), loop, zones[4]);
}

TEST(eight_digits_give_the_freedoms_and_supports_of_sixteen)
{
    for (uint64_t seed = 1; seed <= 40; seed++) {
        const Polyhedron *precise = oblique_rotor(arena, (Dice){seed}, 0);
        const Polyhedron *rounded = oblique_rotor(arena, (Dice){seed}, 8);
        /* Three parallel axes leave only the two tilts. */
        assert_int_equal(precise->info.lines, 4);
        assert_int_equal(rounded->info.lines, 4);
        for (size_t i = 0; i < precise->info.facets; i++) {
            const Row facet = rows_at(precise->facets, i);
            double outward[6];
            for (size_t j = 0; j < 6; j++) {
                outward[j] = -facet.values[j + 1];
            }
            assert_near(polyhedron_support(arena, rounded, outward).value, facet.values[0],
                        1e-5 * facet.values[0]);
        }
    }
}

/* Heptagons that are turned against each other meet in very short edges. */
static const Polyhedron *heptagon_rotor(Arena *arena, int digits)
{
    const AxisZone shapes[] = {{{0, 0, 3}, {0, 0, 1}, 10, 0.05, 7},
                               {{0, 0, 13}, {0, 0, -1}, 10, 0.05, 7},
                               {{0, 0, 0}, {0, 0, 1}, 3, 0.1, 7},
                               {{0, 0, 0}, {0, 0, 1}, 3, 0.05, 7}};
    const Polyhedron *zones[COUNT(shapes)];
    for (size_t k = 0; k < COUNT(shapes); k++) {
        zones[k] = built_from_digits(arena, (k == 2 ? disc_zone : axis_zone)(arena, shapes[k]), digits);
    }
    const Polyhedron *radial = polyhedron_sum(arena, usual_budget(arena), zones[0], zones[1]);
    return polyhedron_sum(arena, usual_budget(arena),
                          polyhedron_intersect(arena, usual_budget(arena), radial, zones[2]), zones[3]);
}

TEST(short_edges_keep_their_direction_in_eight_digits)
{
    assert_same_sizes(heptagon_rotor(arena, 8), heptagon_rotor(arena, 17));
}

/* A pin and a pin across it, in fractions of 1/64, so that both arithmetics see the same numbers. */
static PolyListing bounded_joint(Arena *arena, double x, double lean, bool exact)
{
    PolyListing rows = axis_zone(arena, (AxisZone){{x, 0, 0}, {0, lean, 1}, 30, 0.0625, 4});
    rows_add_all(rows.rows, axis_zone(arena, (AxisZone){{0, 20, x}, {1, 0, 0}, 16, 0.03125, 3}).rows);
    for (size_t i = 0; i < rows.rows->count * rows.rows->width; i++) {
        rows.rows->values[i] = round(rows.rows->values[i] * 64) / 64;
    }
    rows.rows = rows_copy(arena, rows.rows, exact);
    rows.linear = rows_copy(arena, rows.linear, exact);
    return rows;
}

static const Polyhedron *joint_sum(Arena *arena, bool exact, size_t threads)
{
    ptol_polyhedron_options options = ptol_polyhedron_defaults();
    options.threads = threads;
    const PolyBudget budget = poly_budget(arena, &options);
    const PolyListing first = bounded_joint(arena, 0, 0, exact);
    const PolyListing second = bounded_joint(arena, 24, 0.75, exact);
    return polyhedron_sum(arena, &budget, built(arena, &first), built(arena, &second));
}

TEST(a_bounded_sum_is_the_same_in_any_arithmetic_threads_or_description)
{
    const Polyhedron *alone = joint_sum(arena, ROUNDED_ROWS, 1);
    const Polyhedron *shared = joint_sum(arena, ROUNDED_ROWS, 3);
    const Polyhedron *exact = joint_sum(arena, EXACT_ROWS, 2);
    assert_true(alone->info.lines == 0 && alone->info.vertices > 500);
    assert_same_sizes(alone, exact);
    assert_same_sizes(alone, shared);
    assert_memory_equal(alone->facets->values, shared->facets->values,
                        alone->info.facets * 7 * sizeof(double));
    const PolyListing operands[] = {bounded_joint(arena, 0, 0, ROUNDED_ROWS),
                                    bounded_joint(arena, 24, 0.75, ROUNDED_ROWS)};
    Dice dice = {7};
    for (int i = 0; i < 50; i++) {
        double direction[6];
        roll_direction(&dice, 6, direction);
        assert_near(polyhedron_support(arena, alone, direction).value,
                    glpk_support(&operands[0], direction) + glpk_support(&operands[1], direction), 1e-9);
    }
    /* It is large enough for the walk from ray to ray to overtake the cuts. */
    const PolyListing facets = listing_of(arena, exact, PTOL_HALF_SPACES);
    const PolyListing vertices = listing_of(arena, alone, PTOL_GENERATORS);
    assert_same_sizes(built(arena, &facets), exact);
    assert_same_sizes(built(arena, &vertices), exact);
}

TEST(moving_torsors_gives_the_zone_as_seen_from_the_new_point)
{
    const PolyListing here = axis_zone(arena, (AxisZone){{1, 2, 3}, {1, 1, 2}, 25, 0.02, 6});
    const PolyListing there = axis_zone(arena, (AxisZone){{1 - 12, 2 + 7, 3 - 40}, {1, 1, 2}, 25, 0.02, 6});
    const Polyhedron *moved = polyhedron_move(arena, built(arena, &here), (double[]){12, -7, 40});
    assert_same_set(arena, moved, built(arena, &there));
    assert_false(polyhedron_contains(arena, usual_budget(arena), built(arena, &here), moved).holds);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eight_digits_give_the_freedoms_and_supports_of_sixteen),
        cmocka_unit_test(short_edges_keep_their_direction_in_eight_digits),
        cmocka_unit_test(a_bounded_sum_is_the_same_in_any_arithmetic_threads_or_description),
        cmocka_unit_test(moving_torsors_gives_the_zone_as_seen_from_the_new_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
