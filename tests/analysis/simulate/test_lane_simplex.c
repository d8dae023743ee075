/* The simplex in vector lanes against the judge, which test_screens.c compares with GLPK. */
#include "analysis/sampling/screens/screens.h"
#include "support/large_models.h"
#include "support/models.h"
#include "support/random_mechanism.h"

enum { HALVINGS = 32 };

/* Whether a block fits, or else whether a reach goes beyond its threshold. */
typedef struct {
    const LaneProblem *problem;
    Judge *judge;
    size_t block;
    Reach *reach;
    double threshold;
} Trial;

typedef struct {
    uint64_t asked, feasible, infeasible, edges;
} Score;

static void take(const Trial *trial, const float *inputs, size_t lane)
{
    for (size_t i = 0; i < trial->judge->plan->input_count; i++) {
        trial->judge->point[i] = inputs[i * BATCH + lane];
    }
}

static bool is_feasible(const Trial *trial, const float *inputs, size_t lane)
{
    take(trial, inputs, lane);
    return trial->reach != NULL ? reach_exceeds(trial->reach, trial->judge->point, trial->threshold)
                                : judge_fits(trial->judge, trial->block);
}

/* Returns the samples that are feasible, and takes from `asked` those of which the question makes no sense.
 */
static Mask compare(Arena *arena, const Trial *trial, const float *inputs, Mask *asked, Score *score)
{
    Mask feasible = 0;
    for (size_t lane = 0; lane < BATCH; lane++) {
        take(trial, inputs, lane);
        if (trial->reach != NULL && judge_assemble(trial->judge) != FIT_FREE) {
            *asked &= ~((Mask)1 << lane);
        }
        feasible |= (Mask)(has_lane(*asked, lane) && is_feasible(trial, inputs, lane)) << lane;
    }
    float *room = NEW(arena, float, lane_problem_room(trial->problem));
    for (size_t k = 0; kernel_at(k) != NULL; k++) {
        const Proofs proofs = kernel_at(k)->solve(trial->problem, inputs, *asked, room);
        assert_int_equal(proofs.feasible & ~feasible, 0);
        assert_int_equal(proofs.infeasible & (feasible | ~*asked), 0);
        score->asked += count_lanes(*asked);
        score->feasible += count_lanes(proofs.feasible);
        score->infeasible += count_lanes(proofs.infeasible);
    }
    return feasible;
}

static void blend(const Trial *trial, const float *inputs, const size_t ends[2], double share, float *lane)
{
    for (size_t i = 0; i < trial->judge->plan->input_count; i++) {
        lane[i * BATCH] =
            (float)((1 - share) * inputs[i * BATCH + ends[0]] + share * inputs[i * BATCH + ends[1]]);
    }
}

/* Rounding matters only at the edge. So this finds it between two samples, and closes in on it from both
 * sides. */
static void compare_at_edge(Arena *arena, const Trial *trial, const float *inputs, const size_t ends[2])
{
    float *near = NEW(arena, float, floats_drawn(trial->judge->plan->input_count));
    double edge = 0.5;
    for (int halving = 2; halving < HALVINGS; halving++) {
        blend(trial, inputs, ends, edge, near);
        edge += ldexp(is_feasible(trial, near, 0) ? 1 : -1, -halving);
    }
    for (int lane = 0; lane < BATCH; lane++) {
        const double share = edge + (lane % 2 == 0 ? 1 : -1) * exp2(-6 - 0.3 * lane);
        blend(trial, inputs, ends, fmin(fmax(share, 0), 1), near + lane);
    }
    compare(arena, trial, near, &(Mask){~(Mask)0}, &(Score){0});
}

static void examine(Arena *arena, const Trial *trial, Score *score)
{
    const size_t count = trial->judge->plan->input_count;
    float *inputs = NEW(arena, float, floats_drawn(count));
    for (uint64_t batch = 0; batch < 2 && trial->problem != NULL; batch++) {
        kernel_at(0)->draw((Stream){3, 0}, batch, count, inputs);
        Mask asked = batch == 0 ? ~(Mask)0 : 0xF0F1F3F7FF7FFF31;
        Mask feasible = compare(arena, trial, inputs, &asked, score);
        Mask infeasible = asked & ~feasible;
        if (feasible != 0 && infeasible != 0) {
            compare_at_edge(arena, trial, inputs, (size_t[]){take_lane(&feasible), take_lane(&infeasible)});
            score->edges++;
        }
    }
}

static const LaneProblem *problem_of(const Screen *screen)
{
    return screen->probes.count > 0 ? screen->probes.items[0].necessary : NULL;
}

static void examine_model(Arena *arena, const ptol_model *model, Polygon polygon, Score *score)
{
    const Plan *plan = plan_new(arena, system_compile(arena, model, AS_DRAWN), polygon);
    Judge *judge = judge_new(arena, plan);
    const Screens *screens = screens_new(arena, judge, 1);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        examine(arena, &(Trial){.problem = problem_of(&screens->fits[i]), .judge = judge, .block = i}, score);
    }
    for (size_t i = 0; i < 2 * plan->system->outputs.count; i++) {
        const Side *side = &judge->sides[i / 2][i % 2];
        for (size_t k = 0; side->threshold < INFINITY && k < side->reaches.count; k++) {
            examine(arena,
                    &(Trial){problem_of(&screens->meets[i / 2][i % 2].items[k]), judge, 0,
                             &side->reaches.items[k], side->threshold},
                    score);
        }
    }
}

static void assert_settles(Score score, double share)
{
    assert_true(score.feasible > 0 && score.infeasible > 0 && score.edges > 0);
    assert_true((double)(score.feasible + score.infeasible) >= share * (double)score.asked);
}

TEST(it_agrees_with_the_judge_on_random_mechanisms_and_settles_most_samples)
{
    Score score = {0};
    for (uint64_t seed = 100; seed < 112; seed++) {
        Arena *scratch = arena_new(arena);
        examine_model(scratch, model_of(scratch, "%scp: 0.5\n", random_mechanism(scratch, seed, (Pose){0})),
                      TRUE_CIRCLES, &score);
        arena_free(scratch);
    }
    assert_settles(score, 0.95);
}

TEST(and_with_many_unknowns_or_many_constraints)
{
    const ptol_model *models[] = {example_model(arena, "spindle.yaml", "t=0.05 side=0.04"),
                                  model_of(arena, "%s", ring_of_pins(arena, 70, 0.02))};
    for (size_t i = 0; i < COUNT(models); i++) {
        Score score = {0};
        examine_model(arena, models[i], TRUE_CIRCLES, &score);
        assert_settles(score, 0.95);
    }
}

TEST(and_on_a_mesh)
{
    Text text = {.arena = arena};
    text_add(&text,
             "polytol: 1\nvariables: {r: 1 ±0.9, a: 0 ±1, b: 0 ±1, c: 0 ±1}\ngaps: [x, y]\nconstraints:\n");
    for (int i = 0; i < 101; i++) {
        const double angle = 2 * M_PI * i / 101;
        text_add(&text, "  side%d: (%.9f) * x + (%.9f) * y <= r + (%.9f) * a + (%.9f) * b + (%.9f) * c\n", i,
                 cos(angle), sin(angle), cos(3 * angle), sin(3 * angle), cos(2 * angle));
    }
    text_add(&text, "requirements: {tip: {value: x, max: 0.6}}\n");
    Score score = {0};
    examine_model(arena, model_of(arena, "%s", text_string(&text)), TRUE_CIRCLES, &score);
    assert_settles(score, 0.95);
}

/* Flat stops are solved to the last bit, and at these sizes that is far more than the allowance. */
TEST(and_where_rounding_would_tip_the_balance)
{
    Score score = {0};
    for (int play = 20; play < 30; play++) {
        const ptol_model *model =
            model_of(arena,
                     "polytol: 1\nvariables: {a: 700 ±90, b: 690 ±70, c: 710 ±80}\ngaps: [g]\n"
                     "constraints: {left: g >= a - %d, right: g <= (b + 2*c) / 3 + 7}\n"
                     "requirements: {tip: {value: g - c, max: 9}}\n",
                     play);
        examine_model(arena, model, TRUE_CIRCLES, &score);
    }
    assert_settles(score, 0.95);
}

TEST(a_polygon_is_held_between_two_circles)
{
    const ptol_model *model = model_of(arena, "%s", ring_of_pins(arena, 5, 0.03));
    const Polygon polygons[] = {{4, 1}, {5, cos(M_PI / 5)}, {40, 1}};
    for (size_t i = 0; i < COUNT(polygons); i++) {
        Score score = {0};
        examine_model(arena, model, polygons[i], &score);
        assert_settles(score, 0.5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_agrees_with_the_judge_on_random_mechanisms_and_settles_most_samples),
        cmocka_unit_test(and_with_many_unknowns_or_many_constraints),
        cmocka_unit_test(and_on_a_mesh),
        cmocka_unit_test(and_where_rounding_would_tip_the_balance),
        cmocka_unit_test(a_polygon_is_held_between_two_circles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
