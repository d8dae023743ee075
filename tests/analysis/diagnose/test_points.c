/* Measured shapes, against closed forms and GLPK. */
#include "analysis/diagnose/shapes/fitting.h"
#include "analysis/review/calls.h"
#include "base/file.h"
#include "support/glpk_cones.h"
#include "support/models.h"
#include "support/program.h"

static const char MODEL[] =
    "polytol: 1\nparts:\n"
    "  a:\n    features:\n      o: {type: frame, at: [0, 0, 0]}\n"
    "      face: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], outline: &o [[-30, -30, 0], [30, -30, 0], "
    "[30, 30, 0], [-30, 30, 0]], flatness: 0.01}\n"
    "      bore: {type: hole, at: [100, 0, 0], axis: [0, 0, 1], length: 20, diameter: 10.02}\n"
    "  b: {features: {o: {type: frame, at: [0, 0, 0]}, face: {type: plane, at: [0, 0, 0], normal: [0, 0, "
    "-1], outline: *o}}}\n"
    "  c: {features: {pin: {type: shaft, at: [100, 0, 0], axis: [0, 0, 1], length: 20, diameter: 10 "
    "±0.01}}}\n"
    "joints: {seat: {between: [a.face, b.face]}, fit: {between: [a.bore, c.pin]}}\n"
    "requirements: {lift: {type: shift, of: b.o, from: a.o, along: [0, 0, 1]}}\n";

/* A face that is twisted by this height at its corners, in a unit of `scale`. */
static const char *twisted(Arena *arena, double twist, double scale)
{
    Text text = {.arena = arena};
    text_add(&text, "Point,X,Y,Z\n");
    for (int i = 0; i < 25 * 25; i++) {
        const int row = i / 25;
        const double u = (i % 25) / 12.0 - 1;
        const double v = row / 12.0 - 1;
        text_add(&text, "P%d,%.9f,%.9f,%.12f\n", i, 30 * u / scale, 30 * v / scale, twist * u * v / scale);
    }
    return scratch_file(arena, "face.csv", text_string(&text));
}

/* A pin 0.03 off its place, with three lobes of this height. */
static const char *lobed(Arena *arena, double lobes)
{
    Text text = {.arena = arena};
    for (int i = 0; i < 7 * 384; i++) {
        const int section = i / 384;
        const double angle = 2 * M_PI * i / 384;
        const double radius = 5 + lobes * cos(3 * angle);
        text_add(&text, "%.9f %.9f %.9f\n", 100.03 + radius * cos(angle), radius * sin(angle),
                 section * 20 / 6.0);
    }
    return scratch_file(arena, "pin.xyz", text_string(&text));
}

static ptol_status diagnose(Arena *arena, const ptol_points_file *files, size_t count,
                            ptol_diagnosis **result)
{
    ptol_diagnose_options options = ptol_diagnose_defaults();
    options.points = files;
    options.points_count = count;
    return ptol_diagnose(arena->context, model_of(arena, "%s", MODEL), NULL, &options, result);
}

static const ptol_diagnosis *diagnosed(Arena *arena, const ptol_points_file *files, size_t count)
{
    ptol_diagnosis **result = HOLDER(arena, ptol_diagnosis);
    assert_ok(arena, diagnose(arena, files, count, result));
    return *result;
}

static const char *refusal(Arena *arena, const char *feature, const char *path)
{
    ptol_diagnosis *result = NULL;
    assert_int_equal(diagnose(arena, &(ptol_points_file){feature, path}, 1, &result), PTOL_BAD_INPUT);
    return ptol_context_error(arena->context);
}

TEST(a_twisted_face_carries_its_mate_on_two_corners)
{
    const ptol_diagnosed_assembly *assembly =
        diagnosed(arena, &(ptol_points_file){"a.face", twisted(arena, 0.008, 1)}, 1)->assemblies[0];
    const ptol_measured_shape *shape = assembly->shapes[0];
    assert_near(shape->errors[0]->value, 0.016, 1e-9);
    assert_near(assembly->ranges[0]->max, 0.008, 1e-9);
    size_t high_corners = 0;
    for (size_t i = 0; i < shape->touch_count; i++) {
        high_corners += fabs(shape->touches[i]->at[0] * shape->touches[i]->at[1] - 900) < 1e-6;
    }
    assert_int_equal(high_corners, 2);
    assert_string_equal(assembly->breaches[assembly->breach_count - 1]->tolerance, "flatness");
    assert_near(assembly->breaches[assembly->breach_count - 1]->excess, 0.006, 1e-9);
}

/* Lobes of 0.02 against a play of 0.01 interfere over a third of the circle. Centred, their tips are a volume
 * of r L times the integral of 0.02 cos 3a - 0.01 there. No other place needs less. */
TEST(a_lobed_pin_interferes_at_its_lobes)
{
    const ptol_diagnosed_assembly *assembly =
        diagnosed(arena, &(ptol_points_file){"c.pin", lobed(arena, 0.02)}, 1)->assemblies[0];
    const ptol_measured_shape *shape = assembly->shapes[0];
    assert_near(shape->ideal->shift[0], 0.03, 1e-6);
    assert_near(shape->ideal->size, 10, 1e-6);
    assert_near(shape->errors[0]->value, 0.04, 1e-6);
    assert_near(shape->errors[1]->value, 0.04, 1e-6);
    assert_near(shape->errors[2]->value, 0, 1e-6);
    assert_near(assembly->clearance, -0.01, 1e-5);
    assert_int_equal(shape->interference.count, 3);
    assert_int_equal(shape->rework.count, 3);
    const double volume = 5 * 20 * (0.02 * sqrt(3) - 0.01 * 2 * M_PI / 3);
    assert_true(shape->rework_volume >= volume && shape->rework_volume < 1.15 * volume);
    assert_true(diagnosed(arena, &(ptol_points_file){"c.pin", lobed(arena, 0.005)}, 1)->assemblies[0]->fits);
}

TEST(a_form_tolerance_without_points_is_a_warning)
{
    const ptol_points_file files[] = {{"c.pin", lobed(arena, 0.001)}, {"a.face", twisted(arena, 0.002, 1)}};
    for (size_t count = 1; count <= COUNT(files); count++) {
        const ptol_summary *summary = diagnosed(arena, files, count)->summary;
        size_t found = 0;
        for (size_t i = 0; i < summary->warning_count; i++) {
            found += text_starts_with(summary->warnings[i], "No points give the shape of a.face,");
        }
        assert_int_equal(found, count == 1);
    }
}

TEST(a_batch_gives_the_modes)
{
    const ptol_points_file files[] = {{"a.face", twisted(arena, 0.003, 1)},
                                      {"a.face", twisted(arena, -0.004, 1)}};
    const ptol_batch_modes *modes = diagnosed(arena, files, 2)->batches[0];
    assert_string_equal(modes->names[0], "twist");
    assert_near(modes->sigmas[0], 0.005 * M_SQRT1_2, 1e-9);
    assert_near(modes->sigmas[1] + modes->sigmas[2], 0, 1e-9);
}

TEST(wrong_points_are_refused_with_the_cause)
{
    assert_contains(refusal(arena, "a.face", twisted(arena, 0.003, 25.4)), "if they were in inches");
    assert_contains(refusal(arena, "a.face", lobed(arena, 0)), "did you mean 'a.bore'?");
    assert_contains(refusal(arena, "a.face", scratch_file(arena, "few.xyz", "0 0 0\n20 0 0\n0 20 0\n")),
                    "too few");
    assert_contains(refusal(arena, "a.face",
                            scratch_file(arena, "line.xyz", "0 0 0\n9 9 0\n20 20 0\n-20 -20 0\n5 5 0\n")),
                    "in line");
    assert_contains(refusal(arena, "a.face", scratch_file(arena, "bad.xyz", "0 0 0\n20 x 0\n")),
                    "bad.xyz:2:2: 'x' is not a number, which 'y' needs");
    assert_contains(refusal(arena, "a.face", scratch_file(arena, "four.xyz", "0.5 0 0 1\n")),
                    "not clear which three");
    assert_contains(refusal(arena, "a.o", twisted(arena, 0, 1)), "is a frame");
}

TEST(minimum_zones_agree_with_glpk)
{
    Dice dice = {7};
    for (size_t columns = 3; columns <= 6; columns++) {
        const Observations seen = observations_new(arena, 300, 1, columns);
        Cone *cones = NEW(arena, Cone, seen.count);
        for (size_t i = 0; i < seen.count * (columns + 1); i++) {
            *(i < seen.count ? &seen.values[i] : &seen.rows[i - seen.count]) = roll_between(&dice, -1, 1);
        }
        for (size_t i = 0; i < seen.count; i++) {
            cones[i] =
                (Cone){1, {affine_constant(0), affine_of_factors(arena, seen.rows + i * columns, columns)}};
            cones[i].rows[1].constant = -seen.values[i];
        }
        Reference *reference =
            reference_clearance_new(arena, cones, seen.count, (Span){0, columns}, (Polygon){8, 1});
        double solution[MOST_FITTED] = {0};
        const double half = -reference_maximum(reference, affine_variable(arena, 1, columns), solution);
        assert_near(minimum_zone(arena, &seen, solution), 2 * half, 1e-8);
    }
}

/* The pin of the second assembly is 0.004 over its size, so it has a play of 0.008. */
TEST(the_other_commands_take_measured_parts_and_points)
{
    const char *model =
        scratch_file(arena, "m.yaml",
                     edited(arena, MODEL, "lift: {type: shift, of: b.o, from: a.o, along: [0, 0, 1]}",
                            "side: {type: shift, of: c.pin, from: a.bore, along: [1, 0, 0]}"));
    const char *parts =
        scratch_file(arena, "parts.csv", "assembly,feature,diameter\none,c.pin,10\ntwo,c.pin,10.004\n");
    assert_contains(run_polytol(arena, "resultant %s --measured %s --assembly two", model, parts).output,
                    "0.008");
    assert_int_equal(run_polytol(arena, "resultant %s --measured %s", model, parts).status, 2);
    const char *html = text_format(arena, "%s/r.html", scratch_folder(arena));
    assert_int_equal(
        run_polytol(
            arena,
            "report %s --points c.pin=%s -o %s --samples 64 --contributor-samples 0 --resultant-seconds 0",
            model, lobed(arena, 0.02), html)
            .status,
        0);
    assert_contains(file_read_text(arena, html, SIZE_MAX), "class=\"overlap\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_twisted_face_carries_its_mate_on_two_corners),
        cmocka_unit_test(a_lobed_pin_interferes_at_its_lobes),
        cmocka_unit_test(a_form_tolerance_without_points_is_a_warning),
        cmocka_unit_test(a_batch_gives_the_modes),
        cmocka_unit_test(wrong_points_are_refused_with_the_cause),
        cmocka_unit_test(minimum_zones_agree_with_glpk),
        cmocka_unit_test(the_other_commands_take_measured_parts_and_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
