/* The problem is convex, so a point that meets its optimality conditions is the answer. */
#include "solve/equilibrium/equilibrium.h"
#include "solve/lp/clearance.h"
#include "support/testing.h"

enum { CASES = 3000, SPARE = 20 };
static const double PLAY = 0.01, LEAST_COMPLIANCE = 1e-7;

static Affine random_row(Arena *arena, Dice *dice, const ContactProblem *problem, double constant,
                         double size)
{
    Sum sum = {.arena = arena, .constant = constant};
    for (size_t k = 0; k < problem->unknowns.count; k++) {
        if (roll_integer(dice, 0, 3) > 0) {
            sum_add_term(&sum, size * roll_between(dice, -1, 1), k);
        }
    }
    return sum_finish(&sum);
}

/* Half-spaces, slabs, discs and balls; some rigid, some tight all round, and some given twice. */
static ContactProblem random_problem(Arena *arena, Dice *dice)
{
    ContactProblem problem = {.mode_count = (size_t)(roll_integer(dice, 0, 1) * roll_integer(dice, 1, 10)),
                              .stiffness = pow(10, roll_between(dice, 3, 6)),
                              .ease = 1e-10,
                              .spare = SPARE};
    for (size_t k = 0, size = problem.mode_count + (size_t)roll_integer(dice, 0, 6); k < size; k++) {
        PUSH(arena, problem.unknowns, k);
    }
    const int count = roll_integer(dice, 1, 10);
    const int rigid = roll_integer(dice, 0, 4);
    double *compliances = NEW(arena, double, (size_t)count);
    for (int i = 0; i < count; i++) {
        Cone cone = {.rank = (size_t)roll_integer(dice, 0, 3)};
        cone.rows[0] = random_row(arena, dice, &problem, PLAY * roll_between(dice, -0.2, 2),
                                  cone.rank == 0 ? 1 : 0.2 * (roll_integer(dice, 0, 4) == 0));
        for (size_t k = 1; k <= cone.rank; k++) {
            cone.rows[k] = random_row(arena, dice, &problem, PLAY * roll_between(dice, -1.5, 1.5), 1);
        }
        cone = i > 0 && roll_integer(dice, 0, 9) == 0 ? problem.cones.items[i - 1] : cone;
        PUSH(arena, problem.cones, cone);
        compliances[i] =
            roll_integer(dice, 1, 4) <= rigid ? 0 : LEAST_COMPLIANCE * pow(10, roll_between(dice, 0, 4));
    }
    problem.compliances = compliances;
    return problem;
}

/* Returns the sum of the forces. */
static double check_optimality(Arena *arena, const ContactProblem *problem, const Equilibrium *solver,
                               const double *point)
{
    Multipliers forces = {0};
    double total = 0;
    for (size_t i = 0; i < problem->cones.count; i++) {
        const Cone *cone = &problem->cones.items[i];
        const Multiplier force = equilibrium_force(solver, i);
        const double give = problem->compliances[i] * force.weight + problem->ease;
        assert_true(hypot(hypot(force.pull[0], force.pull[1]), force.pull[2]) <= force.weight * (1 + 1e-12));
        assert_true(cone_excess(cone, point) <= give + 1e-9 * PLAY);
        /* Complementarity: a force acts only where its contact is closed, and along the offset. */
        double work = force.weight * (affine_value(cone->rows[0], point) + give);
        for (size_t k = 0; k < cone->rank; k++) {
            work -= force.pull[k] * affine_value(cone->rows[1 + k], point);
        }
        assert_near(work, 0, 1e-8 * PLAY * force.weight);
        total += force.weight;
        PUSH(arena, forces, force);
    }
    const Affine pushes = multipliers_combine(arena, forces, problem->cones.items);
    for (size_t k = 0; k < problem->unknowns.count; k++) {
        assert_near(affine_factor(pushes, k), k < problem->mode_count ? problem->stiffness * point[k] : 0,
                    1e-6 * total + 1e-9 * PLAY / LEAST_COMPLIANCE);
    }
    return total;
}

static double rigid_clearance(Arena *arena, const ContactProblem *problem)
{
    Cones rigid = {0};
    for (size_t i = 0; i < problem->cones.count; i++) {
        if (problem->compliances[i] == 0) {
            PUSH(arena, rigid, problem->cones.items[i]);
        }
    }
    Lp *lp = clearance_new(arena, rigid.items, rigid.count, problem->unknowns, SPARE, TRUE_CIRCLES).lp;
    solve_or_fail(arena, lp, lp_full_goal());
    return lp_value(lp);
}

TEST(random_contacts_are_in_equilibrium_and_complementary)
{
    size_t loaded = 0;
    size_t impossible = 0;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        Arena *scratch = arena_new(arena);
        const ContactProblem problem = random_problem(scratch, &(Dice){seed});
        Equilibrium *solver = equilibrium_new(scratch, problem);
        double point[SPARE + 1] = {0};
        const EquilibriumStatus status = equilibrium_solve(solver, point);
        if (status == EQUILIBRIUM_STALLED) {
            fail_msg("case %zu stalled", (size_t)seed);
        }
        bool yields =
            cones_variables(scratch, problem.cones.items, problem.cones.count, (Span){0, problem.mode_count})
                .count > 0;
        for (size_t i = 0; i < problem.cones.count; i++) {
            yields = yields || problem.compliances[i] > 0;
        }
        if (status == EQUILIBRIUM_NONE) {
            assert_true(rigid_clearance(scratch, &problem) < 0);
            impossible++;
        } else if (yields) {
            loaded += check_optimality(scratch, &problem, solver, point) > 1e-3;
        }
        arena_free(scratch);
    }
    assert_true(loaded > CASES / 3 && impossible > CASES / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_contacts_are_in_equilibrium_and_complementary),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
