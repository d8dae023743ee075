/* Large blocks, against the dense simplex, which shares no step with their sparse layout. */
#include "analysis/sampling/sampler.h"
#include "support/assemblies.h"
#include "support/models.h"

static Tally tally_of(Arena *arena, const Plan *plan, const Screens *screens, Sampling sampling)
{
    sampling.seed = 3;
    sampling.keeps_clearances = true;
    sampling.failures_kept = 20;
    return run_samples(arena, plan, screens, sampling);
}

static void assert_same_values(const double *found, const double *expected, uint64_t count, double within)
{
    for (size_t i = 0; expected != NULL && i < count; i++) {
        assert_true(found[i] == expected[i] || fabs(found[i] - expected[i]) <= within ||
                    (isnan(found[i]) && isnan(expected[i])));
    }
}

/* Returns the judge's tally. */
static Tally compare(Arena *arena, const char *text, Polygon polygon, uint64_t samples, double within)
{
    const System *system = system_compile(arena, model_of(arena, "%s", text), AS_DRAWN);
    const Plan *plan = plan_new(arena, system, polygon);
    Judge *judge = judge_new(arena, plan);
    Sampling sampling = {.samples = samples, .threads = 1, .valued = 6, .kernel = kernel_at(0)};
    const Tally judged = tally_of(arena, plan, screens_none(arena, judge), sampling);
    const Screens *screens = screens_new(arena, judge, 200);
    assert_non_null(screens->layout);
    const Tally first = tally_of(arena, plan, screens, sampling);
    for (size_t k = 1; (sampling.kernel = kernel_at(k - 1)) != NULL; k++) {
        sampling.threads = k;
        const Tally tally = k > 1 ? tally_of(arena, plan, screens, sampling) : first;
        assert_memory_equal(tally.events, judged.events, event_count(system) * sizeof(uint64_t));
        assert_memory_equal(tally.jams_by_joint, first.jams_by_joint, system->joint_count * sizeof(uint64_t));
        assert_same_values(tally.clearances, judged.clearances, sampling.valued, 1e-7);
        for (size_t i = 0; i < 2 * system->outputs.count; i++) {
            assert_same_values(tally.values[i / 2][i % 2], judged.values[i / 2][i % 2], sampling.valued,
                               within);
            assert_same_values(tally.values[i / 2][i % 2], first.values[i / 2][i % 2], sampling.valued, 0);
        }
    }
    return judged;
}

TEST(a_gearbox_gets_the_verdicts_of_the_simplex)
{
    const Tally tally = compare(arena, gearbox_text(arena, 7, 0.1), TRUE_CIRCLES, 300, 1e-6);
    assert_in_range(tally.events[EVENT_BROKEN], 30, 270);
}

TEST(a_ladder_gets_them_with_circles_and_with_polygons)
{
    const char *text = edited(arena, ladder_text(arena, 6, 0.04), "max: 0.062", "max: 0.05");
    const Tally round = compare(arena, text, TRUE_CIRCLES, 300, 1e-6);
    assert_in_range(round.events[EVENT_JAMMED], 20, 280);
    assert_in_range(round.events[EVENT_BROKEN], 20, 280);
    assert_true(compare(arena, text, (Polygon){5, 0.8}, 300, 1e-6).events[EVENT_JAMMED] > 20);
}

TEST(so_does_a_requirement_that_feels_every_joint)
{
    const Tally tally = compare(arena, tiles_text(arena, 4, 0.02, 0.2), TRUE_CIRCLES, 100, 1e-6);
    assert_in_range(tally.events[EVENT_BROKEN], 5, 95);
}

TEST(so_does_a_radial_requirement)
{
    const char *text = text_format(
        arena,
        "%s  centring: {type: radial, of: rung2.hole0, from: left2.pin0, axis: [0, 0, 1], max: 0.025}\n",
        ladder_text(arena, 4, 0.02));
    assert_in_range(compare(arena, text, TRUE_CIRCLES, 100, 1e-4).events[EVENT_OUTPUT + 3], 5, 95);
}

/* In some of the sets, the first gear is tight on its shaft, and its contacts leave no room at all. */
TEST(so_do_fits_without_play)
{
    const char *text = edited(arena, gearbox_text(arena, 7, 0.1), "length: 30, diameter: 30 g6",
                              "length: 30, diameter: 30 k6");
    text = edited(arena, text, "shaft0.seat0]", "shaft0.seat0], contact: press");
    assert_in_range(compare(arena, text, TRUE_CIRCLES, 200, 1e-6).events[EVENT_BROKEN], 10, 190);
}

/* Long enough for patches, which then settle most misfits, and find where most jams are. */
TEST(patches_blame_the_joints_that_the_simplex_does)
{
    const System *system =
        system_compile(arena, model_of(arena, "%s", ladder_text(arena, 14, 0.03)), AS_DRAWN);
    const Plan *plan = plan_new(arena, system, TRUE_CIRCLES);
    Judge *judge = judge_new(arena, plan);
    const Screens *screens = screens_new(arena, judge, 0);
    const Sampling sampling = {.samples = 128, .threads = 1, .kernel = kernel_at(0)};
    assert_true(screens->layout->blocks[0].patches.count > 0 && screens->layout->panels.count > 0);
    const Tally judged = tally_of(arena, plan, screens_none(arena, judge), sampling);
    const Tally patched = tally_of(arena, plan, screens, sampling);
    assert_in_range(judged.events[EVENT_JAMMED], 10, 100);
    assert_memory_equal(patched.events, judged.events, event_count(system) * sizeof(uint64_t));
    assert_memory_equal(patched.jams_by_joint, judged.jams_by_joint, system->joint_count * sizeof(uint64_t));
}

static double cost_of_a_step(Arena *arena, int bays)
{
    const ptol_model *model = model_of(arena, "%s", ladder_text(arena, bays, 0.02));
    const Plan *plan = plan_of_deviations(arena, system_compile(arena, model, AS_DRAWN), TRUE_CIRCLES);
    return (double)sparse_layout_new(arena, judge_new(arena, plan))->blocks[0].program->pattern->update_count;
}

static double terms_to_place(Arena *arena, int shafts)
{
    const ptol_model *model = model_of(arena, "%s", gearbox_text(arena, shafts, 0.06));
    const Plan *plan = plan_new(arena, system_compile(arena, model, AS_DRAWN), TRUE_CIRCLES);
    const SparseLayout *layout = screens_new(arena, judge_new(arena, plan), 0)->layout;
    size_t terms = 0;
    for (size_t i = 0; i < layout->panels.count; i++) {
        terms += layout->panels.items[i].count;
    }
    return (double)terms;
}

/* Every bore stands on the same dowels, so a condensed row has a term for each bore before it. */
TEST(rows_on_one_datum_share_their_sums)
{
    assert_true(terms_to_place(arena, 20) < 2.6 * terms_to_place(arena, 10));
}

TEST(the_factors_of_a_long_loop_grow_as_it_does)
{
    assert_true(cost_of_a_step(arena, 16) < 2.6 * cost_of_a_step(arena, 8));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gearbox_gets_the_verdicts_of_the_simplex),
        cmocka_unit_test(a_ladder_gets_them_with_circles_and_with_polygons),
        cmocka_unit_test(so_does_a_requirement_that_feels_every_joint),
        cmocka_unit_test(so_does_a_radial_requirement),
        cmocka_unit_test(so_do_fits_without_play),
        cmocka_unit_test(patches_blame_the_joints_that_the_simplex_does),
        cmocka_unit_test(rows_on_one_datum_share_their_sums),
        cmocka_unit_test(the_factors_of_a_long_loop_grow_as_it_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
