/* The command on a solver that works, crashes, hangs or is cut short. */
#include "base/digest.h"
#include "support/mock_solver.h"

static Run study(Arena *arena, const char *folder, const char *options)
{
    return run_polytol(arena, "surrogate %s/m.yaml --json %s", folder, options);
}

static void assert_fits(Run run)
{
    assert_int_equal(run.status, 0);
    assert_near(number_at(run, "requirements.y.mean"), 10, 1e-9);
    assert_near(number_at(run, "requirements.y.sigma"), 20 / sqrt(12), 1e-9);
}

/* Each process that the script left holds the file 'alive' locked, so the lock is free when all are dead. */
#define HANG "exec 9>>$home/alive; flock -s 9; sleep 600 & echo >>$home/hanging; wait"

static void assert_none_alive(Arena *arena, const char *folder)
{
    assert_int_equal(run_shell(arena, "test -e %s/alive && flock -w 30 %s/alive true", folder, folder).status,
                     0);
}

TEST(nothing_runs_without_the_flag_and_nothing_passes_through_a_shell)
{
    const char *folder =
        mock_project(arena, MOCK_MODEL, "printf '%s|' \"$2\" $# >seen; cat deck.inp mesh.inp >>seen");
    const Run refused = study(arena, folder, "");
    assert_int_equal(refused.status, 2);
    assert_contains(refused.errors,
                    "mock', with all your rights; if you trust it and its files, pass --allow-solver");
    assert_int_equal(lines_from(arena, folder, "(cat calls; ls -d *.runs)"), 0);

    assert_fits(study(arena, folder, "--allow-solver --keep-folders --evaluations 10"));
    const char *seen = run_shell(arena, "cat %s/m.yaml.runs/*/seen", folder).output;
    const char *first = run_shell(arena, "head -1 %s/calls", folder).output;
    assert_contains(seen, text_format(arena, "a b; touch pwned $HOME *|2|x is %s{{as it is}}\n", first));
    assert_int_equal(lines_from(arena, folder, "ls m.yaml.runs/*/seen"), 10);
    assert_int_equal(lines_from(arena, folder, "find . -name pwned"), 0);
    assert_fits(study(arena, folder, "--evaluations 10"));
}

TEST(a_log_in_another_code_page_still_gives_its_number)
{
    const char *script = "printf '\\307\\340\\347\\356\\360 \\201\\0\\r\\necho %s\\r\\n' $1 >out.txt; exit";
    assert_fits(study(arena, mock_project(arena, MOCK_MODEL, script), "--allow-solver --evaluations 10"));
}

/* No run ends until three have begun. */
TEST(runs_go_in_parallel)
{
    const char *folder =
        mock_project(arena, MOCK_MODEL, "while [ $(wc -l <$home/calls) -lt 3 ]; do sleep 0.01; done");
    const Run run = study(arena, folder, "--allow-solver --jobs 3 --evaluations 10");
    assert_fits(run);
    assert_int_equal(number_at(run, "failed"), 0);
    assert_int_equal(lines_from(arena, folder, "ls m.yaml.runs"), 10);
}

TEST(a_run_that_goes_wrong_is_reported_and_never_fitted)
{
    const char *folder =
        mock_project(arena, MOCK_MODEL,
                     "[ -e $home/mended ] || case $(wc -l <$home/calls) in\n"
                     "2) echo echo 1e6 >out.txt; kill -SEGV $$;;\n"
                     "4) echo echo 1e6 >out.txt; printf 'first\\nno \\033licence \\377\\n' >&2; exit 7;;\n"
                     "6) exit 0;;\n"
                     "8) echo echo NaN >out.txt; exit 0;;\n"
                     "esac");
    const Run run = study(arena, folder, "--allow-solver --jobs 1");
    assert_fits(run);
    assert_int_equal(number_at(run, "failed"), 4);
    assert_contains(text_at(run, "failed_runs.0.cause"), "was ended by signal 11");
    assert_contains(text_at(run, "failed_runs.1.cause"), "exited with status 7: no  licence ÿ");
    assert_contains(text_at(run, "failed_runs.2.cause"), "the solver wrote no file 'out.txt'");
    assert_contains(text_at(run, "failed_runs.3.cause"), "but found 'NaN'");
    assert_int_equal(lines_from(arena, text_at(run, "failed_runs.1.folder"), "cat stderr.txt"), 2);
    assert_contains(run_polytol(arena, "surrogate %s/m.yaml", folder).output, "20 made earlier, 4 failed");

    put_file(arena, folder, "mended", "");
    assert_int_equal(number_at(study(arena, folder, "--allow-solver --retry"), "failed"), 0);
    assert_int_equal(lines_from(arena, folder, "cat calls"), 24);
}

TEST(a_solver_that_always_fails_or_is_missing_stops_the_study)
{
    const Run failing =
        study(arena, mock_project(arena, MOCK_MODEL, "exit 1"), "--allow-solver --evaluations 10");
    assert_int_equal(failing.status, 2);
    assert_contains(failing.errors, "10 of 10 runs failed");
    const char *folder = mock_project(arena, edited(arena, MOCK_MODEL, "./mock", "no-such-solver"), "");
    assert_contains(study(arena, folder, "--allow-solver").errors,
                    "m.yaml:5:13: cannot start 'no-such-solver': it is not on the PATH");
    assert_int_equal(lines_from(arena, folder, "ls m.yaml.runs"), 0);
}

/* On a busy machine other runs may time out too, so the study is judged once they have had more time. */
TEST(a_run_that_hangs_is_killed_with_its_children_and_made_again_with_more_time)
{
    const char *folder = mock_project(arena, edited(arena, MOCK_MODEL, "time_limit: 60", "time_limit: 2"),
                                      "if mkdir $home/once 2>/dev/null; then " HANG "; fi");
    const Run run = study(arena, folder, "--allow-solver --jobs 2");
    assert_fits(run);
    assert_contains(text_at(run, "failed_runs.0.cause"), "was stopped at the time limit of 2 s");
    assert_none_alive(arena, folder);
    assert_true(number_at(study(arena, folder, ""), "failed") >= 1);
    put_file(arena, folder, "m.yaml", MOCK_MODEL);
    assert_int_equal(number_at(study(arena, folder, "--allow-solver"), "failed"), 0);
}

/* Sends the signal once the call of that number hangs. */
static Run stopped(Arena *arena, const char *folder, const char *options, const char *signal)
{
    return run_shell(arena,
                     "%s surrogate %s/m.yaml --json --allow-solver --jobs 1 %s & study=$!\n"
                     "while [ ! -e %s/hanging ] && kill -0 $study; do sleep 0.01; done\n"
                     "kill -%s $study; wait $study",
                     program_path(), folder, options, folder, signal);
}

static const char *hanging_at(Arena *arena, int call)
{
    return text_format(arena, "if [ $(wc -l <$home/calls) = %d ]; then " HANG "; fi", call);
}

TEST(a_killed_study_resumes_with_nothing_lost_or_repeated)
{
    const char *model = edited(arena, MOCK_MODEL, "2 * echo}", "2 * echo, max: 19}");
    const Run whole =
        study(arena, mock_project(arena, model, ""), "--allow-solver --method kriging --jobs 3");
    const char *folder = mock_project(arena, model, hanging_at(arena, 23));
    assert_int_equal(stopped(arena, folder, "--method kriging", "KILL").status, 128 + 9);
    assert_none_alive(arena, folder);

    const Run resumed = study(arena, folder, "--allow-solver --method kriging");
    assert_int_equal(number_at(resumed, "reused"), 22);
    assert_int_equal(lines_from(arena, folder, "cat calls"), number_at(whole, "evaluations") + 1);
    assert_true(json_equal(value_at(resumed, "requirements"), value_at(whole, "requirements")));
    assert_near(number_at(resumed, "requirements.y.failure"), 0.05, 0.001);
}

TEST(an_interrupted_study_stops_its_solver_and_gives_the_fit_so_far)
{
    const char *folder = mock_project(arena, MOCK_MODEL, hanging_at(arena, 13));
    const Run run = stopped(arena, folder, "", "INT");
    assert_int_equal(run.status, 3);
    assert_true(number_at(run, "evaluations") == 12 && number_at(run, "failed") == 0);
    assert_near(number_at(run, "requirements.y.mean"), 10, 1e-9);
    assert_none_alive(arena, folder);
    assert_int_equal(lines_from(arena, folder, "ls m.yaml.runs"), 12);
}

TEST(a_run_that_a_scheduler_stops_is_not_saved_as_failed)
{
    const char *folder =
        mock_project(arena, MOCK_MODEL, "if mkdir $home/once 2>/dev/null; then kill -TERM $$; fi");
    assert_int_equal(number_at(study(arena, folder, "--allow-solver"), "failed"), 1);
    assert_int_equal(number_at(study(arena, folder, "--allow-solver"), "failed"), 0);
}

TEST(saved_runs_serve_only_a_model_that_the_solver_cannot_tell_apart)
{
    const char *folder = mock_project(arena, MOCK_MODEL, "");
    assert_fits(study(arena, folder, "--allow-solver --evaluations 10"));
    static const char *const CHANGES[] = {"sed -i s/load:.1/load:\\ 2/ m.yaml",
                                          "echo >>deck.inp",
                                          "echo >>mesh.inp",
                                          "echo >>mock",
                                          "sed -i s/touch/tap/ m.yaml",
                                          "sed -i s/out.txt/other.txt/ m.yaml"};
    for (size_t i = 0; i <= COUNT(CHANGES); i++) {
        const char *copy = scratch_folder(arena);
        const char *change = i < COUNT(CHANGES) ? CHANGES[i] : "sed -i s/2...echo/echo/ m.yaml";
        assert_int_equal(run_shell(arena, "cp -r %s/. %s && cd %s && %s", folder, copy, copy, change).status,
                         0);
        const Run run = study(arena, copy, "--evaluations 10");
        if (i < COUNT(CHANGES)) {
            assert_contains(run.errors, "--allow-solver");
        } else {
            assert_near(number_at(run, "requirements.y.mean"), 5, 1e-9);
        }
    }
}

TEST(a_program_that_is_edited_under_a_study_stops_it)
{
    const char *folder =
        mock_project(arena, MOCK_MODEL, "[ $(wc -l <$home/calls) != 3 ] || echo >>$home/mock");
    assert_contains(study(arena, folder, "--allow-solver --jobs 1").errors, "has changed during the study");
    assert_int_equal(lines_from(arena, folder, "ls m.yaml.runs/*.json"), 2);
}

TEST(a_damaged_run_is_made_again_and_a_newer_format_is_refused)
{
    const char *folder = mock_project(arena, MOCK_MODEL, "");
    assert_fits(study(arena, folder, "--allow-solver --evaluations 10"));
    run_shell(arena, "cd %s/m.yaml.runs; set -- *; truncate -s 90 $1; : >$2; cp $4 $3", folder);
    const Run mended = study(arena, folder, "--allow-solver --evaluations 10");
    assert_fits(mended);
    assert_int_equal(number_at(mended, "reused"), 7);
    run_shell(arena, "sed -i 's/\"polytol_run\": 1/\"polytol_run\": 2/' %s/m.yaml.runs/*", folder);
    assert_contains(study(arena, folder, "--allow-solver").errors, "reads runs of format 1, not 2");
}

/* The published value of FNV-1a for this word. */
TEST(the_digest_that_names_saved_runs_does_not_change)
{
    const Digest digest = digest_bytes(EMPTY_DIGEST, (const unsigned char *)"foobar", 6);
    assert_true(digest.high == 0x343E1662793C64BFU && digest.low == 0x6F0D3597BA446F18U);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_runs_without_the_flag_and_nothing_passes_through_a_shell),
        cmocka_unit_test(a_log_in_another_code_page_still_gives_its_number),
        cmocka_unit_test(runs_go_in_parallel),
        cmocka_unit_test(a_run_that_goes_wrong_is_reported_and_never_fitted),
        cmocka_unit_test(a_solver_that_always_fails_or_is_missing_stops_the_study),
        cmocka_unit_test(a_run_that_hangs_is_killed_with_its_children_and_made_again_with_more_time),
        cmocka_unit_test(a_killed_study_resumes_with_nothing_lost_or_repeated),
        cmocka_unit_test(an_interrupted_study_stops_its_solver_and_gives_the_fit_so_far),
        cmocka_unit_test(a_run_that_a_scheduler_stops_is_not_saved_as_failed),
        cmocka_unit_test(saved_runs_serve_only_a_model_that_the_solver_cannot_tell_apart),
        cmocka_unit_test(a_program_that_is_edited_under_a_study_stops_it),
        cmocka_unit_test(a_damaged_run_is_made_again_and_a_newer_format_is_refused),
        cmocka_unit_test(the_digest_that_names_saved_runs_does_not_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
