/* A solver as a model describes it: its templates, and how its outputs are found. */
#include "model/solver/solver.h"
#include "support/models.h"

static const char *filled(Arena *arena, const char *text, double value)
{
    Fields fields = {0};
    const Template template = template_parse(arena, (Place){"t.inp", 1, 1}, text, &fields);
    const char **texts = NEW(arena, const char *, fields.count);
    for (size_t i = 0; i < fields.count; i++) {
        texts[i] = field_text(arena, &fields.items[i], value);
    }
    return template_fill(arena, &template, texts);
}

TEST(a_field_takes_the_digits_that_fit)
{
    assert_string_equal(filled(arena, "1, {{x}}, {{ x }}%s\n", 0.25), "1, 0.25, 0.25%s\n");
    assert_string_equal(filled(arena, "{{x}}", -1e-5 / 3), "-3.33333333333e-06");
    assert_string_equal(filled(arena, "{\"a\": {{x}}} {{{x}}}", 2), "{\"a\": 2} {2}");
    assert_string_equal(filled(arena, "GRID{{x:8}}{{x : 16}}", 20), "GRID20.00000   20.0000000000");
    assert_string_equal(filled(arena, "{{x:8}}", -1.26e-7), "-1.3E-07");
}

static ptol_status find(ptol_context *context, SolverOutput output, const char *text, double *number)
{
    ENTER(context, arena);
    output.key = &(const Node){.text = "y"};
    output.file = "out";
    *number = output_find(arena, &output, text);
    return LEAVE();
}

static double found(Arena *arena, SolverOutput output, const char *text)
{
    double number = NAN;
    assert_ok(arena, find(arena->context, output, text, &number));
    return number;
}

static const char *not_found(Arena *arena, SolverOutput output, const char *text)
{
    double number = NAN;
    assert_int_equal(find(arena->context, output, text, &number), PTOL_BAD_INPUT);
    return ptol_context_error(arena->context);
}

TEST(an_output_is_the_word_after_the_last_mark)
{
    const SolverOutput gap = {.after = "gap"};
    assert_near(found(arena, gap, "gap = 1\ngap = 2.5 mm\ngap2 = 3\nmax_gap = 4\n"), 2.5, 0);
    assert_near(found(arena, gap, "{\"gap\": -1e-3, \"b\": 2}"), -1e-3, 0);
    assert_near(found(arena, gap, "gap,1.5,2.5\n"), 1.5, 0);
    assert_near(found(arena, gap, "gap:\n  1.5D+03"), 1500, 0);
    assert_near(found(arena, gap, "gap 1.25-101"), 1.25e-101, 0);
    assert_near(found(arena, (SolverOutput){.after = ""}, "\n 42\n"), 42, 0);
}

TEST(what_is_no_number_is_never_passed_over)
{
    const SolverOutput gap = {.after = "gap"};
    static const char *const SPOILT[] = {"NaN",   "-inf", "*******", "1,5",
                                         "1e999", "0x10", "12.5mm",  "1.5-2.5"};
    for (size_t i = 0; i < COUNT(SPOILT); i++) {
        assert_contains(not_found(arena, gap, text_format(arena, "gap 1\ngap %s 7\n", SPOILT[i])),
                        text_format(arena, "out: expected a number for 'y', but found '%s'", SPOILT[i]));
    }
    assert_contains(not_found(arena, gap, "gap =\n"), "but found nothing");
    assert_contains(not_found(arena, gap, "gaps 3\n"), "the text 'gap' is not there");
}

TEST(a_column_of_the_last_table_is_reduced)
{
    static const char DAT[] = " displacements (vx,vy) for set N and time 0.5\n\n 1 9.0E+00 9.0E+00\n\n"
                              " displacements (vx,vy) for set N and time 1.0\n\n"
                              "  1  1.0E+00  2.0E+00\n  2  0.0E+00 -7.0E+00\n  3  0.0E+00  0.5E+00\n\n"
                              " stresses\n\n 1 100 100\n";
    static const double EXPECTED[] = {2, 0.5, -7, 2, 7, -4.5, -1.5};
    for (Take take = TAKE_FIRST; take <= TAKE_MEAN; take++) {
        assert_near(found(arena, (SolverOutput){.after = "displacements", .column = 3, .take = take}, DAT),
                    EXPECTED[take], 0);
    }
    const SolverOutput second = {.after = "node", .column = 2, .take = TAKE_MAX};
    assert_near(found(arena, second, "node,u,v\n1,2,30\n2, 4.5, 30\n"), 4.5, 0);
    assert_near(found(arena, second, "node;u\n1;2.5\ninformation follows\n"), 2.5, 0);
    assert_contains(not_found(arena, second, "node,u,v\n1,2,3\n2,,3\n"), "found nothing");
    assert_contains(not_found(arena, second, "node u\n1 2\n2\n3 4\n"), "found nothing");
    assert_contains(not_found(arena, second, "node u\n1 2\nNaN NaN\n"), "found 'NaN'");
    assert_contains(not_found(arena, second, "node;u\n1;2,5\n"), "found '2,5'");
    assert_contains(not_found(arena, second, "node u\n\nother\n1 2\n"), "expected rows of numbers");
}

static const char MODEL[] = "polytol: 1\n"
                            "variables: {x: 1 ±0.1}\n"
                            "definitions: {twice: 2 * x, safety: 235 / stress}\n"
                            "solver:\n"
                            "  command: [solve, '{{twice}}']\n"
                            "  outputs: [stress]\n"
                            "requirements: {y: {value: safety, min: 1}}\n";

TEST(other_analyses_send_a_solver_to_the_surrogate)
{
    assert_contains(refusal_of(arena, MODEL), "m.yaml:5:3: this model takes its outputs from a solver");
    ptol_simulation *result = NULL;
    assert_int_equal(ptol_simulate(arena->context, model_of(arena, "%s", MODEL), NULL, &result),
                     PTOL_BAD_INPUT);
    assert_contains(ptol_context_error(arena->context), "use 'polytol surrogate'");
}

TEST(a_faulty_solver_is_refused_with_its_place)
{
    static const char *const FAULTS[][3] = {
        {"[solve, '{{twice}}']", "solve -i job", "m.yaml:5:12: a command is a list of words"},
        {"'{{twice}}'", "job", "no variable reaches the solver"},
        {"'{{twice}}'", "[a]", "an argument is one word"},
        {"{{twice}}", "{{twise}}", "did you mean 'twice'?"},
        {"{{twice}}", "{{safety}}", "'safety' has no value until the solver has run"},
        {"{{twice}}", "{{twice}", "is not closed"},
        {"{{twice}}", "{{twice:3}}", "from 8 to 80"},
        {"[stress]", "[stress, x]", "the name 'x' is given twice"},
        {"[stress]", "[]", "the solver has no outputs"},
        {"[stress]", "{stress: {file: ../shared.txt}}", "outside the folder of the run"},
        {"[stress]", "{stress: {column: 2}}", "has no 'take'"},
        {"  outputs", "  files: [a/mesh, b/mesh]\n  outputs", "already has a file 'mesh'"},
        {"  outputs", "  time_limit: 0\n  outputs", "'time_limit'"},
    };
    for (size_t i = 0; i < COUNT(FAULTS); i++) {
        assert_contains(refusal_of(arena, edited(arena, MODEL, FAULTS[i][0], FAULTS[i][1])), FAULTS[i][2]);
    }
    const char *deck = scratch_file(arena, "deck.inp", "*NODE\r\n1, {{x}}, {{z}}\r\n");
    const char *with_deck =
        edited(arena, MODEL, "  outputs", text_format(arena, "  templates: [%s]\n  outputs", deck));
    assert_contains(refusal_of(arena, with_deck), "deck.inp:2:11: 'z' is not a variable");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_field_takes_the_digits_that_fit),
        cmocka_unit_test(an_output_is_the_word_after_the_last_mark),
        cmocka_unit_test(what_is_no_number_is_never_passed_over),
        cmocka_unit_test(a_column_of_the_last_table_is_reduced),
        cmocka_unit_test(other_analyses_send_a_solver_to_the_surrogate),
        cmocka_unit_test(a_faulty_solver_is_refused_with_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
