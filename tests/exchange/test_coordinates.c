/* Tables of points and of nodes. */
#include "exchange/points.h"
#include "exchange/stiffness/mesh.h"
#include "support/program.h"
#include "support/testing.h"

typedef struct {
    PointCloud cloud;
    Names notes, warnings;
} Scan;

static Scan scan_of(Arena *arena, const char *text)
{
    Scan scan = {0};
    scan.cloud = read_points(arena, scratch_file(arena, "scan.txt", text),
                             &(PointsRequest){1, {0}, {&scan.notes, &scan.warnings}, arena});
    return scan;
}

static void assert_warned(Names warnings, const char *part)
{
    assert_int_equal(warnings.count, part != NULL);
    if (part != NULL) {
        assert_contains(warnings.items[0], part);
    }
}

TEST(every_layout_gives_the_same_point)
{
    static const char *const FILES[][2] = {
        {"  25.4   -1.5\t2\n"},
        {"25,400 -1,500 2,000\n"},
        {"1\n7;25,4;-1,5;2\n"},
        {"P1,25.4,-1.5,2,0,0.6,0.8\n"},
        {"# z y x\n2 -1.5 25.4\n# 1 1 1\n"},
        {"//X,Y,Z,Nx,Ny,Nz\n25.4,-1.5,2,0,0,1\n"},
        {"Point  X (in)  Y [µm]  Z\n1 1 -1500 2\n"},
        {"All values in µm\nMeas Y;Meas X;Meas Z\n-1500;25400;2000\n"},
        {"x,y,z\nin,mm,cm\n1,-1.5,0.2\n"},
        {"id,x,y,z\nP1,25.4,-1.5,2\nMean,25.4,-1.5,2\n"},
        {"x,y,z,Probe\n25.4,-1.5,2,1.5\n", "'Probe'"},
        {"25.4 -1.5 2 25.41 -1.5 2\n", "'column 4'"},
    };
    for (size_t i = 0; i < COUNT(FILES); i++) {
        const Scan scan = scan_of(arena, FILES[i][0]);
        assert_int_equal(scan.cloud.count, 1);
        assert_near(vector_distance(scan.cloud.items[0], (Vector){25.4, -1.5, 2}), 0, 1e-12);
        assert_warned(scan.warnings, FILES[i][1]);
    }
}

static Run diagnose_face(Arena *arena, const char *points, const char *options)
{
    const char *model =
        scratch_file(arena, "m.yaml",
                     "polytol: 1\nparts:\n  a: {features: {f: {type: plane, at: [0, 0, 0], normal: [0, 0, "
                     "1], radius: 15}}}\n"
                     "  b: {features: {f: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 15}}}\n"
                     "joints: {seat: {between: [a.f, b.f]}}\n");
    return run_polytol(arena, "diagnose %s --points a.f=%s %s --json", model,
                       scratch_file(arena, "f.csv", points), options);
}

TEST(what_is_in_doubt_is_refused_until_the_user_names_it)
{
    static const char TWISTED[] = "y,x,Height\n10,10,4\n10,-10,-4\n-10,-10,4\n-10,10,-4\n0,0,0\n";
    assert_contains(diagnose_face(arena, TWISTED, "").errors, "no column 'z'");
    assert_contains(diagnose_face(arena, TWISTED, "--column 'Height=z (µm)' --column Depth=z").errors,
                    "no column 'Depth'");
    const Run run = diagnose_face(arena, TWISTED, "--column 'Height=z (µm)' --show-columns");
    assert_contains(run.output, "is read as z, in µm");
    assert_contains(run.output, "\"flatness\": 0.008");
    assert_contains(diagnose_face(arena, "10 10 0 7\n10 -10 0 7\n", "").errors, "not clear which three");
    assert_contains(diagnose_face(arena, "#REF! 10 0\n10 -10 0\n", "").errors,
                    "f.csv:1:1: '#REF!' is not a number");
    Text text = {.arena = arena};
    for (int i = 1; i < 5000; i++) {
        text_add(&text, "%d 0 0 0\n", i);
    }
    text_add(&text, "0 0 0\n");
    assert_contains(diagnose_face(arena, text_string(&text), "").errors,
                    "f.csv:5000: this line has 3 values");
}

TEST(nodes_are_read_as_any_table)
{
    static const char *const FILES[][2] = {
        {"7;25,4;-1,5;2\n"},
        {"7, 2.54D1, -1.5, 2\n"},
        {"Node Number\tX Location (in)\tY Location\tZ Location\n7\t1\t-1.5\t2\n"},
        {"node,x,y,z,thickness\n7,25.4,-1.5,2,3\n", "'thickness'"}};
    for (size_t i = 0; i < COUNT(FILES); i++) {
        Names warnings = {0};
        const Mesh mesh = parse_node_table(arena, (Tab){NULL, "nodes.csv", FILES[i][0]}, 1, (TableOptions){0},
                                           (Remarks){&(Names){0}, &warnings});
        assert_int_equal(mesh_find(&mesh, 7), 0);
        assert_near(vector_distance(mesh.nodes.items[0].at, (Vector){25.4, -1.5, 2}), 0, 1e-12);
        assert_warned(warnings, FILES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_point),
        cmocka_unit_test(what_is_in_doubt_is_refused_until_the_user_names_it),
        cmocka_unit_test(nodes_are_read_as_any_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
