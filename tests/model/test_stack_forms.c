/* Stack-ups as people lay them out. Each range is summed by hand from its rows. */
#include "support/program.h"
#include "support/testing.h"

static Run check_sheet(Arena *arena, const char *text, const char *arguments)
{
    return run_polytol(arena, "check %s %s --json", scratch_file(arena, "s.csv", text), arguments);
}

/* `warning` is part of the only one, or NULL if there must be none. */
static void assert_sum(Arena *arena, Run run, const char *name, double min, double max, const char *warning)
{
    if (run.json == NULL || json_array_size(value_at(run, "warnings")) != (warning != NULL)) {
        fail_msg("%g to %g: %s%.1500s", min, max, run.errors, run.output);
    }
    assert_near(number_at(run, text_format(arena, "requirements.%s.min", name)), min, 1e-9);
    assert_near(number_at(run, text_format(arena, "requirements.%s.max", name)), max, 1e-9);
    if (warning != NULL) {
        assert_contains(text_at(run, "warnings.0"), warning);
    }
}

TEST(each_form_is_read_and_each_doubt_is_named)
{
    static const struct {
        const char *text;
        double min, max;
        const char *warning;
    } SHEETS[] = {
        {"part,nominal_in,tol_thou\na,2,5\n", 1.995, 2.005, NULL},
        {"Name,Nominal in mm,Tolerance / µm\na,2,5\n", 1.995, 2.005, NULL},
        {"All tolerances in microns\nname,nominal,tol\na,70,40\n", 69.96, 70.04, NULL},
        {"\"Sizes in inches, tolerances in mils\"\nname,nominal,tol\na,2,5\n", 1.995, 2.005, NULL},
        {"Unit of tolerance: µm\nname,nominal,tol\na,70,40\n", 69.96, 70.04, NULL},
        {"Units:,µm\nname,nominal,tol\na,7000,40\n", 6.96, 7.04, NULL},
        {",mm,µm\nname,nominal,tol\na,70,40\n", 69.96, 70.04, NULL},
        {"Pin in a 2 inch block\nname,nominal,tol\na,7,0.1\n", 6.9, 7.1, NULL},
        {"End play (µm)\nname,nominal,tol\na,7,0.1\n", 6.9, 7.1, "mentions µm"},
        {"name,nominal,upper,lower\na,9,0.2,0.2\n", 8.8, 9.2, NULL},
        {"name,nominal,upper,lower\na,9,0,0.2\nb,1,0.3,0.1\n", 9.7, 10.3, "'b'"},
        {"name,nominal,upper,lower\na,9,0.3,0.1\n", 9.1, 9.3, "'a'"},
        {"name,nominal,tol\na,9,0.3/0.1\n", 8.9, 9.3, "has no signs"},
        {"name;nominal;tol\na;1.575;1.005\n", 0.57, 2.58, "'1.575' is taken to mark decimals"},
        {"name;nominal;tol;date\na;1,575;1;24.12.2026\n", 0.575, 2.575, NULL},
        {"Name,NominalMm,Tol-um\na,70,40\n", 69.96, 70.04, NULL},
        {"name,nominal,tol,Tol unit\na,70,40,µm\nb,1,0.1,mm\n", 70.86, 71.14, NULL},
        {"name,nominal,tol,of\na,7,0.1,µm\n", 6.9, 7.1, "gives units"},
        {"name,nominal,tol\na,70,40\nNote: tolerances in µm\n", 69.96, 70.04, NULL},
        {"name,nominal,tol\na,7,0.1\n# tolerances in µm\n", 6.9, 7.1, "is no title"},
        {"Dimensions in metres\nname,nominal,tol\na,7,0.1\n", 6.9, 7.1, "mentions metres"},
        {"name,nominal,tol\na,7,0.1\n#REF!,1,0.1\n", 7.8, 8.2, NULL},
        {"Gap must be at least 7.2\nname,nominal,tol\na,7,0.1\n", 6.9, 7.1, "gives no limit"},
        {"name,nominal,tol\na,9,0\nb,-8,0\n\na,9,0\nc,-7,0.1\n", 2.9, 3.1, "another stack-up"},
        {"name,nominal,tol\na,9,0\nb,-8,0\nTotal,1\nd,9,0\nc,-7,0.1\n", 2.9, 3.1, "another stack-up"},
        {"of,name,nominal,tol\nlid,a,9,0\n,b,-8,0\nfoot,a,9,0\n,c,-7,0.1\n", 2.9, 3.1, "another stack-up"},
        {"Rubber feet\nname,nominal,tol\na,7,0.1\n", 6.9, 7.1, NULL},
        {"name,nominal,tol\na (in),7,0.1\n", 6.9, 7.1, "unit in a name"},
        {"Name,Nominal,Tolerance (µm),\n,,Upper,Lower\na,9,200,-100\n", 8.9, 9.2, NULL},
        {"name,nominal,tol,Equal bilateral tol\na,9,+0.2/0,0.1\n", 9, 9.2, "'Equal bilateral tol'"},
        {"name,nominal,tol,Side\na,9,0.1,inner\nb,4,0.1,outer\n", 12.8, 13.2, "All the rows are added"},
        {"name,nominal,tol,Use?\na,9,0.1,yes\nb,-4,0.1,no\n", 4.8, 5.2, "switch rows off"},
        {"name,nominal,tol,dir\na,9,0.1,+\nb,4,0.1,-\nGap,5,0.2,\n", 4.8, 5.2, "follows from the rows"},
        {"name,nominal,tol\na,9,0.1\nb,-4,0.1\nMin gap,4.8\n", 4.8, 5.2, "follows from the rows"},
        {"name,nominal,tol\na,9,0.1\nb,-4,0.1\nGioco,5.1,0.3\n", 9.6, 10.6, "'Gioco', is added"},
        {"name,nominal,tol\nGioco,5.1,0.3\na,9,0.1\nb,-4,0.1\n", 9.6, 10.6, "'Gioco', is added"},
        {"name,nominal,Tol %\na,40,5\n", 38, 42, NULL},
        {"name,nominal,tol\na,40,±5%\nb,10,+10%/-0\n", 48, 53, NULL},
        {"name,size\na,10.1/9.9\nb,4.9 to 5.2\n", 14.8, 15.3, NULL},
        {"name,nominal,tol\na,10,10.2/9.9\n", 9.9, 10.2, NULL},
        {"name,limits\na,9.9-10.2\n", 9.9, 10.2, NULL},
        {"name,adds up,Positive,Negative,tol\na,,9,,0.1\nb,,,4,+0.2/0\nTotal,,9,4,\n", 4.7, 5.1, NULL},
        {"name,+,-,tol\na,9,,0.1\nb,,4,0.2\n", 4.7, 5.3, NULL},
        {"name,nominal (in),tol\na,2-3/8,±1/64\nb,½,0\nc,1 1/4,+1/32/-0\n", 4.109375, 4.171875, NULL},
        {"Benennung;Nennmaß;Oberes Abmaß;Unteres Abmaß;Vorzeichen\na;9;0,1;-0,2;+\nb;4;0;-0,1;-\n", 4.8, 5.2,
         NULL},
        {"Name,±,Nom.,Tol.,Sens. (a)\na,+,9,0.1,1\nb,-,4,0.2,0.5\n", 6.8, 7.2, NULL},
        {"name,nominal,tol,dir,WC\na,9,0.1,+,0.1\nGap,-,-,-,0.1\n", 8.9, 9.1, NULL},
        {"name,nominal,tol,wear\na,9,0.1,0.3\n", 8.9, 9.1, "'wear'"},
        {"name,nominal,tol,dir\na,9,0.1,+\nRequirement,9,0.5,+\n", 17.4, 18.6, "If it is the requirement"},
    };
    for (size_t i = 0; i < COUNT(SHEETS); i++) {
        assert_sum(arena, check_sheet(arena, SHEETS[i].text, ""), "stack", SHEETS[i].min, SHEETS[i].max,
                   SHEETS[i].warning);
    }
}

TEST(a_requirement_gives_the_limits)
{
    static const struct {
        const char *rows, *options;
        int status;
    } CASES[] = {{"\nRequirement,1,0.3\n", "", 0},
                 {"Gap spec,1,0.29\n", "", 1},
                 {"Gap spec,1,0.29\n", "--min 0 --max 2", 0},
                 {"LSL,0.71\nUSL,2\n", "", 1},
                 {"Required,≥ 0.7\n", "", 0},
                 {"Gap (spec),0.71 min\n", "", 1},
                 {"Min gap,0.9\n", "", 2},
                 {"\nFloat,1.1,0.5\n", "", 2}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        const Run run =
            check_sheet(arena, text_format(arena, "name,nominal,tol\na,9,0.1\nb,-8,0.2\n%s", CASES[i].rows),
                        CASES[i].options);
        assert_int_equal(run.status, CASES[i].status);
        if (run.status < 2) {
            assert_sum(arena, run, "stack", 0.7, 1.3, NULL);
        }
    }
}

TEST(a_hint_keeps_the_unit)
{
    assert_contains(check_sheet(arena, "name,nominal_m,tol\na,1,0\n", "").errors, "'m' is not a unit");
    assert_contains(run_polytol(arena, "diagnose %s --measured %s",
                                scratch_file(arena, "s.csv", "name,nominal,tol\npad,25,1\n"),
                                scratch_file(arena, "p.csv", "name,value\npad_in,1\n"))
                        .errors,
                    "write in after its value");
}

TEST(a_process_has_its_own_mean)
{
    const char *path = scratch_file(
        arena, "s.csv", "name,nominal,tol,dir,mean,std dev\na,9,0.1,+,9.04,0.01\nb,4,0.1,-,3.99,0.01\n");
    const Run run = run_polytol(arena, "simulate %s --samples 10000 --json", path);
    assert_near(number_at(run, "requirements.stack.mean"), 5.05, 7e-4);
}

/* Each fails if the shared case is short: half the time, together. Apart, that would be three quarters. */
TEST(stack_ups_share_their_dimensions_in_every_layout)
{
    static const char *const TEXTS[] = {
        ("lid\nname,nominal,tol\ncase,9,0.3\nb,-8,0\nLSL,1\n\n"
         "foot\nname,nominal,tol\nCase,9,0.3\nc,-7,0\nLSL,2\n"),
        "name,nominal,tol\nlid\ncase,9,0.3\nb,-8,0\nLSL,1\nfoot\ncase,9,0.3\nc,-7,0\nLSL,2\n",
        "stack,name,nominal,tol\nlid,case,9,0.3\n,b,-8,0\n,LSL,1\nfoot,case,9,0.3\n,c,-7,0\n,LSL,2\n",
        "name,nominal,tol,lid,foot\ncase,9,0.3,+,+\nb,8,0,-,\nc,7,0,,-\nLSL,,,1,2\n"};
    for (size_t i = 0; i < COUNT(TEXTS); i++) {
        const Run run = check_sheet(arena, TEXTS[i], "");
        assert_sum(arena, run, "lid", 0.7, 1.3, NULL);
        assert_sum(arena, run, "foot", 1.7, 2.3, NULL);
        const char *path = scratch_file(arena, "s.csv", TEXTS[i]);
        assert_near(
            number_at(run_polytol(arena, "simulate %s --samples 10000 --json", path), "overall.failure"), 0.5,
            0.023);
    }
    assert_contains(check_sheet(arena, "name,nominal,tol\na,9,0.1\nname,nominal,tol\nb,1,0.1\n", "").errors,
                    "a new page");
}

TEST(the_user_names_a_column_and_sees_how_each_is_read)
{
    const char *text = "name,nominal,Spiel,wear\na,9,50,1\n";
    const Run run =
        check_sheet(arena, text, "--column 'Spiel=tolerance (µm)' --column wear=skip --show-columns");
    assert_sum(arena, run, "stack", 8.95, 9.05, NULL);
    assert_contains(run.output, "'Spiel', is read as tolerance, in µm");
    assert_contains(check_sheet(arena, text, "--column Spiel=tolernce").errors, "did you mean 'tolerance'");
    assert_contains(check_sheet(arena, text, "--column Spiel=tol --column Luft=tol").errors,
                    "no column 'Luft'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_is_read_and_each_doubt_is_named),
        cmocka_unit_test(a_requirement_gives_the_limits),
        cmocka_unit_test(a_hint_keeps_the_unit),
        cmocka_unit_test(a_process_has_its_own_mean),
        cmocka_unit_test(stack_ups_share_their_dimensions_in_every_layout),
        cmocka_unit_test(the_user_names_a_column_and_sees_how_each_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
