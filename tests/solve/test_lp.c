#include "solve/elimination.h"
#include "solve/lp/clearance.h"
#include "support/glpk_cones.h"
#include "support/testing.h"

enum { DATA = 2 };

/* Small whole numbers, many zeros and repeated rows make ties everywhere. */
static Affine random_row(Arena *arena, Dice *dice, size_t variables, int constant)
{
    Sum sum = {.arena = arena, .constant = constant};
    for (size_t i = 0; i < variables; i++) {
        sum_add_term(&sum, roll_integer(dice, 0, 2) == 0 ? 0 : roll_integer(dice, -2, 2), i);
    }
    return sum_finish(&sum);
}

static Cones random_cones(Arena *arena, Dice *dice, size_t variables, int most_rank)
{
    Cones cones = {0};
    for (int i = roll_integer(dice, 1, 3 * (int)variables); i > 0; i--) {
        Cone cone = {.rank = (size_t)roll_integer(dice, 0, most_rank)};
        const bool plain = cone.rank > 0 && roll_integer(dice, 0, 2) > 0;
        cone.rows[0] = random_row(arena, dice, plain ? DATA : variables, roll_integer(dice, 0, 4));
        for (size_t row = 1; row <= cone.rank; row++) {
            cone.rows[row] =
                random_row(arena, dice, variables, roll_integer(dice, -1, 1) * roll_integer(dice, 0, 1));
        }
        cone = cones.count > 0 && roll_integer(dice, 0, 7) == 0 ? cones.items[0] : cone;
        PUSH(arena, cones, cone);
    }
    return cones;
}

static Indices all_of(Arena *arena, Span span)
{
    Indices indices = {0};
    for (size_t i = span.first; i < span.end; i++) {
        PUSH(arena, indices, i);
    }
    return indices;
}

/* As GLPK gives it: infinite if unbounded, minus infinity if infeasible. */
static double our_maximum(Lp *lp, bool bounded, const double *point)
{
    lp_load(lp, point, 0);
    const LpStatus status = lp_solve(lp, lp_full_goal());
    assert_true(status == LP_OPTIMAL || status == LP_INFEASIBLE);
    return status == LP_INFEASIBLE ? -INFINITY : bounded ? lp_value(lp) : INFINITY;
}

TEST(thousands_of_degenerate_problems_agree_with_glpk_from_warm_starts)
{
    size_t outcomes[3] = {0};
    for (uint64_t seed = 0; seed < 3000; seed++) {
        Arena *scratch = arena_new(arena);
        Dice dice = {seed};
        const Span unknowns = {DATA, DATA + (size_t)roll_integer(&dice, 1, 7)};
        const Cones cones = random_cones(scratch, &dice, unknowns.end, 2);
        const Affine objective = affine_within(random_row(scratch, &dice, unknowns.end, 0), unknowns);
        const size_t facets = (size_t)roll_integer(&dice, 3, 12);
        const Polygon polygon = {facets, seed % 2 == 0 ? 1 : cos(M_PI / (double)facets)};
        Reference *reference = reference_new(scratch, cones.items, cones.count, unknowns, polygon);
        Lp *lp = lp_new(scratch, cones.items, cones.count, all_of(scratch, unknowns), polygon);
        const bool bounded = lp_set_objective(lp, objective);
        if (!bounded) {
            lp_set_objective(lp, affine_constant(0));
        }
        for (int turn = 0; turn < 3; turn++) {
            const double point[DATA] = {turn * roll_integer(&dice, -1, 1) / 2.0,
                                        turn * roll_integer(&dice, -1, 1) / 4.0};
            const double expected = reference_maximum(reference, objective, point);
            assert_near(our_maximum(lp, bounded, point), expected,
                        isfinite(expected) ? 1e-8 * (1 + fabs(expected)) : 0);
            outcomes[isfinite(expected) ? 0 : expected > 0 ? 1 : 2]++;
        }
        arena_free(scratch);
    }
    for (size_t i = 0; i < 3; i++) {
        assert_true(outcomes[i] > 500);
    }
}

/* With so many cones, only some are watched. */
TEST(a_ring_of_discs_agrees_with_glpk_and_rough_solves_enclose_its_optimum)
{
    enum { DISCS = 60, OFFSETS = 2 * DISCS };
    const Span unknowns = {OFFSETS, OFFSETS + 3};
    const Polygon polygon = {8, cos(M_PI / 8)};
    Cone cones[DISCS];
    for (size_t i = 0; i < DISCS; i++) {
        cones[i] = (Cone){2, {affine_constant(1)}};
        for (size_t k = 0; k < 2; k++) {
            Sum sum = {.arena = arena};
            sum_add_term(&sum, 1, 2 * i + k);
            sum_add_term(&sum, 1, OFFSETS + k);
            sum_add_term(&sum, sin((double)i + (double)k * M_PI / 2), OFFSETS + 2);
            cones[i].rows[1 + k] = sum_finish(&sum);
        }
    }
    const Affine objective =
        affine_add(arena, affine_variable(arena, 1, OFFSETS), 0.3, affine_variable(arena, 1, OFFSETS + 1));
    Reference *reference = reference_new(arena, cones, DISCS, unknowns, polygon);
    Lp *faceted = lp_new(arena, cones, DISCS, all_of(arena, unknowns), polygon);
    Lp *round = lp_new(arena, cones, DISCS, all_of(arena, unknowns), TRUE_CIRCLES);
    assert_true(lp_set_objective(faceted, objective) && lp_set_objective(round, objective));
    Dice dice = {5};
    size_t enclosed = 0;
    for (int turn = 0; turn < 100; turn++) {
        double point[OFFSETS];
        for (size_t i = 0; i < OFFSETS; i++) {
            point[i] = roll_between(&dice, -0.6, 0.6);
        }
        assert_near(our_maximum(faceted, true, point), reference_maximum(reference, objective, point), 1e-8);
        lp_load(round, point, 0);
        assert_int_equal(lp_solve_roughly(round, -INFINITY, 1e-3), LP_OPTIMAL);
        const double bounds[] = {lp_value_reached(round), lp_value(round)};
        const double optimum = our_maximum(round, true, point);
        assert_true(bounds[0] <= optimum + 1e-9 && optimum <= bounds[1] + 1e-9);
        enclosed += bounds[0] > optimum - 0.02;
    }
    assert_true(enclosed > 50);
}

TEST(true_circles_lie_between_glpk_s_inner_and_outer_polygons_with_a_matching_dual)
{
    enum { FACETS = 96 };
    size_t compared = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        Arena *scratch = arena_new(arena);
        Dice dice = {seed + 10000};
        const Span unknowns = {DATA, DATA + (size_t)roll_integer(&dice, 1, 6)};
        const Cones cones = random_cones(scratch, &dice, unknowns.end, 2);
        const Clearance clearance = clearance_new(scratch, cones.items, cones.count,
                                                  all_of(scratch, unknowns), unknowns.end, TRUE_CIRCLES);
        double *point = NEW(scratch, double, unknowns.end + 1);
        const Affine objective = affine_variable(scratch, 1, unknowns.end);
        const Polygon polygons[] = {{FACETS, cos(M_PI / FACETS)}, {FACETS, 1}};
        double bounds[2];
        for (size_t i = 0; i < 2; i++) {
            bounds[i] = reference_maximum(
                reference_clearance_new(scratch, cones.items, cones.count, unknowns, polygons[i]), objective,
                point);
        }
        if (isfinite(bounds[1])) {
            assert_false(clearance.unlimited);
            const double ours = our_maximum(clearance.lp, true, point);
            assert_true(ours >= bounds[0] - 1e-8 && ours <= bounds[1] + 1e-8);
            lp_solution(clearance.lp, point);
            for (size_t i = 0; i < cones.count; i++) {
                assert_true(cone_excess(&cones.items[i], point) <= -ours + 1e-8);
            }
            const Affine dual =
                multipliers_combine(scratch, lp_multipliers(scratch, clearance.lp), cones.items);
            assert_near(affine_largest_factor(affine_within(dual, unknowns)), 0, 1e-8);
            /* A few problems have their optimum only at infinity, where rounding grows with the point. */
            double farthest = 0;
            for (size_t i = unknowns.first; i < unknowns.end; i++) {
                farthest = fmax(farthest, fabs(point[i]));
            }
            assert_near(dual.constant, ours, 1e-8 + 1e-13 * farthest);
            compared++;
        } else if (isinf(bounds[0])) {
            assert_true(clearance.unlimited);
        }
        arena_free(scratch);
    }
    assert_true(compared > 300);
}

/* The gaps t + x r + y s round a rim, and one whose constant the others cannot make. */
TEST(a_few_forms_span_all_the_points_of_a_face)
{
    Forms forms = {0};
    for (int i = 0; i < 100; i++) {
        PUSH(arena, forms, affine_of_factors(arena, (const double[]){1, 900 + 2 * cos(i), 2 * sin(i)}, 3));
    }
    assert_int_equal(spanning_forms(arena, forms, 3).count, 3);
    forms.items[50].constant = 1e-7;
    const Forms spanning = spanning_forms(arena, forms, 3);
    assert_int_equal(spanning.count, 4);
    assert_int_equal(eliminate(arena, spanning.items, 4, (Span){0, 3}).rank, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thousands_of_degenerate_problems_agree_with_glpk_from_warm_starts),
        cmocka_unit_test(a_ring_of_discs_agrees_with_glpk_and_rough_solves_enclose_its_optimum),
        cmocka_unit_test(true_circles_lie_between_glpk_s_inner_and_outer_polygons_with_a_matching_dual),
        cmocka_unit_test(a_few_forms_span_all_the_points_of_a_face),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
