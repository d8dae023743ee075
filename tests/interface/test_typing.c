/* Files as people type and save them give the clean file's result, or a message that names the cause. */
#include "base/encoding.h"
#include "support/models.h"
#include "support/program.h"

static const char MODEL[] = "polytol: 1\n"
                            "parameters:\n"
                            "  t: 0.05\n"
                            "variables:\n"
                            "  x: 6 ±t\n"
                            "requirements:\n"
                            "  y: {value: x}\n";

TEST(what_can_only_mean_one_thing_is_read)
{
    static const struct {
        const char *old, *typed;
        double max;
    } CASES[] = {
        {"0.05", "0,05", 6.05},
        {"0.05", "sqrt(0,0025)", 6.05},
        {"0.05", "max(abs(-0,05), 0.01)", 6.05},
        {"0.05", "min(1,2)", 7},
        {"0.05", "min(0.5,2, 3)", 6.5},
        {"0.05", "50\u00A0µm", 6.05},
        {"  t: ", "\u00A0\u00A0t\u00A0:\u00A0", 6.05},
        {"6 ±t", "Ø6 H7", 6.012},
        {"6 ±t", "⌀5,5 +0,2/−0,1", 5.7},
        {"6 ±t", "[5,7]", 7},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const ptol_model *model = model_of(arena, "%s", edited(arena, MODEL, CASES[i].old, CASES[i].typed));
        assert_near(checked(arena, model)->requirements[0]->max->value, CASES[i].max, 1e-12);
    }
}

TEST(what_could_be_misread_is_refused_with_its_cause)
{
    static const char *const CASES[][3] = {
        {"0.05", "max(0,5, 1)", "decimal comma"},
        {"0.05", "max(pi, 0,5)", "decimal comma"},
        {"0.05", "min(pi,0,05)", "decimal comma"},
        {"0.05", "1,500", "decimals or thousands"},
        {"6 ±t", "[0,5, 1]", "decimal comma"},
        {"6 ±t", "[-0,5]", "decimal comma"},
        {"6 ±t", "[1,05]", "decimal comma"},
        {"6 ±t", "{normal: [6, 2*0,5]}", "decimal comma"},
        {"\n  x: 6 ±t", " {x: 6 ±0,1}", "write decimals with a point"},
        {"  t:", "\tt:", "spaces, not tabs"},
        {"polytol", "```yaml\npolytol", "remove the lines of ```"},
        {"parameters", "name: \"C:\\Users\\me\"\nparameters", "single quotes"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_contains(refusal_of(arena, edited(arena, MODEL, CASES[i][0], CASES[i][1])), CASES[i][2]);
    }
}

/* The pin is 6 wide and the hole 6.02, and they are 4 µm apart. */
TEST(measured_parts_are_read_in_any_spelling)
{
    const char *model = scratch_file(
        arena, "modèle à l’étude.yaml",
        "polytol: 1\nparts:\n"
        "  a: {features: {f: {type: frame, at: [0, 0, 0]},\n"
        "      pion é: {type: shaft, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6}}}\n"
        "  b: {features: {f: {type: frame, at: [0, 0, 0]},\n"
        "      trou: {type: hole, at: [0, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6.02}}}\n"
        "joints: {f: {between: [a.f, b.f], contact: fixed}, p: {between: [a.pion é, b.trou]}}\n");
    static const char *const FILES[] = {
        "feature,dx\na.pion é,0.004\n",
        "\xEF\xBB\xBFLot 4\r\n\r\nÉlément;DX (µm)\r\n\"a.pion é\";4,0\r\n;\r\n",
        "feature\tdx\ra.pion \xE9\t0,004\r",
        "feature,dx,dy\nUnits,[µm],-\na.pion é,4,0\n",
    };
    for (size_t i = 0; i < COUNT(FILES); i++) {
        const Run run = run_polytol(arena, "diagnose '%s' --measured '%s' --json", model,
                                    scratch_file(arena, "relevé n°1.csv", FILES[i]));
        assert_near(number_at(run, "assemblies.measured.clearance"), 0.006, 1e-9);
    }
}

TEST(a_message_is_printable_whatever_it_quotes)
{
    const char *message = refusal_of(arena, edited(arena, MODEL, "0.05", "\"1 \\e[2J ééééééééééééééé\""));
    assert_contains(message, "1 ?[2J é");
    assert_string_equal(decode_path(arena, message), message);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_can_only_mean_one_thing_is_read),
        cmocka_unit_test(what_could_be_misread_is_refused_with_its_cause),
        cmocka_unit_test(measured_parts_are_read_in_any_spelling),
        cmocka_unit_test(a_message_is_printable_whatever_it_quotes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
