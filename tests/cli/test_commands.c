#include "base/file.h"
#include "support/markdown.h"
#include "support/models.h"
#include "support/program.h"

#define FLANGE "polytopes/flange.yaml"
#define PEG "tests/interface/peg.yaml"
#define SHIM "tests/interface/shim.yaml"

static const char *scratch_path(Arena *arena, const char *name)
{
    return text_format(arena, "%s/%s", scratch_folder(arena), name);
}

TEST(help_gives_examples_and_exit_statuses)
{
    static const char *const NAMES[] = {"new",       "check",  "simulate",  "diagnose", "allocate",
                                        "surrogate", "report", "resultant", "poly",     "import"};
    const Run overview = run_polytol(arena, "--help");
    assert_int_equal(overview.status, 0);
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        assert_contains(overview.output, text_format(arena, "\n  %s ", NAMES[i]));
        const Run help = run_polytol(arena, "%s --help", NAMES[i]);
        assert_int_equal(help.status, 0);
        assert_contains(help.output, text_format(arena, "Examples:\n  polytol %s ", NAMES[i]));
        assert_contains(help.output, "Exit status: 0");
        assert_string_equal(run_polytol(arena, "help %s", NAMES[i]).output, help.output);
    }
    assert_string_equal(run_polytol(arena, "--version").output, "polytol " PTOL_VERSION "\n");
}

TEST(the_exit_status_is_the_verdict)
{
    static const struct {
        const char *arguments;
        int status;
    } CASES[] = {
        {"check " FLANGE " --set t=0.007", 0},
        {"check " FLANGE " --set=t=0.0071", 1},
        {"simulate " FLANGE " --samples 1e4 --statistics 100", 0},
        {"simulate " FLANGE " --samples 1e4 --statistics 100 --max-failure 0.2", 0},
        {"simulate " FLANGE " --samples 1e4 --statistics 100 --max-failure 0.05", 1},
        {"simulate " SHIM " --method mc --samples 1000 --precision 0.001", 3},
        {"simulate " SHIM " --method mc --samples 1000 --precision 0.001 --sweep t=0.1:0.2:2", 3},
        {"diagnose " FLANGE " --measured polytopes/flange-measured.csv --assembly S-001", 0},
        {"diagnose " FLANGE " --measured polytopes/flange-measured.csv", 1},
        {"resultant polytopes/spindle.yaml --requirement nose_side --max-size 10", 3},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const Run run = run_polytol(arena, "%s", CASES[i].arguments);
        if (run.status != CASES[i].status) {
            fail_msg("status %d from %s\n%s", run.status, CASES[i].arguments, run.errors);
        }
    }
}

TEST(bad_usage_names_its_cause_and_prints_no_result)
{
    static const char *const CASES[][2] = {
        {"", "Usage: polytol COMMAND"},
        {"chekc " FLANGE, "unknown command 'chekc'; did you mean 'check'?"},
        {"frobnicate", "unknown command 'frobnicate'\n"},
        {FLANGE, "polytol check " FLANGE},
        {"check", "name a model file"},
        {"check " FLANGE " " FLANGE, "takes one model"},
        {"check missing.yaml", "missing.yaml"},
        {"check " FLANGE " --witnes w.csv", "unknown option '--witnes'; did you mean '--witness'?"},
        {"check " FLANGE " --witness", "--witness needs a value"},
        {"check " FLANGE " --witness --json", "--witness needs a value"},
        {"check " FLANGE " --json=yes", "--json takes no value"},
        {"check " FLANGE " --set t", "NAME=VALUE"},
        {"check " FLANGE " --set tt=1", "'t'"},
        {"check " FLANGE " --sweep t=0:0.01:2 --witness w.csv", "--witness is for one run"},
        {"check " FLANGE " --csv", "--sweep"},
        {"check polytopes/plug.yaml", "polytopes/plug.yaml:9:7: "},
        {"simulate " FLANGE " --samples many", "--samples needs a number"},
        {"simulate " FLANGE " --samples -5", "not negative"},
        {"simulate " FLANGE " --facets 8 --polygon round", "choose from"},
        {"diagnose " FLANGE, "--measured"},
        {"new", "mechanism, stack"},
        {"new chain c.yaml", "use -o c.yaml"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const Run run = run_polytol(arena, "%s", CASES[i][0]);
        assert_contains(run.errors, CASES[i][1]);
        assert_int_equal(run.status, 2);
        assert_string_equal(run.output, "");
    }
}

TEST(csv_without_a_sweep_warns_and_simulates)
{
    const Run run = run_polytol(arena, "simulate " SHIM " --samples 100 --csv");
    assert_int_equal(run.status, 0);
    assert_contains(run.errors, "without --sweep");
    assert_contains(run.output, "100 samples");
}

/* The signal is sent once the process has had 20 ticks of the processor, however long that takes. */
TEST(an_interrupt_prints_the_result_so_far)
{
    const Run run = run_shell(arena,
                              "%s simulate " FLANGE " --samples 1e12 --statistics 100 --threads 1 --json & "
                              "while [ \"$(cut -d' ' -f14 /proc/$!/stat)\" -lt 20 ]; do sleep 0.05; done; "
                              "kill -INT $!; wait $!",
                              program_path());
    assert_int_equal(run.status, 3);
    const double samples = number_at(run, "samples");
    assert_true(samples > 0 && samples < 1e12);
    const Run whole =
        run_polytol(arena, "simulate " FLANGE " --samples %.0f --statistics 100 --json", samples);
    assert_near(number_at(run, "assembly.failure"), number_at(whole, "assembly.failure"), 0);
}

/* A pin of 5.990 in a hole of 6.004 has 0.007 of radial play, and the two zones take 0.015 each. */
TEST(diagnose_reads_back_the_witness)
{
    const char *witness = scratch_path(arena, "witness.csv");
    assert_int_equal(run_polytol(arena, "check " FLANGE " --witness %s", witness).status, 1);
    const Run run = run_polytol(arena, "diagnose " FLANGE " --measured %s --json", witness);
    assert_int_equal(run.status, 1);
    assert_near(number_at(run, "assemblies.assembly.clearance"), 0.007 - 0.03, 1e-9);
    assert_int_equal(json_array_size(value_at(run, "assemblies.assembly.out_of_tolerance")), 0);

    /* The witness of an earlier design must not outlive its failure. */
    assert_int_equal(run_polytol(arena, "check " FLANGE " --set t=0.007 --witness %s", witness).status, 0);
    assert_int_equal(lines_of(arena, file_read_text(arena, witness, SIZE_MAX)).count, 1);
}

TEST(each_failed_sample_fails_again_in_diagnose)
{
    const char *failures = scratch_path(arena, "failures.csv");
    const Run sampled = run_polytol(
        arena, "simulate " FLANGE " --samples 2000 --statistics 100 --failures %s --json", failures);
    const Run run = run_polytol(arena, "diagnose " FLANGE " --measured %s --json", failures);
    assert_near(number_at(run, "count"), 2000 * number_at(sampled, "assembly.failure"), 1e-9);
    assert_near(number_at(run, "fitting"), 0, 0);

    run_polytol(arena, "simulate " FLANGE " --samples 2000 --statistics 100 --failures %s --keep 7",
                failures);
    assert_near(number_at(run_polytol(arena, "diagnose " FLANGE " --measured %s --json", failures), "count"),
                7, 0);
}

TEST(no_output_replaces_the_model)
{
    const char *text = example_text(arena, "clutch.yaml");
    const char *model = scratch_file(arena, "m.yaml", text);
    static const char *const WRITERS[] = {"check --witness", "simulate --failures", "resultant -o",
                                          "surrogate --write-table"};
    for (size_t i = 0; i < COUNT(WRITERS); i++) {
        assert_contains(run_polytol(arena, "%s %s %s", WRITERS[i], model, model).errors,
                        "write over the model");
    }
    assert_contains(run_polytol(arena, "new mechanism -o %s", model).errors, "it exists");
    assert_string_equal(file_read_text(arena, model, SIZE_MAX), text);
}

/* Each range is added up by hand from the model's limits. */
TEST(each_starting_model_runs)
{
    static const struct {
        const char *kind, *file, *options, *key;
        double value;
    } CASES[] = {
        {"mechanism", "m.yaml", "", "requirements.centring.max", (0.038 + 0.012 + 0.02 + 0.02) / 2},
        {"stack", "s.csv", "--min 0.1 --max 0.6", "requirements.stack.min", 50 - 15 - 34.85},
        {"chain", "c.yaml", "", "requirements.height.max", 0.02 + 180 * 0.0001 + 0.01 + 80 * 0.02 / 80},
        {"equations", "e.yaml", "", "requirements.pointer.max", (0.033 + 0.041) / 2 + 0.03},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const char *path = scratch_path(arena, CASES[i].file);
        assert_int_equal(run_polytol(arena, "new %s -o %s", CASES[i].kind, path).status, 0);
        const char *text = file_read_text(arena, path, SIZE_MAX);
        assert_string_equal(run_polytol(arena, "new %s", CASES[i].kind).output, text);
        assert_string_equal(text_at(run_polytol(arena, "new %s --json", CASES[i].kind), "text"), text);
        const Run checked = run_polytol(arena, "check %s %s --json", path, CASES[i].options);
        assert_int_equal(checked.status, 0);
        assert_int_equal(json_array_size(value_at(checked, "warnings")), 0);
        assert_string_equal(text_at(checked, "kind"), CASES[i].kind);
        assert_near(number_at(checked, CASES[i].key), CASES[i].value, 1e-9);
        assert_int_equal(run_polytol(arena, "simulate %s %s --samples 1000", path, CASES[i].options).status,
                         0);
    }
}

TEST(a_full_disk_is_an_error)
{
    const char *full = scratch_folder(arena);
    run_shell(arena, "cd %s; for ending in csv ine html; do ln -s /dev/full out.$ending; done", full);
    const char *const lines[] = {
        "--help >/dev/full",
        "check --help >/dev/full",
        "new mechanism >/dev/full",
        "check " FLANGE " --set t=0 >/dev/full",
        "check " PEG " >/dev/full",
        "simulate " PEG " --samples 100 --json >/dev/full",
        "check " PEG " --witness /dev/full",
        text_format(arena, "check " PEG " --witness %s/out.csv", full),
        text_format(arena, "simulate " PEG " --samples 100 --failures %s/out.csv", full),
        text_format(arena, "resultant " PEG " -o %s/out.ine", full),
        text_format(arena, "report " SHIM " --samples 100 -o %s/out.html", full),
        text_format(arena, "surrogate polytopes/clutch.yaml --evaluations 16 --write-table %s/out.csv", full),
        text_format(arena, "poly convert polytopes/sets/pad.ext -o %s/out.ine", full),
    };
    for (size_t i = 0; i < COUNT(lines); i++) {
        const Run run = run_polytol(arena, "%s", lines[i]);
        assert_contains(run.errors, "No space left on device");
        assert_int_equal(run.status, 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_gives_examples_and_exit_statuses),
        cmocka_unit_test(the_exit_status_is_the_verdict),
        cmocka_unit_test(bad_usage_names_its_cause_and_prints_no_result),
        cmocka_unit_test(csv_without_a_sweep_warns_and_simulates),
        cmocka_unit_test(an_interrupt_prints_the_result_so_far),
        cmocka_unit_test(diagnose_reads_back_the_witness),
        cmocka_unit_test(each_failed_sample_fails_again_in_diagnose),
        cmocka_unit_test(no_output_replaces_the_model),
        cmocka_unit_test(each_starting_model_runs),
        cmocka_unit_test(a_full_disk_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
