/* Every method gives one result, however its work is shared out or broken off. */
#include "base/file.h"
#include "support/models.h"
#include "support/program.h"
#include "support/team.h"

#define DISC                                                                                                 \
    "polytol: 1\nvariables: {a: {normal: [0, 1]}, b: {normal: [0, 1]}}\n"                                    \
    "constraints: {hole: 'hypot(a, b) <= %g'}\nrequirements: {r: {value: a + b, max: %g}}\n"

typedef struct {
    const ptol_model *model;
    ptol_simulate_options options;
    ptol_estimator estimator;
} Study;

enum { AUTOMATIC, SUBSET, BRACKET, STUDIES };

static Study study_of(Arena *arena, size_t which)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.statistics_samples = 64;
    options.threads = 1;
    if (which == AUTOMATIC) {
        options.precision = 0.004;
        return (Study){model_of(arena, DISC, 5.5, 6.0), options, PTOL_ESTIMATOR_IMPORTANCE};
    }
    if (which == BRACKET) {
        options.polygon = PTOL_POLYGON_BRACKET;
        options.facets = 8;
        options.samples = 200001;
        return (Study){example_model(arena, "two-pin-planar.yaml", ""), options, PTOL_ESTIMATOR_BRACKET};
    }
    /* Measured values have no slopes, and so no modes. */
    const char *lot = scratch_file(arena, "lot.csv", "x\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n");
    options.method = PTOL_METHOD_RARE;
    options.samples = 10000;
    return (Study){
        model_of(arena,
                 "polytol: 1\nvariables: {a: {measured: {file: %s, column: x}}, b: {normal: [0, 1]}}\n"
                 "requirements: {r: {value: a + b, max: 13.5}}\n",
                 lot),
        options, PTOL_ESTIMATOR_SUBSET};
}

/* One thread reports each piece that it runs. */
typedef struct {
    ptol_progress progress;
    ptol_context *context;
    size_t pieces, last_piece; /* after which it interrupts, unless that is 0 */
    ptol_status status;
    ptol_rate overall;
    bool interrupted;
} Watch;

static void count_piece(ptol_progress *progress, uint64_t done, uint64_t total)
{
    Watch *watch = (Watch *)progress;
    (void)done;
    (void)total;
    if (++watch->pieces == watch->last_piece) {
        ptol_context_interrupt(watch->context);
    }
}

static Watch watched(ptol_context *context, const Study *study, size_t last_piece)
{
    Watch watch = {.progress = {count_piece}, .context = context, .last_piece = last_piece};
    ptol_simulation *result = NULL;
    ptol_context_set_progress(context, &watch.progress);
    watch.status = ptol_simulate(context, study->model, &study->options, &result);
    ptol_context_set_progress(context, NULL);
    if (watch.status == PTOL_OK) {
        watch.overall = *result->overall;
        watch.interrupted = result->interrupted;
        ptol_simulation_free(result);
    }
    return watch;
}

static Watch alone(const Study *study, size_t last_piece)
{
    ptol_context *context = ptol_context_new();
    const Watch watch = watched(context, study, last_piece);
    ptol_context_free(context);
    return watch;
}

typedef struct {
    Teamwork work;
    const Study *study;
    size_t last_piece; /* of the last member */
    Watch watches[MEMBERS];
} Shared;

static void take_part(Teamwork *work, ptol_context *context, size_t rank)
{
    Shared *shared = (Shared *)work;
    shared->watches[rank] = watched(context, shared->study, rank + 1 == MEMBERS ? shared->last_piece : 0);
}

static Shared in_a_team(const Study *study, size_t last_piece)
{
    Shared shared = {.work = {take_part}, .study = study, .last_piece = last_piece};
    run_team(&shared.work);
    return shared;
}

static void assert_same(Watch first, Watch second)
{
    assert_true(first.status == PTOL_OK && second.status == PTOL_OK);
    assert_int_equal(first.overall.samples, second.overall.samples);
    assert_true(first.overall.failure == second.overall.failure && first.overall.high == second.overall.high);
}

TEST(a_team_shares_out_the_pieces_of_every_method)
{
    for (size_t which = 0; which < STUDIES; which++) {
        const Study study = study_of(arena, which);
        const Watch whole = alone(&study, 0);
        const Shared shared = in_a_team(&study, 0);
        assert_int_equal(whole.overall.estimator, study.estimator);
        for (size_t rank = 0; rank < MEMBERS; rank++) {
            assert_same(shared.watches[rank], whole);
            assert_in_range(shared.watches[rank].pieces, whole.pieces / 5, whole.pieces / 2);
        }
    }
}

TEST(every_method_resumes_where_it_stopped)
{
    for (size_t which = 0; which < STUDIES; which++) {
        Study study = study_of(arena, which);
        const Watch whole = alone(&study, 0);
        study.options.checkpoint = text_format(arena, "%s/%zu.json", scratch_folder(arena), which);

        const Shared shared = in_a_team(&study, whole.pieces / 10);
        for (size_t rank = 0; rank < MEMBERS; rank++) {
            assert_true(shared.watches[rank].interrupted);
            assert_same(shared.watches[rank], shared.watches[0]);
        }
        assert_true(alone(&study, whole.pieces / 3).interrupted);
        const Watch resumed = alone(&study, 0);
        assert_same(resumed, whole);
        assert_in_range(resumed.pieces, 1, whole.pieces / 2);

        study.options.threads = 2;
        const Watch again = alone(&study, 0);
        assert_same(again, whole);
        assert_int_equal(again.pieces, which == BRACKET); /* whose statistics have samples of their own */
    }
}

TEST(damaged_sums_and_another_method_are_refused)
{
    Study study = study_of(arena, AUTOMATIC);
    const char *path = study.options.checkpoint = text_format(arena, "%s/saved.json", scratch_folder(arena));
    study.options.precision = 0.05;
    simulated_with(arena, study.model, study.options);

    file_write_text(arena, path,
                    edited(arena, file_read_text(arena, path, 10000), "\"sums\": [", "\"sums\": [1"));
    assert_int_equal(watched(arena->context, &study, 0).status, PTOL_BAD_INPUT);
    assert_contains(ptol_context_error(arena->context), "damaged at series");

    study.options.method = PTOL_METHOD_MONTE_CARLO;
    assert_int_equal(watched(arena->context, &study, 0).status, PTOL_BAD_INPUT);
    assert_contains(ptol_context_error(arena->context), "another method");
}

/* The first chunk is begun in any case. The alarm behind the limit is no interrupt, and ends with the call.
 */
TEST(a_limit_that_has_passed_still_gives_a_small_model_a_result)
{
    Study study = study_of(arena, AUTOMATIC);
    study.options.seconds = 1e-9;
    const ptol_simulation *result = simulated_with(arena, study.model, study.options);
    assert_true(result->samples > 0 && !result->reached && !result->interrupted);
    assert_false(is_interrupted(arena->context));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_team_shares_out_the_pieces_of_every_method),
        cmocka_unit_test(every_method_resumes_where_it_stopped),
        cmocka_unit_test(damaged_sums_and_another_method_are_refused),
        cmocka_unit_test(a_limit_that_has_passed_still_gives_a_small_model_a_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
