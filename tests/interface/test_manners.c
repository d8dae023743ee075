/* The library is a guest in its client's process: it keeps to itself, whatever the client's locale. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"
#include "base/parallel.h"
#include "support/jobs.h"
#include "support/program.h"
#include "support/testing.h"

/* Builds a locale with a decimal comma, so that the system need not have one. */
static void set_comma_locale(Arena *arena)
{
    const char *folder = scratch_folder(arena);
    const char *source = scratch_file(arena, "comma",
                                      "LC_NUMERIC\ndecimal_point \"<U002C>\"\nthousands_sep \"<U002E>\"\n"
                                      "grouping 3\nEND LC_NUMERIC\n");
    const char *characters = scratch_file(arena, "characters",
                                          "<code_set_name> ANSI_X3.4-1968\n<escape_char> /\n"
                                          "CHARMAP\n<U0000>..<U007F> /x00\nEND CHARMAP\n");
    run_shell(arena, "localedef --force -i %s -f %s %s/comma", source, characters, folder);
    setenv("LOCPATH", folder, 1);
    assert_non_null(setlocale(LC_NUMERIC, "comma"));
    unsetenv("LOCPATH");
}

static Names all_reports(Arena *arena)
{
    const Client client = {ptol_context_new(), PTOL_FORMAT_JSON, 1, scratch_folder(arena)};
    Names reports = {0};
    for (const ClientJob *job = CLIENT_JOBS; job->name != NULL; job++) {
        char *report = NULL;
        const ptol_status status = client_run(&client, job, NULL, &report);
        PUSH(arena, reports,
             text_copy(arena, status == PTOL_OK ? report : ptol_context_error(client.context)));
        ptol_text_free(report);
    }
    ptol_context_free(client.context);
    return reports;
}

typedef struct {
    Job job;
    atomic_int arrived;
    double read[2];
} Reading;

static bool read_on_both_threads(Job *job, size_t worker, uint64_t item)
{
    (void)item;
    Reading *reading = (Reading *)job;
    reading->read[worker] = strtod("0.5", NULL);
    for (atomic_fetch_add(&reading->arrived, 1); atomic_load(&reading->arrived) < 2;) {
        usleep(100);
    }
    return true;
}

TEST(a_decimal_comma_in_the_client_s_locale_changes_nothing)
{
    const Names plain = all_reports(arena);
    set_comma_locale(arena);
    Reading reading = {.job = {read_on_both_threads}};
    parallel_for(&reading.job, 2, 2);

    const locale_t guarded = uselocale(LC_GLOBAL_LOCALE);
    const Names with_comma = all_reports(arena);
    const char *afterwards = text_format(arena, "%.1f", 0.5);
    uselocale(guarded);
    setlocale(LC_NUMERIC, "C");

    assert_string_equal(afterwards, "0,5");
    assert_near(reading.read[1], 0.5, 0);
    for (size_t i = 0; i < plain.count; i++) {
        assert_string_equal(with_comma.items[i], plain.items[i]);
    }
}

/* The libraries that ours calls would print too, if they were let. */
TEST(nothing_is_printed)
{
    const char *path = scratch_file(arena, "printed", "");
    const int kept[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    const int trap = open(path, O_WRONLY | O_CLOEXEC);
    fflush(NULL);
    dup2(trap, STDOUT_FILENO);
    dup2(trap, STDERR_FILENO);
    const Names reports = all_reports(arena);
    fflush(NULL);
    dup2(kept[0], STDOUT_FILENO);
    dup2(kept[1], STDERR_FILENO);
    close(kept[0]), close(kept[1]), close(trap);
    assert_string_equal(file_read_text(arena, path, SIZE_MAX), "");
    assert_contains(text_join(arena, reports.items, reports.count, "and"), "\"verdict\"");
}

TEST(the_library_calls_nothing_that_prints_exits_or_changes_the_process)
{
    static const char *const FORBIDDEN[] = {"stdout",
                                            "stderr",
                                            "printf",
                                            "__printf_chk",
                                            "vprintf",
                                            "puts",
                                            "putchar",
                                            "perror",
                                            "exit",
                                            "abort",
                                            "__assert_fail",
                                            "setlocale",
                                            "signal",
                                            "setenv",
                                            "chdir",
                                            "umask",
                                            "rand",
                                            "strtok",
                                            "gsl_set_error_handler_off"};
    const Run run = run_shell(arena, "echo; nm -uj \"$(dirname %s)/libpolytol.a\"", program_path());
    assert_contains(run.output, "\ncalloc\n");
    for (size_t i = 0; i < COUNT(FORBIDDEN); i++) {
        if (strstr(run.output, text_format(arena, "\n%s\n", FORBIDDEN[i])) != NULL) {
            fail_msg("the library uses %s", FORBIDDEN[i]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_decimal_comma_in_the_client_s_locale_changes_nothing),
        cmocka_unit_test(nothing_is_printed),
        cmocka_unit_test(the_library_calls_nothing_that_prints_exits_or_changes_the_process),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
