#include "base/file.h"
#include "support/models.h"
#include "support/program.h"

#define MODEL                                                                                                \
    "polytol: 1\nvariables: {a: {normal: [0, 1]}}\nconstraints: {stop: a <= 2}\n"                            \
    "requirements: {r: {value: a, min: -2}}\n"

static ptol_simulate_options saving(const char *path, uint64_t samples)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = samples;
    options.statistics_samples = 100;
    options.checkpoint = path;
    return options;
}

static const char *refusal(Arena *arena, const ptol_model *model, ptol_simulate_options options)
{
    ptol_simulation *result = NULL;
    assert_int_equal(ptol_simulate(arena->context, model, &options, &result), PTOL_BAD_INPUT);
    return ptol_context_error(arena->context);
}

/* The kill comes as soon as there is a checkpoint, which is after the first few thousand samples. */
TEST(a_killed_run_resumes_to_the_same_result)
{
    const char *folder = scratch_folder(arena);
    const char *study = "simulate polytopes/two-pin-cover.yaml --samples 2e7 --statistics 500 --json";
    const Run killed = run_shell(
        arena,
        "%s %s --threads 1 --checkpoint %s/saved.json --failures %s/bad.csv & "
        "while [ ! -e %s/saved.json ] && kill -0 $!; do :; done; kill -9 $!; wait; cat %s/saved.json",
        program_path(), study, folder, folder, folder, folder);
    assert_in_range(number_at(killed, "counts.samples.0"), 1, 2e7 - 1);
    const Run resumed =
        run_polytol(arena, "%s --checkpoint %s/saved.json --failures %s/bad.csv", study, folder, folder);
    const Run whole = run_polytol(arena, "%s --failures %s/whole.csv", study, folder);
    assert_int_equal(resumed.status, 0);
    assert_string_equal(resumed.output, whole.output);
    assert_int_equal(run_shell(arena, "cmp %s/bad.csv %s/whole.csv", folder, folder).status, 0);
}

typedef struct {
    ptol_progress progress;
    ptol_context *context;
} Stopper;

static void stop_in_a_later_stage(ptol_progress *progress, uint64_t done, uint64_t total)
{
    if (done > 150000 && done < total) {
        ptol_context_interrupt(((Stopper *)progress)->context);
    }
}

/* A rate of 0.023 takes about 1.7 million samples to be known within 0.5%. */
TEST(so_does_one_that_aims_at_a_precision)
{
    const ptol_model *model = model_of(arena, MODEL);
    ptol_simulate_options options = saving(text_format(arena, "%s/saved.json", scratch_folder(arena)), 0);
    options.precision = 0.005;
    options.method = PTOL_METHOD_MONTE_CARLO;
    Stopper stopper = {{stop_in_a_later_stage}, ptol_context_new()};
    ptol_context_set_progress(stopper.context, &stopper.progress);
    ptol_simulation *stopped = NULL;
    assert_int_equal(ptol_simulate(stopper.context, model, &options, &stopped), PTOL_OK);
    assert_in_range(stopped->samples, 150000, 1000000);
    ptol_simulation_free(stopped);
    ptol_context_free(stopper.context);

    const ptol_simulation *resumed = simulated_with(arena, model, options);
    options.precision = 0.01;
    assert_contains(refusal(arena, model, options), "another precision");
    options.precision = 0.005;
    options.checkpoint = NULL;
    const ptol_simulation *whole = simulated_with(arena, model, options);
    assert_true(resumed->reached);
    assert_int_equal(resumed->samples, whole->samples);
    assert_int_equal(resumed->function->count, whole->function->count);
}

/* Format 1, as it was released. Its counts are made up, so the result shows that they were read. */
TEST(a_stored_checkpoint_opens)
{
    const char *path = scratch_file(
        arena, "saved.json", file_read_text(arena, "tests/analysis/simulate/checkpoint-1.json", 10000));
    const ptol_simulation *result = simulated_with(arena, model_of(arena, MODEL), saving(path, 8192));
    assert_int_equal(result->samples, 8192);
    assert_near((double)result->assembly->count - 1000, 0.02275 * 4096, 4.5 * sqrt(0.02275 * 4096));
    assert_near((double)result->requirements[0]->rate->count - 2000, 0.02275 * 4096,
                4.5 * sqrt(0.02275 * 4096));
}

TEST(the_checkpoint_of_another_study_is_refused_and_kept)
{
    const char *path = text_format(arena, "%s/saved.json", scratch_folder(arena));
    const ptol_model *model = model_of(arena, MODEL);
    ptol_simulate_options options = saving(path, 5000);
    simulated_with(arena, model, options);
    const char *saved = file_read_text(arena, path, 10000);
    assert_contains(refusal(arena, model_of(arena, MODEL "name: other\n"), options), "another model");
    assert_contains(refusal(arena, model, saving(path, 6000)), "another number of samples");
    options.seed = 2;
    assert_contains(refusal(arena, model, options), "another seed");
    assert_string_equal(file_read_text(arena, path, 10000), saved);

    const char *const damages[][3] = {{"checkpoint\": 1", "checkpoint\": 2", "a newer polytol"},
                                      {"[5000]", "[4000]", "damaged"},
                                      {"\"events\": [", "\"events\": [-1, ", "damaged at events"},
                                      {"{", "[", "not a polytol checkpoint"}};
    for (size_t i = 0; i < COUNT(damages); i++) {
        file_write_text(arena, path, edited(arena, saved, damages[i][0], damages[i][1]));
        assert_contains(refusal(arena, model, saving(path, 5000)), damages[i][2]);
    }
}

TEST(so_is_one_whose_measured_values_have_changed)
{
    const char *values = scratch_file(arena, "lot.csv", "x\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n");
    const char *text = text_format(arena,
                                   "polytol: 1\nvariables: {a: {measured: {file: %s, column: x}}}\n"
                                   "requirements: {r: {value: a, max: 9}}\n",
                                   values);
    const ptol_simulate_options options = saving(text_format(arena, "%s.json", values), 5000);
    simulated_with(arena, model_of(arena, "%s", text), options);
    file_write_text(arena, values, "x\n1\n2\n3\n4\n5\n6\n7\n8\n9\n11\n");
    assert_contains(refusal(arena, model_of(arena, "%s", text), options),
                    "a file that the model names has changed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_killed_run_resumes_to_the_same_result),
        cmocka_unit_test(so_does_one_that_aims_at_a_precision),
        cmocka_unit_test(a_stored_checkpoint_opens),
        cmocka_unit_test(the_checkpoint_of_another_study_is_refused_and_kept),
        cmocka_unit_test(so_is_one_whose_measured_values_have_changed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
