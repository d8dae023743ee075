/* Measured parts, as machines and people write them. */
#include "base/file.h"
#include "support/program.h"
#include "support/testing.h"

/* Two short pins of 6 in holes of 6.1, 40 apart. */
#define PLATES(PLACE)                                                                                         \
    "polytol: 1\nparts:\n  base:\n    features:\n"                                                            \
    "      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 50}\n"                               \
    "      a: {type: shaft, at: [10, 5, 0], axis: [0, 0, 1], length: 0, diameter: 6 ±0.01, position: 0.1}\n" \
    "      b: {type: shaft, at: [50, 5, 0], axis: [0, 0, 1], length: 0, diameter: 6 ±0.01, position: 0.1}\n" \
    "  lid:\n" PLACE
#define HOLES(A, B)                                                                                          \
    "    features:\n      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 50}\n"              \
    "      a: {type: hole, at: " A ", axis: [0, 0, 1], length: 0, diameter: 6.1 ±0.05, position: 0.1}\n"    \
    "      b: {type: hole, at: " B ", axis: [0, 0, 1], length: 0, diameter: 6.1 ±0.05, position: 0.1}\n"    \
    "joints:\n  seat: {between: [base.face, lid.face]}\n"                                                    \
    "  a: {between: [base.a, lid.a]}\n  b: {between: [base.b, lid.b]}\n"

static const char MODEL[] = PLATES("") HOLES("[10, 5, 0]", "[50, 5, 0]");
static const char GAP[] = "name,nominal,tol,dir\ncase,30,0.2,+\ncore,29.5,0.2,-\n";
/* Hole b is 0.16 too far and 0.02 small, so the radial plays of 0.05 and 0.04 fall 0.07 short, between two.
 */
static const double CLEARANCE = -0.035;

static Run diagnosed(Arena *arena, const char *model, const char *part, const char *file, const char *options)
{
    return run_polytol(arena, "diagnose %s --measured %s%s %s --json",
                       scratch_file(arena, model == GAP ? "m.csv" : "m.yaml", model), part,
                       scratch_file(arena, "parts.txt", file), options);
}

static void assert_warns(Run run, const char *part)
{
    if (run.json == NULL || (part == NULL) != (json_array_size(value_at(run, "warnings")) == 0)) {
        fail_msg("%s%.1200s", run.errors, run.output);
    }
    if (part != NULL) {
        assert_contains(text_at(run, "warnings.0"), part);
    }
}

TEST(every_layout_gives_the_same_jam)
{
    static const char *const FILES[][3] = {
        {"S/N,Feature,Dev X,Y dev,Dia\n7,lid.b,0.16,0,6.08\n", "", ""},
        {"Serial No.: 7\nfeature,X,Y,Z,diameter\nlid.b,50.16,5,-2,6.08\n", "", ""},
        {"Deviations in µm\nsn,feature,dx,Dia dev\n7,lid.b,160,-20\n", "", ""},
        {"sn,feature,dx,radius\n,,µm,mm\n7,LID_B,160,3.04\n", "", ""},
        {"sn,feature,dx,diameter,unit\n7,lid.b,160,6080,µm\n", "", ""},
        {"sn;Element;Achse;Soll;Ist;Abw\n7;lid.b;X;50;50,16;0,16\n7;;D;6,1;6,08;-0,02\n", "", ""},
        {"sn,lid.b.X,lid.b Diameter\n7,50.16,6.08\n", "", ""},
        {"feature,axis,nominal,7\nlid.b,X,50,50.16\nlid.b,D,6.1,6.08\n", "", ""},
        {"sn;Bohrung;Größe;Soll;Ist\n7;lid.b;X;50;50,16\n7;lid.b;Durchmesser;6,1;6,08\n", "", ""},
        {"S/N 7\nFeature,Characteristic,Result\nlid.b,X position,50.16\nlid.b,Diameter,6.08\n", "", ""},
        {"sn,Feature,Nominal,,Actual,,\n,,X,Y,X,Y,Dia\n7,lid.b,50,5,50.16,5,6.08\n", "", ""},
        {"sn,Feature,Type,X,Dia\n7,lid.b,Nominal,50,6.1\n7,lid.b,Actual,50.16,6.08\n", "", ""},
        {"Werkstück-Nr.,feature,dx,Dia\n7,lid.a,0,6.1\n,lid.b,0.16,6.08\n8,lid.a,0,6.1\n", "", ""},
        {"feature,axis,+3s,7,Mean\nlid.b,X,51,50.16,50.1\nlid.b,D,7,6.08,6.1\n", "", ""},
        {"SER NUMBER : 7\nDIM LOC1= POSITION OF CIRCLE B,$\nGRAPH=OFF UNITS=CM\nAX NOMINAL +TOL -TOL BONUS "
         "MEAS DEV OUTTOL\n"
         "X 5.000 5.016 0.016\nDF 0.610 0.005 0.005 0.003 0.608 -0.002 0.000\nEND OF DIMENSION LOC1\n",
         "lid=", ""},
        {"Kennung,feature,Quer,diameter\n7,K2,0.16,6.08\n", "",
         "--column Kennung=serial --column Quer=dx --name K2=lid.b"},
        {"planid\tpartnb\tid\ttype\tidsymbol\tactual\tnominal\tdeviation\tfeatureid\tfeaturesigma\n"
         "P\t7\tC1_X\tX1\txValue\t50.16\t50\t0.16\tC1\t0.001\nP\t7\tC1_Y\tY1\tyValue\t5\t5\t0\tC1\t0.001\n"
         "P\t7\tBore\tDiameter\tdiameter\t6.08\t6.1\t-0.02\tC1\t0.001\nEND\n",
         "", ""},
        {"PART NAME  : lid\nSER NUMBER : 7\n\nDIM LOC1= POSITION OF CIRCLE CIR2  UNITS=MM\n"
         "AX    NOMINAL       +TOL       -TOL      BONUS       MEAS        DEV     OUTTOL\n"
         "X      50.000                                      50.160      0.160\n"
         "Y       5.000                                       5.000      0.000\n"
         "DF      6.100      0.050      0.050      0.030      6.080     -0.020      0.000 --#------\n"
         "TP        MMC      0.100                 0.030      0.320      0.320      0.190 -------->\n",
         "lid=", ""},
        {"K0100 2\nK2002/1 b.X\nK2101/1 50\nK2002/2 Bohrung\nK2142/2 µm\nK0001/1 50,16\nK0001/2 "
         "6080\nK0014/0 7\n",
         "lid=", "--name 'Bohrung=b diameter'"},
    };
    for (size_t i = 0; i < COUNT(FILES); i++) {
        const Run run = diagnosed(arena, MODEL, FILES[i][1], FILES[i][0], FILES[i][2]);
        assert_warns(run, NULL);
        assert_near(number_at(run, "assemblies.7.clearance"), CLEARANCE, 1e-7);
    }
}

TEST(a_placed_part_is_measured_in_its_own_axes)
{
    const char *model = PLATES("    place: {at: [10, 5, 0], axes: {x: [0, -1, 0], y: [1, 0, 0]}}\n")
        HOLES("[0, 0, 0]", "[0, 40, 0]");
    const Run run = diagnosed(arena, model, "lid=", "feature,x,y,diameter\nb,0,40.16,6.08\n", "");
    assert_warns(run, NULL);
    assert_near(number_at(run, "assemblies.measured.clearance"), CLEARANCE, 1e-7);
}

TEST(nothing_is_skipped_quietly)
{
    static const char *const WARNED[][2] = {
        {"feature,diameter,Quer\nlid.b,6.1,0.16\n", "'Quer'"},
        {"feature,diameter,Los\nlid.a,6.1,A1\nlid.b,6.1,A2\n", "one assembly"},
        {"No.,feature,diameter\n1,lid.a,6.1\n1,lid.b,6.1\n2,base.a,6\n", "one assembly"},
        {"Part: 1\nfeature,diameter\nlid.a,6.1\nPart: 2\nfeature,diameter\nlid.b,6.1\n", "one assembly"},
        {"Pezzo,feature,diameter\n1,lid.a,6.1\n2,lid.a,6.1\n", "to tell the assemblies apart"},
        {"feature,name,meas\nlid.b,X,50\nlid.b,Depth,6.2\n", "not used: Depth"},
        {"feature,axis,meas\nlid.b,D,6.1\nCIR9,X,3\n", "CIR9.X"},
        {"feature,axis,meas\nlid.b,D,6.1\nlid.b,TP,0.3\n", "which way"},
        {"feature,axis,nominal,meas\nlid.b,X,40,40.01\n", "parallel"}};
    for (size_t i = 0; i < COUNT(WARNED); i++) {
        assert_warns(diagnosed(arena, MODEL, "", WARNED[i][0], ""), WARNED[i][1]);
    }
    assert_warns(diagnosed(arena, GAP, "", "name,value\ncase,1.185\n", ""), "far from its nominal 30");
    assert_warns(diagnosed(arena, GAP, "", "case,core\n30.2,29.7\n29.8,29.3\n30,29.5\n", ""),
                 "look like limits");
    assert_warns(
        diagnosed(arena, GAP, "", "sn,case\n1,30.15\n2,29.85\n3,30\n4,30.01\n5,30\n6,29.99\n7,30\n", ""),
        "look like limits");
    static const char *const REFUSED[][2] = {
        {"feature,Quer\nlid.b,0.16\n", "no column of measurements"},
        {"feature,axis,meas\nCIR9,X,3\n", "no measurement of this file"},
        {"feature,axis,meas\nlid.a,X,10\nlid.bb,X,50\n", "did you mean 'lid.b'"},
        {"feature,X\nlid.b,0.16\n", "call it 'dx'"}};
    for (size_t i = 0; i < COUNT(REFUSED); i++) {
        assert_contains(diagnosed(arena, MODEL, "", REFUSED[i][0], "").errors, REFUSED[i][1]);
    }
}

TEST(variables_are_read_among_limits_and_units)
{
    static const char *const FILES[] = {
        "sn,case,core\nNominal,30,29.5\nUpper Tol,0.2,0.2\nLower Tol,-0.2,-0.2\n2,30.1,29.4\n",
        "sn,case,core\nDrawing,30 ±0.2,29.5 ±0.2\n2,30.1,29.4\n",
        "sn,variable,value,unit\n2,case,3.01,cm\n2,core,29400,µm\n",
        "partnb\tid\tactual\tnominal\n2\tcase\t30.1\t30\n2\tcore\t29.4\t29.5\nEND\n",
        "K0100 2\nK2002/1 case\nK2002/2 core\n30\0240\01729.5\0240\n30.1\0240\01729.4\0240\n",
        ("DIM CASE= 2D DISTANCE FROM PLANE A TO PLANE B UNITS=MM\nSER NUMBER : 2\nAX NOMINAL MEAS\nM 30.0 "
         "30.1\n"
         "DIM CORE= 2D DISTANCE FROM PLANE C TO PLANE D UNITS=MM\nAX NOMINAL MEAS\nM 29.5 29.4\n")};
    for (size_t i = 0; i < COUNT(FILES); i++) {
        const Run run = diagnosed(arena, GAP, "", FILES[i], "");
        assert_warns(run, NULL);
        assert_near(number_at(run, "assemblies.2.requirements.stack.min"), 0.7, 1e-9);
    }
}

#define QDAS_HEAD "K0100 3\nK2002/1 case\nK2002/2 pair\nK2008/2 2\nK2002/3 core\nK2142/0 mm\n"

/* The second characteristic heads a group, and has only fillers. */
TEST(a_qdas_value_stays_with_its_part)
{
    static const char *const FILES[][2] = {
        {QDAS_HEAD "0\024256\0170\024256\01729.5\nK0014/0 A\n3.01E+0001\0170\024256\01729.4\nK0014/0 B\n\032",
         "marked as empty"},
        {QDAS_HEAD "K0014/0 A\nK0001/1 30\nK0001/3 29.5\nK0014/0 B\nK0001/1 30.1\nK0001/3 29.4\n"},
        {QDAS_HEAD "K0001/1 99\nK0002/1 129\nK0001/1 30.1\nK0014/1 B\nK0001/3 29.5\nK0001/3 29.4\n",
         "marked as invalid"}};
    for (size_t i = 0; i < COUNT(FILES); i++) {
        const Run run = diagnosed(arena, GAP, "", FILES[i][0], "");
        assert_warns(run, FILES[i][1]);
        assert_near(number_at(run, "count"), 2, 0);
        assert_near(number_at(run, "assemblies.B.requirements.stack.min"), 0.7, 1e-9);
    }
}

TEST(either_half_of_a_qdas_pair_finds_the_other)
{
    const char *model = scratch_file(arena, "m.csv", GAP);
    const char *description = scratch_file(arena, "lot.DFD", QDAS_HEAD);
    const char *halves[] = {description, path_beside(arena, description, "lot.dfx")};
    assert_contains(run_polytol(arena, "diagnose %s --measured %s", model, halves[0]).errors,
                    "lot.dfx beside it");
    file_write_text(arena, halves[1], "30.1\0170\024256\01729.4\n30\0170\024256\01729.5\n");
    for (size_t i = 0; i < COUNT(halves); i++) {
        const Run run = run_polytol(arena, "diagnose %s --measured %s --json", model, halves[i]);
        assert_near(number_at(run, "assemblies.1.requirements.stack.min"), 0.7, 1e-9);
    }
    const char *drawn =
        text_format(arena,
                    "polytol: 1\nvariables: {d: {limits: 30 ±1, measured: {file: %s, column: core}}}\n"
                    "requirements: {r: {value: d}}\n",
                    halves[0]);
    assert_contains(
        run_polytol(arena, "simulate %s --samples 100", scratch_file(arena, "m.yaml", drawn)).output,
        "29.4 to 29.5");
    file_write_text(arena, halves[1], "30.1\0170\024256\01729.4\n30\0170\024256\017x\n");
    assert_contains(run_polytol(arena, "diagnose %s --measured %s", model, halves[0]).errors,
                    "lot.dfx:2: 'x'");
}

/* The six parts have a mean of 5.01 and a sigma of 0.0237. */
TEST(limits_and_statistics_are_not_drawn_as_parts)
{
    static const char *const LOTS[][3] = {
        {"Unit,,mm\nLower Limit,,4.5\nUpper Limit,,5.5\n", "", NULL},
        {"", "B,Average,5.01\n,Std. Dev.,0.0237\n", NULL},
        {"", "B,+3 sigma,5.081\nlot,piece,Bore (top),Bore (foot)\nB,Average 1-6,5.01\n", NULL},

        {"", "B,7,5.01\nB,8,0.0237\n", "Line 8"},
        {"massimo,,5.5\nminimo,,4.5\n", "", "Line 2"},
        {"", ",media,5.010\n,scarto,0.024\n", "Line 8"}};
    for (size_t i = 0; i < COUNT(LOTS); i++) {
        const char *lot =
            scratch_file(arena, "lot.csv",
                         text_format(arena,
                                     "lot,piece,Bore (top),Bore "
                                     "(foot)\n%sB,1,4.98\nB,2,4.99\nB,3,5\nB,4,5.02\nB,5,5.03\nB,6,5.04\n%s",
                                     LOTS[i][0], LOTS[i][1]));
        const char *model = text_format(
            arena,
            "polytol: 1\nvariables: {d: {limits: 5 ±0.5, measured: {file: %s, column: Bore (top)}}}\n"
            "requirements: {r: {value: d, min: 4.9, max: 5.1}}\n",
            lot);
        const Run run =
            run_polytol(arena, "simulate %s --samples 1000 --json", scratch_file(arena, "m.yaml", model));
        assert_contains(run.output, "The 6 measured values");
        assert_near(number_at(run, "overall.failure"), 0, 0);
        assert_true((strstr(run.output, "by its place and values") != NULL) == (LOTS[i][2] != NULL));
        assert_contains(run.output, LOTS[i][2] != NULL ? LOTS[i][2] : "taken for a summary");
    }
}

/* Between 0.45 and 0.65, A takes either core and B only core x. */
TEST(lots_are_paired_and_the_most_assemblies_chosen)
{
    const char *cores = text_format(arena, "--min 0.45 --max 0.65 --measured core=%s",
                                    scratch_file(arena, "c.csv", "sn,value\nx,29.5\ny,29.6\n"));
    const char *cases = "sn,case\nA,30.1\nB,30\n";
    const Run in_order = diagnosed(arena, GAP, "", cases, cores);
    assert_near(number_at(in_order, "count"), 2, 0);
    assert_near(number_at(in_order, "assemblies.B+y.requirements.stack.min"), 0.4, 1e-9);
    const Run all = diagnosed(arena, GAP, "", cases, text_format(arena, "%s --pair all", cores));
    assert_near(number_at(all, "count"), 4, 0);
    assert_string_equal(text_at(all, "selection.chosen.0"), "A+y");
    assert_string_equal(text_at(all, "selection.chosen.1"), "B+x");
    const Run by_serial = diagnosed(arena, GAP, "", "sn,case\ny,30.1\nx,30\n", cores);
    assert_near(number_at(by_serial, "assemblies.y.requirements.stack.min"), 0.5, 1e-9);
    assert_contains(diagnosed(arena, GAP, "", "case\n30\n30\n30\n", cores).errors,
                    "cannot be paired in order");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_jam),
        cmocka_unit_test(a_placed_part_is_measured_in_its_own_axes),
        cmocka_unit_test(nothing_is_skipped_quietly),
        cmocka_unit_test(variables_are_read_among_limits_and_units),
        cmocka_unit_test(a_qdas_value_stays_with_its_part),
        cmocka_unit_test(either_half_of_a_qdas_pair_finds_the_other),
        cmocka_unit_test(limits_and_statistics_are_not_drawn_as_parts),
        cmocka_unit_test(lots_are_paired_and_the_most_assemblies_chosen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
