/* Fits, stops, loads, steps, poses and adjustments in the other commands, against closed forms. */
#include "support/pressing.h"
#include "support/program.h"
#include "support/resultants.h"

#define ROUND(type, at, length, size)                                                                        \
    "{type: " type ", at: [" at "], axis: [0, 0, 1], length: " length ", diameter: " size "}"
#define ZONE ", position: t"
#define FLOOR(zone) "face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], radius: 10" zone "}"
#define FOOT "face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 10}"
#define JOINT(name, more) name ": {between: [a." name ", b." name "]" more "}"
#define HOLES                                                                                                \
    FLOOR("")                                                                                                \
    ", g: " ROUND("hole", "50, 0, 0", "0", "10.02") ", f: " ROUND("hole", "0, 0, 0", "0", "10.02" ZONE)
#define PINS FOOT ", g: " ROUND("shaft", "50, 0, 0", "0", "10") ", f: " ROUND("shaft", "0, 0, 0", "0", "10")
#define PINNED JOINT("face", "") ", " JOINT("g", "") ", " JOINT("f", ", diamond: [0, 1, 0]")

/* The shift of b along an axis is at most `most` + t / 2, and its limit is 0.03 more than `most`. `measured`
 * is a feature of a, with its dx, dy, dz, rx, ry, rz and diameter; the shift then has that `range`. */
typedef struct {
    const char *a, *b, *joints, *more;
    int axis;
    double most;
    const char *measured;
    double range[2];
} Case;

static const Case CASES[] = {
    {"f: " ROUND("hole", "0, 0, 0", "16", "20 ±0.03" ZONE),
     "f: " ROUND("shaft", "0, 0, 0", "16", "20"),
     JOINT("f", ", contact: transition"),
     "",
     0,
     0.015,
     "f,0.004,0,0,0,0,0,20.02",
     {-0.006, 0.014}},
    {FLOOR(ZONE) ", f: " ROUND("hole", "0, 0, 0", "40", "20"),
     FOOT ", f: " ROUND("shaft", "0, 0, 0", "40", "20"),
     JOINT("f", ", contact: sliding") ", " JOINT("face", ", after: [f]"),
     "",
     2,
     0,
     "face,0,0,0.002,0.0003,0.0004,0,",
     {0.007, 0.007}},
    {FLOOR(ZONE) ", f: " ROUND("hole", "0, 0, 0", "40", "20 H7"),
     FOOT ", f: " ROUND("shaft", "0, 0, 0", "40", "20 p6"),
     JOINT("f", ", contact: press") ", " JOINT("face", ""),
     "",
     2,
     0,
     "face,0,0,0.002,0.0003,0.0004,0,",
     {0.007, 0.007}},
    {"f: " ROUND("shaft", "0, 0, 0", "20", "20 ±0.02" ZONE),
     "f: " ROUND("shaft", "15, 0, 0", "20", "10"),
     JOINT("f", ""),
     "",
     0,
     0.01,
     "f,0.003,0.005,0,0,0,0,20.01",
     {0.008, 0.008}},
    {HOLES, PINS, PINNED, "", 1, 0.01, "f,0.5,0.004,0,0,0,0,10.03", {-0.011, 0.019}},
    {HOLES,
     PINS,
     PINNED,
     "steps: [{joints: [face, f, g], fasten: [a, b]}]",
     1,
     0.01,
     "f,0.5,0.004,0,0,0,0,10.03",
     {0.004, 0.004}},
    {"f: " ROUND("hole", "0, 0, 0", "0", "20.1 ±0.02" ZONE) ", g: " ROUND("hole", "0, 0, 100", "0", "20.1"),
     "f: " ROUND("shaft", "0, 0, 0", "0", "20") ", g: " ROUND("shaft", "0, 0, 100", "0", "20"),
     JOINT("f", "") ", " JOINT("g", ""),
     "loads: {l: {part: b, against: a, force: [-5, 0, 0], at: [0, 0, 150]}}",
     0,
     0.06,
     "f,0.004,0,0,0,0,0,20.11",
     {0.059, 0.059}},
};

static const char *text_of(Arena *arena, const Case *own)
{
    return text_format(arena,
                       "polytol: 1\nparameters: {t: 0.02}\nparts:\n"
                       "  a: {features: {o: {type: frame, at: [0, 0, 0]}, %s}}\n"
                       "  b: {features: {o: {type: frame, at: [0, 0, 0]}, %s}}\n"
                       "joints: {%s}\n%s\n"
                       "requirements: {r: {type: shift, of: b.o, from: a.o, along: [%d, %d, %d], max: %g}}\n",
                       own->a, own->b, own->joints, own->more, own->axis == 0, own->axis == 1, own->axis == 2,
                       own->most + 0.03);
}

static double allocated(Arena *arena, const char *text)
{
    return number_at(run_polytol(arena, "allocate %s --vary t --json", scratch_file(arena, "m.yaml", text)),
                     "parameters.t");
}

static const char *reported(Arena *arena, const char *text)
{
    const char *path = scratch_file(arena, "report.html", "");
    const Run run =
        run_polytol(arena, "report %s -o %s --samples 200", scratch_file(arena, "m.yaml", text), path);
    assert_string_equal(run.errors, "");
    return run_shell(arena, "cat %s", path).output;
}

TEST(each_joint_has_its_resultant_its_allocation_its_diagnosis_and_its_report)
{
    for (const Case *own = CASES; own < CASES + COUNT(CASES); own++) {
        const char *text = text_of(arena, own);
        const ptol_model *model = model_of(arena, "%s", text);
        double direction[6] = {0};
        direction[3 + own->axis] = 1;
        assert_near(resultant_support(arena, resultant_with(arena, model, "r", 8), direction),
                    own->most + 0.01, 1e-8);
        assert_near(allocated(arena, text), 0.06, 1e-5);
        const ptol_diagnosed_assembly *found = first_diagnosed(
            arena, model,
            text_format(arena, "assembly,feature,dx,dy,dz,rx,ry,rz,diameter\nA,a.%s\n", own->measured));
        assert_near(found->ranges[found->range_count - 1]->min, own->range[0], 1e-8);
        assert_near(found->ranges[found->range_count - 1]->max, own->range[1], 1e-8);
        assert_contains(reported(arena, text), text_format(arena, "%g mm", own->most + 0.01));
    }
}

/* The shim leaves half a step, 0.05, and half of its own zone. */
TEST(so_have_poses_and_adjustments_or_a_reason)
{
    const char *text = run_shell(arena, "cat tests/interface/turned.yaml").output;
    text = edited(arena, edited(arena, text, "{angle: 0}", "{angle: 0, t: 0.01}"), "min: -0.04, max: 0.04",
                  "min: -0.07, max: 0.07");
    text = edited(arena, text, "normal: [0, 0, 1]", "normal: [0, 0, 1]" ZONE);
    assert_near(allocated(arena, text), 0.04, 1e-5);
    const char *report = reported(arena, text);
    assert_contains(report, "gap, at any pose");
    assert_contains(report, "Sizes of pose[1].shim");
    assert_contains(run_polytol(arena, "resultant %s", scratch_file(arena, "m.yaml", text)).errors,
                    "of one pose");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_joint_has_its_resultant_its_allocation_its_diagnosis_and_its_report),
        cmocka_unit_test(so_have_poses_and_adjustments_or_a_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
