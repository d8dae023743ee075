#include <float.h>
#include <gsl/gsl_cdf.h>

#include "analysis/rare/modes/modes.h"
#include "support/models.h"
#include "support/rare_cases.h"

static const ptol_simulation *by_form(Arena *arena, const ptol_model *model)
{
    return simulated_with(arena, model, options_for(PTOL_METHOD_FORM, 0));
}

#define assert_within(actual, exact, share) assert_near(actual, exact, (share) * (exact))

static Affine plane_at(Arena *arena, double angle, double index)
{
    Affine plane = affine_of_factors(arena, (double[]){cos(angle), sin(angle)}, 2);
    plane.constant = -index;
    return plane;
}

TEST(hundreds_of_nearly_parallel_planes_make_a_circle)
{
    enum { PLANES = 600 };
    Region regions[PLANES];
    for (size_t k = 0; k < PLANES; k++) {
        const Affine plane = plane_at(arena, 2 * M_PI * (double)k / PLANES, 6);
        regions[k] = (Region){COPY(arena, Affine, &plane, 1), 1};
    }
    assert_within(multinormal_union(arena, regions, PLANES, 2), exp(-18), 0.005);
}

TEST(a_wedge_with_repeated_faces_has_the_product_of_its_tails)
{
    const Affine faces[] = {plane_at(arena, M_PI / 4, 4 * M_SQRT2), plane_at(arena, 0, 4),
                            plane_at(arena, M_PI / 2, 4), plane_at(arena, 0, 4), plane_at(arena, M_PI, -30)};
    const Region twice[] = {{faces, COUNT(faces)}, {faces, COUNT(faces)}};
    assert_within(multinormal_union(arena, twice, 2, 2), pow(gsl_cdf_ugaussian_Q(4), 2), 0.002);
}

TEST(a_mode_has_its_index_design_point_contacts_and_factors)
{
    const ptol_simulation *result = by_form(
        arena, model_of(arena, TWO_NORMALS
                        "gaps: [g]\nconstraints: {floor: g >= 3*a, roof: g <= 25 - 4*b, idle: g <= 90}\n"));
    assert_int_equal(result->mode_count, 1);
    const ptol_mode *mode = result->modes[0];
    assert_null(mode->requirement);
    assert_near(mode->index, 5, 1e-6);
    assert_near(mode->design_point->variables[0]->value, 3, 1e-6);
    assert_near(mode->design_point->variables[1]->value, 4, 1e-6);
    assert_int_equal(mode->contact_count, 2);
    assert_string_equal(mode->contacts[0]->joint, "floor");
    assert_string_equal(mode->contacts[1]->joint, "roof");
    assert_string_equal(mode->factors[0]->name, "b");
    assert_near(mode->factors[0]->share, 0.64, 1e-9);
    assert_within(result->assembly->failure, gsl_cdf_ugaussian_Q(5), 1e-6);
}

TEST(the_index_is_negative_where_the_nominal_assembly_fails)
{
    const ptol_simulation *jam = by_form(
        arena, model_of(arena, TWO_NORMALS "gaps: [g]\nconstraints: {floor: g >= a + 1, roof: g <= b}\n"));
    assert_near(jam->modes[0]->index, -M_SQRT1_2, 1e-6);
    assert_within(jam->assembly->failure, gsl_cdf_ugaussian_P(M_SQRT1_2), 1e-4);
    const ptol_simulation *broken = by_form(
        arena,
        model_of(arena,
                 "polytol: 1\nvariables: {a: {uniform: [0, 1]}}\nrequirements: {r: {value: a, max: 0.3}}\n"));
    assert_near(broken->modes[0]->index, gsl_cdf_ugaussian_Pinv(0.3), 2e-3);
    assert_near(broken->function->failure, 0.7, 1e-3);
}

TEST(linear_models_are_exact_for_assembly_and_for_a_union_of_requirements)
{
    const ptol_simulation *pattern = by_form(arena, range_model(arena, 12, 6.5));
    assert_within(pattern->assembly->failure, range_exceeds(12, 6.5), 0.005);
    assert_false(pattern->assembly->doubtful);
    const ptol_simulation *both =
        by_form(arena, model_of(arena, TWO_NORMALS
                                "gaps: [g]\nconstraints: {first: g <= a, second: g <= b}\n"
                                "requirements: {travel: {value: g, max: 2}, own: {value: a, max: 3}}\n"));
    const double two = gsl_cdf_ugaussian_Q(2);
    const double three = gsl_cdf_ugaussian_Q(3);
    assert_within(both->requirements[0]->rate->failure, two * two, 0.003);
    assert_within(both->function->failure, two * two + three * (1 - two), 0.003);
}

/* It knows neither its limit nor its aim, so no further face can be sought for it. */
TEST(a_rough_mode_is_the_half_space_beyond_its_point)
{
    const ptol_model *model = model_of(arena, TWO_NORMALS "requirements: {r: {value: a^2 + b^2, max: 36}}\n");
    Judge *judge = judge_new(arena, plan_new(arena, system_compile(arena, model, AS_DRAWN), TRUE_CIRCLES));
    Modes modes = {.arena = arena, .space = space_of(judge, FARTHEST_INDEX), .nearest = INFINITY};
    modes_cover_roughly(&modes, (double[]){4.2, 5.6});
    assert_int_equal(modes.list.count, 1);
    const Region region = mode_region(arena, &modes, modes.list.items, 32, INFINITY);
    assert_int_equal(region.count, 1);
    assert_near(region.faces[0].constant, -6, 0.06);
}

/* Three uniforms are nearest their corner where each is a third of the margin from it. */
TEST(a_curved_limit_has_its_design_point_and_a_warning)
{
    const ptol_simulation *result =
        by_form(arena, model_of(arena, "polytol: 1\nvariables: {a: &u {uniform: [0, 1]}, b: *u, c: *u}\n"
                                       "requirements: {sum: {value: a + b + c, max: 2.997}}\n"));
    const double exact = pow(0.003, 3) / 6;
    assert_near(result->modes[0]->index, sqrt(3) * gsl_cdf_ugaussian_Qinv(0.001), 2e-3);
    assert_true(result->function->doubtful && result->function->low < exact &&
                exact < result->function->high);
    assert_contains(result->summary->warnings[0], "not borne out by sampling");
}

TEST(a_search_that_has_no_time_bounds_nothing)
{
    ptol_simulate_options options = options_for(PTOL_METHOD_FORM, 0);
    options.seconds = DBL_MIN;
    const ptol_simulation *result = simulated_with(
        arena, model_of(arena, TWO_NORMALS "requirements: {r: {value: a, max: 4}, s: {value: b, max: 4}}\n"),
        options);
    assert_true(result->overall->doubtful && result->overall->high > 2 * gsl_cdf_ugaussian_Q(4));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hundreds_of_nearly_parallel_planes_make_a_circle),
        cmocka_unit_test(a_wedge_with_repeated_faces_has_the_product_of_its_tails),
        cmocka_unit_test(a_mode_has_its_index_design_point_contacts_and_factors),
        cmocka_unit_test(the_index_is_negative_where_the_nominal_assembly_fails),
        cmocka_unit_test(linear_models_are_exact_for_assembly_and_for_a_union_of_requirements),
        cmocka_unit_test(a_rough_mode_is_the_half_space_beyond_its_point),
        cmocka_unit_test(a_curved_limit_has_its_design_point_and_a_warning),
        cmocka_unit_test(a_search_that_has_no_time_bounds_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
