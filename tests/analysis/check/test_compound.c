/* Travels and values, in every analysis, against closed forms. */
#include "support/models.h"

#define ALONG_Z "at: [0, 0, 0], axis: [0, 0, 1], length: 10, "
#define SIDEWAYS "of: b.f, from: a.f, along: [1, 0, 0]"
#define OFFSETS "x: {type: shift, " SIDEWAYS "}, y: {type: shift, of: b.f, from: a.f, along: [0, 1, 0]}, "

/* What a tilt adds in exact geometry: the radius times its square. */
static const double TILTED_EDGE = 5 * 0.013 * 0.013;

/* The diametral play goes from 0.07 to 0.13, with a sigma of 0.01. */
static const char *pin_text(Arena *arena, const char *requirements)
{
    return text_format(arena,
                       "polytol: 1\nvariables: {k: 2 ±0.3}\nparts:\n"
                       "  a: {features: {f: {type: hole, " ALONG_Z "diameter: 10.1 ±0.03}}}\n"
                       "  b: {features: {f: {type: shaft, " ALONG_Z "diameter: 10}}}\n"
                       "joints: {j: {between: [a.f, b.f]}}\nrequirements: {%s}\n",
                       requirements);
}

static const ptol_model *pin_with(Arena *arena, const char *requirements)
{
    return model_of(arena, "%s", pin_text(arena, requirements));
}

static const ptol_requirement_check *last_checked(Arena *arena, const ptol_model *model)
{
    const ptol_check_result *result = checked(arena, model);
    return result->requirements[result->requirement_count - 1];
}

static void assert_range(const ptol_requirement_check *check, double min, double max, double margin)
{
    assert_near(check->min->value, min, margin);
    assert_near(check->min->bound, min, margin);
    assert_near(check->max->value, max, margin);
    assert_near(check->max->bound, max, margin);
}

TEST(a_travel_is_the_play_of_one_assembly)
{
    const ptol_model *model = pin_with(arena, "t: {type: travel, " SIDEWAYS ", min: 0.07}");
    const ptol_requirement_check *slide = last_checked(arena, model);
    assert_range(slide, 0.07, 0.13, 1e-7);
    assert_int_equal(slide->verdict, PTOL_PASS);
    assert_near(slide->min->exact, 0.07, TILTED_EDGE);
    const ptol_requirement_check *turn = last_checked(
        arena, pin_with(arena, "t: {type: travel, of: b.f, from: a.f, about: [0, 1, 0], min: 0.0141}"));
    assert_range(turn, 0.014, 0.026, 1e-7);
    assert_int_equal(turn->verdict, PTOL_FAIL);

    const ptol_model *tight = pin_with(arena, "t: {type: travel, " SIDEWAYS ", min: 0.09, max: 0.12}");
    const ptol_requirement_simulation *sampled = simulated(arena, tight, 5000)->requirements[0];
    assert_rate(sampled->rate, 0.158655 + 0.02275, 5000);
    assert_near(sampled->value->mean, 0.1, 1e-3);
}

/* Two pins with 0.1 of play each, whose pitch may be 0.04 off, leave 0.06; and none once it may be 0.2 off.
 */
TEST(a_pitch_error_takes_up_travel)
{
    for (int wide = 0; wide < 2; wide++) {
        const ptol_model *model =
            model_of(arena,
                     "polytol: 1\nparts:\n"
                     "  a: {features: {f: {type: slot, at: [0, 0, 0], normal: [1, 0, 0], outline: [[0, 0, "
                     "0]], width: 5.1,\n"
                     "                     position: %g, pattern: {count: 2, step: [40, 0, 0]}}}}\n"
                     "  b: {features: {f: {type: sphere, at: [0, 0, 0], diameter: 5, pattern: {count: 2, "
                     "step: [40, 0, 0]}}}}\n"
                     "joints: {j: {between: [a.f, b.f]}}\n"
                     "requirements: {t: {type: travel, of: 'b.f[1]', from: 'a.f[1]', along: [1, 0, 0]}}\n",
                     wide ? 0.2 : 0.04);
        assert_range(last_checked(arena, model), wide ? 0 : 0.06, 0.1, 1e-7);
    }
}

TEST(a_value_takes_all_the_values_of_its_terms)
{
    static const struct {
        const char *requirements;
        double min, max, margin;
    } CASES[] = {
        {"d: {type: distance, of: b.f, from: a.f}, v: {value: 1 - d / k}", 1 - 0.13 / 1.7, 1, 1e-7},
        {"d: {type: distance, of: b.f, from: a.f}, v: {value: k - 2 * d}", 1.44, 2.3, 1e-7},
        {"d: {type: distance, of: b.f, from: a.f}, v: {value: abs(d - 0.05)}", 0, 0.08, 1e-7},
        {"t: {type: travel, " SIDEWAYS "}, u: {value: t * k}, v: {value: u + 1}", 1.119, 1.299, 1e-7},
        {"r: {type: radial, of: b.f, from: a.f, axis: [0, 0, 1]}, v: {value: r^2}", 0, 0.065 * 0.065, 1e-7},
        {OFFSETS "v: {value: x + y}", -0.065 * M_SQRT2, 0.065 * M_SQRT2, 1e-7},
        {OFFSETS "v: {value: (x + y) * k}", -0.1495 * M_SQRT2, 0.1495 * M_SQRT2, 1e-7},
        /* The box of x and y alone would give twice as much. */
        {OFFSETS "v: {value: x * y}", -0.065 * 0.065 / 2, 0.065 * 0.065 / 2, 5e-5},
        {"v: {value: sqrt(k)}", 1.303840481, 1.516575089, 1e-7},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_range(last_checked(arena, pin_with(arena, CASES[i].requirements)), CASES[i].min, CASES[i].max,
                     CASES[i].margin);
    }
}

/* The greatest d / k is play / k, which is over 0.06 where play - 0.06 k, of mean -0.02, is over zero. */
TEST(a_sample_of_a_value_holds_everywhere_in_its_play)
{
    const ptol_model *model =
        pin_with(arena, "v: {value: d / k, max: 0.06}, d: {type: distance, of: b.f, from: a.f}");
    const double rate = erfc(0.02 / hypot(0.01, 0.006) / M_SQRT2) / 2;
    assert_rate(simulated(arena, model, 10000)->requirements[0]->rate, rate, 10000);
    const ptol_model *bowl =
        pin_with(arena, "v: {value: x * (0.02 - x), max: 1}, x: {type: shift, " SIDEWAYS "}");
    assert_near(simulated(arena, bowl, 200)->requirements[0]->highest->mean, 1e-4, 1e-9);
}

TEST(a_witness_has_its_variables_and_diagnose_reads_them)
{
    const ptol_model *model =
        pin_with(arena, "v: {value: d / k, max: 0.06}, d: {type: distance, of: b.f, from: a.f}");
    const ptol_check_result *result = checked(arena, model);
    assert_near(result->requirements[0]->max->exact, 0.13 / 1.7, TILTED_EDGE);
    const char *path = scratch_file(arena, "w.csv", "");
    assert_ok(arena, ptol_parts_write(arena->context, result->witnesses, result->witness_count, path));
    const char *paths[] = {path, scratch_file(arena, "m.csv", "feature,size\nk,1\n")};
    for (size_t i = 0; i < COUNT(paths); i++) {
        ptol_diagnosis *diagnosis = NULL;
        assert_ok(arena, ptol_diagnose(arena->context, model, paths[i], NULL, &diagnosis));
        assert_near(diagnosis->assemblies[0]->ranges[0]->max, i == 0 ? 0.13 / 1.7 : 0.1, 1e-6);
        assert_int_equal(diagnosis->assemblies[0]->breach_count, i);
        ptol_diagnosis_free(diagnosis);
    }
}

/* The datum touches a corner of the base, which may lie 0.05 out, and the top is within 0.1 of 20 over it. */
TEST(a_value_works_on_a_datum_that_rests)
{
    const ptol_model *model =
        model_of(arena, "polytol: 1\nvariables: {k: 2 ±0.5}\nparts: {p: {features: {\n"
                        "  side: {type: plane, at: [0, 0, 0], normal: [-1, 0, 0], radius: 9},\n"
                        "  base: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], perpendicularity: {zone: "
                        "0.1, datums: [side]},\n"
                        "         outline: [[0, -9, 0], [18, -9, 0], [18, 9, 0], [0, 9, 0]]},\n"
                        "  top: {type: plane, at: [9, 0, 20], normal: [0, 0, 1], position: {zone: 0.2, "
                        "datums: [side, base]},\n"
                        "        outline: [[0, -9, 20], [18, -9, 20], [18, 9, 20], [0, 9, 20]]}}}}\n"
                        "requirements: {d: {type: distance, of: p.top, from: p.base}, v: {value: d / k}}\n");
    const ptol_check_result *result = checked(arena, model);
    const ptol_requirement_check *height = result->requirements[0];
    assert_near(height->max->value, 20.1, 1e-6);
    assert_near(height->min->value, 19.8, 1e-6);
    assert_range(result->requirements[1], 19.8 / 2.5, 20.1 / 1.5, 1e-5);
}

/* The ledge follows a datum that lies up to 0.05 out, and is 0.02 further. That only holds where the datum
 * touches, so the least travel leans on a cone that branching has added. */
TEST(a_least_travel_is_explained_where_a_datum_must_touch)
{
    const ptol_model *model = model_of(
        arena, "polytol: 1\nparts:\n"
               "  p: {features: {side: {type: plane, at: [0, 0, 0], normal: [-1, 0, 0], radius: 9},\n"
               "    base: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], perpendicularity: {zone: 0.1, "
               "datums: [side]},\n"
               "           outline: [[0, -9, 0], [18, -9, 0], [18, 9, 0], [0, 9, 0]]},\n"
               "    ledge: {type: point, at: [30, 0, 5], normal: [0, 0, -1], position: {zone: 0.04, datums: "
               "[side, base]}},\n"
               "    top: {type: point, at: [30, 0, 20], normal: [0, 0, 1]}}}\n"
               "  q: {features: {low: {type: point, at: [30, 0, 4.5], normal: [0, 0, 1]},\n"
               "    high: {type: point, at: [30, 0, 20], normal: [0, 0, -1]}}}\n"
               "joints: {low: {between: [q.low, p.ledge], contact: floating}, high: {between: [q.high, "
               "p.top], contact: floating}}\n"
               "requirements: {t: {type: travel, of: p.top, from: q.high, along: [0, 0, 1]}}\n");
    const ptol_extreme *least = checked(arena, model)->requirements[0]->min;
    assert_near(least->value, 0.5 - 0.05 - 0.02, 1e-7);
    assert_int_equal(least->contribution_count, 2);
    assert_near(least->contributions[0]->amount, 0.05, 1e-7);
    assert_near(least->contributions[1]->amount, 0.02, 1e-7);
}

TEST(a_slip_in_a_value_or_a_travel_is_named)
{
    static const char *const CASES[][2] = {
        {OFFSETS "v: {value: x + kk}", "did you mean 'k'?"},
        {"v: {value: v + 1}", "'v' is not defined yet"},
        {"k: {type: shift, " SIDEWAYS "}, v: {value: k}", "given twice"},
        {OFFSETS "v: {value: sqrt(x + 0.01)}", "has no value for some parts"},
        {OFFSETS "v: {value: x / 0}", "no finite value"},
        {"t: {type: travel, of: b.f, from: a.f}", "either 'along'"},
        {"t: {type: travel, of: b.f, from: a.f, along: [0, 0, 1]}", "free motion"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_contains(refusal_of(arena, pin_text(arena, CASES[i][0])), CASES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_travel_is_the_play_of_one_assembly),
        cmocka_unit_test(a_pitch_error_takes_up_travel),
        cmocka_unit_test(a_value_takes_all_the_values_of_its_terms),
        cmocka_unit_test(a_sample_of_a_value_holds_everywhere_in_its_play),
        cmocka_unit_test(a_witness_has_its_variables_and_diagnose_reads_them),
        cmocka_unit_test(a_value_works_on_a_datum_that_rests),
        cmocka_unit_test(a_least_travel_is_explained_where_a_datum_must_touch),
        cmocka_unit_test(a_slip_in_a_value_or_a_travel_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
