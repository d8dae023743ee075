/* Sets whose sizes, volumes and distances are known in closed form. */
#include "polytope/kernel/lattice.h"
#include "support/polyhedra.h"

/* The points +-e_j, or as half-spaces the cube |x_j| <= 1. */
static PolyListing unit_rows(Arena *arena, ptol_description description, size_t dimension, bool exact)
{
    PolyListing listing = poly_listing(arena, description, dimension, exact);
    for (size_t k = 0; k < 2 * dimension; k++) {
        double row[MOST_TEST_AXES + 1] = {1};
        row[1 + k / 2] = k % 2 == 0 ? 1 : -1;
        poly_listing_add(&listing, row, text_format(arena, "row %zu", k));
    }
    return listing;
}

TEST(cubes_and_cross_polytopes_have_their_sizes_and_volumes)
{
    for (size_t n = 1; n <= 7; n++) {
        const PolyListing planes = unit_rows(arena, PTOL_HALF_SPACES, n, n % 2 == 0);
        const PolyListing points = unit_rows(arena, PTOL_GENERATORS, n, n % 2 == 1);
        const Polyhedron *cube = built(arena, &planes);
        const Polyhedron *cross = built(arena, &points);
        assert_int_equal(cube->info.vertices, 1U << n);
        assert_int_equal(cross->info.facets, 1U << n);
        assert_near(polyhedron_volume(arena, usual_budget(arena), cube), exp2((double)n), 1e-11);
        assert_near(polyhedron_volume(arena, usual_budget(arena), cross),
                    exp2((double)n) / tgamma((double)n + 1), 1e-13);
    }
}

/* n points on the moment curve in six dimensions have n C(n - 3, 3) / (n - 3) facets. */
TEST(a_cyclic_polytope_has_as_many_facets_as_can_be)
{
    PolyListing listing = poly_listing(arena, PTOL_GENERATORS, 6, EXACT_ROWS);
    for (int t = -10; t < 10; t++) {
        poly_listing_add(&listing, (double[]){1, t, pow(t, 2), pow(t, 3), pow(t, 4), pow(t, 5), pow(t, 6)},
                         NULL);
    }
    const PolyListing rounded = rounded_listing(arena, &listing);
    assert_int_equal(built(arena, &listing)->info.facets, 800);
    assert_int_equal(built(arena, &rounded)->info.facets, 800);
}

static void assert_box(Arena *arena, const char *rows, double volume)
{
    const Polyhedron *box = parsed(arena, text_format(arena, "begin\n***** 3 real\n%s\nend\n", rows));
    assert_int_equal(box->info.vertices, 4);
    assert_int_equal(box->info.facets, 4);
    assert_near(polyhedron_volume(arena, usual_budget(arena), box), volume, 1e-6 * volume);
}

TEST(thin_small_and_far_boxes_keep_their_corners)
{
    assert_box(arena, "1e-9 1 0\n1e-9 -1 0\n100 0 1\n100 0 -1", 4e-7);
    assert_box(arena, "0 1 0\n1e-13 -1 0\n0 0 1\n1.2345678 0 -1", 1.2345678e-13);
    assert_box(arena, "-1000000.001 1 0\n1000000.002 -1 0\n-5000 0 1\n5000.5 0 -1", 0.0005);
    assert_box(arena, "0 1 0\n1 -1 0\n0 0 1\n1 0 -1\n1e30 -1 -1", 1);
    assert_box(arena, "1e-17 1 0\n1e-17 0 1\n2e-17 1 1\n3e-17 2 1\n1 -1 0\n1 0 -1", 1);
    assert_box(arena, "0 1 -1\n1e-7 -1 1\n0 1 1\n2 -1 -1", 1e-7);
}

TEST(exact_arithmetic_sees_what_doubles_cannot)
{
    const Polyhedron *third = parsed(arena, "begin\n2 2 rational\n0 1\n1/3 -1\nend");
    const Polyhedron *longer = parsed(arena, "begin\n2 2 rational\n0 1\n0.333333333333333333333334 -1\nend");
    assert_true(polyhedron_contains(arena, usual_budget(arena), longer, third).holds);
    const ptol_polyhedron_answer answer = polyhedron_contains(arena, usual_budget(arena), third, longer);
    assert_false(answer.holds);
    assert_near(answer.value, -2e-24 / 3, 1e-38);
}

TEST(inclusion_has_a_margin_and_a_witness)
{
    const Polyhedron *square = parsed(arena, "begin\n4 3 integer\n0 1 0\n8 -2 0\n0 0 1\n4 0 -1\nend");
    const Polyhedron *inside = parsed(arena, "V-representation\nbegin\n2 3 rational\n1 1 1\n1 7/2 2\nend");
    const ptol_polyhedron_answer kept = polyhedron_contains(arena, usual_budget(arena), square, inside);
    assert_true(kept.holds && kept.value == 0.5 && kept.point[0] == 3.5 && kept.direction[0] == 1);
    const Polyhedron *ray = parsed(arena, "V-representation\nbegin\n2 3 integer\n1 1 1\n0 0 1\nend");
    const ptol_polyhedron_answer escaped = polyhedron_contains(arena, usual_budget(arena), square, ray);
    assert_true(!escaped.holds && escaped.value == -INFINITY && escaped.point[0] == 1 &&
                escaped.point[1] > 4);
}

TEST(skew_lines_are_nearest_on_their_common_perpendicular)
{
    const Polyhedron *first =
        parsed(arena, "V-representation\nlinearity 1 2\nbegin\n2 4 real\n1 -9 1 0\n0 1 0 0\nend");
    const Polyhedron *second =
        parsed(arena, "V-representation\nlinearity 1 2\nbegin\n2 4 real\n1 7 6 3\n0 1 1 0\nend");
    const ptol_polyhedron_answer answer =
        polyhedron_distance(arena, usual_budget(arena), first, second, (double[]){1, 5, 10});
    assert_near(answer.value, 30, 1e-12);
    assert_near(answer.point[0], 2, 1e-12);
    assert_near(answer.other_point[1], 1, 1e-12);
}

static const Polyhedron *distant_parallelepiped(Arena *arena, Dice *dice, double distance)
{
    double edges[4][3];
    for (size_t i = 0; i < 12; i++) {
        edges[i / 3][i % 3] = roll_between(dice, -1, 1) * (i < 9 ? 1 : distance);
    }
    PolyListing listing = poly_listing(arena, PTOL_GENERATORS, 3, ROUNDED_ROWS);
    for (unsigned corner = 0; corner < 8; corner++) {
        double point[4] = {1, edges[3][0], edges[3][1], edges[3][2]};
        for (size_t i = 0; i < 9; i++) {
            point[1 + i % 3] += (corner >> i / 3 & 1U) * edges[i / 3][i % 3];
        }
        poly_listing_add(&listing, point, NULL);
    }
    return built_from_digits(arena, listing, 8);
}

/* Six segments in general position sum to a zonotope of 32 vertices. Rounding may split its facets. */
TEST(a_sum_of_eight_digit_data_far_from_the_origin_keeps_its_vertices_and_supports)
{
    Dice dice = {8};
    for (int trial = 0; trial < 12; trial++) {
        const Polyhedron *first = distant_parallelepiped(arena, &dice, pow(10, 1 + trial % 3));
        const Polyhedron *second = distant_parallelepiped(arena, &dice, pow(10, 1 + trial % 3));
        const Polyhedron *sum = polyhedron_sum(arena, usual_budget(arena), first, second);
        assert_int_equal(sum->info.vertices, 32);
        const PolyListing facets = listing_of(arena, sum, PTOL_HALF_SPACES);
        double direction[3];
        roll_direction(&dice, 3, direction);
        assert_near(glpk_support(&facets, direction),
                    polyhedron_support(arena, first, direction).value +
                        polyhedron_support(arena, second, direction).value,
                    1e-3);
    }
}

static const Polyhedron *unit_points(Arena *arena, size_t dimension)
{
    PolyListing listing = poly_listing(arena, PTOL_GENERATORS, dimension, ROUNDED_ROWS);
    for (size_t i = 1; i <= dimension; i++) {
        double *point = NEW(arena, double, dimension + 1);
        point[0] = point[i] = 1;
        poly_listing_add(&listing, point, NULL);
    }
    return built(arena, &listing);
}

TEST(a_simplex_of_many_dimensions_is_converted_and_questions_obey_the_limit)
{
    const Polyhedron *simplex = unit_points(arena, 150);
    assert_true(simplex->info.vertices == 150 && simplex->info.facets == 150 && simplex->info.equations == 1);
    ptol_polyhedron_options hurried = ptol_polyhedron_defaults();
    hurried.max_seconds = 1e-9;
    ptol_polyhedron_answer *answer = NULL;
    assert_int_equal(ptol_polyhedron_contains(arena->context, simplex, simplex, &hurried, &answer),
                     PTOL_LIMIT);
    assert_int_equal(ptol_polyhedron_distance(arena->context, simplex, simplex, NULL, 0, &hurried, &answer),
                     PTOL_LIMIT);
    assert_contains(ptol_context_error(arena->context), "--max-seconds");
}

static size_t origin_count(const Polyhedron *polyhedron, size_t facet)
{
    return sets_at(&polyhedron->origins.of_row, facet).count;
}

/* A square plus a diamond is an octagon. Each side is a side of one and two sides of the other. */
TEST(each_facet_of_a_sum_names_the_half_spaces_around_its_faces)
{
    const PolyListing planes = unit_rows(arena, PTOL_HALF_SPACES, 2, EXACT_ROWS);
    PolyListing points = unit_rows(arena, PTOL_GENERATORS, 2, EXACT_ROWS);
    points.name = "diamond";
    const Polyhedron *sum =
        polyhedron_sum(arena, usual_budget(arena), built(arena, &planes), built(arena, &points));
    assert_int_equal(sum->info.facets, 8);
    for (size_t i = 0; i < 8; i++) {
        const double *normal = rows_at(sum->facets, i).values + 1;
        assert_int_equal(origin_count(sum, i), 3);
        const char *expected = normal[0] > 0   ? "row 0"
                               : normal[0] < 0 ? "row 1"
                               : normal[1] > 0 ? "row 2"
                                               : "row 3";
        assert_string_equal(ptol_polyhedron_origin(sum, i, 0), expected);
        assert_contains(ptol_polyhedron_origin(sum, i, 1),
                        normal[0] * normal[1] == 0 ? "diamond facet" : "row");
    }
    const Polyhedron *shadow =
        polyhedron_project(arena, usual_budget(arena), built(arena, &planes), (size_t[]){1}, 1);
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(origin_count(shadow, i), 1);
        assert_string_equal(ptol_polyhedron_origin(shadow, i, 0),
                            rows_at(shadow->facets, i).values[1] > 0 ? "row 2" : "row 3");
    }
}

TEST(the_check_of_incidences_notices_a_lost_vertex)
{
    const PolyListing planes = unit_rows(arena, PTOL_HALF_SPACES, 4, EXACT_ROWS);
    Sets incidences = sets_copy(arena, &built(arena, &planes)->facets_at_generator);
    FaceLattice whole = face_lattice(arena, usual_budget(arena), &incidences, 8);
    assert_true(face_lattice_is_closed(&whole));
    assert_int_equal(whole.list_of_face.count, 81);
    incidences.ends.count--;
    FaceLattice broken = face_lattice(arena, usual_budget(arena), &incidences, 8);
    assert_false(face_lattice_is_closed(&broken));
}

TEST(the_public_functions_own_their_results_and_stop_when_asked)
{
    static const double ROWS[] = {0, 1, 0, 2, -1, 0, -1, 1, -1};
    ptol_context *context = ptol_context_new();
    ptol_polyhedron *segment = NULL;
    ptol_polyhedron *twice = NULL;
    assert_int_equal(ptol_polyhedron_new(context, "s", PTOL_HALF_SPACES, 2, ROWS, 3, 1, NULL, &segment),
                     PTOL_OK);
    assert_int_equal(ptol_polyhedron_sum(context, segment, segment, NULL, &twice), PTOL_OK);
    ptol_polyhedron_free(segment);
    assert_int_equal(ptol_polyhedron_describe(twice)->equations, 1);
    for (size_t i = 0; i < 2; i++) {
        size_t count = 0;
        const uint32_t *ends = ptol_polyhedron_incident(twice, PTOL_FACET, i, &count);
        const double *vertex = ptol_polyhedron_row(twice, PTOL_GENERATOR, ends[0]);
        assert_int_equal(count, 1);
        assert_near(vertex[1], text_equal(ptol_polyhedron_origin(twice, i, 0), "s:1") ? 0 : 4, 1e-14);
        assert_near(vertex[2], vertex[1] - 2, 1e-14);
    }
    assert_null(ptol_polyhedron_row(twice, PTOL_GENERATOR, 2));
    assert_int_equal(ptol_polyhedron_new(context, "s", PTOL_GENERATORS, 2, ROWS, 3, 0, NULL, &segment),
                     PTOL_BAD_INPUT);
    ptol_context_interrupt(context);
    assert_int_equal(ptol_polyhedron_sum(context, twice, twice, NULL, &segment), PTOL_LIMIT);
    ptol_polyhedron_free(twice);
    ptol_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cubes_and_cross_polytopes_have_their_sizes_and_volumes),
        cmocka_unit_test(a_cyclic_polytope_has_as_many_facets_as_can_be),
        cmocka_unit_test(thin_small_and_far_boxes_keep_their_corners),
        cmocka_unit_test(exact_arithmetic_sees_what_doubles_cannot),
        cmocka_unit_test(inclusion_has_a_margin_and_a_witness),
        cmocka_unit_test(a_sum_of_eight_digit_data_far_from_the_origin_keeps_its_vertices_and_supports),
        cmocka_unit_test(a_simplex_of_many_dimensions_is_converted_and_questions_obey_the_limit),
        cmocka_unit_test(skew_lines_are_nearest_on_their_common_perpendicular),
        cmocka_unit_test(each_facet_of_a_sum_names_the_half_spaces_around_its_faces),
        cmocka_unit_test(the_check_of_incidences_notices_a_lost_vertex),
        cmocka_unit_test(the_public_functions_own_their_results_and_stop_when_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
