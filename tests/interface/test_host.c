/* The library shares a process with whatever its host has loaded: other threads, a BLAS, another cddlib. */
#include <gsl/gsl_cdf.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/json_text.h"
#include "model/stiffness/factor.h"
#include "support/mock_solver.h"
#include "support/pressing.h"

enum { CUBE_SIDE = 14 };

static size_t localeconv_calls, fork_handler_calls;

/* This takes the place of the C library's, for every library in the process. */
__attribute__((visibility("default"))) struct lconv *localeconv(void)
{
    static struct lconv plain = {.decimal_point = ".", .thousands_sep = "", .grouping = ""};
    localeconv_calls++;
    return &plain;
}

static void count_fork(void)
{
    fork_handler_calls++;
}

static const ptol_surrogate *fit_mock(Arena *arena, const char *folder)
{
    ptol_surrogate_options options = surrogate_options(PTOL_SURROGATE_PCE, 1);
    options.allow_solver = true;
    return fitted(arena, model_in_file(arena, text_format(arena, "%s/m.yaml", folder)), options);
}

TEST(reports_checkpoints_and_saved_runs_leave_the_locale_s_buffer_alone)
{
    const char *folder = mock_project(arena, MOCK_MODEL, "");
    localeconv_calls = 0;
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = 4096;
    options.checkpoint = text_format(arena, "%s/checkpoint.json", folder);
    for (size_t pass = 0; pass < 2; pass++) {
        char *report = NULL;
        const ptol_simulation *result =
            simulated_with(arena, example_model(arena, "flange.yaml", ""), options);
        assert_ok(arena, ptol_simulation_report(arena->context, result, PTOL_FORMAT_JSON, &report));
        ptol_text_free(report);
        assert_int_equal(fit_mock(arena, folder)->reused > 0, pass);
    }
    assert_int_equal(localeconv_calls, 0);
}

TEST(json_is_read_and_written_as_jansson_would)
{
    static const char TEXT[] = "{\"a\\\"1\": [1, -2.5e-7, 3.0, 1e22, \"4 \\\\\", {}, [], null, true, false],"
                               "\"\\u0001\\n\xc3\xa9\": {\"b\": 9007199254740993, \"c\": 0.1}}";
    json_t *theirs = json_loads(TEXT, 0, NULL);
    char *printed = json_dumps(theirs, JSON_INDENT(2));
    assert_true(json_equal(json_read(arena, TEXT), theirs));
    assert_string_equal(json_write(arena, theirs, 17), text_format(arena, "%s\n", printed));
    free(printed);
    json_decref(theirs);
    static const char *const MALFORMED[] = {"", "[1.2.3]", "[-]", "[1e999]", "[1 2]", "{\"a\": \"b\\", "[1"};
    for (size_t i = 0; i < COUNT(MALFORMED); i++) {
        assert_null(json_read(arena, MALFORMED[i]));
    }
}

TEST(starting_a_solver_runs_no_fork_handler)
{
    const char *folder = mock_project(arena, MOCK_MODEL, "");
    pthread_atfork(count_fork, NULL, NULL);
    assert_true(fit_mock(arena, folder)->evaluations > 0);
    assert_int_equal(fork_handler_calls, 0);
}

/* Each node of a cube is tied to its 26 neighbours, which fills the factor enough for CHOLMOD to try METIS.
 */
static Body cube(Arena *arena, size_t side)
{
    const size_t size = 3 * side * side * side;
    Body body = {.matrix = {.file = "cube", .size = size, .diagonal = NEW(arena, double, size)},
                 .held = true};
    for (size_t column = 0; column < size; column++) {
        body.matrix.diagonal[column] = 100;
        const size_t reach = 3 * (side * side + side + 2);
        for (size_t row = column > reach ? column - reach : 0; row <= column; row++) {
            bool near = true;
            for (size_t stride = 3; stride < size; stride *= side) {
                near = near && labs((long)(row / stride % side) - (long)(column / stride % side)) <= 1;
            }
            if (near) {
                PUSH(arena, body.matrix.entries,
                     (MatrixEntry){(uint32_t)row, (uint32_t)column, row == column ? 100 : -1});
            }
        }
    }
    return body;
}

static size_t metis_calls;

/* Likewise. The real one replaces the handlers of SIGTERM and SIGABRT, and reseeds rand(). */
__attribute__((visibility("default"))) int METIS_NodeND(void);
int METIS_NodeND(void)
{
    metis_calls++;
    return 0;
}

static long threads_now(Arena *arena)
{
    return lines_from(arena, "/proc", text_format(arena, "ls %ld/task", (long)getpid()));
}

/* A child that is forked after OpenMP has started threads hangs in its next parallel loop. */
TEST(factoring_a_matrix_calls_no_metis_and_leaves_no_thread)
{
    const long threads = threads_now(arena);
    const Body body = cube(arena, CUBE_SIDE);
    factor_new(arena, &body);
    assert_int_equal(metis_calls, 0);
    assert_int_equal(threads_now(arena), threads);
}

TEST(a_host_may_load_cddlib_s_floating_point_build)
{
    const char *set = scratch_file(arena, "simplex.ine",
                                   "begin\n4 4 integer\n0 1 0 0\n0 0 1 0\n0 0 0 1\n6 -1 -2 -3\nend\n");
    const Run run = run_shell(
        arena, "ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=libcdd.so.0 %s poly info %s --volume --json",
        program_path(), set);
    assert_string_equal(run.errors, "");
    assert_near(number_at(run, "vertices"), 4, 0);
    assert_near(number_at(run, "volume"), 6.0 * 3 * 2 / 6, 1e-12);
}

/* Most of GSL reaches the host's CBLAS, or allocates and so may call its error handler, which aborts. These
 * do neither. Student's quantile would abort if it did not converge, which the next test rules out. */
TEST(only_harmless_functions_of_gsl_are_called)
{
    const Run run =
        run_shell(arena,
                  "nm -uj \"$(dirname %s)/libpolytol.a\" | grep -E '^(gsl|cblas)_' | grep -vxE "
                  "'gsl_(sort.*|stats_.*|cdf_ugaussian_.*|ran_gaussian_pdf|qrng_(init|get|sobol))'",
                  program_path());
    assert_string_equal(run.output, "gsl_cdf_tdist_Pinv\n");
}

/* It falls from 12.706 towards the normal's 1.960. */
TEST(student_s_quantile_converges_wherever_it_is_asked_for)
{
    double last = 12.707;
    for (int freedoms = 1; freedoms <= 10000; freedoms++) {
        const double quantile = gsl_cdf_tdist_Pinv(0.975, freedoms);
        assert_true(quantile < last && quantile > 1.96);
        last = quantile;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reports_checkpoints_and_saved_runs_leave_the_locale_s_buffer_alone),
        cmocka_unit_test(json_is_read_and_written_as_jansson_would),
        cmocka_unit_test(starting_a_solver_runs_no_fork_handler),
        cmocka_unit_test(factoring_a_matrix_calls_no_metis_and_leaves_no_thread),
        cmocka_unit_test(a_host_may_load_cddlib_s_floating_point_build),
        cmocka_unit_test(only_harmless_functions_of_gsl_are_called),
        cmocka_unit_test(student_s_quantile_converges_wherever_it_is_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
