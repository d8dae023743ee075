/* What must not matter: where a mechanism stands, which way it faces, and the order of its text. */
#include "support/models.h"
#include "support/random_mechanism.h"

static void assert_same_worst_case(const ptol_check_result *first, const ptol_check_result *second,
                                   double margin)
{
    assert_int_equal(first->summary->mobility, second->summary->mobility);
    assert_int_equal(first->summary->hyperstatic_degree, second->summary->hyperstatic_degree);
    /* The least clearance is found by a search. Where that falls short of the bound, it is only known to lie
     * between. */
    const double open = fmax(first->assembly->value - first->assembly->bound,
                             second->assembly->value - second->assembly->bound);
    assert_near(first->assembly->value, second->assembly->value, margin + open / 100);
    if (fabs(first->assembly->value) > open) {
        assert_int_equal(first->assembly->verdict, second->assembly->verdict);
    }
    for (size_t i = 0; i < first->requirement_count; i++) {
        assert_int_equal(first->requirements[i]->verdict, second->requirements[i]->verdict);
        assert_near(first->requirements[i]->min->value, second->requirements[i]->min->value, margin);
        assert_near(first->requirements[i]->max->value, second->requirements[i]->max->value, margin);
    }
}

TEST(moving_turning_and_reordering_change_no_worst_case)
{
    Dice dice = {1};
    for (uint64_t seed = 0; seed < 8; seed++) {
        Arena *scratch = arena_new(arena);
        const ptol_check_result *plain =
            checked(scratch, model_of(scratch, "%s", random_mechanism(scratch, seed, (Pose){0})));
        Pose pose = random_pose(&dice);
        pose.decimals = seed % 4 == 3 ? 4 : 0;
        assert_same_worst_case(
            plain, checked(scratch, model_of(scratch, "%s", random_mechanism(scratch, seed, pose))),
            pose.decimals > 0 ? 2e-5 : 1e-7);
        arena_free(scratch);
    }
}

/* Returns whether the rate is far enough from 0 and 1 for that to mean something. */
static bool assert_same_rate(const ptol_rate *first, const ptol_rate *second, uint64_t samples)
{
    const double pooled = (first->failure + second->failure) / 2;
    assert_near(first->failure, second->failure, 4.5 * sqrt(2 * pooled * (1 - pooled) / (double)samples));
    return pooled > 0.01 && pooled < 0.99;
}

TEST(nor_any_rate_beyond_its_sampling_error)
{
    Dice dice = {2};
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = 4000;
    options.statistics_samples = 1;
    size_t telling = 0;
    for (uint64_t seed = 20; seed < 28; seed++) {
        Arena *scratch = arena_new(arena);
        const ptol_simulation *results[2];
        for (size_t i = 0; i < 2; i++) {
            const char *text = random_mechanism(scratch, seed, i == 0 ? (Pose){0} : random_pose(&dice));
            results[i] = simulated_with(scratch, model_of(scratch, "%scp: 0.22\n", text), options);
        }
        telling += assert_same_rate(results[0]->assembly, results[1]->assembly, options.samples);
        for (size_t i = 0; i < results[0]->requirement_count; i++) {
            telling += assert_same_rate(results[0]->requirements[i]->rate, results[1]->requirements[i]->rate,
                                        options.samples);
        }
        arena_free(scratch);
    }
    assert_true(telling >= 12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moving_turning_and_reordering_change_no_worst_case),
        cmocka_unit_test(nor_any_rate_beyond_its_sampling_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
